package portsplit.fmi.instance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.fmi.archive.Platform;
import portsplit.testing.Cli;
import portsplit.testing.ForeignFmu;
import portsplit.testing.ForeignRuns;
import portsplit.testing.TinyFmu;
import portsplit.testing.Zips;

/** FMI 3, on an FMU that fails the run on any call that the standard forbids. */
class Fmi3Test extends ForeignRuns {
  private static final String UNIT = "[units.a]\nfmu = 'a.fmu'\n";

  /** Its second oscillator, 1 kg on 4 N/m, as the mass of the pair. */
  private static final String COUPLED =
      PAIR.replace("stiffness = 4, v0 = 1", "'v[2]' = 1")
          .replace("energy = \"energy\"", "")
          .replace(
              "input = \"force\", output = \"v\", integral = \"x\"",
              "input = 'F[2]', output = 'v[2]', integral = 'position[2]'");

  private void pack(String... replacements) throws IOException {
    String xml = Files.readString(Path.of("src/test/resources/strict3.xml"));
    for (int i = 0; i < replacements.length; i += 2) {
      assertThat(xml).containsPattern(replacements[i]);
      xml = xml.replaceAll(replacements[i], replacements[i + 1]);
    }
    Platform host = Platform.host();
    String binary = host.binary(host.tuple(System.getProperty("os.arch")), "strict3");
    Files.write(
        file(),
        Zips.pack(
            Map.of("modelDescription.xml", xml.getBytes(UTF_8), binary, ForeignFmu.binary3())));
  }

  @ParameterizedTest
  @CsvSource({
    "rollback, '', 1e-4",
    "rollback, --in-process --set a.substeps=2, 1e-4",
    "snapshot, --stop 0.5, 1e-4",
    "extrapolation, '', 2e-3",
    "model-exchange, '', 1e-4",
    "model-exchange, --order 8, 1e-8"
  })
  void everyMethodCouplesAnElementOfAnArray(String method, String options, double error)
      throws IOException {
    pack();
    ok(COUPLED, "--step 0.004 --set a.method=" + method + " " + options);
    double t = last().get("time");
    assertThat(last().get("a.x[2]"))
        .isCloseTo(Math.sin(2 * t) / 4 + Math.sin(4 * t) / 8, within(error));
    assertThat(last()).containsEntry("a.x[1]", 0.0).containsEntry("a.ticks", Math.floor(t / 0.3));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "hasEventMode=\"true\"",
        "mightReturnEarlyFromDoStep=\"true\"",
        "(hasEventMode|mightReturnEarlyFromDoStep)=\"true\"",
        "(?s)<CoSimulation.*?/>",
        "<ModelExchange.*"
      })
  void aLongStepPassesSeveralEvents(String without) throws IOException {
    pack(without, "");
    Files.writeString(folder.resolve("flag.csv"), "time,flag\n0,0\n1,1\n2,1\n");
    ok(
        UNIT + "[inputs]\n'a.F[1]' = 1\n'a.inBoolean' = { table = 'flag.csv' }",
        "--step 1 --interval 1");
    assertThat(column("a.ticks")).containsExactly(0, 3, 6);
    assertThat(last()).containsEntry("a.edges", 1.0);
    assertThat(last().get("a.x[1]")).isCloseTo(1 - Math.cos(2), within(1e-7));
  }

  @ParameterizedTest
  @ValueSource(strings = {"extrapolation", "model-exchange"})
  void aStructuralParameterSetsTheSizes(String method) throws IOException {
    pack("start=\"1 4\"", "start=\"9\"");
    ok(
        UNIT + "parameters = { 'k[2]' = 16, 'x[3]' = 1, n = 3, 'x[2]' = 2 }",
        "--set a.method=" + method);
    assertThat(last().get("a.x[2]")).isCloseTo(2 * Math.cos(8), within(1e-7));
    assertThat(last().get("a.x[3]")).isCloseTo(Math.cos(6), within(1e-7));
    run(UNIT + "parameters = { n = 1, 'x[2]' = 1 }", "").fails(2, "unknown variable", "x[2]");
  }

  @ParameterizedTest
  @CsvSource({
    "Float32, 0.15625",
    "Int8, -128",
    "UInt8, 255",
    "Int16, -32768",
    "UInt16, 65535",
    "Int32, -2147483648",
    "UInt32, 4294967295",
    "Int64, -9007199254740992",
    "UInt64, 1.8e19",
    "Boolean, 1"
  })
  void eachTypePassesWhole(String type, double value) throws IOException {
    pack();
    assertThat(ok(UNIT + "[inputs]\n'a.in%s' = %s".formatted(type, value), "").err())
        .matches(Math.abs(value) < 0x1p53 ? "" : "warning: .* is beyond 2.53 .*\\s");
    assertThat(column("a.out" + type)).containsOnly(value);
  }

  @Test
  void aValueBeyondItsTypeIsNeverWrapped() throws IOException {
    pack();
    run(UNIT + "initial = { inUInt8 = 256 }", "").fails(2, "inUInt8", "UInt8", "256");
    run(UNIT + "[inputs]\n'a.inInt8' = 200", "").fails(0, "a.inInt8 is sent 200", "gets 127");
    assertThat(column("a.outInt8")).containsOnly(127);
  }

  @Test
  void stringsAndEnumerationsAreSet() throws IOException {
    pack("<Int64 name=\"inInt64\"", "<Enumeration declaredType=\"Colour\" name=\"colour\"");
    ok(UNIT + "initial = { 'labels[2]' = 'wxyz', colour = 'blue' }", "");
    assertThat(last()).containsEntry("a.letters", 34.0).containsEntry("a.outInt64", 5e9);
  }

  @Test
  void bothVersionsMixAndUnitsConvert() throws IOException {
    pack("name=\"x\"", "name=\"x\" declaredType=\"Position\"");
    new TinyFmu("b")
        .input("u", 0)
        .attributes("unit=\"m\"")
        .state("z", 0)
        .equations("der_z = u")
        .pack(folder);
    ok(
        UNIT
            + "initial = { 'x[1]' = 1000 }\n[units.b]\nfmu = 'b.fmu'\n"
            + connection("a.x[1]", "b.u"),
        "--step 0.01");
    assertThat(last().get("b.z")).isCloseTo(Math.sin(2), within(1e-4));
    assertThat(Cli.ok("check", file()).out()).contains("FMI 3.0", "x[2]", "rollback");
  }

  @ParameterizedTest
  @ValueSource(strings = {"extrapolation", "model-exchange"})
  void anFmuMayAskToStop(String method) throws IOException {
    pack();
    run(UNIT + "parameters = { end = 0.59 }", "--set a.method=" + method)
        .fails(0, "unit a asked to stop at t = 0.6 s");
    assertThat(last()).containsEntry("time", 0.6);
  }

  @Test
  void anEventModeThatIsOnlyDeclaredIsLeftOut() throws IOException {
    pack();
    run("[units.eventless]\nfmu = 'a.fmu'\n", "--step 1 --interval 1")
        .fails(0, "without Event Mode");
    assertThat(column("eventless.ticks")).containsExactly(0, 3, 6);
    pack("instantiationToken=\"strict3", "instantiationToken=\"other");
    run(UNIT, "").fails(1, "fmi3InstantiateCoSimulation failed");
  }

  @Test
  void whatIsNotSupportedIsNamed() throws IOException {
    String end = "</ModelVariables>";
    pack(
        end,
        "<Clock name=\"tick\" valueReference=\"90\" causality=\"input\""
            + " intervalVariability=\"triggered\"/>"
            + end);
    run(UNIT, "").fails(2, "nothing drives the clock a.tick");
    pack("(?s)<ModelExchange.*?<Type", "<ScheduledExecution modelIdentifier=\"strict3\"/><Type");
    run(UNIT, "").fails(2, "only Scheduled Execution");
    pack(end, "<Binary name=\"blob\" valueReference=\"90\" causality=\"output\"/>" + end);

    run(UNIT + connection("a.blob", "a.inInt8"), "").fails(2, "a.blob cannot feed a.inInt8");
    run(UNIT + connection("a.x", "a.F[1]"), "").fails(2, "a.x and a.F[1] differ in size");
  }

  @Test
  void aForbiddenCallFailsTheRun() throws IOException {
    pack("name=\"inFloat32\" (.*) variability=\"discrete\"", "name=\"inFloat32\" $1");
    run(UNIT + "[inputs]\n'a.inFloat32' = 1", "")
        .fails(1, "fmi3SetFloat32 returned fmi3Error", "forbidden");
  }
}

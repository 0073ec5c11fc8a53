package portsplit.units;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.ImportedFmu;
import portsplit.Simulation;
import portsplit.testing.ClockedFmu;
import portsplit.testing.ForeignRuns;
import portsplit.testing.TinyFmu;
import portsplit.testing.TinyFmu.Hook;

/** Tunable parameters, text, 64-bit integers, arrays, and time in other units. */
class SignalTypesTest extends ForeignRuns {
  private static final String TWO = unit("b", "") + "[units.a]\nfmu = 'a.fmu'\n";

  private String lastLine() throws IOException {
    List<String> lines = Files.readAllLines(out().resolve("results.csv"));
    return lines.get(lines.size() - 1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"extrapolation", "rollback", "model-exchange"})
  void aTunableParameterFollowsATableOrAnother(String method) throws IOException {
    new TinyFmu("a")
        .parameter("k", 7)
        .state("x", 0)
        .equations("der_x = k")
        .savingState()
        .modelExchange()
        .describe(xml -> xml.replace("\"fixed\"", "\"tunable\""))
        .pack(folder);
    Files.writeString(folder.resolve("k.csv"), "time,k\n0,1\n0.7,3\n2,3\n");
    ok(
        TWO + connection("a.k", "b.k") + "[inputs]\n'a.k' = { table = 'k.csv' }",
        "--in-process --set a.method=%1$s --set b.method=%1$s".formatted(method));
    assertThat(last().get("a.x")).isCloseTo(4.6, within(1e-9));
    assertThat(last().get("b.x")).isCloseTo(4.6, within(1e-9));
  }

  @Test
  void aFixedParameterCannot() throws IOException {
    new TinyFmu("a").parameter("k", 7).pack(folder);
    run(TWO + "[inputs]\n'a.k' = 1", "").fails(2, "a.k must be an input or a tunable parameter");
  }

  @Test
  void aStringIsPassedAndRecordedAsText() throws IOException {
    new TinyFmu("a")
        .output("said")
        .type("String")
        .equations("snprintf(TEXT, 99, \"=\\\"%g\\\", ok\", TIME)")
        .pack(folder);
    new TinyFmu("b")
        .input("heard", "x")
        .type("String")
        .input("u", 0)
        .output("length")
        .hook(Hook.ON_STEP, "length = strlen(TEXT)")
        .pack(folder);
    String system = "[units.a]\nfmu = 'a.fmu'\n[units.b]\nfmu = 'b.fmu'\n";
    ok(system + connection("a.said", "b.heard"), "--record a.said --record b.length --format mat");
    // b has last heard ="1.875", ok
    assertThat(lastLine()).isEqualTo("2.0,\"'=\"\"2\"\", ok\",12.0");
    run(system + connection("a.said", "b.u"), "").fails(2, "a.said cannot feed b.u");
    run(system + connection("a.said", "b.heard") + "factor = 2", "").fails(2, "b.heard is text");
    List<String> texts = new ArrayList<>();
    new Simulation()
        .unit("a", new ImportedFmu(file()))
        .inProcess()
        .step(1)
        .record("a.said")
        .observe(row -> texts.add(row.text(0)))
        .run(1);
    assertThat(texts).containsExactly("=\"0\", ok", "=\"1\", ok");
  }

  @Test
  void bytesAndLongIntegersKeepEveryBit() throws IOException {
    ClockedFmu.pack(file(), ClockedFmu.WIDE_VALUES);
    String own = "method = 'extrapolation'\n";
    String system =
        unit("b", "")
            + own
            + unit("a", "")
            + own
            + connection("a.bytesOut", "b.bytesIn")
            + connection("a.stampOut", "b.stampIn");
    assertThat(
            ok(system, "--record b.total --record b.tail --record b.stampOut --record a.bytesOut")
                .err())
        .isEmpty();
    assertThat(lastLine()).isEqualTo("2.0,271.0,18446744073709551599,599.0,1000ff");
    run(system + "factor = 0.5", "--in-process").fails(0, "a.stampOut is beyond 2^53");
    ok(TWO + "initial = { bytesIn = '0a0B' }", "--in-process");
    assertThat(last()).containsEntry("a.total", 21.0);
    run(TWO + "initial = { bytesIn = 'xyz' }", "").fails(2, "bytesIn is Binary");
  }

  @Test
  void arraysAreSetAndConnectedWhole() throws IOException {
    ClockedFmu.pack(file(), ClockedFmu.ARRAYS);
    String system =
        unit("a", "n = 3, k = [1, 2, 3]") + unit("b", "n = 3") + connection("a.y", "b.v");
    ok(system, "--in-process --set b.k=[10,20,30]");
    assertThat(last()).containsEntry("b.y[1]", 11.0).containsEntry("b.y[3]", 33.0);
    run(system, "--set b.k=[1,2]").fails(2, "the array b.k has 3 elements", "the list has 2");
    run(system, "--set b.n=2").fails(2, "a.y and b.v differ in size: [3] against [2]");
  }

  @Test
  void aMatrixIsSetRowByRow() throws IOException {
    var fmu = new TinyFmu("a");
    List.of("[2,1]", "[1,2]", "[1,1]", "[2,2]").forEach(index -> fmu.parameter("m" + index, 0));
    fmu.output("y").equations("y = 10 * m_1_2_ + m_2_1_").pack(folder);
    ok(unit("a", "m = [[1, 2], [3, 4]]"), "--in-process");
    assertThat(last()).containsEntry("a.y", 23.0);
    run(unit("a", "m = [[1, 2, 3], [4]]"), "").fails(2, "a.m", "in another shape");
  }

  @ParameterizedTest
  @ValueSource(strings = {"extrapolation", "model-exchange"})
  void timeInMillisecondsIsConverted(String method) throws IOException {
    new TinyFmu("a")
        .computed("t", "independent")
        .attributes("unit='ms'")
        .state("x", 1)
        .output("now")
        .equations("der_x = -0.001 * x; now = TIME")
        .element("<DefaultExperiment stopTime='500' stepSize='100'/>")
        .innerStep(1)
        .modelExchange()
        .pack(folder);
    ok(file(), "--in-process --set method=" + method);
    assertThat(column("time")).hasSize(6).endsWith(0.5);
    assertThat(last().get("a.now")).isCloseTo(500, within(1e-9));
    assertThat(last().get("a.x")).isCloseTo(Math.exp(-0.5), within(1e-7));
  }
}

package portsplit.fmi.instance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import portsplit.testing.Cli;
import portsplit.testing.Programs;
import portsplit.testing.Zips;

/** FMI 1.0 Co-Simulation, with src/test/c/fmi1.c. */
@EnabledOnOs(value = OS.LINUX, architectures = "amd64")
class Fmi1Test {
  private static final String DESCRIPTION =
      """
      <fmiModelDescription fmiVersion="1.0" modelName="old" modelIdentifier="old" guid="old" numberOfContinuousStates="1">
      <TypeDefinitions><Type name="Gear"><EnumerationType><Item name="low"/><Item name="high"/></EnumerationType></Type></TypeDefinitions>
      <ModelVariables>
      <ScalarVariable name="u" valueReference="0" causality="input"><Real start="0"/></ScalarVariable>
      <ScalarVariable name="x" valueReference="1" causality="output"><Real start="0" unit="m"/><DirectDependency/></ScalarVariable>
      <ScalarVariable name="depth" valueReference="1" causality="output" alias="negatedAlias"><Real unit="m"/><DirectDependency/></ScalarVariable>
      <ScalarVariable name="gain" valueReference="2" variability="parameter"><Real start="1" fixed="false"/></ScalarVariable>
      <ScalarVariable name="until" valueReference="3" variability="parameter"><Real start="1e9"/></ScalarVariable>
      <ScalarVariable name="gear" valueReference="0" variability="parameter"><Enumeration declaredType="Gear" start="1"/></ScalarVariable>
      <ScalarVariable name="on" valueReference="0" variability="discrete" causality="input"><Boolean start="true"/></ScalarVariable>
      <ScalarVariable name="label" valueReference="0" variability="parameter"><String start=""/></ScalarVariable>
      </ModelVariables>
      <Implementation><CoSimulation_StandAlone><Capabilities canHandleVariableCommunicationStepSize="true"/></CoSimulation_StandAlone></Implementation>
      </fmiModelDescription>
      """;

  @TempDir Path folder;

  private Path pack(String description, byte[] binary) throws Exception {
    return Files.write(
        folder.resolve("old.fmu"),
        Zips.pack(
            Map.of(
                "modelDescription.xml",
                description.getBytes(UTF_8),
                "binaries/linux64/old.so",
                binary)));
  }

  private byte[] binary(String flag) throws Exception {
    Path file = folder.resolve("old.so");
    Programs.run(
            Path.of("."),
            Programs.CC,
            "-shared",
            "-fPIC",
            "-Wall",
            "-Wextra",
            "-Werror",
            "-Wno-unused-parameter",
            flag,
            "src/test/c/fmi1.c",
            "-o",
            file)
        .ok();
    return Files.readAllBytes(file);
  }

  private Cli run(Path file, Object... more) {
    return Cli.run(
        Stream.concat(Stream.of("run", file, "--out", folder), Stream.of(more)).toArray());
  }

  @Test
  void twoUnitsOfOneFmuRunWithEveryTypeOfVariable() throws Exception {
    Path fmu = pack(DESCRIPTION, binary("-O0"));
    Path system =
        Files.writeString(
            folder.resolve("system.toml"),
            """
            run = { step = 0.125, stop = 1 }
            units.a = { fmu = "old.fmu", parameters = { gain = 1.5, gear = "high", label = "back" }, initial = { x = 10 } }
            units.b = { fmu = "old.fmu" }
            inputs = { "a.u" = 2, "b.u" = 7, "b.on" = false }
            """);
    Cli cli = run(system);
    assertThat(cli.err()).isEmpty();
    Map<String, Double> last = Cli.lastRow(folder);
    assertThat(last.get("a.x")).isCloseTo(10 - 1.5 * 2 * 2, within(1e-14));
    assertThat(last.get("a.depth")).isCloseTo(-4, within(1e-14));
    assertThat(last.get("b.x")).isZero();
    assertThat(Cli.ok("check", fmu).out()).contains("FMI 1.0", "own process");
    assertThat(run(system, "--timeout", 5).err()).contains("a: the timeout has no effect");
    run(system, "--set", "b.until=0.5")
        .fails(1, "unit b: fmiDoStep returned fmiError at t = 0.5 s");
    run(system, "--set", "b.method=snapshot").fails(2, "needs the host process");
  }

  @Test
  void whatWouldEndTheJvmIsRefused() throws Exception {
    run(pack(DESCRIPTION, new byte[9])).fails(2, "old.fmu", "cannot be loaded");
    run(pack(DESCRIPTION, binary("-DNO_STEP"))).fails(2, "has no function old_fmiDoStep");
    run(pack(DESCRIPTION.replaceAll("<Implementation>.*", ""), new byte[9]))
        .fails(2, "FMI 1.0 FMU for Model Exchange");
  }
}

package portsplit.units;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.ImportedFmu;
import portsplit.Simulation;
import portsplit.testing.Cases;
import portsplit.testing.Cli;
import portsplit.testing.ForeignRuns;
import portsplit.testing.TinyFmu;
import portsplit.testing.TinyFmu.Hook;

/** What an FMU is told before it runs, and what other exporters do with that. */
class SetupTest extends ForeignRuns {
  private static TinyFmu decay() {
    return new TinyFmu("a").parameter("k", 1).state("x", 1).equations("der_x = -k * x");
  }

  @ParameterizedTest
  @EnumSource(names = {"ON_SETUP", "ON_ENTER"})
  void settingsOutlastDefaultsThatAreLoadedLate(Hook when) throws IOException {
    decay().hook(when, "k = 1; x = 1").pack(folder);
    assertThat(ok(unit("a", "k = 2, x = 3"), "").err()).isEmpty();
    assertThat(last().get("a.x")).isCloseTo(3 * Math.exp(-4), within(1e-10));
  }

  @Test
  void aParameterThatIsReadOnSettingUpIsThereInTime() throws IOException {
    decay().hook(Hook.ON_SETUP, "x = k").pack(folder);
    ok(unit("a", "k = 2"), "");
    assertThat(column("a.x")[0]).isEqualTo(2);
  }

  @Test
  void aSettingThatInitialisationUndoesIsReported() throws IOException {
    decay().hook(Hook.ON_START, "x = 7; k = (float) k").pack(folder);
    assertThat(ok(unit("a", "k = 5, x = 3"), "--set a.k=0.1").err())
        .contains("a: x was set to 3, but is 7 after initialisation")
        .doesNotContain("k was");
  }

  @Test
  void anInputStartsInsideItsRange() throws IOException {
    new TinyFmu("a")
        .input("u", 0)
        .attributes("declaredType=\"Share\" min=\"-inf\"")
        .output("y", "u")
        .element(
            "<TypeDefinitions><SimpleType name=\"Share\"><Real min=\"0\""
                + " max=\"1\"/></SimpleType></TypeDefinitions>")
        .equations("y = u")
        .hook(Hook.ON_SET, "if (u > 1) return 3")
        .pack(folder);
    assertThat(ok(unit("a", "u = 4"), "").err()).contains("u starts at its limit 1, not at 4");
    assertThat(last()).containsEntry("a.y", 1.0);
    ok(unit("a", "u = -4"), "");
    assertThat(last()).containsEntry("a.y", -4.0);
  }

  @Test
  void theToleranceIsTheUsersOrElseTheFmus() throws IOException {
    TinyFmu fmu = new TinyFmu("a").output("y").equations("y = TOLERANCE");
    fmu.pack(folder);
    ok(unit("a", ""), "");
    assertThat(last()).containsEntry("a.y", 0.0);
    fmu.element("<DefaultExperiment tolerance=\"1e-7\"/>").pack(folder);
    ok(unit("a", ""), "");
    assertThat(last()).containsEntry("a.y", 1e-7);
    ok(unit("a", "") + "tolerance = 1e-3", "");
    assertThat(last()).containsEntry("a.y", 1e-3);
    ok(file(), "--set tolerance=1e-5");
    assertThat(last()).containsEntry("a.y", 1e-5);
    run(unit("a", "") + "tolerance = 0", "").fails(2, "system.toml:7", "tolerance");
    double[] seen = {0};
    new Simulation()
        .unit("a", new ImportedFmu(file()).tolerance(1e-9))
        .observe(row -> seen[0] = row.value("a.y"))
        .run(1, 1);
    assertThat(seen).containsExactly(1e-9);
  }

  @Test
  void aVariableThatIsNamedLikeAKeyIsStillSet() throws IOException {
    new TinyFmu("a")
        .parameter("tolerance", 1)
        .output("y")
        .equations("y = tolerance + TOLERANCE * 10")
        .pack(folder);
    ok(unit("a", ""), "--set a.tolerance=0.5");
    assertThat(last()).containsEntry("a.y", 0.5);
  }

  /** In each of these runs, the last step's start plus its length is past the stop. */
  @ParameterizedTest
  @ValueSource(strings = {"extrapolation", "rollback", "model-exchange"})
  void theStopTimeIsPassedAsGivenAndNeverOverrun(String method) throws IOException {
    new TinyFmu("a")
        .output("y")
        .state("x", 0)
        .equations(
            "y = STOP_TIME; der_x = 1; if (TIME > STOP_TIME && der_x == AS_MODEL) return 3"
                .replace("AS_MODEL", method.equals("model-exchange") ? "1" : "0"))
        .hook(Hook.ON_STEP, "if (TIME + STEP > STOP_TIME) return 3")
        .savingState()
        .modelExchange()
        .pack(folder);
    for (double stop : new double[] {0.3, 0.7, 1.2}) {
      for (int substeps : new int[] {1, 3}) {
        ok(
            unit("a", "") + "method = '" + method + "'\nsubsteps = " + substeps,
            "--step 0.1 --stop " + stop);
        assertThat(last()).containsEntry("a.y", stop);
        assertThat(last().get("a.x")).isCloseTo(stop, within(1e-12));
      }
    }
  }

  @Test
  void setGivesAStringWhatWasTyped() throws IOException {
    new TinyFmu("a")
        .parameter("label", "none")
        .type("String")
        .output("y")
        .equations("y = 0; for (char *c = TEXT; *c; c++) y = fmod(31 * y + *c, 4294967296.)")
        .pack(folder);
    for (String text :
        List.of("007", "true", "1e3", "1,2", "[1,2]", "{a=1}", "nan", "2020-01-02", "1#x", "")) {
      ok(unit("a", ""), "--set a.label=" + text);
      assertThat(last())
          .as(text)
          .containsEntry("a.y", (double) Integer.toUnsignedLong(text.hashCode()));
    }
    ok(file(), "--set label='1.0'");
    assertThat(last()).containsEntry("a.y", (double) "1.0".hashCode());
  }

  @Test
  void setReachesPortsAndTheEnergy() throws IOException {
    new TinyFmu("a")
        .input("F", 0)
        .state("v", 0)
        .output("E")
        .equations("der_v = F; E = v * v / 2")
        .pack(folder);
    String driven = "[inputs]\n'a.p' = 3";
    ok(
        unit("a", "") + "ports.p = { input = 'F', output = 'v' }\n" + driven,
        "--set a.ports.p.sign=-1");
    assertThat(last().get("a.v")).isCloseTo(-6, within(1e-10));
    ok(unit("a", "") + driven, "--set a.ports.p.input=F --set a.ports.p.output=v --set a.energy=E");
    assertThat(summary("/energy/supplied").asDouble()).isCloseTo(18, within(1e-9));
    run(unit("a", ""), "--set a.ports.p.sgn=1").fails(2, "--set a.ports.p.sgn=1", "sign");
  }

  @Test
  void theStateBehindAnOutputIsNamed() throws IOException {
    new TinyFmu("a")
        .state("_D_outputAlias_x", 0)
        .state("mass.v", 0)
        .output("x")
        .output("speed")
        .describe(
            xml -> xml.replace("\"speed\" valueReference=\"5\"", "\"speed\" valueReference=\"2\""))
        .pack(folder);
    run(unit("a", "x = 1"), "").fails(2, "x is computed", "set _D_outputAlias_x instead");
    run(unit("a", "speed = 1"), "").fails(2, "speed is computed", "set mass.v instead");
  }

  private void packSquare(Hook when) throws IOException {
    new TinyFmu("a")
        .parameter("side", 1)
        .attributes("unit=\"mm\"")
        .computed("area", "calculatedParameter")
        .attributes("unit=\"m\"")
        .input("u", 0)
        .state("x", 0)
        .equations("der_x = u")
        .hook(when, "der_x = u; area = side * side + x")
        .pack(folder);
  }

  @Test
  void parametersFeedParametersAndInputs() throws IOException {
    packSquare(Hook.ON_START);
    String units = unit("c", "") + unit("b", "side = 9") + unit("a", "side = 0.5");
    String links =
        connection("b.area", "c.side")
            + connection("a.area", "b.side")
            + connection("a.area", "a.u")
            + connection("c.side", "b.u");
    assertThat(ok(units + links, "--record *").err().lines())
        .singleElement()
        .asString()
        .contains("no effect, since a connection feeds b.side");
    assertThat(last()).containsEntry("b.side", 250.0).containsEntry("c.side", 62_500_000.0);
    assertThat(last().get("a.x")).isCloseTo(0.5, within(1e-12));
    assertThat(last().get("b.x")).isCloseTo(125e6, within(1e-3));
  }

  @Test
  void unitsMayFeedEachOthersParametersUnlessThatIsACircle() throws IOException {
    packSquare(Hook.ON_START);
    String units = unit("a", "") + unit("b", "");
    run(units + connection("a.area", "b.side") + connection("b.side", "a.side"), "")
        .fails(2, "system.toml:", "circle");
    run(units + connection("a.area", "b.side") + connection("a.side", "b.side"), "")
        .fails(2, "b.side has two incoming");
    run(units + connection("a.side", "b.area"), "").fails(2, "area is computed");
    new TinyFmu("a")
        .parameter("p", 0)
        .parameter("q", 0)
        .computed("r", "calculatedParameter")
        .equations("r = 2 * q")
        .pack(folder);
    ok(
        unit("a", "q = 3") + unit("b", "") + connection("b.r", "a.p") + connection("a.r", "b.q"),
        "--record *");
    assertThat(last()).containsEntry("a.p", 12.0);
  }

  @Test
  void aCalculatedParameterThatDependsOnAnInputIsReported() throws IOException {
    new TinyFmu("a")
        .input("u", 1)
        .parameter("p", 0)
        .computed("r", "calculatedParameter")
        .hook(Hook.ON_START, "r = u")
        .pack(folder);
    assertThat(
            ok(unit("a", "") + unit("b", "") + connection("a.r", "b.p") + "[inputs]\n'a.u' = 2", "")
                .err())
        .contains("r was passed on to another unit as 1, but is 2");
  }

  @Test
  void ourFmusGiveAndTakeParameters() throws IOException {
    Cli.ok("export", Cases.system("singlerate"), "--out", folder);
    packSquare(Hook.ON_START);
    String ours = "[units.right]\nfmu = 'right.fmu'\n";
    ok(
        unit("a", "side = 0.5")
            + ours
            + connection("a.area", "right.start.q[1]")
            + connection("right.start.q[1]", "a.u"),
        "--record *");
    assertThat(column("right.q[1]")[0]).isEqualTo(0.25);
    assertThat(last().get("a.x")).isCloseTo(0.5, within(1e-12));
  }

  @Test
  void anFmuFromDymolaStepsFromTheStateThatItsInputsGave() throws IOException {
    new TinyFmu("a")
        .input("u", 0)
        .attributes("max=\"3\"")
        .output("y")
        .computed("inner", "local")
        .computed("seen", "local")
        .hook(Hook.ON_START, "y = seen = u")
        .hook(Hook.ON_SET, "if (u > 3) return 3; if (y != 0 && u != seen) inner = y")
        .hook(Hook.ON_STEP, "y = inner")
        .describe(xml -> xml.replace("guid=", "generationTool=\"Dymola Version 2021x\" guid="))
        .pack(folder);
    for (double input : new double[] {2, 3}) {
      ok(unit("a", "") + "[inputs]\n'a.u' = " + input, "");
      assertThat(column("a.y")).containsOnly(input);
    }
  }

  @Test
  void anFmuFrom20SimFeelsANewInputAtOnce() throws IOException {
    new TinyFmu("a")
        .input("u", 0)
        .output("y")
        .computed("rate", "local")
        .hook(Hook.ON_STEP, "y += STEP * rate; rate = u")
        .describe(xml -> xml.replace("guid=", "generationTool=\"20-sim 4.7.1\" guid="))
        .pack(folder);
    ok(unit("a", "") + "[inputs]\n'a.u' = { amplitude = 1, frequency = 0.125 }", "");
    // Stale rates would lose the last step, 0.125; the midpoint rule errs by 5e-4.
    assertThat(last().get("a.y")).isCloseTo(4 / Math.PI, within(1e-3));
  }

  @ParameterizedTest
  @ValueSource(strings = {"jacobi", "gauss-seidel", "strang"})
  void fmusFrom20SimStayAtRestThoughTheirOutputsComeAfterInitialisation(String scheme)
      throws IOException {
    UnaryOperator<String> tool = xml -> xml.replace("guid=", "generationTool=\"20-sim\" guid=");
    new TinyFmu("spring")
        .input("v", 0)
        .output("F", "v")
        .hook(Hook.ON_START, "F = 10")
        .hook(Hook.ON_STEP, "F -= STEP * v")
        .describe(tool)
        .pack(folder);
    new TinyFmu("mass")
        .input("F", 0)
        .output("v", "F")
        .computed("rate", "local")
        .hook(Hook.ON_START, "rate = F - 10")
        .hook(Hook.ON_STEP, "v += STEP * rate; rate = F - 10")
        .describe(tool)
        .pack(folder);
    ok(
        "[units.mass]\nfmu = 'mass.fmu'\n[units.spring]\nfmu = 'spring.fmu'\n"
            + connection("spring.F", "mass.F")
            + connection("mass.v", "spring.v"),
        "--scheme " + scheme);
    // With the rate from initialisation, the mass would fall freely for a step, to -1.25.
    assertThat(column("mass.v")).containsOnly(new double[] {0}, within(1e-5));
  }

  @Test
  void anFmuFrom20SimGetsTheTimeSinceTheStart() throws IOException {
    new TinyFmu("a")
        .output("y")
        .hook(Hook.ON_STEP, "y = TIME + STEP")
        .describe(xml -> xml.replace("guid=", "generationTool=\"20-sim 4.7.1\" guid="))
        .pack(folder);
    assertThat(ok(unit("a", ""), "--set run.start=0.5").err()).contains("comes 0.5 s later");
    assertThat(last().get("a.y")).isCloseTo(1.5, within(1e-12));
  }

  @Test
  void anFmuWithNoNumbersRecordsTheTimeAlone() throws IOException {
    new TinyFmu("a").parameter("label", "x").type("String").pack(folder);
    ok(unit("a", ""), "--record *");
    assertThat(last()).containsEntry("time", 2.0);
  }
}

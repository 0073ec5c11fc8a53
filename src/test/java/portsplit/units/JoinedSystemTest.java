package portsplit.units;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.testing.Cli;
import portsplit.testing.ForeignRuns;
import portsplit.testing.TinyFmu;
import portsplit.testing.TinyFmu.Hook;

/** Model Exchange FMUs with events and loops, joined with each other and with other units. */
class JoinedSystemTest extends ForeignRuns {
  private static TinyFmu fmu(String name) {
    return new TinyFmu(name).onlyModelExchange();
  }

  private static String units(String... names) {
    var text = new StringBuilder();
    for (String name : names) {
      text.append("[units.%s]\nfmu = '%s.fmu'\n".formatted(name, name));
    }
    return text.toString();
  }

  private void sink() throws IOException {
    new TinyFmu("sink").input("u", 0).state("x", 0).equations("der_x = u").pack(folder);
  }

  /**
   * A ball of 1 kg at 1 m/s hands its speed to a free mass of 1 kg, in a contact of π / √(2 k).
   * With 101 masses, of which the others feel nothing, the chain is too large to be joined.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 101})
  void aContactShorterThanAStepPassesItsImpulse(int masses) throws IOException {
    fmu("ball")
        .input("w", 0)
        .state("gap", 0.33)
        .state("v", 1)
        .computed("on", "local")
        .output("f")
        .equations("f = on ? -1e8 * gap : 0; der_gap = w - v; der_v = -f")
        .hook(Hook.INDICATOR, "gap")
        .hook(Hook.ON_EVENT, "on = gap <= 0 && v > w")
        .pack(folder);
    String system =
        units("ball")
            + """
            ports.c = { input = "w", output = "f", sign = -1 }
            [units.m]
            model = "msd-chain"
            masses = %s
            mass = 1
            stiffness = 0
            [[couplings]]
            ports = ["ball.c", "m.head"]
            """
                .formatted(masses);
    Cli cli = ok(system, "--tolerance 1e-6 --step 1 --stop 1 --interval 0.1 --in-process");
    assertThat(cli.err()).isEmpty();
    assertThat(last().get("m.q[1]")).isCloseTo(0.67 - Math.PI / 2 / Math.sqrt(2e8), within(1e-6));
    assertThat(summary("/energy/couplingResidual").asDouble()).isCloseTo(0, within(1e-7));
    assertThat(last().get("m.energy")).isCloseTo(0.5, within(1e-6));
  }

  /** Masses of 1 and 10 kg on 44 N/m, cut into force and acceleration: a loop of gain -10. */
  @ParameterizedTest
  @CsvSource({"1e-4", "1e-7", "1e-10"})
  void anAlgebraicLoopIsSolvedAtEveryPoint(double tolerance) throws IOException {
    new TinyFmu("light")
        .modelExchange()
        .input("f", 0)
        .state("x", 1)
        .state("v", 0)
        .output("a", "f")
        .equations("a = f - 44 * x; der_x = v; der_v = a")
        .pack(folder);
    new TinyFmu("heavy")
        .modelExchange()
        .input("a", 0)
        .output("f", "a")
        .equations("f = -10 * a")
        .pack(folder);
    String system =
        units("light", "heavy")
            + connection("light.a", "heavy.a")
            + connection("heavy.f", "light.f");
    assertThat(ok(system, "--in-process --interval 0.1 --tolerance " + tolerance).err()).isEmpty();
    assertThat(last().get("light.x")).isCloseTo(Math.cos(4), within(tolerance));
    assertThat(Cli.ok("check", folder.resolve("system.toml")).out())
        .contains(
            "algebraic loop through heavy.f, light.a",
            "heavy runs by model-exchange: it offers Model Exchange, and its own solver cannot");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "--tolerance 1e-6"})
  void aLoopThatLosesItsSolutionFailsAndKeepsItsRows(String options) throws IOException {
    fmu("a").input("u", 0).output("y", "u").equations("y = u * u + TIME / 4").pack(folder);
    fmu("b").input("u", 0).output("y", "u").equations("y = u").pack(folder);
    String system = units("a", "b") + connection("a.y", "b.u") + connection("b.y", "a.u");
    Cli cli =
        run(system, "--in-process " + options).fails(1, "algebraic loop", "no solution", ".y");
    assertThat(cli.err()).containsPattern("t = (0.999|1)").doesNotContain("starts again");
    assertThat(Files.readAllLines(out().resolve("results.partial.csv"))).hasSizeGreaterThan(8);
  }

  /** A blocked valve of 100 kΩ feeds a coil, whose voltage is its 30 V after 0.1 µs. */
  @Test
  void aFixedStepWithNoSchemeJoinsThemToo() throws IOException {
    fmu("valve").input("i", 0).output("v", "i").equations("v = 160 - 1e5 * i").pack(folder);
    fmu("coil").input("v", 0).state("i", 0).equations("der_i = (v - 30) / 0.01").pack(folder);
    String links = connection("valve.v", "coil.v") + connection("coil.i", "valve.i");
    ok(units("valve", "coil") + links, "--in-process --step 0.125");
    assertThat(last().get("valve.v")).isCloseTo(30, within(1e-5));
    run(units("valve", "coil") + links, "--in-process --step 0.125 --scheme strang")
        .fails(0, "valve.v stays far from its means");
  }

  /** The threshold lies on an input, which the FMU sees only by its moments. */
  @ParameterizedTest
  @CsvSource({"--step 0.125, 1e-8", "--order 8, 1e-8", "--tolerance 1e-7, 1e-8"})
  void anInputThatCrossesAThresholdEndsTheStepThere(String options, double error)
      throws IOException {
    new TinyFmu("ramp").output("y").equations("y = TIME * TIME").savingState().pack(folder);
    fmu("relay")
        .input("u", 0)
        .output("y")
        .hook(Hook.INDICATOR, "u - 0.49")
        .hook(Hook.ON_EVENT, "y = u > 0.49")
        .pack(folder);
    sink();
    String system =
        units("ramp", "relay", "sink")
            + connection("ramp.y", "relay.u")
            + connection("relay.y", "sink.u");
    ok(system, "--in-process " + options);
    assertThat(last().get("sink.x"))
        .isCloseTo(1.3, within(options.contains("step") ? 1e-3 : error));
  }

  @Test
  void aTimeEventThatIsDueAtOnceIsTaken() throws IOException {
    String next = "INFO->nextEventTimeDefined = 1; INFO->nextEventTime = 0.25 * ticks";
    fmu("a")
        .output("ticks")
        .computed("begun", "local")
        .hook(
            Hook.ON_EVENT,
            "if (begun && TIME >= 0.25 * ticks - 1e-9) { ticks++; } begun = 1; " + next)
        .pack(folder);
    ok(units("a"), "--in-process --step 0.3 --stop 0.9");
    assertThat(column("time"))
        .containsExactly(new double[] {0, 0.25, 0.3, 0.5, 0.6, 0.75, 0.9}, within(1e-15));
    assertThat(column("a.ticks")).containsExactly(1, 2, 2, 3, 3, 4, 4);
  }

  @Test
  void aDiscreteInputsEventSeesTheJumpOfAContinuousOne() throws IOException {
    fmu("a")
        .input("u", 0)
        .input("go", false)
        .type("Boolean")
        .computed("was", "local")
        .output("y")
        .hook(Hook.ON_EVENT, "if (go && !was) { y = u; } was = go")
        .pack(folder);
    Files.writeString(folder.resolve("in.csv"), "time,u,go\n0,1,0\n0.9,1,0\n0.9,7,1\n2,7,1\n");
    String inputs =
        "[inputs]\n"
            + "'a.u' = { table = 'in.csv', column = 'u' }\n"
            + "'a.go' = { table = 'in.csv', column = 'go' }";
    ok(units("a") + inputs, "--in-process --step 0.3");
    assertThat(last().get("a.y")).isEqualTo(7);
  }

  /** It falls for 0.1 s, and each flight is 0.6 of the last, so it is at rest after 0.4 s. */
  @Test
  void aBallThatNeverRestsFailsWhereItsBouncesConverge() throws IOException {
    fmu("ball")
        .state("h", 0.05)
        .state("v", 0)
        .equations("der_h = v; der_v = -10")
        .hook(Hook.INDICATOR, "h > 0 ? 1 : -1")
        .hook(Hook.ON_EVENT, "if (h <= 0 && v < 0) v *= -0.6")
        .pack(folder);
    run(units("ball"), "--in-process")
        .fails(1, "unit ball: events follow each other without end at t = 0.3999");
  }

  /** Each evaluation keeps its last solution while that is within 1e-9, as an iteration would. */
  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1e-12})
  void noiseInTheRatesDoesNotStopAStiffStateThatStartsAtZero(double tolerance) throws IOException {
    fmu("a")
        .state("i", 0)
        .hook(Hook.GLOBALS, "static double solved;")
        .equations(
            "if (fabs(solved - i) > 1e-9) { solved = i; } der_i = 1e8 * (1e-3 * sin(TIME) -"
                + " solved)")
        .pack(folder);
    ok(units("a") + "tolerance = " + tolerance, "--in-process");
    assertThat(last().get("a.i")).isCloseTo(1e-3 * Math.sin(2), within(1e-8));
    assertThat(summary("/units/a/steps").asLong()).isLessThan(20_000);
  }

  @Test
  void aDiscardFromAnOutputShortensTheStep() throws IOException {
    fmu("a")
        .state("x", 1)
        .output("y")
        .equations("der_x = -200 * x; if (x < 0) { return 2; } y = sqrt(x)")
        .pack(folder);
    sink();
    ok(units("a", "sink") + connection("a.y", "sink.u"), "--in-process");
    assertThat(last().get("sink.x")).isCloseTo(0.01, within(1e-6));
  }

  @Test
  void aControllerCanReadAStateOfAJoinedChain() throws IOException {
    fmu("c").input("q", 0).output("f", "q").equations("f = -3 * q").pack(folder);
    String system =
        units("c")
            + "[units.m]\n"
            + "model = 'msd-chain'\n"
            + "masses = 1\n"
            + "mass = 1\n"
            + "stiffness = 1\n"
            + "initial = { 'q[1]' = 1 }\n"
            + connection("m.q[1]", "c.q")
            + connection("c.f", "m.head");
    ok(system, "--in-process --tolerance 1e-8");
    assertThat(last().get("m.q[1]")).isCloseTo(Math.cos(4), within(1e-8));
    double energy = (Math.pow(Math.cos(4), 2) + 4 * Math.pow(Math.sin(4), 2)) / 2;
    assertThat(summary("/energy/supplied").asDouble()).isCloseTo(energy - 0.5, within(1e-8));
  }

  /** The ball has no meter, but what it has given out was in play. */
  @Test
  void whatAUnitWithoutAMeterGivesOutIsInPlay() throws IOException {
    new TinyFmu("a").input("F", 0).state("v", 1).equations("der_v = F").pack(folder);
    String system =
        units("a")
            + """
            ports.p = { input = "F", output = "v" }
            [units.s]
            model = "msd-chain"
            masses = 1
            mass = 1e6
            stiffness = 0
            couplingStiffness = 1
            [[couplings]]
            ports = ["a.p", "s.spring"]
            """;
    String warning = ok(system, "--in-process --scheme jacobi").err();
    double inPlay =
        Double.parseDouble(warning.replaceFirst("(?s).*against (\\S+) J in play.*", "$1"));
    assertThat(inPlay).isCloseTo(0.5, within(0.1));
  }
}

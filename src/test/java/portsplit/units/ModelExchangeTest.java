package portsplit.units;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.testing.Cli;
import portsplit.testing.ForeignRuns;
import portsplit.testing.TinyFmu;
import portsplit.testing.TinyFmu.Hook;

/** What Model Exchange asks of an FMU, and makes of its answers. RadauTest has the numerics. */
class ModelExchangeTest extends ForeignRuns {
  private static final String ALONE = "[units.a]\nfmu = \"a.fmu\"\n";
  private static final String LOOP = ALONE + connection("a.x", "a.u");

  private static TinyFmu fmu() {
    return new TinyFmu("a").onlyModelExchange();
  }

  @Test
  void aStiffLagInALoopSettlesInOneStep() throws IOException {
    fmu().input("u", 0).state("x", 0).equations("der_x = 1e9 * (3 - u / 2 - x)").pack(folder);
    assertThat(ok(LOOP, "").err()).isEmpty();
    assertThat(Arrays.stream(column("a.x")).skip(1))
        .allSatisfy(x -> assertThat(x).isCloseTo(2, within(1e-7)));
  }

  @Test
  void theToleranceIsTheUsersOrElseTheFmus() throws IOException {
    TinyFmu swing = fmu().state("x", 1).state("v", 0).equations("der_x = v; der_v = -1e4 * x");
    swing.element("<DefaultExperiment tolerance=\"1e-3\"/>").pack(folder);
    ok(ALONE, "");
    assertThat(Math.abs(last().get("a.x") - Math.cos(200))).isBetween(1e-7, 1e-3);
    ok(ALONE + "tolerance = 1e-9", "");
    assertThat(last().get("a.x")).isCloseTo(Math.cos(200), within(1e-9));
  }

  @Test
  void substepsAreALeastNumberOfSteps() throws IOException {
    // Nothing at the ends of a step, or at its three stages, tells of this pulse.
    fmu().state("x", 0).equations("der_x = TIME > 0.03 && TIME < 0.035 ? 200 : 0").pack(folder);
    ok(ALONE + "substeps = 25", "");
    assertThat(last().get("a.x")).isCloseTo(1, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void onlyAcceptedStepsAreCompletedAndOnlyIfNeeded(boolean needed) throws IOException {
    // The trapezoid rule over the completed steps, as a delay's buffer would see them.
    String completed = "area += (TIME - then) * (x + was) / 2; then = TIME; was = x";
    String flag = "<ModelExchange completedIntegratorStepNotNeeded=\"" + !needed + "\"";
    fmu()
        .input("u", 0)
        .state("x", 0)
        .output("area")
        .equations("if (TIME < then) return 3; der_x = 100 * (1 - x) - 1e-9 * u")
        .hook(Hook.GLOBALS, "static double then, was;")
        .hook(Hook.ON_COMPLETED, completed)
        .describe(xml -> xml.replace("<ModelExchange", flag))
        .pack(folder);
    ok(LOOP, "");
    assertThat(last().get("a.x")).isCloseTo(1, within(1e-8));
    assertThat(last().get("a.area")).isCloseTo(needed ? 1.99 : 0, within(2e-5));
  }

  @Test
  void aStepEventMayChangeTheStates() throws IOException {
    // Like a dynamic choice of states: x is counted anew from where it stands.
    fmu()
        .state("x", 1)
        .output("scale")
        .output("y")
        .equations("der_x = 9 * x; y = x * exp(scale); if (x > 3) return 3")
        .hook(Hook.ON_COMPLETED, "*EVENT = x > 2")
        .hook(Hook.ON_EVENT, "scale += log(x); x = 1")
        .pack(folder);
    ok(ALONE, "--step 1");
    assertThat(last().get("a.y") / Math.exp(18)).isCloseTo(1, within(1e-8));
  }

  @Test
  void aTrialSurvivesEquationsThatEndSoonAfterAnEvent() throws IOException {
    fmu()
        .input("u", 0)
        .state("x", 1)
        .computed("empty", "local")
        .equations("der_x = empty ? 0 : -1 + 0 * u * sqrt(x - 0.29)")
        .hook(Hook.INDICATOR, "x - 0.3")
        .hook(Hook.ON_EVENT, "empty = x <= 0.3")
        .pack(folder);
    ok(LOOP, "");
    assertThat(last().get("a.x")).isCloseTo(0.3, within(1e-9));
  }

  @Test
  void anInputThatCrossesAnIndicatorActsAtOnce() throws IOException {
    fmu()
        .input("u", 0)
        .state("x", 0)
        .output("on", "u")
        .equations("der_x = on")
        .hook(Hook.INDICATOR, "u")
        .hook(Hook.ON_EVENT, "on = u > 0")
        .pack(folder);
    ok(ALONE + "[inputs]\n'a.u' = { amplitude = 1, frequency = 0.5 }", "");
    assertThat(last().get("a.x")).isCloseTo(1, within(1e-10));
  }

  @Test
  void aRowShowsTheBranchOfItsOwnInput() throws IOException {
    fmu()
        .input("u", 0)
        .output("y", "u")
        .computed("limited", "local")
        .equations("y = limited ? 0.6 : u")
        .hook(Hook.INDICATOR, "u - 0.6")
        .hook(Hook.ON_EVENT, "limited = u > 0.6")
        .pack(folder);
    ok(ALONE + "[inputs]\n'a.u' = { amplitude = 1, frequency = 0.5 }", "");
    double[] limited =
        Arrays.stream(column("time")).map(t -> Math.min(0.6, Math.sin(Math.PI * t))).toArray();
    assertThat(column("a.y")).containsExactly(limited, within(1e-12));
  }

  @Test
  void solvingARowsLoopTripsNoEvent() throws IOException {
    // y = (1 + t) / 4 stays below the trip, but passing values round the loop does not.
    fmu()
        .input("u", 0)
        .output("y", "u")
        .output("trips")
        .equations("y = 1 + TIME - 3 * u")
        .hook(Hook.INDICATOR, "0.9 - u")
        .hook(Hook.ON_EVENT, "trips += u >= 0.9")
        .pack(folder);
    ok(ALONE + connection("a.y", "a.u"), "");
    assertThat(last().get("a.y")).isCloseTo(0.75, within(1e-9));
    assertThat(last().get("a.trips")).isZero();
  }

  @Test
  void aRowsEventsAreTakenSourcesFirst() throws IOException {
    // b trips only if it sees a's output from before a's event.
    fmu()
        .input("u", 0)
        .output("y", "u")
        .computed("limited", "local")
        .equations("y = limited ? 0.6 : u")
        .hook(Hook.INDICATOR, "u - 0.6")
        .hook(Hook.ON_EVENT, "limited = u > 0.6")
        .pack(folder);
    new TinyFmu("b")
        .onlyModelExchange()
        .input("u", 0)
        .output("y", "u")
        .output("trips")
        .equations("y = u")
        .hook(Hook.INDICATOR, "0.65 - u")
        .hook(Hook.ON_EVENT, "trips += u >= 0.65")
        .pack(folder);
    String drive = "[inputs]\n'a.u' = { amplitude = 1, frequency = 0.5 }\n";
    String b = "[units.b]\nfmu = 'b.fmu'\n";
    ok(b + ALONE + drive + connection("a.y", "b.u"), "--stop 0.25");
    assertThat(last().get("b.y")).isCloseTo(0.6, within(1e-12));
    assertThat(last().get("b.trips")).isZero();
  }

  /** The FMU counts the calls, and answers with this factor times the truth, or this status. */
  @ParameterizedTest
  @CsvSource({"1, 0, 3", "1, 0, ''", "0, 0, 3", "1e15, 0, 3", "NAN, 0, 3", "1, 2, 3", "1, 3, 99 x"})
  void directionalDerivativesAreUsedButNotTrusted(String factor, int status, String needs)
      throws IOException {
    String function =
        """
        static int calls;
        int fmi2GetDirectionalDerivative(void *c, const unsigned *of, size_t rows,
            const unsigned *by, size_t columns, const double *seed, double *product) {
          if (rows != 2 || columns != 2 || of[1] != 3 || by[1] != 2) return 4;
          calls++;
          product[0] = %1$s * -1e9 * (seed[0] - seed[1]);
          product[1] = %1$s * -seed[1];
          return %2$s;
        }
        """;
    fmu()
        .state("x", 0)
        .state("z", 1)
        .output("asked")
        .equations("der_x = -1e9 * (x - z); der_z = -z; asked = calls")
        .hook(Hook.GLOBALS, function.formatted(factor, status))
        .describe(
            xml ->
                xml.replace(
                        "<ModelExchange", "<ModelExchange providesDirectionalDerivative=\"true\"")
                    .replace("index=\"2\"/>", "index=\"2\" dependencies=\"" + needs + "\"/>"))
        .pack(folder);
    Cli cli = ok(ALONE, "");
    assertThat(cli.err().contains("so differences are used")).isEqualTo(status != 0);
    assertThat(last().get("a.x")).isCloseTo(Math.exp(-2), within(1e-8));
    assertThat(last().get("a.asked")).isPositive();
    assertThat(summary("/units/a/steps").asInt()).isLessThan(1000);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "x * x | t = 1 s fails: x changes too fast",
        "sqrt(0.3 - TIME) | t = 0.3 s fails: the derivative of x is not a finite number",
        "x > 0.3 ? -1 : 1 | the derivative of x keeps jumping without an event"
      })
  void aFailureNamesTheStateAndTheTime(String rate, String message) throws IOException {
    fmu().state("calm", 1).state("x", 1).equations("der_x = " + rate).pack(folder);
    run(ALONE, "").fails(1, "unit a: the step at", message);
  }

  @Test
  void endlessEventsAreAnError() throws IOException {
    fmu()
        .state("x", 0.3)
        .computed("up", "local")
        .equations("der_x = up ? 1 : -1")
        .hook(Hook.INDICATOR, "x")
        .hook(Hook.ON_EVENT, "up = x <= 0")
        .pack(folder);
    run(ALONE, "").fails(1, "unit a: events follow each other without end at t = 0.3");
  }
}

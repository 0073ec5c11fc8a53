package portsplit.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.ClassicalRungeKuttaIntegrator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.ImportedFmu;
import portsplit.Result;
import portsplit.Simulation;
import portsplit.testing.Cli;
import portsplit.testing.ForeignRuns;
import portsplit.testing.TinyFmu;
import portsplit.testing.TinyFmu.Hook;

/** What a run with other tools' FMUs says of its error. */
class CheckRunTest extends ForeignRuns {
  private static final String PUSHED =
      """
      [units.m]
      fmu = "m.fmu"
      ports.p = { input = "F", output = "v", integral = "x" }
      [units.c]
      model = "msd-chain"
      masses = 1
      mass = 1
      stiffness = 4
      couplingStiffness = 6
      [[couplings]]
      ports = ["m.p", "c.spring"]
      """;

  /** Two Duffing oscillators, joined by a spring and a damper, and the second by a stop too. */
  private record Pair(double k, double cubic, double link, double damping, double stop)
      implements OrdinaryDifferentialEquation {
    @Override
    public int getDimension() {
      return 4;
    }

    @Override
    public double[] computeDerivatives(double time, double[] s) {
      double force = link * (s[0] - s[2]) + damping * (s[1] - s[3]);
      double wall = stop * Math.max(0, s[2] - 0.02);
      return new double[] {
        s[1], -force - k * s[0] - cubic * s[0] * s[0] * s[0], s[3], force - k * s[2] - wall
      };
    }
  }

  @ParameterizedTest
  @CsvSource({"model-exchange, 4", "rollback, 3", "extrapolation, 1", "hold, 0.5"})
  void aRunWithNoWarningKeepsItsToleranceAndNoEstimateIsFarTooSmall(String method, double decades)
      throws IOException {
    Path first =
        oscillator("a")
            .parameter("cubic", 0)
            .input("F", 0)
            .state("x", 0)
            .state("v", 1)
            .equations("der_x = v; der_v = F - k * x - cubic * x * x * x")
            .pack(folder);
    String wall = method.equals("model-exchange") ? "on" : "(x > 0.02)";
    Path second =
        oscillator("b")
            .parameter("link", 0)
            .parameter("damping", 0)
            .parameter("stop", 0)
            .input("w", 0)
            .state("s", 0)
            .state("x", 0)
            .state("v", 0)
            .computed("on", "local")
            .output("f", "w")
            .equations(
                "der_s = w - v; f = link * s + damping * der_s; der_x = v;"
                    + " der_v = f - k * x - stop * (x - 0.02) * "
                    + wall)
            .hook(Hook.INDICATOR, "x - 0.02")
            .hook(Hook.ON_EVENT, "on = x > 0.02")
            .pack(folder);
    var random = new Random(21);
    int quiet = 0;
    for (int system = 0; system < 6; system++) {
      var pair =
          new Pair(
              10 + 90 * random.nextDouble(),
              1e4 * random.nextDouble(),
              10 + 190 * random.nextDouble(),
              random.nextDouble(),
              system % 2 == 0 ? 0 : 1e4 * random.nextDouble());
      double tolerance = Math.pow(10, -2 - random.nextDouble() * decades);
      Result result =
          new Simulation()
              .unit(
                  "a",
                  new ImportedFmu(first)
                      .port("p", "F", "v", "x", 1)
                      .method(method)
                      .parameter("k", pair.k)
                      .parameter("cubic", pair.cubic))
              .unit(
                  "b",
                  new ImportedFmu(second)
                      .port("p", "w", "f", null, 1)
                      .method(method)
                      .parameter("k", pair.k)
                      .parameter("link", pair.link)
                      .parameter("damping", pair.damping)
                      .parameter("stop", pair.stop))
              .couple("a.p", "b.p")
              .inProcess()
              .tolerance(tolerance)
              .interval(0.01)
              .run(1);
      double error = error(pair, result);
      // The reference itself is off by up to 1e-7 where it steps over the stop.
      assertThat(result.errorEstimate()).as("%s", pair).isGreaterThan((error - 1e-7) / 3);
      if (result.warnings().stream().noneMatch(warning -> warning.contains("tolerance"))) {
        assertThat(error).as("%s", pair).isLessThan(tolerance);
        quiet++;
      }
    }
    assertThat(quiet).isGreaterThanOrEqualTo(5);
  }

  private static TinyFmu oscillator(String name) {
    return new TinyFmu(name).modelExchange().savingState().innerStep(2e-5).parameter("k", 0);
  }

  /** In both positions, relative to each one's peak. */
  private static double error(Pair pair, Result result) {
    var integrator = new ClassicalRungeKuttaIntegrator(2e-5);
    ODEState state = new ODEState(0, new double[] {0, 1, 0, 0});
    double[][] found = {result.column("a.x"), result.column("b.x")};
    double[] misses = new double[2];
    double[] peaks = new double[2];
    for (int row = 1; row < found[0].length; row++) {
      state = integrator.integrate(pair, state, 0.01 * row);
      for (int i = 0; i < 2; i++) {
        misses[i] = Math.max(misses[i], Math.abs(found[i][row] - state.getPrimaryState()[2 * i]));
        peaks[i] = Math.max(peaks[i], Math.abs(found[i][row]));
      }
    }
    return Math.max(misses[0] / peaks[0], misses[1] / peaks[1]);
  }

  private static TinyFmu mass(String step) {
    return new TinyFmu("m")
        .input("F", 0)
        .output("x")
        .output("v")
        .hook(Hook.ON_SETUP, "v = 1")
        .computed("taken", "local")
        .hook(Hook.ON_STEP, step);
  }

  private double errorOfPair() throws IOException {
    double[] time = column("time");
    double[] x = column("m.x");
    double largest = 0;
    for (int i = 0; i < time.length; i++) {
      largest =
          Math.max(largest, Math.abs(x[i] - Math.sin(2 * time[i]) / 4 - Math.sin(4 * time[i]) / 8));
    }
    return largest / 0.32; // the peak of x
  }

  @Test
  void theErrorOfOneEulerStepInEachCallIsSeen() throws IOException {
    mass("double a = F - 4 * x; x += STEP * v; v += STEP * a").pack(folder);
    Cli cli = ok(PUSHED, "--in-process --tolerance 1e-3");
    assertThat(cli.err()).isEmpty();
    assertThat(summary("/error/estimate").asDouble()).isBetween(0.8 * errorOfPair(), 1e-3);
    assertThat(cli.out()).contains("of the range of " + summary("/error/variable").asText());
  }

  @Test
  void aToleranceOutOfReachIsAWarningWithItsRemedy() throws IOException {
    mass("double a = F - 4 * x; x += STEP * v; v += STEP * a").pack(folder);
    run(PUSHED, "--in-process --tolerance 1e-7")
        .fails(0, "tolerance of 1e-7 is not met", "steps or more", "m cannot repeat a step");
    assertThat(summary("/error/estimate").asDouble()).isGreaterThan(0.8 * errorOfPair());
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anFmuThatMovesInWholeInnerStepsIsFound(boolean saves) throws IOException {
    TinyFmu fmu =
        mass(
            "for (; taken * 0.005 < TIME + STEP - 1e-9; taken++) {"
                + " double a = F - 4 * x; x += 0.005 * v; v += 0.005 * a; }");
    (saves ? fmu.savingState() : fmu).pack(folder);
    run(PUSHED, "--in-process --tolerance 1e-4 --interval 0.01")
        .fails(0, "not confirmed: unit m moves only in whole inner steps of about 0.005 s");
    assertThat(summary("/error/estimate").isNull()).isTrue();
    assertThat(summary("/steps").asInt()).isLessThan(1000);
  }

  @Test
  void withoutTheCheckTheRunIsMadeOnceAndItsErrorIsNotKnown() throws IOException {
    var fmu = packed("rollback");
    run(PAIR, "--tolerance 1e-6 --set run.check=false").fails(0, "is not confirmed");
    assertThat(summary("/error/estimate").isNull()).isTrue();
    assertThat(fmu.journal()).containsOnlyOnce("instantiated");
    run(PAIR, "--tolerance 1e-6 --set run.check=false --scheme strang")
        .fails(2, "needs pilot runs");
  }

  @Test
  void anObserverGetsTheRowsOfTheDeliveredRunAlone() throws IOException {
    Path fmu = mass("double a = F - 4 * x; x += STEP * v; v += STEP * a").pack(folder);
    List<Double> seen = new ArrayList<>();
    Result result =
        new Simulation()
            .unit("m", new ImportedFmu(fmu))
            .inProcess()
            .tolerance(1e-3)
            .observe(row -> seen.add(row.value("m.x")))
            .run(1);
    assertThat(seen.stream().mapToDouble(x -> x).toArray()).containsExactly(result.column("m.x"));
    assertThat(seen.get(500)).isCloseTo(Math.sin(2) / 2, within(5e-4));
  }

  @Test
  void aSavedStateThatLosesAParameterIsNotUsed() throws IOException {
    new TinyFmu("m")
        .parameter("g", 2)
        .state("z", 0)
        .equations("der_z = g")
        .savingState()
        .hook(Hook.ON_RESTORE, "g = 0")
        .pack(folder);
    new TinyFmu("s").input("u", 0).pack(folder);
    String system = "[units]\nm.fmu = 'm.fmu'\ns.fmu = 's.fmu'\n" + connection("m.z", "s.u");
    run(system, "")
        .fails(0, "restoring its state turned g from 2.0 into 0.0", "m by extrapolation");
    assertThat(last().get("m.z")).isCloseTo(4, within(1e-12));
    assertThat(Cli.ok("check", folder.resolve("system.toml")).out())
        .contains("m runs by extrapolation: rollback has failed");
  }
}

package portsplit.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.ToDoubleBiFunction;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The integrator alone, on equations written in Java. */
class RadauTest {
  private interface Rates {
    void at(double t, double[] x, double[] f);
  }

  /** Equations with at most one output and one indicator, and the state that they have reached. */
  private static final class Problem implements Dynamics {
    final Rates rates;
    final double[] x;
    final List<Double> events = new ArrayList<>();
    @Nullable Rates directional;
    ToDoubleBiFunction<Double, double[]> output = (t, at) -> 0;
    ToDoubleBiFunction<Double, double[]> indicator = (t, at) -> 1;
    IntFunction<int[]> dependencies = i -> new int[0];
    double tolerance = 1e-8;
    double nominal = 1;
    double origin;
    long evaluations;

    Problem(Rates rates, double... start) {
      this.rates = rates;
      x = start;
    }

    @Override
    public boolean rates(double time, double[] states, double[] f) {
      evaluations++;
      rates.at(origin + time, states, f);
      return true;
    }

    @Override
    public boolean directionalDerivative(double[] seed, double[] product) {
      if (directional != null) {
        directional.at(0, seed, product);
      }
      return directional != null;
    }

    @Override
    public boolean observe(double time, double[] states, double[] outputs, double[] indicators) {
      outputs[0] = output.applyAsDouble(origin + time, states);
      indicators[0] = indicator.applyAsDouble(origin + time, states);
      return true;
    }

    Radau integrator() {
      int[][] pattern = new int[x.length][];
      Arrays.setAll(pattern, dependencies);
      var radau = new Radau(this, pattern, new Radau.Observed(1, 1, 1), 1, tolerance);
      settle(radau, 0);
      return radau;
    }

    void settle(Radau radau, double time) {
      double[] sides = {indicator.applyAsDouble(origin + time, x)};
      radau.afterEvent(Arrays.stream(x).map(state -> nominal).toArray(), sides);
    }

    /** Advances by a span, and returns the mean output. */
    double advance(Radau radau, double span) {
      radau.begin(span, 1, false);
      radau.start(0, span, x);
      while (!radau.done()) {
        boolean crossed = radau.step();
        System.arraycopy(radau.states(), 0, x, 0, x.length);
        if (crossed) {
          events.add(origin + radau.time());
          settle(radau, radau.time());
          radau.start(radau.time(), span, x);
        }
      }
      origin += span;
      return radau.integrals()[0] / span;
    }

    double[] run(double stop, int spans) {
      Radau radau = integrator();
      for (int k = 0; k < spans; k++) {
        origin = k * stop / spans;
        advance(radau, stop / spans);
      }
      return x;
    }
  }

  private static Problem oscillator(double frequency, double amplitude) {
    return new Problem(
        (t, x, f) -> {
          f[0] = frequency * x[1];
          f[1] = -frequency * x[0];
        },
        amplitude,
        0);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e2, 1e4, 1e8, 1e12, 1e18})
  void aStiffLagNeitherRingsNorLags(double rate) {
    var lag = new Problem((t, x, f) -> f[0] = rate * (1 - x[0]), 0);
    lag.output = (t, x) -> x[0];
    double mean = lag.advance(lag.integrator(), 0.01);
    assertThat(lag.x[0]).isCloseTo(-Math.expm1(-rate / 100), within(1e-8));
    assertThat(mean).isCloseTo(1 + Math.expm1(-rate / 100) / (rate / 100), within(1e-8));
  }

  @ParameterizedTest
  @CsvSource({"1e6, 0.5", "1e12, 0.5", "1e12, 0.50371", "1e16, 0.5001", "1e24, 0.5099"})
  void aStateMovesAgainAfterAStiffPhase(double rate, double release) {
    Rates clamp =
        (t, x, f) -> {
          f[0] = t > 0.123 && t < release ? rate * (2 - x[0]) : -x[0];
          f[1] = Math.cos(20 * t) - x[1] * x[1] * x[1]; // keeps Newton's method busy
        };
    assertThat(new Problem(clamp, 1, 0).run(2, 200)[0])
        .isCloseTo(2 * Math.exp(release - 2), within(1e-7));
  }

  /** The values are those of the Test Set for IVP Solvers (Mazzia and Magherini, Bari). */
  @ParameterizedTest
  @ValueSource(ints = {1, 100})
  void vanDerPolAndRobertsonMatchTheirPublishedValues(int spans) {
    Rates vanDerPol =
        (t, x, f) -> {
          f[0] = x[1];
          f[1] = 1e6 * ((1 - x[0] * x[0]) * x[1] - x[0]);
        };
    assertThat(new Problem(vanDerPol, 2, 0).run(2, spans))
        .containsExactly(new double[] {1.706167732170483, -0.8928097010247975}, within(1e-7));
    Rates robertson =
        (t, x, f) -> {
          f[0] = -0.04 * x[0] + 1e4 * x[1] * x[2];
          f[2] = 3e7 * x[1] * x[1];
          f[1] = -f[0] - f[2];
        };
    double[] end = new Problem(robertson, 1, 0, 0).run(1e11, spans);
    assertThat(end[0]).isCloseTo(2.083340149701255e-8, withinPercentage(0.01));
    assertThat(end[1]).isCloseTo(8.333360770334713e-14, withinPercentage(0.01));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-3, 1e-6, 1e-9, 1e-16})
  void theErrorFollowsTheToleranceOverManyPeriodsInOneSpan(double tolerance) {
    Problem problem = oscillator(100, 1);
    problem.tolerance = tolerance;
    assertThat(problem.run(1, 1))
        .containsExactly(
            new double[] {Math.cos(100), -Math.sin(100)}, within(Math.max(tolerance, 1e-12)));
  }

  @ParameterizedTest
  @CsvSource({
    "1e-12, 1e-12, 1e-8",
    "1e12, 1, 1e-8",
    "1, 0, 1e-8",
    "1e-12, 1, 1e-3",
    "1, 1e12, 1e-3"
  })
  void badScalesDoNotDampAnOscillation(double amplitude, double nominal, double error) {
    Problem problem = oscillator(30, amplitude);
    problem.nominal = nominal;
    assertThat(problem.run(1, 1)[0] / amplitude).isCloseTo(Math.cos(30), within(error));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-3, 2, 1e4})
  void aJumpOfTheRatesIsCrossedWithoutAnEvent(double rate) {
    var problem = new Problem((t, x, f) -> f[0] = x[0] > 0 ? -1 : -rate, 0.777);
    assertThat(problem.run(1, 3)[0]).isCloseTo(-0.223 * rate, withinPercentage(1e-3));
  }

  @Test
  void whatHasNoSolutionEndsWithItsCause() {
    assertThatThrownBy(() -> new Problem((t, x, f) -> f[0] = x[0] > 0 ? -1 : 1, 0.3).run(1, 1))
        .hasMessage("CHATTERS");
    assertThatThrownBy(() -> new Problem((t, x, f) -> f[0] = x[0] * x[0], 1).run(2, 1))
        .hasMessage("DIVERGES");
    assertThatThrownBy(() -> new Problem((t, x, f) -> f[0] = Math.sqrt(0.3 - t), 1).run(1, 1))
        .hasMessage("UNDEFINED");
  }

  @Test
  void theMeanOfAModelWithoutStatesIsControlledToo() {
    var source = new Problem((t, x, f) -> {});
    source.output = (t, x) -> Math.sin(40 * t);
    assertThat(source.advance(source.integrator(), 1))
        .isCloseTo((1 - Math.cos(40)) / 40, within(1e-8));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 1e-3, 1e-6})
  void aThinWindowIsNotPassedOver(double half) {
    for (boolean round : new boolean[] {true, false}) {
      var flight = new Problem((t, x, f) -> f[0] = 1, 0);
      flight.indicator =
          (t, x) -> round ? Math.pow(x[0] - 4.3, 2) - half * half : Math.abs(x[0] - 4.3) - half;
      flight.run(10, 1);
      assertThat(flight.events.stream().mapToDouble(t -> t).toArray())
          .containsExactly(new double[] {4.3 - half, 4.3 + half}, within(2e-9));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {10, 100, 333, 1000})
  void norIsAnyCrossingOfAFastIndicator(double frequency) {
    var clock = new Problem((t, x, f) -> {});
    clock.indicator = (t, x) -> Math.cos(frequency * t);
    clock.run(1, 1);
    assertThat(clock.events).hasSize((int) (frequency / Math.PI + 0.5));
  }

  /** {@code x' = (J - R) x + b u} and {@code y = bᵀ x}, with {@code H = ½ |x|²}. */
  @Test
  void aPassiveModelGainsNoMoreThanItIsGivenAtAnyTolerance() {
    var random = new Random(10);
    for (int sample = 0; sample < 100; sample++) {
      double[] c = random.doubles(3, -2, 3).map(power -> Math.pow(10, power)).toArray();
      double loss = sample % 2 * Math.pow(10, random.nextDouble(-3, 8));
      double[] u = {0};
      Rates rates =
          (t, x, f) -> {
            f[0] = c[0] * x[1] + c[1] * x[2] + u[0];
            f[1] = -c[0] * x[0] + c[2] * x[2];
            f[2] = -c[1] * x[0] - c[2] * x[1] - loss * x[2];
          };
      var problem = new Problem(rates, 1, 1, 1);
      problem.output = (t, x) -> x[0];
      problem.tolerance = Math.pow(10, random.nextDouble(-4, 0));
      Radau radau = problem.integrator();
      for (int stage = 0; stage < 5; stage++) {
        u[0] = random.nextGaussian();
        double before = energy(problem.x);
        double supplied = 0.1 * u[0] * problem.advance(radau, 0.1);
        assertThat(energy(problem.x) - before).isLessThan(supplied + 1e-12);
      }
    }
  }

  private static double energy(double[] x) {
    return Arrays.stream(x).map(state -> state * state / 2).sum();
  }

  @Test
  void aLosslessModelKeepsItsEnergyForAThousandPeriods() {
    assertThat(energy(oscillator(2 * Math.PI, 1).run(1000, 77))).isBetween(0.5 - 1e-7, 0.5);
  }

  @Test
  void trialsAreASmoothFunctionOfTheInput() {
    double[] u = {1};
    Rates rates =
        (t, x, f) -> {
          f[0] = x[1];
          f[1] = 50 * (1 - x[0] * x[0]) * x[1] - 400 * x[0] + u[0];
        };
    var problem = new Problem(rates, 2, 0);
    problem.output = (t, x) -> x[0];
    problem.tolerance = 1e-4;
    Radau radau = problem.integrator();
    double[] means = new double[200];
    for (int k = 0; k < means.length; k++) {
      u[0] = 1 + 1e-5 * k;
      radau.begin(0.5, 1, true);
      radau.start(0, 0.5, problem.x);
      while (!radau.done()) {
        radau.step();
      }
      means[k] = radau.integrals()[0] / 0.5;
    }
    for (int k = 2; k < means.length; k++) {
      assertThat(means[k] - 2 * means[k - 1] + means[k - 2]).isCloseTo(0, within(5e-12));
    }
    assertThat(problem.advance(radau, 0.5)).isCloseTo(means[means.length - 1], within(5e-12));
  }

  /** Heat in a rod, from its slowest mode. Whatever the model declares, the answer is the same. */
  @ParameterizedTest
  @CsvSource({
    "right, none, 500",
    "right, right, 500",
    "right, wrong, 500",
    "right, huge, 500",
    "none, none, 2500",
    "wrong, none, 2500",
    "wrong, right, 2500"
  })
  void thousandsOfStatesCostFewEvaluations(String pattern, String derivatives, int most) {
    int n = 2000;
    double rate = (n + 1.0) * (n + 1);
    Rates heat =
        (t, x, f) ->
            Arrays.setAll(
                f, i -> rate * ((i > 0 ? x[i - 1] : 0) - 2 * x[i] + (i < n - 1 ? x[i + 1] : 0)));
    double[] start = new double[n];
    Arrays.setAll(start, i -> Math.sin(Math.PI * (i + 1) / (n + 1)));
    var rod = new Problem(heat, start.clone());
    rod.dependencies =
        i ->
            switch (pattern) {
              case "right" -> new int[] {Math.max(0, i - 1), Math.min(n - 1, i + 1)};
              case "wrong" -> new int[] {Math.max(0, i - 1)};
              default -> new int[0];
            };
    rod.directional =
        switch (derivatives) {
          case "right" -> heat;
          case "wrong" -> (t, seed, product) -> Arrays.fill(product, 0);
          case "huge" -> (t, seed, product) -> Arrays.setAll(product, i -> -1e20 * seed[i]);
          default -> null;
        };
    double decay = Math.exp(-0.4 * rate * Math.pow(Math.sin(Math.PI / (2 * n + 2)), 2));
    assertThat(rod.run(0.1, 10))
        .containsExactly(Arrays.stream(start).map(x -> x * decay).toArray(), within(1e-8));
    assertThat(rod.evaluations).isLessThan(most);
  }
}

package portsplit.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import portsplit.Simulation;
import portsplit.master.Scheme;
import portsplit.model.Chain;
import portsplit.model.Model;
import portsplit.model.Signal;
import portsplit.model.Variable;
import portsplit.system.Engine;
import portsplit.testing.Outcome;

/** Holds each fast path to the plain sparse solver, in both engines. */
class FastPathsTest {
  private static Chain chain(Random random, int masses, boolean uniform) {
    int given = uniform ? 1 : masses;
    return Chain.of(masses)
        .mass(random.doubles(given, 0.1, 2).toArray())
        .stiffness(random.doubles(given, 1, 100).toArray())
        .damping(random.doubles(given).toArray())
        .wall(random.nextBoolean())
        .couplingStiffness(20);
  }

  private static Map<String, Double> run(Model model, Engine engine, Scheme scheme, double step) {
    return run(model, engine, scheme, step, 1);
  }

  private static Map<String, Double> run(
      Model model, Engine engine, Scheme scheme, double step, int substeps) {
    List<String> states = Variable.names(model.states());
    Simulation simulation = new Simulation().unit("a", model).engine(engine).scheme(scheme);
    simulation.substeps("a", substeps);
    var random = new Random(7);
    states.forEach(state -> simulation.initial("a." + state, random.nextDouble(-1, 1)));
    simulation
        .input("a.head", Signal.constant(3))
        .input("a.spring", Signal.constant(0.2))
        .couple("a.spring", "a.tail");
    return Outcome.of(simulation, step, 3.5 * step).last();
  }

  @ParameterizedTest
  @CsvSource({
    "1, false, 0.1",
    "2, false, 3",
    "40, false, 0.01",
    "5001, true, 0.002",
    "5120, false, 0.05",
    "5377, false, 4",
    "6000, true, 4",
    "10242, false, 0.003"
  })
  void chainSolversMatchTheSparseSolver(int masses, boolean uniform, double step) {
    Chain chain = chain(new Random(masses), masses, uniform);
    Scheme scheme = masses % 2 == 0 ? Scheme.STRANG : Scheme.MIDPOINT;
    Map<String, Double> plain = run(chain.matrices(), Engine.JAVA, scheme, step);
    for (Engine engine : Engine.values()) {
      assertClose(run(chain, engine, scheme, step), plain);
    }
  }

  /** The longest steps reach so far that the FMU goes back to a solve. */
  @ParameterizedTest
  @CsvSource({"90, 1, 0.001", "90, 3, 2", "700, 1, 0.05", "700, 5, 0.3", "5200, 3, 0.01"})
  void aLargeUnitForecastsItsMeanAsASolveDoes(int masses, int substeps, double step) {
    Chain chain = chain(new Random(masses + substeps), masses, false);
    Map<String, Double> plain = run(chain.matrices(), Engine.JAVA, Scheme.MIDPOINT, step, substeps);
    for (Model model : List.of(chain, chain.matrices())) {
      assertClose(run(model, Engine.FMU, Scheme.MIDPOINT, step, substeps), plain);
    }
  }

  private static void assertClose(Map<String, Double> fast, Map<String, Double> plain) {
    plain.forEach(
        (name, value) ->
            assertThat(fast.get(name))
                .as(name)
                .isCloseTo(value, within(1e-11 * (1 + Math.abs(value)))));
  }

  @ParameterizedTest
  @CsvSource({"8, 1e-4", "13, 0.01", "64, 1e-3", "1000, 0.3"})
  void thePropagatorMatchesSingleSteps(int count, double step) {
    Chain chain = chain(new Random(count), 20, false);
    assertThat(Propagator.pays(44, count)).isTrue();
    Solver fast = Solver.of(chain);
    Solver plain = new SparseSolver(chain.matrices());
    fast.setState(9, 1);
    plain.setState(9, 1);
    double[] u = {1, -2, 0.5};
    double[] fastMean = new double[3];
    double[] plainMean = new double[3];
    assertThat(fast.advance(step, count, u, fastMean))
        .isCloseTo(plain.stepwise(step, count, u, plainMean), withinPercentage(1e-11 * count));
    assertThat(fastMean).containsExactly(plainMean, within(1e-11));
    assertThat(fast.rows[0]).containsExactly(plain.rows[0], within(1e-12 * count));
  }

  @Test
  void aPulseLeavesNoSubnormalNumbers() {
    for (int masses : new int[] {3000, 30_000}) {
      Solver solver = Solver.of(Chain.of(masses).mass(0.3).stiffness(50));
      solver.setState(5, 0.1);
      solver.advance(0.01, 50, new double[2], new double[2]);
      assertThat(
              IntStream.range(0, 2 * masses)
                  .mapToDouble(i -> Math.abs(solver.state(i)))
                  .filter(x -> x != 0))
          .hasSizeGreaterThan(100)
          .allMatch(x -> x >= Double.MIN_NORMAL);
    }
  }
}

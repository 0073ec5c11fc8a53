package portsplit.master;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import portsplit.Simulation;
import portsplit.model.Chain;
import portsplit.system.Engine;
import portsplit.testing.Cases;
import portsplit.testing.DenseSystem;
import portsplit.testing.DenseUnit;
import portsplit.testing.Outcome;

/** Every guaranteed scheme, in both engines, against the paper's formulas on dense matrices. */
class SchemesTest {
  static Stream<Object[]> schemesAndEngines() {
    return Stream.of(Scheme.STRANG, Scheme.IMPULSE, Scheme.MIDPOINT)
        .flatMap(scheme -> Stream.of(Engine.values()).map(engine -> new Object[] {scheme, engine}));
  }

  private static DenseSystem twoChains(
      Random random, boolean damped, int leftSubsteps, int rightSubsteps) {
    return new DenseSystem()
        .unit("a", DenseUnit.randomChain(random, random.nextInt(1, 7), damped, true), leftSubsteps)
        .unit(
            "b", DenseUnit.randomChain(random, random.nextInt(1, 7), damped, false), rightSubsteps)
        .couple("a.spring", "b.head", 1)
        .randomStart(random);
  }

  /** Dense, sparse and singular units, a chain and a spring, in a ring with chords and a damper. */
  private static DenseSystem network(Random random, int fastSubsteps) {
    var system =
        new DenseSystem()
            .unit("a", DenseUnit.random(random, 5, 3, 1, 5), fastSubsteps)
            .unit("b", DenseUnit.random(random, 12, 2, 0.15, 12), 1)
            .unit("c", DenseUnit.random(random, 6, 2, 0.6, 3), 1)
            .unit("d", DenseUnit.randomChain(random, 2, true, true), 1)
            .unit("e", DenseUnit.spring(3), 1)
            .couple("a.port1", "b.port1", 1)
            .couple("b.port2", "c.port1", -0.7)
            .couple("c.port2", "d.spring", 0.1)
            .couple("e.head", "d.tail", 1)
            .couple("e.tail", "a.port2", 1)
            .couple("a.port1", "c.port1", 0.4)
            .couple("a.port2", "a.port3", 0.3)
            .damper("d.head", "b.port1", 0.5)
            .sine("a.port3", 2, 0.7)
            .sine("b.port1", 1, 0.3);
    return system.randomStart(random);
  }

  @ParameterizedTest
  @MethodSource("schemesAndEngines")
  void chainsFollowTheDenseFormulas(Scheme scheme, Engine engine) {
    var random = new Random(1);
    for (int substeps : new int[] {1, 3, 8, 21}) {
      DenseSystem system =
          twoChains(
              random,
              true,
              scheme == Scheme.MIDPOINT ? 1 : substeps,
              scheme == Scheme.STRANG ? substeps : 1);
      agrees(system, scheme, engine, 0.03, 0.5); // ends with a shorter step
    }
  }

  @ParameterizedTest
  @MethodSource("schemesAndEngines")
  void networksFollowTheDenseFormulas(Scheme scheme, Engine engine) {
    var random = new Random(2);
    for (double step : new double[] {0.01, 0.3, 20}) {
      agrees(network(random, scheme == Scheme.MIDPOINT ? 1 : 9), scheme, engine, step, 10.5 * step);
    }
  }

  private static void agrees(
      DenseSystem system, Scheme scheme, Engine engine, double step, double stop) {
    Map<String, Double> expected = system.reference(scheme, "a", step, stop);
    for (double interval : new double[] {0, 4 * step}) {
      Outcome run =
          Outcome.of(system.simulation.scheme(scheme, "a").engine(engine), step, stop, interval);
      Energy energy = run.result().energy();
      double scale = energy.initial() + Math.abs(energy.supplied());
      assertThat(Cases.distance(expected, run.last())).isLessThan(1e-11 * Cases.norm(expected));
      assertThat(energy.dissipated()).isCloseTo(system.dissipated, within(1e-11 * scale));
      assertThat(energy.couplingResidual()).isCloseTo(0, within(1e-11 * scale));
      assertThat(energy.stored())
          .isCloseTo(
              energy.initial() + energy.supplied() - energy.dissipated(), within(1e-11 * scale));
      assertThat(energy.largestRise()).isLessThan(1e-12 * scale);
      assertThat(run.result().guaranteed()).isTrue();
    }
  }

  @ParameterizedTest
  @MethodSource("schemesAndEngines")
  void drivenNetworksConvergeAtOrderTwo(Scheme scheme, Engine engine) {
    DenseSystem system = network(new Random(3), 2);
    Map<String, Double> exact = system.exact(1, 4000);
    system.simulation.scheme(scheme, "a").engine(engine);
    double coarse = Cases.distance(exact, Outcome.of(system.simulation, 1.0 / 256, 1).last());
    double fine = Cases.distance(exact, Outcome.of(system.simulation, 1.0 / 512, 1).last());
    assertThat(coarse / fine).isCloseTo(4, within(0.05));
  }

  @ParameterizedTest
  @EnumSource(names = {"JACOBI", "GAUSS_SEIDEL"})
  void heldOutputsConvergeAtOrderOneAndBalanceTheLedger(Scheme scheme) {
    DenseSystem system = network(new Random(3), 1);
    Map<String, Double> exact = system.exact(1, 4000);
    double coarse =
        Cases.distance(exact, Outcome.of(system.simulation.scheme(scheme), 1.0 / 2048, 1).last());
    Outcome fine = Outcome.of(system.simulation, 1.0 / 4096, 1);
    assertThat(coarse / Cases.distance(exact, fine.last())).isCloseTo(2, within(0.05));
    Energy e = fine.result().energy();
    assertThat(Math.abs(e.couplingResidual())).isGreaterThan(1e-6);
    assertThat(e.stored())
        .isCloseTo(
            e.initial() + e.supplied() - e.dissipated() + e.couplingResidual(), within(1e-10));
    assertThat(fine.result().guaranteed()).isFalse();
  }

  @ParameterizedTest
  @MethodSource("schemesAndEngines")
  void energyNeverRisesAndIsKeptWithoutDamping(Scheme scheme, Engine engine) {
    var random = new Random(4);
    for (int trial = 0; trial < 22; trial++) {
      double step = Math.pow(10, -4 + trial / 2 * 0.5); // from 1e-4 to 10
      boolean damped = trial % 2 == 0;
      Simulation simulation =
          twoChains(random, damped, random.nextInt(1, 13), random.nextInt(1, 4)).simulation;
      double[] drift = {0};
      simulation.scheme(scheme, "a").engine(engine).record("a.energy");
      simulation.observe(
          row ->
              drift[0] =
                  Math.max(drift[0], Math.abs(row.energy().stored() / row.energy().initial() - 1)));
      Energy energy = simulation.run(step, step * (damped ? 500 : 10_000)).energy();
      assertThat(energy.largestRise()).as("step %s", step).isLessThan(1e-12 * energy.initial());
      assertThat(damped ? 0 : drift[0]).as("step %s", step).isLessThan(1e-10);
      assertThat(energy.dissipated() > 0).isEqualTo(damped);
    }
  }

  /** Each mass is pushed by the position of the other, so that both move as {@code cosh t}. */
  @ParameterizedTest
  @MethodSource("schemesAndEngines")
  void statesFeedConnectionsAtOrderTwo(Scheme scheme, Engine engine) {
    Simulation simulation =
        new Simulation()
            .unit("mass", Chain.of(1).wall(false))
            .unit("mirror", Chain.of(1).wall(false))
            .initial("mass.q[1]", 1)
            .initial("mirror.q[1]", 1)
            .connect("mass.q[1]", "mirror.head.u")
            .connect("mirror.q[1]", "mass.tail")
            .scheme(scheme, "mass")
            .engine(engine);
    double coarse = Outcome.of(simulation, 0.01, 1).last().get("mass.q[1]") - Math.cosh(1);
    Outcome fine = Outcome.of(simulation, 0.005, 1);
    assertThat(coarse / (fine.last().get("mass.q[1]") - Math.cosh(1))).isCloseTo(4, within(0.2));
    assertThat(fine.result().energy().supplied())
        .isCloseTo(Math.pow(Math.sinh(1), 2), within(1e-4));
    assertThat(fine.result().guaranteed()).isFalse();
  }
}

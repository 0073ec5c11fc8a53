package portsplit.master;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import portsplit.Result;
import portsplit.Simulation;
import portsplit.model.Chain;
import portsplit.model.Signal;
import portsplit.system.Engine;
import portsplit.testing.Cases;
import portsplit.testing.Cli;
import portsplit.testing.DenseSystem;
import portsplit.testing.Outcome;
import portsplit.testing.RandomNetworks;

/** Coupling by moments at a fixed step. */
class MomentsTest {
  /** That of the dense computation, which shows in its smallest errors. */
  private static final double ROUND_OFF = 5e-13;

  @TempDir Path out;

  /** The errors are from a dense computation with the exact flow inside, at h = 2⁻³ to 2⁻⁶. */
  @ParameterizedTest
  @CsvSource({
    "singlerate, 2, 2.3199e-1 1.1371e-1 3.2559e-2 8.1820e-3",
    "singlerate, 4, 5.3891e-2 4.7138e-3 3.1428e-4 1.9991e-5",
    "singlerate, 6, 4.7914e-3 8.2061e-5 1.3531e-6 2.1429e-8",
    "singlerate, 8, 1.5050e-4 7.9586e-7 3.2480e-9 1.28e-11",
    "multirate, 2, 1.1967e-2 2.4322e-3 6.3110e-4 1.5935e-4",
    "multirate, 4, 1.0082e-3 4.1218e-5 3.0019e-6 1.9571e-7",
    "multirate, 6, 9.0272e-5 2.1284e-6 4.1466e-8 6.8602e-10",
    "multirate, 8, 1.1224e-5 1.0158e-7 4.6857e-10 2.3e-12"
  })
  void thePapersSystemsHaveTheKnownErrors(String name, int order, String errors)
      throws IOException {
    for (Engine engine : Engine.values()) {
      double step = 0.125;
      for (String text : errors.split(" ")) {
        Cli.ok(
            "run",
            Cases.system(name),
            "--order",
            order,
            "--step",
            step,
            "--engine",
            engine,
            "--record",
            "*",
            "--interval",
            2,
            "--out",
            out);
        double error = Double.parseDouble(text);
        assertThat(Cases.distance(Cases.exact(name), Cli.lastRow(out)))
            .isCloseTo(error, within(error > 1e-9 ? 1e-4 * error : ROUND_OFF));
        step /= 2;
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Engine.class)
  void energyNeverGrowsAtAnyStepOrOrder(Engine engine) {
    var random = new Random(12);
    for (int i = 0; i < 32; i++) {
      boolean lossy = i % 8 < 4;
      DenseSystem system = RandomNetworks.of(random, lossy, i < 24 ? 3 : 100).randomStart(random);
      double step = Math.pow(10, random.nextDouble(-3, 1));
      Result result =
          system
              .simulation
              .engine(engine)
              .order(2 + 2 * (i % 4))
              .substeps("a", 1 + i % 3)
              .run(step, 50 * step);
      Energy energy = result.energy();
      assertThat(result.guaranteed()).isTrue();
      assertThat(energy.largestRise()).as("step %s", step).isLessThan(1e-12 * energy.initial());
      assertThat(energy.stored() + (lossy ? energy.dissipated() : 0))
          .isCloseTo(energy.initial(), within(1e-11 * energy.initial()));
    }
  }

  /** The stiff spring makes one mass of 2 kg on 0.72 N/m, which swings at 0.6 rad/s. */
  @ParameterizedTest
  @CsvSource({"JAVA, 2", "FMU, 2", "JAVA, 100", "FMU, 100"})
  void aVeryStiffChainKeepsItsEnergyAndItsSlowMotion(Engine engine, int masses) {
    double[] stiffness = new double[masses];
    stiffness[masses - 2] = 1e10;
    stiffness[masses - 1] = 0.72;
    var simulation =
        new Simulation()
            .unit("a", Chain.of(masses).stiffness(stiffness))
            .initial("a.p[" + masses + "]", 1)
            .scheme(Scheme.MOMENTS)
            .engine(engine);
    Outcome outcome = Outcome.of(simulation, 0.1, 10);
    Map<String, Double> last = outcome.last();
    assertThat(last.get("a.energy")).isCloseTo(0.5, within(1e-9)); // an FMU rounds its positions
    assertThat((last.get("a.q[" + (masses - 1) + "]") + last.get("a.q[" + masses + "]")) / 2)
        .isCloseTo(Math.sin(6) / 1.2, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({"JAVA, 3", "FMU, 3", "JAVA, 100", "FMU, 100"})
  void inputsDampersAndLargeUnitsKeepTheOrder(Engine engine, int masses) {
    for (int order = 2; order <= 8; order += 2) {
      var random = new Random(5);
      DenseSystem system =
          RandomNetworks.of(random, true, masses)
              .randomStart(random)
              .sine("b.tail", 30, 2)
              .table("a.head", new double[] {0, 0.25, 0.25, 1}, new double[] {1, 9, -20, 5});
      Map<String, Double> exact = system.exponential(List.of(0.5)).get(0);
      system.simulation.engine(engine).order(order);
      double step = order <= 4 ? 1.0 / 512 : order == 6 ? 1.0 / 128 : 1.0 / 48;
      double coarse = Cases.distance(exact, Outcome.of(system.simulation, step, 0.5).last());
      double fine = Cases.distance(exact, Outcome.of(system.simulation, step / 2, 0.5).last());
      assertThat(Math.log(coarse / fine) / Math.log(2)).isCloseTo(order, within(0.2));
    }
  }

  @ParameterizedTest
  @CsvSource({"0.3", "7.7", "1234.5"})
  void aSineEntersByItsExactMomentsHoweverLongTheStep(double frequency) {
    var simulation =
        new Simulation()
            .engine(Engine.JAVA)
            .order(8)
            .unit("m", Chain.of(1).mass(1).stiffness(0))
            .input("m.head", Signal.sine(1, frequency));
    Map<String, Double> last = Outcome.of(simulation, 1, 3).last();
    double angular = 2 * Math.PI * frequency;
    assertThat(last.get("m.p[1]")).isCloseTo((1 - Math.cos(3 * angular)) / angular, within(1e-14));
    assertThat(last.get("m.q[1]"))
        .isCloseTo((3 - Math.sin(3 * angular) / angular) / angular, within(1e-14));
  }

  @Test
  void aPlainConnectionBetweenPortsKeepsTheOrder() {
    // The force of a's velocity, sin t, pushes a free mass.
    var simulation =
        new Simulation()
            .engine(Engine.JAVA)
            .order(8)
            .unit("a", Chain.of(1).mass(1).stiffness(1))
            .initial("a.q[1]", -1)
            .unit("b", Chain.of(1).mass(1).stiffness(0))
            .connect("a.head", "b.head");
    assertThat(Outcome.of(simulation, 0.5, 3).last().get("b.q[1]"))
        .isCloseTo(3 - Math.sin(3), within(1e-13));
    Outcome fromState = Outcome.of(simulation.connect("a.q[1]", "b.tail"), 0.01, 3);
    assertThat(fromState.last().get("b.q[1]"))
        .isCloseTo(2 - Math.sin(3) + Math.cos(3), within(1e-3));
    assertThat(fromState.result().verdict())
        .contains("The order is 2, not 8", "a.q[1] is not a port's output");
  }
}

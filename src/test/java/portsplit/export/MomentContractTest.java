package portsplit.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.model.Chain;
import portsplit.model.Model;
import portsplit.testing.DenseUnit;
import portsplit.testing.Host;

/** Version 2 of the port contract, through plain FMI calls. */
class MomentContractTest {
  private static final List<String> ENDS = List.of("head", "tail");

  private final Random random = new Random(12);

  @TempDir Path folder;

  private Host host(Model model) throws IOException {
    return new Host(Samples.fmu(model), Host.CO_SIMULATION, folder);
  }

  /** Many ports make a unit of few states too large for the exact flow. */
  private DenseUnit unit(String kind) {
    return switch (kind) {
      case "spring" -> DenseUnit.spring(30);
      case "mass" -> DenseUnit.chain(new double[] {2}, new double[] {1}, new double[1], false, 0);
      case "chain" -> DenseUnit.randomChain(random, 5, true, true);
      case "lossless" -> DenseUnit.randomChain(random, 4, false, false);
      case "matrices" -> DenseUnit.random(random, 9, 4, 0.5, 7);
      case "widest" -> DenseUnit.random(random, 8, 23, 0.5, 8);
      case "large chain" -> DenseUnit.randomChain(random, 84, true, true);
      case "large lossless" -> DenseUnit.randomChain(random, 89, false, false);
      default -> DenseUnit.random(random, 12, 23, 0.4, 10);
    };
  }

  private static String name(List<String> ports, String array, int i) {
    return ports.get(i % ports.size()) + "." + array + "[" + (i / ports.size() + 1) + "]";
  }

  private static double[] get(Host host, List<String> ports, String array, int count) {
    return IntStream.range(0, count).mapToDouble(i -> host.get(name(ports, array, i))).toArray();
  }

  private static void setInput(Host host, List<String> ports, double[] u) {
    IntStream.range(0, u.length).forEach(i -> host.set(name(ports, "uMoment", i), u[i]));
  }

  private double[] setRandomState(Host host, DenseUnit unit) {
    double[] x = random.doubles(unit.states().size(), -1, 1).toArray();
    IntStream.range(0, x.length).forEach(i -> host.set(unit.states().get(i), x[i]));
    return x;
  }

  private static double[] state(Host host, DenseUnit unit) {
    return unit.states().stream().mapToDouble(host::get).toArray();
  }

  private static double inner(DenseUnit unit, double[] a, double[] b) {
    return Collocation.dot(a, Collocation.product(unit.q(), new DMatrixRMaj(b)).data);
  }

  private static void assertClose(double[] actual, double[] expected, double share) {
    double size = Arrays.stream(expected).map(Math::abs).max().orElseThrow();
    assertThat(
            IntStream.range(0, actual.length)
                .mapToDouble(i -> Math.abs(actual[i] - expected[i]))
                .max()
                .orElseThrow())
        .isLessThanOrEqualTo(share * size);
  }

  /** Steps of 0 stand for the exact flow. */
  @ParameterizedTest
  @CsvSource({
    "spring, 4, 0, 0.3",
    "mass, 8, 0, 5",
    "chain, 1, 0, 0.3",
    "chain, 3, 0, 0.001",
    "chain, 8, 0, 0.008",
    "chain, 8, 0, 1",
    "lossless, 4, 0, 0.7",
    "matrices, 2, 0, 0.01",
    "matrices, 7, 0, 2",
    "widest, 8, 0, 0.2",
    "large chain, 1, 2, 0.1",
    "large chain, 3, 1, 2",
    "large lossless, 4, 3, 0.2",
    "large, 1, 1, 0.1",
    "large, 2, 3, 0.5",
    "large, 3, 2, 0.5",
    "large, 4, 1, 30",
    "large, 5, 1, 0.3",
    "large, 6, 2, 0.3",
    "large, 7, 1, 0.01",
    "large, 8, 5, 1",
    "large, 8, 1, 30"
  })
  void anAdvanceIsAsForetoldAndAsADenseComputationHasIt(
      String kind, int moments, int steps, double span) throws IOException {
    DenseUnit unit = unit(kind);
    List<String> ports = unit.ports();
    double[] u = random.doubles((long) moments * ports.size(), -1, 1).toArray();
    double[] other = random.doubles(u.length, -1, 1).toArray();
    var dense =
        steps == 0
            ? new Collocation(unit, 14, (int) Math.ceil(20 * span), span)
            : new Collocation(unit, moments, steps, span);
    try (Host host = host(unit.model())) {
      double[] x = setRandomState(host, unit);
      host.set("moments", moments).set("horizon", 3 * span).start(0);
      host.get(name(ports, "Zu", 0)); // of a horizon that is given up
      host.get(name(ports, "aMoment", 0));
      setInput(host, ports, u);
      host.set("horizon", span).set("gaussSteps", steps).set("rehearse", 1).step(0, 1e-16);
      assertThat(state(host, unit)).containsExactly(x);
      assertThat(host.get("exactFlow")).isEqualTo(steps == 0 ? 1 : 0);
      double roundOff = 1e-14 * (2 + span * host.get("rate")); // that of the reference too
      Collocation.Outcome free = dense.advance(x, new double[u.length]);
      Collocation.Outcome forced = dense.advance(new double[x.length], u);
      assertClose(get(host, ports, "aMoment", u.length), free.y(), roundOff);
      assertClose(get(host, ports, "Zu", u.length), forced.y(), roundOff);
      double[] otherEnd = dense.advance(new double[x.length], other).end();
      assertThat(Collocation.dot(get(host, ports, "Wu", u.length), other))
          .isCloseTo(inner(unit, otherEnd, forced.end()), withinPercentage(1e-9));

      double energy = host.get("energy");
      host.set("rehearse", 0).set("horizon", 1).set("gaussSteps", 7).step(1e-16, span - 1e-16);
      Collocation.Outcome whole = dense.advance(x, u);
      assertClose(state(host, unit), whole.end(), roundOff);
      assertThat(host.get("dissipated")).isCloseTo(whole.loss(), withinPercentage(1e-10));
      assertThat(host.get("supplied"))
          .isCloseTo(span * Collocation.dot(u, whole.y()), withinPercentage(1e-9));
      assertThat(host.get("energy") + host.get("dissipated") - host.get("supplied"))
          .isCloseTo(energy, within(roundOff * (energy + host.get("energy"))));
    }
  }

  /** A mass of 2 kg with ω = 2 under 1 N has q = (1 - cos 2t) / 8. */
  @Test
  void theExactFlowFollowsAnyHorizonsWithUHeld() throws IOException {
    double[] spans = random.doubles(150).map(r -> Math.pow(10, 1 - 5 * r)).toArray();
    try (Host host = host(Chain.of(1).mass(2).stiffness(8))) {
      host.set("moments", 4).set("horizon", spans[0]).set("head.u", 1).start(0);
      double time = 0;
      for (int i = 0; i < 2 * spans.length; i++) {
        host.set("horizon", spans[(i + 1) % spans.length]).step(time, spans[i % spans.length]);
        time += spans[i % spans.length];
      }
      assertThat(host.get("q[1]")).isCloseTo((1 - Math.cos(2 * time)) / 8, within(1e-13));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"spring", "mass", "chain", "matrices", "large chain", "large"})
  void theRateIsThatOfTheContract(String kind) throws IOException {
    DenseUnit unit = unit(kind);
    double expected = 0;
    for (var factor : List.of(unit.j(), unit.r())) {
      DMatrixRMaj a = Collocation.product(factor, unit.q());
      double[] sums = new double[a.getNumRows()];
      for (int i = 0; i < sums.length; i++) {
        for (int j = 0; j < sums.length; j++) {
          double scale = unit.q().get(j, j);
          sums[i] += scale > 0 ? Math.abs(a.get(i, j)) * Math.sqrt(unit.q().get(i, i) / scale) : 0;
        }
      }
      expected += Arrays.stream(sums).max().orElseThrow();
    }
    try (Host host = host(unit.model())) {
      assertThat(host.get("rate")).isCloseTo(expected, withinPercentage(1e-12));
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 4, 0.01", "2, 1, 0.05", "4, 1, 0.1", "4, 3, 1", "4, 1, 5", "8, 1, 1", "8, 2, 5"})
  void theStepErrorBoundsTheTrueOne(int moments, int steps, double span) throws IOException {
    DenseUnit unit = unit("large");
    double[] u = random.doubles((long) (moments + 1) / 2 * unit.ports().size(), -1, 1).toArray();
    try (Host host = host(unit.model())) {
      double[] x = setRandomState(host, unit);
      setInput(host, unit.ports(), u);
      host.set("moments", moments).set("horizon", span).set("gaussSteps", steps).start(0);
      double bound = host.get("stepError");
      double[] error =
          new Collocation(unit, 14, (int) Math.ceil(20 * span), span).advance(x, u).end();
      double[] end = state(host.step(0, span), unit);
      Arrays.setAll(error, i -> error[i] - end[i]);
      double actual = Math.sqrt(inner(unit, error, error));
      assertThat(bound).isBetween(actual, 1e4 * actual);
    }
  }

  /** Within these steps, neither end of any of the chains hears from the other. */
  @ParameterizedTest
  @ValueSource(ints = {200, 6000})
  void theEndsOfALongChainMoveLikeThoseOfAShortOne(int masses) throws IOException {
    double[] u = random.doubles(16, -1, 1).toArray();
    try (Host large = host(Chain.of(masses).mass(0.3).stiffness(50).damping(0.1));
        Host small = host(Chain.of(60).mass(0.3).stiffness(50).damping(0.1))) {
      for (Host host : List.of(large, small)) {
        setInput(host, ENDS, u);
        host.set("moments", 8).set("horizon", 0.1).substeps(8).start(0).steps(5, 0.1);
      }
      assertClose(get(large, ENDS, "aMoment", 16), get(small, ENDS, "aMoment", 16), 1e-13);
      for (String name : List.of("head.y", "tail.y", "tail.mean", "energy", "dissipated")) {
        assertThat(large.get(name)).isCloseTo(small.get(name), withinPercentage(1e-11));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "10, 4, 1e-3",
    "10, 8, 1",
    "100, 4, 1e-4",
    "100, 8, 1e-4",
    "100, 8, 1",
    "100, 8, 1e6"
  })
  void aLosslessUnitKeepsItsEnergy(int masses, int moments, double span) throws IOException {
    DenseUnit unit = DenseUnit.randomChain(random, masses, false, true);
    try (Host host = host(unit.model())) {
      setRandomState(host, unit);
      double energy = host.set("moments", moments).set("horizon", span).start(0).get("energy");
      assertThat(host.steps(100, span).get("energy"))
          .isCloseTo(energy, within(energy * (span < 1 ? 1e-14 : 1e-12)));
    }
  }

  @ParameterizedTest
  @CsvSource({"1e4, 0", "1e8, 0", "1e16, 0", "1e8, 0.3", "1e16, 1e-9"})
  void aModeFarFasterThanTheStepKeepsTheEnergyBalance(double frequency, double damping)
      throws IOException {
    try (Host host =
        host(Chain.of(3).mass(1 / frequency).stiffness(1.3 * frequency).damping(damping))) {
      setInput(host, ENDS, random.doubles(8, -1, 1).map(u -> u * Math.sqrt(frequency)).toArray());
      double energy =
          host.set("p[2]", 1).set("moments", 4).set("horizon", 0.1).start(0).get("energy");
      host.steps(100, 0.1);
      assertThat(host.get("energy") + host.get("dissipated") - host.get("supplied"))
          .isCloseTo(energy, within(1e-12 * energy));
    }
  }

  /** The stiff spring makes one mass of 2 kg: q'' + 2 q' + 5 q = 1/2. */
  @ParameterizedTest
  @ValueSource(doubles = {1.1e14, 1.1e20})
  void aSoftSpringBesideAStiffOneKeepsItsDigits(double stiffness) throws IOException {
    try (Host host = host(Chain.of(2).stiffness(stiffness, 10).damping(1, 3))) {
      host.set("moments", 4).set("horizon", 0.25).set("head.u", 1).start(0).steps(4, 0.25);
      assertThat(host.get("q[2]"))
          .isCloseTo((1 - Math.exp(-1) * (Math.cos(2) + Math.sin(2) / 2)) / 10, within(1e-9));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 100})
  void aSavedStateAndAResetCarryTheMoments(int masses) throws IOException {
    Chain chain = Chain.of(masses).damping(0.2);
    try (Host first = host(chain);
        Host second = host(chain)) {
      Map<String, Double> fresh = second.values("");
      second.set("mass", 3).set("moments", 2).set("horizon", 0.5).start(0).steps(2, 0.5).values("");
      first.set("moments", 5).set("horizon", 0.5).set("gaussSteps", 2).set("head.uMoment[3]", 1);
      first.start(0).steps(2, 0.5).set("gaussSteps", 3);
      assertThat(second.restore(first.save()).step(1, 0.5).values(""))
          .isEqualTo(first.step(1, 0.5).values(""));
      assertThat(second.call("fmi2Reset").values("")).isEqualTo(fresh);
    }
  }

  @Test
  void aRehearsalIsAcceptedAtTheStopTime() throws IOException {
    try (Host host = host(Chain.of(1))) {
      host.set("moments", 1).set("horizon", 1).call("fmi2SetupExperiment", 0, 0.0, -1.0, 1, 0.0);
      host.call("fmi2EnterInitializationMode").call("fmi2ExitInitializationMode").step(-1, 1);
      host.set("rehearse", 1).set("horizon", Math.PI).set("head.uMoment[1]", 1);
      // The mean of sin t over half a period.
      assertThat(host.step(0, Math.ulp(1.0)).get("head.Zu[1]"))
          .isCloseTo(2 / Math.PI, within(1e-15));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "moments, 9, moments must be a whole number from 0 to 8",
    "moments, 1.5, moments must be a whole number",
    "gaussSteps, -1, gaussSteps must be a whole number",
    "rehearse, 2, rehearse must be a whole number from 0 to 1",
    "rate, 1, cannot be set",
    "head.impulse, 1, an impulse needs moments = 0",
    "horizon, 0, expected a step of the horizon",
    "horizon, 0.2, expected a step of the horizon"
  })
  void whatCannotBeMeantIsRefused(String name, double value, String message) throws IOException {
    try (Host host = host(Chain.of(1)).set("moments", 4).set("horizon", 0.1)) {
      assertThatThrownBy(() -> host.set(name, value).start(0).step(0, 0.1))
          .hasMessageContaining(message);
    }
  }
}

package portsplit.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import portsplit.Simulation;
import portsplit.algebra.Entries;
import portsplit.master.Accuracy;
import portsplit.master.Plan;
import portsplit.master.Scheme;
import portsplit.model.Chain;
import portsplit.model.Matrices;
import portsplit.model.Model;
import portsplit.model.Network;
import portsplit.model.Place;
import portsplit.model.Signal;
import portsplit.model.Spring;
import portsplit.model.UnitSpec;
import portsplit.testing.Outcome;

/** Large, shuffled and badly scaled systems. */
class ScaleTest {
  private static UnitSpec.OfModel unit(String name, Model model, Map<Integer, Double> initial) {
    return new UnitSpec.OfModel(name, model, 1, initial, state -> false, Place.NOWHERE);
  }

  /** The pulse stays near the joint, so chains of 40 masses give the same result. */
  @ParameterizedTest
  @EnumSource
  void twoChainsOf100000MassesRunWithTheSameBitsOnAnyNumberOfThreads(Engine engine) {
    double[] shortChains = twoChains(40, engine, 1);
    double[] oneThread = twoChains(100_000, engine, 1);
    assertThat(oneThread).containsExactly(shortChains, within(1e-13));
    assertThat(twoChains(100_000, engine, 2)).containsExactly(oneThread);
  }

  private static double[] twoChains(int masses, Engine engine, int threads) {
    Chain chain = Chain.of(masses).mass(0.3).stiffness(50).damping(0.1);
    var network =
        new Network(
            List.of(
                unit("a", chain.couplingStiffness(50), Map.of(5, 0.1)), unit("b", chain, Map.of())),
            List.of(new Network.Coupling("a.spring", "b.head", 1, Place.NOWHERE)),
            List.of(),
            List.of(),
            List.of());
    var plan =
        new Plan(
            Scheme.STRANG,
            0.01,
            0,
            0.5,
            Set.of(),
            0.1,
            List.of("*.q[2]", "*.energy", "*.dissipated"),
            Place.NOWHERE,
            Accuracy.FIXED_STEP);
    double[] last = new double[6];
    try (var session = new Session(network, plan, engine, warning -> {})) {
      session.run(row -> Arrays.setAll(last, row::value), threads);
    }
    return last;
  }

  /** State i becomes state {@code place[i]}, in units {@code scale[i]} times smaller. */
  private static Matrices transformed(Matrices model, int[] place, double[] scale) {
    int n = place.length;
    var j = new Entries(n, n);
    var r = new Entries(n, n);
    var q = new Entries(n, n);
    var b = new Entries(n, model.ports().size());
    Entries.forEach(model.j(), (i, k, v) -> j.add(place[i], place[k], v * (scale[i] * scale[k])));
    Entries.forEach(model.r(), (i, k, v) -> r.add(place[i], place[k], v * (scale[i] * scale[k])));
    Entries.forEach(model.q(), (i, k, v) -> q.add(place[i], place[k], v / (scale[i] * scale[k])));
    Entries.forEach(model.inputMatrix(), (i, k, v) -> b.add(place[i], k, v * scale[i]));
    return Matrices.of(j.matrix(), r.matrix(), q.matrix(), b.matrix()).ports("head", "tail");
  }

  @ParameterizedTest
  @CsvSource({"FMU, 20000, 0.01", "JAVA, 20000, 0.01", "FMU, 30, 50", "JAVA, 30, 50"})
  void neitherTheOrderNorTheUnitsOfTheStatesMatter(Engine engine, int masses, double step) {
    var random = new Random(5);
    Chain chain = Chain.of(masses).mass(0.3).stiffness(50).damping(0.1);
    List<Integer> shuffled = new ArrayList<>(IntStream.range(0, 2 * masses).boxed().toList());
    Collections.shuffle(shuffled, random);
    int[] place = shuffled.stream().mapToInt(i -> i).toArray();
    double[] scale = random.doubles(2 * masses, -6, 6).map(power -> Math.pow(10, power)).toArray();
    String moved = "a.x[" + (place[5] + 1) + "]";
    double[] plain = driven(chain, "a.q[3]", 1, Engine.JAVA, step);
    assertThat(driven(transformed(chain.matrices(), place, scale), moved, scale[5], engine, step))
        .containsExactly(plain, within(1e-10));
  }

  private static double[] driven(
      Model model, String state, double scale, Engine engine, double step) {
    double[] last = new double[3];
    new Simulation()
        .unit("a", model)
        .initial(state, 0.1 * scale)
        .input("a.head", Signal.constant(1))
        .scheme(Scheme.MIDPOINT)
        .engine(engine)
        .record(state, "a.head.y", "a.dissipated")
        .observe(row -> Arrays.setAll(last, i -> i < 2 ? row.value(i) : row.value(i) / scale))
        .run(step, 20 * step);
    return last;
  }

  /** An LC circuit of 1 pF and 1 µH, cut between the two: {@code charge = q₀ cos(10⁹ t)}. */
  @ParameterizedTest
  @EnumSource
  void picofaradsKeepTheirAccuracy(Engine engine) {
    Function<Double, Matrices> store =
        inverse ->
            Matrices.of(
                new DMatrixRMaj(1, 1),
                null,
                new DMatrixRMaj(1, 1, true, inverse),
                new DMatrixRMaj(1, 1, true, 1));
    Simulation simulation =
        new Simulation()
            .unit("c", store.apply(1e12))
            .unit("l", store.apply(1e6))
            .initial("c.x[1]", 1e-12)
            .couple("c.port1", "l.port1")
            .engine(engine);
    // The midpoint rule turns by 2 atan(ωh/2) in each step.
    assertThat(Outcome.of(simulation, 1e-10, 1e-7).last().get("c.x[1]"))
        .isCloseTo(1e-12 * Math.cos(2000 * Math.atan(0.05)), within(1e-24));
  }

  /** Two masses of 1 kg and a spring of steel, 50 km from the origin. */
  @ParameterizedTest
  @EnumSource
  void aStiffFreeBodyFarAwayTellsItsEnergy(Engine engine) {
    double far = 50_000.1;
    Matrices body = Chain.of(2).stiffness(7.3e8).wall(false).matrices();
    double[] first = {Double.NaN};
    new Simulation()
        .unit("a", body)
        .initial("a.q[1]", far)
        .initial("a.q[2]", far + 0x1p-14)
        .engine(engine)
        .observe(row -> first[0] = row.energy().initial())
        .run(1e-3, 1e-3);
    assertThat(first[0]).isCloseTo(7.3e8 * 0x1p-28 / 2, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"JAVA, 1000", "FMU, 100"})
  void manyUnitsInARowAreOneChain(Engine engine, int count) {
    Simulation row = new Simulation().scheme(Scheme.MIDPOINT).engine(engine).initial("m3.p[1]", 1);
    for (int i = 1; i <= count / 2; i++) {
      row.unit("m" + i, Chain.of(1).mass(0.3).damping(0.1).wall(false))
          .unit("s" + i, Spring.of(50))
          .couple("s" + i + ".head", "m" + i + ".tail");
      if (i > 1) {
        row.couple("s" + (i - 1) + ".tail", "m" + i + ".head");
      }
    }
    Simulation whole =
        new Simulation()
            .unit("a", Chain.of(count / 2).mass(0.3).stiffness(50).damping(0.1))
            .initial("a.p[3]", 1)
            .scheme(Scheme.MIDPOINT);
    Map<String, Double> parts = Outcome.of(row, 0.05, 5).last();
    Map<String, Double> one = Outcome.of(whole, 0.05, 5).last();
    for (int i = 1; i <= count / 2; i++) {
      assertThat(parts.get("m" + i + ".q[1]")).isCloseTo(one.get("a.q[" + i + "]"), within(1e-12));
    }
  }
}

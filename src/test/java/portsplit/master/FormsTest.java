package portsplit.master;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import portsplit.Result;
import portsplit.Simulation;
import portsplit.model.Chain;
import portsplit.model.Matrices;
import portsplit.model.Signal;
import portsplit.model.Spring;
import portsplit.system.Engine;
import portsplit.testing.Outcome;
import portsplit.testing.Reduced;

/**
 * Second-order and descriptor units against their reductions by hand. The first port is on a spring
 * and a damper to a free mass; a sine drives it too, and a jump the second.
 */
class FormsTest {
  private static final double INTERVAL = 0.125;
  private static final double STIFFNESS = 3;
  private static final double DAMPING = 0.7;
  private static final double MASS = 2;
  private static final double JUMP = 0.5;

  private static Simulation system(Reduced unit, Engine engine) {
    Simulation simulation =
        new Simulation()
            .engine(engine)
            .unit("m", unit.model())
            .unit("s", Spring.of(STIFFNESS))
            .unit("w", Chain.of(1).mass(MASS).stiffness(0).wall(false))
            .couple("s.head", "m.port1")
            .couple("s.tail", "w.head")
            .damper("m.port1", "w.head", DAMPING)
            .initial("w.p[1]", 1);
    SimpleMatrix x = unit.x().mult(start(unit));
    for (int i = 0; i < x.getNumRows(); i++) {
      simulation.initial("m." + unit.model().states().get(i).name(), x.get(i));
    }
    return simulation;
  }

  private static Simulation driven(Reduced unit, Engine engine) {
    return system(unit, engine)
        .input("m.port1", Signal.sine(2, 0.8))
        .input(
            "m.port2", Signal.table(new double[] {0, JUMP, JUMP, 1}, new double[] {1, 1, -1, -1}));
  }

  private static SimpleMatrix start(Reduced unit) {
    return SimpleMatrix.filled(unit.a().getNumRows(), 1, 0.3);
  }

  private static double sine(double time) {
    return 2 * Math.sin(2 * Math.PI * 0.8 * time);
  }

  /** The inputs, for the state {@code (z, stretch, speed)}. */
  private static SimpleMatrix inputs(Reduced unit, SimpleMatrix state, double time, boolean late) {
    int n = unit.a().getNumRows();
    double drive = late ? -1 : 1;
    double free = unit.c().mult(state.rows(0, n)).get(0) + unit.d().get(0, 1) * drive;
    double force = DAMPING * (state.get(n + 1) - free) - STIFFNESS * state.get(n) + sine(time);
    return new SimpleMatrix(new double[] {force / (1 + DAMPING * unit.d().get(0, 0)), drive});
  }

  private static SimpleMatrix rates(Reduced unit, SimpleMatrix state, double time, boolean late) {
    int n = unit.a().getNumRows();
    SimpleMatrix u = inputs(unit, state, time, late);
    SimpleMatrix z = state.rows(0, n);
    double y = unit.c().mult(z).plus(unit.d().mult(u)).get(0);
    return unit.a()
        .mult(z)
        .plus(unit.b().mult(u))
        .concatRows(
            new SimpleMatrix(new double[] {y - state.get(n + 1), (sine(time) - u.get(0)) / MASS}));
  }

  /** The rows up to 1 s, by the classical Runge-Kutta method. */
  private static List<Map<String, Double>> expected(Reduced unit) {
    List<Map<String, Double>> rows = new ArrayList<>();
    SimpleMatrix state = start(unit).concatRows(new SimpleMatrix(new double[] {0, 1 / MASS}));
    double h = INTERVAL / 64;
    for (int i = 0; i * h <= 1; i++) {
      double t = i * h;
      boolean late = t >= JUMP;
      if (i % 64 == 0) {
        rows.add(row(unit, state.rows(0, unit.a().getNumRows()), inputs(unit, state, t, late)));
      }
      SimpleMatrix k1 = rates(unit, state, t, late);
      SimpleMatrix k2 = rates(unit, state.plus(h / 2, k1), t + h / 2, late);
      SimpleMatrix k3 = rates(unit, state.plus(h / 2, k2), t + h / 2, late);
      SimpleMatrix k4 = rates(unit, state.plus(h, k3), t + h, late);
      state = state.plus(h / 6, k1.plus(2, k2).plus(2, k3).plus(k4));
    }
    return rows;
  }

  private static Map<String, Double> row(Reduced unit, SimpleMatrix z, SimpleMatrix u) {
    Map<String, Double> row = new LinkedHashMap<>();
    SimpleMatrix x = unit.x().mult(z).plus(unit.xu().mult(u));
    SimpleMatrix y = unit.c().mult(z).plus(unit.d().mult(u));
    for (int i = 0; i < x.getNumRows(); i++) {
      row.put("m." + unit.model().states().get(i).name(), x.get(i));
    }
    for (int port = 0; port < 2; port++) {
      row.put("m.port" + (port + 1) + ".u", u.get(port));
      row.put("m.port" + (port + 1) + ".y", y.get(port));
    }
    row.put("m.energy", z.dot(unit.h().mult(z)) / 2);
    return row;
  }

  /** The largest error in any row; a step of 0 is for a tolerance. The books must balance. */
  private static double error(List<Map<String, Double>> expected, Simulation system, double step) {
    double[] error = {0};
    int[] rows = {0};
    system
        .record("m.*")
        .interval(INTERVAL)
        .observe(
            row ->
                expected
                    .get(rows[0]++)
                    .forEach(
                        (name, value) ->
                            error[0] = Math.max(error[0], Math.abs(row.value(name) - value))));
    Result result = step > 0 ? system.run(step, 1) : system.run(1);
    assertThat(rows[0]).isEqualTo(expected.size());
    assertThat(imbalance(result.energy())).isLessThan(1e-11);
    return error[0];
  }

  private static double imbalance(Energy energy) {
    double sum =
        energy.initial() + energy.supplied() - energy.dissipated() + energy.couplingResidual();
    return Math.abs(sum - energy.stored()) / energy.initial();
  }

  @ParameterizedTest
  @EnumSource
  void everySchemeConvergesInEveryRow(Reduced.Kind kind) {
    Reduced unit = Reduced.of(kind, 6);
    List<Map<String, Double>> expected = expected(unit);
    for (Engine engine : Engine.values()) {
      for (Scheme scheme :
          List.of(
              Scheme.STRANG, Scheme.IMPULSE, Scheme.MIDPOINT, Scheme.JACOBI, Scheme.GAUSS_SEIDEL)) {
        String[] fast = scheme == Scheme.IMPULSE ? new String[] {"m"} : new String[0];
        double coarse = error(expected, driven(unit, engine).scheme(scheme, fast), 0x1p-7);
        double fine = error(expected, driven(unit, engine).scheme(scheme, fast), 0x1p-8);
        assertThat(coarse / fine)
            .as("%s, %s", engine, scheme)
            .isCloseTo(scheme.dissipative() ? 4 : 2, within(0.3));
      }
    }
  }

  /** The larger size takes Gauss steps in place of the exact flow. */
  @ParameterizedTest
  @EnumSource
  void momentsReachTheDenseSolution(Reduced.Kind kind) {
    boolean both = kind == Reduced.Kind.MASSLESS_NODES || kind == Reduced.Kind.SINGULAR_E;
    for (int size : both ? new int[] {6, 180} : new int[] {6}) {
      Reduced unit = Reduced.of(kind, size);
      List<Map<String, Double>> expected = expected(unit);
      for (Engine engine : Engine.values()) {
        Simulation fixed = driven(unit, engine).scheme(Scheme.MOMENTS).order(8);
        assertThat(error(expected, fixed, 0x1p-5)).as("%s, %s", engine, size).isLessThan(2e-8);
        if (size == 6 || engine == Engine.FMU) {
          assertThat(error(expected, driven(unit, engine).tolerance(1e-8), 0))
              .as("%s, %s", engine, size)
              .isLessThan(2e-7);
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void hugeStepsCreateNoEnergy(Reduced.Kind kind) {
    for (Engine engine : Engine.values()) {
      for (Scheme scheme : List.of(Scheme.STRANG, Scheme.MIDPOINT, Scheme.MOMENTS)) {
        Result result = system(Reduced.of(kind, 6), engine).scheme(scheme).run(100, 5000);
        assertThat(result.guaranteed()).as("%s, %s", engine, scheme).isTrue();
        assertThat(result.energy().largestRise()).isLessThan(1e-9 * result.energy().initial());
        assertThat(imbalance(result.energy())).isLessThan(1e-8);
      }
    }
  }

  /** Two resistors of 3 and 1/5 ohm, each in series with 1 F, in one loop: the sum decays. */
  @ParameterizedTest
  @EnumSource
  void feedthroughOnBothSidesOfACouplingIsSolvedInEachRow(Engine engine) {
    Map<String, Double> last = new HashMap<>();
    new Simulation()
        .engine(engine)
        .unit("a", storage(3))
        .unit("b", storage(5))
        .couple("a.port1", "b.port1")
        .initial("a.x[1]", 1)
        .tolerance(1e-9)
        .record("*")
        .observe(row -> row.names().forEach(name -> last.put(name, row.value(name))))
        .run(2);
    // u_a = -(x_b + 5 u_b) and u_b = x_a + 3 u_a, so x' = u = -[5 1; -1 3] x / 16.
    double decay = Math.exp(-2 * 0.25);
    double xa = decay * (1 - 2 / 16.0);
    double xb = decay * 2 / 16.0;
    assertThat(last.get("a.x[1]")).isCloseTo(xa, within(1e-9));
    assertThat(last.get("b.x[1]")).isCloseTo(xb, within(1e-9));
    assertThat(last.get("a.port1.y")).isCloseTo((xa - 3 * xb) / 16, within(1e-9));
    assertThat(last.get("b.port1.u")).isCloseTo((xa - 3 * xb) / 16, within(1e-9));
  }

  private static Matrices storage(double resistance) {
    return Matrices.of(new SimpleMatrix(1, 1).getDDRM(), null, null, SimpleMatrix.diag(1).getDDRM())
        .feedthrough(null, SimpleMatrix.diag(resistance).getDDRM(), null);
  }

  /** The node between two equal springs stands halfway, whatever it is given. */
  @Test
  void startValuesAreMadeConsistent() {
    Matrices model =
        Matrices.secondOrder(
            SimpleMatrix.diag(0, 1).getDDRM(),
            null,
            new SimpleMatrix(new double[][] {{4, -2}, {-2, 2}}).getDDRM(),
            new SimpleMatrix(2, 0).getDDRM());
    for (Engine engine : Engine.values()) {
      Outcome outcome =
          Outcome.of(
              new Simulation()
                  .engine(engine)
                  .unit("m", model)
                  .initial("m.q[1]", 7)
                  .initial("m.q[2]", 1)
                  .scheme(Scheme.MOMENTS),
              0.25,
              1);
      assertThat(outcome.result().energy().initial()).isCloseTo(0.5, within(1e-14));
      assertThat(outcome.last().get("m.q[1]")).isCloseTo(Math.cos(1) / 2, within(1e-13));
      assertThat(outcome.last().get("m.v[1]")).isCloseTo(-Math.sin(1) / 2, within(1e-13));
      assertThat(outcome.result().warnings())
          .singleElement()
          .asString()
          .contains("q[1] from 7 to 0.5");
    }
  }
}

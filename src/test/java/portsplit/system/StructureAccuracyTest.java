package portsplit.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import portsplit.Result;
import portsplit.Simulation;
import portsplit.algebra.Entries;
import portsplit.algebra.Sparse;
import portsplit.model.Chain;
import portsplit.model.Forms;
import portsplit.model.Matrices;
import portsplit.model.ModalForm;
import portsplit.model.Signal;
import portsplit.model.Structure;
import portsplit.model.UnitSpec;
import portsplit.testing.Wide;

/** True error ≤ estimate ≤ tolerance, for random structures with stiffnesses over ten decades. */
class StructureAccuracyTest {
  private static final double STOP = 2;
  private static final int ROWS = 64;
  private static final double HERTZ = 1.5;

  // A weight of 1 kg may hang on the last row, by a spring and a damper.
  private static final double SPRING = 64;
  private static final double DAMPER = 2;

  /** A sine pushes row 1. */
  private record Body(DMatrixSparseCSC m, DMatrixSparseCSC k, Forms.Rayleigh rayleigh) {
    int size() {
      return m.numRows;
    }

    Matrices model(int modes) {
      var b = new Entries(size(), 2);
      b.add(0, 0, 1);
      b.add(size() - 1, 1, 1);
      return Forms.secondOrder(
              m, new Forms.Damping("D", null, null, rayleigh), k, b.matrix(), List.of("in", "end"))
          .with(new Structure.Options(modes, 0, List.of()));
    }

    Simulation simulation(int modes, boolean weighted) {
      var simulation =
          new Simulation().unit("s", model(modes)).input("s.in", Signal.sine(1, HERTZ));
      if (weighted) {
        simulation
            .unit("w", Chain.of(1).mass(1).stiffness(0).couplingStiffness(SPRING))
            .couple("w.spring", "s.end")
            .damper("s.end", "w.head", DAMPER);
      }
      return simulation.engine(Engine.JAVA).record("*").interval(STOP / ROWS).stop(STOP);
    }
  }

  private static Forms.Rayleigh damping(Random random) {
    return random.nextBoolean() ? Forms.Rayleigh.NONE : new Forms.Rayleigh(0.1, 1e-4);
  }

  private static void add(Entries matrix, int[] rows, double factor, double[] element) {
    for (int i = 0; i < element.length; i++) {
      int row = rows[i / rows.length];
      int column = rows[i % rows.length];
      matrix.add(row, column, row < 0 || column < 0 ? 0 : factor * element[i]);
    }
  }

  /** Hermite elements of length 1, clamped at one end. */
  private static Body beam(Random random, int elements, int decades, double softest) {
    var m = new Entries(2 * elements, 2 * elements);
    var k = new Entries(2 * elements, 2 * elements);
    for (int e = 0; e < elements; e++) {
      int[] rows = IntStream.range(2 * e - 2, 2 * e + 2).toArray();
      double[] bending = {12, 6, -12, 6, 6, 4, -6, 2, -12, -6, 12, -6, 6, 2, -6, 4};
      double[] inertia = {156, 22, 54, -13, 22, 4, 13, -3, 54, 13, 156, -22, -13, -3, -22, 4};
      add(k, rows, Math.rint(softest * Math.pow(10, decades * random.nextDouble())), bending);
      add(m, rows, (0.5 + random.nextDouble()) / 420, inertia);
    }
    return new Body(m.matrix(), k.matrix(), damping(random));
  }

  /** A grid of bars with consistent masses, which may be free. */
  private static Body mesh(Random random, int side, double decades, Forms.Rayleigh rayleigh) {
    int n = side * side;
    var m = new Entries(n, n);
    var k = new Entries(n, n);
    for (int i = 0; i < n; i++) {
      for (int j : new int[] {i % side > 0 ? i - 1 : -1, i - side}) {
        if (j >= 0) {
          double stiffness = Math.rint(100 * Math.pow(10, decades * random.nextDouble()));
          add(k, new int[] {i, j}, stiffness, new double[] {1, -1, -1, 1});
          add(m, new int[] {i, j}, (0.5 + random.nextDouble()) / n, new double[] {2, 1, 1, 2});
        }
      }
    }
    k.add(side, side, random.nextInt(3) * 100);
    return new Body(m.matrix(), k.matrix(), rayleigh);
  }

  /** The states q, the weight's position, their rates, and the sine and cosine, in each row. */
  private static double[][] exact(Body body, boolean weighted, double[] start) {
    int n = body.size() + 1;
    Wide[][] mass = Wide.zeros(n, n);
    Wide[][] forces = Wide.zeros(n, 2 * n + 2);
    mass[n - 1][n - 1] = Wide.of(1);
    forces[0][2 * n] = Wide.of(1);
    for (int i = 0; i < n - 1; i++) {
      for (int j = 0; j < n - 1; j++) {
        mass[i][j] = Wide.of(body.m.get(i, j));
        forces[i][j] = Wide.of(-body.k.get(i, j));
        forces[i][n + j] =
            forces[i][j]
                .times(Wide.of(body.rayleigh.stiffness()))
                .minus(mass[i][j].times(Wide.of(body.rayleigh.mass())));
      }
    }
    for (int k = 0; weighted && k < 4; k++) {
      int i = n - 2 + k / 2;
      int j = n - 2 + k % 2;
      forces[i][j] = forces[i][j].plus(Wide.of(i == j ? -SPRING : SPRING));
      forces[i][n + j] = forces[i][n + j].plus(Wide.of(i == j ? -DAMPER : DAMPER));
    }
    Wide.solve(mass, forces);
    Wide[][] a = Wide.zeros(2 * n + 2, 2 * n + 2);
    Wide[][] x = Wide.zeros(2 * n + 2, 1);
    for (int i = 0; i < n; i++) {
      a[i][n + i] = Wide.of(1);
      a[n + i] = forces[i];
      x[n + i][0] = Wide.of(i < start.length ? start[i] : 0);
    }
    a[2 * n][2 * n + 1] = Wide.of(2 * Math.PI * HERTZ);
    a[2 * n + 1][2 * n] = Wide.of(-2 * Math.PI * HERTZ);
    x[2 * n + 1][0] = Wide.of(1);
    Wide[][] step = Wide.exponentialLessOne(a, STOP / ROWS);
    double[][] rows = new double[ROWS + 1][2 * n];
    for (double[] row : rows) {
      for (int i = 0; i < row.length; i++) {
        row[i] = x[i][0].high();
      }
      x = Wide.plusProduct(x, step, x);
    }
    return rows;
  }

  private static double[][] states(Body body, boolean weighted, Result result) {
    int n = body.size() + 1;
    double[][] rows = new double[ROWS + 1][2 * n];
    for (int i = 0; i < 2 * n; i++) {
      boolean ofWeight = i % n == n - 1;
      String name =
          ofWeight ? (i < n ? "w.q[1]" : "w.p[1]") : (i < n ? "s.q[" : "s.v[") + (i % n + 1) + "]";
      double[] column = ofWeight && !weighted ? new double[rows.length] : result.column(name);
      for (int row = 0; row < rows.length; row++) {
        rows[row][i] = column[row];
      }
    }
    return rows;
  }

  /** In the energy norm, relative to the largest state so far. */
  private static double error(Body body, boolean weighted, double[][] found, double[][] right) {
    int n = body.size() + 1;
    var spring = new Entries(2 * n, 2 * n);
    add(spring, new int[] {n - 2, n - 1}, weighted ? SPRING : 0, new double[] {1, -1, -1, 1});
    spring.add(2 * n - 1, 2 * n - 1, 1);
    var own = new Entries(2 * n, 2 * n);
    own.add(0, 0, 1, body.k);
    own.add(n, n, 1, body.m);
    DMatrixSparseCSC h = own.matrix();
    DMatrixSparseCSC link = spring.matrix();
    double largest = 0;
    double worst = 0;
    for (int row = 0; row < right.length; row++) {
      double[] x = right[row];
      double[] got = found[row];
      double[] e = IntStream.range(0, x.length).mapToDouble(i -> got[i] - x[i]).toArray();
      largest = Math.max(largest, Sparse.carefulForm(h, x) + Sparse.form(link, x));
      double miss = Sparse.carefulForm(h, e) + Sparse.form(link, e);
      worst = largest > 0 ? Math.max(worst, miss / largest) : 0;
    }
    return Math.sqrt(worst);
  }

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("seeds", 12));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void allModesKeepTheTolerance(int seed) {
    var random = new Random(seed * 7919L);
    Body body = seed % 2 == 0 ? beam(random, 6, 10, 100) : mesh(random, 4, 10, damping(random));
    boolean weighted = seed % 4 < 2;
    double tolerance = weighted && seed % 8 >= 4 ? 1e-8 : 1e-6;
    Simulation simulation = body.simulation(0, weighted).tolerance(tolerance);
    double[] start = random.doubles(weighted ? 0 : body.size(), -0.1, 0.1).toArray();
    for (int i = 0; i < start.length; i++) {
      simulation.initial("s.v[" + (i + 1) + "]", start[i]);
    }
    Result result = simulation.run();
    double error =
        error(body, weighted, states(body, weighted, result), exact(body, weighted, start));
    assertThat(result.errorEstimate()).isBetween(error, tolerance);
    assertThat(result.guaranteed()).isTrue();
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theErrorOfAFixedBasisIsInTheEstimate(int seed) {
    var random = new Random(seed * 104729L);
    Body body = seed % 2 == 0 ? beam(random, 7, 10, 100) : mesh(random, 4, 3, damping(random));
    Result result = body.simulation(3 + seed % 5, true).run();
    double error = error(body, true, states(body, true, result), exact(body, true, new double[0]));
    assertThat(result.errorEstimate()).isBetween(error, 20 * error + 2e-6);
    assertThat(result.warnings().stream().anyMatch(text -> text.contains("give more modes")))
        .as("a warning for an estimate of %s", result.errorEstimate())
        .isEqualTo(result.errorEstimate() > 1e-6);
  }

  /** Too large for extended precision, so all modes, which are held to it above, stand in. */
  @Test
  void aChosenBasisKeepsTheTolerance() {
    for (int decades : new int[] {4, 10}) {
      Body body = mesh(new Random(decades), 16, decades, new Forms.Rayleigh(0.1, 1e-3));
      Result result = body.simulation(0, true).run();
      Result all = body.simulation(body.size(), true).tolerance(1e-9).run();
      double error = error(body, true, states(body, true, result), states(body, true, all));
      assertThat(result.errorEstimate()).isBetween(error, 1e-6);
      var unit = (UnitSpec.OfModel) result.run().network().units().get(0);
      assertThat(ModalForm.of(unit.model()).orElseThrow().size()).isLessThan(body.size() / 2);
    }
  }

  /** Without damping, all modes ring for ever, and the run is far too long to step the rows. */
  @Test
  void aBasisThatCannotConvergeSaysWhatItReached() {
    Body beam = beam(new Random(4), 320, 0, 1e12);
    Result result =
        new Simulation()
            .unit("s", new Body(beam.m, beam.k, Forms.Rayleigh.NONE).model(0))
            .input("s.end", Signal.table(new double[] {0, 0.01, 1}, new double[] {0, 1, 1}))
            .tolerance(1e-9)
            .run(1);
    assertThat(result.warnings()).singleElement().asString().contains("is not met", "at the ports");
    assertThat(result.errorEstimate()).isBetween(1e-9, 0.1);
  }

  /** Each of 40 masses hangs on a spring of its own, in another unit, and so swings alone. */
  @Test
  void manyCoupledPortsKeepTheTolerance() {
    int n = 40;
    DMatrixSparseCSC identity = CommonOps_DSCC.identity(n);
    var none = new DMatrixSparseCSC(n, n);
    var springs = new Entries(n, n);
    IntStream.range(0, n).forEach(i -> springs.add(i, i, 100.0 * (i + 1) * (i + 1)));
    var simulation =
        new Simulation()
            .unit("m", Matrices.of(none, null, identity, identity))
            .unit("k", Matrices.of(none, null, springs.matrix(), identity));
    for (int i = 1; i <= n; i++) {
      simulation.couple("k.port" + i, "m.port" + i).initial("m.x[" + i + "]", 1);
    }
    Result result = simulation.engine(Engine.JAVA).record("*").interval(0.1).run(0.1);
    double squares = 0;
    for (int i = 1; i <= n; i++) {
      squares += Math.pow(result.column("m.x[" + i + "]")[1] - Math.cos(i), 2);
      squares += Math.pow(10 * i * result.column("k.x[" + i + "]")[1] + Math.sin(i), 2);
    }
    assertThat(result.errorEstimate()).isBetween(Math.sqrt(squares / n), 1e-6);
  }
}

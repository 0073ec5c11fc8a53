package portsplit.export;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;
import portsplit.testing.DenseUnit;

/**
 * Gauss collocation of a unit as the textbooks have it: at the nodes, with one dense solve a step.
 * With many stages and short steps it is the exact flow to round-off.
 */
final class Collocation {
  /** The moments of y are at [k * ports + port]. */
  record Outcome(double[] end, double[] y, double loss) {}

  private final DenseUnit unit;
  private final DMatrixRMaj a;
  private final double[] nodes;
  private final double[] weights;
  private final DMatrixRMaj butcher;
  private final int steps;
  private final double step;
  private final LinearSolverDense<DMatrixRMaj> solver;

  Collocation(DenseUnit unit, int stages, int steps, double span) {
    this.unit = unit;
    this.steps = steps;
    step = span / steps;
    a = product(CommonOps_DDRM.subtract(unit.j(), unit.r(), unit.j().createLike()), unit.q());
    nodes = IntStream.range(0, stages).mapToDouble(i -> node(stages, i)).toArray();
    weights =
        Arrays.stream(nodes)
            .map(
                c ->
                    1
                        / IntStream.range(0, stages)
                            .mapToDouble(k -> Math.pow(legendre(k, c), 2))
                            .sum())
            .toArray();
    butcher = new DMatrixRMaj(stages, stages);
    for (int i = 0; i < stages * stages; i++) {
      butcher.set(i, integratedLagrange(i % stages, nodes[i / stages]));
    }
    int size = stages * a.getNumRows();
    solver = LinearSolverFactory_DDRM.lu(size);
    DMatrixRMaj matrix = CommonOps_DDRM.identity(size);
    CommonOps_DDRM.addEquals(matrix, -step, CommonOps_DDRM.kron(butcher, a, null));
    solver.setA(matrix);
  }

  static DMatrixRMaj product(DMatrixRMaj... factors) {
    return Arrays.stream(factors).reduce((a, b) -> CommonOps_DDRM.mult(a, b, null)).orElseThrow();
  }

  static double dot(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum();
  }

  /** Orthonormal on [0, 1]. */
  static double legendre(int degree, double t) {
    double before = 0;
    double value = 1;
    for (int k = 0; k < degree; k++) {
      double next = ((2 * k + 1) * (2 * t - 1) * value - k * before) / (k + 1);
      before = value;
      value = next;
    }
    return value * Math.sqrt(2 * degree + 1);
  }

  private static double node(int stages, int i) {
    double t = (1 - Math.cos(Math.PI * (i + 0.75) / (stages + 0.5))) / 2;
    for (int round = 0; round < 20; round++) {
      t -= legendre(stages, t) * 2e-7 / (legendre(stages, t + 1e-7) - legendre(stages, t - 1e-7));
    }
    return t;
  }

  private double integratedLagrange(int j, double to) {
    double sum = 0;
    for (int i = 0; i < nodes.length; i++) {
      double value = weights[i] * to;
      for (int k = 0; k < nodes.length; k++) {
        value *= k == j ? 1 : (nodes[i] * to - nodes[k]) / (nodes[j] - nodes[k]);
      }
      sum += value;
    }
    return sum;
  }

  /** The advance from x under the input with these moments. */
  Outcome advance(double[] start, double[] u) {
    int ports = unit.ports().size();
    int stages = nodes.length;
    var x = new DMatrixRMaj(1, start.length, true, start);
    var moments = new DMatrixRMaj(u.length / ports, ports, true, u);
    DMatrixRMaj y = moments.createLike();
    DMatrixRMaj weight = CommonOps_DDRM.diag(weights);
    var ones = new DMatrixRMaj(stages, 1);
    ones.fill(1);
    double loss = 0;
    for (int s = 0; s < steps; s++) {
      // These have a row for each node.
      var basis = new DMatrixRMaj(stages, moments.numRows);
      for (int i = 0; i < basis.data.length; i++) {
        basis.set(i, legendre(i % basis.numCols, (s + nodes[i / basis.numCols]) / steps));
      }
      DMatrixRMaj states = product(ones, x);
      DMatrixRMaj right = CommonOps_DDRM.multTransB(step, states, a, null);
      CommonOps_DDRM.multAddTransB(step, product(basis, moments), unit.b(), right);
      var slopes = new DMatrixRMaj(right.data.length, 1);
      solver.solve(DMatrixRMaj.wrap(right.data.length, 1, right.data), slopes);
      slopes.reshape(stages, start.length, true);
      CommonOps_DDRM.multAdd(butcher, slopes, states);
      DMatrixRMaj efforts = product(states, unit.q());
      CommonOps_DDRM.multAddTransA(1.0 / steps, basis, product(weight, efforts, unit.b()), y);
      loss += step * dot(product(weight, efforts, unit.r()).data, efforts.data);
      CommonOps_DDRM.multAddTransA(new DMatrixRMaj(weights), slopes, x);
    }
    return new Outcome(x.data, y.data, loss);
  }
}

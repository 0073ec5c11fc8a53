package portsplit.model;

import java.util.Arrays;
import java.util.Random;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.jspecify.annotations.Nullable;
import portsplit.algebra.Entries;
import portsplit.algebra.MatrixProduct;
import portsplit.algebra.Sparse;

/**
 * A model of any form, as the solvers step it:
 *
 * <pre>{@code
 * E x' = A x + E B u,   y = Cᵀ x + D u,   energy ½ xᵀ H x,   loss fᵀ W f with f = F x + G u
 * }</pre>
 *
 * Here x meets the constraints as if there were no input, so it never jumps. The state that users
 * see is {@code x + X u}, which has the same energy.
 */
@Internal
public final class Pencil {
  /** Below this share of the largest entry, a solved column is cut off to keep it sparse. */
  private static final double NEGLIGIBLE = 1e-30;

  private static final int POWER_STEPS = 24;

  /** Powers find the largest eigenvalue; at critical damping, the norm is 2.41 times that. */
  private static final double NORM_MARGIN = 2.5;

  public final DMatrixSparseCSC e;
  public final DMatrixSparseCSC a;
  public final DMatrixSparseCSC b;
  public final DMatrixSparseCSC c;
  public final DMatrixSparseCSC d;
  public final DMatrixSparseCSC h;
  public final DMatrixSparseCSC f;
  public final DMatrixSparseCSC g;
  public final DMatrixSparseCSC w;

  /** {@code E B}. */
  public final DMatrixSparseCSC drive;

  /** X. */
  public final DMatrixSparseCSC jumps;

  /** Null for a plain model. */
  public final @Nullable Constraints constraints;

  private final Matrices model;
  private double rate = Double.NaN;

  Pencil(Matrices model) {
    this.model = model;
    int n = model.states().size();
    int ports = model.ports().size();
    StateSpace given = model.equations();
    e = given.e();
    a = given.a();
    DMatrixSparseCSC q = model.q();
    DMatrixSparseCSC input = given.b();
    constraints = model.plain() ? null : new Constraints(e, a, model.states());
    jumps = constraints == null ? new DMatrixSparseCSC(n, ports) : jumps(constraints, input);
    drive = Sparse.sum(1, input, 1, Sparse.cleanProduct(a, jumps));
    b = constraints == null ? input : solved(constraints, drive);
    h = model.h();
    c = Sparse.transposed(given.c());
    d = Sparse.sum(1, model.feedthrough(), 1, Sparse.cleanProduct(Sparse.transposed(c), jumps));
    w = model.dissipation();
    var ofState = new Entries(n + ports, n);
    Entries.forEach(q, (i, j, value) -> ofState.add(i, j, Sparse.isEmpty(w, i) ? 0 : value));
    f = ofState.matrix();
    var ofInput = new Entries(n + ports, ports);
    ofInput.add(0, 0, 1, Sparse.product(f, jumps));
    ofInput.add(n, 0, 1, CommonOps_DSCC.identity(ports));
    g = ofInput.matrix();
  }

  private DMatrixSparseCSC jumps(Constraints equations, DMatrixSparseCSC input) {
    Entries.forEach(
        equations.differentiating(input),
        (row, port, value) -> {
          throw new InputException(improper(row, model.ports().get(port).name()));
        });
    var columns = new Entries(input.numRows, input.numCols);
    for (int port = 0; port < input.numCols; port++) {
      addColumn(equations.jump(input, port), port, columns);
    }
    return columns.matrix();
  }

  private String improper(int row, String port) {
    return model.secondOrder()
        ? ("port %s moves row %s against neither mass nor damping, so its speed would follow the"
                + " rate of change of the force; add some of either, as rayleigh ="
                + " { stiffness = 1e-6 } does")
            .formatted(port, row - e.numRows / 2 + 1)
        : ("port %s sets a stored quantity directly, by equation %s, so its output would follow the"
                + " rate of change of its input; put a resistance there, or swap input and output")
            .formatted(port, row + 1);
  }

  private static DMatrixSparseCSC solved(Constraints equations, DMatrixSparseCSC drive) {
    var columns = new Entries(drive.numRows, drive.numCols);
    for (int port = 0; port < drive.numCols; port++) {
      double[] column = Sparse.column(drive, port, 1);
      equations.rate(column);
      addColumn(column, port, columns);
    }
    return columns.matrix();
  }

  private static void addColumn(double[] column, int port, Entries columns) {
    double least = NEGLIGIBLE * Arrays.stream(column).map(Math::abs).max().orElse(0);
    Numbers.finite("the response of the states to port " + (port + 1), least);
    for (int i = 0; i < column.length; i++) {
      columns.add(i, port, Math.abs(column[i]) > least ? column[i] : 0);
    }
  }

  /** Whether an input acts at once on an output, a state or the loss. Then it takes no kicks. */
  public boolean feedsThrough() {
    return d.nz_length + jumps.nz_length + model.p().nz_length > 0;
  }

  /** Whether some states are algebraic. */
  public boolean constrained() {
    return constraints != null && constraints.any();
  }

  /** Makes x meet the constraints. */
  public void meetConstraints(double[] x) {
    if (constraints != null) {
      constraints.meet(x);
    }
  }

  /** x' with no input, for an x that meets the constraints. */
  public double[] flow(double[] x) {
    double[] change = new double[x.length];
    flow(x, change);
    return change;
  }

  /** Writes that x'. */
  public void flow(double[] x, double[] change) {
    Arrays.fill(change, 0);
    Sparse.addProduct(1, a, x, change);
    if (constraints != null) {
      constraints.rate(change);
    }
  }

  /** Writes f, which has an entry for each state and each port. */
  public void efforts(double[] x, double[] u, double[] efforts) {
    Arrays.fill(efforts, 0);
    Sparse.addProduct(1, f, x, efforts);
    Sparse.addProduct(1, g, u, efforts);
  }

  /** The output of one port. */
  public double output(int port, double[] x, double[] u) {
    double y = Sparse.dot(c, port, x);
    for (int other = 0; d.nz_length > 0 && other < d.numCols; other++) {
      y += d.get(port, other) * u[other];
    }
    return y;
  }

  /** The energy norm of the flow in 1/s: a bound for a plain model, else a generous estimate. */
  public synchronized double rate() {
    if (Double.isNaN(rate)) {
      rate =
          model.plain()
              ? largestRowSum(model.j()) + largestRowSum(model.r())
              : NORM_MARGIN * largestGrowth();
    }
    return rate;
  }

  /** Of this matrix times Q, with all states in one unit. */
  private double largestRowSum(DMatrixSparseCSC matrix) {
    double[] weights = Sparse.energyWeights(h);
    double[] sums = new double[weights.length];
    Entries.forEach(
        MatrixProduct.of(matrix, h),
        (i, j, value) -> sums[i] += weights[j] > 0 ? Math.abs(value) * weights[i] / weights[j] : 0);
    return Arrays.stream(sums).max().orElse(0);
  }

  /** The most by which the flow stretches its own powers of a random state. */
  private double largestGrowth() {
    var random = new Random(1);
    double[] x =
        Arrays.stream(Sparse.energyWeights(h))
            .map(weight -> weight > 0 ? random.nextGaussian() / weight : 0)
            .toArray();
    meetConstraints(x);
    double growth = 0;
    double size = Sparse.energyNorm(h, x);
    for (int k = 0; k < POWER_STEPS && size > 0; k++) {
      double scale = size;
      x = flow(Arrays.stream(x).map(value -> value / scale).toArray());
      size = Sparse.energyNorm(h, x);
      growth = Math.max(growth, size);
    }
    return growth;
  }

  /** What makes the rows of {@code E - z A} comparable, for the choice of pivots. */
  public double[] rowWeights() {
    double[] weights = Sparse.energyWeights(model.q());
    if (!model.plain()) {
      double[] own = Sparse.balancingWeights(Sparse.sum(1, e, rate() > 0 ? -1 / rate() : -1, a));
      Arrays.setAll(weights, i -> own[i] * (weights[i] > 0 ? weights[i] : 1));
    }
    return weights;
  }
}

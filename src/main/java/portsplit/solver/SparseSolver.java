package portsplit.solver;

import java.util.Objects;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;
import portsplit.algebra.MinimumDegree;
import portsplit.algebra.Sparse;
import portsplit.algebra.SparseLu;
import portsplit.algebra.TooDenseException;
import portsplit.model.InputException;
import portsplit.model.Matrices;
import portsplit.model.RunException;

/** The plain solver, for any model: a sparse LU of {@code I - δ/2 A}. */
final class SparseSolver extends Solver {
  private final Matrices matrices;
  private final DMatrixSparseCSC qb;
  private final double[] middle;
  private final double[] effort;
  private int[] order = {};
  private @Nullable SparseLu lu;

  SparseSolver(Matrices matrices) {
    super(matrices, new double[1][matrices.states().size()]);
    this.matrices = matrices;
    qb = matrices.qb();
    middle = new double[rows[0].length];
    effort = new double[rows[0].length];
  }

  @Override
  public double energy() {
    return Sparse.carefulForm(matrices.q(), rows[0]) / 2;
  }

  @Override
  public void output(double[] y) {
    for (int port = 0; port < y.length; port++) {
      y[port] = Sparse.dot(qb, port, rows[0]);
    }
  }

  @Override
  void factor(double step) {
    DMatrixSparseCSC a = matrices.a();
    if (order.length == 0) {
      order = MinimumDegree.order(a);
    }
    lu =
        factored(Sparse.identityLess(step / 2, a), order, Sparse.energyWeights(matrices.q()), step);
  }

  /** Factors the matrix of a step, or says why that fails. */
  static SparseLu factored(DMatrixSparseCSC matrix, int[] order, double[] weights, double step) {
    try {
      return new SparseLu(matrix, order, weights);
    } catch (SparseLu.SingularException e) {
      throw new RunException("a step of " + step + " s takes the matrices out of range", e);
    } catch (TooDenseException e) {
      throw new InputException("the matrix of a step is too dense: " + e.getMessage());
    }
  }

  @Override
  double step(double step, double[] u, double[] sum) {
    double[] x = rows[0];
    System.arraycopy(x, 0, middle, 0, x.length);
    Sparse.addProduct(step / 2, matrices.inputMatrix(), u, middle);
    Objects.requireNonNull(lu).solve(middle);
    for (int i = 0; i < x.length; i++) {
      middle[i] = flush(middle[i]);
      x[i] = 2 * middle[i] - x[i];
    }
    for (int port = 0; port < sum.length; port++) {
      sum[port] += Sparse.dot(qb, port, middle);
    }
    DMatrixSparseCSC r = matrices.r();
    for (int i = 0; i < x.length; i++) {
      if (r.col_idx[i] < r.col_idx[i + 1]) {
        effort[i] = Sparse.dot(matrices.q(), i, middle);
      }
    }
    return step * Sparse.form(r, effort);
  }
}

package portsplit.solver;

import java.util.Arrays;
import java.util.Objects;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;
import portsplit.algebra.MinimumDegree;
import portsplit.algebra.Sparse;
import portsplit.algebra.SparseLu;
import portsplit.algebra.TooDenseException;
import portsplit.model.InputException;
import portsplit.model.Matrices;
import portsplit.model.Pencil;
import portsplit.model.RunException;

/** The plain solver, for any model: a sparse LU of {@code E - δ/2 A}. */
sealed class SparseSolver extends Solver permits StretchSolver {
  final Pencil pencil;
  private final double[] middle;
  private final double[] effort;
  private int[] order = {};
  private @Nullable SparseLu lu;

  SparseSolver(Matrices matrices) {
    super(matrices, new double[1][matrices.states().size()]);
    pencil = matrices.pencil();
    middle = new double[rows[0].length];
    effort = new double[pencil.w.numCols];
  }

  @Override
  public double energy() {
    return Sparse.carefulForm(pencil.h, rows[0]) / 2;
  }

  @Override
  public void output(double[] y) {
    for (int port = 0; port < y.length; port++) {
      y[port] = Sparse.dot(pencil.c, port, rows[0]);
    }
  }

  @Override
  void factor(double step) {
    DMatrixSparseCSC matrix = Sparse.sum(1, pencil.e, -step / 2, pencil.a);
    if (order.length == 0) {
      order = MinimumDegree.order(matrix);
    }
    lu = factored(matrix, order, pencil.rowWeights(), step);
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
    if (model.plain()) { // E is the identity
      System.arraycopy(x, 0, middle, 0, x.length);
    } else {
      Arrays.fill(middle, 0);
      Sparse.addProduct(1, pencil.e, x, middle);
    }
    Sparse.addProduct(step / 2, pencil.drive, u, middle);
    Objects.requireNonNull(lu).solve(middle);
    for (int i = 0; i < x.length; i++) {
      middle[i] = flush(middle[i]);
      x[i] = 2 * middle[i] - x[i];
    }
    pencil.meetConstraints(x); // else round-off in the algebraic states would ring for ever
    for (int port = 0; port < sum.length; port++) {
      sum[port] += pencil.output(port, middle, u);
    }
    pencil.efforts(middle, u, effort);
    return step * Sparse.form(pencil.w, effort);
  }
}

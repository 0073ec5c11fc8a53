package portsplit.algebra;

import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;

/**
 * Solves with a square matrix that may be singular. For each vector of its kernel, one unknown is
 * held at 0, and one equation is left out.
 */
public final class SingularSystem {
  private static final int REFINEMENTS = 2;

  private final DMatrixSparseCSC completed;
  private final SparseLu lu;
  private final DMatrixSparseCSC kernel;
  private final DMatrixSparseCSC leftKernel;
  private final int[] leftOut;

  /**
   * Factors the matrix.
   *
   * @throws SparseLu.SingularException if round-off leaves its rank in doubt
   */
  public SingularSystem(DMatrixSparseCSC matrix) {
    int n = matrix.numCols;
    SparseLu plain = SparseLu.revealingRank(matrix);
    DMatrixSparseCSC right = plain.kernel();
    DMatrixSparseCSC left =
        right.nz_length == 0 ? right : SparseLu.revealingRank(Sparse.transposed(matrix)).kernel();
    int[] held = Sparse.filledColumns(right);
    leftOut = Sparse.filledColumns(left);
    if (held.length != leftOut.length) {
      throw new SparseLu.SingularException(held[0]);
    }
    kernel = Sparse.product(right, Sparse.selection(n, held));
    leftKernel = Sparse.product(left, Sparse.selection(n, leftOut));
    DMatrixSparseCSC ties =
        Sparse.product(Sparse.selection(n, leftOut), Sparse.transposed(Sparse.selection(n, held)));
    int[] others = IntStream.range(0, n).filter(i -> Sparse.isEmpty(left, i)).toArray();
    DMatrixSparseCSC kept = Sparse.selection(n, others);
    completed =
        Sparse.sum(
            1, Sparse.product(kept, Sparse.product(Sparse.transposed(kept), matrix)), 1, ties);
    lu =
        held.length == 0
            ? plain
            : new SparseLu(
                completed, MinimumDegree.order(completed), Sparse.balancingWeights(completed));
  }

  /** Its columns span the solutions of {@code A x = 0}. */
  public DMatrixSparseCSC kernel() {
    return kernel;
  }

  /** Its columns span the solutions of {@code Aᵀ w = 0}. */
  public DMatrixSparseCSC leftKernel() {
    return leftKernel;
  }

  /** It meets the equations that are left out too, if b is orthogonal to the left kernel. */
  public double[] solve(double[] b) {
    double[] x = new double[b.length];
    for (int pass = 0; pass <= REFINEMENTS; pass++) {
      double[] residual = b.clone();
      for (int row : leftOut) {
        residual[row] = 0;
      }
      Sparse.addProduct(-1, completed, x, residual);
      lu.solve(residual);
      for (int i = 0; i < x.length; i++) {
        x[i] += residual[i];
      }
    }
    return x;
  }
}

package portsplit.algebra;

import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;

/**
 * Osborne's scaling of the states, which undoes their physical units: in {@code W A W⁻¹}, each row
 * is about as large as its column. The weights are powers of 2, so scaling by them is exact.
 */
public final class Balancing {
  private static final int MOST_SWEEPS = 30;

  private Balancing() {}

  /** The diagonal of W. */
  public static double[] weights(DMatrixSparseCSC matrix) {
    DMatrixSparseCSC rows = Sparse.transposed(matrix);
    double[] weights = new double[matrix.numCols];
    Arrays.fill(weights, 1);
    boolean changed = true;
    for (int sweep = 0; changed && sweep < MOST_SWEEPS; sweep++) {
      changed = false;
      for (int i = 0; i < weights.length; i++) {
        double column = norm(matrix, i, weights, false);
        double row = norm(rows, i, weights, true);
        if (column > 0 && row > 0 && Math.max(column / row, row / column) > 2.2) {
          weights[i] =
              Math.scalb(weights[i], (int) Math.round(Math.log(column / row) / Math.log(4)));
          changed = true;
        }
      }
    }
    return weights;
  }

  /** The diagonal entry counts, so that a nearly triangular matrix is not scaled without end. */
  private static double norm(DMatrixSparseCSC matrix, int j, double[] weights, boolean inverse) {
    double squares = 0;
    for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
      double ratio = weights[matrix.nz_rows[k]] / weights[j];
      double entry = inverse ? matrix.nz_values[k] / ratio : matrix.nz_values[k] * ratio;
      squares += entry * entry;
    }
    return squares < Double.POSITIVE_INFINITY ? Math.sqrt(squares) : 0;
  }
}

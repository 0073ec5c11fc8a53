package portsplit.input.matrix;

import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.Entries;
import portsplit.model.InputException;

/** Matrices of which a file stores one half. */
final class Triangle {
  private Triangle() {}

  /** Whether no entry has its mirror image. Entries may lie on either side of the diagonal. */
  static boolean isHalf(DMatrixSparseCSC matrix) {
    for (int j = 0; j < matrix.numCols; j++) {
      for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
        if (matrix.nz_rows[k] > j && matrix.get(j, matrix.nz_rows[k]) != 0) {
          return false;
        }
      }
    }
    return true;
  }

  /** {@code sign} is 1 for a symmetric matrix and -1 for a skew-symmetric one. */
  static DMatrixSparseCSC mirrored(DMatrixSparseCSC half, int sign) {
    var whole = new Entries(half.numRows, half.numCols);
    Entries.forEach(
        half,
        (i, j, value) -> {
          if (i != j && half.get(j, i) != 0) {
            throw new InputException(
                ("lists both (%s,%s) and (%s,%s), though its symmetry implies one from the"
                        + " other; list one triangle, or declare no symmetry")
                    .formatted(i + 1, j + 1, j + 1, i + 1));
          }
          whole.add(i, j, value);
          whole.add(j, i, i == j ? 0 : sign * value);
        });
    return whole.matrix();
  }
}

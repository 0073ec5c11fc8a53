package portsplit.input.matrix;

import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import portsplit.model.InputException;

/** Matrices of which a file stores one half. */
final class Triangle {
  private Triangle() {}

  /** Whether no entry has its mirror image. Entries may lie on either side of the diagonal. */
  static boolean isHalf(DMatrixSparseCSC matrix) {
    for (int j = 0; j < matrix.numCols; j++) {
      for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
        if (matrix.nz_rows[k] > j && matrix.nz_index(j, matrix.nz_rows[k]) >= 0) {
          return false;
        }
      }
    }
    return true;
  }

  /**
   * {@code sign} is 1 for a symmetric matrix and -1 for a skew-symmetric one. The half has sorted
   * rows and no stored zeros.
   */
  static DMatrixSparseCSC mirrored(DMatrixSparseCSC half, int sign) {
    DMatrixSparseCSC image = CommonOps_DSCC.transpose(half, null, null);
    var whole = new DMatrixSparseCSC(half.numRows, half.numCols, 2 * half.nz_length);
    for (int j = 0; j < half.numCols; j++) {
      merge(half, image, sign, j, whole);
    }
    whole.indicesSorted = true;
    return whole;
  }

  private static void merge(
      DMatrixSparseCSC half, DMatrixSparseCSC image, int sign, int j, DMatrixSparseCSC whole) {
    int a = half.col_idx[j];
    int b = image.col_idx[j];
    int next = whole.nz_length;
    while (a < half.col_idx[j + 1] || b < image.col_idx[j + 1]) {
      int listed = a < half.col_idx[j + 1] ? half.nz_rows[a] : Integer.MAX_VALUE;
      int implied = b < image.col_idx[j + 1] ? image.nz_rows[b] : Integer.MAX_VALUE;
      if (listed == implied && listed != j) {
        throw new InputException(
            ("lists both (%s,%s) and (%s,%s), though its symmetry implies one from the"
                    + " other; list one triangle, or declare no symmetry")
                .formatted(listed + 1, j + 1, j + 1, listed + 1));
      }
      whole.nz_rows[next] = Math.min(listed, implied);
      whole.nz_values[next++] = listed <= implied ? half.nz_values[a++] : sign * image.nz_values[b];
      b += implied <= listed ? 1 : 0;
    }
    whole.nz_length = next;
    whole.col_idx[j + 1] = next;
  }
}

package portsplit.input.matrix;

import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.Entries;
import portsplit.model.InputException;

/** Matrices of which a file stores one half. Their rows are sorted. */
final class Triangle {
  private Triangle() {}

  /** Whether no entry has its mirror image. Entries may lie on either side of the diagonal. */
  static boolean isHalf(DMatrixSparseCSC matrix) {
    if (isTriangular(matrix)) {
      return true;
    }
    for (int j = 0; j < matrix.numCols; j++) {
      for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
        if (matrix.nz_rows[k] > j && matrix.nz_index(j, matrix.nz_rows[k]) >= 0) {
          return false;
        }
      }
    }
    return true;
  }

  private static boolean isTriangular(DMatrixSparseCSC matrix) {
    boolean above = false;
    boolean below = false;
    for (int j = 0; j < matrix.numCols; j++) {
      if (matrix.col_idx[j] < matrix.col_idx[j + 1]) {
        above |= matrix.nz_rows[matrix.col_idx[j]] < j;
        below |= matrix.nz_rows[matrix.col_idx[j + 1] - 1] > j;
      }
    }
    return !(above && below);
  }

  /** {@code sign} is 1 for a symmetric matrix and -1 for a skew-symmetric one. */
  static DMatrixSparseCSC mirrored(DMatrixSparseCSC half, int sign) {
    DMatrixSparseCSC triangle = isTriangular(half) ? half : folded(half, sign);
    int n = triangle.numCols;
    var whole = new DMatrixSparseCSC(n, n, 2 * triangle.nz_length);
    for (int j = 0; j < n; j++) {
      count(triangle, j, whole.col_idx);
    }
    for (int j = 0; j < n; j++) {
      whole.col_idx[j + 1] += whole.col_idx[j];
    }
    int[] next = whole.col_idx.clone();
    for (int j = 0; j < n; j++) {
      fill(triangle, j, sign, whole, next);
    }
    whole.nz_length = whole.col_idx[n];
    whole.indicesSorted = true;
    return whole;
  }

  private static void count(DMatrixSparseCSC triangle, int j, int[] counts) {
    counts[j + 1] += triangle.col_idx[j + 1] - triangle.col_idx[j];
    for (int k = triangle.col_idx[j]; k < triangle.col_idx[j + 1]; k++) {
      counts[triangle.nz_rows[k] + 1] += triangle.nz_rows[k] == j ? 0 : 1;
    }
  }

  /** Taken column by column, the entries of either triangle arrive with their rows in order. */
  private static void fill(
      DMatrixSparseCSC triangle, int j, int sign, DMatrixSparseCSC whole, int[] next) {
    int first = triangle.col_idx[j];
    int length = triangle.col_idx[j + 1] - first;
    System.arraycopy(triangle.nz_rows, first, whole.nz_rows, next[j], length);
    System.arraycopy(triangle.nz_values, first, whole.nz_values, next[j], length);
    next[j] += length;
    for (int k = first; k < first + length; k++) {
      int i = triangle.nz_rows[k];
      if (i != j) {
        whole.nz_rows[next[i]] = j;
        whole.nz_values[next[i]++] = sign * triangle.nz_values[k];
      }
    }
  }

  /** With the entries below the diagonal moved above it. */
  private static DMatrixSparseCSC folded(DMatrixSparseCSC half, int sign) {
    var upper = new Entries(half.numRows, half.numCols);
    Entries.forEach(
        half,
        (i, j, value) -> {
          if (i != j && half.get(j, i) != 0) {
            throw new InputException(
                ("lists both (%s,%s) and (%s,%s), though its symmetry implies one from the"
                        + " other; list one triangle, or declare no symmetry")
                    .formatted(i + 1, j + 1, j + 1, i + 1));
          }
          upper.add(Math.min(i, j), Math.max(i, j), i > j ? sign * value : value);
        });
    return upper.matrix();
  }
}

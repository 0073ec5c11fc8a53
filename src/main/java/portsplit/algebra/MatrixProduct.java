package portsplit.algebra;

import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;

/** Products of matrices that are stored as sparse, but may be nearly full. */
public final class MatrixProduct {
  /** A term of a dense product is at least this much cheaper than one of a sparse product. */
  private static final int GAIN = 8;

  /** Smaller products are over before the dense loops are compiled. */
  private static final double LEAST_TERMS = 1e7;

  private MatrixProduct() {}

  public static DMatrixSparseCSC of(DMatrixSparseCSC left, DMatrixSparseCSC right) {
    double terms = 0;
    for (int p = 0; p < right.nz_length; p++) {
      terms += left.col_idx[right.nz_rows[p] + 1] - left.col_idx[right.nz_rows[p]];
    }
    if (terms < LEAST_TERMS
        || GAIN * terms < (double) left.numRows * left.numCols * right.numCols) {
      return CommonOps_DSCC.mult(left, right, null);
    }
    double[][] a = columns(left);
    double[][] b = columns(right);
    double[][] product = new double[right.numCols][left.numRows];
    int panel = DenseColumns.PANEL;
    IntStream.range(0, (b.length + panel - 1) / panel)
        .parallel()
        .forEach(
            block -> {
              for (int t = 0; t < a.length; t += panel) {
                for (int j = block * panel; j < Math.min(b.length, (block + 1) * panel); j++) {
                  DenseColumns.addTo(
                      product[j], left.numRows, a, b[j], t, Math.min(a.length, t + panel));
                }
              }
            });
    return sparse(product, left.numRows);
  }

  private static double[][] columns(DMatrixSparseCSC matrix) {
    double[][] columns = new double[matrix.numCols][matrix.numRows];
    Entries.forEach(matrix, (i, j, value) -> columns[j][i] = value);
    return columns;
  }

  private static DMatrixSparseCSC sparse(double[][] columns, int rows) {
    var matrix =
        new DMatrixSparseCSC(rows, columns.length, Math.multiplyExact(rows, columns.length));
    for (int j = 0; j < columns.length; j++) {
      for (int i = 0; i < rows; i++) {
        if (columns[j][i] != 0) {
          matrix.nz_rows[matrix.nz_length] = i;
          matrix.nz_values[matrix.nz_length++] = columns[j][i];
        }
      }
      matrix.col_idx[j + 1] = matrix.nz_length;
    }
    matrix.indicesSorted = true;
    return matrix;
  }
}

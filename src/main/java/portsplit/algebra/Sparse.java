package portsplit.algebra;

import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;

/** Products with sparse matrices that allocate nothing. */
public final class Sparse {
  private Sparse() {}

  /** Column {@code j} of the matrix, dotted with {@code x}. */
  public static double dot(DMatrixSparseCSC matrix, int j, double[] x) {
    double sum = 0;
    for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
      sum += matrix.nz_values[k] * x[matrix.nz_rows[k]];
    }
    return sum;
  }

  /** {@code y += factor · matrix · x}. */
  public static void addProduct(double factor, DMatrixSparseCSC matrix, double[] x, double[] y) {
    for (int j = 0; j < matrix.numCols; j++) {
      double scaled = factor * x[j];
      for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
        y[matrix.nz_rows[k]] += matrix.nz_values[k] * scaled;
      }
    }
  }

  /** {@code xᵀ · matrix · x}. */
  public static double form(DMatrixSparseCSC matrix, double[] x) {
    double sum = 0;
    for (int j = 0; j < matrix.numCols; j++) {
      sum += x[j] * dot(matrix, j, x);
    }
    return sum;
  }

  /**
   * Like {@link #form}, with each column summed in twice the precision. For a stiff free body far
   * from the origin, the terms of {@code Q x} cancel almost wholly.
   */
  public static double carefulForm(DMatrixSparseCSC matrix, double[] x) {
    double total = 0;
    for (int j = 0; j < matrix.numCols; j++) {
      double sum = 0;
      double lost = 0;
      for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
        double term = matrix.nz_values[k] * x[matrix.nz_rows[k]];
        double next = sum + term;
        double taken = next - sum;
        lost +=
            productError(matrix.nz_values[k], x[matrix.nz_rows[k]])
                + ((sum - (next - taken)) + (term - taken));
        sum = next;
      }
      total += x[j] * (sum + lost);
    }
    return total;
  }

  /** What rounding takes from {@code a b}, by Dekker's products of halves. */
  private static double productError(double a, double b) {
    double a1 = upperHalf(a);
    double b1 = upperHalf(b);
    return (a1 * b1 - a * b) + a1 * (b - b1) + (a - a1) * b1 + (a - a1) * (b - b1);
  }

  private static double upperHalf(double value) {
    double shifted = (0x1p27 + 1) * value;
    return shifted - (shifted - value);
  }

  /** {@code I - factor · matrix}. */
  public static DMatrixSparseCSC identityLess(double factor, DMatrixSparseCSC matrix) {
    var entries = new Entries(matrix.numRows, matrix.numCols);
    entries.add(0, 0, 1, CommonOps_DSCC.identity(matrix.numRows));
    entries.add(0, 0, -factor, matrix);
    return entries.matrix();
  }

  /** {@code √Qᵢᵢ}: times these, all states have one unit, the root of an energy. */
  public static double[] energyWeights(DMatrixSparseCSC q) {
    double[] weights = new double[q.numCols];
    Arrays.setAll(weights, i -> Math.sqrt(Math.max(0, q.get(i, i))));
    return weights;
  }
}

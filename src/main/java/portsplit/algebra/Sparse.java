package portsplit.algebra;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;

/** Arithmetic with sparse matrices. Products with vectors allocate nothing. */
public final class Sparse {
  /** A sum this much smaller than its terms is what round-off leaves of zero. */
  static final double CANCELLED = 1e-12;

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
   * The root of {@link #form} for a semidefinite matrix, where round-off can make that negative.
   */
  public static double energyNorm(DMatrixSparseCSC matrix, double[] x) {
    return Math.sqrt(Math.max(0, form(matrix, x)));
  }

  /**
   * Like {@link #form}, with each column summed in twice the precision. For a stiff free body far
   * from the origin, the terms of {@code Q x} cancel almost wholly.
   */
  public static double carefulForm(DMatrixSparseCSC matrix, double[] x) {
    double total = 0;
    for (int j = 0; j < matrix.numCols; j++) {
      total += x[j] * carefulDot(matrix, j, x, 0);
    }
    return total;
  }

  /** {@code start} plus {@link #dot}, summed in twice the precision. */
  public static double carefulDot(DMatrixSparseCSC matrix, int j, double[] x, double start) {
    double sum = start;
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
    return sum + lost;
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

  /** {@code s · a + t · b}. */
  public static DMatrixSparseCSC sum(double s, DMatrixSparseCSC a, double t, DMatrixSparseCSC b) {
    DMatrixSparseCSC left = sorted(a);
    DMatrixSparseCSC right = sorted(b);
    var sum = new DMatrixSparseCSC(a.numRows, a.numCols, a.nz_length + b.nz_length);
    for (int j = 0; j < a.numCols; j++) {
      addColumns(s, left, t, right, j, sum);
    }
    sum.indicesSorted = true;
    return sum;
  }

  private static void addColumns(
      double s, DMatrixSparseCSC a, double t, DMatrixSparseCSC b, int j, DMatrixSparseCSC sum) {
    for (int p = a.col_idx[j], q = b.col_idx[j]; p < a.col_idx[j + 1] || q < b.col_idx[j + 1]; ) {
      int inA = p < a.col_idx[j + 1] ? a.nz_rows[p] : Integer.MAX_VALUE;
      int inB = q < b.col_idx[j + 1] ? b.nz_rows[q] : Integer.MAX_VALUE;
      double value =
          (inA <= inB ? s * a.nz_values[p++] : 0) + (inB <= inA ? t * b.nz_values[q++] : 0);
      if (value != 0) {
        sum.nz_rows[sum.nz_length] = Math.min(inA, inB);
        sum.nz_values[sum.nz_length++] = value;
      }
    }
    sum.col_idx[j + 1] = sum.nz_length;
  }

  /** The matrix itself if its rows rise in each column and it stores no zero; else such a copy. */
  public static DMatrixSparseCSC sorted(DMatrixSparseCSC matrix) {
    for (int j = 0; j < matrix.numCols; j++) {
      for (int k = matrix.col_idx[j], last = -1; k < matrix.col_idx[j + 1]; k++) {
        if (matrix.nz_rows[k] <= last || matrix.nz_values[k] == 0) {
          var entries = new Entries(matrix.numRows, matrix.numCols);
          entries.add(0, 0, 1, matrix);
          return entries.matrix();
        }
        last = matrix.nz_rows[k];
      }
    }
    return matrix;
  }

  /** Whether a square matrix with {@link #sorted} rows equals its transpose to the last bit. */
  public static boolean isSymmetric(DMatrixSparseCSC matrix) {
    int[] next = matrix.col_idx.clone();
    for (int j = 0; j < matrix.numCols; j++) {
      for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
        int i = matrix.nz_rows[k];
        int mirror = next[i]++;
        if (mirror == matrix.col_idx[i + 1]
            || matrix.nz_rows[mirror] != j
            || matrix.nz_values[mirror] != matrix.nz_values[k]) {
          return false;
        }
      }
    }
    return true;
  }

  /** The entries on the diagonal. */
  public static double[] diagonalOf(DMatrixSparseCSC matrix) {
    double[] diagonal = new double[matrix.numCols];
    Arrays.setAll(diagonal, i -> matrix.get(i, i));
    return diagonal;
  }

  /** {@code matrixᵀ x}, which is the product with a symmetric matrix. */
  public static double[] transposedTimes(DMatrixSparseCSC matrix, double[] x) {
    double[] y = new double[matrix.numCols];
    for (int j = 0; j < y.length; j++) {
      y[j] = dot(matrix, j, x);
    }
    return y;
  }

  /** {@code a b}, with sorted rows and no stored zeros. */
  public static DMatrixSparseCSC product(DMatrixSparseCSC a, DMatrixSparseCSC b) {
    return product(a, b, 0);
  }

  /** {@code a b}, with 0 wherever the terms cancel to round-off. */
  public static DMatrixSparseCSC cleanProduct(DMatrixSparseCSC a, DMatrixSparseCSC b) {
    return product(a, b, CANCELLED);
  }

  private static DMatrixSparseCSC product(DMatrixSparseCSC a, DMatrixSparseCSC b, double least) {
    var entries = new Entries(a.numRows, b.numCols);
    double[] sums = new double[a.numRows];
    double[] sizes = new double[a.numRows];
    for (int j = 0; j < b.numCols; j++) {
      for (int pass = 0; pass < 2; pass++) { // sum up, then hand over and clear
        for (int k = b.col_idx[j]; k < b.col_idx[j + 1]; k++) {
          for (int l = a.col_idx[b.nz_rows[k]]; l < a.col_idx[b.nz_rows[k] + 1]; l++) {
            int i = a.nz_rows[l];
            double term = a.nz_values[l] * b.nz_values[k];
            entries.add(i, j, pass == 0 || Math.abs(sums[i]) < least * sizes[i] ? 0 : sums[i]);
            sums[i] = pass == 0 ? sums[i] + term : 0;
            sizes[i] = pass == 0 ? sizes[i] + Math.abs(term) : 0;
          }
        }
      }
    }
    return entries.matrix();
  }

  public static DMatrixSparseCSC transposed(DMatrixSparseCSC matrix) {
    var entries = new Entries(matrix.numCols, matrix.numRows);
    Entries.forEach(matrix, (i, j, value) -> entries.add(j, i, value));
    return entries.matrix();
  }

  /** The matrix with these blocks along its diagonal. */
  public static DMatrixSparseCSC diagonal(List<DMatrixSparseCSC> blocks) {
    var entries =
        new Entries(
            blocks.stream().mapToInt(block -> block.numRows).sum(),
            blocks.stream().mapToInt(block -> block.numCols).sum());
    int top = 0;
    int left = 0;
    for (DMatrixSparseCSC block : blocks) {
      entries.add(top, left, 1, block);
      top += block.numRows;
      left += block.numCols;
    }
    return entries.matrix();
  }

  /** The block of this size that begins at row {@code top} and column {@code left}. */
  public static DMatrixSparseCSC block(
      DMatrixSparseCSC matrix, int top, int left, int rows, int columns) {
    var entries = new Entries(rows, columns);
    Entries.forEach(
        matrix,
        (i, j, value) -> {
          if (i >= top && i < top + rows && j >= left && j < left + columns) {
            entries.add(i - top, j - left, value);
          }
        });
    return entries.matrix();
  }

  /** These columns of the identity. */
  public static DMatrixSparseCSC selection(int size, int[] columns) {
    var entries = new Entries(size, columns.length);
    for (int k = 0; k < columns.length; k++) {
      entries.add(columns[k], k, 1);
    }
    return entries.matrix();
  }

  /** Column {@code j} in full, times a factor. */
  public static double[] column(DMatrixSparseCSC matrix, int j, double factor) {
    double[] column = new double[matrix.numRows];
    for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
      column[matrix.nz_rows[k]] = factor * matrix.nz_values[k];
    }
    return column;
  }

  /** Whether column {@code j} stores nothing. */
  public static boolean isEmpty(DMatrixSparseCSC matrix, int j) {
    return matrix.col_idx[j] == matrix.col_idx[j + 1];
  }

  /** The columns that store something. */
  public static int[] filledColumns(DMatrixSparseCSC matrix) {
    return IntStream.range(0, matrix.numCols).filter(j -> !isEmpty(matrix, j)).toArray();
  }

  public static boolean isIdentity(DMatrixSparseCSC matrix) {
    return matrix.nz_length == matrix.numCols && identityLess(1, matrix).nz_length == 0;
  }

  /** The largest size of an entry. */
  public static double largest(DMatrixSparseCSC matrix) {
    return Arrays.stream(matrix.nz_values, 0, matrix.nz_length).map(Math::abs).max().orElse(0);
  }

  /**
   * Weights for the rows of a square matrix. Used on both sides, they scale its diagonal to 1, or
   * where that is 0 the row's largest entry.
   */
  public static double[] balancingWeights(DMatrixSparseCSC matrix) {
    double[] roots = new double[matrix.numCols];
    Arrays.setAll(roots, i -> Math.sqrt(Math.abs(matrix.get(i, i))));
    double[] sizes = roots.clone();
    Entries.forEach(
        matrix,
        (i, j, value) -> {
          if (roots[i] == 0) {
            sizes[i] = Math.max(sizes[i], Math.abs(value) / (roots[j] > 0 ? roots[j] : 1));
          }
        });
    return Arrays.stream(sizes).map(size -> size > 0 ? 1 / size : 1).toArray();
  }

  /**
   * The rows' weights in Ruiz's equilibration, after which the largest entry of each row and column
   * is about 1. Unlike {@link #balancingWeights}, it trusts no diagonal entry that is round-off.
   */
  static double[] equilibratingWeights(DMatrixSparseCSC matrix) {
    double[][] weights = {new double[matrix.numRows], new double[matrix.numCols]};
    Arrays.stream(weights).forEach(side -> Arrays.fill(side, 1));
    for (int pass = 0; pass < 6; pass++) { // each halves the exponents
      double[][] largest = {new double[matrix.numRows], new double[matrix.numCols]};
      Entries.forEach(
          matrix,
          (i, j, value) -> {
            double size = Math.abs(value) * weights[0][i] * weights[1][j];
            largest[0][i] = Math.max(largest[0][i], size);
            largest[1][j] = Math.max(largest[1][j], size);
          });
      for (int side = 0; side < 2; side++) {
        for (int i = 0; i < weights[side].length; i++) {
          weights[side][i] /= largest[side][i] > 0 ? Math.sqrt(largest[side][i]) : 1;
        }
      }
    }
    return weights[0];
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

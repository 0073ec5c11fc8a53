package portsplit.algebra;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.ejml.data.DMatrixSparseCSC;

/**
 * Left-looking sparse LU (Gilbert and Peierls) with threshold pivoting. EJML's always pivots on the
 * largest raw entry, which undoes a fill-reducing order and depends on the states' physical units.
 */
public final class SparseLu {
  /** The diagonal is the pivot unless it is this much smaller than the best in its column. */
  private static final double THRESHOLD = 0.01;

  private final int size;
  private final int[] order;
  private final int[] pivotRow;
  private final double[] inversePivot;
  private final Columns lower;
  private final Columns upper;
  private final double[] work;

  /** The sizes of the terms in {@link #work}; empty unless the rank is sought. */
  private final double[] terms;

  private final Entries kernel;
  private int rank;

  /** The matrix has no inverse. */
  public static final class SingularException extends RuntimeException {
    private static final long serialVersionUID = 1;
    private final int column;

    SingularException(int column) {
      super("the matrix is singular in column " + column);
      this.column = column;
    }

    public int column() {
      return column;
    }
  }

  /**
   * Factors a square matrix.
   *
   * @param order the order in which to eliminate the columns
   * @param weights what to multiply each row by before comparing candidates for a pivot
   */
  public SparseLu(DMatrixSparseCSC matrix, int[] order, double[] weights) {
    this(matrix, order, weights, false);
  }

  private SparseLu(DMatrixSparseCSC matrix, int[] columns, double[] weights, boolean revealing) {
    size = matrix.numCols;
    order = new int[size];
    terms = new double[revealing ? size : 0];
    kernel = new Entries(size, size);
    pivotRow = new int[size];
    inversePivot = new double[size];
    lower = new Columns(size);
    upper = new Columns(size);
    work = new double[size];
    var reach = new Reach();
    for (int k = 0; k < size; k++) {
      eliminate(matrix, columns[k], reach, weights);
    }
    for (int e = 0; e < lower.count; e++) {
      lower.row[e] = reach.stepOf[lower.row[e]];
    }
  }

  /**
   * Factors a square matrix that may be singular: a column that cancels to round-off is set aside.
   * It can {@link #solve} only if the {@link #kernel} is empty.
   */
  public static SparseLu revealingRank(DMatrixSparseCSC matrix) {
    return new SparseLu(
        matrix, MinimumDegree.order(matrix), Sparse.equilibratingWeights(matrix), true);
  }

  /**
   * A square matrix whose columns span the kernel. Each column that was set aside has a vector,
   * with 1 in its own row and 0 in those of the others. The other columns are empty.
   */
  public DMatrixSparseCSC kernel() {
    return kernel.matrix();
  }

  private void eliminate(DMatrixSparseCSC matrix, int column, Reach reach, double[] weights) {
    int k = rank;
    reach.first = size;
    for (int e = matrix.col_idx[column]; e < matrix.col_idx[column + 1]; e++) {
      reach.search(matrix.nz_rows[e], column + 1);
      work[matrix.nz_rows[e]] = matrix.nz_values[e];
    }
    int best = -1;
    double largest = -1;
    for (int at = reach.first; at < size; at++) {
      int row = reach.rows[at];
      int step = reach.stepOf[row];
      if (terms.length > 0) {
        dropIfCancelled(row, step);
      }
      if (step >= 0) {
        lower.subtract(step, work[row], work);
        upper.add(step, work[row]);
        work[row] = 0;
      } else if (work[row] != 0 && Math.abs(work[row]) * weights[row] > largest) {
        largest = Math.abs(work[row]) * weights[row];
        best = row;
      }
    }
    if (best < 0 && terms.length > 0) {
      setAside(column);
      return;
    } else if (best < 0) {
      throw new SingularException(column);
    }
    if (work[column] != 0 && Math.abs(work[column]) * weights[column] >= THRESHOLD * largest) {
      best = column;
    }
    order[rank++] = column;
    reach.stepOf[best] = k;
    pivotRow[k] = best;
    inversePivot[k] = 1 / work[best];
    work[best] = 0;
    for (int at = reach.first; at < size; at++) {
      int row = reach.rows[at];
      lower.add(row, work[row] * inversePivot[k]);
      work[row] = 0;
    }
    lower.start[k + 1] = lower.count;
    upper.start[k + 1] = upper.count;
  }

  /** For a row whose sum is complete. */
  private void dropIfCancelled(int row, int step) {
    work[row] = Math.abs(work[row]) < Sparse.CANCELLED * terms[row] ? 0 : work[row];
    terms[row] = 0;
    for (int e = step < 0 ? 0 : lower.start[step]; step >= 0 && e < lower.start[step + 1]; e++) {
      terms[lower.row[e]] += Math.abs(lower.value[e] * work[row]);
    }
  }

  /** Finds how the columns before it make up this one, whose part of U has just been added. */
  private void setAside(int column) {
    TreeMap<Integer, double[]> sums = new TreeMap<>(); // each with the size of its terms
    upper.start[rank + 1] = upper.count;
    kernel.add(column, column, 1);
    addUpper(rank, 1, sums);
    while (!sums.isEmpty()) {
      Map.Entry<Integer, double[]> last = sums.pollLastEntry();
      if (Math.abs(last.getValue()[0]) > Sparse.CANCELLED * last.getValue()[1]) {
        double share = -last.getValue()[0] * inversePivot[last.getKey()];
        kernel.add(order[last.getKey()], column, share);
        addUpper(last.getKey(), share, sums);
      }
    }
    upper.count = upper.start[rank];
  }

  private void addUpper(int step, double factor, Map<Integer, double[]> sums) {
    for (int e = upper.start[step]; e < upper.start[step + 1]; e++) {
      double[] sum = sums.computeIfAbsent(upper.row[e], row -> new double[2]);
      sum[0] += factor * upper.value[e];
      sum[1] += Math.abs(factor * upper.value[e]);
    }
  }

  /** Replaces the right-hand side by the solution. */
  public void solve(double[] b) {
    for (int k = 0; k < size; k++) {
      work[k] = b[pivotRow[k]];
    }
    for (int k = 0; k < size; k++) {
      lower.subtract(k, work[k], work);
    }
    for (int k = size - 1; k >= 0; k--) {
      double value = work[k] * inversePivot[k];
      b[order[k]] = value;
      upper.subtract(k, value, work);
    }
  }

  /** The solution for each column. */
  public DMatrixSparseCSC solve(DMatrixSparseCSC columns) {
    var solutions = new Entries(size, columns.numCols);
    for (int j = 0; j < columns.numCols; j++) {
      double[] x = Sparse.column(columns, j, 1);
      solve(x);
      for (int i = 0; i < size; i++) {
        solutions.add(i, j, x[i]);
      }
    }
    return solutions.matrix();
  }

  /** The number of entries in both factors. */
  public long entries() {
    return (long) lower.count + upper.count + size;
  }

  /** A triangular factor without its diagonal, growing column by column. */
  private static final class Columns {
    final int[] start;
    int[] row;
    double[] value;
    int count;

    Columns(int size) {
      start = new int[size + 1];
      row = new int[size + 4];
      value = new double[size + 4];
    }

    void add(int i, double entry) {
      if (entry == 0) {
        return;
      }
      if (count == row.length) {
        TooDenseException.check(count);
        row = Arrays.copyOf(row, count + count / 2);
        value = Arrays.copyOf(value, row.length);
      }
      row[count] = i;
      value[count++] = entry;
    }

    void subtract(int column, double factor, double[] x) {
      for (int e = start[column], end = start[column + 1]; e < end; e++) {
        x[row[e]] -= value[e] * factor;
      }
    }
  }

  /** The rows that a column fills, as {@code rows[first..]}, each before those that it changes. */
  private final class Reach {
    final int[] stepOf = new int[size];
    final int[] rows = new int[size];
    int first;
    private final int[] seen = new int[size];
    private final int[] path = new int[size];
    private final int[] cursor = new int[size];

    Reach() {
      Arrays.fill(stepOf, -1);
    }

    void search(int root, int stamp) {
      if (seen[root] == stamp) {
        return;
      }
      int depth = 0;
      enter(root, 0, stamp);
      while (depth >= 0) {
        int step = stepOf[path[depth]];
        if (step < 0 || cursor[depth] == lower.start[step + 1]) {
          rows[--first] = path[depth--];
        } else {
          int next = lower.row[cursor[depth]++];
          if (seen[next] != stamp) {
            enter(next, ++depth, stamp);
          }
        }
      }
    }

    private void enter(int row, int depth, int stamp) {
      seen[row] = stamp;
      path[depth] = row;
      cursor[depth] = stepOf[row] < 0 ? 0 : lower.start[stepOf[row]];
    }
  }
}

package portsplit.algebra;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/**
 * The multifrontal Cholesky factorisation of a sparse symmetric matrix. Unlike EJML's, it works on
 * dense blocks, and tells where it breaks down. Any number of threads may solve with one factor.
 */
public final class Cholesky {
  public static final int ALL_POSITIVE = -1;

  /** Less work than this is not worth another thread. */
  private static final double LEAST_SHARED_WORK = 1e6;

  private final Supernodes shape;

  /** The columns of L by step. Each has the rows of its front, and ends at the diagonal. */
  private final double[][] factor;

  private int failure = ALL_POSITIVE;

  /** The share of each diagonal entry that was left as its pivot. */
  private final double[] pivots;

  /** What a supernode leaves for its parent: the first columns of its front. */
  @SuppressWarnings("ArrayRecordComponent") // never compared
  private record Update(int[] steps, double[][] columns, @Nullable Update sibling) {}

  /** Factors a matrix that stores both triangles, as far as its pivots are positive. */
  public Cholesky(DMatrixSparseCSC matrix) {
    this(new Supernodes(matrix), matrix, new double[matrix.numCols]);
  }

  /** Factors {@code matrix + diag(shift)}. Its entries lie within those that the shape is for. */
  public Cholesky(Supernodes shape, DMatrixSparseCSC matrix, double[] shift) {
    this.shape = shape;
    factor = new double[matrix.numCols][];
    pivots = new double[matrix.numCols];
    @Nullable Update[] children = new Update[shape.fronts.length];
    int[] place = new int[matrix.numCols];
    for (int s = 0; s < children.length && failure == ALL_POSITIVE; s++) {
      int[] steps = shape.fronts[s];
      for (int j = 0; j < steps.length; j++) {
        place[steps[j]] = j;
      }
      double[][] columns = assembled(steps, children[s], place);
      children[s] = null;
      int rest = shape.rest(s);
      double[] diagonal = new double[steps.length - rest];
      for (int j = rest; j < steps.length; j++) {
        factor[steps[j]] = columns[j];
        columns[j][j] += shift[shape.order[steps[j]]];
        diagonal[j - rest] =
            addEntries(matrix, steps[j], columns[j], place) + shift[shape.order[steps[j]]];
      }
      int failed = eliminate(columns, rest);
      failure = failed == ALL_POSITIVE ? failure : shape.order[steps[failed]];
      for (int j = rest; j < steps.length; j++) {
        pivots[steps[j]] = columns[j][j] * columns[j][j] / diagonal[j - rest];
      }
      if (rest > 0) {
        int up = shape.parent[s];
        children[up] = new Update(steps, Arrays.copyOf(columns, rest), children[up]);
      }
    }
  }

  public Supernodes shape() {
    return shape;
  }

  /** The index of the first pivot that is not positive, or {@link #ALL_POSITIVE}. */
  public int failure() {
    return failure;
  }

  /** The least share of a diagonal entry that was left as its pivot; 0 after a failure. */
  public double leastPivot() {
    return failure == ALL_POSITIVE ? leastPivotAbove(-1) : 0;
  }

  /** The least such share that is larger than this, or 1. */
  public double leastPivotAbove(double floor) {
    double least = 1;
    for (double pivot : pivots) {
      least = pivot > floor ? Math.min(least, pivot) : least;
    }
    return least;
  }

  /** The sum of the children's updates. A column that has the right rows already is taken over. */
  private static double[][] assembled(int[] steps, @Nullable Update children, int[] place) {
    double[][] columns = new double[steps.length][];
    int taken = 0;
    while (children != null
        && taken < children.columns.length
        && children.steps[taken] == steps[taken]) {
      columns[taken] = children.columns[taken];
      taken++;
    }
    for (int j = taken; j < steps.length; j++) {
      columns[j] = new double[j + 1];
    }
    for (Update child = children; child != null; child = child.sibling, taken = 0) {
      int[] places = new int[child.columns.length];
      for (int i = 0; i < places.length; i++) {
        places[i] = place[child.steps[i]];
      }
      for (int j = taken; j < places.length; j++) {
        scatter(child.columns[j], places, columns[places[j]]);
      }
    }
    return columns;
  }

  private static void scatter(double[] from, int[] places, double[] to) {
    for (int i = 0; i < from.length; i++) {
      to[places[i]] += from[i];
    }
  }

  /** Adds the matrix's column of this step, and returns its diagonal entry. */
  private double addEntries(DMatrixSparseCSC matrix, int k, double[] column, int[] place) {
    double diagonal = 0;
    for (int p = matrix.col_idx[shape.order[k]]; p < matrix.col_idx[shape.order[k] + 1]; p++) {
      int step = shape.stepOf[matrix.nz_rows[p]];
      if (step >= k) {
        column[place[step]] += matrix.nz_values[p];
        diagonal = step == k ? matrix.nz_values[p] : diagonal;
      }
    }
    return diagonal;
  }

  /** Eliminates from the last column down to {@code rest}, and returns the first that fails. */
  private static int eliminate(double[][] columns, int rest) {
    for (int end = columns.length; end > rest; end -= DenseColumns.PANEL) {
      int first = Math.max(rest, end - DenseColumns.PANEL);
      for (int j = end - 1; j >= first; j--) {
        update(columns, j, j + 1, j + 1, end);
        if (!divideByRoot(columns[j])) {
          return j;
        }
      }
      updateAll(columns, first, end);
    }
    return ALL_POSITIVE;
  }

  /** Takes the columns of L from {@code first} to {@code end} out of all before them. */
  private static void updateAll(double[][] columns, int first, int end) {
    if (0.5 * first * first * (end - first) < LEAST_SHARED_WORK) {
      update(columns, 0, first, first, end);
      return;
    }
    int parts = 8;
    // Column j has j entries, so these parts are equal.
    IntStream.range(0, parts)
        .parallel()
        .forEach(
            part ->
                update(
                    columns,
                    (int) (first * Math.sqrt((double) part / parts)),
                    (int) (first * Math.sqrt((part + 1.0) / parts)),
                    first,
                    end));
  }

  /** Takes them out of the columns from {@code from} to {@code to}. */
  private static void update(double[][] columns, int from, int to, int first, int end) {
    double[][] panel = Arrays.copyOfRange(columns, first, end);
    double[] factors = new double[panel.length];
    for (int j = from; j < to; j++) {
      for (int t = 0; t < panel.length; t++) {
        factors[t] = -panel[t][j];
      }
      DenseColumns.addTo(columns[j], j + 1, panel, factors, 0, panel.length);
    }
  }

  /** Makes a column of L, without sizes whose products would be subnormal and slow. */
  private static boolean divideByRoot(double[] column) {
    double pivot = column[column.length - 1];
    double root = Math.sqrt(pivot);
    double tiny = 0x1p-400 * root;
    for (int i = 0; i < column.length; i++) {
      column[i] = (column[i] / root + tiny) - tiny;
    }
    return pivot > 0;
  }

  /** The solution for this right-hand side. */
  public double[] solve(double[] b) {
    double[] x = new double[b.length];
    for (int k = 0; k < x.length; k++) {
      x[k] = b[shape.order[k]];
    }
    double[] front = new double[x.length];
    for (int s = 0; s < shape.fronts.length; s++) {
      forward(s, x, front);
    }
    return backward(x, front);
  }

  /** Column k of a matrix V with {@code Vᵀ A V = I}, where A is the factored one. */
  public double[] inverseRoot(int k) {
    double[] x = new double[factor.length];
    x[k] = 1;
    return backward(x, new double[x.length]);
  }

  private void forward(int s, double[] x, double[] front) {
    int[] steps = shape.fronts[s];
    int rest = shape.rest(s);
    gather(x, steps, front);
    int j = steps.length - 1;
    for (; j - 3 >= rest; j -= 4) {
      for (int t = j; t > j - 4; t--) {
        double[] column = factor[steps[t]];
        front[t] /= column[t];
        for (int i = j - 3; i < t; i++) {
          front[i] -= column[i] * front[t];
        }
      }
      subtractFour(front, j - 3, steps[j]);
    }
    for (; j >= rest; j--) {
      front[j] /= factor[steps[j]][j];
      DenseColumns.addOne(front, j, factor[steps[j]], -front[j]);
    }
    for (int i = 0; i < steps.length; i++) {
      x[steps[i]] = front[i];
    }
  }

  /** Takes four solved columns, from this step on, out of the first {@code count} rows. */
  private void subtractFour(double[] front, int count, int step) {
    double[] weights = {-front[count + 3], -front[count + 2], -front[count + 1], -front[count]};
    DenseColumns.addFour(front, count, factor, step, weights, 0);
  }

  private static void gather(double[] x, int[] steps, double[] front) {
    for (int i = 0; i < steps.length; i++) {
      front[i] = x[steps[i]];
    }
  }

  /** Solves with Lᵀ, and returns the result by index instead of by step. */
  private double[] backward(double[] x, double[] front) {
    double[] sums = new double[4];
    for (int s = shape.fronts.length - 1; s >= 0; s--) {
      backward(s, x, front, sums);
    }
    double[] result = new double[x.length];
    for (int k = 0; k < x.length; k++) {
      result[shape.order[k]] = x[k];
    }
    return result;
  }

  private void backward(int s, double[] x, double[] front, double[] sums) {
    int[] steps = shape.fronts[s];
    gather(x, steps, front);
    for (int j = shape.rest(s), width; j < steps.length; j += width) {
      width = j + 4 <= steps.length ? 4 : 1;
      if (width == 4) {
        DenseColumns.dotFour(front, j, factor, steps[j + 3], sums, 0);
      } else {
        sums[0] = DenseColumns.dot(factor[steps[j]], front, j);
      }
      for (int t = j; t < j + width; t++) {
        double[] column = factor[steps[t]];
        double sum = sums[j + width - 1 - t];
        for (int i = j; i < t; i++) {
          sum += column[i] * front[i];
        }
        front[t] = (front[t] - sum) / column[t];
        x[steps[t]] = front[t];
      }
    }
  }
}

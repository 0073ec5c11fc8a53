package portsplit.algebra;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.jspecify.annotations.Nullable;

/**
 * Tests a symmetric matrix for definiteness by a multifrontal Cholesky factorisation, for one
 * diagonal shift after another. It keeps no factor, and unlike EJML's it tells where the
 * factorisation breaks down.
 */
public final class DefinitenessCheck {
  public static final int ALL_POSITIVE = -1;
  private static final int ROOT = -1;

  private final DMatrixSparseCSC matrix;
  private final int[] order;
  private final int[] stepOf;

  /** The elimination tree: row k of L lies on the paths from the entries of row k up to k. */
  private final int[] parent;

  /** The entries of each column of L below the diagonal. */
  private final int[] below;

  /**
   * A dense part of the matrix, with its steps in descending order. Column j ends at the diagonal.
   * The pivots come last, so the first {@code size} columns are what remains for the parent.
   */
  @SuppressWarnings("ArrayRecordComponent") // never compared
  private record Front(int size, int[] steps, double[][] columns, @Nullable Front sibling) {}

  public DefinitenessCheck(DMatrixSparseCSC matrix) {
    int n = matrix.numCols;
    this.matrix = matrix;
    order = MinimumDegree.order(matrix);
    stepOf = new int[n];
    for (int k = 0; k < n; k++) {
      stepOf[order[k]] = k;
    }
    parent = new int[n];
    below = new int[n];
    analyse(CommonOps_DSCC.transpose(matrix, null, null));
  }

  private void analyse(DMatrixSparseCSC rows) {
    int[] visited = new int[parent.length];
    long total = 0;
    for (int k = 0; k < parent.length; k++) {
      parent[k] = ROOT;
      visited[k] = k;
      for (int p = rows.col_idx[order[k]]; p < rows.col_idx[order[k] + 1]; p++) {
        for (int i = stepOf[rows.nz_rows[p]]; i < k && visited[i] != k; i = parent[i]) {
          if (parent[i] == ROOT) {
            parent[i] = k;
          }
          visited[i] = k;
          below[i]++;
          total++;
        }
      }
      TooDenseException.check(total);
    }
  }

  /** The index of the first pivot of {@code matrix + diag(shift)} that is not positive. */
  public int firstFailure(IntToDoubleFunction shift) {
    int n = parent.length;
    @Nullable Front[] children = new Front[n];
    int[] place = new int[n];
    for (int first = 0, end; first < n; first = end) {
      end = supernodeEnd(first);
      int[] steps = outline(first, end, children, place);
      double[][] columns = new double[steps.length][];
      for (int j = 0; j < steps.length; j++) {
        columns[j] = new double[j + 1];
      }
      for (int k = first; k < end; k++) {
        columns[place[k]][place[k]] += shift.applyAsDouble(order[k]);
        addEntries(k, columns[place[k]], place);
        for (Front child = children[k]; child != null; child = child.sibling) {
          addChild(child, columns, place);
        }
        children[k] = null;
      }
      int rest = below[end - 1];
      int failed = eliminate(columns, rest);
      if (failed != ALL_POSITIVE) {
        return order[steps[failed]];
      }
      if (rest > 0) {
        int up = parent[end - 1];
        children[up] = new Front(rest, steps, Arrays.copyOf(columns, rest), children[up]);
      }
    }
    return ALL_POSITIVE;
  }

  /** A supernode is a run of columns that fill nearly the same rows. */
  private int supernodeEnd(int first) {
    int end = first + 1;
    while (end < parent.length
        && parent[end - 1] == end
        && below[end] + end - first <= below[first] + below[first] / 8) {
      end++;
    }
    return end;
  }

  /** The steps of a supernode's front. Sets their {@code place}. */
  private int[] outline(int first, int end, @Nullable Front[] children, int[] place) {
    int[] steps = new int[end - first + below[end - 1]];
    int size = 0;
    for (int k = first; k < end; k++) {
      size = join(k, steps, size, place);
      for (int p = matrix.col_idx[order[k]]; p < matrix.col_idx[order[k] + 1]; p++) {
        size = join(Math.max(k, stepOf[matrix.nz_rows[p]]), steps, size, place);
      }
      for (Front child = children[k]; child != null; child = child.sibling) {
        for (int i = 0; i < child.size; i++) {
          size = join(child.steps[i], steps, size, place);
        }
      }
    }
    Arrays.sort(steps);
    int[] descending = new int[size];
    for (int i = 0; i < size; i++) {
      descending[i] = steps[size - 1 - i];
      place[descending[i]] = i;
    }
    return descending;
  }

  private static int join(int step, int[] steps, int size, int[] place) {
    if (place[step] < size && steps[place[step]] == step) {
      return size;
    }
    place[step] = size;
    steps[size] = step;
    return size + 1;
  }

  private void addEntries(int k, double[] column, int[] place) {
    for (int p = matrix.col_idx[order[k]]; p < matrix.col_idx[order[k] + 1]; p++) {
      int step = stepOf[matrix.nz_rows[p]];
      if (step >= k) {
        column[place[step]] += matrix.nz_values[p];
      }
    }
  }

  private static void addChild(Front child, double[][] columns, int[] place) {
    for (int j = 0; j < child.size; j++) {
      double[] from = child.columns[j];
      double[] to = columns[place[child.steps[j]]];
      for (int i = 0; i <= j; i++) {
        to[place[child.steps[i]]] += from[i];
      }
    }
  }

  /** Eliminates from the last column down to {@code rest}, and returns the first that fails. */
  private static int eliminate(double[][] columns, int rest) {
    double[] factors = new double[columns.length];
    for (int end = columns.length; end > rest; end -= DenseColumns.PANEL) {
      int first = Math.max(rest, end - DenseColumns.PANEL);
      for (int j = end - 1; j >= 0; j--) {
        int from = Math.max(first, j + 1);
        for (int t = from; t < end; t++) {
          factors[t] = -columns[t][j];
        }
        DenseColumns.addTo(columns[j], columns, factors, from, end);
        if (j >= first && !divideByRoot(columns[j])) {
          return j;
        }
      }
    }
    return ALL_POSITIVE;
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
}

package portsplit.algebra;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.ejml.data.DMatrixSparseCSC;

/**
 * Tests a symmetric matrix for definiteness by a sparse Cholesky factorisation, row by row, for one
 * diagonal shift after another. Unlike EJML's, it tells where the factorisation breaks down.
 */
public final class DefinitenessCheck {
  public static final int ALL_POSITIVE = -1;
  private static final int ROOT = -1;

  private final int[] order;
  private final DMatrixSparseCSC upper;

  /** The elimination tree: row k of L lies on the paths from the entries of column k up to k. */
  private final int[] parent;

  private final int[] start;
  private final int[] rows;
  private final double[] values;

  public DefinitenessCheck(DMatrixSparseCSC matrix) {
    int n = matrix.numCols;
    order = MinimumDegree.order(matrix);
    int[] position = new int[n];
    for (int k = 0; k < n; k++) {
      position[order[k]] = k;
    }
    var entries = new Entries(n, n);
    Entries.forEach(
        matrix,
        (i, j, value) -> {
          if (position[i] <= position[j]) {
            entries.add(position[i], position[j], value);
          }
        });
    upper = entries.matrix();
    parent = new int[n];
    start = new int[n + 1];
    analyse();
    rows = new int[start[n]];
    values = new double[start[n]];
  }

  private void analyse() {
    int[] visited = new int[parent.length];
    int total = 0;
    for (int k = 0; k < parent.length; k++) {
      parent[k] = ROOT;
      visited[k] = k;
      for (int p = upper.col_idx[k]; p < upper.col_idx[k + 1]; p++) {
        for (int i = upper.nz_rows[p]; visited[i] != k; i = parent[i]) {
          if (parent[i] == ROOT) {
            parent[i] = k;
          }
          visited[i] = k;
          start[i + 1]++;
          total++;
        }
      }
      TooDenseException.check(total);
    }
    for (int k = 0; k < parent.length; k++) {
      start[k + 1] += start[k];
    }
  }

  /** The index of the first pivot of {@code matrix + diag(shift)} that is not positive. */
  public int firstFailure(IntToDoubleFunction shift) {
    int n = parent.length;
    int[] end = Arrays.copyOf(start, n);
    int[] visited = new int[n];
    int[] pattern = new int[n];
    double[] row = new double[n];
    double[] diagonal = new double[n];
    for (int k = 0; k < n; k++) {
      int top = n;
      visited[k] = k;
      for (int p = upper.col_idx[k]; p < upper.col_idx[k + 1]; p++) {
        row[upper.nz_rows[p]] = upper.nz_values[p];
        int path = 0;
        for (int i = upper.nz_rows[p]; visited[i] != k; i = parent[i]) {
          visited[i] = k;
          pattern[path++] = i;
        }
        top -= path;
        System.arraycopy(pattern, 0, pattern, top, path);
      }
      double pivot = row[k] + shift.applyAsDouble(order[k]);
      row[k] = 0;
      for (; top < n; top++) {
        int i = pattern[top];
        double entry = row[i] / diagonal[i];
        row[i] = 0;
        for (int p = start[i]; p < end[i]; p++) {
          row[rows[p]] -= values[p] * entry;
        }
        pivot -= entry * entry;
        rows[end[i]] = k;
        values[end[i]++] = entry;
      }
      if (!(pivot > 0)) {
        return order[k];
      }
      diagonal[k] = Math.sqrt(pivot);
    }
    return ALL_POSITIVE;
  }
}

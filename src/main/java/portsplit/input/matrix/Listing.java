package portsplit.input.matrix;

import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import portsplit.algebra.Entries;
import portsplit.input.MatrixSize;
import portsplit.input.Nodes;

/**
 * The entries of a matrix as a file lists them, zeros included. Each has a value and some keys: its
 * row and its column counted from 1, or a node and a direction for each of the two.
 */
final class Listing {
  private final int[] least;
  private final int[] greatest;
  private int width;
  private int[] keys;
  private double[] values;
  private int size;

  Listing(int width, int capacity) {
    this.width = width;
    keys = new int[width * capacity];
    values = new double[capacity];
    least = new int[width];
    greatest = new int[width];
    Arrays.fill(least, Integer.MAX_VALUE);
    Arrays.fill(greatest, Integer.MIN_VALUE);
  }

  void add(int[] entry, double value) {
    if (size == values.length) {
      values = Arrays.copyOf(values, size + size / 2 + 16);
      keys = Arrays.copyOf(keys, width * values.length);
    }
    for (int k = 0; k < width; k++) {
      keys[width * size + k] = entry[k];
      least[k] = Math.min(least[k], entry[k]);
      greatest[k] = Math.max(greatest[k], entry[k]);
    }
    values[size++] = value;
  }

  int size() {
    return size;
  }

  boolean byNode() {
    return width == 4;
  }

  /** Whether this key of every entry lies between these bounds. */
  boolean within(int key, int from, int to) {
    return least[key] >= from && greatest[key] <= to;
  }

  int greatest(int key) {
    return greatest[key];
  }

  /** Adds the nodes and directions of its rows and columns. */
  void addLabelsTo(Nodes nodes) {
    for (int k = 0; k < width * size; k += 2) {
      nodes.add(Nodes.label(keys[k], keys[k + 1]));
    }
  }

  /** Replaces each node and direction by its row. */
  void number(Nodes nodes) {
    for (int k = 0; k < 2 * size; k++) {
      keys[k] = nodes.row(Nodes.label(keys[2 * k], keys[2 * k + 1])) + 1;
    }
    width = 2;
  }

  /** The matrix with sorted rows, and with its zeros stored. Repeated entries add up. */
  DMatrixSparseCSC matrix(MatrixSize shape) {
    return matrix(shape, (i, j, value) -> {});
  }

  /** The same, telling each entry that repeats an earlier one. */
  DMatrixSparseCSC matrix(MatrixSize shape, Entries.Visitor repeats) {
    var matrix = new DMatrixSparseCSC(shape.rows(), shape.columns(), size);
    int[] next = new int[shape.columns() + 1];
    for (int k = 0; k < size; k++) {
      next[keys[2 * k + 1]]++;
    }
    for (int j = 0; j < shape.columns(); j++) {
      next[j + 1] += next[j];
    }
    System.arraycopy(next, 0, matrix.col_idx, 0, next.length);
    matrix.nz_length = size;
    boolean rising = scatter(matrix, next);
    // Each transposition sorts the rows.
    DMatrixSparseCSC sorted =
        rising
            ? matrix
            : CommonOps_DSCC.transpose(CommonOps_DSCC.transpose(matrix, null, null), matrix, null);
    sorted.indicesSorted = true;
    return rising ? sorted : compacted(sorted, true, repeats);
  }

  /** Returns whether the rows rise in each column, as solvers write them. */
  private boolean scatter(DMatrixSparseCSC matrix, int[] next) {
    boolean rising = true;
    for (int k = 0; k < size; k++) {
      int i = keys[2 * k] - 1;
      int j = keys[2 * k + 1] - 1;
      int at = next[j]++;
      rising &= at == matrix.col_idx[j] || matrix.nz_rows[at - 1] < i;
      matrix.nz_rows[at] = i;
      matrix.nz_values[at] = values[k];
    }
    return rising;
  }

  /** Takes the stored zeros out of a sorted matrix, in place. */
  static DMatrixSparseCSC withoutZeros(DMatrixSparseCSC matrix) {
    return compacted(matrix, false, (i, j, value) -> {});
  }

  private static DMatrixSparseCSC compacted(
      DMatrixSparseCSC matrix, boolean zeros, Entries.Visitor repeats) {
    int[] rows = matrix.nz_rows;
    double[] entries = matrix.nz_values;
    int kept = 0;
    int k = 0;
    for (int j = 0; j < matrix.numCols; j++) {
      for (int end = matrix.col_idx[j + 1]; k < end; k++) {
        if (kept > matrix.col_idx[j] && rows[kept - 1] == rows[k]) {
          repeats.visit(rows[k], j, entries[k]);
          entries[kept - 1] += entries[k];
        } else if (zeros || entries[k] != 0) {
          rows[kept] = rows[k];
          entries[kept++] = entries[k];
        }
      }
      matrix.col_idx[j + 1] = kept;
    }
    matrix.nz_length = kept;
    return matrix;
  }
}

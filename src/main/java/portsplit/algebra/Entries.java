package portsplit.algebra;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;

/** Collects the entries of a sparse matrix in any order. Repeated entries add up. */
public final class Entries {
  private final int rows;
  private final int columns;
  private int[] row = new int[16];
  private int[] column = new int[16];
  private double[] value = new double[16];
  private int count;

  /** Receives the stored entries of a matrix. */
  public interface Visitor {
    void visit(int row, int column, double value);
  }

  public Entries(int rows, int columns) {
    this.rows = rows;
    this.columns = columns;
  }

  public static void forEach(DMatrixSparseCSC matrix, Visitor visitor) {
    for (int j = 0; j < matrix.numCols; j++) {
      for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
        visitor.visit(matrix.nz_rows[k], j, matrix.nz_values[k]);
      }
    }
  }

  public void add(int i, int j, double entry) {
    if (entry == 0) {
      return;
    }
    if (count == row.length) {
      row = Arrays.copyOf(row, count + count / 2);
      column = Arrays.copyOf(column, row.length);
      value = Arrays.copyOf(value, row.length);
    }
    row[count] = Objects.checkIndex(i, rows);
    column[count] = Objects.checkIndex(j, columns);
    value[count++] = entry;
  }

  /** Adds {@code factor * block} with its first entry at row {@code top}, column {@code left}. */
  public void add(int top, int left, double factor, DMatrixSparseCSC block) {
    forEach(block, (i, j, entry) -> add(top + i, left + j, factor * entry));
  }

  /** The matrix, with sorted rows in each column and no stored zeros. */
  public DMatrixSparseCSC matrix() {
    int[] order = sorted(sorted(IntStream.range(0, count).toArray(), row, rows), column, columns);
    var matrix = new DMatrixSparseCSC(rows, columns, count);
    int next = 0;
    for (int j = 0; j < columns; j++) {
      while (next < count && column[order[next]] == j) {
        int i = row[order[next]];
        double sum = 0;
        while (next < count && column[order[next]] == j && row[order[next]] == i) {
          sum += value[order[next++]];
        }
        if (sum != 0) {
          matrix.nz_rows[matrix.nz_length] = i;
          matrix.nz_values[matrix.nz_length++] = sum;
        }
      }
      matrix.col_idx[j + 1] = matrix.nz_length;
    }
    matrix.indicesSorted = true;
    return matrix;
  }

  /** A stable counting sort of {@code items} by {@code key[item]}. */
  private static int[] sorted(int[] items, int[] key, int keys) {
    int[] start = new int[keys + 1];
    for (int item : items) {
      start[key[item] + 1]++;
    }
    for (int k = 0; k < keys; k++) {
      start[k + 1] += start[k];
    }
    int[] result = new int[items.length];
    for (int item : items) {
      result[start[key[item]]++] = item;
    }
    return result;
  }
}

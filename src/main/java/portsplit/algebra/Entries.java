package portsplit.algebra;

import java.util.Arrays;
import java.util.Objects;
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
      reserve(1);
    }
    row[count] = Objects.checkIndex(i, rows);
    column[count] = Objects.checkIndex(j, columns);
    value[count++] = entry;
  }

  /** Adds {@code factor * block} with its first entry at row {@code top}, column {@code left}. */
  public void add(int top, int left, double factor, DMatrixSparseCSC block) {
    reserve(block.nz_length);
    forEach(block, (i, j, entry) -> add(top + i, left + j, factor * entry));
  }

  private void reserve(int more) {
    if (count + more > row.length) {
      row = Arrays.copyOf(row, Math.max(count + more, 2 * count));
      column = Arrays.copyOf(column, row.length);
      value = Arrays.copyOf(value, row.length);
    }
  }

  /** The matrix, with sorted rows in each column and no stored zeros. */
  public DMatrixSparseCSC matrix() {
    var matrix = new DMatrixSparseCSC(rows, columns, count);
    int[] end = new int[columns + 1];
    for (int k = 0; k < count; k++) {
      end[column[k] + 1]++;
    }
    for (int j = 0; j < columns; j++) {
      end[j + 1] += end[j];
    }
    for (int k = 0; k < count; k++) {
      matrix.nz_rows[end[column[k]]] = row[k];
      matrix.nz_values[end[column[k]]++] = value[k];
    }
    double[] sums = new double[count == 0 ? 0 : rows];
    for (int j = 0; j < columns; j++) {
      addUp(matrix, j == 0 ? 0 : end[j - 1], end[j], sums);
      matrix.col_idx[j + 1] = matrix.nz_length;
    }
    matrix.indicesSorted = true;
    return matrix;
  }

  /** Makes the next column of the entries from {@code first} to {@code end}, in place. */
  private static void addUp(DMatrixSparseCSC matrix, int first, int end, double[] sums) {
    int[] rows = matrix.nz_rows;
    int listed = first;
    for (int k = first; k < end; k++) {
      int i = rows[k];
      if (sums[i] == 0) {
        rows[listed++] = i;
      }
      sums[i] += matrix.nz_values[k];
    }
    Arrays.sort(rows, first, listed);
    for (int k = first; k < listed; k++) {
      int i = rows[k];
      if (sums[i] != 0) {
        rows[matrix.nz_length] = i;
        matrix.nz_values[matrix.nz_length++] = sums[i];
        sums[i] = 0;
      }
    }
  }
}

package portsplit.input.matrix;

import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.Entries;

/**
 * An invertible diagonal E, which needs no descriptor form: in the same states x, the model is a
 * plain one with the matrices {@code E⁻¹ J E⁻¹}, {@code E⁻¹ R E⁻¹}, {@code E Q} and {@code E⁻¹ B}.
 * A matrix of the wrong size stays as it is, to be refused.
 */
final class DiagonalE {
  private final DMatrixSparseCSC e;

  private interface Scaling {
    double apply(int row, int column, double value);
  }

  DiagonalE(DMatrixSparseCSC e) {
    this.e = e;
  }

  /** For a square matrix. */
  static boolean fits(DMatrixSparseCSC e) {
    for (int i = 0; i < e.numCols; i++) {
      if (e.get(i, i) == 0 || !Double.isFinite(e.get(i, i))) {
        return false;
      }
    }
    return e.nz_length == e.numCols;
  }

  /** J or R. */
  DMatrixSparseCSC structure(DMatrixSparseCSC matrix) {
    return matrix.numCols == e.numCols
        ? scaled(matrix, (i, j, value) -> value / (e.get(i, i) * e.get(j, j)))
        : matrix;
  }

  DMatrixSparseCSC energy(DMatrixSparseCSC q) {
    return scaled(q, (i, j, value) -> e.get(i, i) * value);
  }

  DMatrixSparseCSC input(DMatrixSparseCSC b) {
    return scaled(b, (i, j, value) -> value / e.get(i, i));
  }

  private DMatrixSparseCSC scaled(DMatrixSparseCSC matrix, Scaling scaling) {
    if (matrix.numRows != e.numRows) {
      return matrix;
    }
    var result = new Entries(matrix.numRows, matrix.numCols);
    Entries.forEach(matrix, (i, j, value) -> result.add(i, j, scaling.apply(i, j, value)));
    return result.matrix();
  }
}

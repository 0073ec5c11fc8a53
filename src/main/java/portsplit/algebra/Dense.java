package portsplit.algebra;

import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/** EJML's dense operations as functions that leave their arguments alone. Sizes may be 0. */
public final class Dense {
  private Dense() {}

  public static DMatrixRMaj of(DMatrixSparseCSC matrix) {
    var dense = new DMatrixRMaj(matrix.numRows, matrix.numCols);
    Entries.forEach(matrix, dense::set);
    return dense;
  }

  public static DMatrixSparseCSC sparse(DMatrixRMaj matrix) {
    var entries = new Entries(matrix.numRows, matrix.numCols);
    for (int k = 0; k < matrix.getNumElements(); k++) {
      entries.add(k / matrix.numCols, k % matrix.numCols, matrix.data[k]);
    }
    return entries.matrix();
  }

  public static DMatrixRMaj identity(int size) {
    return CommonOps_DDRM.identity(size);
  }

  public static DMatrixRMaj product(DMatrixRMaj first, DMatrixRMaj... others) {
    DMatrixRMaj result = first;
    for (DMatrixRMaj next : others) {
      result =
          result.getNumElements() == 0 || next.getNumElements() == 0
              ? new DMatrixRMaj(result.numRows, next.numCols)
              : CommonOps_DDRM.mult(result, next, null);
    }
    return result;
  }

  /** {@code a + factor · b}. */
  public static DMatrixRMaj sum(DMatrixRMaj a, double factor, DMatrixRMaj b) {
    return CommonOps_DDRM.add(a, factor, b, null);
  }

  public static DMatrixRMaj scaled(double factor, DMatrixRMaj matrix) {
    DMatrixRMaj result = matrix.copy();
    CommonOps_DDRM.scale(factor, result);
    return result;
  }

  public static DMatrixRMaj transposed(DMatrixRMaj matrix) {
    return matrix.getNumElements() == 0
        ? new DMatrixRMaj(matrix.numCols, matrix.numRows)
        : CommonOps_DDRM.transpose(matrix, null);
  }

  /** {@code (M + Mᵀ) / 2}. */
  public static DMatrixRMaj symmetric(DMatrixRMaj matrix) {
    return scaled(0.5, sum(matrix, 1, transposed(matrix)));
  }

  /** Of a singular matrix, its entries are not finite. */
  public static DMatrixRMaj inverse(DMatrixRMaj matrix) {
    var inverse = new DMatrixRMaj(matrix.numRows, matrix.numCols);
    LinearSolverDense<DMatrixRMaj> lu = LinearSolverFactory_DDRM.lu(matrix.numRows);
    if (matrix.numRows > 0 && lu.setA(matrix.copy())) {
      lu.invert(inverse);
    } else {
      inverse.fill(Double.NaN);
    }
    return inverse;
  }

  /** {@code [left right]}. */
  public static DMatrixRMaj beside(DMatrixRMaj left, DMatrixRMaj right) {
    return transposed(above(transposed(left), transposed(right)));
  }

  /** {@code [top; bottom]}. */
  public static DMatrixRMaj above(DMatrixRMaj top, DMatrixRMaj bottom) {
    var both = new DMatrixRMaj(top.numRows + bottom.numRows, top.numCols);
    System.arraycopy(top.data, 0, both.data, 0, top.getNumElements());
    System.arraycopy(bottom.data, 0, both.data, top.getNumElements(), bottom.getNumElements());
    return both;
  }

  /** The Frobenius norm. */
  public static double norm(DMatrixRMaj matrix) {
    return Math.sqrt(DenseColumns.dot(matrix.data, matrix.data, matrix.getNumElements()));
  }
}

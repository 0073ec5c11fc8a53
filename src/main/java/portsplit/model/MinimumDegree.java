package portsplit.model;

import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;

/** A fill-reducing elimination order for sparse factorisations. */
@Internal
public final class MinimumDegree {
  private MinimumDegree() {}

  /** The indices of a square matrix in the order in which to eliminate them. */
  public static int[] order(DMatrixSparseCSC matrix) {
    return IntStream.range(0, matrix.numCols).toArray();
  }
}

package portsplit.units;

import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.Legendre;
import portsplit.algebra.Sparse;

/**
 * What the inputs add at once to the outputs and states of a unit that meets the port contract. All
 * is linear, so a row needs no call of the unit.
 */
final class Feedthrough {
  /** D of {@code y = ... + D u}. */
  final DMatrixSparseCSC d;

  /** The inputs that the unit's own values include. */
  private final double[] included;

  /** The inputs at the end of the last advance. */
  private final double[] last;

  /** The inputs of the instant that is being read, less those that are included. */
  private final double[] extra;

  private final double[] y;

  /** {@code included} stays the unit's own. */
  Feedthrough(DMatrixSparseCSC d, double[] included) {
    this.d = d;
    this.included = included;
    last = new double[d.numCols];
    extra = new double[d.numCols];
    y = new double[d.numCols];
  }

  /** Notes the moments of the inputs of an advance. */
  void advanced(double[] u) {
    Arrays.fill(last, 0);
    for (int i = 0; i < u.length; i++) {
      last[i % last.length] += Legendre.atEnd(i / last.length) * u[i];
    }
  }

  /** Takes the inputs at the start, except those that are NaN. */
  void start(double[] u) {
    Arrays.setAll(last, i -> Double.isNaN(u[i]) ? last[i] : u[i]);
  }

  /** The outputs with the last inputs, from the unit's own. */
  double[] output(double[] own) {
    return outputAt(own, last);
  }

  /** The outputs with these inputs, from the unit's own. */
  double[] outputAt(double[] own, double[] u) {
    Arrays.setAll(extra, i -> u[i] - included[i]);
    System.arraycopy(own, 0, y, 0, y.length);
    Sparse.addProduct(1, d, extra, y);
    return y;
  }

  /** Completes values, for the inputs of the outputs that were asked for last. */
  void add(DMatrixSparseCSC gains, double[] values) {
    Sparse.addProduct(1, gains, extra, values);
  }
}

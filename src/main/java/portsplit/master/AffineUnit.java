package portsplit.master;

import portsplit.model.Internal;

/** A unit that knows its response in advance: with {@code u} held, {@code ȳ = a + Z u} exactly. */
@Internal
public interface AffineUnit extends Unit {
  /**
   * {@code a} of its ports for an advance by this span from now. That costs least if the span is
   * the last horizon.
   */
  double[] freeMean(double time, double span);

  /** {@code Z} of its ports for that advance, row by row. */
  double[] response(double span);
}

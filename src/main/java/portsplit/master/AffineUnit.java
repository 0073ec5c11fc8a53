package portsplit.master;

import portsplit.model.Internal;

/** A unit that knows its response in advance: with {@code u} held, {@code ȳ = a + Z u} exactly. */
@Internal
public interface AffineUnit extends Unit {
  /** {@code a} of its ports for the next advance. */
  double[] freeMean(double span);

  /** {@code Z} of its ports for the next advance, row by row. */
  double[] response(double span);
}

package portsplit.master;

import portsplit.model.Internal;

/** A unit that knows its response in advance: with {@code u} held, {@code ȳ = a + Z u} exactly. */
@Internal
public interface AffineUnit extends Unit {
  /** {@code Z} for the next advance, row by row. Its {@code a} is the {@link #expectedMean}. */
  double[] response(double span);
}

package portsplit.master;

import portsplit.model.Internal;

/** A unit that a splitting scheme can take apart into kicks and free advances. */
@Internal
public interface KickableUnit extends AffineUnit {
  /**
   * False if an input acts at once on an output or a state. It then advances in the coupled stage
   * of every scheme, and {@link #kickResponse} only tells the energy that an impulse would leave.
   */
  default boolean kickable() {
    return true;
  }

  /** {@code Z = span/2 · Bᵀ Q B} for a kick, row by row. Its {@code a} is the {@link #output}. */
  double[] kickResponse(double span);

  /** {@code x += B span u}, while its clock stands still. */
  void kick(double span, double[] u);

  /** Advances {@code count} times by {@code span} with {@code u = 0}. */
  void advanceFreely(double time, double span, int count);
}

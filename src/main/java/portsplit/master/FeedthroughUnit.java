package portsplit.master;

import portsplit.model.Internal;

/** A unit whose outputs may depend on its inputs at the same instant. */
@Internal
public interface FeedthroughUnit extends Unit {
  /** Whether this unit has any use for the other methods here. */
  default boolean feedsThrough() {
    return true;
  }

  /**
   * Before the {@link #start}, or just after that of an {@link AffineUnit}, any number of times:
   * sets the inputs, and returns the outputs. An input that is NaN has no value yet, and stays as
   * it is.
   */
  double[] settle(double[] u);

  /**
   * Between steps: the outputs for these inputs, as far as the unit can tell without a step. Probes
   * then read that instant; {@link #output} and the next step are not affected.
   */
  double[] outputAt(double[] u);

  /**
   * Between steps: takes any event that these inputs cause, and says whether there was one. That
   * cannot be undone, so they must be the true inputs of the instant, and no probe.
   */
  default boolean takeEvent(double[] u) {
    return false;
  }
}

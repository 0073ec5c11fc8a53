package portsplit.master;

import org.jspecify.annotations.Nullable;
import portsplit.model.Internal;

/**
 * Where a run stands among the check runs that measure an error without a bound.
 *
 * @param checked whether such runs are wanted
 * @param halvings how often they have halved the steps
 * @param coarser the steps of the run before; null for the first
 */
@Internal
public record Refinement(boolean checked, int halvings, @Nullable StepHistory coarser) {
  public static final Refinement FIRST = new Refinement(true, 0, null);
  public static final Refinement UNCHECKED = new Refinement(false, 0, null);

  /** For a run with each of these steps halved. */
  public Refinement halving(StepHistory steps) {
    return new Refinement(checked, halvings + 1, steps);
  }

  /** An inner tolerance of the first run, for this run. At order 4, half a step has 1/16 of it. */
  public double tightened(double first) {
    return Math.scalb(first, -4 * halvings);
  }
}

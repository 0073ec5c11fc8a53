package portsplit.master;

import java.util.List;
import java.util.Locale;
import portsplit.model.Internal;

/**
 * What is known of the error of a run with a tolerance.
 *
 * @param estimate NaN if nothing is known
 * @param variable the one with the largest measured error; empty for the energy norm
 * @param leftOut what the estimate does not see; empty if nothing
 * @param steps the shortest step in each of a few hundred equal parts of the run, as far as it got
 */
@Internal
public record ErrorEstimate(
    double tolerance,
    double estimate,
    Kind kind,
    String variable,
    String leftOut,
    List<Double> steps) {
  /** Where the estimate comes from. */
  public enum Kind {
    /**
     * The steps' errors add up to it, in the energy norm and relative to the largest state so far.
     */
    BOUND,
    /** It is the difference from another run. */
    MEASURED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** With what a comparison of two runs has found. */
  public ErrorEstimate measured(double difference, String largest, String unseen) {
    return new ErrorEstimate(tolerance, difference, Kind.MEASURED, largest, unseen, steps);
  }
}

package portsplit.master.control;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import portsplit.master.ErrorEstimate;
import portsplit.master.StepHistory;

/** Proposes the length of each step, and judges the step before any unit commits to it. */
public interface StepControl {
  /** A fixed step: whatever the {@link Schedule} has is taken. */
  StepControl FIXED = new StepControl() {};

  /** What becomes of an attempt. */
  enum Judgement {
    ACCEPTED,
    /** It must be shorter. */
    REJECTED,
    /** A unit has been given more substeps, so it must be attempted again. */
    REFINED
  }

  /** The longest that a step from this time may be. */
  default double proposed(double time) {
    return Double.POSITIVE_INFINITY;
  }

  /** Judges the schedule's present step, once the wiring is solved for it. */
  default Judgement judge() {
    return Judgement.ACCEPTED;
  }

  /** Hears that the present step will be halved. */
  default void reject() {}

  /** Hears that the present step will be taken. */
  default void accept() {}

  /**
   * Hears that the units have taken it. Returns whether a signal has jumped somewhere within it.
   */
  default boolean taken() {
    return false;
  }

  /** The steps so far, as a check run is to halve them. */
  default StepHistory toRefine() {
    return new StepHistory();
  }

  default @Nullable ErrorEstimate estimate() {
    return null;
  }

  /** A warning, if the run has missed its tolerance. */
  default Optional<String> shortfall() {
    return Optional.empty();
  }
}

package portsplit.master.control;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import portsplit.master.ErrorEstimate;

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

  /** The longest that the next step may be. */
  default double proposed() {
    return Double.POSITIVE_INFINITY;
  }

  /** Judges the schedule's present step, once the wiring is solved for it. */
  default Judgement judge() {
    return Judgement.ACCEPTED;
  }

  /** Call this once the units have taken a step. */
  default void observe(double time, double span) {}

  default @Nullable ErrorEstimate estimate() {
    return null;
  }

  /** A warning, if the run has missed its tolerance. */
  default Optional<String> shortfall() {
    return Optional.empty();
  }
}

package portsplit.master;

import java.util.List;
import java.util.Set;
import portsplit.master.unit.Unit;
import portsplit.master.unit.UnitDescription;
import portsplit.model.InputException;
import portsplit.model.Internal;
import portsplit.model.Limits;
import portsplit.model.Numbers;
import portsplit.model.Place;

/**
 * How to run a network, and what to record.
 *
 * @param step with a tolerance, the longest step
 * @param fast the fast units of {@link Scheme#IMPULSE}
 * @param interval the time between rows: 0 for every step, infinite for the first and last only
 * @param record patterns for the recorded variables; empty for ports, energies and positions
 * @param place where the run was described
 */
@Internal
public record Plan(
    Scheme scheme,
    double step,
    double start,
    double stop,
    Set<String> fast,
    double interval,
    List<String> record,
    Place place,
    Accuracy accuracy) {
  public static final int DEFAULT_ROWS = 500;

  public Plan {
    Numbers.positive("step", step);
    Numbers.finite("start", start);
    if (!(Numbers.finite("stop", stop) > start)) {
      throw new InputException(
          "stop must be after start (%s), but is %s"
              .formatted(Numbers.text(start), Numbers.text(stop)));
    }
    if (interval != Double.POSITIVE_INFINITY) {
      Numbers.nonNegative("interval", interval);
    }
    if ((stop - start) / step > Limits.STEPS) {
      throw new InputException(
          "a step of %s s makes %s steps; the limit is %s"
              .formatted(
                  Numbers.text(step),
                  Numbers.text((stop - start) / step, 3),
                  Numbers.text(Limits.STEPS)));
    }
    // At a fixed step there is at most a row for each step.
    double rows = accuracy.tolerance() > 0 && interval > 0 ? (stop - start) / interval : 0;
    if (rows > Limits.STEPS) {
      throw new InputException(
          "an interval of %s s makes %s rows; the limit is %s"
              .formatted(
                  Numbers.text(interval), Numbers.text(rows, 3), Numbers.text(Limits.STEPS)));
    } else if (rows > 0 && interval < 4 * rounding(start, stop)) {
      throw new InputException(
          "an interval of " + Numbers.text(interval) + " s is lost in rounding at these times");
    }
    if (step < 4 * rounding(start, stop)) {
      throw new InputException(
          "a step of " + Numbers.text(step) + " s is lost in rounding at these times");
    }
  }

  /** This run at a fixed step. */
  public Plan with(Scheme otherScheme, double otherStep) {
    return new Plan(
        otherScheme,
        otherStep,
        start,
        stop,
        fast,
        interval,
        record,
        place,
        new Accuracy(accuracy.order(), 0, accuracy.ofModels(), false, accuracy.refinement()));
  }

  public Plan with(Accuracy other) {
    return new Plan(scheme, step, start, stop, fast, interval, record, place, other);
  }

  /** The order of the scheme, where all units allow it. */
  public int order() {
    return scheme == Scheme.MOMENTS ? accuracy.order() : scheme.dissipative() ? 2 : 1;
  }

  /** Whether the master chooses each step. */
  public boolean controlled() {
    return scheme == Scheme.MOMENTS && accuracy.tolerance() > 0;
  }

  /** How many moments the wiring joins. */
  public int exchangedMoments() {
    return scheme == Scheme.MOMENTS ? accuracy.order() / 2 : 1;
  }

  /** How many a unit tells in advance. The error is estimated from those that are not exchanged. */
  public int knownMoments() {
    return controlled() ? 2 * exchangedMoments() : exchangedMoments();
  }

  /** The time between rows, where the steps do not set it. */
  public double rowInterval() {
    return interval > 0 ? Math.min(interval, stop - start) : (stop - start) / DEFAULT_ROWS;
  }

  /** Whether each step is a row, and the scheme knows of no motion within a step. */
  public boolean rowsShowAll() {
    return scheme != Scheme.MOMENTS && interval <= step;
  }

  public Plan recording(double otherInterval, List<String> patterns) {
    return new Plan(scheme, step, start, stop, fast, otherInterval, patterns, place, accuracy);
  }

  /** Times that differ by no more than this are one instant. */
  public double rounding() {
    return rounding(start, stop);
  }

  private static double rounding(double start, double stop) {
    return 8 * Math.ulp(Math.max(Math.abs(start), Math.abs(stop)));
  }

  /** The time between the instants at which every run ends a step: its fixed step, or its rows. */
  public double gridInterval() {
    return controlled() ? rowInterval() : step;
  }

  /** Events and ends of steps that differ by no more than this are one instant. */
  public double resolution() {
    return Math.max(rounding(), 1e-13 * gridInterval());
  }

  /** A step that is cut for an event may end this long after it. */
  public double eventTolerance() {
    return Math.max(16 * resolution(), Math.max(1e-11, innerTolerance(1e-8)) * gridInterval());
  }

  /**
   * The relative tolerance for a solver within the run, whose own default must not undo the run's.
   */
  public double innerTolerance(double own) {
    double run = accuracy.tolerance();
    return run > 0
        ? Math.min(own, Math.max(1e-12, accuracy.refinement().tightened(Math.min(own, run / 10))))
        : own;
  }

  public long steps() {
    return Math.max(1, (long) Math.ceil((stop - start - rounding()) / step));
  }

  /** Such as "8 steps of 0.25 s", for the first steps of the run. */
  public String describe(long count) {
    if (controlled()) {
      return count
          + (count == 1 ? " step" : " steps")
          + " to a tolerance of "
          + Numbers.text(accuracy.tolerance());
    }
    return count
        + (count == 1 ? " step of " : " steps of ")
        + Numbers.text(steps() == 1 ? lastStep() : step)
        + " s";
  }

  /** The length of the last step, which ends exactly at {@code stop}. */
  public double lastStep() {
    double rest = stop - (start + (steps() - 1) * step);
    return Math.abs(rest - step) <= 2 * rounding() ? step : rest;
  }

  /** The first multiple of the interval after this time, less a margin for rounding. */
  double rowAfter(double time) {
    if (controlled() || interval <= step) {
      return time;
    }
    double margin = Math.max(rounding(), 1e-9 * step);
    return start + (Math.floor((time - start + margin) / interval) + 1) * interval - margin;
  }

  /** Refuses steps of several lengths for a unit that cannot vary its step. */
  void checkStepOf(UnitDescription unit, List<? extends Unit> all) {
    for (Unit other : unit.fixedStep() || unit.selfCoupling() ? all : List.<Unit>of()) {
      if (!controlled() && other.period() > 0 && !isMultiple(other.period(), step)) {
        throw place.error(
            "unit %s cannot vary its step, so give it a step of its own, or let the run's step divide that of unit %s"
                .formatted(unit.name(), other.description().name()));
      }
    }
    if (unit.fixedStep() && controlled()) {
      throw place.error(
          "unit %s cannot vary its step, so give it a step of its own, or the run a step instead of a tolerance"
              .formatted(unit.name()));
    }
    if (unit.fixedStep() && steps() > 1 && lastStep() != step) {
      throw place.error(
          "unit %s cannot vary its step, so the run must be a whole number of steps; set stop to %s"
              .formatted(unit.name(), Numbers.text(start + steps() * step, 14)));
    }
  }

  /** Whether a time is a whole number of these steps, but for rounding. */
  public static boolean isMultiple(double time, double step) {
    return Math.abs(time - Math.rint(time / step) * step) <= 4 * Math.ulp(time);
  }

  /**
   * Whether the user has left the way of coupling to the master, by naming no scheme at a fixed
   * step.
   */
  public boolean unconstrained() {
    return scheme.dissipative() && (controlled() || accuracy.free());
  }
}

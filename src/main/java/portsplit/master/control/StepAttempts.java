package portsplit.master.control;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import portsplit.master.Plan;
import portsplit.master.coupling.CoupledStage;
import portsplit.master.coupling.WiredUnit;
import portsplit.master.coupling.Wiring;
import portsplit.master.integration.ContinuousSystem;
import portsplit.master.unit.Capabilities.Trait;
import portsplit.master.unit.Refusal;

/**
 * Attempts the schedule's step until it can be taken. An event moves its end there. A refusal, a
 * failed iteration or too large an error halves it.
 */
public final class StepAttempts {
  /** An event that moves with the step's end is followed this often. */
  private static final int MOST_CUTS = 12;

  /**
   * A held input or a noisy indicator may make events that only attempts meet. So while they come
   * within this share of each step, the shortest cut grows by that factor, up to the whole step.
   */
  private static final double STALL = 1e-3;

  private static final double ESCAPE = 4;

  private final Schedule schedule;
  private final CoupledStage stage;
  private final boolean cutAtEvents;
  private final double eventTolerance;
  private final double shortest;

  /** The units whose attempts may meet an event. */
  private final WiredUnit[] interrupting;

  /** A unit that may return early but cannot repeat a step. It moves once the others agree. */
  private final @Nullable WiredUnit leader;

  /** A system that is all there is. It needs no attempts. */
  private final @Nullable ContinuousSystem closed;

  private int cuts;
  private double shortestCut;
  private double firstEvent;

  public StepAttempts(
      Wiring wiring,
      Plan plan,
      Schedule schedule,
      CoupledStage stage,
      List<ContinuousSystem> systems,
      boolean cutAtEvents) {
    this.schedule = schedule;
    this.stage = stage;
    this.cutAtEvents = cutAtEvents;
    eventTolerance = plan.eventTolerance();
    boolean fine = plan.controlled() || Arrays.stream(wiring.units).anyMatch(WiredUnit::isJoint);
    shortest = Math.max(64 * plan.resolution(), Math.scalb(plan.gridInterval(), fine ? -20 : -10));
    closed = systems.stream().filter(s -> cutAtEvents && s.closed(wiring)).findAny().orElse(null);
    List<WiredUnit> eventful =
        Arrays.stream(wiring.units)
            .filter(wired -> cutAtEvents && wired.capabilities.has(Trait.INTERRUPTS))
            .toList();
    interrupting = eventful.stream().filter(WiredUnit::repeats).toArray(WiredUnit[]::new);
    leader = eventful.stream().filter(wired -> !wired.repeats()).findFirst().orElse(null);
  }

  /** Leaves the step in the schedule, and its inputs in the units. */
  public void find(StepControl control) {
    double time = schedule.time();
    if (closed != null) {

      schedule.endAt(closed.lead(time, schedule.span()));
    } else {
      double proposed = schedule.span();
      cuts = 0;
      firstEvent = Double.POSITIVE_INFINITY;
      boolean found;
      do {
        found = attempt(control);
      } while (!found);
      boolean stalled = firstEvent - time < Math.max(shortestCut, STALL * proposed);
      shortestCut =
          stalled && shortestCut < proposed
              ? Math.max(eventTolerance / 64, ESCAPE * shortestCut)
              : 0;
    }
    if (leader != null) {
      leader.lead(time, schedule.span());
      if (schedule.endAt(leader.eventTime())) {
        solveOrFail(time);
      }
    }
    control.accept();
  }

  private boolean attempt(StepControl control) {
    double time = schedule.time();
    double span = schedule.span();
    double event = Double.POSITIVE_INFINITY;
    try {
      stage.solve(time, span);
      for (WiredUnit wired : interrupting) {
        if (!wired.iterated()) {
          wired.attempt(time, span);
        }
        event = Math.min(event, wired.eventTime());
      }
    } catch (Refusal refusal) {
      checkHalving(span, refusal);
      control.reject();
      schedule.halve();
      return false;
    }
    firstEvent = Math.min(firstEvent, event);
    event = Math.max(event, time + shortestCut);
    if (event < schedule.end() - eventTolerance && cuts++ < MOST_CUTS && schedule.endAt(event)) {
      return false;
    }
    StepControl.Judgement judgement = control.judge();
    if (judgement == StepControl.Judgement.REJECTED) {
      control.reject();
      schedule.halve();
    }
    return judgement == StepControl.Judgement.ACCEPTED;
  }

  private void solveOrFail(double time) {
    try {
      stage.solve(time, schedule.span());
    } catch (Refusal refusal) {
      throw stage.failure(refusal);
    }
  }

  /** Fails the run if this refused span cannot be halved. */
  public void checkHalving(double span, Refusal refusal) {
    if (!cutAtEvents || span / 2 < shortest) {
      throw stage.failure(refusal);
    }
  }
}

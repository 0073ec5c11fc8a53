package portsplit.fmi.instance;

import org.jspecify.annotations.Nullable;

/** The events and early returns of an FMI 3 instance in Co-Simulation. FMI 2 has none. */
public final class Interruptions {
  /** Whether a step ends where it is interrupted. If not, it goes on after the event. */
  public boolean endStep;

  /** Times that differ by no more than this are one instant. */
  public double resolution;

  /** When a step was first interrupted, since the caller set this to infinity. */
  public double first = Double.POSITIVE_INFINITY;

  /** Whether the last step has asked for Event Mode, which has not been entered yet. */
  boolean pending;

  @Nullable Events events;
  private boolean savedPending;

  /** The time of the next time event; infinite if there is none. */
  public double due() {
    return events == null ? Double.POSITIVE_INFINITY : events.due();
  }

  void save() {
    savedPending = pending;
    if (events != null) {
      events.save();
    }
  }

  void restore() {
    pending = savedPending;
    if (events != null) {
      events.restore();
    }
  }
}

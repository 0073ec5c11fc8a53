package portsplit.fmi.instance;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import portsplit.fmi.description.ScalarVariable;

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

  /** The inputs with tokens: the values that the FMU has, and those that wait for Event Mode. */
  final Map<ScalarVariable, Object> given = new HashMap<>();

  final Map<ScalarVariable, Object> waiting = new LinkedHashMap<>();

  private boolean savedPending;

  /** Asks for an event, if this is a new value for the input. */
  void give(ScalarVariable input, Object value) {
    if (!value.equals(given.put(input, value))) {
      waiting.put(input, value);
      pending = true;
    }
  }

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

package portsplit.fmi;

import java.nio.ByteBuffer;
import portsplit.model.Numbers;
import portsplit.model.RunException;

/** The events of a Model Exchange instance: when the next is due, and how one is settled. */
public final class Events {
  private static final int MOST_ITERATIONS = 1000;

  // Offsets in fmi2EventInfo.
  private static final int MORE_NEEDED = 0;
  private static final int TERMINATE = 4;
  private static final int TIME_DEFINED = 16;
  private static final int NEXT_TIME = 24;
  private static final int SIZE = 32;

  private final Instance instance;
  private final String name;
  private final Block block;
  private final ByteBuffer info;
  private double due;

  public Events(Instance instance, String name) {
    this.instance = instance;
    this.name = name;
    block = instance.guest.queue.memory.allocate(SIZE);
    info = block.bytes;
    instance.require("fmi2EnterEventMode", "fmi2NewDiscreteStates", "fmi2EnterContinuousTimeMode");
  }

  /** The time of the next time event; infinite if there is none. */
  public double due() {
    return due;
  }

  public void enterEventMode() {
    instance.call("fmi2EnterEventMode");
  }

  /**
   * Goes from Event Mode to Continuous-Time Mode. Returns false if the FMU asks to stop instead.
   */
  public boolean settle(double time) {
    info.put(0, new byte[SIZE]);
    for (int i = 0; i == 0 || info.getInt(MORE_NEEDED) != 0; i++) {
      if (i == MOST_ITERATIONS) {
        throw new RunException(
            "unit %s: an event does not settle at t = %s s".formatted(name, Numbers.text(time)));
      }
      instance.call("fmi2NewDiscreteStates", block);
      if (info.getInt(TERMINATE) != 0) {
        return false;
      }
    }
    // Some FMUs go on naming the event that they have just had.
    boolean ahead = info.getInt(TIME_DEFINED) != 0 && info.getDouble(NEXT_TIME) > time;
    due = ahead ? info.getDouble(NEXT_TIME) : Double.POSITIVE_INFINITY;
    instance.call("fmi2EnterContinuousTimeMode");
    return true;
  }
}

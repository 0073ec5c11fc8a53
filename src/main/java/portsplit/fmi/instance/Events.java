package portsplit.fmi.instance;

import java.nio.ByteBuffer;
import portsplit.fmi.host.Block;
import portsplit.model.Numbers;
import portsplit.model.RunException;

/** The events of an instance: when the next is due, and the event iteration. */
public final class Events {
  private static final int MOST_ITERATIONS = 1000;

  // Offsets in fmi2EventInfo. FMI 3 fills the same places, through a pointer to each.
  private static final int MORE_NEEDED = 0;
  private static final int TERMINATE = 4;
  private static final int TIME_DEFINED = 16;
  private static final int NEXT_TIME = 24;
  private static final int SIZE = 32;

  private final Instance instance;
  private final String name;
  private final Block block;
  private final ByteBuffer info;
  private double due = Double.POSITIVE_INFINITY;

  /** The last time event that was taken. Some FMUs go on naming it. */
  private double taken = Double.NEGATIVE_INFINITY;

  private double savedDue;
  private double savedTaken;

  public Events(Instance instance, String name) {
    this.instance = instance;
    this.name = name;
    block = instance.guest.queue.memory.allocate(SIZE);
    info = block.bytes;
    instance.require(
        "EnterEventMode",
        "NewDiscreteStates",
        instance.exchange ? "EnterContinuousTimeMode" : "EnterStepMode");
  }

  /** The time of the next time event or tick, which may be now; infinite if there is none. */
  public double due() {
    return Math.min(due, instance.clocks.due());
  }

  public void enterEventMode() {
    instance.call("EnterEventMode");
  }

  /**
   * Goes from Event Mode to Continuous-Time Mode or Step Mode. Returns false if the FMU asks to
   * stop instead.
   */
  public boolean iterate(double time) {
    taken = due <= time ? due : taken;
    info.put(0, new byte[SIZE]);
    instance.interruptions.waiting.forEach(instance::put);
    instance.interruptions.waiting.clear();
    instance.clocks.tick(time);
    for (int i = 0; i == 0 || info.getInt(MORE_NEEDED) != 0; i++) {
      if (i == MOST_ITERATIONS) {
        throw new RunException(
            "unit %s: an event does not settle at t = %s s".formatted(name, Numbers.text(time)));
      }
      instance.clocks.beforeUpdate(time);
      instance.call("NewDiscreteStates", instance.eventInfo(block));
      if (info.getInt(TERMINATE) != 0) {
        return false;
      }
      instance.clocks.afterUpdate(time);
    }
    double named = info.getDouble(NEXT_TIME);
    double next = named * instance.timeUnit;
    next = next / instance.timeUnit < named ? Math.nextUp(next) : next;
    due = info.getInt(TIME_DEFINED) != 0 && next > taken ? next : Double.POSITIVE_INFINITY;
    instance.call(instance.exchange ? "EnterContinuousTimeMode" : "EnterStepMode");
    return true;
  }

  /** Goes with a saved state of the FMU. */
  void save() {
    instance.clocks.save();
    savedDue = due;
    savedTaken = taken;
  }

  void restore() {
    instance.clocks.restore();
    due = savedDue;
    taken = savedTaken;
  }
}

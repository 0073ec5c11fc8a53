package portsplit.fmi.instance;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import portsplit.fmi.description.ScalarVariable;
import portsplit.fmi.host.Block;
import portsplit.fmi.host.Call;
import portsplit.fmi.host.CallSequence;
import portsplit.fmi.host.Guest;
import portsplit.model.RunException;

/**
 * FMI 3's calls for a {@link VariableAccess}. Unless {@link Interruptions#endStep} is set, a step
 * goes on after an early return or an event. An event at its end waits for {@link #takeEvent}, or
 * for the next step.
 */
final class Fmi3Transfer implements VariableAccess.Transfer {
  private static final int MOST_STANDSTILLS = 1000;

  // Offsets in bytes.
  private static final int TIME = 0;
  private static final int STEP = 8;
  private static final int REACHED = 16;
  private static final int EVENT = 24;
  private static final int TERMINATE = 25;
  private static final int EARLY = 26;
  private static final int SIZE = 32;

  private final Fmi3Instance instance;
  private final Guest guest;
  private final Interruptions interruptions;
  private final ByteBuffer memory;
  private final boolean varies;

  /** The inputs that Step Mode takes, and those that only Event Mode does. */
  private final Fmi3Values inputs;

  private final Fmi3Values discrete;
  private final Fmi3Values discreteNow;
  private final Fmi3Values outputs;
  private final CallSequence withoutStep;
  private final CallSequence getting;
  private final CallSequence gettingDiscrete;
  private final CallSequence setting;
  private final CallSequence withStep;
  private final CallSequence goingOn;

  Fmi3Transfer(
      Fmi3Instance instance, List<ScalarVariable> set, List<ScalarVariable> get, boolean undone) {
    this.instance = instance;
    guest = instance.guest;
    interruptions = instance.interruptions;
    Predicate<ScalarVariable> byEvent = input -> instance.eventMode && !input.continuous();
    inputs = new Fmi3Values(instance, "Set", set, byEvent.negate());
    discrete = new Fmi3Values(instance, "Set", set, byEvent);
    discreteNow = new Fmi3Values(instance, "Get", set, byEvent);
    outputs = new Fmi3Values(instance, "Get", get, output -> true);
    Block block = guest.queue.memory.allocate(SIZE);
    memory = block.bytes;
    varies = instance.fmu.description().can("canHandleVariableCommunicationStepSize");
    withoutStep = sequence(List.of(discrete.calls, inputs.calls, outputs.calls));
    getting = sequence(List.of(outputs.calls));
    gettingDiscrete = sequence(List.of(discreteNow.calls));
    setting = sequence(List.of(discrete.calls, inputs.calls));
    withStep = sequence(List.of(inputs.calls, doStep(block, !undone), outputs.calls));
    // A rollback goes to the start of the whole step, and so to before this part of it.
    goingOn =
        sequence(List.of(doStep(block, !instance.fmu.description().savesState()), outputs.calls));
  }

  private CallSequence sequence(List<List<Call>> parts) {
    return guest.sequence(parts.stream().flatMap(List::stream).toList());
  }

  private List<Call> doStep(Block block, boolean last) {
    long at = block.address;
    return instance.exchange
        ? List.of()
        : List.of(
            instance.bind(
                "DoStep",
                block.real(TIME),
                block.real(STEP),
                last,
                at + EVENT,
                at + TERMINATE,
                at + EARLY,
                at + REACHED));
  }

  private void make(CallSequence sequence) {
    if (!guest.queue.attempt(sequence)) {
      throw sequence.failure();
    }
  }

  @Override
  public List<Call> calls() {
    return Stream.of(discrete.calls, inputs.calls, outputs.calls).flatMap(List::stream).toList();
  }

  @Override
  public void write(double[] in) {
    inputs.write(in);
    discrete.write(in);
  }

  @Override
  public void read(double[] out, int at) {
    outputs.read(out, at);
  }

  @Override
  public boolean step(double[] in, double time, double step, double[] out, int at) {
    write(in);
    if (step > 0) {
      instance.stopAsked = instance.stoppedAtOnce() ? time : Double.NaN;
      takeDueEvent(time);
    } else {
      make(withoutStep);
    }
    if (step > 0 && !(Double.isNaN(instance.stopAsked) && advance(time, step))) {
      return false;
    }
    read(out, at);
    return true;
  }

  @Override
  public boolean takeEvent(double[] in, double time, double[] out) {
    write(in);
    if (!takeDueEvent(time)) {
      return false;
    }
    make(getting);
    read(out, 0);
    return true;
  }

  /** The FMU is asked for its discrete inputs, since a rollback may have changed them. */
  private boolean takeDueEvent(double time) {
    if (!instance.eventMode || instance.stoppedAtOnce()) {
      return false;
    }
    boolean timed = interruptions.due() <= time + interruptions.resolution;
    if (!timed && !interruptions.pending) {
      if (discrete.calls.isEmpty()) {
        return false;
      }
      make(gettingDiscrete);
      if (!discrete.differ(discreteNow)) {
        return false;
      }
    }
    interruptions.pending = false;
    instance.events().enterEventMode();
    make(setting);
    boolean goesOn = instance.events().iterate(timed ? Math.max(time, interruptions.due()) : time);
    instance.stopAsked = goesOn ? Double.NaN : time;
    return true;
  }

  /**
   * The length of a step towards this end. It stops at a time event, and never just short of one.
   */
  private double length(double from, double wanted) {
    double due = interruptions.due();
    if (due <= from || due > from + wanted + interruptions.resolution || !varies) {
      return instance.stepLength(from, wanted);
    }
    double length = due - from;
    return instance.stepLength(from, from + length < due ? Math.nextUp(length) : length);
  }

  private boolean advance(double time, double step) {
    double from = instance.stepStart(time, step);
    double end = from + instance.stepLength(from, step);
    double near = Math.max(4 * Math.ulp(end), interruptions.resolution);
    double length = length(from, step);
    CallSequence calls = withStep;
    for (int standstills = 0; standstills < MOST_STANDSTILLS; calls = goingOn) {
      double unit = instance.timeUnit;
      memory.putDouble(TIME, from / unit).putDouble(STEP, length / unit).putInt(EVENT, 0);
      memory.putDouble(REACHED, (from + length) / unit);
      calls.time = from;
      guest.time = end;
      boolean done = guest.queue.attempt(calls);
      if (!done && !calls.discarded(instance.name("DoStep"))) {
        throw calls.failure();
      }
      boolean ending = memory.get(TERMINATE) != 0;
      boolean early = memory.get(EARLY) != 0;
      double reached =
          early || ending
              ? Math.min(from + length, unit * memory.getDouble(REACHED))
              : from + length;
      if (ending || !done) {
        instance.stopAsked = ending ? reached : Double.NaN;
        return false;
      }
      interruptions.pending = memory.get(EVENT) != 0 && instance.eventMode;
      boolean progress = reached - time > near;
      if (end - reached <= near) {
        return true;
      } else if (progress) {
        interruptions.first = Math.min(interruptions.first, reached);
        if (interruptions.endStep) {
          return true;
        }
      }
      takeDueEvent(reached);
      if (!Double.isNaN(instance.stopAsked)) {
        return false;
      }
      standstills = reached > from ? 0 : standstills + 1;
      from = Math.max(from, reached);
      length = length(from, end - from);
    }
    throw new RunException(
        "unit %s: fmi3DoStep keeps returning early%s, and gets no further"
            .formatted(guest.name, CallSequence.at(from)));
  }
}

package portsplit.fmi.instance;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Predicate;
import portsplit.fmi.description.ScalarVariable;
import portsplit.fmi.host.Block;
import portsplit.fmi.host.Call;
import portsplit.fmi.host.CallSequence;
import portsplit.fmi.host.Guest;
import portsplit.model.RunException;

/**
 * FMI 3's calls for a {@link VariableAccess}. A step that returns early goes on from there, and
 * events are handled on the way, so that the caller sees one whole step.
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
  private final ByteBuffer memory;

  /** The inputs that Step Mode takes, and those that only Event Mode does. */
  private final Fmi3Values inputs;

  private final Fmi3Values discrete;
  private final Fmi3Values discreteNow;
  private final Fmi3Values outputs;
  private final CallSequence withoutStep;
  private final CallSequence getting;
  private final CallSequence gettingDiscrete;
  private final CallSequence settingDiscrete;
  private final CallSequence withStep;
  private final CallSequence goingOn;

  Fmi3Transfer(
      Fmi3Instance instance, List<ScalarVariable> set, List<ScalarVariable> get, boolean undone) {
    this.instance = instance;
    guest = instance.guest;
    Predicate<ScalarVariable> byEvent = input -> instance.eventMode && !input.continuous();
    inputs = new Fmi3Values(instance, "Set", set, byEvent.negate());
    discrete = new Fmi3Values(instance, "Set", set, byEvent);
    discreteNow = new Fmi3Values(instance, "Get", set, byEvent);
    outputs = new Fmi3Values(instance, "Get", get, output -> true);
    Block block = guest.queue.memory.allocate(SIZE);
    memory = block.bytes;
    withoutStep = sequence(List.of(discrete.calls, inputs.calls, outputs.calls));
    getting = sequence(List.of(outputs.calls));
    gettingDiscrete = sequence(List.of(discreteNow.calls));
    settingDiscrete = sequence(List.of(discrete.calls));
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
  public boolean step(double[] in, double time, double step, double[] out, int at) {
    inputs.write(in);
    discrete.write(in);
    if (!(step > 0)) {
      make(withoutStep);
    } else if (!takeDiscreteInputs(time) || !advance(time, step)) {
      return false;
    }
    outputs.read(out, at);
    return true;
  }

  /** The FMU is asked what it has, since a rollback may have changed that. */
  private boolean takeDiscreteInputs(double time) {
    instance.stopAsked = instance.stoppedAtOnce() ? time : Double.NaN;
    if (discrete.calls.isEmpty() || instance.stoppedAtOnce()) {
      return !instance.stoppedAtOnce();
    }
    make(gettingDiscrete);
    if (!discrete.differ(discreteNow)) {
      return true;
    }
    instance.events().enterEventMode();
    make(settingDiscrete);
    return settle(time);
  }

  private boolean settle(double time) {
    boolean goesOn = instance.events().settle(time);
    instance.stopAsked = goesOn ? Double.NaN : time;
    return goesOn;
  }

  private boolean advance(double time, double step) {
    double from = instance.stepStart(time, step);
    double length = instance.stepLength(from, step);
    double end = from + length;
    CallSequence calls = withStep;
    for (int standstills = 0; standstills < MOST_STANDSTILLS; calls = goingOn) {
      memory.putDouble(TIME, from).putDouble(STEP, length).putDouble(REACHED, end).putInt(EVENT, 0);
      calls.time = from;
      guest.time = end;
      boolean done = guest.queue.attempt(calls);
      if (!done && !calls.discarded(instance.name("DoStep"))) {
        throw calls.failure();
      }
      boolean early = memory.get(EARLY) != 0;
      double reached =
          early || memory.get(TERMINATE) != 0 ? Math.min(end, memory.getDouble(REACHED)) : end;
      if (memory.get(TERMINATE) != 0 || !done) {
        instance.stopAsked = memory.get(TERMINATE) != 0 ? reached : Double.NaN;
        return false;
      }
      if (memory.get(EVENT) != 0 && instance.eventMode) {
        instance.events().enterEventMode();
        if (!settle(reached)) {
          return false;
        }
        make(getting);
      }
      if (end - reached <= 4 * Math.ulp(end)) {
        return true;
      }
      standstills = reached > from ? 0 : standstills + 1;
      from = Math.max(from, reached);
      length = instance.stepLength(from, end - from);
    }
    throw new RunException(
        "unit %s: fmi3DoStep keeps returning early%s, and gets no further"
            .formatted(guest.name, CallSequence.at(from)));
  }
}

package portsplit.fmi.instance;

import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;
import portsplit.fmi.description.ModelDescription;
import portsplit.fmi.description.ScalarVariable;
import portsplit.fmi.host.Block;
import portsplit.fmi.host.Call;
import portsplit.fmi.host.CallSequence;
import portsplit.fmi.host.Guest;

/**
 * The time and the continuous states of a Model Exchange instance, and what follows from them. Each
 * point is one sequence of calls.
 */
public final class ContinuousStates {
  /** What an FMU asks for when a step is complete. */
  public enum Request {
    NOTHING,
    EVENT,
    STOP
  }

  // Offsets in bytes.
  private static final int EVENT = 0;
  private static final int TERMINATE = 4;
  private static final int TIME = 8;
  private static final int VALUES = 16;

  private final Instance instance;
  private final ByteBuffer memory;
  private final DoubleBuffer values;
  private final boolean hearsOfSteps;
  private final CallSequence derivatives;
  private final CallSequence everything;
  private final VariableAccess.Transfer inputs;
  private final VariableAccess.Transfer variables;
  private final int count;
  private final CallSequence completion;

  /** With the continuous inputs that belong to a point, and the outputs that are got there. */
  public ContinuousStates(
      Instance instance,
      ModelDescription model,
      List<ScalarVariable> set,
      List<ScalarVariable> get) {
    inputs = instance.access(set, List.of(), false);
    variables = instance.access(set, get, false);
    this.instance = instance;
    count = model.states();
    int crossings = model.eventIndicators();
    hearsOfSteps = instance.hearsOfSteps();
    int size = Double.BYTES * (2 * count + crossings);
    Block block = instance.guest.queue.memory.allocate(VALUES + size);
    memory = block.bytes;
    values = block.slice(VALUES, size).bytes.asDoubleBuffer();
    List<Call> point = new ArrayList<>(List.of(instance.bind("SetTime", block.real(TIME))));
    if (count > 0) {
      point.add(instance.bind("SetContinuousStates", block.address + VALUES, count));
    }
    long results = block.address + VALUES + (long) Double.BYTES * count;
    List<Call> rates = call(count > 0, "GetDerivatives", results, count);
    List<Call> signs =
        call(crossings > 0, "GetEventIndicators", results + (long) Double.BYTES * count, crossings);
    derivatives = sequence(List.of(point, inputs.calls(), rates));
    // OpenModelica's variables stay stale once its derivatives were asked for, until the next set.
    everything = sequence(List.of(point, variables.calls(), rates, signs, point));
    completion =
        sequence(
            List.of(
                point,
                call(
                    hearsOfSteps,
                    "CompletedIntegratorStep",
                    true,
                    block.address + EVENT,
                    block.address + TERMINATE)));
    if (count > 0) {
      instance.require("GetContinuousStates", "GetNominalsOfContinuousStates");
    }
  }

  private List<Call> call(boolean needed, String function, Object... arguments) {
    return needed ? List.of(instance.bind(function, arguments)) : List.of();
  }

  private CallSequence sequence(List<List<Call>> parts) {
    return instance.guest.sequence(parts.stream().flatMap(List::stream).toList());
  }

  /** Whether the FMU must be told of every accepted step. It may then remember its past. */
  public boolean hearsOfSteps() {
    return hearsOfSteps;
  }

  public void get(double[] states) {
    instance.vector("GetContinuousStates", states);
  }

  public void nominals(double[] nominals) {
    instance.vector("GetNominalsOfContinuousStates", nominals);
  }

  /** Sets a point and gets its derivatives. Returns false if the FMU discards it. */
  public boolean derivatives(double time, double[] states, double[] in, double[] rates) {
    inputs.write(in);
    return fetch(time, states, derivatives, rates);
  }

  /** Likewise, and gets its outputs and event indicators too. */
  public boolean everything(
      double time, double[] states, double[] in, double[] rates, double[] out, double[] signs) {
    variables.write(in);
    if (!fetch(time, states, everything, rates)) {
      return false;
    }
    variables.read(out, 0);
    values.get(2 * count, signs);
    return true;
  }

  /** Sets the end of an accepted step. No earlier time may be set afterwards. */
  public Request completeStep(double time, double[] states) {
    memory.putInt(EVENT, 0).putInt(TERMINATE, 0);
    if (!evaluate(time, states, completion)) {
      throw completion.failure();
    }
    if (memory.getInt(TERMINATE) != 0) {
      return Request.STOP;
    }
    return memory.getInt(EVENT) != 0 ? Request.EVENT : Request.NOTHING;
  }

  private boolean fetch(double time, double[] states, CallSequence calls, double[] result) {
    if (evaluate(time, states, calls)) {
      values.get(states.length, result);
      instance.perSecond(result);
      return true;
    } else if (calls.status == Guest.DISCARD) {
      return false;
    }
    throw calls.failure();
  }

  private boolean evaluate(double time, double[] states, CallSequence calls) {
    memory.putDouble(TIME, time / instance.timeUnit);
    values.put(0, states);
    instance.guest.time = time;
    return instance.guest.queue.attempt(calls);
  }
}

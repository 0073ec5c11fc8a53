package portsplit.fmi.instance;

import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;
import portsplit.fmi.description.ModelDescription;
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
  private final CallSequence indicators;
  private final CallSequence completion;

  public ContinuousStates(Instance instance, ModelDescription model) {
    this.instance = instance;
    int count = model.states();
    int crossings = model.eventIndicators();
    hearsOfSteps = instance.hearsOfSteps();
    int size = Double.BYTES * (count + Math.max(count, crossings));
    Block block = instance.guest.queue.memory.allocate(VALUES + size);
    memory = block.bytes;
    values = block.slice(VALUES, size).bytes.asDoubleBuffer();
    List<Call> point = new ArrayList<>(List.of(instance.bind("SetTime", block.real(TIME))));
    if (count > 0) {
      point.add(instance.bind("SetContinuousStates", block.address + VALUES, count));
    }
    long results = block.address + VALUES + (long) Double.BYTES * count;
    derivatives = at(point, count > 0, "GetDerivatives", results, count);
    indicators = at(point, crossings > 0, "GetEventIndicators", results, crossings);
    completion =
        at(
            point,
            hearsOfSteps,
            "CompletedIntegratorStep",
            true,
            block.address + EVENT,
            block.address + TERMINATE);
    if (count > 0) {
      instance.require("GetContinuousStates", "GetNominalsOfContinuousStates");
    }
  }

  /** The calls that set a point, and one more if it is needed. */
  private CallSequence at(List<Call> point, boolean needed, String function, Object... arguments) {
    List<Call> calls = new ArrayList<>(point);
    if (needed) {
      calls.add(instance.bind(function, arguments));
    }
    return instance.guest.sequence(calls);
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
  public boolean derivatives(double time, double[] states, double[] rates) {
    return fetch(time, states, derivatives, rates);
  }

  /** Sets a point and gets its event indicators. Returns false if the FMU discards it. */
  public boolean indicators(double time, double[] states, double[] result) {
    return fetch(time, states, indicators, result);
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
      return true;
    } else if (calls.status == Guest.DISCARD) {
      return false;
    }
    throw calls.failure();
  }

  private boolean evaluate(double time, double[] states, CallSequence calls) {
    memory.putDouble(TIME, time);
    values.put(0, states);
    instance.guest.time = time;
    return instance.guest.queue.attempt(calls);
  }
}

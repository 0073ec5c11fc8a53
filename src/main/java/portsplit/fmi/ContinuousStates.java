package portsplit.fmi;

import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.List;

/**
 * The time and the continuous states of a Model Exchange instance, and what follows from them. Each
 * point is one native call, through the bridge's {@code Point} structure, and allocates nothing.
 */
public final class ContinuousStates {
  /** What an FMU asks for when a step is complete. */
  public enum Request {
    NOTHING,
    EVENT,
    STOP
  }

  private static final List<String> CALLS =
      List.of(
          "fmi2SetTime",
          "fmi2SetContinuousStates",
          "fmi2GetDerivatives",
          "fmi2GetEventIndicators",
          "fmi2CompletedIntegratorStep");

  // Bits for those calls.
  private static final int SET = 1 | 2;
  private static final int DERIVATIVES = 4;
  private static final int INDICATORS = 8;
  private static final int COMPLETE = 16;

  // Offsets in bytes.
  private static final int CALL = 64;
  private static final int EVENT = 72;
  private static final int TERMINATE = 76;
  private static final int TIME = 80;
  private static final int VALUES = 88;

  private final Instance instance;
  private final ByteBuffer memory;
  private final DoubleBuffer values;
  private final long address;
  private final boolean hearsOfSteps;

  public ContinuousStates(Instance instance, ModelDescription model) {
    this.instance = instance;
    int count = model.states();
    int indicators = model.eventIndicators();
    hearsOfSteps = !model.modelExchange().orElseThrow().flag("completedIntegratorStepNotNeeded");
    memory = NativeExchange.allocate(VALUES + Double.BYTES * (count + Math.max(count, indicators)));
    address = NativeExchange.address(memory);
    boolean[] needed = {true, count > 0, count > 0, indicators > 0, hearsOfSteps};
    for (int call = 0; call < needed.length; call++) {
      memory.putLong(needed[call] ? instance.address(CALLS.get(call)) : 0);
    }
    memory.putLong(instance.component()).putLong(count).putLong(indicators);
    values = memory.position(VALUES).asDoubleBuffer();
    if (count > 0) {
      instance.require("fmi2GetContinuousStates", "fmi2GetNominalsOfContinuousStates");
    }
  }

  /** Whether the FMU must be told of every accepted step. It may then remember its past. */
  public boolean hearsOfSteps() {
    return hearsOfSteps;
  }

  public void get(double[] states) {
    instance.vector("fmi2GetContinuousStates", states);
  }

  public void nominals(double[] nominals) {
    instance.vector("fmi2GetNominalsOfContinuousStates", nominals);
  }

  /** Sets a point and gets its derivatives. Returns false if the FMU discards it. */
  public boolean derivatives(double time, double[] states, double[] rates) {
    return fetch(time, states, DERIVATIVES, rates);
  }

  /** Sets a point and gets its event indicators. Returns false if the FMU discards it. */
  public boolean indicators(double time, double[] states, double[] indicators) {
    return fetch(time, states, INDICATORS, indicators);
  }

  /** Sets the end of an accepted step. No earlier time may be set afterwards. */
  public Request completeStep(double time, double[] states) {
    check(evaluate(time, states, hearsOfSteps ? SET | COMPLETE : SET));
    if (memory.getInt(TERMINATE) != 0) {
      return Request.STOP;
    }
    return memory.getInt(EVENT) != 0 ? Request.EVENT : Request.NOTHING;
  }

  private boolean fetch(double time, double[] states, int call, double[] result) {
    int status = evaluate(time, states, SET | call);
    if (status == Instance.DISCARD) {
      return false;
    }
    check(status);
    values.get(states.length, result);
    return true;
  }

  private int evaluate(double time, double[] states, int calls) {
    memory.putDouble(TIME, time);
    values.put(0, states);
    return Bridge.evaluate(address, calls);
  }

  private void check(int status) {
    if (status != 0) {
      throw instance.failure(CALLS.get((int) memory.getLong(CALL)), status, "");
    }
  }
}

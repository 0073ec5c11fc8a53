package portsplit.fmi;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import portsplit.model.Numbers;
import portsplit.model.RunException;

/**
 * The bridge's {@code Exchange} structure, kept in native memory so that a step allocates nothing.
 */
final class NativeExchange implements Slave.Exchange {
  private static final List<String> CALLS = List.of("fmi2SetReal", "fmi2DoStep", "fmi2GetReal");

  // Offsets in bytes.
  private static final int CALL = 64;
  private static final int STATUS = 72;
  private static final int TIME = 80;
  private static final int STEP = 88;
  private static final int VALUES = 96;

  final long address;
  boolean waiting;

  private final Instance instance;
  private final CallQueue queue;
  private final ByteBuffer memory;
  private final int sets;
  private final double[] result;
  private boolean unread;

  NativeExchange(Instance instance, CallQueue queue, int[] set, int[] get, boolean undone) {
    this.instance = instance;
    this.queue = queue;
    sets = set.length;
    result = new double[get.length];
    int references = VALUES + Double.BYTES * (set.length + get.length);
    memory = allocate(references + Integer.BYTES * (set.length + get.length));
    address = address(memory);
    CALLS.forEach(function -> memory.putLong(instance.address(function)));
    memory.putLong(instance.component()).putLong(set.length).putLong(get.length);
    memory.putLong(address + references).putLong(undone ? 0 : 1);
    memory.position(references).asIntBuffer().put(set).put(get);
  }

  static ByteBuffer allocate(int bytes) {
    return ByteBuffer.allocateDirect(bytes).order(ByteOrder.nativeOrder());
  }

  static long address(ByteBuffer buffer) {
    return Pointer.nativeValue(Native.getDirectBufferPointer(buffer));
  }

  @Override
  public void submit(double[] values, double time, double step) {
    if (waiting) {
      queue.flush();
    }
    for (int i = 0; i < sets; i++) {
      memory.putDouble(VALUES + Double.BYTES * i, values[i]);
    }
    double from = step > 0 ? instance.stepStart(time, step) : time;
    memory.putDouble(TIME, from).putDouble(STEP, step > 0 ? instance.stepLength(from, step) : 0);
    queue.add(this);
    waiting = true;
    unread = true;
  }

  @Override
  public double[] result() {
    if (unread) {
      if (waiting) {
        queue.flush();
      }
      for (int i = 0; i < result.length; i++) {
        result[i] = memory.getDouble(VALUES + Double.BYTES * (sets + i));
      }
      unread = false;
    }
    return result;
  }

  /** Makes the calls now. Returns false if the FMU discarded the step, and nothing was got. */
  boolean attempt(double[] values, double time, double step) {
    submit(values, time, step);
    NativeExchange failed = queue.attempt();
    if (failed != null
        && (failed != this
            || memory.getLong(CALL) != 1
            || memory.getLong(STATUS) != Instance.DISCARD)) {
      throw failed.failure();
    }
    return failed == null;
  }

  RunException failure() {
    String when =
        memory.getDouble(STEP) > 0 ? " at t = " + Numbers.text(memory.getDouble(TIME)) + " s" : "";
    return instance.failure(
        CALLS.get((int) memory.getLong(CALL)), (int) memory.getLong(STATUS), when);
  }
}

package portsplit.fmi.instance;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import portsplit.fmi.host.Block;
import portsplit.fmi.host.Call;
import portsplit.fmi.host.CallSequence;
import portsplit.fmi.host.Guest;

/** Sets Reals, steps and gets Reals, in one sequence of calls. */
final class NativeExchange implements Slave.Exchange {
  private static final String DO_STEP = "DoStep";

  // Offsets in bytes.
  private static final int TIME = 0;
  private static final int STEP = 8;
  private static final int VALUES = 16;

  private final Instance instance;
  private final Guest guest;
  private final Block block;
  private final ByteBuffer memory;
  private final int sets;
  private final double[] result;
  private final boolean undone;
  private final List<Call> setting;
  private final List<Call> getting = new ArrayList<>();
  private @Nullable CallSequence withStep;
  private @Nullable CallSequence withoutStep;

  /** The sequence whose values have not been read yet. */
  private @Nullable CallSequence unread;

  /**
   * @param undone whether a rollback may go back to before the start of its step
   * @param before calls to make before the others
   * @param after calls to make after them
   */
  NativeExchange(
      Instance instance,
      int[] set,
      int[] get,
      boolean undone,
      List<Call> before,
      List<Call> after) {
    this.instance = instance;
    this.undone = undone;
    guest = instance.guest;
    sets = set.length;
    result = new double[get.length];
    block = guest.queue.memory.allocate(VALUES + Double.BYTES * (set.length + get.length));
    memory = block.bytes;
    setting = new ArrayList<>(before);
    if (set.length > 0) {
      setting.add(instance.bind("SetReal", set, set.length, block.address + VALUES));
    }
    if (get.length > 0) {
      long values = block.address + VALUES + (long) Double.BYTES * sets;
      getting.add(instance.bind("GetReal", get, get.length, values));
    }
    getting.addAll(after);
  }

  private CallSequence sequence(boolean step) {
    return guest.sequence(calls(step)).touching(block);
  }

  List<Call> calls(boolean step) {
    List<Call> calls = new ArrayList<>(setting);
    if (step) {
      calls.add(instance.bind(DO_STEP, block.real(TIME), block.real(STEP), !undone));
    }
    calls.addAll(getting);
    return calls;
  }

  /** Has any calls made that still need the values in the block. */
  void flush() {
    if (unread != null && unread.waiting) {
      guest.queue.flush();
    }
  }

  /** Writes a value to set. Any calls that wait must have been {@linkplain #flush made}. */
  void put(int index, double value) {
    memory.putDouble(VALUES + Double.BYTES * index, value);
  }

  /** A value that the last calls have got. */
  double got(int index) {
    return memory.getDouble(VALUES + Double.BYTES * (sets + index));
  }

  private CallSequence timed(double time, double step) {
    if (!(step > 0)) {
      withoutStep = withoutStep == null ? sequence(false) : withoutStep;
      return withoutStep;
    }
    double from = instance.stepStart(time, step);
    memory.putDouble(TIME, from / instance.timeUnit);
    memory.putDouble(STEP, instance.stepLength(from, step) / instance.timeUnit);
    if (withStep == null) {
      withStep = sequence(true);
    }
    withStep.time = from;
    guest.time = time + step;
    return withStep;
  }

  @Override
  public void submit(double[] values, double time, double step) {
    flush();
    for (int i = 0; i < sets; i++) {
      put(i, values[i]);
    }
    CallSequence sequence = timed(time, step);
    guest.queue.add(sequence);
    unread = sequence;
  }

  @Override
  public double[] result() {
    if (unread != null) {
      flush();
      for (int i = 0; i < result.length; i++) {
        result[i] = got(i);
      }
      unread = null;
    }
    return result;
  }

  /**
   * Like {@link #submit} for the values that were {@link #put}, but a failure waits for {@link
   * #finish}.
   */
  void begin(double time, double step) {
    if (step > 0 || !setting.isEmpty() || !getting.isEmpty()) {
      unread = timed(time, step);
      guest.queue.begin(unread);
    }
  }

  /** Has the calls made. Returns false if the FMU discarded the step, and nothing was got. */
  boolean finish() {
    CallSequence sequence = unread;
    if (sequence == null || guest.queue.finish(sequence)) {
      return true;
    } else if (sequence.discarded(instance.name(DO_STEP))) {
      return false;
    }
    throw sequence.failure();
  }
}

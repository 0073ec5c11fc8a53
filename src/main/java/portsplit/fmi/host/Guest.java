package portsplit.fmi.host;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import portsplit.model.Place;
import portsplit.model.RunException;

/** An FMU's loaded binary and the calls into it, whatever its FMI version and its process. */
public final class Guest {
  // The statuses, on which FMI 2 and 3 agree.
  public static final int WARNING = 1;
  public static final int DISCARD = 2;
  public static final int ERROR = 3;
  static final int FATAL = 4;

  private static final int MOST_BYTES = 1 << 28;

  /** An instance that could not be freed may go on using its memory from a thread of its own. */
  private static final Queue<CallQueue> ABANDONED = new ConcurrentLinkedQueue<>();

  public final String name;
  public final CallQueue queue;
  public final FmuLog log;
  public final SharedLibrary binary;

  /** Of the bridge's {@code Guest} structure. It is the environment to give with a logger. */
  public final long address;

  /** The time that the FMU has reached, for the report of a crash. */
  public double time = Double.NaN;

  private final List<String> statuses;
  private boolean lost;
  private boolean closed;

  /**
   * Loads a binary.
   *
   * @param statuses the name of each status, from 0
   */
  public Guest(
      String name, Path file, Place fmu, CallQueue queue, FmuLog log, List<String> statuses) {
    this.name = name;
    this.queue = queue;
    this.log = log;
    this.statuses = statuses;
    Block block = queue.memory.allocate(CallBoard.GUEST_BYTES);
    address = block.address;
    block.bytes.putLong(address).putLong(queue.board.address);
    queue.admit(this);
    binary = new SharedLibrary(this, file, fmu);
  }

  /** A call of a function of the binary, which is refused if it lacks that. */
  public Call call(String function, Object... arguments) {
    return new Call(function, binary.function(function), Arrays.asList(arguments));
  }

  /** Writes calls down to be made often. Arrays among their arguments are copied now. */
  public CallSequence sequence(List<Call> calls) {
    return new CallSequence(this, calls, queue.memory);
  }

  /**
   * Makes a call now, and returns what it returns: a pointer, or in the low half a status. Its
   * arrays of numbers are copied there and back.
   */
  public long invoke(Call call) {
    queue.flush();
    queue.scratch.rewind();
    var once = new CallSequence(this, List.of(call), queue.scratch);
    queue.attempt(once);
    once.copyBack();
    return queue.result();
  }

  public long invoke(BridgeFunction service, Object... arguments) {
    return invoke(new Call(service.occasion, queue.address(service), Arrays.asList(arguments)));
  }

  /** Makes a call that returns a status. */
  public int status(Call call) {
    int status = (int) invoke(call);
    note(status);
    return status;
  }

  /** The C string at an address that the FMU has just given. */
  public String text(long pointer) {
    byte[] text =
        new byte[Math.toIntExact(invoke(BridgeFunction.COPY_TEXT, new byte[0], 0, pointer))];
    invoke(BridgeFunction.COPY_TEXT, text, text.length, pointer);
    return new String(text, StandardCharsets.UTF_8);
  }

  /** The bytes at an address that the FMU has just given. */
  public byte[] bytes(long pointer, long size) {
    if (size < 0 || size > MOST_BYTES || (pointer == 0 && size > 0)) {
      throw new RunException(
          "unit %s gives a Binary value of %s bytes that cannot be read"
              .formatted(name, Long.toUnsignedString(size)));
    }
    byte[] bytes = new byte[(int) size];
    if (size > 0) {
      invoke(BridgeFunction.COPY_BYTES, bytes, pointer, size);
    }
    return bytes;
  }

  /** After a fatal status no call is allowed, and a pending step may still be running. */
  void note(int status) {
    lost |= status >= FATAL || status < 0;
  }

  /** Whether no further call may be made. */
  public boolean lost() {
    return lost;
  }

  /** The error for a status; {@code when} follows its name. */
  public RunException failure(String function, int status, String when) {
    note(status);
    String returned =
        status >= 0 && status < statuses.size()
            ? statuses.get(status)
            : "the invalid status " + status;
    return new RunException(
        "unit %s: %s returned %s%s%s".formatted(name, function, returned, when, log.explanation()));
  }

  /** Makes these last calls in turn and unloads the binary, as far as calls are still allowed. */
  public void close(Runnable... farewells) {
    if (closed) {
      return;
    }
    queue.drop();
    for (Runnable farewell : farewells) {
      if (!lost) {
        queue.afterResults(farewell);
      }
    }
    if (!lost) {
      queue.afterResults(binary::close);
    } else if (queue.address(BridgeFunction.QUIT) == 0) {
      ABANDONED.add(queue);
    }
    closed = true;
    log.close();
  }
}

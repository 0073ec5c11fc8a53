package portsplit.fmi.host;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import portsplit.model.Names;
import portsplit.model.RunException;

/**
 * Sequences that wait to be made in one native call, or in one turn of a host. One thread uses a
 * queue at a time.
 */
public final class CallQueue implements AutoCloseable {
  private static final int FIRST_BYTES = 1 << 14;
  private static final int SCRATCH_BYTES = 1 << 12;

  /** For what lasts as long as the queue. */
  public final NativeArena memory;

  /** For one call, after which it is used again. */
  final NativeArena scratch;

  final Block board;

  private final FmuProcess residence;
  private final Consumer<String> warnings;
  private final List<Guest> guests = new ArrayList<>();
  private final CallSequence[] waiting = new CallSequence[CallBoard.MOST_SEQUENCES];
  private int count;
  private int logged;

  /** What the FMUs of a host that ended well have printed, under a heading; else "". */
  String printed = "";

  /** The sequence that was made last. */
  private int last;

  /** What every call throws once the host has ended. */
  private @Nullable RunException loss;

  CallQueue(FmuProcess residence, Consumer<String> warnings) {
    this.residence = residence;
    this.warnings = warnings;
    board = residence.board();
    // Between processes, what one side writes must not share a cache line with anything else.
    int alignment = residence instanceof HostProcess ? 64 : Long.BYTES;
    memory = new NativeArena(residence::grow, FIRST_BYTES, alignment);
    scratch = new NativeArena(memory::allocate, SCRATCH_BYTES, Long.BYTES);
  }

  void admit(Guest guest) {
    guests.add(guest);
  }

  /** The address of one of our functions. */
  public long address(BridgeFunction service) {
    return board.bytes.getLong(service.slot());
  }

  public void add(CallSequence sequence) {
    if (count == waiting.length) {
      flush();
    }
    if (waiting[count] != sequence) {
      waiting[count] = sequence;
      board.bytes.putLong(CallBoard.QUEUE + count * Long.BYTES, sequence.address);
    }
    sequence.waiting = true;
    count++;
  }

  /** Adds calls whose failure is for {@link #finish} to tell. */
  public void begin(CallSequence sequence) {
    sequence.watched = true;
    sequence.status = 0;
    add(sequence);
  }

  /** Has these calls made, if they still wait. Returns false if one of them failed. */
  public boolean finish(CallSequence sequence) {
    if (sequence.waiting) {
      flush();
    }
    return sequence.status == 0;
  }

  /** Makes the calls that wait, and then these. Returns false if one of these fails. */
  public boolean attempt(CallSequence sequence) {
    begin(sequence);
    return finish(sequence);
  }

  public void flush() {
    while (count > 0) {
      int asked = count;
      int failed = run();
      if (failed < asked && !waiting[failed].watched) {
        throw waiting[failed].failure();
      }
      for (int i = failed + 1; i < asked; i++) {
        add(waiting[i]);
      }
    }
  }

  /** Forgets what waits: after a failure, its instances are about to be freed. */
  void drop() {
    count = 0;
  }

  /** What the last call returned, as far as it returns anything. */
  long result() {
    return board.bytes.getLong(CallBoard.RESULT);
  }

  /**
   * Makes the calls in order, and stops at one that fails. Returns how many sequences succeeded.
   */
  private int run() {
    int asked = count;
    count = 0;
    if (loss != null) {
      throw loss;
    }
    int stopped = residence.run(asked);
    for (int i = 0; i < asked; i++) {
      waiting[i].waiting = false;
    }
    last = asked - 1;
    if (board.bytes.getInt(CallBoard.LOGGED) != logged) {
      readMessages();
    }
    if (stopped == CallBoard.NOWHERE) {
      return asked;
    } else if (stopped == CallBoard.GONE) {
      loss = loss((HostProcess) residence);
      throw loss;
    }
    CallSequence failed = waiting[stopped >> 8];
    failed.stoppedAt = stopped & 0xff;
    failed.status = (int) result();
    if (!Double.isNaN(failed.time)) {
      failed.guest.note(failed.status); // the run may end before anyone asks how this step went
    }
    return stopped >> 8;
  }

  /** Of more than the board holds, the first are lost. One that is half written waits. */
  private void readMessages() {
    int written = board.bytes.getInt(CallBoard.LOGGED);
    if (Integer.compareUnsigned(written - logged, CallBoard.MESSAGE_COUNT) > 0) {
      logged = written - CallBoard.MESSAGE_COUNT;
    }
    for (; logged != written; logged++) {
      int at =
          CallBoard.MESSAGES
              + CallBoard.MESSAGE_BYTES * Math.floorMod(logged + 1, CallBoard.MESSAGE_COUNT);
      if (board.bytes.getInt(at + CallBoard.MESSAGE_NUMBER) != logged + 1) {
        return;
      }
      String text =
          board.text(at + CallBoard.MESSAGE_TEXT, CallBoard.MESSAGE_BYTES - CallBoard.MESSAGE_TEXT);
      for (Guest guest : guests) {
        if (guest.address == board.bytes.getLong(at)) {
          guest.log.add(board.bytes.getInt(at + CallBoard.MESSAGE_STATUS), text);
        }
      }
    }
  }

  private RunException loss(HostProcess host) {
    HostEnding ending = Objects.requireNonNull(host.ending());
    int position = host.present();
    boolean within = position >= 0 && position >> 8 <= last;
    CallSequence sequence = waiting[within ? position >> 8 : last];
    Guest guest = sequence.guest;
    String call = sequence.name(position & 0xff);
    // A thread of an FMU can end the process at any time, and the exit handlers are everyone's.
    boolean anyones = host.crashedInThread() && guests.size() > 1;
    boolean known = within && !anyones && !call.equals(BridgeFunction.QUIT.occasion);
    String where =
        anyones ? "in a thread that an FMU started" : within ? "in " + call : "between calls";
    String output = host.printed().text(owners());
    return new RunException(
        "%s %s %s%s%s%s%s"
            .formatted(
                known ? "unit " + guest.name : owners(),
                ending.verb(),
                where,
                CallSequence.at(Double.isNaN(sequence.time) ? guest.time : sequence.time),
                ending.cause(),
                guest.log.explanation(),
                output.isEmpty() ? "" : "\n" + output),
        new HostLoss(known ? guest.name : "", ending.byItself()));
  }

  private String owners() {
    List<String> names = guests.stream().map(guest -> guest.name).toList();
    return (names.size() == 1 ? "unit " : "the process of the units ") + Names.some(names, 4);
  }

  /** Whether the host has ended, so that no call can be made. */
  boolean gone() {
    return loss != null;
  }

  /** Makes calls on which no result depends, so that the end of the host in them is a warning. */
  public void afterResults(Runnable calls) {
    if (gone()) {
      return;
    }
    try {
      calls.run();
    } catch (RunException e) {
      if (!gone()) {
        throw e;
      }
      warnings.accept("while shutting down, " + e.getMessage());
    }
  }

  /** Lets a host end as a C program does, so that its FMUs' files are complete. */
  @Override
  public void close() {
    if (residence instanceof HostProcess host && !gone()) {
      drop();
      if (!guests.isEmpty()) {
        afterResults(() -> quit(host));
      }
      host.stop();
    }
  }

  private void quit(HostProcess host) {
    try {
      guests.get(guests.size() - 1).invoke(BridgeFunction.QUIT);
    } catch (RunException e) {
      if (!host.endedWell()) {
        throw e;
      }
      printed = host.printed().text(owners());
    }
  }
}

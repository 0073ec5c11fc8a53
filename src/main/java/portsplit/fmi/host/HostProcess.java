package portsplit.fmi.host;

import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import portsplit.fmi.archive.Platform;
import portsplit.fmi.archive.TemporaryFolder;
import portsplit.model.Numbers;
import portsplit.model.RunException;

/** Calls FMUs in the program of src/main/c/host, through a file that both processes map. */
final class HostProcess implements FmuProcess {
  /** The host maps this much of the file. */
  private static final long MOST_BYTES = 1L << 31;

  private static final int PAGE = 4096;

  /** After Ctrl-C a call gets this long, so that a healthy run ends between two steps. */
  private static final long GRACE_NANOSECONDS = 250_000_000;

  // How long a side spins for the other: when every process has a core, and when they compete.
  private static final int LONG_SPIN_NANOSECONDS = 100_000;
  private static final int SHORT_SPIN_NANOSECONDS = 2000;

  private static final List<HostProcess> RUNNING = new ArrayList<>();
  private static volatile boolean interrupted;

  private final double timeout;
  private final RandomAccessFile file;
  private final Process process;
  private final Block board;
  private final long localBoard;
  private long size;
  private @Nullable HostEnding ending;

  /** Starts a host in which a call may take this many seconds. */
  HostProcess(double timeout) throws IOException {
    this.timeout = timeout;
    Bridge.load();
    try (var folder = new TemporaryFolder()) {
      Path memory = boardFile(folder);
      file = new RandomAccessFile(memory.toFile(), "rw");
      try {
        var first = new Block(map(CallBoard.SIZE), 0);
        first.bytes.putInt(CallBoard.GUARDED, 1).putInt(CallBoard.MASTER_TURN, 1);
        localBoard = Bridge.address(first.bytes);
        process = start(folder.path().resolve("portsplit-host"), memory);
        awaitStart();
        board = new Block(first.bytes, first.bytes.getLong(CallBoard.SELF));
      } catch (IOException e) {
        file.close();
        throw e;
      } finally {
        memory.toFile().delete();
      }
    }
    running(true);
  }

  /** In memory if there is room: on a disk, freeing the file would delay the end of the run. */
  private static Path boardFile(TemporaryFolder otherwise) throws IOException {
    var memory = new File("/dev/shm");
    return memory.canWrite() && memory.getUsableSpace() > MOST_BYTES
        ? Files.createTempFile(memory.toPath(), "portsplit-", null)
        : otherwise.path().resolve("board");
  }

  /** A program cannot be started while a process that another thread is starting has it open. */
  private static synchronized Process start(Path program, Path memory) throws IOException {
    Files.write(program, Platform.host().hostProgram()).toFile().setExecutable(true);
    return new ProcessBuilder(program.toString(), memory.toString())
        .redirectErrorStream(true)
        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
        .start();
  }

  private void awaitStart() throws IOException {
    int answer = CallBoard.PENDING;
    while (answer == CallBoard.PENDING && process.isAlive()) {
      answer = Bridge.await(localBoard);
    }
    if (answer != CallBoard.NOWHERE) {
      process.destroyForcibly();
      throw new IOException("it ended at once");
    }
  }

  /** Makes every call that takes long end its host. The JVM is about to exit. */
  static void interruptAll() {
    interrupted = true;
  }

  private void running(boolean now) {
    synchronized (RUNNING) {
      RUNNING.remove(this);
      if (now) {
        RUNNING.add(this);
      }
      int cores = Runtime.getRuntime().availableProcessors();
      int spin = 2 * RUNNING.size() <= cores ? LONG_SPIN_NANOSECONDS : SHORT_SPIN_NANOSECONDS;
      for (HostProcess host : RUNNING) {
        host.board.bytes.putInt(CallBoard.SPIN_NANOSECONDS, cores > 1 ? spin : 0);
      }
    }
  }

  /** Writes the zeros, since a full disk would otherwise show only as a fault in a later access. */
  private ByteBuffer map(int bytes) throws IOException {
    int rounded = (bytes + PAGE - 1) / PAGE * PAGE;
    if (size + rounded > MOST_BYTES) {
      throw new IOException("it is limited to 2 GiB");
    }
    file.write(new byte[rounded]);
    size += rounded;
    return file.getChannel().map(FileChannel.MapMode.READ_WRITE, size - rounded, rounded);
  }

  @Override
  public Block board() {
    return board;
  }

  @Override
  public Block grow(int bytes) {
    long address = board.address + size;
    try {
      return new Block(map(bytes), address);
    } catch (IOException e) {
      throw new RunException("cannot share more memory with the FMUs' process: " + e, e);
    }
  }

  @Override
  public int run(int count) {
    int answer = Bridge.ask(localBoard, count);
    return answer >= CallBoard.NOWHERE ? answer : awaitSlowly(answer);
  }

  private int awaitSlowly(int first) {
    int answer = first;
    int call = CallBoard.PENDING;
    long since = 0;
    while (answer == CallBoard.PENDING && ending == null) {
      long now = System.nanoTime();
      if (call != present()) {
        call = present();
        since = now;
      }
      boolean unwanted = interrupted || Thread.currentThread().isInterrupted();
      if (unwanted && now - since > GRACE_NANOSECONDS) {
        ending = new HostEnding(false, "was interrupted", "");
      } else if ((now - since) * 1e-9 > timeout && call != CallBoard.NOWHERE) {
        ending =
            new HostEnding(false, "exceeded the timeout of " + Numbers.text(timeout) + " s", "");
      } else {
        boolean alive = process.isAlive();
        answer = Bridge.await(localBoard);
        if (answer == CallBoard.PENDING && !alive) {
          ending = new HostEnding(false, "was killed", "");
        }
      }
    }
    if (answer == CallBoard.GONE) {
      ending = HostEnding.of(board.bytes.getInt(CallBoard.ENDING));
    }
    if (ending == null) {
      return answer;
    }
    stop();
    return CallBoard.GONE;
  }

  /** The position of the call that is being made, or was when the process ended. */
  int present() {
    return board.bytes.getInt(CallBoard.PRESENT);
  }

  /** How the process has ended, if it has. */
  @Nullable HostEnding ending() {
    return ending;
  }

  /** Whether it has crashed in a thread that an FMU started. */
  boolean crashedInThread() {
    return board.bytes.getInt(CallBoard.IN_THREAD) != 0;
  }

  /** Whether it has ended by {@code exit(0)}. */
  boolean endedWell() {
    return ending != null && ending.byItself() && board.bytes.getInt(CallBoard.ENDING) == 0;
  }

  /** Ends the process, whatever it is doing. */
  void stop() {
    running(false);
    boolean pending = Thread.interrupted(); // it would cut the wait short
    try (file) {
      process.getOutputStream().close();
      if (!process.waitFor(1, TimeUnit.SECONDS)) {
        process.destroyForcibly();
      }
    } catch (IOException e) {
      process.destroyForcibly();
    } catch (InterruptedException e) {
      pending = true;
    }
    if (pending) {
      Thread.currentThread().interrupt();
    }
  }

  /** The last of what was printed, once the process has ended. */
  PrintedOutput printed() {
    long count = board.bytes.getLong(CallBoard.PRINTED);
    byte[] last = new byte[(int) Math.max(0, Math.min(count, CallBoard.OUTPUT_BYTES))];
    for (int i = 0; i < last.length; i++) {
      last[i] =
          board.bytes.get(
              CallBoard.OUTPUT + (int) ((count - last.length + i) % CallBoard.OUTPUT_BYTES));
    }
    return PrintedOutput.of(last, count);
  }
}

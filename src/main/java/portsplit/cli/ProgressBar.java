package portsplit.cli;

import java.io.Console;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleSupplier;

/** A bar with the time left, redrawn in place. A run of under half a second shows none. */
final class ProgressBar implements AutoCloseable {
  static final String ERASE = "\r" + " ".repeat(64) + "\r";
  private static final int WIDTH = 30;

  private final PrintWriter err;
  private final CountDownLatch closed = new CountDownLatch(1);
  private boolean drawn;

  ProgressBar(PrintWriter err, DoubleSupplier share, boolean shown) {
    this.err = err;
    if (shown) {
      var thread = new Thread(() -> follow(share), "portsplit-progress");
      thread.setDaemon(true);
      thread.start();
    }
  }

  /** Java can tell only whether input and output are a terminal; from 22 to 24 it must be asked. */
  @SuppressWarnings("SystemConsoleNull")
  static boolean onTerminal() {
    Object console = System.console();
    try {
      return console != null && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException e) {
      return true;
    }
  }

  private void follow(DoubleSupplier share) {
    long began = System.nanoTime();
    try {
      while (!closed.await(500, TimeUnit.MILLISECONDS)) {
        draw(line(share.getAsDouble(), (System.nanoTime() - began) * 1e-9));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  static String line(double share, double seconds) {
    int filled = (int) (share * WIDTH);
    long left = share > 0 ? Math.round(seconds * (1 - share) / share) : -1;
    String time =
        left < 0
            ? ""
            : String.format(
                Locale.ROOT, "  %d:%02d:%02d left", left / 3600, left / 60 % 60, left % 60);
    return "["
        + "#".repeat(filled)
        + "-".repeat(WIDTH - filled)
        + "] "
        + (int) (100 * share)
        + "%"
        + time;
  }

  private synchronized void draw(String line) {
    if (closed.getCount() > 0) {
      err.print(ERASE + line);
      err.flush();
      drawn = true;
    }
  }

  @Override
  public synchronized void close() {
    closed.countDown();
    if (drawn) {
      err.print(ERASE);
      err.flush();
    }
  }
}

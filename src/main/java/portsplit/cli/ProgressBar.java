package portsplit.cli;

import java.io.Console;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleSupplier;

/**
 * A bar with the time left, redrawn in place. A run of under half a second shows none. Until the
 * first step is done, which may include a long factorisation, it counts the time instead.
 */
final class ProgressBar implements AutoCloseable {
  static final String ERASE = "\r" + " ".repeat(64) + "\r";
  private static final int WIDTH = 30;
  private static final double PATIENCE_SECONDS = 2;

  private final PrintWriter err;
  private final CountDownLatch closed = new CountDownLatch(1);
  private final long commandBegan;
  private boolean drawn;

  ProgressBar(PrintWriter err, DoubleSupplier share, long commandBegan, boolean shown) {
    this.err = err;
    this.commandBegan = commandBegan;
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
        long now = System.nanoTime();
        double done = share.getAsDouble();
        if (done > 0) {
          draw(line(done, (now - began) * 1e-9));
        } else if ((now - commandBegan) * 1e-9 > PATIENCE_SECONDS) {
          began = now; // the time left is that of the steps alone
          draw(line(0, (now - commandBegan) * 1e-9));
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  static String line(double share, double seconds) {
    if (!(share > 0)) {
      return "preparing  " + clock(seconds);
    }
    int filled = (int) (share * WIDTH);
    return "[%s%s] %s%%  %s left"
        .formatted(
            "#".repeat(filled),
            "-".repeat(WIDTH - filled),
            (int) (100 * share),
            clock(seconds * (1 - share) / share));
  }

  private static String clock(double seconds) {
    long whole = Math.round(seconds);
    return String.format(Locale.ROOT, "%d:%02d:%02d", whole / 3600, whole / 60 % 60, whole % 60);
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
      drawn = false;
      err.print(ERASE);
      err.flush();
    }
  }
}

package portsplit.cli;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import portsplit.fmi.archive.TemporaryFolder;
import portsplit.fmi.host.Hosts;

/** While open, Ctrl-C first cancels the work and waits for it to put its files in order. */
final class Interruption implements AutoCloseable {
  /** An FMU in our own process may hang in a step; the process must still end. */
  private static final long PATIENCE_MILLISECONDS = 3000;

  private final CountDownLatch closed = new CountDownLatch(1);

  Interruption(Runnable cancel) {
    TemporaryFolder.beforeExit(
        () -> {
          if (closed.getCount() > 0) {
            cancel.run();
            Hosts.interruptAll();
            awaitClosing();
          }
        });
  }

  private void awaitClosing() {
    try {
      // The command then needs a moment to print why it ended.
      Thread.sleep(closed.await(PATIENCE_MILLISECONDS, TimeUnit.MILLISECONDS) ? 200 : 0);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    closed.countDown();
  }
}

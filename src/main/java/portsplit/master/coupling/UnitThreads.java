package portsplit.master.coupling;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import portsplit.model.RunException;

/**
 * Advances a fixed group of units. Heavy ones are shared among threads, each always on the same
 * one, so results do not depend on the number of threads. Light ones stay on the caller's.
 */
public final class UnitThreads implements AutoCloseable {
  /**
   * A parked thread takes about as long to wake as a stage takes, so waiting starts by spinning.
   */
  private static final int SPINS = 20_000;

  public static final UnitThreads NONE = new UnitThreads(List.of(), 1);

  private final WiredUnit[] own;
  private final Worker[] workers;

  private boolean reading;
  private final boolean announcing;
  private double time;
  private double span;
  private int count;
  private double horizon;
  private volatile long round;
  private volatile boolean closed;

  public UnitThreads(List<WiredUnit> units, int threads) {
    List<WiredUnit> heavy = units.stream().filter(wired -> wired.description.heavy()).toList();
    announcing = units.stream().filter(WiredUnit::foreign).count() > 1;
    int shares = Math.max(1, Math.min(threads, heavy.size()));
    List<WiredUnit> rest = new ArrayList<>(units);
    workers = new Worker[shares - 1];
    for (int w = 0; w < workers.length; w++) {
      int share = w + 1;
      List<WiredUnit> given =
          IntStream.range(0, heavy.size())
              .filter(i -> i % shares == share)
              .mapToObj(heavy::get)
              .toList();
      rest.removeAll(new HashSet<>(given));
      workers[w] = new Worker(given.toArray(WiredUnit[]::new));
    }
    own = rest.toArray(WiredUnit[]::new);
    for (Worker worker : workers) {
      worker.thread.start();
    }
  }

  /** Advances split units freely this many times, and the others once with their {@code u}. */
  public void advance(double fromTime, double bySpan, int times, double nextHorizon) {
    time = fromTime;
    span = bySpan;
    count = times;
    horizon = nextHorizon;
    reading = false;
    serveAll();
  }

  /** Reads each ledger on the unit's own thread, whose core has the state in its cache. */
  public void readLedgers() {
    reading = true;
    serveAll();
  }

  private void serveAll() {
    if (workers.length == 0) {
      serve(own);
      return;
    }
    long next = round + 1;
    round = next;
    for (Worker worker : workers) {
      LockSupport.unpark(worker.thread);
    }
    try {
      serve(own);
    } finally {
      for (Worker worker : workers) {
        for (int spins = 0; worker.done != next; spins++) {
          pause(spins, 50_000);
        }
      }
    }
    for (Worker worker : workers) {
      if (worker.failure instanceof RuntimeException failure) {
        throw failure;
      } else if (worker.failure instanceof Error failure) {
        throw failure;
      }
    }
  }

  private void serve(WiredUnit[] units) {
    for (int i = 0; announcing && !reading && i < units.length; i++) {
      try {
        units[i].unit.announce(time, span, units[i].u);
      } catch (RunException e) {
        throw units[i].blamed(e);
      }
    }
    for (WiredUnit wired : units) {
      if (!reading && wired.split == null) {
        wired.commit(
            time, span, wired.sent.length > 0 || wired.capabilities.bound() != null ? horizon : 0);
      }
      try {
        if (reading) {
          System.arraycopy(wired.unit.ledger(), 0, wired.ledger, 0, wired.ledger.length);
        } else if (wired.split != null) {
          wired.split.advanceFreely(time, span, count);
        }
        if (!reading && workers.length > 0 && wired.description.heavy()) {
          wired.unit.output(); // a unit may put the work off until it is read
        }
      } catch (RunException e) {
        throw wired.blamed(e);
      }
    }
  }

  private static void pause(int spins, long nanoseconds) {
    if (spins >= 0 && spins < SPINS) {
      Thread.onSpinWait();
    } else {
      LockSupport.parkNanos(nanoseconds);
    }
  }

  @Override
  public void close() {
    closed = true;
    for (Worker worker : workers) {
      LockSupport.unpark(worker.thread);
    }
  }

  private final class Worker {
    final Thread thread;
    volatile long done;
    @Nullable Throwable failure;

    Worker(WiredUnit[] units) {
      thread = new Thread(() -> work(units), "portsplit-units");
      thread.setDaemon(true);
    }

    private void work(WiredUnit[] units) {
      for (int spins = 0; !closed; spins++) {
        long next = round;
        if (next == done) {
          pause(spins, 1_000_000_000);
          continue;
        }
        try {
          serve(units);
        } catch (RuntimeException | Error e) {
          failure = e;
        }
        done = next;
        spins = 0;
      }
    }
  }
}

package portsplit.system;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import portsplit.master.Master;
import portsplit.master.Plan;
import portsplit.model.Internal;
import portsplit.model.UnitSpec;

/**
 * Says within ten seconds that work will take more than a minute, or that it may, and says so again
 * whenever the expected time has doubled.
 */
@Internal
public final class Forecast implements AutoCloseable {
  private static final double LONG_SECONDS = 60;

  /** Late enough for the JIT to have settled, and early enough to speak within ten seconds. */
  private static final double PATIENCE_SECONDS = 7;

  private record Sample(double time, double share) {}

  private final DoubleSupplier clock;
  private final Consumer<String> listener;
  private final double began;
  private final CountDownLatch closed = new CountDownLatch(1);

  /** Those of the present run, from its first progress on. */
  private final List<Sample> samples = new ArrayList<>();

  private DoubleSupplier share = () -> 0;
  private String remedy = "";
  private boolean repeated;
  private int runs;
  private double runBegan;
  private boolean spoken;
  private double announced;

  /** The clock is in seconds. Nothing is said but in {@link #look}. */
  Forecast(DoubleSupplier clock, Consumer<String> listener) {
    this.clock = clock;
    this.listener = listener;
    began = clock.getAsDouble();
  }

  /** Looks every second until it is closed. The listener is called on a thread of its own. */
  public static Forecast start(Consumer<String> listener) {
    var forecast = new Forecast(() -> System.nanoTime() * 1e-9, listener);
    var thread = new Thread(forecast::keepLooking, "portsplit-forecast");
    thread.setDaemon(true);
    thread.start();
    return forecast;
  }

  private void keepLooking() {
    try {
      while (!closed.await(1, TimeUnit.SECONDS)) {
        look();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /**
   * Follows work that begins now.
   *
   * @param done the share of it that is done
   * @param advice what would shorten it, as an order
   * @param mayRepeat whether it may be followed by the same with twice the steps
   */
  public synchronized void follow(DoubleSupplier done, String advice, boolean mayRepeat) {
    share = done;
    remedy = advice;
    repeated = mayRepeat;
    runs++;
    runBegan = clock.getAsDouble();
    samples.clear();
  }

  /** The observer, with each run of this system also followed. */
  public PilotObserver following(RunInfo run, PilotObserver observer) {
    Plan plan = run.plan();
    boolean tolerant = plan.accuracy().tolerance() > 0;
    boolean imported = run.network().units().stream().anyMatch(UnitSpec.OfFmu.class::isInstance);
    String advice =
        !tolerant
            ? "give a tolerance instead of the step, take a longer step, stop earlier, or record"
                + " fewer rows with an interval"
            : plan.controlled() && !imported
                ? "loosen the tolerance, or stop earlier"
                : plan.controlled()
                    ? "loosen the tolerance, stop earlier, or set check = false in [run], which"
                        + " runs it only once"
                    : "loosen the tolerance, stop earlier, or give a step, which is run only once";
    return new PilotObserver() {
      @Override
      public <T> T over(Master master, Supplier<T> work) {
        follow(master::progress, advice, tolerant && (imported || !plan.controlled()));
        return observer.over(master, work);
      }
    };
  }

  synchronized void look() {
    double now = clock.getAsDouble();
    double done = Math.min(1, share.getAsDouble());
    if (done > 0) {
      samples.add(new Sample(now, done));
    }
    double spent = now - began;
    if (spent < PATIENCE_SECONDS || closed.getCount() == 0) {
      return;
    }
    double left = secondsLeft(now, done);
    boolean tooLong = left > 0 && spent + left > Math.max(LONG_SECONDS, 2 * announced);
    // With two seconds more of patience, a run that has only just begun can show its pace.
    boolean unknown = Double.isNaN(left) && spent >= PATIENCE_SECONDS + 2;
    if (tooLong || (!spoken && (unknown || (repeated && !Double.isNaN(left))))) {
      spoken = true;
      announced = tooLong ? spent + left : 0;
      listener.accept(
          message(spent, left, now - runBegan)
              + (remedy.isEmpty() ? "" : " To shorten it, " + remedy + "."));
    }
  }

  /**
   * By the pace of the later half of the run, which leaves out a slow start, and shows soon that
   * the steps have become short. NaN until there has been progress between two looks.
   */
  private double secondsLeft(double now, double done) {
    if (done == 1) {
      return 0;
    }
    for (int k = (samples.size() - 1) / 2; k >= 0 && !samples.isEmpty(); k--) {
      Sample then = samples.get(k);
      if (done > then.share) {
        return (1 - done) * (now - then.time) / (done - then.share);
      }
    }
    return Double.NaN;
  }

  private String message(double spent, double left, double spentOnRun) {
    if (Double.isNaN(left)) {
      return "this may take more than a minute: after %s, %s."
          .formatted(
              duration(spent),
              runs == 0
                  ? "the system is still being read and opened"
                  : "too little is done to tell how long");
    } else if (!repeated) {
      return "at this pace, this will take about %s more.".formatted(duration(left));
    }
    return ("this %s take more than a minute. To meet the tolerance, the system may be run several"
            + " times, each with twice the steps of the last: run %s needs about %s more, and a"
            + " next one would take about %s.")
        .formatted(
            spent + left > LONG_SECONDS ? "will" : "may",
            runs,
            duration(left),
            duration(2 * (spentOnRun + left)));
  }

  private static String duration(double seconds) {
    if (seconds < 120) {
      return Math.max(1, Math.round(seconds)) + " s";
    } else if (seconds < 2 * 3600) {
      return Math.round(seconds / 60) + " min";
    }
    return seconds < 48 * 3600
        ? Math.round(seconds / 3600) + " h"
        : Math.round(seconds / (24 * 3600)) + " days";
  }

  /** Nothing is said after this has returned. */
  @Override
  public synchronized void close() {
    closed.countDown();
  }
}

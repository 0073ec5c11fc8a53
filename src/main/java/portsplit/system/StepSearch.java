package portsplit.system;

import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import portsplit.analysis.LinearSystem;
import portsplit.fmi.host.Hosting;
import portsplit.master.Accuracy;
import portsplit.master.ErrorEstimate;
import portsplit.master.Master;
import portsplit.master.Plan;
import portsplit.master.Scheme;
import portsplit.model.Network;
import portsplit.model.Numbers;
import portsplit.model.RunException;
import portsplit.model.UnitSpec;

/**
 * Finds, by pilot runs, the one step and the substeps with which a scheme other than moments keeps
 * a tolerance (docs/reference/pilot-runs.md).
 */
final class StepSearch {
  /** A safety factor, since the error may be larger between the compared instants. */
  private static final double MARGIN = 1.25;

  /** The share of the tolerance that the reference run may use up. */
  private static final double REFERENCE_SHARE = 0.02;

  /** With more, a run by moments costs far more than pilots at half the step. */
  private static final int MOST_REFERENCE_STATES = 2000;

  /** An error above this says nothing of the step that is needed. */
  private static final double ASYMPTOTIC = 0.3;

  private static final double MOST_STEPS = 2e7;
  private static final double MOST_STEPS_WITH_FMUS = 2e6;
  private static final double MOST_GROWTH = 16;
  private static final int MOST_FAILURES = 4;

  /** Up to this many states and ports, a unit takes its substeps as one product. */
  private static final int SMALL = 160;

  private static final int FREE_SUBSTEPS = 64;

  /** To fall on the stop and on the jumps of tables is worth this many steps. */
  private static final double MOST_ALIGNED_STEPS = 20_000;

  /** A run to make, and what its error is. */
  record Choice(Network network, Plan plan, ErrorEstimate error) {}

  /** A pilot run, and a bound on its error if one is known. */
  private record Pilot(Samples samples, double error) {}

  private final Network given;
  private final Plan plan;
  private final Hosting hosting;
  private final PilotObserver watch;
  private final ErrorMeasure measure;
  private final double tolerance;
  private final double duration;

  /** The longest step. It divides the time between samples, and every step divides it in turn. */
  private final double longest;

  private @Nullable Pilot reference;
  private boolean cancelled;
  private int failures;

  StepSearch(Network network, Plan plan, Hosting hosting, PilotObserver watch) {
    this.hosting = hosting;
    if (CheckRuns.runsOnce(network, plan)) {
      throw plan.place()
          .error(
              "with check = false the FMUs run only once, but %s needs pilot runs to keep a tolerance; give a step, or use moments"
                  .formatted(plan.scheme()));
    }
    // Bad input is refused before any time is spent.
    Attempts.open(network, plan, Engine.JAVA, hosting, warning -> {}, Session::master);
    given = network;
    this.plan = plan;
    this.watch = watch;
    measure = new ErrorMeasure(network);
    tolerance = plan.accuracy().forSteps();
    duration = plan.stop() - plan.start();
    longest = alignedStep();
  }

  /** The longest part of the time between samples that falls on the stop and on tables' jumps. */
  private double alignedStep() {
    double interval = Samples.interval(plan);
    double most = MOST_ALIGNED_STEPS * interval / duration;
    DoubleStream jumps =
        given.inputs().stream()
            .flatMapToDouble(input -> input.signal().jumps())
            .filter(time -> time > plan.start() && time < plan.stop());
    long parts = 1;
    for (double time : DoubleStream.concat(DoubleStream.of(plan.stop()), jumps).toArray()) {
      for (long finer = parts; finer <= most; finer += parts) {
        if (Math.abs(Math.IEEEremainder(time - plan.start(), interval / finer))
            <= plan.rounding()) {
          parts = finer;
          break;
        }
      }
    }
    return interval / parts;
  }

  private double alignedAtMost(double step) {
    return longest / Math.max(1, Math.ceil(longest / step - 1e-9));
  }

  /** Whether this plan's step is still to be found. */
  static boolean needed(Plan plan) {
    return plan.accuracy().tolerance() > 0 && !plan.controlled();
  }

  Choice find() {
    if (LinearSystem.obstacleApart(given).isEmpty() && measure.size() <= MOST_REFERENCE_STATES) {
      reference = reference();
    }
    Network network = given;
    Network finer = withFreeSubsteps();
    double step = alignedAtMost(plan.step());
    double most =
        Math.max(
            measure.leftOut().isEmpty() ? MOST_STEPS : MOST_STEPS_WITH_FMUS, 4 * duration / step);
    double lastStep = Double.NaN;
    double lastError = Double.NaN;
    while (true) {
      double error = error(network, step);
      if (error > tolerance && error < ASYMPTOTIC && finer != null) {
        double other = error(finer, step);
        if (other < error / 2) {
          network = finer;
          error = other;
          lastError = Double.NaN;
        }
        finer = null;
      }
      if (error <= tolerance) {
        return new Choice(
            network,
            at(step).recording(plan.rowInterval(), plan.record()),
            new ErrorEstimate(
                plan.accuracy().tolerance(),
                plan.accuracy().spent() + error,
                ErrorEstimate.Kind.MEASURED,
                "",
                measure.leftOut(),
                List.of(step)));
      }
      double needed = duration / step * (error < ASYMPTOTIC ? growth(error, plan.order()) : 2);
      if (needed > most) {
        throw unmet(
            "a step of %s s leaves an error of %s, so %s steps or more would be needed"
                .formatted(Numbers.text(step, 3), Numbers.text(error, 2), Numbers.text(needed, 2)),
            null);
      }
      // Events, or links that hold their input, may lower the order.
      double seen = StepHalving.order(lastStep, lastError, step, error);
      double order = seen < plan.order() ? Math.max(0.5, seen) : plan.order();
      double growth = error < ASYMPTOTIC ? Math.min(MOST_GROWTH, growth(error, order)) : 8;
      lastStep = step;
      lastError = error < ASYMPTOTIC ? error : Double.NaN;
      step = alignedAtMost(Math.max(step / growth, duration / most));
    }
  }

  /** By how much the steps must grow in number, with some room to spare. */
  private double growth(double error, double order) {
    return Math.pow(error / (0.8 * tolerance), 1 / order);
  }

  /** Null if it would be the given network. */
  private @Nullable Network withFreeSubsteps() {
    List<UnitSpec> units =
        given.units().stream()
            .map(
                unit ->
                    unit instanceof UnitSpec.OfModel own
                            && own.substeps() < FREE_SUBSTEPS
                            && own.model().states().size() + own.model().ports().size() <= SMALL
                        ? own.withSubsteps(FREE_SUBSTEPS)
                        : unit)
            .toList();
    return units.equals(given.units()) ? null : given.withUnits(units);
  }

  /** The tolerance stays, since the solver of a Model Exchange FMU follows it. */
  private Plan at(double step) {
    return plan.with(plan.scheme(), step).with(plan.accuracy());
  }

  private Pilot reference() {
    var tight = new Accuracy(Accuracy.HIGHEST_ORDER, REFERENCE_SHARE * tolerance).charged(0);
    try {
      return pilot(given, plan.with(Scheme.MOMENTS, duration).with(tight));
    } catch (RunException e) {
      throw fatal(e) ? e : unmet("no run is accurate enough to check it against", e);
    }
  }

  /** The estimated error at this step; infinite if the run fails, as a long step may make it. */
  private double error(Network network, double step) {
    try {
      var runs = new StepHalving<>(step, h -> pilot(network, at(h)).samples, measure::between);
      double error =
          reference != null
              ? MARGIN * measure.between(runs.finest(), reference.samples) + reference.error
              : MARGIN * 2 * runs.halve();
      return error
          + 8 * Math.ulp(1.0) * Math.sqrt(duration / step); // the engines differ by round-off
    } catch (RunException e) {
      if (fatal(e)) {
        throw e;
      } else if (++failures == MOST_FAILURES) {
        throw new RunException(
            "%s\nThat was a pilot run for the tolerance, at a step of %s s; those at longer steps failed too."
                .formatted(e.getMessage(), Numbers.text(step, 3)),
            e);
      }
      return Double.POSITIVE_INFINITY;
    }
  }

  private boolean fatal(RunException failure) {
    return cancelled || Attempts.hopeless(failure);
  }

  private RunException unmet(String why, @Nullable RunException cause) {
    String message =
        "the tolerance of %s cannot be met by %s: %s; ask for a larger one, or use moments"
            .formatted(Numbers.text(tolerance), plan.scheme(), why);
    return cause == null ? new RunException(message) : new RunException(message, cause);
  }

  /** The Java engine gives the same values, and shows all states without exporting them. */
  private Pilot pilot(Network network, Plan pilot) {
    Plan sampled = pilot.recording(Samples.interval(plan), measure.patterns());
    return Attempts.open(
        network,
        sampled,
        Engine.JAVA,
        hosting,
        warning -> {},
        session -> {
          cancelled = true; // the observer throws before the run if it is cancelled
          return watch.over(session.master(), () -> sample(session.master(), sampled));
        });
  }

  private Pilot sample(Master master, Plan sampled) {
    var samples = new Samples(sampled, master.columns(), measure.names());
    try {
      master.run(samples, Runtime.getRuntime().availableProcessors());
      ErrorEstimate error = master.findings().error();
      return new Pilot(samples, error == null ? Double.NaN : error.estimate());
    } finally {
      cancelled = master.cancelled();
    }
  }
}

package portsplit.system;

import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import portsplit.analysis.LinearSystem;
import portsplit.fmi.host.Hosting;
import portsplit.master.Accuracy;
import portsplit.master.ErrorEstimate;
import portsplit.master.Master;
import portsplit.master.Plan;
import portsplit.master.Row;
import portsplit.master.Scheme;
import portsplit.master.Summary;
import portsplit.model.Network;
import portsplit.model.Numbers;
import portsplit.model.RunException;
import portsplit.model.UnitSpec;

/**
 * Finds, by pilot runs, the one step and the substeps with which a scheme other than moments keeps
 * a tolerance (docs/reference/pilot-runs.md).
 */
final class StepSearch {
  /** For the instants that are not compared. */
  private static final double MARGIN = 1.25;

  /** The share of the tolerance that the reference run may use up. */
  private static final double REFERENCE_SHARE = 0.02;

  /** With more, a run by moments costs far more than pilots at half the step. */
  private static final int MOST_REFERENCE_STATES = 2000;

  /** An error above this says nothing of the step that is needed. */
  private static final double TELLING = 0.3;

  private static final double MOST_STEPS = 2e7;
  private static final double MOST_STEPS_WITH_FMUS = 2e6;
  private static final double MOST_GROWTH = 16;
  private static final int MOST_FAILURES = 4;

  /** Up to this many states and ports, a unit takes its substeps as one product. */
  private static final int SMALL = 160;

  private static final int FREE_SUBSTEPS = 64;
  private static final double KEPT_VALUES = 4e6;

  /** A run to make, and what its error is. */
  record Choice(Network network, Plan plan, ErrorEstimate error) {}

  /** The compared values of a run by instant, and a bound on their error if one is known. */
  private record Samples(SortedMap<Long, double[]> values, double error) {}

  private final Network given;
  private final Plan plan;
  private final Hosting hosting;
  private final PilotObserver watch;
  private final ErrorMeasure measure;
  private final StepGrid grid;
  private final double tolerance;
  private final double duration;
  private @Nullable Samples reference;
  private boolean cancelled;
  private int failures;

  StepSearch(Network network, Plan plan, Hosting hosting, PilotObserver watch) {
    this.hosting = hosting;
    // Bad input is refused before any time is spent.
    Attempts.open(network, plan, Engine.JAVA, hosting, warning -> {}, Session::master);
    given = network;
    this.plan = plan;
    this.watch = watch;
    measure = new ErrorMeasure(network);
    grid = StepGrid.of(network, plan);
    tolerance = plan.accuracy().tolerance();
    duration = plan.stop() - plan.start();
  }

  /** Whether this plan's step is still to be found. */
  static boolean needed(Plan plan) {
    return plan.accuracy().tolerance() > 0 && !plan.controlled();
  }

  Choice find() {
    if (LinearSystem.obstacle(given).isEmpty() && measure.size() <= MOST_REFERENCE_STATES) {
      reference = reference();
    }
    Network network = given;
    Network finer = withFreeSubsteps();
    double step = grid.atMost(plan.step());
    double most =
        Math.max(
            measure.leftOut().isEmpty() ? MOST_STEPS : MOST_STEPS_WITH_FMUS, 4 * duration / step);
    double lastStep = Double.NaN;
    double lastError = Double.NaN;
    while (true) {
      double error = error(network, step);
      if (error > tolerance && error < TELLING && finer != null) {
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
            new ErrorEstimate(tolerance, error, measure.leftOut(), List.of(step)));
      }
      double needed = duration / step * (error < TELLING ? growth(error, plan.order()) : 2);
      if (needed > most) {
        throw unmet(
            "a step of %s s leaves an error of %s, so %s steps or more would be needed"
                .formatted(Numbers.text(step, 3), Numbers.text(error, 2), Numbers.text(needed, 2)),
            null);
      }
      // Events, or links that hold their input, may lower the order.
      double seen = Math.log(lastError / error) / Math.log(lastStep / step);
      double order = seen < plan.order() ? Math.max(0.5, seen) : plan.order();
      double growth = error < TELLING ? Math.min(MOST_GROWTH, growth(error, order)) : 8;
      lastStep = step;
      lastError = error < TELLING ? error : Double.NaN;
      step = grid.atMost(Math.max(step / growth, duration / most));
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

  private Samples reference() {
    var tight = new Accuracy(Accuracy.HIGHEST_ORDER, REFERENCE_SHARE * tolerance);
    try {
      return pilot(given, plan.with(Scheme.MOMENTS, duration).with(tight));
    } catch (RunException e) {
      throw fatal(e) ? e : unmet("no run is accurate enough to check it against", e);
    }
  }

  /** The estimated error at this step; infinite if the run fails, as a long step may make it. */
  private double error(Network network, double step) {
    try {
      Samples run = pilot(network, at(step));
      // At order 1 or more, half the step has at most half the error.
      double error =
          reference != null
              ? MARGIN * measure.between(run.values, reference.values) + reference.error
              : MARGIN * 2 * measure.between(run.values, pilot(network, at(step / 2)).values);
      return error + 8 * Math.ulp(1.0) * Math.sqrt(duration / step); // the engines round otherwise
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
  private Samples pilot(Network network, Plan pilot) {
    return Attempts.open(
        network,
        pilot.recording(grid.interval(), measure.patterns()),
        Engine.JAVA,
        hosting,
        warning -> {},
        session -> {
          cancelled = true; // unless the watch lets it begin
          return watch.over(session.master(), () -> sample(session.master()));
        });
  }

  private Samples sample(Master master) {
    int[] positions = measure.positions(master.columns());
    SortedMap<Long, double[]> values = new TreeMap<>();
    try {
      Summary summary =
          master.run(
              row -> keep(row, positions, values), Runtime.getRuntime().availableProcessors());
      ErrorEstimate error = summary.error();
      return new Samples(values, error == null ? Double.NaN : error.estimate());
    } finally {
      cancelled = master.cancelled();
    }
  }

  /** Keeps evenly spread instants, and more near the start, where the state may still be small. */
  private void keep(Row row, int[] positions, SortedMap<Long, double[]> values) {
    double instants = Math.max(32, Math.min(1000, KEPT_VALUES / measure.size()));
    long stride = (long) Math.ceil(duration / grid.interval() / instants);
    double position = (row.time() - plan.start()) / grid.interval();
    long index = Math.round(position);
    boolean last = row.time() == plan.stop();
    boolean onGrid = Math.abs(position - index) * grid.interval() <= 2 * plan.rounding();
    if (last || (onGrid && (index % stride == 0 || Long.bitCount(index) == 1))) {
      values.put(
          last ? Long.MAX_VALUE : index,
          Arrays.stream(positions).mapToDouble(row::value).toArray());
    }
  }
}

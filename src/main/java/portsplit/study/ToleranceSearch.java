package portsplit.study;

import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import portsplit.master.Plan;
import portsplit.master.Scheme;
import portsplit.model.InputException;
import portsplit.model.Numbers;
import portsplit.report.Plot;
import portsplit.system.RunInfo;

/**
 * Finds the quickest run whose error is within a tolerance. For each scheme and number of substeps
 * it brackets the fewest steps that do, guided by the scheme's order, and accepts only a measured
 * error.
 */
public final class ToleranceSearch {
  /** Stands for the substeps that the system gives its units. */
  public static final int AS_GIVEN = 0;

  /** A small unit takes 8 or more substeps as one product, so 64 may cost no more than 8. */
  private static final int[] SUBSTEPS = {AS_GIVEN, 1, 8, 64};

  /** Numbers of steps, about 25% apart, that cut a decimal span into short decimal steps. */
  private static final long[] COUNTS =
      LongStream.concat(
              LongStream.of(1, 2, 4, 5, 8, 10, 16, 20, 25, 32, 40, 50, 64, 80),
              LongStream.iterate(1, scale -> scale <= 100_000_000, scale -> 10 * scale)
                  .flatMap(
                      scale ->
                          LongStream.of(100, 125, 160, 200, 250, 320, 400, 500, 640, 800)
                              .map(count -> count * scale)))
          .toArray();

  /** One guess moves by at most this many of those numbers: a factor of ten. */
  private static final int LONGEST_JUMP = 10;

  /** The time of a shorter run is too much set-up and noise to predict a longer one from. */
  private static final double MEASURABLE_SECONDS = 0.02;

  /** A run that was made, with its error and time. */
  public record Choice(Plan plan, int substeps, double error, double seconds) {
    @Override
    public String toString() {
      return "%s at a step of %s s%s, with an error of %s in %s s of stepping"
          .formatted(
              RunInfo.method(plan),
              Numbers.text(plan.step()),
              substeps == AS_GIVEN ? "" : " and substeps = " + substeps,
              Numbers.text(error, 3),
              Numbers.text(seconds, 2));
    }
  }

  private final ReferenceSolution reference;
  private final double tolerance;
  private final double budget;

  /** The reference may itself be off, so a run must do this much better than the tolerance. */
  private final double allowed;

  private @Nullable Choice cheapest;
  private @Nullable Choice closest;

  ToleranceSearch(ReferenceSolution reference, double tolerance, double budgetSeconds) {
    this.reference = reference;
    this.tolerance = tolerance;
    budget = budgetSeconds;
    allowed = tolerance - reference.uncertainty();
  }

  /** Starts from each of these plans, one for each scheme. */
  void run(TrialRunner given, List<Plan> schemes, DoubleConsumer progress) {
    // The highest order is likely the cheapest, and then cuts the other searches short.
    List<Plan> starts =
        schemes.stream().sorted(Comparator.comparingInt(plan -> -plan.order())).toList();
    for (int i = 0; i < starts.size() && allowed > 0; i++) {
      progress.accept((double) i / starts.size());
      double single = 0;
      for (int substeps : SUBSTEPS) {
        boolean own = substeps == AS_GIVEN;
        // Under moments a small unit's flow is exact, and a large one's has the scheme's order.
        boolean matters = starts.get(i).scheme() != Scheme.MOMENTS && !given.hasSubsteps(substeps);
        if ((own || matters) && single * substeps <= budget) {
          double seconds =
              bracket(own ? given : given.withSubsteps(substeps), starts.get(i), substeps);
          single = own && !Double.isNaN(seconds) ? seconds : single;
        }
      }
    }
  }

  /** Returns the time of its first run. */
  private double bracket(TrialRunner trials, Plan start, int substeps) {
    int failing = -1;
    int meeting = COUNTS.length;
    int at = index((double) start.steps());
    Trial trial = attempt(trials, start, at, substeps);
    double first = trial.seconds();
    double order = start.order();
    while (true) {
      double error = trial.error(reference.values());
      if (error <= allowed) {
        meeting = at;
      } else {
        failing = at;
      }
      // An error as large as the solution says nothing of the step that is needed.
      boolean asymptotic = error <= Math.max(allowed, reference.norm());
      double factor = asymptotic ? Math.pow(error / allowed, 1 / order) : 4;
      if (meeting == failing + 1 || (meeting == COUNTS.length && tooSlow(trial, factor))) {
        return first;
      }
      int guess = index((double) COUNTS[at] * factor);
      int low = Math.max(failing + 1, at - LONGEST_JUMP);
      int high = Math.min(meeting - 1, at + LONGEST_JUMP);
      at = Math.max(low, Math.min(high, guess));
      Trial next = attempt(trials, start, at, substeps);
      if (meeting == COUNTS.length && stalled(trial, next)) {
        return first;
      }
      // A link that holds its input lowers the order of moments to 2.
      double seen = next.order(trial, reference.values());
      order = seen < start.order() ? Math.min(start.order(), Math.max(2, seen)) : start.order();
      trial = next;
    }
  }

  /** The first of the counts that is at least this one. */
  private static int index(double count) {
    int index = 0;
    while (index < COUNTS.length - 1 && COUNTS[index] < count) {
      index++;
    }
    return index;
  }

  /** Whether that many times the steps would take too long, or longer than a known choice. */
  private boolean tooSlow(Trial trial, double factor) {
    double limit = cheapest == null ? budget : Math.min(budget, 2 * cheapest.seconds);
    return trial.seconds() > limit
        || (trial.seconds() > MEASURABLE_SECONDS && trial.seconds() * factor > limit);
  }

  /** Whether a second run failed as well, or far more steps did not lower a tiny error. */
  private boolean stalled(Trial coarse, Trial fine) {
    double error = fine.error(reference.values());
    return (!coarse.finished() && !fine.finished())
        || (fine.plan().steps() >= 4 * coarse.plan().steps()
            && error < 1e-9 * reference.norm()
            && error > coarse.error(reference.values()));
  }

  private Trial attempt(TrialRunner trials, Plan start, int index, int substeps) {
    BigDecimal span = BigDecimal.valueOf(start.stop()).subtract(BigDecimal.valueOf(start.start()));
    Plan plan;
    try {
      plan =
          start.with(start.scheme(), span.divide(BigDecimal.valueOf(COUNTS[index])).doubleValue());
    } catch (InputException tooFine) {
      return Trial.failed(start, String.valueOf(tooFine.getMessage()));
    }
    Trial trial = trials.timed(plan);
    var choice = new Choice(plan, substeps, trial.error(reference.values()), trial.seconds());
    if (trial.finished() && (closest == null || choice.error < closest.error)) {
      closest = choice;
    }
    if (choice.error <= allowed && (cheapest == null || choice.seconds < cheapest.seconds)) {
      cheapest = choice;
    }
    return trial;
  }

  /** The quickest run that met the tolerance. */
  public Optional<Choice> cheapest() {
    return Optional.ofNullable(cheapest);
  }

  public String verdict() {
    String goal = "tolerance of " + Numbers.text(tolerance);
    if (cheapest != null) {
      return "The cheapest run that met the %s is %s.%s"
          .formatted(
              goal,
              cheapest,
              cheapest.plan.scheme().dissipative() ? "" : " That scheme can create energy.");
    } else if (allowed <= 0) {
      return "A %s cannot be met: the reference itself is known only to %s."
          .formatted(goal, Numbers.text(reference.uncertainty(), 2));
    }
    return "A %s cannot be met by a run of up to %s s. %s."
        .formatted(
            goal,
            Numbers.text(budget),
            closest == null ? "Every run failed" : "The closest was " + closest);
  }

  /** Adds the tolerance and the choice to a plot of error over time that shows these trials. */
  void mark(Plot plot, List<Trial> shown) {
    if (cheapest != null) {
      plot.series("cheapest", new double[] {cheapest.seconds}, new double[] {cheapest.error});
    }
    double[] times =
        shown.stream().filter(Trial::finished).mapToDouble(Trial::seconds).sorted().toArray();
    if (times.length > 0) {
      plot.guide(
          "tolerance",
          new double[] {times[0], times[times.length - 1]},
          new double[] {tolerance, tolerance});
    }
  }
}

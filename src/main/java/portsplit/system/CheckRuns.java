package portsplit.system;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import portsplit.master.ComparedValues;
import portsplit.master.ErrorEstimate;
import portsplit.master.Master;
import portsplit.master.Plan;
import portsplit.master.Row;
import portsplit.master.coupling.WiredUnit;
import portsplit.master.unit.Capabilities.Trait;
import portsplit.model.Method;
import portsplit.model.Names;
import portsplit.model.Network;
import portsplit.model.Numbers;
import portsplit.model.UnitSpec;

/**
 * Measures the error of a run where it has no bound. The run is made again with every step halved
 * and every inner tolerance tightened, until two runs agree. The finer one is delivered, and their
 * difference is its estimate (docs/reference/check-run.md).
 */
final class CheckRuns {
  /** Ends a run that is not the one to deliver. */
  static final class Again extends RuntimeException {
    private static final long serialVersionUID = 1;

    Again() {
      super(null, null, false, false);
    }
  }

  /** No run is begun that would take more steps, of the master or of its integrator. */
  private static final double MOST_STEPS = 4e6;

  /** A step of the integrator takes about as long as this many calls of doStep. */
  private static final double CALLS_IN_A_STEP = 8;

  /** A difference above this says nothing of the steps that are needed. */
  private static final double ASYMPTOTIC = 0.1;

  /** One above this shows a run that was not stable. */
  private static final double UNSTABLE = 10;

  /** A run that fails with a value beyond this has blown up, and is tried with shorter steps. */
  private static final double BLOWN_UP = 1e30;

  private static final int MOST_BLOW_UPS = 3;

  /** Runs that differ by less have taken the same inner steps, or none. */
  private static final double ROUND_OFF = 1e-13;

  /** What is kept of a run. */
  private record Kept(ComparedValues values, Samples samples) {}

  private Plan first;
  private Plan next;
  private final List<Double> differences = new ArrayList<>();
  private @Nullable Kept coarse;
  private @Nullable Kept fine;
  private int blowUps;

  CheckRuns(Plan plan) {
    first = plan;
    next = plan;
  }

  /** Whether the user has asked that this network's FMUs run only once. */
  static boolean runsOnce(Network network, Plan plan) {
    return !plan.accuracy().refinement().checked()
        && network.units().stream().anyMatch(UnitSpec.OfFmu.class::isInstance);
  }

  /** The plan of the next run. */
  Plan plan() {
    return next;
  }

  /** Whether this master's run is one that is checked. */
  boolean applies(Master master) {
    return first.controlled() && first.accuracy().refinement().checked() && !master.bounded();
  }

  /** Forgets the runs so far, since the methods have changed. */
  void restart() {
    next = first;
    differences.clear();
    coarse = null;
    fine = null;
  }

  /** After a failure: begins anew with shorter steps if the run has blown up, and says so. */
  boolean retriesBlowUp(Master master) {
    boolean blewUp =
        fine != null
            && !fine.samples.byInstant().isEmpty()
            && Arrays.stream(fine.samples.last()).anyMatch(value -> Math.abs(value) > BLOWN_UP);
    if (!blewUp || blowUps++ == MOST_BLOW_UPS) {
      return false;
    }
    double step = (master.reached() - first.start()) / master.findings().steps();
    first = first.with(first.scheme(), step / 8).with(first.accuracy());
    restart();
    return true;
  }

  /** What must see each row of this master's run. */
  Consumer<Row> observer(Master master) {
    ComparedValues values = master.compared();
    var samples = new Samples(next, IntStream.range(0, values.names().size()).toArray());
    fine = new Kept(values, samples);
    return row -> samples.add(row.time(), values::value);
  }

  /** Why no other run can confirm this one: a unit has a fixed inner step. Empty if none has. */
  static Optional<String> unseen(Master master) {
    return Arrays.stream(master.findings().wiring().units)
        .filter(wired -> wired.unit.innerStep() > 0)
        .map(
            wired ->
                "unit %s moves only in whole inner steps of about %s s, so its own error is unseen; if it has a parameter for that step, try a shorter one"
                    .formatted(wired.description.name(), Numbers.text(wired.unit.innerStep(), 2)))
        .findFirst();
  }

  /**
   * The estimate for the run that has just ended, with a warning unless it meets the tolerance.
   *
   * @throws Again if another run is to be made
   */
  ErrorEstimate conclude(Session session, ErrorEstimate unmeasured, Consumer<String> warn) {
    Master master = session.master();
    String asked = Numbers.text(unmeasured.tolerance());
    Kept before = coarse;
    Kept now = fine;
    if (before == null || now == null) {
      throw again(master);
    } else if (now.values.names().isEmpty()) {
      warn.accept(
          "the tolerance of %s is not confirmed: no continuous variable is recorded or coupled"
              .formatted(asked));
      return unmeasured;
    }
    var found =
        RunDifference.between(
            before.samples,
            now.samples,
            now.values.names(),
            row -> before.values.atJump(row) && now.values.atJump(row));
    String unseen = names(master, CheckRuns::ownSolver);
    if (found.size() < ROUND_OFF && !unseen.isEmpty()) {
      warn.accept(
          "the tolerance of %s is not confirmed: halving the steps changes nothing, so the error of the solver within %s is unseen; if that has a parameter for its step, try a shorter one"
              .formatted(asked, unseen));
      return unmeasured.measured(Double.NaN, "", leftOut(master, found));
    }
    differences.add(found.size());
    // Where three runs show order 4, the error is a fifteenth of the difference. Half is safe.
    double estimate = Math.max(found.size() / (Math.abs(gain(0) - 4) < 0.5 ? 2 : 1), Math.ulp(1.0));
    if (estimate > next.accuracy().forSteps()) {
      String why = obstacle(master, next.accuracy().forSteps());
      if (why.isEmpty()) {
        throw again(master);
      }
      // Where the differences fall slowly, the last alone says too little.
      estimate = Math.max(estimate, earlier(1) < 2 * estimate ? 2 * earlier(1) : 0);
      warn.accept(
          "the tolerance of %s is not met: the error is about %s, most of it in %s, and %s; %s"
              .formatted(
                  asked, Numbers.text(estimate, 2), found.variable(), why, remedy(session, found)));
    }
    return unmeasured.measured(
        next.accuracy().spent() + estimate, found.variable(), leftOut(master, found));
  }

  private Again again(Master master) {
    coarse = fine;
    next =
        next.with(
            next.accuracy().with(next.accuracy().refinement().halving(master.stepsToRefine())));
    return new Again();
  }

  /** The difference so many runs before the last; infinite if there was none. */
  private double earlier(int runs) {
    int index = differences.size() - 1 - runs;
    return index < 0 ? Double.POSITIVE_INFINITY : differences.get(index);
  }

  /** Why no further run is made; empty if one is. */
  private String obstacle(Master master, double tolerance) {
    double last = earlier(0);
    if (last < UNSTABLE && last > earlier(last < ASYMPTOTIC ? 3 : 5) / 2) {
      return "it has stopped falling as the steps are halved";
    }
    double steps = master.findings().steps();
    for (WiredUnit wired : master.findings().wiring().units) {
      steps = Math.max(steps, wired.unit.steps() / (ownSolver(wired) ? CALLS_IN_A_STEP : 1));
    }
    // Hope for the better of the last two gains, and for order 1 at least.
    double order = Math.max(1, Math.max(gain(0), gain(1)));
    boolean predictable = earlier(2) < ASYMPTOTIC;
    double needed = steps * Math.max(2, predictable ? Math.pow(last / tolerance, 1 / order) : 2);
    return needed > MOST_STEPS
        ? "it would take %s steps or more".formatted(Numbers.text(needed, 2))
        : "";
  }

  /** The order that two differences in a row show. */
  private double gain(int runs) {
    return StepHalving.order(2, earlier(runs + 1), 1, earlier(runs));
  }

  private static String remedy(Session session, RunDifference found) {
    List<WiredUnit> units = new ArrayList<>(List.of(session.master().findings().wiring().units));
    String owner = Network.unitOf(found.variable());
    units.sort((a, b) -> Boolean.compare(named(b, owner), named(a, owner)));
    for (WiredUnit wired : units) {
      String name = wired.description.name();
      if (ownSolver(wired) && session.oneEulerStep(name)) {
        return "%s takes one Euler step in each call, so export it with --fmiFlags=s:cvode, or run it by method = \"model-exchange\""
            .formatted(name);
      } else if (ownSolver(wired) && !wired.capabilities.has(Trait.REPEATS)) {
        return "%s cannot repeat a step, so try method = \"snapshot\" for it, without --in-process, or a larger tolerance"
            .formatted(name);
      }
    }
    return units.stream().anyMatch(CheckRuns::ownSolver)
        ? "the likely cause is an event or the solver within an FMU, so try method ="
            + " \"model-exchange\" where it is offered, or a larger tolerance"
        : "the likely cause is a motion that amplifies every error, as chaos does, so try an"
            + " earlier stop, or a larger tolerance";
  }

  private static boolean named(WiredUnit wired, String name) {
    return wired.description.name().equals(name);
  }

  /** A sampled unit does not count: its steps belong to the model, and no run refines them. */
  private static boolean ownSolver(WiredUnit wired) {
    return wired.description.method() != Method.CONTRACT
        && wired.capabilities.equations() == null
        && wired.unit.period() == 0;
  }

  private static String names(Master master, Predicate<WiredUnit> which) {
    List<String> names =
        Arrays.stream(master.findings().wiring().units)
            .filter(which)
            .map(wired -> wired.description.name())
            .toList();
    return names.isEmpty() ? "" : Names.some(names, 4);
  }

  private static String leftOut(Master master, RunDifference found) {
    String names = names(master, wired -> ownSolver(wired) || wired.unit.period() > 0);
    List<String> parts = new ArrayList<>();
    if (!found.noisy().isEmpty()) {
      parts.add("what looks like round-off in " + Names.some(found.noisy(), 4));
    }
    if (!names.isEmpty()) {
      parts.add(
          "any error of the solver within %s that neither a shorter step nor a tighter tolerance changes"
              .formatted(names));
    }
    return parts.isEmpty() ? "" : "it leaves out " + String.join(", and ", parts);
  }
}

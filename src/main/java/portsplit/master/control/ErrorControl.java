package portsplit.master.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import portsplit.algebra.Legendre;
import portsplit.master.Accuracy;
import portsplit.master.ErrorEstimate;
import portsplit.master.Plan;
import portsplit.master.coupling.CoupledStage;
import portsplit.master.coupling.WiredUnit;
import portsplit.master.coupling.Wiring;
import portsplit.master.unit.Substeps;
import portsplit.model.Names;
import portsplit.model.Network;
import portsplit.model.Numbers;
import portsplit.model.RunException;

/**
 * Chooses steps and substeps to keep a tolerance. A passive system does not amplify an error in the
 * energy norm, so the steps' errors add up to a bound for the run, and each step gets its share.
 */
public final class ErrorControl implements StepControl {
  // Of the tolerance, this much is spread over the time, and this much is there from the start.
  private static final double SPREAD = 0.8;
  private static final double RESERVE = 0.1;

  /** A step may take this share of what is unspent. That carries a start from rest. */
  private static final double DRAW = 1.0 / 64;

  /**
   * After this many steps, a longer one is tried though the order does not promise that it fits.
   */
  private static final int PATIENCE = 32;

  /** Past this many substeps, the step itself is shortened. */
  private static final int MOST_SUBSTEPS = 64;

  /** With signals that are judged only afterwards, a run has between these numbers of steps. */
  private static final double FEWEST_BLIND_STEPS = 500;

  private static final double MOST_BLIND_STEPS = 1 << 21;

  /** How often, and against what, it is checked that the run can end. */
  private static final long OUTLOOK_PERIOD = 100_000;

  private static final double MOST_STEPS = 2e9;
  private static final double EPSILON = Math.ulp(1.0);

  /** The drift is measured this often, and more often at the start. */
  private static final int DRIFT_PERIOD = 31;

  private static final int HISTORY = 500;

  private final Schedule schedule;

  private final Plan plan;
  private final Wiring wiring;
  private final CoupledStage stage;
  private final CouplingError coupling;
  private final SignalError[] signals;
  private final WiredUnit[] inexact;
  private final double duration;

  /** The tolerance for what is judged in advance. */
  private final double tolerance;

  private final double[] history = new double[HISTORY];
  private double proposal;
  private double signalLimit = Double.POSITIVE_INFINITY;

  /** That of the step in hand, relative to the state. */
  private double roundOff;

  private double peak;
  private double spent;

  /** What the units' matrices lose to round-off, which no step can mend; its rate; its share. */
  private double drifted;

  private double drift;
  private double driftError;
  private double estimate;
  private long steps;
  private long lastRejection;
  private long lastSubstepChange;
  private double lastOutlook;
  private int reached;

  /** The units must have started. */
  public ErrorControl(
      Network network, Wiring wiring, CoupledStage stage, Plan plan, Schedule schedule) {
    this.schedule = schedule;
    this.plan = plan;
    this.wiring = wiring;
    this.stage = stage;
    duration = plan.stop() - plan.start();
    lastOutlook = plan.start();
    coupling = new CouplingError(network, wiring, plan);
    signals = SignalError.of(wiring, plan);
    inexact =
        Arrays.stream(coupling.units)
            .filter(wired -> !CouplingError.bound(wired).exactFlow())
            .toArray(WiredUnit[]::new);
    tolerance = plan.accuracy().forSteps() / (signals.length > 0 ? 2 : 1);
    Arrays.fill(history, Double.POSITIVE_INFINITY);
    if (signals.length > 0) {
      signalLimit = signalStep(duration * Math.sqrt(tolerance) / 16);
    }
    proposal = Math.max(2 / coupling.rate(), duration / 4096);
  }

  @Override
  public double proposed() {
    return Math.min(Math.min(proposal, signalLimit), plan.step());
  }

  private double signalStep(double asked) {
    double least = duration * Math.max(Math.sqrt(tolerance) / 1000, 1 / MOST_BLIND_STEPS);
    return Math.min(duration / FEWEST_BLIND_STEPS, Math.max(least, asked));
  }

  @Override
  public Judgement judge() {
    double size = coupling.size();
    peak = Math.max(peak, size);
    double time = schedule.time();
    double span = schedule.span();
    double error = coupling.of(time, span);
    roundOff = coupling.roundOff(span);
    double scale = peak;
    if (!(error <= allowed(span, scale) / 2)) {
      scale = Math.max(peak, coupling.forced(span) - size); // the end state is at least this large
    }
    double allowed = allowed(span, scale);
    double inner = error <= allowed ? innerError(span, Math.max(allowed / 4, allowed - error)) : 0;
    if (Double.isNaN(inner)) {
      return Judgement.REFINED;
    } else if (error + inner <= allowed) {
      accept(span, scale, error + inner, allowed);
      return Judgement.ACCEPTED;
    } else if (span / 2 < 64 * plan.rounding()) {
      throw unmet("at t = %s s no step is short enough".formatted(Numbers.text(time)));
    }
    proposal = span / 2;
    lastRejection = steps;
    return Judgement.REJECTED;
  }

  private double allowed(double span, double scale) {
    double budget =
        tolerance * scale * (RESERVE + SPREAD * (schedule.end() - plan.start()) / duration);
    double share = Math.max(SPREAD * tolerance * scale * span / duration, DRAW * (budget - spent));
    return Math.max(share - roundOff * scale, roundOff * scale);
  }

  /** The large units' own error; NaN if one has been given more substeps instead. */
  private double innerError(double span, double allowed) {
    double each = allowed / Math.sqrt(inexact.length);
    double squares = 0;
    for (WiredUnit wired : inexact) {
      Substeps substeps = CouplingError.bound(wired).substeps();
      int count = substeps.in(span);
      // The error is below the square of what the stages leave out of its fastest mode.
      double tail =
          Legendre.tail(wired.moments, CouplingError.bound(wired).rate() * span / count / 2);
      double error =
          tail * tail * count < EPSILON / 16
              ? 0
              : CouplingError.bound(wired).stepError(span, wired.u);
      boolean more = error > each && count < MOST_SUBSTEPS;
      boolean fewer =
          substeps.longest < span
              && steps - lastSubstepChange > PATIENCE
              && Math.scalb(error, 2 * wired.moments + 1) < each;
      if (more || fewer) {
        substeps.longest = span / count * (more ? 0.5 : 2);
        lastSubstepChange = steps;
        stage.forget();
        coupling.forget();
        return Double.NaN;
      }
      squares += error * error;
    }
    return Math.sqrt(squares);
  }

  private void accept(double span, double scale, double error, double allowed) {
    spent += error + roundOff * scale;
    peak = scale;
    estimate = spent > 0 ? Math.max(estimate, spent / scale) : estimate;
    if (estimate > tolerance) {
      throw unmet(
          "by t = %s s, round-off has used it up".formatted(Numbers.text(schedule.end(), 6)));
    }
    boolean roomy =
        Math.scalb(error, plan.order() + 1) <= allowed
            || (steps - lastRejection > PATIENCE && 4 * error <= allowed);
    proposal = roomy ? Math.max(proposal, 2 * span) : proposal;
    if (++steps % OUTLOOK_PERIOD == 0) {
      checkOutlook();
    }
    reached =
        Math.min(
            HISTORY, (int) Math.ceil((schedule.end() - plan.start()) / duration * HISTORY - 1e-6));
    for (int i = (int) ((schedule.time() - plan.start()) / duration * HISTORY + 1e-6);
        i < reached;
        i++) {
      history[i] = Math.min(history[i], span);
    }
  }

  /** Gives up early on a run that would go on for too long at its present pace. */
  private void checkOutlook() {
    double remaining =
        OUTLOOK_PERIOD * (plan.stop() - schedule.end()) / (schedule.end() - lastOutlook);
    lastOutlook = schedule.end();
    // A stiff transient may take many steps and then be over, so the first look is lenient.
    double lenience = steps < 10 * OUTLOOK_PERIOD ? 1000 : 1;
    boolean ours = proposal < signalLimit && proposal < Math.min(plan.step(), plan.rowInterval());
    if (ours && remaining > lenience * Math.min(MOST_STEPS, tolerance / EPSILON)) {
      throw unmet(
          "at t = %s s the step is %s s, so about %s more would be needed"
              .formatted(
                  Numbers.text(lastOutlook, 6),
                  Numbers.text(schedule.span(), 3),
                  Numbers.text(remaining, 2)));
    }
  }

  private RunException unmet(String why) {
    return new RunException(
        "the tolerance of %s cannot be met: %s; ask for a larger one%s"
            .formatted(
                Numbers.text(plan.accuracy().tolerance()),
                why,
                plan.order() < Accuracy.HIGHEST_ORDER ? ", or a higher order" : ""));
  }

  @Override
  public void observe(double time, double span) {
    if (steps % DRIFT_PERIOD == 0
        || Long.bitCount(steps) == 1
        || (peak == 0 && coupling.size() > 0)) {
      // An oscillation may be caught at a quiet moment, so the last value fades only slowly.
      drift = Math.max(0.9 * drift, coupling.drift(Math.max(peak, coupling.size()), plan));
    }
    if (drift > 0 && Math.max(peak, coupling.size()) > 0) {
      drifted += span * drift;
      driftError = Math.max(driftError, drifted / Math.max(peak, coupling.size()));
    }
    if (signals.length > 0) {
      double asked = 1.02 * signalLimit; // slowly, since a signal that turns has its quiet moments
      for (SignalError signal : signals) {
        asked = Math.min(asked, signal.add(time, span, SPREAD * tolerance / duration));
      }
      signalLimit = signalStep(Math.max(asked, signalLimit / 8));
    }
  }

  /** The errors of a link's two directions go round one loop, so they add up. */
  private double signalError() {
    return Arrays.stream(signals)
        .collect(
            Collectors.groupingBy(
                signal -> signal.group, Collectors.summingDouble(SignalError::estimate)))
        .values()
        .stream()
        .reduce(0.0, Math::max);
  }

  /** The spacing of the run's times, if they are so far from 0 that it is not in the round-off. */
  private double tick() {
    double tick = Math.ulp(Math.max(Math.abs(plan.start()), Math.abs(plan.stop())));
    return tick > Math.ulp(duration) ? tick : 0;
  }

  /** A row's state belongs to a time that the row can give only to a tick. */
  private double clockError() {
    return peak > 0 ? tick() * coupling.rate() : 0;
  }

  @Override
  public ErrorEstimate estimate() {
    return new ErrorEstimate(
        plan.accuracy().tolerance(),
        plan.accuracy().spent() + estimate + driftError + signalError() + clockError(),
        leftOut(),
        Arrays.stream(history, 0, reached).boxed().toList());
  }

  private String leftOut() {
    List<String> others =
        Arrays.stream(wiring.units)
            .filter(wired -> wired.capabilities.bound() == null)
            .map(wired -> wired.description.name())
            .toList();
    List<String> parts = new ArrayList<>();
    if (!others.isEmpty()) {
      parts.add(
          "it leaves out the error of the solvers inside %s, and the timing of events and discrete signals"
              .formatted(Names.some(others, 4)));
    }
    if (signals.length > 0) {
      parts.add(
          (others.isEmpty() ? "connections from states" : "their links")
              + " are judged by their signals, not in the energy norm");
    }
    if (wiring.links.stream().anyMatch(link -> link.kind() == Wiring.Kind.CONNECTION)) {
      parts.add("it is no bound, since plain connections can amplify an error");
    } else if (Arrays.stream(coupling.units).anyMatch(WiredUnit::foreign)) {
      parts.add("it is no bound, since a unit that is not passive can amplify an error");
    }
    return String.join("; ", parts);
  }

  /**
   * A warning, if what no step can mend, or is judged only afterwards, has spoilt the tolerance.
   */
  @Override
  public Optional<String> shortfall() {
    ErrorEstimate error = estimate();
    String asked = Numbers.text(error.tolerance());
    String found = Numbers.text(error.estimate(), 2);
    if (error.estimate() - plan.accuracy().spent() <= plan.accuracy().forSteps()) {
      return Optional.empty();
    } else if (driftError > Math.max(clockError(), signalError())) {
      return Optional.of(
          ("the tolerance of %s may not be met: the matrices of a unit are so stiff that"
                  + " round-off can reach %s")
              .formatted(asked, found));
    } else if (clockError() > signalError()) {
      return Optional.of(
          "the tolerance of %s may not be met: times this large are rounded to %s s, so the error can be %s; count the time from the start of the run"
              .formatted(asked, Numbers.text(tick(), 2), found));
    }
    return Arrays.stream(signals)
        .max(Comparator.comparingDouble(SignalError::estimate))
        .map(
            signal ->
                "the tolerance of %s is not met: the error is about %s, most of it in %s, which jumps or is too fast"
                    .formatted(asked, found, signal.name()));
  }
}

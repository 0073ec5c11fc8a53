package portsplit.master.control;

import java.util.Arrays;
import java.util.Optional;
import portsplit.algebra.Legendre;
import portsplit.master.Accuracy;
import portsplit.master.ErrorEstimate;
import portsplit.master.Plan;
import portsplit.master.Refinement;
import portsplit.master.StepHistory;
import portsplit.master.coupling.CoupledStage;
import portsplit.master.coupling.WiredUnit;
import portsplit.master.coupling.Wiring;
import portsplit.master.joint.JointUnit;
import portsplit.master.unit.Substeps;
import portsplit.model.Network;
import portsplit.model.Numbers;
import portsplit.model.RunException;
import portsplit.model.Signal;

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

  /** A signal that shows nothing before a step gets equal steps: between these numbers at first. */
  private static final double FEWEST_BLIND_STEPS = 500;

  private static final double MOST_BLIND_STEPS = 1 << 16;

  /** A check run halves this share of a step that hid a jump, so that it finds the jump's time. */
  private static final double AT_A_JUMP = 1.0 / 32;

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
  private final SignalResolution signals;
  private final HeldJumps jumps;
  private final StepHistory history = new StepHistory();
  private final StepHistory toRefine = new StepHistory();
  private final WiredUnit[] inexact;
  private final double duration;

  private final double tolerance;
  private final Refinement refinement;

  private final double longest;
  private double proposal;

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
  // What the last judgement has found: the bound and what it may be, and the share of the tolerance
  // that the signals without a bound take.
  private double scale;
  private double error;
  private double allowed;
  private double roughness;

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
    signals = new SignalResolution(wiring, plan);
    inexact =
        Arrays.stream(coupling.units)
            .filter(wired -> !CouplingError.bound(wired).exactFlow())
            .toArray(WiredUnit[]::new);
    tolerance = plan.accuracy().forSteps();
    refinement = plan.accuracy().refinement();
    // They never grow while the signals are quiet, since a contact could not be taken back.
    double blindSteps =
        Math.max(FEWEST_BLIND_STEPS, Math.min(MOST_BLIND_STEPS, 8 / Math.sqrt(tolerance)));
    jumps = new HeldJumps(wiring);
    double fewest = signals.blind ? blindSteps : jumps.any() ? FEWEST_BLIND_STEPS : 1;
    longest = Math.min(plan.step(), duration / fewest);
    proposal = Math.max(2 / coupling.rate(), duration / 4096);
  }

  @Override
  public double proposed(double time) {
    StepHistory coarser = refinement.coarser();
    double unbounded = coarser == null ? longest : Math.min(longest, coarser.halved(time));
    // The schedule halves down to this, so a step keeps at least one inner step.
    double inner = Math.min(plan.step(), 1.9 * wiring.innerStep());
    return Math.max(inner, Math.min(proposal, unbounded));
  }

  @Override
  public Judgement judge() {
    double size = coupling.size();
    peak = Math.max(peak, size);
    double time = schedule.time();
    double span = schedule.span();
    roughness = span < 2 * finest() ? 0 : signals.error(span) / refinement.tightened(tolerance);
    if (roughness > 1) {
      return Judgement.REJECTED;
    }
    error = coupling.of(time, span);
    roundOff = coupling.roundOff(span);
    scale = peak;
    if (!(error <= allowed(span) / 2)) {
      scale = Math.max(peak, coupling.forced(span) - size); // the end state is at least this large
    }
    allowed = allowed(span);
    double inner = error <= allowed ? innerError(span, Math.max(allowed / 4, allowed - error)) : 0;
    error += inner;
    if (Double.isNaN(inner)) {
      return Judgement.REFINED;
    } else if (error <= allowed) {
      return Judgement.ACCEPTED;
    } else if (span / 2 < 64 * plan.rounding()) {
      throw unmet("at t = %s s no step is short enough".formatted(Numbers.text(time)));
    }
    return Judgement.REJECTED;
  }

  /**
   * The shortest step that a signal may ask for. It rises with the square of the steps so far, so
   * that noise, which no step resolves, costs the first run 70,000 steps at most.
   */
  private double finest() {
    double share = Math.scalb(1.0, -refinement.halvings());
    double rising = duration * share * Math.max(1e-10, 1e-14 * (share * steps) * (share * steps));
    return Math.max(Math.max(rising, 64 * plan.resolution()), 0.95 * wiring.innerStep());
  }

  @Override
  public void reject() {
    proposal = schedule.span() / 2;
    lastRejection = steps;
  }

  private double allowed(double span) {
    double budget =
        tolerance * scale * (RESERVE + SPREAD * (schedule.end() - plan.start()) / duration);
    double share = Math.max(SPREAD * tolerance * scale * span / duration, DRAW * (budget - spent));
    return Math.max(share - roundOff * scale, roundOff * scale);
  }

  /** The large units' own error; NaN if one has been given more substeps instead. */
  private double innerError(double span, double most) {
    double each = most / Math.sqrt(inexact.length);
    double squares = 0;
    for (WiredUnit wired : inexact) {
      Substeps substeps = CouplingError.bound(wired).substeps();
      int count = substeps.in(span);
      // The error is below the square of what the stages leave out of its fastest mode.
      double rate = CouplingError.bound(wired).rate();
      double tail = Legendre.tail(wired.moments, rate * span / count / 2);
      double own =
          tail * tail * count < EPSILON / 16
              ? 0
              : CouplingError.bound(wired).stepError(span, wired.u);
      boolean more = own > each && count < MOST_SUBSTEPS;
      boolean fewer =
          substeps.longest < span
              && steps - lastSubstepChange > PATIENCE
              && Math.scalb(own, 2 * wired.moments + 1) < each;
      if (more || fewer) {
        substeps.longest = span / count * (more ? 0.5 : 2);
        lastSubstepChange = steps;
        stage.forget();
        coupling.forget();
        return Double.NaN;
      }
      squares += own * own;
    }
    return Math.sqrt(squares);
  }

  @Override
  public void accept() {
    double span = schedule.span();

    spent += error + roundOff * scale;
    peak = scale;
    estimate = spent > 0 ? Math.max(estimate, spent / scale) : estimate;
    if (estimate > tolerance) {
      throw unmet(
          "by t = %s s, round-off has used it up".formatted(Numbers.text(schedule.end(), 6)));
    }
    boolean patient = steps - lastRejection > PATIENCE;
    boolean roomy =
        (Math.scalb(error, plan.order() + 1) <= allowed || (patient && 4 * error <= allowed))
            && roughness * (patient ? 4 : signals.growth()) <= 1;
    proposal = roomy ? Math.max(proposal, 2 * span) : proposal;
    if (++steps % OUTLOOK_PERIOD == 0) {
      checkOutlook();
    }
  }

  @Override
  public boolean taken() {
    boolean jumped = jumps.happened();
    double span = schedule.span();
    addDrift(span);
    history.add(schedule.time(), span);
    toRefine.add(
        schedule.time(),
        jumped && jumps.rare() ? Math.max(AT_A_JUMP * span, Math.min(span, 2 * finest())) : span);
    return jumped;
  }

  private void addDrift(double span) {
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
  }

  @Override
  public StepHistory toRefine() {
    return toRefine;
  }

  /** Gives up early on a run that would go on for too long at its present pace. */
  private void checkOutlook() {
    double remaining =
        OUTLOOK_PERIOD * (plan.stop() - schedule.end()) / (schedule.end() - lastOutlook);
    lastOutlook = schedule.end();
    // A stiff transient may take many steps and then be over, so the first look is lenient.
    double lenience = steps < 10 * OUTLOOK_PERIOD ? 1000 : 1;
    boolean ours =
        error > 0 && proposal < longest && proposal < Math.min(plan.step(), plan.rowInterval());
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

  /** The spacing of the run's times, if they are so far from 0 that it is not in the round-off. */
  private double tick() {
    double tick = Math.ulp(Math.max(Math.abs(plan.start()), Math.abs(plan.stop())));
    return tick > Math.ulp(duration) ? tick : 0;
  }

  /** A row's state belongs to a time that the row can give only to a tick. */
  private double clockError() {
    return peak > 0 ? tick() * coupling.rate() : 0;
  }

  /**
   * Whether the estimate is a bound: only passive linear units and joints, no plain connections,
   * and no functions that are only sampled.
   */
  public static boolean bounds(Wiring wiring) {
    return Arrays.stream(wiring.units)
            .allMatch(
                wired ->
                    wired.unit instanceof JointUnit joint
                        ? joint.linear()
                        : wired.capabilities.bound() != null && !wired.foreign())
        && wiring.links.stream().noneMatch(link -> link.kind() == Wiring.Kind.CONNECTION)
        && Arrays.stream(wiring.drives).noneMatch(drive -> drive.signal instanceof Signal.Formula);
  }

  @Override
  public ErrorEstimate estimate() {
    var bound =
        new ErrorEstimate(
            plan.accuracy().tolerance(),
            plan.accuracy().spent() + estimate + driftError + clockError(),
            ErrorEstimate.Kind.BOUND,
            "",
            "",
            history.shortest(duration / HISTORY));
    return bounds(wiring) ? bound : bound.measured(Double.NaN, "", "");
  }

  @Override
  public Optional<String> shortfall() {
    double unmended = driftError + clockError();
    String asked = Numbers.text(plan.accuracy().tolerance());
    String found = Numbers.text(plan.accuracy().spent() + estimate + unmended, 2);
    double ofModels =
        plan.accuracy().spent(); // has had its own warning, if it spoils the tolerance
    if (estimate + unmended <= tolerance
        || (plan.accuracy().spoiltBy(ofModels) && unmended < ofModels)) {
      return Optional.empty();
    }
    return Optional.of(
        driftError > clockError()
            ? "the tolerance of %s may not be met: the matrices of a unit are so stiff that round-off can reach %s"
                .formatted(asked, found)
            : "the tolerance of %s may not be met: times this large are rounded to %s s, so the error can be %s; count the time from the start of the run"
                .formatted(asked, Numbers.text(tick(), 2), found));
  }
}

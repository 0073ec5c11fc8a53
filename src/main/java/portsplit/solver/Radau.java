package portsplit.solver;

import static portsplit.solver.RadauFactors.combine;
import static portsplit.solver.RadauTableau.AT_START;
import static portsplit.solver.RadauTableau.GAMMA;
import static portsplit.solver.RadauTableau.NODES;
import static portsplit.solver.RadauTableau.STAGES;
import static portsplit.solver.RadauTableau.WEIGHTS;

import java.util.Arrays;
import portsplit.algebra.Legendre;
import portsplit.solver.IntegrationException.Kind;

/**
 * Integrates a model and its outputs over a span by Radau IIA steps with error control, and stops
 * at state events. Times count from the span's start.
 *
 * <p>The outputs are summed with the method's own weights. As it is algebraically stable, a linear
 * passive model then gains no more energy than {@code ∫ uᵀ y dt} so computed, at any tolerance.
 */
public final class Radau {
  /** A repeated step may miss the tolerance by this factor before it is cut. */
  private static final double SLACK = 4;

  /**
   * The errors of outputs and of tiny states may be noise: they cut a step to this share at most.
   */
  private static final double SOFT_LIMIT = 1.0 / 256;

  /** So may an indicator's bends: they cut this many steps at most, from one event to the next. */
  private static final int MOST_CURVATURE_CUTS = 200;

  /** A state event is located to this share of a step. */
  private static final double EVENT_TOLERANCE = 1e-10;

  /** This many steps that fail badly, within this share of the span, are chattering. */
  private static final int MOST_FAILURES = 20_000;

  private static final double LEAST_PROGRESS = 0.01;

  /**
   * What the model shows besides its indicators, all of which is integrated.
   *
   * @param controlled how many of the first values also limit the step
   * @param moments against how many Legendre polynomials
   */
  public record Observed(int controlled, int all, int moments) {}

  private final Dynamics model;
  private final int controlled;
  private final StateScales scales;
  private final RadauStep step;
  private final StepGrid grid = new StepGrid();
  private final Crossings crossings;
  private final double[] point;
  private final double[] indicators;
  private final double[] unused;
  private final double[] startOutputs;
  private final double[][] outputs;
  private final double[] outputPeaks;
  private final double[] integrals;
  private final double[] legendre;
  private double span;
  private double longest;
  private double end;
  private boolean trial;
  private boolean afterEvent;
  private boolean eventful;
  private double firstEvent;
  private double passOverFrom;

  /** The time that accepted steps have covered since the last state event. */
  private double sinceEvent;

  private int curvatureCuts;
  private int failures;
  private double failuresSince;
  private long attempts;

  /**
   * Prepares for a model with one state for each entry of {@code dependencies}.
   *
   * @param dependencies the states that each rate is thought to depend on; only speed rests on it
   */
  public Radau(
      Dynamics model, int[][] dependencies, Observed observed, int indicators, double tolerance) {
    int outputs = observed.all;
    int moments = observed.moments;
    controlled = observed.controlled;
    this.model = model;
    scales = new StateScales(dependencies.length, tolerance);
    step = new RadauStep(model, scales, dependencies);
    crossings = new Crossings(indicators);
    point = new double[dependencies.length];
    this.indicators = new double[indicators];
    unused = new double[outputs];
    startOutputs = new double[outputs];
    this.outputs = new double[STAGES][outputs];
    outputPeaks = new double[outputs];
    integrals = new double[moments * outputs];
    legendre = new double[moments];
  }

  /** Learns what holds after an event: the nominal values, and the side of each indicator. */
  public void afterEvent(double[] nominals, double[] sides) {
    afterEvent = true;
    scales.setNominals(nominals);
    if (crossings.crossed(sides) && sinceEvent > 0) {
      // Events that come ever sooner, as those of a bouncing ball, must not hide within a step.
      grid.limit(sinceEvent / 2);
      sinceEvent = 0;
    }
    crossings.noteSides(sides);
  }

  /** Takes the present signs of the indicators for their sides, since no event has followed. */
  public void ignoreCrossing() {
    crossings.noteSides(crossings.start);
  }

  /** Undoes that. */
  public void heedCrossings(double[] sides) {
    crossings.noteSides(sides);
  }

  /**
   * Solves each step only as far as the tolerance needs. That is too rough for an outer iteration.
   */
  public void solveRoughly() {
    step.smooth = false;
  }

  /** Has this pass go on through any state event at or after this time. */
  public void passOverFrom(double time) {
    passOverFrom = time;
  }

  /**
   * Begins a pass over a span, in at least so many steps. After a trial it takes the same steps
   * again where it can, so that the result is a smooth function of the model's inputs.
   *
   * @param asTrial whether to pass over state events
   */
  public void begin(double length, int leastSteps, boolean asTrial) {
    trial = asTrial;
    span = length;
    longest = length / leastSteps;
    eventful = false;
    firstEvent = Double.POSITIVE_INFINITY;
    passOverFrom = asTrial ? 0 : length;
    failures = 0;
    failuresSince = 0;
    Arrays.fill(integrals, 0);
  }

  /** Ends the span with its last trial, whose steps are then not repeated. */
  public void keepTrial() {
    sinceEvent += span;
    grid.forget();
  }

  /** Starts from these states. Returns whether a state event is due at once. */
  public boolean start(double from, double to, double[] states) {
    end = to;
    grid.begin(from, to, longest);
    curvatureCuts = 0;
    step.restart(states, afterEvent);
    afterEvent = false;
    if (!model.observe(from, states, startOutputs, crossings.start)) {
      throw new IntegrationException(Kind.UNDEFINED, step.worst);
    }
    boolean crossed = crossings.crossed(crossings.start);
    eventful |= crossed;
    firstEvent = crossed ? Math.min(firstEvent, from) : firstEvent;
    return crossed && from < passOverFrom;
  }

  public boolean done() {
    return grid.done();
  }

  public double time() {
    return grid.time();
  }

  public double[] states() {
    return step.x;
  }

  /**
   * Since the pass began, the integrals of the outputs times each Legendre polynomial of the span.
   */
  public double[] integrals() {
    return integrals;
  }

  /** Ends a pass that cannot go on as if the outputs stayed as they are. */
  public void holdOutputs() {
    for (int i = 0; i < startOutputs.length; i++) {
      integrals[i] += (span - time()) * startOutputs[i];
    }
  }

  /** Whether this pass has, or may have, met a state event. */
  public boolean eventful() {
    return eventful;
  }

  /** The time just after the first state event that this pass has met; else infinity. */
  public double firstEvent() {
    return firstEvent;
  }

  /** The steps tried so far, failed and repeated ones included. */
  public long attempts() {
    return attempts;
  }

  /**
   * Takes one step. Returns whether it ends just after a state event, which a trial's never does.
   */
  public boolean step() {
    while (true) {
      double length = grid.next();
      if (!attempt(length)) {
        rejectFailed(length / 2);
        continue;
      }
      double slack = grid.repeating() ? SLACK : 1;
      double soft = Math.max(step.softError, outputError(length));
      double least = SOFT_LIMIT * longest;
      double proposed =
          Math.min(proposed(length, step.error), Math.max(least, proposed(length, soft)));
      if (!grid.shortest() && !(step.error <= slack && (soft <= slack || length <= 1.5 * least))) {
        if (step.error > 100) {
          rejectFailed(proposed);
        } else {
          grid.reject(proposed);
        }
      } else if (mayHideEvents()) {
        grid.reject(length / 2);
      } else if (!stopsWithin(length)) {
        accept(length);
        grid.accept(proposed, trial);
        return false;
      } else if (stepToEvent(length, proposed)) {
        return crossings.crossed(crossings.start);
      } else {
        rejectFailed(length / 2);
      }
    }
  }

  /** Whether the step just solved holds a state event that is not to be passed over. */
  private boolean stopsWithin(double length) {
    int stage = crossings.firstCrossed();
    if (stage < 0 || (firstEvent <= time() && time() >= passOverFrom)) {
      return false;
    }
    eventful = true;
    if (time() + length <= passOverFrom) {
      return true;
    }
    double event = time() + length * locate(stage, length, resolution(length) / 4);
    firstEvent = event < passOverFrom ? firstEvent : Math.min(firstEvent, event);
    return event < passOverFrom;
  }

  private double resolution(double length) {
    return Math.max(EVENT_TOLERANCE * length, 8 * Math.ulp(time() + length));
  }

  /** The step at which an error of order four would be safely within its bound. */
  private static double proposed(double length, double error) {
    return Double.isNaN(error) ? 0 : 0.9 * length / Math.sqrt(Math.sqrt(error));
  }

  private boolean attempt(double length) {
    attempts++;
    boolean solved = step.solve(time(), length, longest, grid.shortest());
    for (int k = 0; k < STAGES && solved; k++) {
      solved = observe(NODES[k], length, outputs[k], crossings.stages[k]);
    }
    return solved;
  }

  private boolean observe(double share, double length, double[] values, double[] signs) {
    if (values.length + signs.length == 0) {
      return true;
    }
    step.interpolate(share, point);
    step.undefined = !model.observe(time() + share * length, point, values, signs);
    return !step.undefined;
  }

  private void rejectFailed(double length) {
    if (grid.shortest()) {
      throw new IntegrationException(step.undefined ? Kind.UNDEFINED : Kind.DIVERGES, step.worst);
    }
    if (++failures == MOST_FAILURES) {
      if (time() - failuresSince < LEAST_PROGRESS * span) {
        throw new IntegrationException(Kind.CHATTERS, step.worst);
      }
      failures = 0;
      failuresSince = time();
    }
    grid.reject(length);
  }

  /**
   * The states' estimate, applied to the outputs' means. Values that are not finite are left out.
   */
  private double outputError(double length) {
    double largest = 0;
    for (int i = 0; i < controlled; i++) {
      double size = Math.max(outputPeaks[i], Math.abs(outputs[STAGES - 1][i]));
      double defect = Math.abs(startOutputs[i] - combine(AT_START, outputs, i));
      double error = length * defect / GAMMA / (span * (scales.tolerance * size + 1e-14));
      largest = error > largest ? error : largest;
    }
    return largest;
  }

  private boolean mayHideEvents() {
    if ((trial && eventful) || !crossings.unresolved()) {
      return false;
    }
    if (trial && grid.repeating()) {
      eventful = true;
      return false;
    }
    return !grid.shortest() && curvatureCuts++ < MOST_CURVATURE_CUTS;
  }

  /**
   * Shortens the step until it ends at the first crossing, and takes it. It may end just before,
   * and then the next step finds the event. Returns false if a shorter step has no solution.
   */
  private boolean stepToEvent(double whole, double proposed) {
    double resolution = resolution(whole);
    double length = whole;
    for (int stage = crossings.firstCrossed(); stage >= 0; stage = crossings.firstCrossed()) {
      double shorter = length * locate(stage, length, resolution / 4);
      if (length - shorter <= resolution) {
        break;
      }
      length = shorter;
      if (!attempt(length)) {
        return false;
      }
    }
    accept(length);
    if (length == whole) {
      grid.accept(proposed, false);
    } else {
      grid.begin(time() + length, end, longest);
    }
    return true;
  }

  /** Bisects on the collocation polynomial for the share of the step just after the crossing. */
  private double locate(int stage, double length, double resolution) {
    double before = stage == 0 ? 0 : NODES[stage - 1];
    double after = NODES[stage];
    while ((after - before) * length > resolution) {
      double middle = (before + after) / 2;
      if (!observe(middle, length, unused, indicators) || crossings.crossed(indicators)) {
        after = middle;
      } else {
        before = middle;
      }
    }
    return after;
  }

  private void accept(double length) {
    sinceEvent += trial ? 0 : length;
    for (int stage = 0; stage < STAGES; stage++) {
      Legendre.values((time() + RadauTableau.NODES[stage] * length) / span, legendre);
      for (int at = 0; at < integrals.length; at++) {
        int count = startOutputs.length;
        integrals[at] +=
            length * WEIGHTS[stage] * legendre[at / count] * outputs[stage][at % count];
      }
    }
    for (int i = 0; i < startOutputs.length; i++) {
      startOutputs[i] = outputs[STAGES - 1][i];
      double size = Math.abs(startOutputs[i]);
      outputPeaks[i] = size > outputPeaks[i] && Double.isFinite(size) ? size : outputPeaks[i];
    }
    crossings.accept();
    step.accept();
  }
}

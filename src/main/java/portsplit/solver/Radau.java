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
  private static final int MOST_DOUBTS = 200;

  /** A state event is located to this share of a step. */
  private static final double EVENT_TOLERANCE = 1e-10;

  /** This many steps that fail badly, within this share of the span, are chattering. */
  private static final int MOST_SETBACKS = 20_000;

  private static final double LEAST_PROGRESS = 0.01;

  private final Dynamics model;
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
  private boolean eventful;
  private int doubts;
  private int setbacks;
  private double setbacksSince;
  private long attempts;

  /**
   * Prepares for a model with one state for each entry of {@code dependencies}.
   *
   * @param dependencies the states that each rate is thought to depend on; only speed rests on it
   */
  public Radau(
      Dynamics model,
      int[][] dependencies,
      int outputs,
      int moments,
      int indicators,
      double tolerance) {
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
  public void settle(double time, double[] states, double[] nominals) {
    scales.setNominals(nominals);
    crossedAt(time, states);
    crossings.settle();
  }

  /** Whether an indicator is on another side here than after the last event. */
  public boolean crossedAt(double time, double[] states) {
    if (!model.observe(time, states, startOutputs, crossings.start)) {
      throw new IntegrationException(Kind.UNDEFINED, step.worst);
    }
    return crossings.crossed(crossings.start);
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
    setbacks = 0;
    setbacksSince = 0;
    Arrays.fill(integrals, 0);
  }

  /** Ends the span with its last trial, whose steps are then not repeated. */
  public void keepTrial() {
    grid.forget();
  }

  /** Starts from these states. Returns whether a state event is due at once. */
  public boolean start(double from, double to, double[] states) {
    end = to;
    grid.begin(from, to, longest);
    doubts = 0;
    step.restart(states);
    boolean crossed = crossedAt(from, states);
    eventful |= crossed;
    return crossed;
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
        setBack(length / 2);
        continue;
      }
      double slack = grid.repeating() ? SLACK : 1;
      double soft = Math.max(step.softError, outputError(length));
      double least = SOFT_LIMIT * longest;
      double fitting =
          Math.min(fitting(length, step.error), Math.max(least, fitting(length, soft)));
      if (!grid.shortest() && !(step.error <= slack && (soft <= slack || length <= 1.5 * least))) {
        if (step.error > 100) {
          setBack(fitting);
        } else {
          grid.reject(fitting);
        }
      } else if (mayHideEvents()) {
        grid.reject(length / 2);
      } else if (trial || crossings.firstCrossed() < 0) {
        eventful |= crossings.firstCrossed() >= 0;
        accept(length);
        grid.accept(fitting, trial);
        return false;
      } else if (stepToEvent(length, fitting)) {
        return crossings.crossed(crossings.start);
      } else {
        setBack(length / 2);
      }
    }
  }

  /** The step at which an error of order four would be safely within its bound. */
  private static double fitting(double length, double error) {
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

  private void setBack(double length) {
    if (grid.shortest()) {
      throw new IntegrationException(step.undefined ? Kind.UNDEFINED : Kind.DIVERGES, step.worst);
    }
    if (++setbacks == MOST_SETBACKS) {
      if (time() - setbacksSince < LEAST_PROGRESS * span) {
        throw new IntegrationException(Kind.CHATTERS, step.worst);
      }
      setbacks = 0;
      setbacksSince = time();
    }
    grid.reject(length);
  }

  /**
   * The states' estimate, applied to the outputs' means. Values that are not finite are left out.
   */
  private double outputError(double length) {
    double largest = 0;
    for (int i = 0; i < startOutputs.length; i++) {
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
    return !grid.shortest() && doubts++ < MOST_DOUBTS;
  }

  /**
   * Shortens the step until it ends at the first crossing, and takes it. It may end just before,
   * and then the next step finds the event. Returns false if a shorter step has no solution.
   */
  private boolean stepToEvent(double whole, double fitting) {
    double resolution = Math.max(EVENT_TOLERANCE * whole, 8 * Math.ulp(time() + whole));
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
      grid.accept(fitting, false);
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

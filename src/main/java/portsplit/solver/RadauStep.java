package portsplit.solver;

import static portsplit.solver.RadauFactors.combine;
import static portsplit.solver.RadauTableau.AT_START;
import static portsplit.solver.RadauTableau.NODES;
import static portsplit.solver.RadauTableau.SLOPES;
import static portsplit.solver.RadauTableau.STAGES;

import java.util.Arrays;

/**
 * One Radau step from {@link #x}: solves {@code A⁻¹ Z = h f(t + c h, x + Z)} for the stages'
 * increments by Newton's method, with a Jacobian that is kept while it serves.
 */
final class RadauStep {
  /** Far below any tolerance, so that the result is a smooth function of the inputs. */
  private static final double CONVERGED = 1e-13;

  /** Where that does not matter, this share of the allowed error may be left. */
  private static final double ENOUGH = 0.003;

  /** An iteration that stalls is accepted within this share of the allowed error. */
  private static final double STALLED = 0.01;

  /** The same for the shortest step, which must get across a jump of the rates. */
  private static final double STALLED_AT_A_JUMP = 1e4;

  /** A residual below this share of the allowed error needs no explanation. */
  private static final double NEGLIGIBLE = 1e-3;

  private static final int MOST_ITERATIONS = 20;

  final double[] x;

  /** The estimated error of the last solution, over what is allowed and over what is desired. */
  double error;

  double softError;

  /** The state that was furthest off, and whether the model had no value, in the last attempt. */
  int worst;

  boolean undefined;

  /** Whether the solution must be a smooth function of the inputs. */
  boolean smooth = true;

  /**
   * By how much an iteration has lately shrunk the error. It drifts up while it is not measured.
   */
  private double contraction = 1;

  private final Dynamics model;
  private final StateScales scales;
  private final Jacobian jacobian;
  private final RadauFactors factors;
  private final double[] startRates;
  private final double[] work;
  private final double[] probed;
  private final double[] basis = new double[STAGES];
  private final double[][] increments;
  private final double[][] lastIncrements;
  private final double[][] points;
  private final double[][] rates;
  private final double[][] residuals;
  private final double[][] corrections;
  private double time;
  private double step;

  /** The length of the step that led here; 0 if there is none to extrapolate. */
  private double lastStep;

  /** Whether the last iteration came to rest near a solution, with the stages' rates at hand. */
  private boolean stalled;

  private boolean hasRates;
  private boolean freshJacobian;

  /** Evaluations that a better Jacobian might have saved. */
  private long wasted = Integer.MAX_VALUE;

  RadauStep(Dynamics model, StateScales scales, int[][] dependencies) {
    this.model = model;
    this.scales = scales;
    jacobian = new Jacobian(model, scales, dependencies);
    factors = new RadauFactors(jacobian, scales);
    int size = dependencies.length;
    x = new double[size];
    startRates = new double[size];
    work = new double[size];
    probed = new double[size];
    increments = new double[STAGES][size];
    lastIncrements = new double[STAGES][size];
    points = new double[STAGES][size];
    rates = new double[STAGES][size];
    residuals = new double[STAGES][size];
    corrections = new double[STAGES][size];
  }

  /** Goes on from these states. Unless they are where it stands, nothing of the past holds. */
  void restart(double[] states, boolean afterEvent) {
    boolean continues = !smooth && !afterEvent && Arrays.equals(states, x);
    System.arraycopy(states, 0, x, 0, x.length);
    contraction = continues ? contraction : 1;
    arrive(continues ? lastStep : 0);
  }

  /** Moves to the end of the step just solved. */
  void accept() {
    interpolate(1, x);
    for (int k = 0; k < STAGES; k++) {
      System.arraycopy(increments[k], 0, lastIncrements[k], 0, x.length);
    }
    arrive(step);
  }

  private void arrive(double by) {
    scales.note(x);
    lastStep = by;
    hasRates = false;
    freshJacobian = false;
  }

  /** The collocation polynomial at this share of the step. */
  void interpolate(double at, double[] states) {
    for (int k = 0; k < STAGES; k++) {
      basis[k] = RadauTableau.basis(k, at);
    }
    for (int i = 0; i < x.length; i++) {
      states[i] = x[i] + combine(basis, increments, i);
    }
  }

  /**
   * Returns whether it found the step's solution.
   *
   * @param longest the longest step that may follow
   * @param shortest whether no shorter step can be tried
   */
  boolean solve(double from, double length, double longest, boolean shortest) {
    time = from;
    step = length;
    if (x.length == 0) {
      return true;
    }
    if (!hasRates && !evaluate(time, x, startRates)) {
      throw new IntegrationException(IntegrationException.Kind.UNDEFINED, worst);
    }
    hasRates = true;
    if (wasted > 2L * jacobian.cost() + 20) {
      refresh(time, longest);
    }
    boolean solved = iterate(shortest);
    if (!solved && (!freshJacobian || lastStep > 0)) {
      lastStep = 0;
      if (!freshJacobian) {
        refresh(time, longest);
      }
      solved = iterate(shortest);
    }
    // Of two iterates that alternate, only one may show the noise.
    while (!solved && stalled && (noisy() || (findResiduals() && noisy())) && loosen()) {
      refresh(time, longest);
      solved = iterate(shortest);
    }
    if (!solved && shortest) {
      refresh(time + step, longest); // the model may turn stiff within the step
      solved = iterate(true);
    }
    if (solved) {
      estimate();
    }
    return solved;
  }

  /**
   * Whether a stage's rates change when they are asked for again. A model that solves an equation
   * by iteration accepts any guess that is good enough, so its rates depend a little on what it was
   * asked before. No tolerance below that noise can be kept, and Newton's method stalls on it.
   */
  private boolean noisy() {
    for (int k = STAGES - 1; k >= 0; k--) {
      double at = time + NODES[k] * step;
      // After a point this far away, no old guess will do.
      for (int i = 0; i < x.length; i++) {
        work[i] = points[k][i] + Math.copySign(1e-3 * scales.typical(i, size(i)), points[k][i]);
      }
      if (!model.rates(at, work, probed) || !model.rates(at, points[k], probed)) {
        return false;
      }
      for (int i = 0; i < x.length; i++) {
        if (step * Math.abs(probed[i] - rates[k][i]) > NEGLIGIBLE * scales.asked(i, size(i))) {
          return true;
        }
      }
    }
    return false;
  }

  /** Loosens the states that have not converged. Returns whether any could be. */
  private boolean loosen() {
    boolean loosened = false;
    for (int i = 0; i < x.length; i++) {
      double largest = 0;
      for (int k = 0; k < STAGES; k++) {
        largest = Math.max(largest, Math.abs(corrections[k][i]));
      }
      if (i == worst || largest > STALLED * scales.allowed(i, size(i))) {
        loosened |= scales.loosen(i, size(i));
      }
    }
    return loosened;
  }

  private void refresh(double at, double longest) {
    jacobian.update(at, x, longest);
    factors.forget();
    freshJacobian = true;
    wasted = 0;
  }

  private boolean evaluate(double at, double[] states, double[] result) {
    undefined = !model.rates(at, states, result);
    for (int i = 0; i < result.length && !undefined; i++) {
      if (!Double.isFinite(result[i])) {
        undefined = true;
        worst = i;
      }
    }
    return !undefined;
  }

  /** Continues the last step's polynomial, unless that step was much shorter. */
  private void predict() {
    for (int k = 0; k < STAGES; k++) {
      if (step > 4.5 * lastStep) {
        Arrays.fill(increments[k], 0);
        continue;
      }
      for (int j = 0; j < STAGES; j++) {
        basis[j] = RadauTableau.basis(j, 1 + NODES[k] * step / lastStep);
      }
      basis[STAGES - 1] -= 1;
      for (int i = 0; i < x.length; i++) {
        increments[k][i] = combine(basis, lastIncrements, i);
      }
    }
  }

  private boolean iterate(boolean shortest) {
    stalled = false;
    if (!factors.prepare(step, x)) {
      return false;
    }
    predict();
    double previous = Double.POSITIVE_INFINITY;
    for (int iteration = 1; findResiduals(); iteration++) {
      wasted += iteration > 2 ? STAGES : 0;
      factors.solve(residuals, corrections);
      double change = 0;
      double share = 0;
      for (int i = 0; i < x.length; i++) {
        double largest = 0;
        for (int k = 0; k < STAGES; k++) {
          increments[k][i] += corrections[k][i];
          largest = Math.max(largest, Math.abs(corrections[k][i]));
        }
        change = Math.max(change, largest / scales.typical(i, size(i)));
        double part = largest / scales.allowed(i, size(i));
        worst = part > share ? i : worst;
        share = Math.max(share, part);
      }
      double rate = change / previous;
      contraction = iteration == 1 ? Math.pow(contraction, 0.8) : Math.max(rate, 1e-6);
      if (!smooth
          && !shortest
          && share * contraction <= ENOUGH
          && contraction < 0.5
          && residualsAreExplained()) {
        return true;
      }
      double left = iteration == 1 ? change : change * Math.max(rate, 1e-3);
      if (!(left > CONVERGED || share > STALLED) || rate > 0.5 || iteration == MOST_ITERATIONS) {
        stalled = change < 1e-2;
        return shortest ? share <= STALLED_AT_A_JUMP : share <= STALLED && residualsAreExplained();
      }
      previous = change;
    }
    return false;
  }

  private double size(int i) {
    return Math.max(Math.abs(x[i]), Math.abs(x[i] + increments[STAGES - 1][i]));
  }

  private boolean findResiduals() {
    for (int k = 0; k < STAGES; k++) {
      for (int i = 0; i < x.length; i++) {
        points[k][i] = x[i] + increments[k][i];
      }
      if (!Jacobian.finite(points[k]) || !evaluate(time + NODES[k] * step, points[k], rates[k])) {
        return false;
      }
      for (int i = 0; i < x.length; i++) {
        residuals[k][i] = rates[k][i] - combine(SLOPES[k], increments, i) / step;
      }
    }
    return true;
  }

  /**
   * A Jacobian from a stiff phase that has ended makes every correction tiny, and the state would
   * freeze. So a residual that is left must be one that the model itself, asked at that stage,
   * produces from a shift within the tolerance.
   */
  private boolean residualsAreExplained() {
    for (int k = 0; k < STAGES; k++) {
      for (int probe = 0; unexplained(residuals[k]); probe++) {
        for (int i = 0; i < x.length; i++) {
          double shift = 0.1 * scales.allowed(i, size(i)) * StateScales.jitter(2 * i + probe);
          work[i] = points[k][i] + Math.copySign(shift, corrections[k][i]);
        }
        if (probe == 2 || !evaluate(time + NODES[k] * step, work, probed)) {
          return false;
        }
        for (int i = 0; i < x.length; i++) {
          if (Math.abs(residuals[k][i]) <= Math.abs(probed[i] - rates[k][i])) {
            residuals[k][i] = 0;
          }
        }
      }
    }
    return true;
  }

  private boolean unexplained(double[] residual) {
    for (int i = 0; i < x.length; i++) {
      // The last correction has removed this much at most if the model is soft: 8 > max |A⁻¹|.
      double removed = 0;
      for (int k = 0; k < STAGES; k++) {
        removed += 8 * Math.abs(corrections[k][i]);
      }
      if (step * Math.abs(residual[i]) > removed + NEGLIGIBLE * scales.allowed(i, size(i))) {
        worst = i;
        return true;
      }
    }
    return false;
  }

  /** {@code (γ/h - J)⁻¹ (f - p')} at the start, for the collocation polynomial p; O(h⁴). */
  private void estimate() {
    for (int i = 0; i < x.length; i++) {
      work[i] = startRates[i];
      for (int k = 0; k < STAGES; k++) {
        work[i] -= AT_START[k] * combine(SLOPES[k], increments, i) / step;
      }
    }
    factors.solveReal(work);
    error = 0;
    softError = 0;
    for (int i = 0; i < x.length; i++) {
      double part = Math.abs(work[i]) / scales.allowed(i, size(i));
      worst = part > error ? i : worst;
      error = Math.max(error, part);
      softError = Math.max(softError, Math.abs(work[i]) / scales.desired(i, size(i)));
    }
  }
}

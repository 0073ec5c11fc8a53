package portsplit.master.joint;

import java.util.Arrays;
import portsplit.algebra.Legendre;
import portsplit.algebra.Polynomial;
import portsplit.model.JointLaw;

/**
 * One row of a joint with a law, and its state. In a step the speed w is a polynomial, and so is
 * the stretch s. The force is integrated piece by piece between its kinks, by a rule that is exact
 * for the elastic part. So {@code h Σ f_k w_k} is the change of energy plus the loss.
 */
public final class JointRow {
  private static final int MOST = Polynomial.SIZE - 1;

  /** Around a singular point the pieces shrink by this factor, so many times. */
  private static final double GRADING = 0.2;

  private static final int GRADES = 6;

  // P_(k+1) = UP_k x P_k - DOWN_k P_(k-1), and the ξ of their integrals.
  private static final double[] UP = new double[MOST];
  private static final double[] DOWN = new double[MOST];
  private static final double[] XI = new double[MOST + 1];

  static {
    for (int k = 0; k < MOST; k++) {
      XI[k + 1] = Legendre.xi(k + 1);
      UP[k] = Legendre.atEnd(k) * Legendre.atEnd(k + 1) / (k + 1);
      DOWN[k] = k == 0 ? 0 : UP[k] / UP[k - 1];
    }
  }

  private final JointLaw law;
  private final double[] stretchKinks;
  private final double[] speedKinks;
  private final JointLaw.Point point = new JointLaw.Point();
  private final Polynomial speed = new Polynomial();
  private final Polynomial travel = new Polynomial();
  private final double[] p = new double[MOST + 1];

  /** The integrals of the P_k from 0, at a point, and where the slider last stopped. */
  private final double[] integrals = new double[MOST];

  private final double[] atStop = new double[MOST];
  private final double[] pull = new double[MOST];
  private double[] cuts = new double[32];
  private int cutCount;

  double stretch;

  /** The force of the spring before the slider. */
  double grip;

  // What the last response has found.
  double endGrip;
  double loss;
  double stiffest;

  /** The speed that would move the stretch by its last digits in the step. */
  double noise;

  JointRow(JointLaw law) {
    this.law = law;
    stretchKinks = law.stretchKinks();
    speedKinks = law.speedKinks();
  }

  double energy() {
    return law.energy(stretch) + (grip == 0 ? 0 : grip * grip / (2 * law.frictionStiffness()));
  }

  /** The force now. */
  double force(double w) {
    law.at(stretch, w, point);
    return point.force + grip;
  }

  /**
   * The moments of the force for those of the speed. Both stand from {@code first} on.
   *
   * @param slopes gets {@code ∂f_k/∂w_j}, row by row, from {@code firstSlope} on
   */
  void respond(
      double span, double[] w, double[] f, int first, int count, double[] slopes, int firstSlope) {
    Arrays.fill(f, first, first + count, 0);
    Arrays.fill(slopes, firstSlope, firstSlope + count * count, 0);
    speed.set(w, first, count);
    travel.integrate(speed, span);
    loss = 0;
    stiffest = 0;
    noise =
        16
            * Math.ulp(
                Math.abs(stretch) + (grip == 0 ? 0 : law.friction() / law.frictionStiffness()))
            / span;
    endGrip = grip;
    double middle = stretch + travel.middle();
    double spread = travel.spread();
    if (law.onlyContact() && law.friction() == 0 && law.clear(middle - spread, middle + spread)) {
      return;
    }
    cut();
    Arrays.fill(atStop, 0);
    double most = law.friction();
    double k = law.frictionStiffness();
    for (int piece = 1; piece < cutCount; piece++) {
      double from = cuts[piece - 1];
      double length = cuts[piece] - from;
      double before = k == 0 ? 0 : travel.value(from);
      double trial = k == 0 ? 0 : endGrip + k * (travel.value(from + length / 2) - before);
      double holding = Math.abs(trial) > most ? 0 : k;
      for (int node = 0; node < Legendre.POINTS && length > 0; node++) {
        polynomials(from + length * Legendre.node(node), count);
        double rate = 0;
        double moved = 0;
        for (int j = 0; j < count; j++) {
          rate += w[first + j] * p[j];
          moved += w[first + j] * integrals[j];
        }
        law.at(stretch + span * moved, rate, point);
        double weight = length * Legendre.weight(node);
        double force = point.force + clamp(endGrip + k * (span * moved - before));
        loss += weight * span * (point.force - point.elastic) * rate;
        stiffest = Math.max(stiffest, point.byStretch + holding);
        for (int j = 0; j < count; j++) {
          f[first + j] += weight * force * p[j];
          pull[j] =
              span * (point.byStretch * integrals[j] + holding * (integrals[j] - atStop[j]))
                  + point.bySpeed * p[j];
        }
        if (point.byStretch != 0 || point.bySpeed != 0 || holding != 0) {
          addSlopes(weight, count, slopes, firstSlope);
        }
      }
      if (k > 0) {
        double free = endGrip + k * (travel.value(cuts[piece]) - before);
        endGrip = clamp(free);
        loss += most * Math.abs(free - endGrip) / k;
        if (holding == 0) {
          polynomials(cuts[piece], count);
          System.arraycopy(integrals, 0, atStop, 0, count);
        }
      }
    }
  }

  private void addSlopes(double weight, int count, double[] slopes, int first) {
    for (int i = 0; i < count; i++) {
      double share = weight * p[i];
      for (int j = 0; j < count; j++) {
        slopes[first + i * count + j] += share * pull[j];
      }
    }
  }

  private double clamp(double force) {
    return Math.max(-law.friction(), Math.min(law.friction(), force));
  }

  private void polynomials(double t, int count) {
    double x = 2 * t - 1;
    p[0] = 1;
    p[1] = UP[0] * x;
    integrals[0] = t;
    for (int k = 1; k < count; k++) {
      p[k + 1] = UP[k] * x * p[k] - DOWN[k] * p[k - 1];
      integrals[k] = XI[k + 1] * p[k + 1] - XI[k] * p[k - 1];
    }
  }

  /** Finds the times between which the force is smooth. */
  private void cut() {
    cutCount = 0;
    if (law.singularAtRest()) {
      cross(speed, 0, new double[] {0});
      // A root just outside the step is as rough as one within it.
      if (Math.abs(speed.middle()) < 2 * speed.spread()) {
        addCut(0);
        addCut(1);
      }
      for (int i = cutCount - 1; i >= 0; i--) {
        double distance = 1;
        for (int grade = 0; grade < GRADES; grade++) {
          distance *= GRADING;
          addCut(cuts[i] - distance);
          addCut(cuts[i] + distance);
        }
      }
    }
    addCut(0);
    addCut(1);
    cross(travel, stretch, stretchKinks);
    cross(speed, 0, speedKinks);
    double k = law.frictionStiffness();
    double force = grip;
    if (k > 0 && Math.abs(grip + k * travel.middle()) + k * travel.spread() >= law.friction()) {
      for (int piece = 0; piece < travel.pieces(); piece++) {
        double before = travel.value(travel.turn(piece));
        double free = force + k * (travel.value(travel.turn(piece + 1)) - before);
        if (clamp(free) != free && clamp(free) != force) {
          addCut(travel.crossing(before + (clamp(free) - force) / k, piece));
        }
        if (piece > 0) {
          addCut(travel.turn(piece));
        }
        force = clamp(free);
      }
    }
    Arrays.sort(cuts, 0, cutCount);
  }

  /** Cuts where {@code offset + curve} meets one of these rising levels. */
  private void cross(Polynomial curve, double offset, double[] levels) {
    double middle = offset + curve.middle();
    double spread = curve.spread();
    int next = firstAbove(levels, middle - spread);
    if (next == levels.length || !(levels[next] < middle + spread)) {
      return;
    }
    for (int piece = 0; piece < curve.pieces(); piece++) {
      double a = offset + curve.value(curve.turn(piece));
      double b = offset + curve.value(curve.turn(piece + 1));
      for (int i = firstAbove(levels, Math.min(a, b));
          i < levels.length && levels[i] < Math.max(a, b);
          i++) {
        addCut(curve.crossing(levels[i] - offset, piece));
      }
    }
  }

  private static int firstAbove(double[] levels, double value) {
    int found = Arrays.binarySearch(levels, value);
    return found < 0 ? -found - 1 : found + 1;
  }

  private void addCut(double t) {
    if (t >= 0 && t <= 1) {
      cuts = cutCount < cuts.length ? cuts : Arrays.copyOf(cuts, 2 * cutCount);
      cuts[cutCount++] = t;
    }
  }
}

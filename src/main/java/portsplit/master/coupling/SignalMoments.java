package portsplit.master.coupling;

import java.util.Arrays;
import portsplit.algebra.Legendre;
import portsplit.model.Signal;

/** The Legendre moments of a signal over a step. */
public final class SignalMoments {

  private final Signal signal;

  /** Where a table has its corners, or where a function is cut within the present step. */
  private double[] corners;

  private final double[] moments;
  private final double[] legendre;
  private double from = Double.NaN;
  private double span;

  SignalMoments(Signal signal, int count) {
    this.signal = signal;
    corners = signal instanceof Signal.Table table ? table.times() : new double[0];
    moments = new double[count];
    legendre = new double[count];
  }

  double[] over(double stepFrom, double stepSpan) {
    if (stepFrom != from || stepSpan != span) {
      from = stepFrom;
      span = stepSpan;
      if (signal instanceof Signal.Sine sine) {
        // ∫ P_k sin(φ + θ t) dt = √(2k+1) j_k(θ/2) sin(φ + θ/2 + k π/2)
        double angular = 2 * Math.PI * sine.frequency();
        double middle = angular * (from + span / 2);
        for (int k = 0; k < moments.length; k++) {
          double wave = (k % 2 == 0 ? Math.sin(middle) : Math.cos(middle)) * (k % 4 < 2 ? 1 : -1);
          moments[k] = sine.amplitude() * Legendre.atEnd(k) * bessel(k, angular * span / 2) * wave;
        }
      } else if (straight()) {
        double early = signal.at(from + span / 4);
        double late = signal.at(from + 3 * span / 4);
        Arrays.fill(moments, 0);
        moments[0] = (early + late) / 2;
        Arrays.fill(moments, 1, Math.min(2, moments.length), (late - early) / Math.sqrt(3));
      } else {
        corners =
            signal instanceof Signal.Formula ? SmoothPieces.cuts(signal, from, span) : corners;
        Arrays.fill(moments, 0);
        integrate(true);
      }
    }
    return moments;
  }

  /** A bound on the mean size of what the moments leave out. */
  public double unresolved(double stepFrom, double stepSpan) {
    if (signal instanceof Signal.Sine sine) {
      return Math.abs(sine.amplitude())
          * Legendre.tail(moments.length, 2 * Math.PI * sine.frequency() * stepSpan);
    }
    over(stepFrom, stepSpan);

    return moments.length > 1 && straight() ? 0 : integrate(false);
  }

  /** Whether it is a table with no corner in the step. */
  private boolean straight() {
    int next = nextCorner();
    return signal instanceof Signal.Table
        && (next == corners.length || corners[next] >= from + span);
  }

  private int nextCorner() {
    int found = Arrays.binarySearch(corners, Math.nextUp(from));
    return found >= 0 ? found : -found - 1;
  }

  /** Piece by piece, either sums the moments or returns the mean distance from their polynomial. */
  private double integrate(boolean summing) {
    double distance = 0;
    double left = 0;
    for (int next = nextCorner(); left < 1; next++) {
      double right = next < corners.length ? Math.min(1, (corners[next] - from) / span) : 1;
      for (int i = 0; i < Legendre.POINTS && right > left; i++) {
        double at = left + (right - left) * Legendre.node(i);
        double weight = (right - left) * Legendre.weight(i);
        double value = signal.at(from + at * span);
        Legendre.values(at, legendre);
        double polynomial = 0;
        for (int k = 0; k < moments.length; k++) {
          polynomial += moments[k] * legendre[k];
          moments[k] += summing ? weight * value * legendre[k] : 0;
        }
        distance += weight * Math.abs(value - polynomial);
      }
      left = right;
    }
    return distance;
  }

  /**
   * The spherical Bessel function {@code j_k}: its series, or its recurrence where that is stable.
   */
  private static double bessel(int k, double x) {
    if (x > k + 1) {
      double before = Math.cos(x) / x;
      double now = Math.sin(x) / x;
      for (int n = 0; n < k; n++) {
        double next = (2 * n + 1) / x * now - before;
        before = now;
        now = next;
      }
      return now;
    }
    double term = 1;
    for (int n = 1; n <= k; n++) {
      term *= x / (2 * n + 1);
    }
    double sum = 0;
    for (int n = 1; sum + term != sum; n++) {
      sum += term;
      term *= -x * x / (2 * n * (2 * n + 2 * k + 1));
    }
    return sum;
  }
}

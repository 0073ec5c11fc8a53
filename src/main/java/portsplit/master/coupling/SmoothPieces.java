package portsplit.master.coupling;

import java.util.stream.DoubleStream;
import portsplit.algebra.Legendre;
import portsplit.model.Signal;

/**
 * Cuts a step into pieces on which Gauss's rule integrates a function to round-off. A piece is
 * halved while the polynomial through its points misses the function at either end, so a jump is
 * found even if it lies outside those points.
 */
final class SmoothPieces {
  /** Of the step times the function's peak, a piece may leave this share open. */
  private static final double NEGLIGIBLE = 1e-13;

  /** A jump this near to an end counts as at the end. */
  private static final double INSET = 1e-9;

  /** Noise would be cut without end. A jump takes about 40. */
  private static final int MOST_CUTS = 400;

  /** The polynomial at the inset is the sum of the values at the points times these. */
  private static final double[] AT_START = lagrange(INSET);

  private final DoubleStream.Builder cuts = DoubleStream.builder();
  private final Signal signal;
  private final double span;
  private double peak;
  private int count;

  private SmoothPieces(Signal signal, double span) {
    this.signal = signal;
    this.span = span;
  }

  /** The times within the step, in rising order. */
  static double[] cuts(Signal signal, double from, double span) {
    var pieces = new SmoothPieces(signal, span);
    pieces.cut(from, span);
    return pieces.cuts.build().toArray();
  }

  private static double[] lagrange(double at) {
    double[] factors = new double[Legendre.POINTS];
    for (int i = 0; i < factors.length; i++) {
      factors[i] = 1;
      for (int j = 0; j < factors.length; j++) {
        factors[i] *= i == j ? 1 : (at - Legendre.node(j)) / (Legendre.node(i) - Legendre.node(j));
      }
    }
    return factors;
  }

  private double value(double time) {
    double value = signal.at(time);
    peak = Math.max(peak, Math.abs(value));
    return value;
  }

  private void cut(double from, double length) {
    double atStart = value(from + INSET * length);
    double atEnd = value(from + (1 - INSET) * length);
    for (int i = 0; i < Legendre.POINTS; i++) {
      double value = value(from + Legendre.node(i) * length);
      atStart -= AT_START[i] * value;
      atEnd -= AT_START[Legendre.POINTS - 1 - i] * value;
    }
    double open = (Math.abs(atStart) + Math.abs(atEnd)) * length;
    if (open > NEGLIGIBLE * peak * span && length > 4 * Math.ulp(from) && count++ < MOST_CUTS) {
      cut(from, length / 2);
      cuts.add(from + length / 2);
      cut(from + length / 2, length / 2);
    }
  }
}

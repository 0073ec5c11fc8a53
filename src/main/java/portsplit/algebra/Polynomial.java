package portsplit.algebra;

import java.util.Arrays;

/** A polynomial on [0, 1], of degree 8 at most, that finds where it turns and crosses a level. */
public final class Polynomial {
  public static final int SIZE = 9;

  /** The coefficients of each {@link Legendre} polynomial, in powers of {@code x = 2 t - 1}. */
  private static final double[][] POWERS = new double[SIZE][SIZE];

  static {
    POWERS[0][0] = 1;
    POWERS[1][1] = 1;
    for (int k = 1; k + 1 < SIZE; k++) {
      for (int i = 0; i < SIZE; i++) {
        POWERS[k + 1][i] =
            ((i == 0 ? 0 : (2 * k + 1) * POWERS[k][i - 1]) - k * POWERS[k - 1][i]) / (k + 1);
      }
    }
    for (int k = 0; k < SIZE; k++) {
      for (int i = 0; i < SIZE; i++) {
        POWERS[k][i] *= Legendre.atEnd(k);
      }
    }
  }

  /** It and its derivatives, in powers of x. */
  private final double[][] derivatives = new double[SIZE + 1][SIZE];

  private final double[] turns = new double[SIZE + 1];
  private int size;
  private int pieces;

  /** Makes it {@code Σ c_k P_k}. */
  public void set(double[] c, int from, int count) {
    size = count;
    pieces = 0;
    double[] own = derivatives[0];
    Arrays.fill(own, 0);
    for (int k = 0; k < count; k++) {
      for (int i = k; i >= 0; i -= 2) {
        own[i] += c[from + k] * POWERS[k][i];
      }
    }
  }

  /** Makes it this factor times the integral of another from 0. */
  public void integrate(Polynomial rate, double factor) {
    size = rate.size + 1;
    pieces = 0;
    double[] own = derivatives[0];
    own[0] = 0;
    for (int i = 1; i < size; i++) {
      own[i] = factor / 2 * rate.derivatives[0][i - 1] / i;
    }
    own[0] = -value(0);
  }

  public double value(double t) {
    return value(0, t);
  }

  private double value(int order, double t) {
    double[] c = derivatives[order];
    double x = 2 * t - 1;
    double sum = 0;
    for (int i = size - order - 1; i >= 0; i--) {
      sum = sum * x + c[i];
    }
    return sum;
  }

  /** Its value at ½. */
  public double middle() {
    return derivatives[0][0];
  }

  /** It stays this near to its {@link #middle}. */
  public double spread() {
    return spread(0);
  }

  private double spread(int order) {
    double sum = 0;
    for (int i = 1; i < size - order; i++) {
      sum += Math.abs(derivatives[order][i]);
    }
    return sum;
  }

  /** Cuts [0, 1] into pieces on which it is monotone, and returns their number. */
  public int pieces() {
    if (pieces > 0) {
      return pieces;
    }
    int order = 0;
    do {
      differentiate(order++);
    } while (order < size - 1 && Math.abs(derivatives[order][0]) < spread(order));
    turns[0] = 0;
    turns[1] = 1;
    pieces = 1;
    // Between the roots of one derivative, the one before it is monotone.
    while (--order > 0) {
      int found = 0;
      double from = 0;
      for (int i = 1; i <= pieces; i++) {
        double to = turns[i];
        if (value(order, from) * value(order, to) < 0) {
          turns[++found] = crossing(order, 0, from, to);
        }
        from = to;
      }
      pieces = found + 1;
      turns[pieces] = 1;
    }
    return pieces;
  }

  private void differentiate(int order) {
    for (int i = 1; i < size - order; i++) {
      derivatives[order + 1][i - 1] = i * derivatives[order][i];
    }
  }

  /** Where this piece starts; for the number of pieces, 1. */
  public double turn(int piece) {
    return turns[piece];
  }

  /** Where it has this value, within a piece that spans it. */
  public double crossing(double level, int piece) {
    return crossing(0, level, turns[piece], turns[piece + 1]);
  }

  /** Newton's method, which bisects where it would leave the bracket. */
  private double crossing(int order, double level, double from, double to) {
    double low = from;
    double high = to;
    double first = value(order, low) - level;
    double t = low + (high - low) * first / (first - (value(order, high) - level));
    for (int i = 0; i < 60; i++) {
      t = t >= low && t <= high ? t : (low + high) / 2;
      double miss = value(order, t) - level;
      low = miss * first > 0 ? t : low;
      high = miss * first > 0 ? high : t;
      double step = miss / (2 * value(order + 1, t));
      if (miss == 0 || Math.abs(step) < 1e-15 || high - low < 1e-15) {
        break;
      }
      t -= step;
    }
    return t >= from && t <= to ? t : (low + high) / 2;
  }
}

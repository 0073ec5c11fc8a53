package portsplit.analysis;

import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The derivatives of a vector function of one number, by central differences over ever shorter
 * steps. Each entry takes the first estimate that the next one confirms. So a linear function gets
 * the long step, which has the least round-off, and a steep one as short a step as it needs.
 */
final class Slopes {
  private static final int SHRINK = 8;
  private static final int MOST_STEPS = 12;
  private static final double CONFIRMED = 1e-9;

  /** An estimate this good is kept once the next is worse, since noise has taken over. */
  private static final double USABLE = 1e-5;

  final double[] values;

  private final double[] middle;
  private final double[] errors;
  private final boolean[] settled;
  private final boolean[] kinked;

  // Of the step before: the difference quotient, its extrapolation, and the change of slope.
  private final double[] plain;
  private final double[] extrapolated;
  private final double[] bend;
  private final double[] largest;

  /**
   * Differentiates at {@code x}, staying between {@code min} and {@code max}.
   *
   * @param function gives NaN where it has no value
   * @param middle its value at x
   * @param size the typical size of x
   */
  Slopes(
      DoubleFunction<double[]> function,
      double x,
      double[] middle,
      double size,
      double min,
      double max) {
    this.middle = middle;
    int n = middle.length;
    values = filled(n, Double.NaN);
    errors = filled(n, Double.POSITIVE_INFINITY);
    plain = filled(n, Double.NaN);
    extrapolated = filled(n, Double.NaN);
    bend = new double[n];
    largest = new double[n];
    settled = new boolean[n];
    kinked = new boolean[n];
    double step = Math.scalb(1.0, Math.getExponent(Math.max(size, Math.abs(x))) - 5);
    for (int k = 0; k < MOST_STEPS && IntStream.range(0, n).anyMatch(i -> !settled[i]); k++) {
      double low = x - step < min ? x : x - step;
      double high = x + step > max ? x : x + step;
      double[] below = function.apply(low);
      double[] above = function.apply(high);
      for (int i = 0; i < n; i++) {
        if (!settled[i]) {
          take(i, below[i], above[i], high - low, low < x && x < high);
        }
      }
      step /= SHRINK;
    }
  }

  private static double[] filled(int count, double value) {
    return DoubleStream.generate(() -> value).limit(count).toArray();
  }

  private void take(int i, double below, double above, double width, boolean central) {
    double slope = (above - below) / width;
    if (!Double.isFinite(slope)) {
      return;
    }
    double better = slope + (slope - plain[i]) / (central ? SHRINK * SHRINK - 1 : SHRINK - 1);
    double noise = 8 * Math.ulp(Math.max(Math.abs(above), Math.abs(below))) / width;
    largest[i] = Math.max(largest[i], Math.abs(slope));
    double floor = CONFIRMED * largest[i] + noise;
    double change = central ? Math.abs(above + below - 2 * middle[i]) / width : 0;
    boolean straight = Math.abs(slope - plain[i]) <= floor;
    double miss = straight ? 0 : Math.abs(better - extrapolated[i]);
    double error = miss <= floor ? 0 : miss / Math.abs(better);
    if (error < errors[i]) {
      errors[i] = error;
      values[i] = straight ? plain[i] : better;
      values[i] = Math.abs(values[i]) <= CONFIRMED * largest[i] ? 0 : values[i];
      kinked[i] = change > bend[i] / 2 && change > largest[i] / 1000 + 100 * noise;
      settled[i] = error == 0;
    } else {
      settled[i] = errors[i] < USABLE;
    }
    plain[i] = slope;
    extrapolated[i] = better;
    bend[i] = change;
  }

  /** Whether an entry has a jump or a kink there, or is too noisy to tell. */
  boolean uncertain() {
    return IntStream.range(0, values.length).anyMatch(i -> kinked[i] || errors[i] > USABLE);
  }
}

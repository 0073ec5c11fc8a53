package portsplit.master;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import portsplit.model.Internal;
import portsplit.model.Names;
import portsplit.model.Signal;
import portsplit.model.Variable;

/**
 * The least and the greatest value of recorded variables, also between the instants at which they
 * are read.
 *
 * <p>Where a variable turns, it is interpolated by a quintic. Its six samples are chosen one by
 * one, each on the smoother side (ENO interpolation), so that a jump or a kink makes no overshoot.
 * The next divided difference estimates the error.
 */
@Internal
public final class Extremes {
  public static final int MOST_VARIABLES = 5000;

  /** An extreme is resolved if its uncertainty is below this share of the variable's size. */
  public static final double RESOLVED = 1e-3;

  private static final int POINTS = 6;

  /** How many samples on either side of an interval may count for it. */
  private static final int SIDE = POINTS + 1;

  private static final int WINDOW = 2 * SIDE;
  private static final int LOOKS = 8;

  /**
   * What was found for one variable.
   *
   * @param sampledMin the least of the samples themselves, and likewise {@code sampledMax}
   * @param uncertainty an estimate of what interpolation may have missed
   * @param span the time between the samples where that arose
   */
  public record Range(
      Variable variable,
      double min,
      double minTime,
      double max,
      double maxTime,
      double sampledMin,
      double sampledMax,
      double uncertainty,
      double span) {
    public double size() {
      return Math.max(Math.abs(min), Math.abs(max));
    }

    public boolean resolved() {
      return !(uncertainty > RESOLVED * size());
    }
  }

  /** The greatest value of a variable, or of its negative. */
  private static final class Peak {
    double value = Double.NEGATIVE_INFINITY;
    double time = Double.NaN;
    double error;
    double sampled = Double.NEGATIVE_INFINITY;

    /** The most that it could be, by the errors, and the span there. */
    double reach = Double.NEGATIVE_INFINITY;

    double span;

    void sample(double other, double when) {
      sampled = other > sampled ? other : sampled;
      offer(other, when, 0);
    }

    void offer(double other, double when, double itsError) {
      if (other > value) {
        value = other;
        time = when;
        error = itsError;
      }
    }

    void allowFor(double bound, double length) {
      span = bound > reach ? length : span;
      reach = bound > reach ? bound : reach;
    }

    double uncertainty() {
      return reach > value ? Math.max(error, reach - value) : error;
    }
  }

  private final List<Variable> variables;
  private final Map<Integer, Signal.Table> tables;
  private final boolean interpolating;
  private final Peak[] highs;
  private final Peak[] lows;

  /** The error in each variable's last interval; 0 if it did not turn there. */
  private final double[] errors;

  // The latest samples, in a ring.
  private final double[] times = new double[WINDOW];
  private final double[][] samples;
  private double start;
  private long count;
  private long judged;

  // The window around one interval, its divided differences by order, and the chosen quintic.
  private final double[] t = new double[WINDOW];
  private final double[][] differences = new double[POINTS + 1][WINDOW];
  private final double[] nodes = new double[POINTS];
  private final double[] terms = new double[POINTS];
  private int chosen;

  /**
   * Without interpolation, the samples are all that there is.
   *
   * @param tables the columns that are a table, and so have their extremes at its points
   */
  Extremes(List<Variable> columns, Map<Integer, Signal.Table> tables, boolean interpolating) {
    this.tables = tables;
    variables = columns.subList(0, Math.min(MOST_VARIABLES, columns.size()));
    this.interpolating = interpolating;
    highs = new Peak[variables.size()];
    lows = new Peak[highs.length];
    Arrays.setAll(highs, i -> new Peak());
    Arrays.setAll(lows, i -> new Peak());
    errors = new double[highs.length];
    samples = new double[WINDOW][highs.length];
  }

  void add(Row row) {
    int slot = slot(count++);
    times[slot] = row.time();
    start = count == 1 ? row.time() : start;
    for (int i = 0; i < highs.length; i++) {
      double value = row.value(i);
      samples[slot][i] = value;
      highs[i].sample(value, times[slot]);
      lows[i].sample(-value, times[slot]);
    }
    judgeUpTo(count - SIDE);
  }

  private static int slot(long sample) {
    return (int) (sample % WINDOW);
  }

  /** Interval k lies between the samples k and k + 1. */
  private void judgeUpTo(long end) {
    for (; interpolating && judged < end; judged++) {
      double[] before = samples[slot(Math.max(0, judged - 1))];
      double[] left = samples[slot(judged)];
      double[] right = samples[slot(judged + 1)];
      double[] after = samples[slot(Math.min(count - 1, judged + 2))];
      boolean outermost = judged == 0 || judged == count - 2;
      for (int i = 0; i < highs.length; i++) {
        boolean rises = before[i] <= left[i] && left[i] <= right[i] && right[i] <= after[i];
        boolean falls = before[i] >= left[i] && left[i] >= right[i] && right[i] >= after[i];
        if ((outermost || !(rises || falls)) && !tables.containsKey(i)) {
          judge(i, left[i], right[i]);
        } else {
          errors[i] = 0;
        }
      }
    }
  }

  private void judge(int variable, double left, double right) {
    double from = times[slot(judged)];
    double span = times[slot(judged + 1)] - from;
    double error = interpolate(variable, from, span);
    if (!Double.isFinite(error)) {
      errors[variable] = 0;
      return;
    }
    // One rough interval alone holds a jump or a kink. Two in a row hide a motion.
    double hidden = Math.min(error, errors[variable]);
    errors[variable] = error;
    for (int sign = -1; sign <= 1; sign += 2) {
      Peak peak = (sign > 0 ? highs : lows)[variable];
      double ends = Math.max(sign * left, sign * right);
      double at = highest(sign);
      double top = sign * value(at);
      boolean sure = top - ends > error;
      if (sure) {
        peak.offer(top, from + at * span, error);
      }
      peak.allowFor(sure ? top + error : ends + 2 * hidden, span);
    }
  }

  /** Chooses the quintic for an interval, scaled to [0, 1], and returns its error. */
  private double interpolate(int variable, double from, double span) {
    long first = Math.max(0, judged - SIDE + 1);
    int size = (int) (Math.min(count, judged + SIDE + 1) - first);
    for (int k = 0; k < size; k++) {
      t[k] = (times[slot(first + k)] - from) / span;
      differences[0][k] = samples[slot(first + k)][variable];
    }
    for (int order = 1; order <= POINTS; order++) {
      for (int k = 0; k + order < size; k++) {
        differences[order][k] =
            (differences[order - 1][k + 1] - differences[order - 1][k]) / (t[k + order] - t[k]);
      }
    }
    int low = (int) (judged - first);
    nodes[0] = 0;
    nodes[1] = 1;
    terms[0] = differences[0][low];
    terms[1] = differences[1][low];
    double product = 0.25;
    double error = 0;
    for (chosen = 2; chosen < size; chosen++) {
      double[] next = differences[chosen];
      // Of two that are alike, the one that keeps the interval in the middle is the better.
      double bias = -t[low] <= t[low + chosen - 1] - 1 ? 0.5 : 2;
      boolean leftward =
          low > 0 && (low + chosen == size || bias * Math.abs(next[low - 1]) < Math.abs(next[low]));
      low -= leftward ? 1 : 0;
      // One difference may be small by chance, so the next one on that side counts too.
      int further = Math.max(0, Math.min(size - chosen - 1, leftward ? low - 1 : low + 1));
      error = 2 * Math.abs(product) * Math.max(Math.abs(next[low]), Math.abs(next[further]));
      if (chosen == POINTS) {
        break;
      }
      terms[chosen] = next[low];
      nodes[chosen] = t[leftward ? low : low + chosen];
      product *= 0.5 - nodes[chosen];
    }
    return error;
  }

  private double value(double at) {
    double sum = 0;
    for (int k = chosen - 1; k >= 0; k--) {
      sum = sum * (at - nodes[k]) + terms[k];
    }
    return sum;
  }

  /** Where the quintic, times the sign, is highest in [0, 1]: on a grid, and then by halving. */
  private double highest(int sign) {
    double best = 0;
    double top = sign * terms[0];
    for (int k = 1; k <= LOOKS; k++) {
      double value = sign * value((double) k / LOOKS);
      best = value > top ? (double) k / LOOKS : best;
      top = Math.max(top, value);
    }
    for (double step = 0.5 / LOOKS; step > 1e-4; step /= 2) {
      double centre = best;
      for (int side = -1; side <= 1; side += 2) {
        double at = centre + side * step;
        double value = at > 0 && at < 1 ? sign * value(at) : top;
        best = value > top ? at : best;
        top = Math.max(top, value);
      }
    }
    return best;
  }

  private void offerPoints(int variable, double[] when, double[] values) {
    for (int k = 0; k < when.length; k++) {
      if (when[k] > start && when[k] <= times[slot(count - 1)]) {
        highs[variable].offer(values[k], when[k], 0);
        lows[variable].offer(-values[k], when[k], 0);
      }
    }
  }

  /** Says that these are not resolved, and what helps. */
  public static String warning(List<Range> ranges, Plan plan) {
    boolean byRows = plan.accuracy().tolerance() > 0 || plan.interval() > plan.step();
    return "the extremes of %s may be too small: the motion is too fast for the %s; give a shorter %s"
        .formatted(
            Names.some(ranges.stream().map(range -> range.variable().name()).toList(), 4),
            byRows ? "rows" : "steps",
            byRows ? "--interval" : "step");
  }

  /** Those of the first {@link #MOST_VARIABLES} variables. Call it once the run is over. */
  public List<Range> ranges() {
    judgeUpTo(count - 1);
    List<Range> ranges = new ArrayList<>();
    for (int i = 0; i < highs.length; i++) {
      Signal.Table table = tables.get(i);
      if (table != null && interpolating && count > 0) {
        offerPoints(i, table.times(), table.values());
      }
      Peak worse = highs[i].uncertainty() >= lows[i].uncertainty() ? highs[i] : lows[i];
      ranges.add(
          new Range(
              variables.get(i),
              -lows[i].value,
              lows[i].time,
              highs[i].value,
              highs[i].time,
              -lows[i].sampled,
              highs[i].sampled,
              worse.uncertainty(),
              worse.span));
    }
    return ranges;
  }
}

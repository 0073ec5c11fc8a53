package portsplit.study.compare;

import java.util.Arrays;
import java.util.stream.IntStream;
import portsplit.input.table.Trajectory;
import portsplit.model.InputException;
import portsplit.model.Numbers;

/**
 * A variable at its distinct instants, with its value before and after each. Gap k lies between the
 * instants k and k + 1.
 */
final class Curve {
  /** Rows within this share of the duration are one instant: tools set an event's rows apart. */
  static final double SAME_INSTANT = 1e-9;

  /** A gap so many times as steep as those beside it holds a jump that its file does not mark. */
  private static final double STEEP = 4;

  final double[] times;
  final double[] before;
  final double[] after;
  final boolean constant;

  /** The instants that have several rows. */
  private final double[] events;

  /** The indices of those at which the value changes. */
  private final int[] jumps;

  Curve(Trajectory rows, int sign) {
    int length = rows.times().length;
    if (length == 0) {
      throw new InputException("has no rows");
    }
    double same = SAME_INSTANT * (rows.times()[length - 1] - rows.times()[0]);
    double[] at = new double[length];
    double[] first = new double[length];
    double[] last = new double[length];
    double[] repeated = new double[length];
    int count = 0;
    int repeats = 0;
    for (int k = 0; k < length; k++) {
      double time = Numbers.finite("a time", rows.times()[k]);
      if (count > 0 && time < at[count - 1]) {
        throw new InputException("times must not fall, but " + time + " follows " + at[count - 1]);
      } else if (count == 0 || time - at[count - 1] > same) {
        at[count] = time;
        first[count++] = sign * rows.values()[k];
      } else if (repeats == 0 || repeated[repeats - 1] < at[count - 1]) {
        repeated[repeats++] = at[count - 1];
      }
      last[count - 1] = sign * rows.values()[k];
    }
    times = Arrays.copyOf(at, count);
    before = Arrays.copyOf(first, count);
    after = Arrays.copyOf(last, count);
    events = Arrays.copyOf(repeated, repeats);
    jumps = IntStream.range(0, count).filter(this::jumpsAt).toArray();
    constant = rows.constant();
  }

  double start() {
    return times[0];
  }

  double stop() {
    return times[times.length - 1];
  }

  /** The largest finite magnitude from one time to another. */
  double size(double from, double to) {
    double size = 0;
    for (int k = nearest(from), last = nearest(to); k <= last; k++) {
      size = Math.max(size, Double.isFinite(before[k]) ? Math.abs(before[k]) : 0);
      size = Math.max(size, Double.isFinite(after[k]) ? Math.abs(after[k]) : 0);
    }
    return size;
  }

  /** The first instant at or after this time; past the last if there is none. */
  int from(double time) {
    int found = Arrays.binarySearch(times, time);
    return found >= 0 ? found : -found - 1;
  }

  int nearest(double time) {
    int next = Math.min(from(time), times.length - 1);
    return next > 0 && time - times[next - 1] < times[next] - time ? next - 1 : next;
  }

  /** The length of a gap; 0 outside the curve. */
  double length(int gap) {
    return gap < 0 || gap >= times.length - 1 ? 0 : times[gap + 1] - times[gap];
  }

  /** How far apart the rows lie at an instant. An event splits a gap that would be one. */
  double spacing(int instant) {
    return hasEvent(times[instant], times[instant])
        ? length(instant - 1) + length(instant)
        : Math.max(length(instant - 1), length(instant));
  }

  boolean jumpsAt(int instant) {
    return Double.compare(before[instant] + 0.0, after[instant] + 0.0) != 0;
  }

  /** The last jump before this time, and the first that is not. */
  int[] jumpsAround(double time) {
    int found = Arrays.binarySearch(jumps, from(time));
    int next = found >= 0 ? found : -found - 1;
    return Arrays.copyOfRange(jumps, Math.max(0, next - 1), Math.min(jumps.length, next + 1));
  }

  boolean hasEvent(double from, double to) {
    int found = Arrays.binarySearch(events, from);
    int next = found >= 0 ? found : -found - 1;
    return next < events.length && events[next] <= to;
  }

  /** NaN outside the curve. */
  private double slope(int gap) {
    return length(gap) == 0 ? Double.NaN : (before[gap + 1] - after[gap]) / length(gap);
  }

  /** The value on the straight line across a gap. */
  double across(int gap, double time) {
    return after[gap] == before[gap + 1]
        ? after[gap]
        : after[gap] + slope(gap) * (time - times[gap]);
  }

  /** The value in a gap if the curve goes on as it came. */
  double fromLeft(int gap, double time) {
    return after[gap] + orLevel(slope(gap - 1)) * (time - times[gap]);
  }

  double fromRight(int gap, double time) {
    return before[gap + 1] + orLevel(slope(gap + 1)) * (time - times[gap + 1]);
  }

  private static double orLevel(double slope) {
    return Double.isNaN(slope) ? 0 : slope;
  }

  boolean steep(int gap) {
    double left = slope(gap - 1);
    double right = slope(gap + 1);
    return !(Double.isNaN(left) && Double.isNaN(right))
        && Math.abs(slope(gap))
            > STEEP * Math.max(Math.abs(orLevel(left)), Math.abs(orLevel(right)));
  }

  /** How far {@link #across} may be off: |y''| (t - t0)(t1 - t) / 2. */
  double interpolationError(int gap, double time) {
    double left = orLevel((slope(gap) - slope(gap - 1)) / (length(gap) + length(gap - 1)));
    double right = orLevel((slope(gap + 1) - slope(gap)) / (length(gap) + length(gap + 1)));
    return Math.max(Math.abs(left), Math.abs(right))
        * Math.abs((time - times[gap]) * (times[gap + 1] - time));
  }
}

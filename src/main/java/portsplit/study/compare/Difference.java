package portsplit.study.compare;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How two curves differ over the time that they share (docs/reference/compare.md). Each row is held
 * against the other curve wherever that has rows at least as close together, so that only the finer
 * curve is ever interpolated.
 */
final class Difference {
  /** Jumps within this share of the duration are the same jump, at slightly different times. */
  private static final double SAME_JUMP = 1e-3;

  /** Times within this share of a gap differ only by how they were rounded or printed. */
  private static final double ROUNDING = 1e-4;

  /**
   * The difference at one row.
   *
   * @param value A less B
   * @param shift how far in time the row lies from the jump that it was matched with
   * @param uncertainty how much of the value may come from interpolation
   */
  record Point(double time, double value, double shift, double uncertainty) {}

  private final double from;
  private final double to;
  private final double size;
  private final List<Point> points = new ArrayList<>();

  Difference(Curve a, Curve b) {
    from = Math.max(a.start(), b.start());
    to = Math.min(a.stop(), b.stop());
    size = Math.max(a.size(from, to), b.size(from, to));
    if (a.constant || b.constant) {
      holdAgainstConstant(b.constant ? a : b, b.constant ? b : a, b.constant ? 1 : -1);
      return;
    }
    hold(a, b, 1, false);
    hold(b, a, -1, false);
    if (points.isEmpty()) { // the shared time lies within a gap of the coarser curve
      hold(a, b, 1, true);
      hold(b, a, -1, true);
    }
    points.sort(Comparator.comparingDouble(Point::time));
  }

  private void holdAgainstConstant(Curve curve, Curve constant, int sign) {
    for (int k = curve.nearest(from), last = curve.nearest(to); k <= last; k++) {
      points.add(new Point(curve.times[k], sign * less(curve.before[k], constant.after[0]), 0, 0));
      points.add(new Point(curve.times[k], sign * less(curve.after[k], constant.after[0]), 0, 0));
    }
  }

  private void hold(Curve own, Curve other, int sign, boolean always) {
    for (int k = own.from(from); k < own.times.length && own.times[k] <= to; k++) {
      double time = own.times[k];
      int near = other.nearest(time);
      int gap = Math.max(0, other.from(time) - 1);
      boolean shared = Math.abs(other.times[near] - time) <= ROUNDING * other.length(gap);
      boolean finer = other.length(gap) <= (1 + ROUNDING) * own.spacing(k);
      // A file that marks this variable's jumps should have this one too, however coarse it is.
      boolean due = own.jumpsAt(k) && other.jumpsAround(time).length > 0;
      if (!(shared || finer || due || always)) {
        continue;
      }
      Point first = against(own, own.before[k], time, other, gap);
      Point last = own.jumpsAt(k) ? against(own, own.after[k], time, other, gap) : first;
      // A single row at the time of a jump shows one side of it, and says nothing of the other.
      boolean oneSide = shared && !other.jumpsAt(near);
      Point point = oneSide == (weight(first) <= weight(last)) ? first : last;
      points.add(new Point(time, sign * point.value, point.shift, point.uncertainty));
    }
  }

  /** The nearest reading of the other curve at this time. */
  private Point against(Curve own, double value, double time, Curve other, int gap) {
    int near = other.nearest(time);
    Point best;
    if (other.times[near] == time) {
      best = new Point(time, less(value, other.after[near]), 0, 0);
    } else {
      double uncertainty = other.interpolationError(gap, time);
      best = new Point(time, less(value, other.across(gap, time)), 0, uncertainty);
      // A line across a jump or a kink shows values that the variable never had.
      if (other.steep(gap) || own.hasEvent(other.times[gap], other.times[gap + 1])) {
        best =
            nearer(best, new Point(time, less(value, other.fromLeft(gap, time)), 0, uncertainty));
        best =
            nearer(best, new Point(time, less(value, other.fromRight(gap, time)), 0, uncertainty));
      }
    }
    double reach = SAME_JUMP * (to - from);
    for (int k : other.jumpsAround(time)) {
      double shift = Math.abs(other.times[k] - time);
      if (shift <= reach) {
        best = nearer(best, new Point(time, less(value, other.before[k]), shift, 0));
        best = nearer(best, new Point(time, less(value, other.after[k]), shift, 0));
      }
    }
    return best;
  }

  /** What is not finite equals itself, and is infinitely far from all else. */
  private static double less(double a, double b) {
    if (Double.compare(a, b) == 0) {
      return 0;
    }
    return Double.isNaN(a - b) ? Double.POSITIVE_INFINITY : a - b;
  }

  private Point nearer(Point one, Point other) {
    return weight(other) < weight(one) ? other : one;
  }

  private double weight(Point point) {
    return Math.max(relative(point.value), share(point.shift));
  }

  /** A difference as a share of the largest magnitude that either curve reaches. */
  double relative(double difference) {
    return difference == 0 ? 0 : Math.abs(difference) / size;
  }

  /** A time as a share of the shared duration. */
  double share(double time) {
    return time == 0 ? 0 : time / (to - from);
  }

  List<Point> points() {
    return points;
  }

  Point largest() {
    return points.stream().max(Comparator.comparingDouble(p -> Math.abs(p.value))).orElseThrow();
  }

  double largestShift() {
    return points.stream().mapToDouble(Point::shift).max().orElse(0);
  }

  long instants() {
    return IntStream.range(0, points.size())
        .filter(
            k -> k == 0 || share(points.get(k).time - points.get(k - 1).time) > Curve.SAME_INSTANT)
        .count();
  }
}

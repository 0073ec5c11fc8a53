package portsplit.model;

import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** An input as a function of time. Signals are immutable. */
public sealed interface Signal {
  /** The value at this time, in seconds. */
  double at(double time);

  /** Its value at a rounded time. A step that ends at 3 · 0.3 s has passed a jump at 0.9 s. */
  @Internal
  default double atEndOfStep(double time) {
    return at(time);
  }

  /** What stands for it over a stage: its value in the middle, or a table's exact mean. */
  @Internal
  default double over(double from, double span) {
    return at(from + span / 2);
  }

  /** The times at which its value jumps. */
  @Internal
  default DoubleStream jumps() {
    return DoubleStream.empty();
  }

  /** This signal for an input that changes only in jumps: a table holds each point's value. */
  @Internal
  default Signal stepwise() {
    return this;
  }

  /** A signal that never changes. */
  static Signal constant(double value) {
    return new Constant(Numbers.finite("an input", value));
  }

  /** {@code amplitude · sin(2π · frequency · t)}, with the frequency in Hz. */
  static Signal sine(double amplitude, double frequency) {
    return new Sine(
        Numbers.finite("amplitude", amplitude), Numbers.nonNegative("frequency", frequency));
  }

  /**
   * Linear interpolation between points. A repeated time is a jump, and the later value holds at
   * that instant. Outside the table its first or last value holds.
   */
  static Signal table(double[] times, double[] values) {
    if (times.length == 0 || times.length != values.length) {
      throw new InputException("a table needs at least one time, and one value for each time");
    }
    for (int i = 0; i < times.length; i++) {
      Numbers.finite("a time", times[i]);
      Numbers.finite("a value", values[i]);
      if (i > 0 && times[i] < times[i - 1]) {
        throw new InputException(
            "times must not fall, but " + times[i] + " follows " + times[i - 1]);
      }
    }
    return new Table(times.clone(), values.clone(), false);
  }

  /**
   * A function of the time, in seconds. It is called at any time of the run, in any order, and must
   * give the same each time. A pulse that is much shorter than a step may be missed.
   */
  static Signal of(DoubleUnaryOperator function) {
    return new Formula(Objects.requireNonNull(function), "an input");
  }

  /** See {@link Signal#of}. A failure names the target. */
  @Internal
  record Formula(DoubleUnaryOperator function, String target) implements Signal {
    @Override
    public double at(double time) {
      double value;
      try {
        value = function.applyAsDouble(time);
      } catch (RuntimeException e) {
        throw new RunException(
                "the signal on %s threw at t = %s s: %s".formatted(target, Numbers.text(time), e),
                e)
            .inherent();
      }
      if (!Double.isFinite(value)) {
        throw new RunException(
                "the signal on %s is %s at t = %s s".formatted(target, value, Numbers.text(time)))
            .inherent();
      }
      return value;
    }

    @Override
    public String toString() {
      return "function of time";
    }
  }

  /** A signal of a stepped run, until a value is set in its place. Only the wiring sees these. */
  @Internal
  final class Settable implements Signal {
    public final Signal first;

    /** NaN until one is set. */
    public double value = Double.NaN;

    public Settable(Signal first) {
      this.first = first;
    }

    @Override
    public double at(double time) {
      return Double.isNaN(value) ? first.at(time) : value;
    }

    @Override
    public double atEndOfStep(double time) {
      return Double.isNaN(value) ? first.atEndOfStep(time) : value;
    }
  }

  /** See {@link Signal#constant}. */
  @Internal
  record Constant(double value) implements Signal {
    @Override
    public double at(double time) {
      return value;
    }

    @Override
    public String toString() {
      return "constant " + Numbers.text(value, 4);
    }
  }

  /** See {@link Signal#sine}. */
  @Internal
  record Sine(double amplitude, double frequency) implements Signal {
    @Override
    public double at(double time) {
      return amplitude * Math.sin(2 * Math.PI * frequency * time);
    }

    @Override
    public String toString() {
      return "sine of %s at %s Hz"
          .formatted(Numbers.text(amplitude, 4), Numbers.text(frequency, 4));
    }
  }

  /** See {@link Signal#table}. */
  @Internal
  final class Table implements Signal {
    private final double[] times;
    private final double[] values;
    private final boolean held;

    private Table(double[] times, double[] values, boolean held) {
      this.held = held;
      this.times = times;
      this.values = values;
    }

    public double[] times() {
      return times.clone();
    }

    public double[] values() {
      return values.clone();
    }

    @Override
    public Signal stepwise() {
      return new Table(times, values, true);
    }

    /** The number of points at or before this time. */
    private int passed(double time) {
      int low = 0;
      int high = times.length;
      while (low < high) {
        int middle = (low + high) >>> 1;
        if (times[middle] <= time) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      return low;
    }

    /** The value on the piece that ends at this point. */
    private double on(int piece, double time) {
      if (held || piece == 0 || piece == times.length) {
        return values[Math.max(0, piece - 1)];
      }
      double share = (time - times[piece - 1]) / (times[piece] - times[piece - 1]);
      return values[piece - 1] + Math.max(0, share) * (values[piece] - values[piece - 1]);
    }

    @Override
    public double at(double time) {
      return held ? atEndOfStep(time) : on(passed(time), time);
    }

    @Override
    public double atEndOfStep(double time) {
      return on(passed(time + 4 * Math.ulp(time)), time);
    }

    @Override
    public double over(double from, double span) {
      double to = from + span;
      int piece = passed(from);
      if (held || piece == times.length || times[piece] >= to) {
        return at(from + span / 2);
      }
      double area = 0;
      for (double left = from; left < to; piece++) {
        double right = piece < times.length ? Math.min(times[piece], to) : to;
        area += right > left ? (right - left) * on(piece, (left + right) / 2) : 0;
        left = right;
      }
      return area / (to - from);
    }

    @Override
    public DoubleStream jumps() {
      return IntStream.range(1, times.length)
          .filter(i -> values[i] != values[i - 1] && (held || times[i] == times[i - 1]))
          .mapToDouble(i -> times[i]);
    }

    /** When a held value begins that lasts for less than this span; empty if none does. */
    public OptionalDouble briefValue(double span, double from, double to) {
      double changed = Double.NEGATIVE_INFINITY;
      for (int i = 1; held && i < times.length && times[i] <= to; i++) {
        if (values[i] != values[i - 1] && times[i] > from && times[i] > changed) {
          if (times[i] - changed < span * (1 - 1e-9)) {
            return OptionalDouble.of(changed);
          }
          changed = times[i];
        }
      }
      return OptionalDouble.empty();
    }

    @Override
    public String toString() {
      return "table, %s to %s s"
          .formatted(Numbers.text(times[0], 4), Numbers.text(times[times.length - 1], 4));
    }
  }
}

package portsplit.model;

/** An input as a function of time. Signals are immutable. */
public sealed interface Signal {
  /** The value at this time, in seconds. */
  double at(double time);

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
    return new Table(times.clone(), values.clone());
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

    private Table(double[] times, double[] values) {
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
    public double at(double time) {
      int low = 0;
      int high = times.length;
      while (low < high) { // ends on the first point after the time
        int middle = (low + high) >>> 1;
        if (times[middle] <= time) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      if (low == 0 || low == times.length) {
        return values[Math.max(0, low - 1)];
      }
      double share = (time - times[low - 1]) / (times[low] - times[low - 1]);
      return values[low - 1] + share * (values[low] - values[low - 1]);
    }

    @Override
    public String toString() {
      return "table, %s to %s s"
          .formatted(Numbers.text(times[0], 4), Numbers.text(times[times.length - 1], 4));
    }
  }
}

package portsplit.algebra;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;

/** What was made for the last few numbers, such as step sizes. A look-up allocates nothing. */
public final class RecentValues<T> {
  private static final int MOST_STEPS = 32;
  private static final double MOST_NUMBERS = 1.6e7;

  private final double[] keys;
  private final List<T> values = new ArrayList<>();
  private final DoubleFunction<T> maker;
  private int oldest;

  public RecentValues(int capacity, DoubleFunction<T> maker) {
    keys = new double[capacity];
    this.maker = maker;
  }

  /**
   * For the step sizes of error control, each with about this many numbers: fewer if those are
   * many.
   */
  public static <T> RecentValues<T> ofSteps(double numbers, DoubleFunction<T> maker) {
    return new RecentValues<>(
        (int) Math.max(2, Math.min(MOST_STEPS, MOST_NUMBERS / numbers)), maker);
  }

  public boolean has(double key) {
    return Arrays.stream(keys, 0, values.size()).anyMatch(known -> known == key);
  }

  public T get(double key) {
    for (int i = 0; i < values.size(); i++) {
      if (keys[i] == key) {
        return values.get(i);
      }
    }
    T made = maker.apply(key);
    if (values.size() < keys.length) {
      keys[values.size()] = key;
      values.add(made);
    } else {
      keys[oldest] = key;
      values.set(oldest, made);
      oldest = (oldest + 1) % keys.length;
    }
    return made;
  }

  public void clear() {
    values.clear();
    oldest = 0;
  }
}

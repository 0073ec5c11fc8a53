package portsplit.model;

import java.math.BigDecimal;
import java.math.MathContext;

/** Range checks on numbers, and their spelling in messages. */
@Internal
public final class Numbers {
  private Numbers() {}

  /** Such as {@code Q(1,2) = 0.5}, for indices counted from 0. */
  public static String entry(String name, int i, int j, double value) {
    return name + "(" + (i + 1) + "," + (j + 1) + ") = " + text(value);
  }

  public static double finite(String name, double value) {
    return require(true, name, "a finite number", value);
  }

  public static double positive(String name, double value) {
    return require(value > 0, name, "finite and greater than 0", value);
  }

  public static double nonNegative(String name, double value) {
    return require(value >= 0, name, "finite and not negative", value);
  }

  public static int count(String name, long value, int most) {
    if (value < 1 || value > most) {
      throw new InputException(name + " must be from 1 to " + most + ", but is " + value);
    }
    return (int) value;
  }

  private static double require(boolean holds, String name, String rule, double value) {
    if (!holds || !Double.isFinite(value)) {
      throw new InputException(name + " must be " + rule + ", but is " + text(value));
    }
    return value;
  }

  /** The number to at most ten digits, without trailing zeros. */
  public static String text(double value) {
    return text(value, 10);
  }

  public static String text(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal rounded = new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
    double size = Math.abs(value);
    if (size == 0 || (size >= 1e-4 && size < 1e9)) {
      return rounded.toPlainString();
    }
    int exponent = rounded.precision() - rounded.scale() - 1;
    return rounded.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent;
  }
}

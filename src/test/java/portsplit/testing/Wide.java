package portsplit.testing;

import java.util.Arrays;

/** A number with twice the digits of a double, as the sum of two; and matrices of them. */
public record Wide(double high, double low) {
  public static final Wide ZERO = of(0);

  public static Wide of(double value) {
    return new Wide(value, 0);
  }

  private static Wide normalised(double high, double low) {
    double sum = high + low;
    return new Wide(sum, low - (sum - high));
  }

  public Wide plus(Wide other) {
    double sum = high + other.high;
    double taken = sum - high;
    return normalised(sum, (high - (sum - taken)) + (other.high - taken) + (low + other.low));
  }

  public Wide minus(Wide other) {
    return plus(new Wide(-other.high, -other.low));
  }

  public Wide times(Wide other) {
    double product = high * other.high;
    return normalised(
        product, Math.fma(high, other.high, -product) + (high * other.low + low * other.high));
  }

  public Wide over(Wide other) {
    Wide first = of(high / other.high);
    return first.plus(of(minus(first.times(other)).high / other.high));
  }

  public static Wide[][] zeros(int rows, int columns) {
    Wide[][] matrix = new Wide[rows][columns];
    for (Wide[] row : matrix) {
      Arrays.fill(row, ZERO);
    }
    return matrix;
  }

  /** {@code c + a b}. */
  public static Wide[][] plusProduct(Wide[][] c, Wide[][] a, Wide[][] b) {
    Wide[][] result = zeros(c.length, c[0].length);
    for (int i = 0; i < c.length; i++) {
      for (int j = 0; j < c[0].length; j++) {
        Wide sum = c[i][j];
        for (int k = 0; k < b.length; k++) {
          sum = sum.plus(a[i][k].times(b[k][j]));
        }
        result[i][j] = sum;
      }
    }
    return result;
  }

  private static Wide[][] scaled(Wide[][] a, Wide factor) {
    Wide[][] result = zeros(a.length, a.length);
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < a.length; j++) {
        result[i][j] = a[i][j].times(factor);
      }
    }
    return result;
  }

  /** Overwrites b by {@code a⁻¹ b}, for a definite a, which is used up. */
  public static void solve(Wide[][] a, Wide[][] b) {
    for (int k = 0; k < a.length; k++) {
      for (int i = 0; i < a.length; i++) {
        Wide share = (i == k ? a[k][k].minus(of(1)) : a[i][k]).over(a[k][k]);
        for (Wide[][] matrix : new Wide[][][] {b, a}) {
          for (int j = 0; j < matrix[0].length; j++) {
            matrix[i][j] = matrix[i][j].minus(share.times(matrix[k][j]));
          }
        }
      }
    }
  }

  /** {@code exp(time · a) - I}, by a series for a very short time, and then squaring. */
  public static Wide[][] exponentialLessOne(Wide[][] a, double time) {
    double norm = 0;
    for (Wide[] row : a) {
      for (Wide entry : row) {
        norm += Math.abs(entry.high);
      }
    }
    int halvings = Math.max(0, Math.getExponent(norm * time)) + 12;
    Wide step = of(Math.scalb(time, -halvings));
    Wide[][] e = zeros(a.length, a.length);
    for (int k = 9; k > 0; k--) {
      e = scaled(plusProduct(a, a, e), step.over(of(k)));
    }
    for (int i = 0; i < halvings; i++) {
      e = plusProduct(scaled(e, of(2)), e, e);
    }
    return e;
  }
}

package portsplit.algebra;

/** The inner loops of dense work, in a shape for which Java uses vector instructions. */
public final class DenseColumns {
  /** So many columns stay in the cache while they are added to all others. */
  static final int PANEL = 32;

  private DenseColumns() {}

  /** {@code Σ factors[t] · columns[t]}, over all factors. */
  public static double[] combined(double[][] columns, double[] factors, int rows) {
    double[] sum = new double[rows];
    addTo(sum, rows, columns, factors, 0, factors.length);
    return sum;
  }

  /** {@code sum += Σ factors[t] · columns[t]} over {@code first ≤ t < end}, in the first rows. */
  public static void addTo(
      double[] sum, int rows, double[][] columns, double[] factors, int first, int end) {
    int t = first;
    for (; t + 4 <= end; t += 4) {
      addFour(sum, rows, columns, t, factors, t);
    }
    for (; t < end; t++) {
      addOne(sum, rows, columns[t], factors[t]);
    }
  }

  static void addFour(double[] sum, int rows, double[][] columns, int t, double[] factors, int f) {
    double[] a = columns[t];
    double[] b = columns[t + 1];
    double[] c = columns[t + 2];
    double[] d = columns[t + 3];
    double ofA = factors[f];
    double ofB = factors[f + 1];
    double ofC = factors[f + 2];
    double ofD = factors[f + 3];
    for (int i = 0; i < rows; i++) {
      sum[i] = sum[i] + a[i] * ofA + b[i] * ofB + c[i] * ofC + d[i] * ofD;
    }
  }

  /** {@code sum += factor · column}, in the first rows. */
  public static void addOne(double[] sum, int rows, double[] column, double factor) {
    for (int i = 0; i < rows; i++) {
      sum[i] += column[i] * factor;
    }
  }

  /** Writes the products of x with four columns, in the first rows. Their loads overlap in time. */
  static void dotFour(double[] x, int rows, double[][] columns, int t, double[] products, int at) {
    double[] a = columns[t];
    double[] b = columns[t + 1];
    double[] c = columns[t + 2];
    double[] d = columns[t + 3];
    double withA = 0;
    double withB = 0;
    double withC = 0;
    double withD = 0;
    for (int i = 0; i < rows; i++) {
      double value = x[i];
      withA += a[i] * value;
      withB += b[i] * value;
      withC += c[i] * value;
      withD += d[i] * value;
    }
    products[at] = withA;
    products[at + 1] = withB;
    products[at + 2] = withC;
    products[at + 3] = withD;
  }

  /** The products of x with the columns from {@code first} to {@code end}, at their places. */
  static double[] dots(double[] x, int rows, double[][] columns, int first, int end) {
    double[] products = new double[end];
    int t = first;
    for (; t + 4 <= end; t += 4) {
      dotFour(x, rows, columns, t, products, t);
    }
    for (; t < end; t++) {
      products[t] = dot(columns[t], x, rows);
    }
    return products;
  }

  public static double dot(double[] a, double[] b) {
    return dot(a, b, a.length);
  }

  static double dot(double[] a, double[] b, int rows) {
    return dot(a, 0, b, rows);
  }

  /** Of the first rows of b, with a from this place on. Four sums do not wait for each other. */
  public static double dot(double[] a, int from, double[] b, int rows) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = 0;
    for (; i < rows - 3; i += 4) {
      s0 += a[from + i] * b[i];
      s1 += a[from + i + 1] * b[i + 1];
      s2 += a[from + i + 2] * b[i + 2];
      s3 += a[from + i + 3] * b[i + 3];
    }
    for (; i < rows; i++) {
      s0 += a[from + i] * b[i];
    }
    return (s0 + s1) + (s2 + s3);
  }
}

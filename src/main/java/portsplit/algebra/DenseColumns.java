package portsplit.algebra;

/** The inner loop of dense work, in a shape for which Java uses vector instructions. */
final class DenseColumns {
  /** So many columns stay in the cache while they are added to all others. */
  static final int PANEL = 32;

  private DenseColumns() {}

  /** {@code sum += Σ factors[t] · columns[t]} over {@code first ≤ t < end}. */
  static void addTo(double[] sum, double[][] columns, double[] factors, int first, int end) {
    int t = first;
    for (; t + 4 <= end; t += 4) {
      addFour(sum, columns, factors, t);
    }
    for (; t < end; t++) {
      addOne(sum, columns[t], factors[t]);
    }
  }

  private static void addFour(double[] sum, double[][] columns, double[] factors, int t) {
    double[] a = columns[t];
    double[] b = columns[t + 1];
    double[] c = columns[t + 2];
    double[] d = columns[t + 3];
    double ofA = factors[t];
    double ofB = factors[t + 1];
    double ofC = factors[t + 2];
    double ofD = factors[t + 3];
    for (int i = 0; i < sum.length; i++) {
      sum[i] = sum[i] + a[i] * ofA + b[i] * ofB + c[i] * ofC + d[i] * ofD;
    }
  }

  private static void addOne(double[] sum, double[] column, double factor) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += column[i] * factor;
    }
  }
}

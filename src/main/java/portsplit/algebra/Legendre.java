package portsplit.algebra;

import java.util.Arrays;

/** The Legendre polynomials {@code P_k} that are orthonormal on [0, 1]. */
public final class Legendre {
  /** The points of a Gauss rule, which is exact for a product of two polynomials of degree 7. */
  public static final int POINTS = 8;

  private static final double[] NODES = new double[POINTS];
  private static final double[] WEIGHTS = new double[POINTS];

  static {
    double[] p = new double[POINTS + 1];
    for (int i = 0; i < POINTS; i++) {
      double node = (1 - Math.cos(Math.PI * (i + 0.75) / (POINTS + 0.5))) / 2;
      for (int newton = 0; newton < 6; newton++) {
        values(node, p);
        double ratio = p[POINTS] / atEnd(POINTS);
        node -=
            ratio
                * 2
                * node
                * (1 - node)
                / POINTS
                / (p[POINTS - 1] / atEnd(POINTS - 1) - (2 * node - 1) * ratio);
      }
      values(node, p);
      NODES[i] = node;
      WEIGHTS[i] = 1 / Arrays.stream(p, 0, POINTS).map(value -> value * value).sum();
    }
  }

  private Legendre() {}

  public static double node(int i) {
    return NODES[i];
  }

  public static double weight(int i) {
    return WEIGHTS[i];
  }

  /** {@code P_k(1)}; at 0 it is {@code (-1)^k} times this. */
  public static double atEnd(int k) {
    return Math.sqrt(2 * k + 1);
  }

  /** Fills the array with {@code P_k(at)}. */
  public static void values(double at, double[] p) {
    double before = 0;
    double now = 1;
    for (int k = 0; k < p.length; k++) {
      p[k] = atEnd(k) * now;
      double next = ((2 * k + 1) * (2 * at - 1) * now - k * before) / (k + 1);
      before = now;
      now = next;
    }
  }

  /** The integral of {@code P_k} from 0 is {@code ξ_(k+1) P_(k+1) - ξ_k P_(k-1)}, for k ≥ 1. */
  public static double xi(int k) {
    return 0.5 / Math.sqrt(4.0 * k * k - 1);
  }

  /** Turns a polynomial's coefficients into those of its part {@code part} of {@code parts}. */
  public static double[][] restriction(int size, int part, int parts) {
    double[][] matrix = new double[size][size];
    double[] inner = new double[size];
    double[] outer = new double[size];
    for (int i = 0; i < POINTS; i++) {
      values(NODES[i], inner);
      values((part + NODES[i]) / parts, outer);
      for (int k = 0; k < size; k++) {
        matrix[k][k] = Math.pow(parts, -k);
        for (int l = k + 1; l < size && parts > 1; l++) {
          matrix[k][l] += WEIGHTS[i] * inner[k] * outer[l];
        }
      }
    }
    return matrix;
  }

  /**
   * A bound, at most 1, on what the first {@code count} moments leave out of {@code exp(z t)} on
   * [0, 1], for {@code z} of this size in the left half plane.
   */
  public static double tail(int count, double size) {
    double bound = 2 * (2 * count + 1);
    for (int k = 1; k <= count; k++) {
      bound *= size / 2 / (2 * k + 1);
    }
    return Math.min(1, bound);
  }
}

package portsplit.units;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import portsplit.algebra.Legendre;

/**
 * How a unit that can only hold its input takes {@code p} moments. The step is cut at the {@code p
 * + 1} Gauss-Lobatto nodes, and the stairs hold {@code s = T⁻¹ u}, where {@code T_kj} is the
 * integral of {@code P_k} over stair j. They then have the moments u.
 *
 * <p>With {@code m_j} the integral of an output over stair j, {@code ȳ = T⁻ᵀ m} makes {@code Σ u_k
 * ȳ_k} exactly the work done. Time is scaled to [0, 1].
 */
final class Stairs {
  /** Where the two Gauss points lie in a stair. */
  private static final double[] GAUSS = {0.5 - 0.5 / Math.sqrt(3), 0.5 + 0.5 / Math.sqrt(3)};

  final int count;
  private final double[] nodes;
  private final DMatrixRMaj inverse;

  /** For each stair and Gauss point, its weight times each {@code P_k} there. */
  private final double[][][] weights;

  Stairs(int count) {
    this.count = count;
    double inner = count == 3 ? 0.5 / Math.sqrt(5) : 0.5 * Math.sqrt(3.0 / 7);
    nodes =
        switch (count) {
          case 2 -> new double[] {0, 0.5, 1};
          case 3 -> new double[] {0, 0.5 - inner, 0.5 + inner, 1};
          case 4 -> new double[] {0, 0.5 - inner, 0.5, 0.5 + inner, 1};
          default -> throw new IllegalArgumentException(count + " stairs");
        };
    inverse = new DMatrixRMaj(count, count);
    weights = new double[count][GAUSS.length][count];
    for (int j = 0; j < count; j++) {
      for (int g = 0; g < GAUSS.length; g++) {
        Legendre.values(point(j, g), weights[j][g]);
        for (int k = 0; k < count; k++) {
          weights[j][g][k] *= width(j) / 2;
          inverse.add(k, j, weights[j][g][k]); // two Gauss points are exact up to degree 3
        }
      }
    }
    CommonOps_DDRM.invert(inverse);
  }

  double width(int stair) {
    return nodes[stair + 1] - nodes[stair];
  }

  /** A stair's first or second Gauss point, or with 2 its end. */
  double point(int stair, int which) {
    return which < GAUSS.length ? nodes[stair] + GAUSS[which] * width(stair) : nodes[stair + 1];
  }

  /** The inputs on a stair. One with only a mean keeps it to the last bit. */
  void hold(int stair, double[] u, double[] held) {
    for (int i = 0; i < held.length; i++) {
      held[i] = u[i];
      for (int k = 1; k < count; k++) {
        held[i] += inverse.get(stair, k) * u[k * held.length + i];
      }
    }
  }

  /** The inputs' polynomials at the end of the step. */
  void atEnd(double[] u, double[] held) {
    for (int i = 0; i < held.length; i++) {
      held[i] = 0;
      for (int k = 0; k < count; k++) {
        held[i] += Legendre.atEnd(k) * u[k * held.length + i];
      }
    }
  }

  /**
   * Adds to an output's moments what its integral over one stair gives: a term of {@code T⁻ᵀ m}.
   */
  void addIntegral(int stair, double integral, double[] moments, int output) {
    for (int k = 0; k < count; k++) {
      moments[k * (moments.length / count) + output] += inverse.get(stair, k) * integral;
    }
  }

  /** Adds to an output's moments what its value at a Gauss point gives. */
  void addSample(int stair, int which, double value, double[] moments, int output) {
    for (int k = 0; k < count; k++) {
      moments[k * (moments.length / count) + output] += weights[stair][which][k] * value;
    }
  }
}

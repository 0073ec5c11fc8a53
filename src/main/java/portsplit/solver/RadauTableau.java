package portsplit.solver;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Three-stage Radau IIA: collocation of order 5, L-stable and algebraically stable. See Hairer and
 * Wanner, Solving Ordinary Differential Equations II, sections IV.5 and IV.8.
 */
final class RadauTableau {
  static final int STAGES = 3;

  private static final double ROOT = Math.sqrt(6);

  static final double[] NODES = {(4 - ROOT) / 10, (4 + ROOT) / 10, 1};
  static final double[] WEIGHTS = {(16 - ROOT) / 36, (16 + ROOT) / 36, 1.0 / 9};

  /** {@code A⁻¹}: takes the stages' increments to their slopes, times the step. */
  static final double[][] SLOPES = {
    {2 + ROOT / 2, (29 * ROOT - 36) / 30, (6 - 4 * ROOT) / 15},
    {(-29 * ROOT - 36) / 30, 2 - ROOT / 2, (6 + 4 * ROOT) / 15},
    {8 * ROOT / 3 - 1, -8 * ROOT / 3 - 1, 5}
  };

  /** Takes values at the nodes to that of their parabola at the step's start. */
  static final double[] AT_START = {(2 + 3 * ROOT) / 6, (2 - 3 * ROOT) / 6, 1.0 / 3};

  // The eigenvalues of A⁻¹ are γ and α ± iβ.
  static final double GAMMA = 3 + Math.cbrt(9) - Math.cbrt(3);
  static final double ALPHA = 3 + (Math.cbrt(3) - Math.cbrt(9)) / 2;
  static final double BETA = Math.sqrt(3) * (Math.cbrt(3) + Math.cbrt(9)) / 2;

  /** {@code A⁻¹ T = T [γ 0 0; 0 α -β; 0 β α]}. */
  static final double[][] T = eigenvectors();

  static final double[][] T_INVERSE = inverse(T);

  private RadauTableau() {}

  private static double[][] eigenvectors() {
    // Each factor of the characteristic polynomial maps onto the space of the other.
    double[] unit = {0, 0, 1};
    double[] real = shifted(ALPHA, shifted(ALPHA, unit));
    real[2] += BETA * BETA;
    double[] first = shifted(GAMMA, unit);
    double[] second = shifted(ALPHA, first);
    double[][] vectors = new double[STAGES][];
    Arrays.setAll(vectors, i -> new double[] {real[i], first[i], second[i] / BETA});
    return vectors;
  }

  /** {@code (A⁻¹ - shift) v}. */
  private static double[] shifted(double shift, double[] v) {
    return IntStream.range(0, STAGES)
        .mapToDouble(
            i -> SLOPES[i][0] * v[0] + SLOPES[i][1] * v[1] + SLOPES[i][2] * v[2] - shift * v[i])
        .toArray();
  }

  private static double[][] inverse(double[][] rows) {
    var matrix = new DMatrixRMaj(rows);
    CommonOps_DDRM.invert(matrix);
    return matrix.get2DData();
  }

  /** The share of a stage's increment in the collocation polynomial, at this share of the step. */
  static double basis(int stage, double at) {
    double value = at / NODES[stage];
    for (int k = 0; k < STAGES; k++) {
      value *= k == stage ? 1 : (at - NODES[k]) / (NODES[stage] - NODES[k]);
    }
    return value;
  }
}

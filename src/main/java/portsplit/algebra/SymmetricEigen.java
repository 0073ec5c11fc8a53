package portsplit.algebra;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/** The eigenvalues of a dense symmetric matrix from the largest down, and a vector for each. */
@SuppressWarnings("ArrayRecordComponent") // never compared
record SymmetricEigen(double[] values, double[][] vectors) {
  private static final int MOST_SWEEPS = 60;

  /** By the QR method. Each value is right to ε times the largest. */
  static SymmetricEigen of(double[][] matrix) {
    int n = matrix.length;
    var eigen = DecompositionFactory_DDRM.eig(n, true, true);
    if (!eigen.decompose(new DMatrixRMaj(matrix))) {
      return byRotations(matrix);
    }
    return sorted(
        IntStream.range(0, n).mapToDouble(i -> eigen.getEigenvalue(i).real).toArray(),
        IntStream.range(0, n).mapToObj(i -> eigen.getEigenVector(i).data).toArray(double[][]::new));
  }

  /**
   * By Jacobi's method, which overwrites the matrix. If that is nearly diagonal, each value is
   * right to ε times itself (Demmel and Veselić).
   */
  static SymmetricEigen byRotations(double[][] a) {
    int n = a.length;
    double[][] vectors = new double[n][n];
    for (int i = 0; i < n; i++) {
      vectors[i][i] = 1;
    }
    boolean turned = true;
    for (int sweep = 0; turned && sweep < MOST_SWEEPS; sweep++) {
      turned = false;
      for (int p = 0; p < n; p++) {
        for (int q = p + 1; q < n; q++) {
          if (Math.abs(a[p][q]) > 1e-15 * Math.sqrt(Math.abs(a[p][p] * a[q][q]))) {
            rotate(a, vectors, p, q);
            turned = true;
          }
        }
      }
    }
    return sorted(IntStream.range(0, n).mapToDouble(i -> a[i][i]).toArray(), vectors);
  }

  private static void rotate(double[][] a, double[][] vectors, int p, int q) {
    double theta = (a[q][q] - a[p][p]) / (2 * a[p][q]);
    double t = Math.copySign(1, theta) / (Math.abs(theta) + Math.sqrt(theta * theta + 1));
    double c = 1 / Math.sqrt(t * t + 1);
    double first = a[p][p] - t * a[p][q];
    double second = a[q][q] + t * a[p][q];
    turn(a[p], a[q], c, t * c);
    turn(vectors[p], vectors[q], c, t * c);
    a[p][p] = first;
    a[q][q] = second;
    a[p][q] = 0;
    a[q][p] = 0;
    for (int k = 0; k < a.length; k++) {
      a[k][p] = a[p][k];
      a[k][q] = a[q][k];
    }
  }

  private static void turn(double[] x, double[] y, double c, double s) {
    for (int k = 0; k < x.length; k++) {
      double before = x[k];
      x[k] = c * before - s * y[k];
      y[k] = s * before + c * y[k];
    }
  }

  private static SymmetricEigen sorted(double[] values, double[][] vectors) {
    int[] order =
        IntStream.range(0, values.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -values[i]))
            .mapToInt(i -> i)
            .toArray();
    return new SymmetricEigen(
        Arrays.stream(order).mapToDouble(i -> values[i]).toArray(),
        Arrays.stream(order).mapToObj(i -> vectors[i]).toArray(double[][]::new));
  }
}

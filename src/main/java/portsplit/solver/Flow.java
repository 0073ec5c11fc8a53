package portsplit.solver;

import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import portsplit.algebra.Legendre;
import portsplit.algebra.Sparse;
import portsplit.model.Matrices;
import portsplit.model.Pencil;

/**
 * What some time does to a small unit, as dense matrices. With {@code z = (x, u)}, it gives {@code
 * z += E z}, the outputs {@code Y z} and a loss {@code zᵀ D z}. Here u and the outputs are moments,
 * of which a held input has one. A long flow is composed of short ones; keeping E apart from the
 * identity saves its digits. A {@link Propagator} applies it.
 */
final class Flow {
  /** Square, with rows of zeros for u. */
  final double[][] e;

  final double[][] y;
  final double[][] d;

  private Flow(double[][] e, double[][] y, double[][] d) {
    this.e = e;
    this.y = y;
    this.d = d;
  }

  int states() {
    return e.length - y.length;
  }

  /** One midpoint step with a held input. Overwrites the solver's state. */
  static Flow ofMidpointStep(Solver solver, double step) {
    Matrices matrices = solver.model.matrices();
    double[] x = solver.rows[0];
    int ports = matrices.ports().size();
    int size = x.length + ports;
    DMatrixSparseCSC a = CommonOps_DSCC.transpose(matrices.a(), null, null);
    double[][] e = new double[size][size];
    double[][] y = new double[ports][size];
    double[][] effort = new double[size][size];
    double[][] resisted = new double[size][size];
    double[] mean = new double[ports];
    for (int j = 0; j < size; j++) {
      double[] start = new double[size];
      start[j] = 1;
      System.arraycopy(start, 0, x, 0, x.length);
      solver.stepwise(step, 1, Arrays.copyOfRange(start, x.length, size), mean);
      double[] middle = new double[x.length];
      for (int i = 0; i < x.length; i++) {
        middle[i] = (x[i] + start[i]) / 2;
        e[i][j] = x[i] - start[i];
      }
      if (j < x.length && Math.abs(e[j][j]) < 0.25) {
        e[j][j] = step * Sparse.dot(a, j, middle); // the same number, without cancellation
      }
      for (int port = 0; port < ports; port++) {
        y[port][j] = mean[port];
      }
      Sparse.addProduct(1, matrices.q(), middle, effort[j]);
      Sparse.addProduct(step, matrices.r(), effort[j], resisted[j]);
    }
    return new Flow(e, y, plusProduct(new double[size][size], effort, transpose(resisted)));
  }

  /**
   * The exact flow for at most one over the unit's rate: a Gauss step too short to have an error.
   */
  static Flow ofShortStep(Pencil pencil, int moments, double length) {
    int n = pencil.a.numCols;
    int ports = pencil.b.numCols;
    int width = pencil.w.numCols;
    int size = n + moments * ports;
    int stages = Legendre.POINTS;
    var gauss = new GaussStep(pencil, stages, length);
    double[][] e = new double[size][size];
    double[][] y = new double[size - n][size];
    double[][] efforts = new double[size][stages * width];
    double[][] resisted = new double[size][stages * width];
    for (int j = 0; j < size; j++) {
      double[] x = new double[n];
      double[][] u = new double[stages][ports];
      (j < n ? x : u[(j - n) / ports])[j < n ? j : (j - n) % ports] = 1;
      pencil.meetConstraints(x);
      gauss.solve(x, u);
      pencil.meetConstraints(gauss.f[0]);
      for (int i = 0; i < n; i++) {
        e[i][j] = gauss.f[0][i];
      }
      for (int k = 0; k < stages; k++) {
        double[] effort = new double[width];
        double[] force = new double[width];
        pencil.efforts(gauss.x[k], u[k], effort);
        Sparse.addProduct(length, pencil.w, effort, force);
        System.arraycopy(effort, 0, efforts[j], k * width, width);
        System.arraycopy(force, 0, resisted[j], k * width, width);
        for (int port = 0; port < ports && k < moments; port++) {
          y[k * ports + port][j] = pencil.output(port, gauss.x[k], u[k]);
        }
      }
    }
    return new Flow(e, y, plusProduct(new double[size][size], efforts, transpose(resisted)));
  }

  /** This flow, then the next: with {@code T = I + E}, add {@code E' T, Y' T, Tᵀ D' T}. */
  private Flow then(Flow next) {
    double[][] dt = plusProduct(next.d, next.d, e);
    return new Flow(
        plusProduct(sum(e, next.e), next.e, e),
        plusProduct(sum(y, next.y), next.y, e),
        plusProduct(sum(d, dt), transpose(e), dt));
  }

  /** This flow many times with a held input, by repeated squaring. Its outputs are summed. */
  Flow repeated(int count) {
    Flow all = this;
    for (int bit = Integer.highestOneBit(count) >> 1; bit > 0; bit >>= 1) {
      all = all.then(all);
      if ((count & bit) != 0) {
        all = all.then(this);
      }
    }
    return all;
  }

  /** The flow over twice the time, in the moments of that time. */
  Flow doubled(int moments) {
    return asHalf(moments, 0).then(asHalf(moments, 1));
  }

  /** This flow as one half of a step: its input is {@code R u}, and it adds {@code Rᵀ ȳ / 2}. */
  private Flow asHalf(int moments, int half) {
    double[][] ofPort = Legendre.restriction(moments, half, 2);
    int ports = y.length / moments;
    double[][] r = new double[y.length][y.length];
    double[][] share = new double[y.length][y.length];
    for (int i = 0; i < y.length; i++) {
      for (int j = i % ports; j < y.length; j += ports) {
        r[i][j] = ofPort[i / ports][j / ports];
        share[j][i] = r[i][j] / 2;
      }
    }
    return new Flow(
        withInput(e, r),
        product(share, withInput(y, r)),
        transpose(withInput(transpose(withInput(d, r)), r)));
  }

  /** The matrix with its columns for u multiplied by R. */
  private double[][] withInput(double[][] matrix, double[][] r) {
    double[][] result = new double[matrix.length][];
    for (int i = 0; i < matrix.length; i++) {
      double[] inputs = new double[r.length];
      for (int k = 0; k < r.length; k++) {
        addScaled(matrix[i][states() + k], r[k], inputs);
      }
      result[i] = matrix[i].clone();
      System.arraycopy(inputs, 0, result[i], states(), inputs.length);
    }
    return result;
  }

  /**
   * Each doubling doubles the error in the size of an undamped mode. A Newton step on the defect
   * {@code F = Tᵀ H T - H + 2 D}, with {@code T = I + E}, removes it: x is first multiplied by
   * {@code I - H⁻¹ F / 2}. That needs a diagonal H, whose inverse alone is good to round-off.
   */
  Flow balanced(DMatrixSparseCSC h) {
    int n = states();
    double[] weights = new double[n];
    Arrays.setAll(weights, i -> h.get(i, i));
    if (Arrays.stream(weights).filter(weight -> weight != 0).count() < h.nz_length) {
      return this;
    }
    double[][] weighted = new double[e.length][e.length];
    for (int i = 0; i < n; i++) {
      addScaled(weights[i], e[i], weighted[i]);
    }
    double[][] square = product(transpose(e), weighted);
    double[][] correction = new double[e.length][e.length];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n && weights[i] > 0; j++) {
        double defect = square[i][j] + 2 * d[i][j] + (weighted[i][j] + weighted[j][i]);
        correction[i][j] = -defect / (2 * weights[i]);
      }
    }
    return new Flow(
        sum(e, plusProduct(correction, e, correction)), sum(y, product(y, correction)), d);
  }

  /** {@code a b}, where b has a column for each entry of z. */
  private double[][] product(double[][] a, double[][] b) {
    return plusProduct(new double[a.length][e.length], a, b);
  }

  /** {@code c + a b}. Row by row, this vectorises and skips the many zeros of {@code a}. */
  private static double[][] plusProduct(double[][] c, double[][] a, double[][] b) {
    double[][] result = new double[c.length][];
    for (int i = 0; i < c.length; i++) {
      double[] row = c[i].clone();
      for (int k = 0; k < b.length; k++) {
        if (a[i][k] != 0) {
          addScaled(a[i][k], b[k], row);
        }
      }
      for (int j = 0; j < row.length; j++) {
        row[j] = Solver.flush(row[j]);
      }
      result[i] = row;
    }
    return result;
  }

  private static void addScaled(double factor, double[] row, double[] sum) {
    for (int j = 0; j < sum.length; j++) {
      sum[j] += factor * row[j];
    }
  }

  private static double[][] sum(double[][] a, double[][] b) {
    double[][] result = new double[a.length][];
    for (int i = 0; i < a.length; i++) {
      result[i] = a[i].clone();
      addScaled(1, b[i], result[i]);
    }
    return result;
  }

  private static double[][] transpose(double[][] a) {
    double[][] result = new double[a.length == 0 ? 0 : a[0].length][a.length];
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < result.length; j++) {
        result[j][i] = a[i][j];
      }
    }
    return result;
  }
}

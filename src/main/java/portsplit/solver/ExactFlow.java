package portsplit.solver;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.dense.row.CommonOps_DDRM;
import portsplit.algebra.Legendre;
import portsplit.algebra.Sparse;
import portsplit.model.Pencil;

/**
 * A small unit's exact flow under a polynomial input. With {@code z = (x, u)}, it gives {@code x +=
 * E z}, the moments {@code ȳ = Y z} and a loss {@code zᵀ D z}. A Gauss step too short to have any
 * error makes E, Y and D, and doubling makes those of longer steps.
 */
final class ExactFlow {
  private final int moments;
  private final DMatrixRMaj e;
  private final DMatrixRMaj y;
  private final DMatrixRMaj d;
  private final double[] z;

  private ExactFlow(int moments, DMatrixRMaj e, DMatrixRMaj y, DMatrixRMaj d) {
    this.moments = moments;
    this.e = e;
    this.y = y;
    this.d = d;
    z = new double[e.numCols];
  }

  /** For a step of at most one over the unit's rate. */
  static ExactFlow ofShortStep(Pencil pencil, int moments, double length) {
    int n = pencil.a.numCols;
    int ports = pencil.b.numCols;
    int width = pencil.w.numCols;
    int size = n + moments * ports;
    int stages = Legendre.POINTS;
    var gauss = new GaussStep(pencil, stages, length);
    var e = new DMatrixRMaj(n, size);
    var y = new DMatrixRMaj(size - n, size);
    var efforts = new DMatrixRMaj(size, stages * width);
    var resisted = new DMatrixRMaj(size, stages * width);
    for (int j = 0; j < size; j++) {
      double[] x = new double[n];
      double[][] u = new double[stages][ports];
      (j < n ? x : u[(j - n) / ports])[j < n ? j : (j - n) % ports] = 1;
      pencil.settle(x);
      gauss.solve(x, u);
      pencil.settle(gauss.f[0]);
      for (int i = 0; i < n; i++) {
        e.set(i, j, gauss.f[0][i]);
      }
      for (int k = 0; k < stages; k++) {
        double[] effort = new double[width];
        double[] force = new double[width];
        pencil.efforts(gauss.x[k], u[k], effort);
        Sparse.addProduct(length, pencil.w, effort, force);
        System.arraycopy(effort, 0, efforts.data, efforts.getIndex(j, k * width), width);
        System.arraycopy(force, 0, resisted.data, resisted.getIndex(j, k * width), width);
        for (int port = 0; port < ports && k < moments; port++) {
          y.set(k * ports + port, j, pencil.output(port, gauss.x[k], u[k]));
        }
      }
    }
    return new ExactFlow(moments, e, y, CommonOps_DDRM.multTransB(efforts, resisted, null));
  }

  /** The flow over twice the time: each half has its own z, which is T times that of the whole. */
  ExactFlow doubled() {
    int n = e.numRows;
    int ports = y.numRows / moments;
    var sum = new ExactFlow(moments, e.createLike(), y.createLike(), d.createLike());
    for (int half = 0; half < 2; half++) {
      var restriction =
          CommonOps_DDRM.kron(
              new DMatrixRMaj(Legendre.restriction(moments, half, 2)),
              CommonOps_DDRM.identity(ports),
              null);
      DMatrixRMaj t = CommonOps_DDRM.identity(z.length);
      for (int i = 0; i < sum.e.getNumElements(); i++) {
        t.data[i] += sum.e.data[i];
      }
      CommonOps_DDRM.insert(restriction, t, n, n);
      CommonOps_DDRM.multAdd(e, t, sum.e);
      CommonOps_DDRM.multAddTransA(0.5, restriction, CommonOps_DDRM.mult(y, t, null), sum.y);
      CommonOps_DDRM.multAddTransA(t, CommonOps_DDRM.mult(d, t, null), sum.d);
    }
    for (DMatrixRMaj matrix : List.of(sum.e, sum.y, sum.d)) {
      Arrays.setAll(matrix.data, i -> Solver.flush(matrix.data[i]));
    }
    return sum;
  }

  /**
   * Each doubling doubles the error in the size of an undamped mode. A Newton step on the defect
   * {@code F = Tᵀ H T - H + 2 D}, with {@code T = I + E}, removes it: x is first multiplied by
   * {@code I - H⁻¹ F / 2}. That needs a diagonal H, whose inverse alone is good to round-off.
   */
  void restoreBalance(DMatrixSparseCSC h) {
    int n = e.numRows;
    double[] weights = new double[n];
    Arrays.setAll(weights, i -> h.get(i, i));
    if (Arrays.stream(weights).filter(weight -> weight != 0).count() < h.nz_length) {
      return;
    }
    DMatrixRMaj own = CommonOps_DDRM.extract(e, 0, n, 0, n);
    DMatrixRMaj weighted = own.copy();
    CommonOps_DDRM.multRows(weights, weighted);
    DMatrixRMaj square = CommonOps_DDRM.multTransA(own, weighted, null);
    var correction = new DMatrixRMaj(z.length, z.length);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n && weights[i] > 0; j++) {
        double defect =
            square.get(i, j) + 2 * d.get(i, j) + (weighted.get(i, j) + weighted.get(j, i));
        correction.set(i, j, -defect / (2 * weights[i]));
      }
    }
    for (DMatrixRMaj matrix : List.of(e, y)) {
      CommonOps_DDRM.addEquals(matrix, CommonOps_DDRM.mult(matrix, correction, null));
    }
    CommonOps_DDRM.addEquals(e, CommonOps_DDRM.extract(correction, 0, n, 0, z.length));
  }

  /** Moves x, writes the moments of the output, and returns the energy lost. */
  double advance(double[] x, double[] u, double[] mean) {
    System.arraycopy(x, 0, z, 0, x.length);
    System.arraycopy(u, 0, z, x.length, u.length);
    for (int i = 0; i < x.length; i++) {
      x[i] = Solver.flush(x[i] + row(e, i));
    }
    for (int i = 0; i < mean.length; i++) {
      mean[i] = row(y, i);
    }
    double loss = 0;
    for (int i = 0; i < z.length; i++) {
      loss += z[i] * row(d, i);
    }
    return loss;
  }

  private double row(DMatrixRMaj matrix, int i) {
    double sum = 0;
    for (int j = 0; j < z.length; j++) {
      sum += matrix.data[i * z.length + j] * z[j];
    }
    return sum;
  }
}

package portsplit.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import portsplit.algebra.Entries;
import portsplit.algebra.Legendre;
import portsplit.algebra.MinimumDegree;
import portsplit.algebra.Sparse;
import portsplit.algebra.SparseLu;
import portsplit.model.Pencil;

/**
 * One step of the Gauss method, in Legendre coefficients: {@code E F_k = δ (A X_k + E B U_k)},
 * where X is {@code x + ∫ F} less its top coefficient. Then {@code x += F_0}. The matrix of that
 * integral is diagonalised, which leaves one shifted solve for each pair of its eigenvalues.
 */
final class GaussStep {
  /** The coefficients of the state over the last step, and of its derivative. */
  final double[][] x;

  final double[][] f;

  private final Pencil pencil;
  private final DMatrixSparseCSC a;
  private final double length;
  private final int stages;
  private final DMatrixRMaj basis;
  private final DMatrixRMaj inverse;
  private final List<Shift> shifts = new ArrayList<>();
  private final double[][] residual;

  /** An eigenvalue, or a complex pair as a real system of twice the size. */
  @SuppressWarnings("ArrayRecordComponent") // never compared
  private record Shift(int first, int width, SparseLu lu, double[] work) {}

  GaussStep(Pencil pencil, int stages, double length) {
    this.pencil = pencil;
    a = pencil.a;
    this.stages = stages;
    this.length = length;
    x = new double[stages][a.numCols];
    f = new double[stages][a.numCols];
    residual = new double[stages][a.numCols];
    var integral = new DMatrixRMaj(stages, stages);
    integral.set(0, 0, 0.5);
    for (int k = 1; k < stages; k++) {
      integral.set(k, k - 1, Legendre.xi(k));
      integral.set(k - 1, k, -Legendre.xi(k));
    }
    var eigen = DecompositionFactory_DDRM.eig(stages, false, false);
    eigen.decompose(integral);
    basis = new DMatrixRMaj(stages, stages);
    for (int i = 0, first = 0; i < stages; i++) {
      var value = eigen.getEigenvalue(i);
      if (value.imaginary >= 0) {
        shifts.add(shift(first, value.real, value.imaginary));
        first += value.imaginary > 0 ? 2 : 1;
      }
    }
    inverse = basis.copy();
    CommonOps_DDRM.invert(inverse);
  }

  /** Enters the eigenvector's real and imaginary part in the basis, and factors its matrix. */
  private Shift shift(int first, double real, double imaginary) {
    int width = imaginary > 0 ? 2 : 1;
    double[] before = {0, 0};
    double[] now = {1, 0};
    for (int k = 0; k < stages; k++) {
      for (int part = 0; part < width; part++) {
        basis.set(k, first + part, now[part]);
      }
      double diagonal = (k == 0 ? 0.5 : 0) - real;
      double below = k == 0 ? 0 : Legendre.xi(k);
      double[] next = {
        (below * before[0] + diagonal * now[0] + imaginary * now[1]) / Legendre.xi(k + 1),
        (below * before[1] + diagonal * now[1] - imaginary * now[0]) / Legendre.xi(k + 1)
      };
      before = now;
      now = next;
    }
    int n = a.numCols;
    var entries = new Entries(width * n, width * n);
    double[] weights = new double[width * n];
    for (int part = 0; part < width; part++) {
      entries.add(part * n, part * n, real, a);
      entries.add(part * n, (width - 1 - part) * n, part == 0 ? imaginary : -imaginary, a);
      System.arraycopy(pencil.rowWeights(), 0, weights, part * n, n);
    }
    DMatrixSparseCSC matrix =
        Sparse.sum(
            1, Sparse.diagonal(Collections.nCopies(width, pencil.e)), -length, entries.matrix());
    return new Shift(
        first,
        width,
        SparseSolver.factored(matrix, MinimumDegree.order(matrix), weights, length),
        new double[width * n]);
  }

  /** Finds {@link #x} and {@link #f} from this state, for the input {@code u[k][port]}. */
  void solve(double[] start, double[][] u) {
    for (double[] coefficient : f) {
      Arrays.fill(coefficient, 0);
    }
    integrate(start);
    // The basis is ill-conditioned, so a second pass corrects the first.
    for (int pass = 0; pass < 2; pass++) {
      for (int k = 0; k < stages; k++) {
        Arrays.fill(residual[k], 0);
        Sparse.addProduct(-1, pencil.e, f[k], residual[k]);
        Sparse.addProduct(length, a, x[k], residual[k]);
        Sparse.addProduct(length, pencil.drive, u[k], residual[k]);
      }
      for (int s = 0; s < shifts.size(); s++) {
        correct(shifts.get(s));
      }
      integrate(start);
    }
  }

  private void correct(Shift shift) {
    int n = a.numCols;
    Arrays.fill(shift.work, 0);
    for (int part = 0; part < shift.width; part++) {
      for (int k = 0; k < stages; k++) {
        double factor = inverse.get(shift.first + part, k);
        for (int i = 0; i < n; i++) {
          shift.work[part * n + i] += factor * residual[k][i];
        }
      }
    }
    shift.lu.solve(shift.work);
    for (int part = 0; part < shift.width; part++) {
      for (int k = 0; k < stages; k++) {
        double factor = basis.get(k, shift.first + part);
        for (int i = 0; i < n; i++) {
          f[k][i] += factor * Solver.flush(shift.work[part * n + i]);
        }
      }
    }
  }

  private void integrate(double[] start) {
    for (int k = 0; k < stages; k++) {
      double below = k == 0 ? 0.5 : Legendre.xi(k);
      double above = k + 1 < stages ? Legendre.xi(k + 1) : 0;
      double[] lower = f[Math.max(0, k - 1)];
      double[] upper = f[Math.min(stages - 1, k + 1)];
      for (int i = 0; i < start.length; i++) {
        x[k][i] = (k == 0 ? start[i] : 0) + (below * lower[i] - above * upper[i]);
      }
    }
  }

  /** Writes the coefficient that {@link #x} leaves out, scaled to a very stiff mode's own size. */
  void top(double[] into) {
    double factor = Legendre.xi(stages) * Legendre.atEnd(stages);
    for (int i = 0; i < into.length; i++) {
      into[i] = factor * f[stages - 1][i];
    }
  }
}

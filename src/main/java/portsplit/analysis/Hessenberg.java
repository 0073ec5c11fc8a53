package portsplit.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.dense.row.decomposition.hessenberg.HessenbergSimilarDecomposition_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import portsplit.algebra.Balancing;
import portsplit.algebra.Dense;
import portsplit.algebra.DenseColumns;
import portsplit.algebra.Entries;
import portsplit.model.RunException;

/**
 * A dense matrix M, balanced and reduced to Hessenberg form. After that, a solve with {@code M - z
 * I} takes {@code n²} operations for any complex z. Any number of threads may solve at once.
 */
final class Hessenberg {
  private final int size;
  private final double[] weights;
  private final DMatrixRMaj form;

  /** The columns of the form, and of the orthogonal matrix that leads to it. */
  private final double[][] columns;

  private final double[][] basis;
  private final double tiny;

  Hessenberg(DMatrixSparseCSC matrix) {
    size = matrix.numCols;
    weights = Balancing.weights(matrix);
    var balanced = new DMatrixRMaj(size, size);
    Entries.forEach(matrix, (i, j, value) -> balanced.set(i, j, value * weights[i] / weights[j]));
    var reduction = new HessenbergSimilarDecomposition_DDRM(size);
    if (!Double.isFinite(Dense.norm(balanced)) || !reduction.decompose(balanced)) {
      throw new RunException("the system's matrices are out of range");
    }
    form = reduction.getH(null);
    columns = columnsOf(form);
    basis = columnsOf(reduction.getQ(null));
    tiny = Math.max(Dense.norm(form) * 1e-30, 1e-150);
  }

  private static double[][] columnsOf(DMatrixRMaj matrix) {
    return Dense.transposed(matrix).get2DData();
  }

  /** All of them; of a complex pair, both. */
  List<Complex_F64> eigenvalues() {
    double scale = Math.max(Dense.norm(form), tiny);
    // The QR method can stall on a zero diagonal, as a lossless system has. A shift ends that.
    for (double shift : new double[] {0, 1e-3, 0.7}) {
      var eigen = DecompositionFactory_DDRM.eig(size, false, false);
      if (eigen.decompose(Dense.sum(Dense.scaled(1 / scale, form), shift, Dense.identity(size)))) {
        return IntStream.range(0, size)
            .mapToObj(eigen::getEigenvalue)
            .map(z -> new Complex_F64((z.real - shift) * scale, z.imaginary * scale))
            .toList();
      }
    }
    throw new RunException("the QR method does not converge on the system's matrices");
  }

  /** By inverse iteration. Other seeds give other vectors of a multiple eigenvalue. */
  Phasor eigenvector(Complex_F64 value, int seed) {
    Phasor x = Phasor.real(new Random(seed).doubles(size, -1, 1).toArray());
    for (int pass = 0; pass < 2; pass++) {
      x = solveForm(value.real * (1 + 1e-13), value.imaginary * (1 + 1e-13), x);
      x = x.times(1 / x.largest(), 0);
    }
    return x.map(this::fromForm);
  }

  /** {@code (M - z I)⁻¹ b}. */
  Phasor solve(Complex_F64 z, Phasor b) {
    return solveForm(z.real, z.imaginary, b.map(this::toForm)).map(this::fromForm);
  }

  private double[] toForm(double[] x) {
    double[] weighted = new double[size];
    Arrays.setAll(weighted, i -> x[i] * weights[i]);
    return Arrays.stream(basis).mapToDouble(column -> DenseColumns.dot(column, weighted)).toArray();
  }

  private double[] fromForm(double[] y) {
    double[] x = DenseColumns.combined(basis, y, size);
    Arrays.setAll(x, i -> x[i] / weights[i]);
    return x;
  }

  /**
   * Eliminates from the last row up, by columns. Each row has entries in two columns only: the next
   * of the form, and what is left of those before. The larger is the pivot. Overwrites b.
   */
  private Phasor solveForm(double real, double imaginary, Phasor b) {
    Phasor factors = Phasor.zero(size);
    boolean[] swapped = new boolean[size];
    Phasor left = column(size - 1, real, imaginary, Phasor.zero(size));
    Phasor spare = Phasor.zero(size);
    for (int k = size - 1; k > 0; k--) {
      Phasor next = column(k - 1, real, imaginary, spare);
      swapped[k] = next.abs(k) > left.abs(k);
      Phasor pivot = swapped[k] ? next : left;
      left = swapped[k] ? left : next;
      divide(left, pivot, k, factors);
      divide(b, pivot, k, b);
      subtract(b.re()[k], b.im()[k], pivot, k, b);
      subtract(factors.re()[k], factors.im()[k], pivot, k, left);
      spare = pivot;
    }
    divide(b, left, 0, b);
    double[] re = b.re();
    double[] im = b.im();
    for (int k = 1; k < size; k++) {
      double ofLeftRe = re[k - 1];
      double ofLeftIm = im[k - 1];
      re[k] -= factors.re()[k] * ofLeftRe - factors.im()[k] * ofLeftIm;
      im[k] -= factors.re()[k] * ofLeftIm + factors.im()[k] * ofLeftRe;
      if (swapped[k]) {
        re[k - 1] = re[k];
        im[k - 1] = im[k];
        re[k] = ofLeftRe;
        im[k] = ofLeftIm;
      }
    }
    return b;
  }

  private Phasor column(int j, double real, double imaginary, Phasor into) {
    int rows = Math.min(size, j + 2);
    System.arraycopy(columns[j], 0, into.re(), 0, rows);
    Arrays.fill(into.im(), 0, rows, 0);
    into.re()[j] -= real;
    into.im()[j] = -imaginary;
    return into;
  }

  private void divide(Phasor a, Phasor by, int k, Phasor into) {
    double length = Math.max(tiny, by.abs(k));
    double re = length > tiny ? by.re()[k] / length : 1;
    double im = by.im()[k] / length;
    double real = (a.re()[k] * re + a.im()[k] * im) / length;
    into.im()[k] = (a.im()[k] * re - a.re()[k] * im) / length;
    into.re()[k] = real;
  }

  private static void subtract(double real, double imaginary, Phasor x, int rows, Phasor from) {
    DenseColumns.addOne(from.re(), rows, x.re(), -real);
    DenseColumns.addOne(from.re(), rows, x.im(), imaginary);
    DenseColumns.addOne(from.im(), rows, x.im(), -real);
    DenseColumns.addOne(from.im(), rows, x.re(), -imaginary);
  }
}

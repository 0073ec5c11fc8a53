package portsplit.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.EliminationOrder;
import portsplit.algebra.Entries;
import portsplit.algebra.Sparse;
import portsplit.algebra.SparseLu;
import portsplit.algebra.TooDenseException;
import portsplit.model.InputException;

/** Solves {@code (s E - A) x = b} by a sparse LU for each s. A complex s doubles the size. */
final class Resolvent {
  private final DMatrixSparseCSC e;
  private final DMatrixSparseCSC a;
  private final int[] order;

  /** The rows that say no more than {@code q' = v}. As pivots they fill nothing. */
  private final boolean[] substitutes;

  Resolvent(DMatrixSparseCSC e, DMatrixSparseCSC a) {
    this.e = e;
    this.a = a;
    var entries = new Entries(a.numRows, a.numCols);
    List.of(e, a).forEach(part -> Entries.forEach(part, (i, j, value) -> entries.add(i, j, 1)));
    DMatrixSparseCSC pattern = entries.matrix();
    order = EliminationOrder.of(pattern);
    int[] counts = new int[a.numRows];
    Entries.forEach(pattern, (i, j, value) -> counts[i]++);
    substitutes = new boolean[counts.length];
    for (int i = 0; i < counts.length; i++) {
      substitutes[i] = counts[i] <= 2;
    }
  }

  /** The factors for a real s. */
  SparseLu at(double s) {
    DMatrixSparseCSC matrix = Sparse.sum(s, e, -1, a);
    return factored(matrix, order, 1);
  }

  private SparseLu factored(DMatrixSparseCSC matrix, int[] columns, int width) {
    double[] weights = Sparse.balancingWeights(matrix);
    Arrays.setAll(weights, i -> weights[i] * (substitutes[i / width] ? 1e20 : 1));
    try {
      return new SparseLu(matrix, columns, weights);
    } catch (TooDenseException tooDense) {
      throw new InputException("the system's matrix is too dense: " + tooDense.getMessage());
    }
  }

  /** Each row is turned until its diagonal entry is real, so that this can stay the pivot. */
  UnaryOperator<Phasor> at(Complex_F64 s) {
    int n = a.numCols;
    Phasor turns = Phasor.zero(n);
    for (int i = 0; i < n; i++) {
      double re = s.real * e.get(i, i) - a.get(i, i);
      double im = s.imaginary * e.get(i, i);
      double length = Math.hypot(re, im);
      turns.re()[i] = length > 0 ? re / length : 1;
      turns.im()[i] = length > 0 ? -im / length : 0;
    }
    var entries = new Entries(2 * n, 2 * n);
    Entries.forEach(e, (i, j, x) -> add(i, j, s.real * x, s.imaginary * x, turns, entries));
    Entries.forEach(a, (i, j, x) -> add(i, j, -x, 0, turns, entries));
    int[] doubled = IntStream.range(0, 2 * n).map(k -> 2 * order[k / 2] + k % 2).toArray();
    SparseLu lu = factored(entries.matrix(), doubled, 2);
    return b -> {
      double[] both = new double[2 * n];
      for (int i = 0; i < n; i++) {
        both[2 * i] = b.re()[i] * turns.re()[i] - b.im()[i] * turns.im()[i];
        both[2 * i + 1] = b.re()[i] * turns.im()[i] + b.im()[i] * turns.re()[i];
      }
      lu.solve(both);
      Phasor x = Phasor.zero(n);
      Arrays.setAll(x.re(), i -> both[2 * i]);
      Arrays.setAll(x.im(), i -> both[2 * i + 1]);
      return x;
    };
  }

  private static void add(int i, int j, double re, double im, Phasor turns, Entries entries) {
    double real = re * turns.re()[i] - im * turns.im()[i];
    double imaginary = re * turns.im()[i] + im * turns.re()[i];
    entries.add(2 * i, 2 * j, real);
    entries.add(2 * i + 1, 2 * j + 1, real);
    entries.add(2 * i, 2 * j + 1, -imaginary);
    entries.add(2 * i + 1, 2 * j, imaginary);
  }

  /** {@code b - (s E - A) x}. */
  Phasor residual(Complex_F64 s, Phasor b, Phasor x) {
    return b.plus(1, 0, x.mappedBy(a)).plus(-s.real, -s.imaginary, x.mappedBy(e));
  }
}

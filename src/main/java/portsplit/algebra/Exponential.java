package portsplit.algebra;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.ejml.sparse.csc.mult.MatrixVectorMult_DSCC;

/**
 * The action {@code exp(t A) z} of a sparse matrix, for any {@code t} up to a span.
 *
 * <p>A is balanced, and the span is halved down to a length δ with {@code ‖δ A‖ ≤ 1}, where the
 * Taylor series reaches round-off. A large matrix repeats that step. A small or stiff one squares
 * it, as {@code E ← 2E + E²} with {@code E = exp(δ A) - I}, which keeps the digits of slow modes.
 */
public final class Exponential {
  /** The first term that is left out is at most 1/19!, or 8e-18. */
  private static final int TERMS = 18;

  private static final int MOST_DENSE = 800;
  private static final int MOST_HALVINGS = 60;

  private final DMatrixSparseCSC a;
  private final double[] scale;
  private final int size;
  private final int halvings;
  private final double shortest;

  /** E for δ, 2δ, 4δ and so on, made on first use. */
  private final List<DMatrixRMaj> squares = new ArrayList<>();

  public Exponential(DMatrixSparseCSC matrix, double span) {
    size = matrix.numRows;
    scale = balance(matrix);
    var balanced = new Entries(size, size);
    Entries.forEach(matrix, (i, j, entry) -> balanced.add(i, j, entry * scale[j] / scale[i]));
    a = balanced.matrix();
    double[] sums = new double[size];
    Entries.forEach(a, (i, j, entry) -> sums[j] += Math.abs(entry));
    double norm = Arrays.stream(sums).max().orElse(0);
    halvings = Math.max(0, Math.getExponent(norm * span) + 1);
    shortest = Math.scalb(span, -halvings);
  }

  /** Powers of two {@code d} that bring each row and column of {@code d⁻¹ A d} to a like size. */
  private static double[] balance(DMatrixSparseCSC matrix) {
    double[] logs = new double[matrix.numRows];
    for (int round = 0; round < 20; round++) {
      double[] d = Arrays.stream(logs).map(Math::exp).toArray();
      double[] rows = new double[d.length];
      double[] columns = new double[d.length];
      Entries.forEach(
          matrix,
          (i, j, entry) -> {
            double weight = i == j ? 0 : Math.abs(entry) * d[j] / d[i];
            rows[i] += weight;
            columns[j] += weight;
          });
      for (int i = 0; i < d.length; i++) {
        // Half of Osborne's correction, since all states move at once.
        logs[i] += rows[i] > 0 && columns[i] > 0 ? Math.log(rows[i] / columns[i]) / 4 : 0;
      }
    }
    return Arrays.stream(logs)
        .map(l -> Math.scalb(1.0, (int) Math.rint(l / Math.log(2))))
        .toArray();
  }

  /** About how many multiplications it takes to cross the span in this many pieces. */
  public double work(int pieces) {
    if (halvings > MOST_HALVINGS) {
      return Double.POSITIVE_INFINITY;
    }
    double whole = squaring() ? squaringWork() : steppingWork();
    return whole + pieces * (seriesWork() + (squaring() ? 0.5 * halvings * size * size : 0));
  }

  private double seriesWork() {
    return TERMS * (a.nz_length + 3.0 * size);
  }

  private double steppingWork() {
    return Math.scalb(seriesWork(), halvings);
  }

  private double squaringWork() {
    return size * seriesWork() + halvings * Math.pow(size, 3);
  }

  private boolean squaring() {
    return size <= MOST_DENSE && squaringWork() < steppingWork();
  }

  /** {@code exp(time · A) z}, for a time from 0 to the span. */
  public double[] apply(double time, double[] z) {
    var x = new DMatrixRMaj(size, 1);
    Arrays.setAll(x.data, i -> z[i] / scale[i]);
    long steps = (long) (time / shortest);
    CommonOps_DDRM.addEquals(x, series(Math.fma(-(double) steps, shortest, time), x));
    if (squaring()) {
      for (int bit = 0; steps >> bit > 0; bit++) {
        if ((steps >> bit & 1) != 0) {
          CommonOps_DDRM.addEquals(x, CommonOps_DDRM.mult(square(bit), x, null));
        }
      }
    } else {
      for (long i = 0; i < steps; i++) {
        CommonOps_DDRM.addEquals(x, series(shortest, x));
      }
    }
    return IntStream.range(0, size).mapToDouble(i -> x.data[i] * scale[i]).toArray();
  }

  private DMatrixRMaj square(int bit) {
    if (squares.isEmpty()) {
      squares.add(series(shortest, CommonOps_DDRM.identity(size)));
    }
    while (squares.size() <= bit) {
      DMatrixRMaj e = squares.get(squares.size() - 1);
      DMatrixRMaj next = CommonOps_DDRM.mult(e, e, null);
      CommonOps_DDRM.addEquals(next, 2, e);
      squares.add(next);
    }
    return squares.get(bit);
  }

  /** {@code (exp(time · A) - I) x} by Horner's rule. */
  private DMatrixRMaj series(double time, DMatrixRMaj x) {
    DMatrixRMaj sum = x.createLike();
    DMatrixRMaj factor = x.createLike();
    for (int k = TERMS; k > 0; k--) {
      CommonOps_DDRM.add(x, sum, factor);
      if (x.numCols == 1) {
        MatrixVectorMult_DSCC.mult(a, factor.data, 0, sum.data, 0);
      } else {
        CommonOps_DSCC.mult(a, factor, sum);
      }
      CommonOps_DDRM.scale(time / k, sum);
    }
    return sum;
  }
}

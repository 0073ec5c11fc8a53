package portsplit.solver;

import java.util.Arrays;
import java.util.Random;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.Cholesky;
import portsplit.algebra.EliminationOrder;
import portsplit.algebra.Entries;
import portsplit.algebra.Sparse;
import portsplit.algebra.SparseLu;
import portsplit.algebra.Supernodes;
import portsplit.model.Pencil;

/**
 * How fast round-off moves a unit off its true motion, in the energy norm. Each term of {@code A x}
 * is off by ε of itself. Where a stiff spring moves as one body, the terms are far larger than
 * their sum, and their rounding pushes the slow motion all the time. Where it pushes a mode that
 * decays at once, it does no harm.
 */
public final class RoundOff {
  private static final double EPSILON = Math.ulp(1.0);

  /** A shift that lets a singular matrix factor, and the pivots that are then taken for its own. */
  private static final double SHIFT = 1e-15;

  private static final double NULL_PIVOT = 1e-13;

  /** Signs may cancel by chance, so several sets are tried. */
  private static final int TRIALS = 4;

  private final Pencil pencil;
  private final SparseLu resolvent;
  private final Random random = new Random(1);

  /** What decays within the given time is taken to leave no lasting error. */
  public RoundOff(Pencil pencil, double time) {
    this.pencil = pencil;
    DMatrixSparseCSC matrix = Sparse.sum(1, pencil.e, -time, pencil.a);
    resolvent =
        SparseSolver.factored(matrix, EliminationOrder.of(matrix), pencil.rowWeights(), time);
  }

  /** Per second, in this state and with this input. */
  public double drift(double[] x, double[] u) {
    double[] terms = new double[x.length];
    Entries.forEach(pencil.a, (i, j, value) -> terms[i] += Math.abs(value * x[j]));
    Entries.forEach(pencil.drive, (i, j, value) -> terms[i] += Math.abs(value * u[j]));
    double pushed = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
      double[] push = Arrays.stream(terms).map(t -> random.nextBoolean() ? t : -t).toArray();
      resolvent.solve(push);
      pushed = Math.max(pushed, Sparse.energyNorm(pencil.h, push));
    }
    double[] rate = pencil.flow(x); // its rounding is an error in each frequency
    Sparse.addProduct(1, pencil.b, u, rate);
    return 2 * EPSILON * (pushed + Sparse.energyNorm(pencil.h, rate));
  }

  /** The like for the worst state, relative to it, for a flow of this rate and this energy. */
  public static double worstDrift(double rate, DMatrixSparseCSC energy) {
    return EPSILON * rate * cancellation(Sparse.sorted(energy)) / 2;
  }

  /** About by how much the terms of {@code xᵀ H x} can exceed their sum, as a root. */
  private static double cancellation(DMatrixSparseCSC h) {
    double[] diagonal = Sparse.diagonalOf(h);
    if (Arrays.stream(diagonal).filter(entry -> entry != 0).count() == h.nz_length) {
      return 1;
    }
    DMatrixSparseCSC symmetric =
        Sparse.isSymmetric(h) ? h : Sparse.sum(0.5, h, 0.5, Sparse.transposed(h));
    var shape = new Supernodes(symmetric);
    for (double share = SHIFT; share < 1e-9; share *= 100) {
      double part = share;
      double[] shift = Arrays.stream(diagonal).map(entry -> entry > 0 ? part * entry : 1).toArray();
      var factor = new Cholesky(shape, symmetric, shift);
      if (factor.failure() == Cholesky.ALL_POSITIVE) {
        double floor = Math.max(NULL_PIVOT, 4 * part * diagonal.length);
        return 1 / Math.sqrt(factor.leastPivotAbove(floor));
      }
    }
    return 1;
  }
}

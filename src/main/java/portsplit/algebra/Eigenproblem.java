package portsplit.algebra;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/**
 * {@code K φ = ω² M φ} for semi-definite K and M, with the factor of {@code S = K + σ M}. The shift
 * σ is 0 unless K is singular or nearly so, as that of a free body is.
 */
public final class Eigenproblem {
  /** A pivot that keeps less of its diagonal entry than this has lost half its digits. */
  private static final double SAFE_PIVOT = 1e-8;

  private static final double SHIFT_GROWTH = 30;
  private static final int MOST_SHIFTS = 12;
  private static final int MOST_REFINEMENTS = 6;

  public final DMatrixSparseCSC stiffness;
  public final DMatrixSparseCSC mass;
  public final double shift;
  final Cholesky factor;

  /**
   * A solution, and how far a plain solve was from it.
   *
   * @param correction that distance in the norm of S, relative to the solution
   * @param error the like for the solution itself
   */
  @SuppressWarnings("ArrayRecordComponent") // never compared
  public record Refined(double[] x, double correction, double error) {}

  private Eigenproblem(
      DMatrixSparseCSC stiffness, DMatrixSparseCSC mass, double shift, Cholesky factor) {
    this.stiffness = stiffness;
    this.mass = mass;
    this.shift = shift;
    this.factor = factor;
  }

  /**
   * Null if some motion has neither mass nor stiffness.
   *
   * @param ofStiffness the factorisation of K, even if it has failed
   */
  public static @Nullable Eigenproblem of(
      DMatrixSparseCSC stiffness, DMatrixSparseCSC mass, Cholesky ofStiffness) {
    if (ofStiffness.leastPivot() > SAFE_PIVOT) {
      return new Eigenproblem(stiffness, mass, 0, ofStiffness);
    }
    double shift = SAFE_PIVOT / 10 * typicalSquare(stiffness, mass);
    var shape = new Supernodes(Sparse.sum(1, stiffness, shift, mass));
    Eigenproblem best = null;
    for (int i = 0; i < MOST_SHIFTS; i++, shift *= SHIFT_GROWTH) {
      var factor =
          new Cholesky(shape, Sparse.sum(1, stiffness, shift, mass), new double[mass.numCols]);
      if (factor.leastPivot() > SAFE_PIVOT) {
        return new Eigenproblem(stiffness, mass, shift, factor);
      } else if (best == null && factor.leastPivot() > Sparse.CANCELLED) {
        best = new Eigenproblem(stiffness, mass, shift, factor);
      }
    }
    return best;
  }

  /** The harmonic mean of {@code Kᵢᵢ / Mᵢᵢ}. */
  private static double typicalSquare(DMatrixSparseCSC stiffness, DMatrixSparseCSC mass) {
    double[] k = Sparse.diagonalOf(stiffness);
    double[] m = Sparse.diagonalOf(mass);
    return 1
        / IntStream.range(0, k.length)
            .filter(i -> k[i] > 0 && m[i] > 0)
            .mapToDouble(i -> m[i] / k[i])
            .average()
            .orElse(1);
  }

  public int size() {
    return mass.numCols;
  }

  /** The entries of the factor, and so the work of a solve. */
  public long entries() {
    return factor.shape().entries();
  }

  /** {@code S⁻¹ load}, with an error of about ε times the condition of S. */
  public double[] solve(double[] load) {
    return factor.solve(load);
  }

  /** The same, refined until the condition of S has no part in its error. */
  public Refined refined(double[] load) {
    double[] x = solve(load);
    double size = DenseColumns.dot(x, load);
    double first = 0;
    double error = 1;
    for (int i = 0; i < MOST_REFINEMENTS && error > 1e-13 && size > 0; i++) {
      double[] residual = excess(x, load);
      double[] change = solve(residual);
      DenseColumns.addOne(x, x.length, change, -1);
      double moved = Math.sqrt(Math.abs(DenseColumns.dot(change, residual)) / size);
      first = i == 0 ? moved : first;
      error = moved * first; // each round leaves the share that the first solve did
    }
    return new Refined(x, first, size > 0 ? error : 0);
  }

  /** {@code S x}, right to the last digit however far its terms cancel. */
  public double[] load(double[] x) {
    return excess(x, new double[x.length]);
  }

  private double[] excess(double[] x, double[] load) {
    double[] excess = new double[x.length];
    Arrays.setAll(
        excess,
        i ->
            Sparse.carefulDot(stiffness, i, x, -load[i])
                + (shift == 0 ? 0 : shift * Sparse.dot(mass, i, x)));
    return excess;
  }
}

package portsplit.solver;

import static portsplit.solver.RadauTableau.ALPHA;
import static portsplit.solver.RadauTableau.BETA;
import static portsplit.solver.RadauTableau.GAMMA;
import static portsplit.solver.RadauTableau.STAGES;
import static portsplit.solver.RadauTableau.T;
import static portsplit.solver.RadauTableau.T_INVERSE;

import java.util.ArrayList;
import java.util.List;
import portsplit.algebra.Entries;
import portsplit.algebra.SparseLu;

/**
 * Solves with Newton's matrix {@code A⁻¹/h ⊗ I - I ⊗ J}, which splits into {@code γ/h - J} and
 * {@code (α + iβ)/h - J}. The factors of each step length are kept until J changes.
 */
final class RadauFactors {
  private static final int MOST_KEPT = 64;
  private static final long MOST_ENTRIES = 10_000_000;

  /** The complex matrix is a real one of twice the size, with both parts of an entry adjacent. */
  private record Factors(double step, SparseLu real, SparseLu complex) {}

  private final Jacobian jacobian;
  private final StateScales scales;
  private final List<Factors> kept = new ArrayList<>();
  private final double[] single;
  private final double[] paired;
  private long entries;
  private int chosen;

  RadauFactors(Jacobian jacobian, StateScales scales) {
    this.jacobian = jacobian;
    this.scales = scales;
    single = new double[jacobian.rows.length];
    paired = new double[2 * single.length];
  }

  void forget() {
    kept.clear();
    entries = 0;
  }

  /** Chooses the step of the next solves. Returns false if its matrix is singular. */
  boolean prepare(double step, double[] states) {
    for (chosen = 0; chosen < kept.size(); chosen++) {
      if (Math.abs(kept.get(chosen).step - step) <= 1e-9 * step) {
        return true;
      }
    }
    if (kept.size() == MOST_KEPT || entries > MOST_ENTRIES) {
      forget();
    }
    chosen = kept.size();
    try {
      var factors = new Factors(step, factor(1, step, states), factor(2, step, states));
      entries += factors.real.entries() + factors.complex.entries();
      return kept.add(factors);
    } catch (SparseLu.SingularException e) {
      return false;
    }
  }

  private SparseLu factor(int parts, double step, double[] states) {
    int size = parts * states.length;
    var matrix = new Entries(size, size);
    int[] order = new int[size];
    double[] weights = new double[size];
    for (int column = 0; column < size; column++) {
      int j = column / parts;
      int part = column % parts;
      order[column] = parts * jacobian.order()[j] + part;
      weights[column] = 1 / scales.typical(j, Math.abs(states[j]));
      matrix.add(column, column, (parts == 1 ? GAMMA : ALPHA) / step);
      if (parts == 2) {
        matrix.add(column ^ 1, column, (part == 0 ? BETA : -BETA) / step);
      }
      for (int k = 0; k < jacobian.rows[j].length; k++) {
        matrix.add(parts * jacobian.rows[j][k] + part, column, -jacobian.values[j][k]);
      }
    }
    return new SparseLu(matrix.matrix(), order, weights);
  }

  /** Replaces {@code b} by {@code (γ/h - J)⁻¹ b}. */
  void solveReal(double[] b) {
    kept.get(chosen).real.solve(b);
  }

  /** Newton's correction of each stage, from the residuals of all. */
  void solve(double[][] residuals, double[][] corrections) {
    for (int i = 0; i < single.length; i++) {
      single[i] = combine(T_INVERSE[0], residuals, i);
      paired[2 * i] = combine(T_INVERSE[1], residuals, i);
      paired[2 * i + 1] = combine(T_INVERSE[2], residuals, i);
    }
    solveReal(single);
    kept.get(chosen).complex.solve(paired);
    for (int k = 0; k < STAGES; k++) {
      for (int i = 0; i < single.length; i++) {
        corrections[k][i] =
            T[k][0] * single[i] + T[k][1] * paired[2 * i] + T[k][2] * paired[2 * i + 1];
      }
    }
  }

  /** The weighted sum of entry {@code i} over the stages. */
  static double combine(double[] weights, double[][] stages, int i) {
    return weights[0] * stages[0][i] + weights[1] * stages[1][i] + weights[2] * stages[2][i];
  }
}

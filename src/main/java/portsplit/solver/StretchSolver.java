package portsplit.solver;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Map;
import java.util.stream.IntStream;
import portsplit.algebra.Entries;
import portsplit.model.Chain;
import portsplit.model.Matrices;

/**
 * Holds a chain with each spring's stretch in the place of the position before it. That makes Q
 * diagonal, so a soft spring beside a stiff one keeps its digits. It serves {@link MomentSolver},
 * which says when it has {@link #moved}.
 */
final class StretchSolver extends SparseSolver {
  /** Springs that differ by less than this lose too few digits to pay for more matrices. */
  private static final double UNEVEN = 1e3;

  private final int masses;

  /** The chain's own states, once they have been asked for. */
  private final double[] states;

  private boolean summed;

  StretchSolver(Chain chain) {
    super(inStretches(chain));
    masses = chain.masses();
    states = new double[rows[0].length];
  }

  static boolean uneven(Chain chain) {
    DoubleSummaryStatistics springs =
        IntStream.range(0, chain.masses())
            .mapToDouble(chain::stiffnessAt)
            .filter(k -> k > 0)
            .summaryStatistics();
    return springs.getMax() > UNEVEN * springs.getMin();
  }

  private static Matrices inStretches(Chain chain) {
    Matrices plain = chain.matrices();
    int n = chain.states().size();
    var j = new Entries(n, n);
    var q = new Entries(n, n);
    j.add(0, 0, 1, plain.j());
    for (int i = 0; i < chain.masses(); i++) {
      q.add(2 * i, 2 * i, 1 / chain.massAt(i));
      q.add(2 * i + 1, 2 * i + 1, chain.stiffnessAt(i));
      if (i > 0) {
        j.add(2 * i - 1, 2 * i, -1);
        j.add(2 * i, 2 * i - 1, 1);
      }
    }
    chain.coupling().ifPresent(stiffness -> q.add(n - 1, n - 1, stiffness));
    return Matrices.trusted(
        j.matrix(), plain.r(), q.matrix(), plain.b(), plain.states(), plain.ports());
  }

  void moved() {
    summed = false;
  }

  @Override
  public double state(int index) {
    if (!isPosition(index)) {
      return rows[0][index];
    }
    sum();
    return states[index];
  }

  private void sum() {
    if (!summed) {
      for (int i = states.length - 1; i >= 0; i--) {
        states[i] = isStretch(i) ? rows[0][i] + states[i + 2] : rows[0][i];
      }
      summed = true;
    }
  }

  @Override
  public void setState(int index, double value) {
    if (isPosition(index)) {
      start(Map.of(index, value));
    } else {
      rows[0][index] = value; // a kick, which may be an experiment that the sums must not see
    }
  }

  /** All at once, so that equal positions give a stretch of exactly 0. */
  @Override
  public void start(Map<Integer, Double> values) {
    summed = false;
    sum();
    values.forEach((index, value) -> states[index] = value);
    Arrays.setAll(rows[0], i -> isStretch(i) ? states[i] - states[i + 2] : states[i]);
  }

  private static boolean isPosition(int index) {
    return index % 2 == 1;
  }

  private boolean isStretch(int index) {
    return index % 2 == 1 && index + 2 < 2 * masses;
  }
}

package portsplit.solver;

import static portsplit.solver.RadauTableau.NODES;
import static portsplit.solver.RadauTableau.STAGES;

/** Watches the event indicators at the start and the stages of a step. */
final class Crossings {
  /** A bend below this share of an indicator's largest size is round-off. */
  private static final double NOISE = 1e-12;

  final double[] start;
  final double[][] stages;

  private final boolean[] positive;
  private final double[] peak;

  Crossings(int indicators) {
    start = new double[indicators];
    stages = new double[STAGES][indicators];
    positive = new boolean[indicators];
    peak = new double[indicators];
  }

  /** Notes the sign of each indicator; a change of it is a crossing. */
  void noteSides(double[] indicators) {
    for (int i = 0; i < indicators.length; i++) {
      positive[i] = indicators[i] > 0;
    }
  }

  boolean crossed(double[] indicators) {
    for (int i = 0; i < indicators.length; i++) {
      if (indicators[i] > 0 != positive[i]) {
        return true;
      }
    }
    return false;
  }

  /** The first stage at which an indicator has changed its sign, or -1. */
  int firstCrossed() {
    for (int k = 0; k < STAGES; k++) {
      if (crossed(stages[k])) {
        return k;
      }
    }
    return -1;
  }

  /**
   * Whether crossings may hide between the stages: an indicator curves strongly, against its
   * distance from zero or, if it does cross, with its size.
   */
  boolean unresolved() {
    for (int i = 0; i < start.length; i++) {
      double end = stages[STAGES - 1][i];
      double least = Math.abs(start[i]);
      double most = least;
      double bend = 0;
      boolean crosses = false;
      for (int k = 0; k < STAGES; k++) {
        double value = stages[k][i];
        least = Math.min(least, Math.abs(value));
        most = Math.max(most, Math.abs(value));
        bend = Math.max(bend, Math.abs(value - start[i] - NODES[k] * (end - start[i])));
        crosses |= value > 0 != positive[i];
      }
      peak[i] = Math.max(peak[i], most);
      // Some indicators are only ever 1 or -1, and no step would resolve them.
      if (least < most && bend > (crosses ? most / 8 : least / 2) + NOISE * peak[i]) {
        return true;
      }
    }
    return false;
  }

  void accept() {
    System.arraycopy(stages[STAGES - 1], 0, start, 0, start.length);
  }
}

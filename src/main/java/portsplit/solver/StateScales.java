package portsplit.solver;

import java.util.Arrays;

/** How large each state is, and so what error it may have. */
final class StateScales {
  /** Below this share of its nominal value, a state's tolerance is absolute. */
  private static final double SMALL = 1e-4;

  /**
   * Noise in the model may raise a state's absolute tolerance to this share of its nominal value.
   */
  private static final double MOST_NOISE = 1e-6;

  final double tolerance;

  /** The least error that each state is allowed, for the noise in the model; mostly 0. */
  final double[] noise;

  private final double[] nominal;
  private final double[] peak;

  StateScales(int size, double tolerance) {
    this.tolerance = Math.max(tolerance, 1e-13);
    nominal = new double[size];
    peak = new double[size];
    noise = new double[size];
    Arrays.fill(nominal, 1);
  }

  void setNominals(double[] given) {
    for (int i = 0; i < nominal.length; i++) {
      nominal[i] = given[i] != 0 && Double.isFinite(given[i]) ? Math.abs(given[i]) : 1;
    }
  }

  void note(double[] states) {
    for (int i = 0; i < peak.length; i++) {
      peak[i] = Math.max(peak[i], Math.abs(states[i]));
    }
  }

  /** The error that a step may make in a state of this size. */
  double allowed(int i, double size) {
    return Math.max(asked(i, size), noise[i]);
  }

  /**
   * Allows a state more, since the model's noise is in the way. Returns false if it has the most.
   */
  boolean loosen(int i, double size) {
    double before = allowed(i, size);
    noise[i] = Math.max(noise[i], Math.min(16 * before, MOST_NOISE * nominal[i]));
    return noise[i] > before;
  }

  /** What the tolerance alone allows. */
  double asked(int i, double size) {
    return Math.max(tolerance * size, Math.max(tolerance * SMALL, 1e-15) * nominal[i]);
  }

  /**
   * A tighter bound on the error, which the step control tries to keep. A state that stays far
   * below its nominal value is either badly scaled or mere round-off, so this is worth some effort,
   * but not any.
   */
  double desired(int i, double size) {
    return Math.max(
        Math.max(tolerance, SMALL) * Math.max(peak[i], size),
        Math.max(1e-16 * nominal[i], noise[i]));
  }

  /** A size that does not vanish where the state passes through zero. */
  double typical(int i, double size) {
    return Math.max(size, Math.max(Math.min(peak[i], nominal[i]), SMALL * nominal[i]));
  }

  /** A fixed, irregular factor from 1 to 2, so that the parts of a probe do not cancel. */
  static double jitter(int i) {
    long mixed = (i + 1L) * 0x9E3779B97F4A7C15L;
    mixed = (mixed ^ (mixed >>> 29)) * 0xBF58476D1CE4E5B9L;
    return 1 + (mixed >>> 11) * 0x1p-53;
  }
}

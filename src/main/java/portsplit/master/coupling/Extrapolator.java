package portsplit.master.coupling;

/**
 * Predicts the means of a unit's outputs over its next move. Plain extrapolation makes loops blow
 * up that are stable when outputs are held, so each signal is extrapolated only while its last
 * changes would have predicted each other well, and by the smaller of them.
 */
public final class Extrapolator {
  /** The weight of the past in both sums. */
  private static final double MEMORY = 0.9;

  /** Extrapolation must have done this much better than holding, in the sum of squares. */
  private static final double ADVANTAGE = 10;

  /** A move this much shorter than the one before, up to an event, shows no rate. */
  private static final double SLIVER = 1e-3;

  /** Which outputs it predicts. */
  private final int[] outputs;

  private final double[] before;
  private final double[] lastRate;
  private final double[] slope;
  private final double[] errorIfHeld;
  private final double[] errorIfExtrapolated;
  private double lastSpan;
  private boolean begun;
  private boolean acted;

  Extrapolator(int[] outputs) {
    this.outputs = outputs;
    before = new double[outputs.length];
    lastRate = new double[outputs.length];
    slope = new double[outputs.length];
    errorIfHeld = new double[outputs.length];
    errorIfExtrapolated = new double[outputs.length];
  }

  boolean idle() {
    return outputs.length == 0;
  }

  /** Whether any prediction so far differed from holding. */
  public boolean acted() {
    return acted;
  }

  /** Turns the outputs at the start of a move into their expected means. */
  void predict(double[] values, double span) {
    for (int k = 0; k < outputs.length; k++) {
      before[k] = values[outputs[k]];
      values[outputs[k]] += span / 2 * slope[k];
      acted |= slope[k] != 0;
    }
  }

  /** Takes in the outputs at the end of that move. */
  void learn(double[] values, double span) {
    boolean sliver = span < SLIVER * lastSpan;
    lastSpan = span;
    if (sliver) {
      return;
    }
    for (int k = 0; k < outputs.length; k++) {
      double rate = (values[outputs[k]] - before[k]) / span;
      double miss = begun ? rate - lastRate[k] : 0;
      errorIfHeld[k] = MEMORY * errorIfHeld[k] + rate * rate;
      errorIfExtrapolated[k] = MEMORY * errorIfExtrapolated[k] + miss * miss;
      slope[k] =
          ADVANTAGE * errorIfExtrapolated[k] < errorIfHeld[k] ? minmod(rate, lastRate[k]) : 0;
      lastRate[k] = rate;
    }
    begun = true;
  }

  private static double minmod(double a, double b) {
    return a * b <= 0 ? 0 : Math.abs(a) < Math.abs(b) ? a : b;
  }
}

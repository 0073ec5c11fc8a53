package portsplit.master.ledger;

import portsplit.master.Plan;

/**
 * Notices a blow-up that the residual cannot show. With a wrong sign on a port, the units seem to
 * create the energy, and the couplings only pass it on.
 */
public final class EnergyGrowth {
  private static final double FACTOR = 10;

  private final Plan plan;

  /** The largest size in each quarter of the run. */
  private final double[] peaks = new double[4];

  EnergyGrowth(Plan plan) {
    this.plan = plan;
  }

  void add(double time, double size) {
    int quarter = Math.min(3, (int) (4 * (time - plan.start()) / (plan.stop() - plan.start())));
    peaks[quarter] = Math.max(peaks[quarter], size);
  }

  /**
   * Any start from rest is steep, so the first quarter only tells growth from what is left of a
   * motion that has died down.
   */
  public boolean exponential(double noise) {
    return peaks[1] > 0
        && peaks[3] > Math.max(peaks[0], noise)
        && peaks[2] > FACTOR * peaks[1]
        && peaks[3] > FACTOR * peaks[2];
  }
}

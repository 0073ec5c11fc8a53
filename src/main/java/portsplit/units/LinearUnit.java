package portsplit.units;

import org.ejml.data.DMatrixSparseCSC;
import portsplit.master.FeedthroughUnit;
import portsplit.master.KickableUnit;

/** What the units of the port contract share in both engines: their outputs, with feedthrough. */
abstract class LinearUnit implements KickableUnit, FeedthroughUnit {
  /** Whether an input acts at once on an output or a state. */
  final boolean direct;

  final Feedthrough feedthrough;

  /**
   * The inputs that {@link #ownOutput} includes, and after them whatever else the unit is given.
   */
  final double[] held;

  LinearUnit(boolean direct, DMatrixSparseCSC d, int heldValues) {
    this.direct = direct;
    held = new double[heldValues];
    feedthrough = new Feedthrough(d, held);
  }

  /** y for the inputs in {@link #held}. */
  abstract double[] ownOutput();

  /** Notes the input of an advance. */
  final void advanced(double[] u) {
    if (direct) {
      feedthrough.advanced(u);
    }
  }

  @Override
  public final boolean kickable() {
    return !direct;
  }

  @Override
  public final boolean feedsThrough() {
    return direct;
  }

  @Override
  public final double[] settle(double[] u) {
    feedthrough.settle(u);
    return output();
  }

  @Override
  public final double[] outputAt(double[] u) {
    return feedthrough.outputAt(ownOutput(), u);
  }

  @Override
  public final double[] output() {
    return direct ? feedthrough.output(ownOutput()) : ownOutput();
  }
}

package portsplit.units;

import org.ejml.data.DMatrixSparseCSC;
import portsplit.master.unit.Capabilities;
import portsplit.master.unit.Capabilities.Trait;
import portsplit.master.unit.LinearResponse;
import portsplit.master.unit.Unit;

/** What the units of the port contract share in both engines: their outputs, with feedthrough. */
abstract class LinearUnit implements Unit, LinearResponse {
  /** Whether an input acts at once on an output or a state. */
  final boolean feedsThrough;

  final Feedthrough feedthrough;

  /**
   * The inputs that {@link #ownOutput} includes, and after them whatever else the unit is given.
   */
  final double[] held;

  LinearUnit(boolean feedsThrough, DMatrixSparseCSC d, int heldValues) {
    this.feedsThrough = feedsThrough;
    held = new double[heldValues];
    feedthrough = new Feedthrough(d, held);
  }

  /** y for the inputs in {@link #held}. */
  abstract double[] ownOutput();

  /** Notes the input of an advance. */
  final void advanced(double[] u) {
    if (feedsThrough) {
      feedthrough.advanced(u);
    }
  }

  @Override
  public Capabilities capabilities() {
    return Capabilities.NONE
        .with(this)
        .with(Trait.PASSIVE)
        .with(feedsThrough ? Trait.FEEDTHROUGH : Trait.KICKS);
  }

  @Override
  public final double[] initialOutput(double[] u) {
    feedthrough.start(u);
    return output();
  }

  @Override
  public final double[] outputAt(double[] u) {
    return feedthrough.outputAt(ownOutput(), u);
  }

  @Override
  public final double[] output() {
    return feedsThrough ? feedthrough.output(ownOutput()) : ownOutput();
  }
}

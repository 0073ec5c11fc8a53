package portsplit.units;

import java.util.List;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;
import portsplit.master.unit.Capabilities;
import portsplit.master.unit.Capabilities.Trait;
import portsplit.master.unit.ErrorBound;
import portsplit.master.unit.LinearResponse;
import portsplit.master.unit.Unit;
import portsplit.model.InputException;
import portsplit.model.Matrices;
import portsplit.model.Model;
import portsplit.model.Readouts;
import portsplit.model.Variable;

/** What the units of the port contract share in both engines: their outputs, with feedthrough. */
public abstract class LinearUnit implements Unit, LinearResponse {
  /** Whether an input acts at once on an output or a state. */
  final boolean feedsThrough;

  final Feedthrough feedthrough;

  /**
   * The inputs that {@link #ownOutput} includes, and after them whatever else the unit is given.
   */
  final double[] held;

  private @Nullable Readouts readouts;

  /** Its model, if it has matrices. Their round-off is told as a drift. */
  private @Nullable Matrices metered;

  private @Nullable DriftMeter meter;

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

  /** The ledger, and those of the states that can be read. */
  abstract List<Variable> stateVariables();

  abstract Probe stateProbe(int[] variables);

  /** Tells it its model. If that is a structure, its variables are the {@link Readouts}. */
  public final void show(Model own) {
    metered = own instanceof Matrices matrices ? matrices : null;
    readouts = Readouts.of(own).orElse(null);
  }

  /** As {@link ErrorBound#roundOff}. A long step's product is built from many short ones. */
  final double roundOff(double span, double rate) {
    return metered == null ? Math.ulp(1.0) * span * rate / 2 : 0;
  }

  /** As {@link ErrorBound#drift}. */
  final double drift(double[] u, double scale, double duration, double tolerance, double rate) {
    if (metered != null && meter == null) {
      meter = new DriftMeter(this, metered, rate, duration, tolerance);
    }
    return meter == null ? 0 : meter.drift(u, scale);
  }

  @Override
  public final List<Variable> variables() {
    if (readouts == null) {
      return stateVariables();
    }
    List<Variable> shown = readouts.variables();
    return Variable.lazily(
        LEDGER.size() + shown.size(),
        i -> i < LEDGER.size() ? LEDGER.get(i) : shown.get(i - LEDGER.size()));
  }

  @Override
  public final int usualVariables() {
    return LEDGER.size() + (readouts == null ? 0 : readouts.outputs());
  }

  @Override
  public final int listedVariables() {
    return readouts == null
        ? stateVariables().size()
        : LEDGER.size() + readouts.firstAcceleration();
  }

  @Override
  public final Probe probe(int[] variables) {
    for (int variable : variables) {
      if (readouts != null
          && variable >= LEDGER.size()
          && readouts.feedsThrough(variable - LEDGER.size())) {
        throw new InputException(
            "%s.%s holds an acceleration, which follows the inputs at once; it can be recorded, but not connected"
                .formatted(description().name(), variables().get(variable).name()));
      }
    }
    return probe(variables, held);
  }

  @Override
  public final Probe probe(int[] variables, double[] inputs) {
    return readouts == null
        ? stateProbe(variables)
        : new ReadoutProbe(this, readouts, variables, inputs);
  }
}

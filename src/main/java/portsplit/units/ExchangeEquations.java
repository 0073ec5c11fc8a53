package portsplit.units;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import portsplit.fmi.description.ScalarVariable;
import portsplit.fmi.instance.ContinuousStates;
import portsplit.fmi.instance.ContinuousStates.Request;
import portsplit.fmi.instance.Events;
import portsplit.fmi.instance.Instance;
import portsplit.fmi.instance.StateDerivatives;
import portsplit.master.Plan;
import portsplit.master.unit.Equations;

/** The equations of a Model Exchange FMU. A point that it has just had is not evaluated again. */
final class ExchangeEquations extends Equations {
  final ContinuousStates continuous;

  /** The time of the last completed step or event, before which the FMU must not be set. */
  double completed;

  /** Whether the FMU has asked for an event at that time. */
  boolean eventAsked;

  private final ForeignUnit unit;
  private final Events timeEvents;
  private final StateDerivatives derivatives;
  private final double stop;
  private final double resolution;

  /** The places of the continuous inputs. */
  private final int[] smooth;

  // The point that the FMU has, and whether all of its values were got there.
  private final double[] x;
  private final double[] in;
  private double time = Double.NaN;
  private boolean gotAll;

  private String discarded = "";

  ExchangeEquations(ForeignUnit unit, Instance instance, Events events, Plan plan) {
    super(
        unit.coupled.model.states(),
        unit.coupled.outputs.size(),
        unit.coupled.model.eventIndicators(),
        plan.exchangedMoments());
    this.unit = unit;
    timeEvents = events;
    stop = plan.stop();
    resolution = plan.resolution();
    completed = plan.start();
    List<ScalarVariable> inputs = unit.coupled.inputs;
    smooth = IntStream.range(0, inputs.size()).filter(i -> inputs.get(i).continuous()).toArray();
    x = new double[states.length];
    in = new double[smooth.length];
    continuous =
        new ContinuousStates(
            instance,
            unit.coupled.model,
            Arrays.stream(smooth).mapToObj(inputs::get).toList(),
            unit.coupled.outputs);
    derivatives = new StateDerivatives(instance, unit.coupled.model);
  }

  /** The FMU's time. It stays short of a time event, where the equations may already differ. */
  private double clock(double at) {
    return Math.max(completed, Math.min(at, Math.min(stop, Math.nextDown(timeEvents.due()))));
  }

  /** Call this when an event has changed the FMU. */
  void forgetPoint() {
    time = Double.NaN;
  }

  @Override
  public boolean evaluate(double at, double[] point, int first, double[] u, boolean whole) {
    unit.hold(u);
    return evaluateHeld(at, point, first, whole);
  }

  /** With the inputs that the unit holds. One that has asked to stop stands still. */
  boolean evaluateHeld(double at, double[] point, int first, boolean whole) {
    if (!Double.isNaN(unit.stoppedAt)) {
      Arrays.fill(rates, 0);
      System.arraycopy(sides, 0, indicators, 0, sides.length);
      return true;
    }
    double now = clock(at);
    boolean same =
        Math.abs(now - time) <= 2 * Math.ulp(now)
            && Arrays.equals(x, 0, x.length, point, first, first + x.length);
    for (int i = 0; i < smooth.length; i++) {
      same &= in[i] == unit.in[smooth[i]];
      in[i] = unit.in[smooth[i]];
    }
    if (same && (gotAll || !whole)) {
      return true;
    }
    System.arraycopy(point, first, x, 0, x.length);
    time = Double.NaN;
    if (!(whole
        ? continuous.everything(now, x, in, rates, outputs, indicators)
        : continuous.derivatives(now, x, in, rates))) {
      discarded = unit.instance.explanation();
      return false;
    }
    time = now;
    gotAll = whole;
    power = unit.power(outputs);
    return true;
  }

  @Override
  public boolean complete(double at, double[] point, int first, double[] u) {
    if (!Double.isNaN(unit.stoppedAt)) {
      return false;
    }
    double due = timeEvents.due();
    completed = due <= at + resolution ? Math.max(completed, due) : clock(at);
    System.arraycopy(point, first, states, 0, states.length);
    Request request = continuous.completeStep(completed, states);
    unit.stoppedAt = request == Request.STOP ? completed : Double.NaN;
    eventAsked |= request == Request.EVENT;
    return request != Request.NOTHING;
  }

  /** Whether the last evaluation has this indicator on another side than the last event. */
  boolean crossed(int indicator) {
    return indicators[indicator] > 0 != sides[indicator] > 0;
  }

  @Override
  public int[][] dependencies() {
    return derivatives.dependencies();
  }

  @Override
  public String stateName(int state) {
    return derivatives.stateName(state);
  }

  @Override
  public String whyUndefined() {
    return discarded;
  }

  @Override
  public boolean directionalDerivative(double[] seed, double[] product) {
    return Double.isNaN(unit.stoppedAt) && derivatives.directional(seed, product);
  }

  @Override
  public boolean remembersSteps() {
    return continuous.hearsOfSteps();
  }

  @Override
  public double tolerance() {
    return unit.coupled.tolerance;
  }

  @Override
  public int substeps() {
    return unit.substeps;
  }
}

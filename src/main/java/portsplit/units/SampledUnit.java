package portsplit.units;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import portsplit.fmi.description.ScalarVariable;
import portsplit.fmi.instance.ModelInstance;
import portsplit.fmi.instance.VariableAccess;
import portsplit.master.Plan;
import portsplit.master.unit.Capabilities;
import portsplit.model.Method;
import portsplit.model.Variable;

/**
 * A Co-Simulation FMU with a period. It takes its inputs at one sample, and the step from there
 * when the next is reached. Until then its outputs are held, and all its variables show the last.
 */
final class SampledUnit extends CoSimulationUnit {
  private final double period;
  private final double start;
  private final double near;

  /** The periods that it has been stepped through. */
  private long periods;

  /** What a stepped run has set since the last sample. */
  private final Map<ScalarVariable, Runnable> unsampled = new LinkedHashMap<>();

  /** What it had set by then. The FMU gets that with its step, since it may be read before. */
  private final Map<ScalarVariable, Runnable> due = new LinkedHashMap<>();

  SampledUnit(ModelInstance instance, CoupledVariables coupled, int substeps, Plan plan) {
    super(instance, coupled, Method.HOLD, substeps, plan);
    period = coupled.period;
    start = plan.start();
    near = 4 * plan.resolution();
  }

  private double sampleTime(long index) {
    return start + index * period;
  }

  private boolean atSample() {
    return Math.abs(now - sampleTime(periods)) <= near;
  }

  @Override
  public Capabilities capabilities() {
    return Capabilities.NONE.with(Capabilities.Trait.FEEDTHROUGH);
  }

  @Override
  public double period() {
    return period;
  }

  @Override
  public boolean sampled(Variable variable) {
    return true;
  }

  @Override
  public double[] outputAt(double[] u) {
    return atSample() ? super.outputAt(u) : y;
  }

  @Override
  public boolean takeEvent(double[] u) {
    return atSample() && super.takeEvent(u);
  }

  @Override
  void setUnwired(ScalarVariable input, VariableAccess setting, double[] value) {
    unsampled.put(input, () -> super.setUnwired(input, setting, value));
    if (atSample()) {
      due.put(input, Objects.requireNonNull(unsampled.remove(input)));
    }
  }

  /** Its events between samples are its own affair. */
  @Override
  public double nextEventTime() {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  public double eventTime() {
    return Double.POSITIVE_INFINITY;
  }

  /** What it does within its period belongs to the model, and is no error of the run. */
  @Override
  public double innerStep() {
    return 0;
  }

  private boolean reachesSample(double time, double span) {
    return sampleTime(periods + 1) <= time + span + near;
  }

  @Override
  public void announce(double time, double span, double[] u) {
    if (reachesSample(time, span) && due.isEmpty()) {
      super.announce(sampleTime(periods), period, u);
    }
  }

  @Override
  void move(double time, double span, double[] u) {
    if (reachesSample(time, span)) {
      now = sampleTime(periods++);
      due.values().forEach(Runnable::run);
      due.clear();
      super.move(now, period, u);
      due.putAll(unsampled);
      unsampled.clear();
    } else {
      System.arraycopy(y, 0, mean, 0, outputs);
    }
  }
}

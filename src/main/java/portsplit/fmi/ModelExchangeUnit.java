package portsplit.fmi;

import com.sun.jna.Memory;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import portsplit.master.Plan;
import portsplit.model.Method;
import portsplit.model.Numbers;
import portsplit.model.RunException;

/**
 * A Model Exchange FMU on which the master takes implicit midpoint steps. The mean output is the
 * output at the midpoint, so a linear passive model cannot gain energy. Events are handled at the
 * end of the stage in which they fall.
 */
final class ModelExchangeUnit extends ForeignUnit {
  private static final int MOST_EVENT_ITERATIONS = 1000;

  // Offsets in fmi2EventInfo.
  private static final int MORE_NEEDED = 0;
  private static final int TERMINATE = 4;
  private static final int TIME_DEFINED = 16;
  private static final int NEXT_TIME = 24;

  private final Plan plan;
  private final double[] x;
  private final double[] end;
  private final double[] tried;
  private final double[] sample;
  private final double[] trialMean;
  private final double[] indicators;
  private final int[] continuous;
  private final int[] discrete;
  private final double[] continuousValues;
  private final double[] discreteValues;
  private final Values setContinuous;
  private final Values setDiscrete;
  private final Memory eventInfo = new Memory(32);
  private final MidpointRule rule;
  private boolean hasTrial;
  private boolean warned;

  ModelExchangeUnit(Instance instance, Terminals terminals, int substeps, Plan plan) {
    super(instance, terminals, Method.MODEL_EXCHANGE, substeps);
    instance.require(
        "fmi2SetTime",
        "fmi2SetContinuousStates",
        "fmi2GetContinuousStates",
        "fmi2CompletedIntegratorStep",
        "fmi2EnterEventMode",
        "fmi2NewDiscreteStates",
        "fmi2EnterContinuousTimeMode");
    this.plan = plan;
    x = new double[terminals.description.states()];
    end = new double[x.length];
    tried = new double[in.length];
    sample = new double[y.length];
    trialMean = new double[mean.length];
    indicators = new double[terminals.description.eventIndicators()];
    List<Scalar> inputs = terminals.inputs;
    continuous = IntStream.range(0, in.length).filter(i -> inputs.get(i).continuous()).toArray();
    discrete = IntStream.range(0, in.length).filter(i -> !inputs.get(i).continuous()).toArray();
    continuousValues = new double[continuous.length];
    discreteValues = new double[discrete.length];
    setContinuous =
        new Values(instance, Arrays.stream(continuous).mapToObj(inputs::get).toList(), List.of());
    setDiscrete =
        new Values(instance, Arrays.stream(discrete).mapToObj(inputs::get).toList(), List.of());
    rule = new MidpointRule(x.length, this::derivatives);
  }

  private void vector(String function, double[] values) {
    if (values.length > 0) {
      instance.call(function, values, (long) values.length);
    }
  }

  private void derivatives(double[] state, double[] rates) {
    vector("fmi2SetContinuousStates", state);
    vector("fmi2GetDerivatives", rates);
  }

  /** Copies the chosen inputs, and says whether any has changed. */
  private boolean pick(int[] chosen, double[] values) {
    boolean changed = false;
    for (int i = 0; i < chosen.length; i++) {
      changed |= values[i] != in[chosen[i]];
      values[i] = in[chosen[i]];
    }
    return changed;
  }

  @Override
  void started() {
    pick(discrete, discreteValues);
    settleEvent(plan.start());
    vector("fmi2GetNominalsOfContinuousStates", rule.nominals);
  }

  /** Goes from Event Mode to Continuous-Time Mode, unless the FMU asks to stop. */
  private void settleEvent(double time) {
    eventInfo.clear();
    for (int i = 0; i == 0 || eventInfo.getInt(MORE_NEEDED) != 0; i++) {
      if (i == MOST_EVENT_ITERATIONS) {
        throw new RunException(
            "unit %s: an event does not settle at t = %s s"
                .formatted(signature.name(), Numbers.text(time)));
      }
      instance.call("fmi2NewDiscreteStates", eventInfo);
      if (eventInfo.getInt(TERMINATE) != 0) {
        stoppedAt = time;
        return;
      }
    }
    instance.call("fmi2EnterContinuousTimeMode");
    vector("fmi2GetContinuousStates", x);
    vector("fmi2GetEventIndicators", indicators);
  }

  @Override
  public double[] trial(double time, double span, double[] u) {
    System.arraycopy(u, 0, tried, 0, tried.length);
    hold(u);
    if (Double.isNaN(stoppedAt) && pick(discrete, discreteValues)) {
      instance.call("fmi2SetTime", time);
      vector("fmi2SetContinuousStates", x);
      instance.call("fmi2EnterEventMode");
      setDiscrete.exchange(discreteValues, NOTHING, 0);
      settleEvent(time);
    }
    if (!Double.isNaN(stoppedAt)) {
      return y;
    }
    pick(continuous, continuousValues);
    System.arraycopy(x, 0, end, 0, x.length);
    Arrays.fill(trialMean, 0);
    double step = span / substeps;
    for (int k = 0; k < substeps; k++) {
      instance.call("fmi2SetTime", time + (k + 0.5) * step);
      setContinuous.exchange(continuousValues, NOTHING, 0);
      steps++;
      if (!rule.step(step, end)) {
        throw new RunException(
            "unit %s: the midpoint step at t = %s s does not converge; give it more substeps"
                .formatted(signature.name(), Numbers.text(time)));
      }
      readWatched(sample);
      for (int i = 0; i < mean.length; i++) {
        trialMean[i] = held(i) ? y[i] : trialMean[i] + sample[i] / substeps;
      }
    }
    hasTrial = true;
    return trialMean;
  }

  @Override
  void move(double time, double span, double[] u) {
    double[] means = hasTrial && Arrays.equals(u, tried) ? trialMean : trial(time, span, u);
    System.arraycopy(means, 0, mean, 0, mean.length);
    hasTrial = false;
    if (!Double.isNaN(stoppedAt)) {
      return;
    }
    double now = time + span;
    System.arraycopy(end, 0, x, 0, x.length);
    instance.call("fmi2SetTime", now);
    vector("fmi2SetContinuousStates", x);
    int[] event = {0};
    int[] terminate = {0};
    instance.call("fmi2CompletedIntegratorStep", 1, event, terminate);
    double due =
        eventInfo.getInt(TIME_DEFINED) != 0
            ? eventInfo.getDouble(NEXT_TIME)
            : Double.POSITIVE_INFINITY;
    boolean late = crossed() || due < now - plan.rounding();
    if (terminate[0] != 0) {
      stoppedAt = now;
    } else if (late || event[0] != 0 || due <= now + plan.rounding()) {
      instance.call("fmi2SetTime", due <= now + plan.rounding() ? Math.max(now, due) : now);
      instance.call("fmi2EnterEventMode");
      settleEvent(now);
    }
    if (late && !warned) {
      warned = true;
      instance.log.warn(
          "an event before t = %s s was handled at the end of its step; such events make the result first order"
              .formatted(Numbers.text(now)));
    }
    readWatched(y);
  }

  private boolean crossed() {
    double[] before = indicators.clone();
    vector("fmi2GetEventIndicators", indicators);
    return IntStream.range(0, before.length).anyMatch(i -> (before[i] > 0) != (indicators[i] > 0));
  }
}

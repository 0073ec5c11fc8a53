package portsplit.units;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import portsplit.fmi.ContinuousStates;
import portsplit.fmi.Events;
import portsplit.fmi.Instance;
import portsplit.fmi.ScalarVariable;
import portsplit.fmi.VariableAccess;
import portsplit.master.Plan;
import portsplit.master.RepeatableUnit;
import portsplit.model.Method;
import portsplit.model.Numbers;
import portsplit.model.RunException;
import portsplit.solver.MidpointRule;

/**
 * A Model Exchange FMU on which the master takes implicit midpoint steps. The mean output is the
 * output at the midpoint, so a linear passive model cannot gain energy.
 *
 * <p>An event cannot be undone, so a trial passes over it. The move that follows stops at each
 * event, and what that changes in the mean output shows in the residual.
 */
final class ModelExchangeUnit extends ForeignUnit implements RepeatableUnit {
  private static final int MOST_EVENTS_IN_A_STEP = 10_000;

  /** A state event is located to this share of a step. */
  private static final double EVENT_TOLERANCE = 1e-10;

  private final Plan plan;
  private final ContinuousStates states;
  private final Events events;
  private final MidpointRule rule;
  private final double[] x;
  private final double[] end;
  private final double[] tried;
  private final double[] sample;

  /** The integral of the outputs since the start of the stage, and that up to the last event. */
  private final double[] area;

  private final double[] settledArea;
  private final double[] trialMean;
  private final int[] continuous;
  private final int[] discrete;
  private final double[] continuousValues;
  private final double[] discreteValues;
  private final VariableAccess setContinuous;
  private final VariableAccess setDiscrete;

  /** The time of the last completed step, before which the FMU must not be set. */
  private double completed;

  private boolean hasTrial;
  private boolean warned;

  ModelExchangeUnit(Instance instance, CoupledVariables coupled, int substeps, Plan plan) {
    super(instance, coupled, Method.MODEL_EXCHANGE, substeps, plan);
    this.plan = plan;
    x = new double[coupled.model.states()];
    states = new ContinuousStates(instance, x.length);
    events = new Events(instance, description.name(), coupled.model.eventIndicators());
    end = new double[x.length];
    tried = new double[in.length];
    sample = new double[y.length];
    area = new double[mean.length];
    settledArea = new double[mean.length];
    trialMean = new double[mean.length];
    List<ScalarVariable> inputs = coupled.inputs;
    continuous = IntStream.range(0, in.length).filter(i -> inputs.get(i).continuous()).toArray();
    discrete = IntStream.range(0, in.length).filter(i -> !inputs.get(i).continuous()).toArray();
    continuousValues = new double[continuous.length];
    discreteValues = new double[discrete.length];
    setContinuous =
        new VariableAccess(
            instance, Arrays.stream(continuous).mapToObj(inputs::get).toList(), List.of());
    setDiscrete =
        new VariableAccess(
            instance, Arrays.stream(discrete).mapToObj(inputs::get).toList(), List.of());
    rule = new MidpointRule(x.length, this::derivatives);
  }

  /** NaN where the FMU discards the state, so that the step fails and a shorter one is tried. */
  private void derivatives(double[] state, double[] rates) {
    if (!states.derivatives(state, rates)) {
      Arrays.fill(rates, Double.NaN);
    }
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
    completed = plan.start();
    settleEvent();
  }

  private void settleEvent() {
    if (events.settle(completed)) {
      states.get(x);
      states.nominals(rule.nominals);
    } else {
      stoppedAt = completed;
    }
  }

  private void setTime(double time) {
    states.setTime(Math.max(completed, Math.min(time, events.due())));
  }

  /** Sets the inputs. Discrete ones cause an event, so they are set only once in a stage. */
  private void takeInputs(double[] u) {
    hold(u);
    if (!hasTrial && Double.isNaN(stoppedAt) && pick(discrete, discreteValues)) {
      events.enterEventMode();
      setDiscrete.exchange(discreteValues, NOTHING, 0);
      settleEvent();
    }
    if (Double.isNaN(stoppedAt)) {
      pick(continuous, continuousValues);
      setContinuous.exchange(continuousValues, NOTHING, 0);
    }
  }

  @Override
  public double[] trial(double time, double span, double[] u) {
    takeInputs(u);
    if (!Double.isNaN(stoppedAt)) {
      return y;
    }
    System.arraycopy(u, 0, tried, 0, tried.length);
    hasTrial = true;
    Arrays.fill(settledArea, 0);
    rewind();
    double step = span / substeps;
    for (int k = 0; k < substeps; k++) {
      integrate(time + k * step, step, 0);
    }
    return means(span, trialMean);
  }

  private void rewind() {
    System.arraycopy(x, 0, end, 0, x.length);
    System.arraycopy(settledArea, 0, area, 0, area.length);
  }

  private double[] means(double span, double[] means) {
    for (int i = 0; i < means.length; i++) {
      means[i] = held(i) ? y[i] : area[i] / span;
    }
    return means;
  }

  /** One midpoint step on {@link #end}, or its halves if that fails. */
  private void integrate(double from, double step, int halvings) {
    setTime(from + step / 2);
    steps++;
    if (rule.step(step, end)) {
      // Set again: OpenModelica's outputs stay stale once the derivatives have been asked for.
      states.set(rule.middle);
      readWatched(sample);
      for (int i = 0; i < area.length; i++) {
        area[i] += step * sample[i];
      }
    } else if (halvings < MOST_HALVINGS) {
      instance.explanation();
      integrate(from, step / 2, halvings + 1);
      integrate(from + step / 2, step / 2, halvings + 1);
    } else {
      throw new RunException(
          "unit %s: the midpoint step at t = %s s fails even at a length of %s s%s"
              .formatted(
                  description.name(),
                  Numbers.text(from),
                  Numbers.text(step, 3),
                  instance.explanation()));
    }
  }

  @Override
  void move(double time, double span, double[] u) {
    boolean eventless = !events.hasIndicators() && events.due() >= time + span - plan.rounding();
    if (hasTrial && eventless && Arrays.equals(u, tried)) {
      complete(time + span, false);
    } else {
      takeInputs(u);
      Arrays.fill(settledArea, 0);
      rewind();
      double step = span / substeps;
      for (int k = 0; k < substeps; k++) {
        stepThroughEvents(time + k * step, step);
      }
    }
    hasTrial = false;
    means(span, mean);
    readWatched(y);
  }

  private void stepThroughEvents(double start, double step) {
    double from = start;
    double rest = step;
    for (int count = 0; rest > plan.rounding() / 2 && Double.isNaN(stoppedAt); count++) {
      if (count == MOST_EVENTS_IN_A_STEP) {
        throw new RunException(
            "unit %s: events follow each other without end at t = %s s"
                .formatted(description.name(), Numbers.text(from)));
      } else if (count == 1 && coupled.wired && !warned) {
        warned = true;
        instance.warn(
            "an event at t = %s s falls inside a step; that can make the coupling first order"
                .formatted(Numbers.text(from)));
      }
      double length = events.due() < from + rest - plan.rounding() ? events.due() - from : rest;
      boolean crossed = crossesIn(from, Math.max(0, length));
      if (crossed) {
        length = locate(from, length, Math.max(EVENT_TOLERANCE * step, plan.rounding()));
      }
      from += length;
      rest -= length;
      complete(from, crossed);
    }
  }

  /** Steps from the last completed step, and says whether that passes a state event. */
  private boolean crossesIn(double from, double length) {
    rewind();
    integrate(from, length, 0);
    if (!events.hasIndicators()) {
      return false;
    }
    setTime(from + length);
    states.set(end);
    return events.crossed();
  }

  /** Bisects for the step that just passes the event, and takes it. */
  private double locate(double from, double length, double tolerance) {
    double before = 0;
    double after = length;
    while (after - before > tolerance) {
      double middle = (before + after) / 2;
      if (crossesIn(from, middle)) {
        after = middle;
      } else {
        before = middle;
      }
    }
    crossesIn(from, after);
    return after;
  }

  /** Accepts the step that ends at this time, and handles any event there. */
  private void complete(double time, boolean crossed) {
    boolean timed = events.due() <= time + plan.rounding();
    completed = timed ? events.due() : Math.max(completed, time);
    System.arraycopy(end, 0, x, 0, x.length);
    System.arraycopy(area, 0, settledArea, 0, area.length);
    setTime(completed);
    states.set(x);
    ContinuousStates.Request request = states.completeStep();
    if (request == ContinuousStates.Request.STOP) {
      stoppedAt = completed;
    } else if (crossed || timed || request == ContinuousStates.Request.EVENT) {
      events.enterEventMode();
      settleEvent();
    }
  }
}

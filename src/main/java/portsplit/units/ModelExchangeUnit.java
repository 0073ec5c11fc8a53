package portsplit.units;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import portsplit.fmi.description.Encoding;
import portsplit.fmi.description.ScalarVariable;
import portsplit.fmi.instance.Events;
import portsplit.fmi.instance.Instance;
import portsplit.fmi.instance.VariableAccess;
import portsplit.master.Plan;
import portsplit.master.unit.Capabilities;
import portsplit.master.unit.Capabilities.Trait;
import portsplit.model.Method;
import portsplit.model.Names;
import portsplit.model.Numbers;
import portsplit.model.RunException;

/** A Model Exchange FMU. The master integrates its equations, and it takes its own events. */
final class ModelExchangeUnit extends ForeignUnit {
  private final Events events;
  private final ExchangeEquations equations;
  private final EventRate rate;

  /** The places of the discrete inputs, and the values that the FMU has for them. */
  private final int[] discrete;

  private final double[] given;
  private final VariableAccess setDiscrete;

  ModelExchangeUnit(Instance instance, CoupledVariables coupled, int substeps, Plan plan) {
    super(instance, coupled, Method.MODEL_EXCHANGE, substeps, plan.exchangedMoments(), plan);
    events = new Events(instance, description.name());
    equations = new ExchangeEquations(this, instance, events, plan);
    rate = new EventRate(equations.sides.length, plan.gridInterval());
    discrete =
        IntStream.range(0, in.length).filter(i -> !coupled.inputs.get(i).continuous()).toArray();
    given = new double[discrete.length];
    setDiscrete =
        new VariableAccess(
            instance, Arrays.stream(discrete).mapToObj(coupled.inputs::get).toList(), List.of());
  }

  @Override
  public Capabilities capabilities() {
    boolean crosses = equations.sides.length > 0;
    return super.capabilities()
        .with(equations)
        .with(Trait.INTERRUPTS, crosses)
        .with(Trait.EVENTS, crosses || discrete.length > 0);
  }

  @Override
  void started() {
    takeDiscreteInputs();
    iterate();
  }

  /** Notes the held values, and says whether any has changed. */
  private boolean takeDiscreteInputs() {
    boolean changed = false;
    for (int i = 0; i < discrete.length; i++) {
      double value = coupled.inputs.get(discrete[i]).type().nearest(in[discrete[i]]);
      // A clocked input waits for its tick, and a clock ticks only as its signal rises.
      ScalarVariable input = coupled.inputs.get(discrete[i]);
      changed |=
          given[i] != value
              && (!coupled.model.ticks(input) || input.storage().encoding() == Encoding.CLOCK);
      given[i] = value;
    }
    return changed;
  }

  /** The event iteration, and what holds after it. */
  private void iterate() {
    equations.eventAsked = false;
    equations.forgetPoint();
    if (events.iterate(equations.completed)) {
      equations.continuous.get(equations.states);
      equations.continuous.nominals(equations.nominals);
      evaluate();
      System.arraycopy(equations.indicators, 0, equations.sides, 0, equations.sides.length);
      System.arraycopy(equations.outputs, 0, y, 0, equations.outputs.length);
    } else {
      stoppedAt = equations.completed;
      readWatched(y);
      System.arraycopy(y, 0, equations.outputs, 0, equations.outputs.length);
    }
    equations.events++;
  }

  private void evaluate() {
    if (!equations.evaluateHeld(equations.completed, equations.states, 0, true)) {
      throw new RunException(
          "unit %s: the step at t = %s s fails: the FMU discards even the shortest step%s"
              .formatted(
                  description.name(),
                  Numbers.text(equations.completed, 12),
                  equations.whyUndefined()));
    }
  }

  @Override
  public double[] outputAt(double[] u) {
    hold(u);
    evaluate();
    return equations.outputs;
  }

  @Override
  void setUnwired(ScalarVariable input, VariableAccess setting, double[] value) {
    if (!Double.isNaN(stoppedAt)) {
      return;
    } else if (!input.continuous()) {
      events.enterEventMode();
    }
    setting.exchange(value, NOTHING, 0);
    equations.forgetPoint();
    if (!input.continuous()) {
      iterate();
    }
  }

  @Override
  public double nextEventTime() {
    return Double.isNaN(stoppedAt) ? events.due() : Double.POSITIVE_INFINITY;
  }

  @Override
  public boolean takeEvent(double[] u) {
    if (!Double.isNaN(stoppedAt)) {
      return false;
    }
    outputAt(u); // the event sees the continuous inputs of its instant too
    double time = equations.completed;
    boolean switched = takeDiscreteInputs();
    boolean due = switched || equations.eventAsked || events.due() <= time;
    boolean endless = false;
    for (int i = 0; i < equations.sides.length; i++) {
      if (equations.crossed(i)) {
        due = true;
        endless |= rate.converges(i, time);
      }
    }
    if (!due) {
      return false;
    }
    endless |= rate.stalls(time);
    VariableValues before = endless ? new VariableValues(instance, coupled.model) : null;
    events.enterEventMode();
    if (switched || !coupled.model.variables.clocks.isEmpty()) {
      setDiscrete.exchange(given, NOTHING, 0);
    }
    iterate();
    if (before != null) {
      throw endless(time, before.changes().stream().map(VariableValues.Change::name).toList());
    }
    return true;
  }

  private RunException endless(double time, List<String> changed) {
    return new RunException(
            "unit %s: events follow each other without end at t = %s s%s"
                .formatted(
                    description.name(),
                    Numbers.text(time, 9),
                    changed.isEmpty() ? "" : ", and keep changing " + Names.some(changed, 6)))
        .advising(
            "Give the model a hysteresis or a state of rest"
                + (coupled.model.coSimulation().isPresent()
                    ? ", or leave it to its own solver with method = \"extrapolation\""
                    : ""))
        .inherent();
  }

  @Override
  boolean movesBeforeCommit() {
    return true;
  }

  @Override
  void move(double time, double span, double[] u) {
    steps = equations.steps;
    int count = equations.outputs.length;
    for (int i = 0; i < count; i++) {
      // An output that was no number within the step is reported, though it may have recovered.
      y[i] = Double.isFinite(equations.mean[i]) ? equations.outputs[i] : equations.mean[i];
    }
  }

  @Override
  double work(double span, double[] u) {
    return equations.supplied;
  }

  @Override
  public double[] mean() {
    return equations.mean;
  }
}

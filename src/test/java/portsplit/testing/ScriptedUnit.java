package portsplit.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import portsplit.master.unit.Capabilities;
import portsplit.master.unit.Capabilities.Trait;
import portsplit.master.unit.Refusal;
import portsplit.master.unit.Unit;
import portsplit.master.unit.UnitDescription;
import portsplit.model.Method;
import portsplit.model.RunException;
import portsplit.model.Variable;

/**
 * A unit in plain Java that keeps a journal of what the master asks. It integrates its input u into
 * x, and has one output y, a function of x and u, to which each event adds 1.
 */
public final class ScriptedUnit implements Unit {
  /** The ends of the steps that it was asked to try, and of those that it took. */
  public final List<Double> attempts = new ArrayList<>();

  public final List<Double> commits = new ArrayList<>();

  /** The input that each of its events saw. */
  public final List<Double> seen = new ArrayList<>();

  public double x;

  private final String name;
  private final double[] y = new double[1];
  private final double[] mean = new double[1];
  private Capabilities capabilities = Capabilities.NONE.with(Trait.FEEDTHROUGH);
  private DoubleBinaryOperator output = (state, u) -> state;
  private boolean feedthrough;
  private double longest = Double.POSITIVE_INFINITY;
  private double event = Double.POSITIVE_INFINITY;
  private double met = Double.POSITIVE_INFINITY;
  private boolean announced;
  private boolean follows;
  private boolean restless;
  private double level;
  private double now;

  public ScriptedUnit(String name) {
    this.name = name;
  }

  public ScriptedUnit repeating() {
    capabilities = capabilities.with(Trait.REPEATS);
    return this;
  }

  /** Its output is this function of x and u, instead of x. */
  public ScriptedUnit output(DoubleBinaryOperator function, boolean needsInput) {
    output = function;
    feedthrough = needsInput;
    return this;
  }

  public ScriptedUnit refusingMoreThan(double span) {
    longest = span;
    return repeating();
  }

  /** It has an event at this time, which it announces, or else meets within a step. */
  public ScriptedUnit eventAt(double time, boolean known) {
    event = time;
    announced = known;
    capabilities = capabilities.with(Trait.EVENTS).with(Trait.INTERRUPTS, !known);
    return output((state, u) -> 0, false);
  }

  /** Each attempt meets an event just after its start, which then does not happen. */
  public ScriptedUnit restless() {
    restless = true;
    return repeating().eventAt(Double.POSITIVE_INFINITY, false);
  }

  /** In an event it makes its output this function of its input, whenever it is not that. */
  public ScriptedUnit relay(DoubleBinaryOperator function) {
    follows = true;
    capabilities = capabilities.with(Trait.EVENTS);
    return output(function, true);
  }

  @Override
  public UnitDescription description() {
    double most = Double.POSITIVE_INFINITY;
    return new UnitDescription(
        name,
        capabilities.has(Trait.REPEATS) ? Method.ROLLBACK : Method.HOLD,
        List.of(),
        List.of(
            new UnitDescription.Input(new Variable("u", ""), "u", 1, 1, false, false, -most, most)),
        List.of(
            new UnitDescription.Output(
                new Variable("y", ""),
                "y",
                1,
                capabilities.has(Trait.EVENTS),
                true,
                feedthrough ? List.of(0) : List.of())),
        false,
        false,
        false,
        false);
  }

  @Override
  public Capabilities capabilities() {
    return capabilities;
  }

  private double value(double state, double u) {
    return follows ? level : level + output.applyAsDouble(state, u);
  }

  @Override
  public double[] initialOutput(double[] u) {
    y[0] = value(x, Double.isNaN(u[0]) ? 0 : u[0]);
    return y;
  }

  @Override
  public double[] output() {
    return y;
  }

  @Override
  public double[] outputAt(double[] u) {
    return initialOutput(u);
  }

  @Override
  public double nextEventTime() {
    return announced ? event : Double.POSITIVE_INFINITY;
  }

  @Override
  public boolean takeEvent(double[] u) {
    double wanted =
        follows ? output.applyAsDouble(x, u[0]) : level + (now >= event - 1e-12 ? 1 : 0);
    if (wanted == level) {
      return false;
    }
    level = wanted;
    event = Double.POSITIVE_INFINITY;
    seen.add(u[0]);
    return true;
  }

  @Override
  public double[] attempt(double time, double span, double[] u) {
    attempts.add(time + span);
    if (span > longest) {
      throw new Refusal(new RunException(name + " refuses a step of " + span + " s"));
    }
    met = !announced && event < time + span - 1e-12 ? event : Double.POSITIVE_INFINITY;
    met = Math.min(met, restless && span > 2e-6 ? time + 1e-6 : met);
    mean[0] = value(x + span / 2 * u[0], u[0]);
    return mean;
  }

  @Override
  public double eventTime() {
    return met;
  }

  @Override
  public void commit(double time, double span, double[] u, double horizon) {
    commits.add(time + span);
    met = Double.POSITIVE_INFINITY;
    mean[0] = value(x + span / 2 * u[0], u[0]);
    x += span * u[0];
    now = time + span;
    y[0] = value(x, u[0]);
  }

  @Override
  public double[] mean() {
    return mean;
  }
}

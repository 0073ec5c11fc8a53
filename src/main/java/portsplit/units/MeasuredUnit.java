package portsplit.units;

import java.util.Arrays;
import java.util.List;
import portsplit.master.unit.Capabilities;
import portsplit.master.unit.Unit;
import portsplit.master.unit.UnitDescription;
import portsplit.model.Variable;

/**
 * A linear unit that is not known to be passive. It is stepped like one that is, but what its own
 * ledger calls energy is only a norm of its states. So only its intake is shown, as for an FMU with
 * no energy variable.
 */
public final class MeasuredUnit implements Unit {
  private final Unit unit;
  private final String why;
  private final UnitDescription description;
  private final double[] ledger = new double[LEDGER.size()];

  public MeasuredUnit(Unit unit, String why) {
    this.unit = unit;
    this.why = why;
    UnitDescription own = unit.description();
    description =
        new UnitDescription(
            own.name(),
            own.method(),
            own.ports(),
            own.inputs(),
            own.outputs(),
            false,
            own.fixedStep(),
            own.selfCoupling(),
            own.heavy());
  }

  @Override
  public String whyMeasured() {
    return why;
  }

  @Override
  public UnitDescription description() {
    return description;
  }

  @Override
  public Capabilities capabilities() {
    return unit.capabilities().without(Capabilities.Trait.PASSIVE);
  }

  @Override
  public double[] ledger() {
    ledger[0] = unit.ledger()[1];
    ledger[1] = ledger[0];
    return ledger;
  }

  @Override
  public List<Variable> variables() {
    return unit.variables().subList(LEDGER.size(), unit.variables().size());
  }

  @Override
  public int usualVariables() {
    return unit.usualVariables() - LEDGER.size();
  }

  @Override
  public boolean continuous(int variable) {
    return unit.continuous(variable + LEDGER.size());
  }

  @Override
  public Probe probe(int[] variables) {
    return unit.probe(Arrays.stream(variables).map(i -> i + LEDGER.size()).toArray());
  }

  @Override
  public double[] initialOutput(double[] u) {
    return unit.initialOutput(u);
  }

  @Override
  public void start(double horizon) {
    unit.start(horizon);
  }

  @Override
  public double[] output() {
    return unit.output();
  }

  @Override
  public double[] outputAt(double[] u) {
    return unit.outputAt(u);
  }

  @Override
  public void announce(double time, double span, double[] u) {
    unit.announce(time, span, u);
  }

  @Override
  public void commit(double time, double span, double[] u, double horizon) {
    unit.commit(time, span, u, horizon);
  }

  @Override
  public double[] mean() {
    return unit.mean();
  }

  @Override
  public long steps() {
    return unit.steps();
  }

  @Override
  public void finish() {
    unit.finish();
  }

  @Override
  public void close() {
    unit.close();
  }
}

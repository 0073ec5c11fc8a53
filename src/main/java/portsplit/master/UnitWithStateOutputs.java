package portsplit.master;

import java.util.ArrayList;
import java.util.List;
import portsplit.model.Variable;

/** A contract unit with some of its variables as further outputs, for plain connections. */
final class UnitWithStateOutputs implements KickableUnit {
  private final KickableUnit unit;
  private final UnitDescription description;
  private final Probe states;
  private final int ports;
  private final double[] outputs;

  private UnitWithStateOutputs(KickableUnit unit, int[] variables) {
    this.unit = unit;
    UnitDescription own = unit.description();
    List<UnitDescription.Output> channels = new ArrayList<>(own.outputs());
    for (int variable : variables) {
      channels.add(UnitDescription.Output.of(unit.variables().get(variable), false));
    }
    description =
        new UnitDescription(
            own.name(),
            own.method(),
            own.ports(),
            own.inputs(),
            channels,
            true,
            own.fixedStep(),
            false,
            own.heavy());
    states = unit.probe(variables);
    ports = own.ports().size();
    outputs = new double[channels.size()];
  }

  /** The unit, with an output for each of these names that is one of its variables. */
  static Unit of(Unit unit, List<String> names) {
    if (names.isEmpty() || !(unit instanceof KickableUnit own)) {
      return unit;
    }
    List<String> all = Variable.names(unit.variables());
    int[] found = names.stream().mapToInt(all::indexOf).filter(i -> i >= 0).distinct().toArray();
    return found.length == 0 ? unit : new UnitWithStateOutputs(own, found);
  }

  @Override
  public double[] output() {
    System.arraycopy(unit.output(), 0, outputs, 0, ports);
    states.read(outputs, ports);
    return outputs;
  }

  @Override
  public double[] freeMean(double span) {
    return unit.freeMean(span);
  }

  @Override
  public double[] response(double span) {
    return unit.response(span);
  }

  @Override
  public double[] kickResponse(double span) {
    return unit.kickResponse(span);
  }

  @Override
  public void kick(double span, double[] u) {
    unit.kick(span, u);
  }

  @Override
  public void advanceFreely(double time, double span, int count) {
    unit.advanceFreely(time, span, count);
  }

  @Override
  public void advance(double time, double span, double[] u, double horizon) {
    unit.advance(time, span, u, horizon);
  }

  @Override
  public double[] mean() {
    return unit.mean();
  }

  @Override
  public UnitDescription description() {
    return description;
  }

  @Override
  public void start(double horizon) {
    unit.start(horizon);
  }

  @Override
  public double[] ledger() {
    return unit.ledger();
  }

  @Override
  public List<Variable> variables() {
    return unit.variables();
  }

  @Override
  public Probe probe(int[] variables) {
    return unit.probe(variables);
  }

  @Override
  public long steps() {
    return unit.steps();
  }

  @Override
  public void finish() {
    unit.finish();
  }
}

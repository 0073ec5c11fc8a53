package portsplit.master;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import portsplit.model.Variable;

/**
 * A contract unit with some of its variables as further outputs, for plain connections. The
 * contract does not give their means, so these are extrapolated from the last move with an input.
 */
final class UnitWithStateOutputs implements KickableUnit {
  private final KickableUnit unit;
  private final UnitDescription description;
  private final Probe taps;
  private final int ports;
  private final double[] outputs;
  private final double[] before;
  private final double[] rate;

  private UnitWithStateOutputs(KickableUnit unit, int[] variables) {
    this.unit = unit;
    UnitDescription own = unit.description();
    List<UnitDescription.Channel> channels = new ArrayList<>(own.outputs());
    for (int variable : variables) {
      channels.add(UnitDescription.Channel.of(unit.variables().get(variable), false));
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
    taps = unit.probe(variables);
    ports = own.ports().size();
    outputs = new double[channels.size()];
    before = new double[channels.size()];
    rate = new double[channels.size()];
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

  private double[] withTaps(double[] ofPorts) {
    System.arraycopy(ofPorts, 0, outputs, 0, ports);
    taps.read(outputs, ports);
    return outputs;
  }

  @Override
  public double[] output() {
    return withTaps(unit.output());
  }

  @Override
  public double[] expectedMean(double span) {
    return extrapolated(unit.expectedMean(span), span);
  }

  double[] extrapolated(double[] ofPorts, double span) {
    withTaps(ofPorts);
    for (int i = ports; i < outputs.length; i++) {
      before[i] = outputs[i];
      outputs[i] += rate[i] * span / 2;
    }
    return outputs;
  }

  @Override
  public double[] response(double span) {
    return Arrays.copyOf(unit.response(span), outputs.length * ports);
  }

  @Override
  public double[] kickResponse(double span) {
    return Arrays.copyOf(unit.kickResponse(span), outputs.length * ports);
  }

  @Override
  public void kick(double span, double[] u) {
    unit.kick(span, u);
    noteRates(span);
  }

  @Override
  public void advanceFreely(double time, double span, int count) {
    unit.advanceFreely(time, span, count);
  }

  @Override
  public void advance(double time, double span, double[] u, double horizon) {
    unit.advance(time, span, u, horizon);
    noteRates(span);
  }

  private void noteRates(double span) {
    taps.read(outputs, ports);
    for (int i = ports; i < outputs.length; i++) {
      rate[i] = (outputs[i] - before[i]) / span;
    }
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

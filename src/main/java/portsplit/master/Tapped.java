package portsplit.master;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import portsplit.model.Method;
import portsplit.model.Variable;

/**
 * A contract unit with some of its variables as further outputs, for plain connections. The
 * contract does not give their means, so these are extrapolated from the last move with an input.
 */
final class Tapped implements Unit {
  private final Unit unit;
  private final Signature signature;
  private final Probe taps;
  private final int ports;
  private final double[] outputs;
  private final double[] before;
  private final double[] rate;

  private Tapped(Unit unit, int[] variables) {
    this.unit = unit;
    Signature own = unit.signature();
    List<Signature.Channel> channels = new ArrayList<>(own.outputs());
    for (int variable : variables) {
      channels.add(Signature.Channel.of(unit.variables().get(variable), false));
    }
    signature =
        new Signature(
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
    if (names.isEmpty() || unit.signature().method() != Method.CONTRACT) {
      return unit;
    }
    List<String> all = Variable.names(unit.variables());
    int[] found = names.stream().mapToInt(all::indexOf).filter(i -> i >= 0).distinct().toArray();
    return found.length == 0 ? unit : new Tapped(unit, found);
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
  public double[] freeMean(Move move, double span) {
    withTaps(unit.freeMean(move, span));
    for (int i = ports; i < outputs.length; i++) {
      before[i] = outputs[i];
      outputs[i] += rate[i] * span / 2;
    }
    return outputs;
  }

  @Override
  public double[] response(Move move, double span) {
    return Arrays.copyOf(unit.response(move, span), outputs.length * ports);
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
  public Signature signature() {
    return signature;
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

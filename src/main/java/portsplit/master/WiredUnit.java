package portsplit.master;

import org.jspecify.annotations.Nullable;
import portsplit.model.Method;

/** A unit, with what the master keeps for it during a run. */
final class WiredUnit {
  final Unit unit;
  final UnitDescription description;

  /** The unit, if the scheme kicks it and lets it advance freely; else null. */
  final @Nullable KickableUnit split;

  /** Its held input. */
  final double[] u;

  /** The mean outputs that its last move really had. */
  double[] mean;

  /** Its {@link Unit#ledger} at the last row. */
  final double[] ledger = new double[Unit.LEDGER.size()];

  /** Its outputs that feed some input, and where the first stands among all such outputs. */
  int[] sent = {};

  int firstSent;

  /** What is added to its inputs. */
  Wiring.Term[] terms = {};

  Wiring.Drive[] drives = {};

  WiredUnit(Unit unit, boolean split) {
    this.unit = unit;
    this.split = split && unit instanceof KickableUnit kickable ? kickable : null;
    description = unit.description();
    u = new double[description.inputs().size()];
    mean = new double[description.outputs().size()];
  }

  /** {@code a} of its next move in a coupled stage, or a guess of ȳ. */
  double[] expectedMean(double span) {
    if (split == null) {
      return unit.expectedMean(span);
    }
    return unit instanceof UnitWithStateOutputs more
        ? more.extrapolated(unit.output(), span)
        : unit.output();
  }

  /** {@code Z} of that move, row by row; empty if it is not known in advance. */
  double[] response(double span) {
    if (split != null) {
      return split.kickResponse(span);
    }
    return unit instanceof AffineUnit affine ? affine.response(span) : new double[0];
  }

  boolean foreign() {
    return description.method() != Method.CONTRACT;
  }

  /** Copies its wired outputs to their places among all. */
  void send(double[] own, double[] outputs) {
    for (int k = 0; k < sent.length; k++) {
      outputs[firstSent + k] = own[sent[k]];
    }
  }

  String outputName(int output) {
    return description.name() + "." + description.outputs().get(output).variable().name();
  }
}

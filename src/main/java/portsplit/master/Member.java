package portsplit.master;

import portsplit.model.Method;

/** A unit, with what the master keeps for it during a run. */
final class Member {
  final Unit unit;
  final Signature signature;

  /** Whether the scheme kicks it and lets it advance freely, rather than in the coupled stage. */
  final boolean split;

  /** Its held input. */
  final double[] u;

  /** The mean outputs that its last move really had. */
  double[] mean;

  /** Its {@link Unit#ledger} at the last row. */
  final double[] ledger = new double[Unit.LEDGER.size()];

  /** Its outputs that feed some input, and where the first stands among all such outputs. */
  int[] wired = {};

  int firstWired;

  /** What is added to its inputs. */
  Wiring.Term[] terms = {};

  Wiring.Drive[] drives = {};

  Member(Unit unit, boolean split) {
    this.unit = unit;
    this.split = split;
    signature = unit.signature();
    u = new double[signature.inputs().size()];
    mean = new double[signature.outputs().size()];
  }

  Move move() {
    return split ? Move.KICK : Move.ADVANCE;
  }

  boolean foreign() {
    return signature.method() != Method.CONTRACT;
  }

  /** Copies its wired outputs to their places among all. */
  void send(double[] own, double[] outputs) {
    for (int k = 0; k < wired.length; k++) {
      outputs[firstWired + k] = own[wired[k]];
    }
  }

  String outputName(int output) {
    return signature.name() + "." + signature.outputs().get(output).variable().name();
  }
}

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

  /** The outputs as the wiring takes them: the solved ȳ, or the last y. */
  final double[] sent;

  /** The mean outputs that its last move really had. */
  double[] mean;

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
    sent = new double[signature.outputs().size()];
    mean = new double[sent.length];
  }

  Move move() {
    return split ? Move.KICK : Move.ADVANCE;
  }

  boolean foreign() {
    return signature.method() != Method.CONTRACT;
  }

  /** Sets {@code u = C sent + u_ext(time)}. */
  void receive(double time) {
    for (int i = 0; i < u.length; i++) {
      u[i] = 0;
    }
    for (Wiring.Drive drive : drives) {
      drive.applied = drive.factor * drive.signal.at(time);
      u[drive.input] += drive.applied;
    }
    for (Wiring.Term term : terms) {
      term.applied = term.gain * term.source.sent[term.output];
      u[term.input] += term.applied;
    }
  }

  /** Hands the wiring the present outputs. */
  void sendOutput() {
    double[] y = unit.output();
    for (int output : wired) {
      sent[output] = y[output];
    }
  }

  String outputName(int output) {
    return signature.name() + "." + signature.outputs().get(output).variable().name();
  }
}

package portsplit.master;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import portsplit.model.Method;
import portsplit.model.RunException;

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

  /** Its outputs in the last row. */
  double[] shown = {};

  /** Its {@link Unit#ledger} at the last row. */
  final double[] ledger = new double[Unit.LEDGER.size()];

  /** Its outputs that feed some input, and where the first stands among all such outputs. */
  int[] sent = {};

  int firstSent;

  /** What is added to its inputs. */
  Wiring.Term[] terms = {};

  Wiring.Drive[] drives = {};

  Extrapolator extrapolator = new Extrapolator(new int[0]);
  boolean failed;

  private final @Nullable AffineUnit affine;

  /** How many of its first outputs have a mean that is known in advance. */
  private final int known;

  private final double[] expected;

  WiredUnit(Unit unit, boolean split) {
    this.unit = unit;
    this.split = split && unit instanceof KickableUnit kickable ? kickable : null;
    description = unit.description();
    u = new double[description.inputs().size()];
    mean = new double[description.outputs().size()];
    affine = unit instanceof AffineUnit knowing ? knowing : null;
    known = affine == null ? 0 : description.ports().size();
    expected = new double[mean.length];
  }

  /** Gives it its wired outputs, the first of which stands at this place among all. */
  void wire(int[] outputs, int first) {
    sent = outputs;
    firstSent = first;
    extrapolator =
        new Extrapolator(
            Arrays.stream(outputs)
                .filter(i -> i >= known && description.method() != Method.HOLD)
                .filter(i -> !description.outputs().get(i).discrete())
                .toArray());
  }

  /** Whether the coupled stage finds its mean outputs by trials. */
  boolean iterated() {
    return unit instanceof RepeatableUnit && description.method().iterates() && sent.length > 0;
  }

  /** {@code a} of its next move in a coupled stage; where that is not known, a prediction of ȳ. */
  double[] expectedMean(double span) {
    double[] a = split == null && affine != null ? affine.freeMean(span) : unit.output();
    if (known == expected.length) {
      return a;
    }
    System.arraycopy(a, 0, expected, 0, known);
    System.arraycopy(unit.output(), known, expected, known, expected.length - known);
    extrapolator.predict(expected, span);
    return expected;
  }

  /** {@code Z} of that move, row by row; empty if it is not known in advance. */
  double[] response(double span) {
    if (affine == null) {
      return new double[0];
    }
    return Arrays.copyOf(
        split == null ? affine.response(span) : split.kickResponse(span),
        expected.length * u.length);
  }

  /** Marks it as the one in whose call the run failed. */
  RunException blamed(RunException failure) {
    failed = true;
    return failure;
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

  String inputName(int input) {
    return description.name() + "." + description.inputs().get(input).alias();
  }

  String outputName(int output) {
    return description.name() + "." + description.outputs().get(output).variable().name();
  }
}

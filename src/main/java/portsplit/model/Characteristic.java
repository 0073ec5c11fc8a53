package portsplit.model;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/** A force over a stretch or a speed: linear between points, and straight on beyond them. */
final class Characteristic {
  /** A force this small, against those of the neighbouring rows, is a rounded 0. */
  private static final double ROUNDING = 1e-12;

  private final double[] x;
  private final double[] y;
  private final double[] slopes;

  /** The integral from the first point to each. */
  private final double[] areas;

  Characteristic(String over, double[] points, double[] forces) {
    x = points.clone();
    y = forces.clone();
    if (x.length != y.length || x.length < 2) {
      throw new InputException(
          "a table needs two rows or more, each with a %s and a force, but has %s and %s"
              .formatted(over, x.length, y.length));
    }
    slopes = new double[x.length - 1];
    areas = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      Numbers.finite("the " + over + " in row " + (i + 1), x[i]);
      Numbers.finite("the force in row " + (i + 1), y[i]);
      if (i > 0 && x[i] <= x[i - 1]) {
        throw new InputException(
            "the %s must rise from row to row, but row %s has %s after %s; for a jump in force, use friction or a steep slope"
                .formatted(over, i + 1, Numbers.text(x[i]), Numbers.text(x[i - 1])));
      } else if (i > 0) {
        slopes[i - 1] = (y[i] - y[i - 1]) / (x[i] - x[i - 1]);
        areas[i] = areas[i - 1] + (x[i] - x[i - 1]) * (y[i] + y[i - 1]) / 2;
      }
    }
  }

  /** Refuses a damper whose force is anywhere against the sign of the speed. */
  Characteristic dissipative() {
    for (int i = 0; i < x.length; i++) {
      if (x[i] * y[i] < 0) {
        throw new InputException(
            "row %s has the force %s at the speed %s, so the damper would make energy; both must have the same sign"
                .formatted(i + 1, Numbers.text(y[i]), Numbers.text(x[i])));
      }
    }
    int middle = piece(0);
    double atRest = force(middle, 0);
    if (Math.abs(atRest) > ROUNDING * (Math.abs(y[middle]) + Math.abs(y[middle + 1]))) {
      throw new InputException(
          "rows %s and %s give the force %s at the speed 0, so the damper would make energy; it needs the row 0, 0"
              .formatted(middle + 1, middle + 2, Numbers.text(atRest, 6)));
    }
    for (int end : new int[] {0, slopes.length - 1}) {
      if (slopes[end] < 0) {
        throw new InputException(
            "the force falls from row %s to row %s, and goes on straight beyond the table, where the damper would make energy; add a row that levels it"
                .formatted(end + 1, end + 2));
      }
    }
    return this;
  }

  int piece(double at) {
    int found = Arrays.binarySearch(x, at);
    return Math.max(0, Math.min(slopes.length - 1, found < 0 ? -found - 2 : found));
  }

  double force(int piece, double at) {
    int nearer = at - x[piece] < x[piece + 1] - at ? piece : piece + 1;
    return y[nearer] + slopes[piece] * (at - x[nearer]);
  }

  double slope(int piece) {
    return slopes[piece];
  }

  /** The integral of the force from the first point. */
  double area(double at) {
    int piece = piece(at);
    return areas[piece] + (at - x[piece]) * (y[piece] + force(piece, at)) / 2;
  }

  double[] kinks() {
    return Arrays.copyOfRange(x, 1, x.length - 1);
  }

  double[] numbers() {
    return DoubleStream.concat(Arrays.stream(x), Arrays.stream(y)).toArray();
  }

  /** The first piece, and a ramp for each change of slope. */
  String formula(String at) {
    var text = new StringBuilder();
    JointLaw.add(text, force(0, 0), "");
    JointLaw.add(text, slopes[0], at);
    for (int i = 1; i < slopes.length; i++) {
      var beyond = new StringBuilder(at);
      JointLaw.add(beyond, -x[i], "");
      JointLaw.add(text, slopes[i] - slopes[i - 1], "max(" + beyond + ", 0)");
    }
    return "(" + (text.isEmpty() ? "0" : text) + ")";
  }
}

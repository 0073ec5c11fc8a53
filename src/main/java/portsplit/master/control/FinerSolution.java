package portsplit.master.control;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import portsplit.algebra.DenseColumns;
import portsplit.master.coupling.PortSystem;
import portsplit.master.coupling.WiredUnit;
import portsplit.master.coupling.Wiring;

/**
 * Solves the wiring with twice the moments, for one step size. An estimate needs only two digits of
 * that. So where units have many ports, and factoring would cost their cube, it substitutes
 * instead: that converges unless the links are far too fast for the step.
 */
final class FinerSolution {
  private static final int MANY_INPUTS = 128;
  private static final int MOST_ROUNDS = 16;
  private static final double SETTLED = 0.01;

  private final Wiring wiring;

  /** Each unit's Z, row by row. */
  private final double[][] responses;

  private final boolean substituting;
  private @Nullable PortSystem system;

  FinerSolution(Wiring wiring, double[][] responses) {
    this.wiring = wiring;
    this.responses = responses;
    substituting = Arrays.stream(wiring.units).anyMatch(wired -> wired.sent.length > MANY_INPUTS);
  }

  /** Leaves the solution of {@code ȳ = a + Z u} in each unit's u, and may overwrite a. */
  void feed(double[] a, double time, double span) {
    if (system == null && substituting && substitute(a, time, span)) {
      return;
    }
    system().addDrives(time, span, a);
    system().solve(a);
    wiring.feed(a, time, span);
  }

  PortSystem system() {
    if (system == null) {
      Map<WiredUnit, double[]> byUnit = new HashMap<>();
      Arrays.stream(wiring.units)
          .forEach(
              wired ->
                  byUnit.put(wired, wired.isJoint() ? new double[0] : responses[byUnit.size()]));
      system =
          new PortSystem(
              wiring,
              wired -> Objects.requireNonNull(byUnit.get(wired)),
              "",
              "Try another tolerance");
    }
    return system;
  }

  private boolean substitute(double[] a, double time, double span) {
    double[] outputs = a.clone();
    for (int round = 0; round < MOST_ROUNDS; round++) {
      boolean settled = true;
      for (int m = 0; m < responses.length; m++) {
        Wiring.feed(wiring.units[m], outputs, time, span);
        settled &= respond(wiring.units[m], responses[m], a, outputs);
      }
      if (settled) {
        wiring.feed(outputs, time, span);
        return true;
      }
    }
    return false;
  }

  /** Renews one unit's outputs, and says whether they have hardly changed. */
  private static boolean respond(WiredUnit wired, double[] z, double[] a, double[] outputs) {
    int inputs = wired.u.length;
    int ports = wired.description.ports().size();
    double change = 0;
    double size = 0;
    for (int k = 0, at = wired.firstSent; k < wired.sent.length; k++, at++) {
      double output = a[at] + DenseColumns.dot(z, wired.sent[k] * inputs, wired.u, inputs);
      // y²/Z is a power, whatever the port's physical units.
      double own = Math.abs(z[wired.sent[k] % ports * (inputs + 1)]);
      double weight = own > 0 ? 1 / own : 1;
      change += weight * (output - outputs[at]) * (output - outputs[at]);
      size += weight * output * output;
      outputs[at] = output;
    }
    return change <= SETTLED * SETTLED * size && Double.isFinite(size);
  }
}

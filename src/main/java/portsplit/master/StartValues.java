package portsplit.master;

import java.util.Arrays;
import java.util.List;

/** Starts the units with inputs and outputs that agree across all links. */
final class StartValues {
  private StartValues() {}

  /** Contract units have no feedthrough, so they start first and the others settle around them. */
  static void start(Wiring wiring, double time, double horizon) {
    List<WiredUnit> foreign = Arrays.stream(wiring.units).filter(WiredUnit::foreign).toList();
    double[] outputs = new double[wiring.size];
    for (WiredUnit wired : wiring.units) {
      if (!wired.foreign()) {
        wired.unit.start(wired.split != null || wired.sent.length == 0 ? 0 : horizon);
      }
      wired.send(wired.unit.output(), outputs);
    }
    if (!substitute(wiring, foreign, outputs, time)) {
      new NewtonIteration(
              wiring,
              WiredUnit::foreign,
              m -> new double[0],
              m -> settle(m),
              "The start values form an algebraic loop; give its inputs start values near a"
                  + " solution")
          .solve(outputs, time, time, true);
    }
    for (WiredUnit wired : foreign) {
      settle(wired);
      wired.unit.start(0);
    }
  }

  private static double[] settle(WiredUnit wired) {
    return wired.unit instanceof FeedthroughUnit direct
        ? direct.settle(wired.u)
        : wired.unit.output();
  }

  /** Passes values on until none changes. Fails only in an algebraic loop. */
  private static boolean substitute(
      Wiring wiring, List<WiredUnit> foreign, double[] outputs, double time) {
    double[] first = outputs.clone();
    for (int sweep = 0; sweep <= wiring.size + 1; sweep++) {
      double[] before = outputs.clone();
      wiring.feed(outputs, time);
      for (WiredUnit wired : foreign) {
        wired.send(settle(wired), outputs);
      }
      if (Arrays.equals(before, outputs)) {
        return true;
      }
    }
    System.arraycopy(first, 0, outputs, 0, first.length); // the sweeps may have run away
    return false;
  }
}

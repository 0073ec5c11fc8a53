package portsplit.master;

import java.util.Arrays;
import java.util.List;

/** Starts the units with inputs and outputs that agree across all links. */
final class StartValues {
  private StartValues() {}

  /** Contract units have no feedthrough, so they start first and the others settle around them. */
  static void start(Wiring wiring, double time, double horizon) {
    List<Member> foreign = Arrays.stream(wiring.members).filter(Member::foreign).toList();
    double[] outputs = new double[wiring.wired];
    for (Member member : wiring.members) {
      if (!member.foreign()) {
        member.unit.start(member.split || member.wired.length == 0 ? 0 : horizon);
      }
      member.send(member.unit.output(), outputs);
    }
    if (!substitute(wiring, foreign, outputs, time)) {
      new Iteration(
              wiring,
              Member::foreign,
              m -> new double[0],
              m -> m.unit.settle(m.u),
              "The start values form an algebraic loop; give its inputs start values near a"
                  + " solution")
          .solve(outputs, time, time, true);
    }
    for (Member member : foreign) {
      member.unit.settle(member.u);
      member.unit.start(0);
    }
  }

  /** Passes values on until none changes. Fails only in an algebraic loop. */
  private static boolean substitute(
      Wiring wiring, List<Member> foreign, double[] outputs, double time) {
    double[] first = outputs.clone();
    for (int sweep = 0; sweep <= wiring.wired + 1; sweep++) {
      double[] before = outputs.clone();
      wiring.feed(outputs, time);
      for (Member member : foreign) {
        member.send(member.unit.settle(member.u), outputs);
      }
      if (Arrays.equals(before, outputs)) {
        return true;
      }
    }
    System.arraycopy(first, 0, outputs, 0, first.length); // the sweeps may have run away
    return false;
  }
}

package portsplit.master.control;

import java.util.Arrays;
import portsplit.master.Plan;
import portsplit.master.coupling.Wiring;

/** The instants at which a step must end, as far as they are known before it. */
public final class KnownInstants {
  private final Schedule schedule;
  private final double[] jumps;
  private int passed;

  public KnownInstants(Wiring wiring, Plan plan, Schedule schedule) {
    this.schedule = schedule;
    jumps =
        Arrays.stream(wiring.drives)
            .filter(drive -> drive.degree == 0 && plan.controlled())
            .flatMapToDouble(drive -> drive.signal.jumps())
            .sorted()
            .toArray();
  }

  /** The first one after this time; infinite if there is none. */
  public double after(double time) {
    while (passed > 0 && schedule.later(jumps[passed - 1], time)) {
      passed--;
    }
    while (passed < jumps.length && !schedule.later(jumps[passed], time)) {
      passed++;
    }
    return passed < jumps.length ? jumps[passed] : Double.POSITIVE_INFINITY;
  }
}

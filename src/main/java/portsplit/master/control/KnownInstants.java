package portsplit.master.control;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import portsplit.master.Plan;
import portsplit.master.coupling.WiredUnit;
import portsplit.master.coupling.Wiring;
import portsplit.master.unit.Capabilities.Trait;
import portsplit.model.Signal;

/** The instants at which a step must end, as far as they are known before it. */
public final class KnownInstants {
  private final boolean cutAtEvents;
  private final double resolution;
  private final double[] inTables;

  /** The units that may have time events. */
  private final WiredUnit[] timed;

  /** Those of the units that are sampled, which count from the start. */
  private final double[] periods;

  private final double start;
  private int passed;

  /** Where a stepped run is to wait for its caller. */
  public double pause = Double.POSITIVE_INFINITY;

  /** With {@code cutAtEvents} false there are only the samples. */
  public KnownInstants(Wiring wiring, Plan plan, boolean cutAtEvents) {
    this.cutAtEvents = cutAtEvents;
    resolution = plan.resolution();
    start = plan.start();
    periods =
        Arrays.stream(wiring.units)
            .mapToDouble(wired -> wired.unit.period())
            .filter(period -> period > 0)
            .distinct()
            .toArray();
    inTables =
        Arrays.stream(wiring.drives)
            .filter(drive -> cutAtEvents && drive.degree == 0)
            .flatMapToDouble(drive -> instants(drive, plan))
            .sorted()
            .toArray();
    timed =
        Arrays.stream(wiring.units)
            .filter(wired -> wired.capabilities.response() == null)
            .toArray(WiredUnit[]::new);
  }

  /**
   * At a fixed step, a jump ends a step only if it may be an event. An integrator that reads a
   * table itself stops at each of its points, since it could pass over a short pulse.
   */
  private static DoubleStream instants(Wiring.Drive drive, Plan plan) {
    if (drive.joined && drive.signal instanceof Signal.Table table) {
      return Arrays.stream(table.times());
    }
    boolean event =
        drive.target.input(drive.input).stepwise() || drive.target.capabilities.has(Trait.EVENTS);
    return plan.controlled() || event ? drive.signal.jumps() : DoubleStream.empty();
  }

  /** The first one after this time; infinite if there is none. */
  public double after(double time) {
    double now = time + resolution;
    while (passed > 0 && inTables[passed - 1] > now) {
      passed--;
    }
    while (passed < inTables.length && inTables[passed] <= now) {
      passed++;
    }
    double first = passed < inTables.length ? inTables[passed] : Double.POSITIVE_INFINITY;
    first = pause > now && pause < first ? pause : first;
    for (WiredUnit wired : timed) {
      double due = wired.unit.nextEventTime();
      first = cutAtEvents && due > now && due < first ? due : first;
    }
    for (double period : periods) {
      double count = Math.rint((now - start) / period);
      first = Math.min(first, start + (start + count * period > now ? count : count + 1) * period);
    }
    return first;
  }

  /** Whether a unit has a time event or a sample at this instant. */
  public boolean eventDue(double time) {
    for (double period : periods) {
      if (Math.abs(start + Math.rint((time - start) / period) * period - time) <= 2 * resolution) {
        return true;
      }
    }
    for (WiredUnit wired : timed) {
      if (wired.unit.nextEventTime() <= time + resolution) {
        return true;
      }
    }
    return false;
  }
}

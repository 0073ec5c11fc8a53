package portsplit.master.coupling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import portsplit.master.Plan;
import portsplit.master.unit.UnitDescription;
import portsplit.model.Numbers;
import portsplit.model.Signal;

/** Says where a unit does not get what the wiring sends it. */
public final class InputChecks {
  private final Wiring wiring;
  private final Consumer<String> warn;

  /** The units that feed others, and have not yet had an event within a step. */
  private final List<WiredUnit> timely = new ArrayList<>();

  private final double eventTolerance;

  /** The inputs with a min or max that nothing has passed yet. */
  private final List<Wiring.End> bounded = new ArrayList<>();

  public InputChecks(Wiring wiring, Plan plan, boolean cutAtEvents, Consumer<String> warn) {
    this.wiring = wiring;
    this.warn = warn;
    eventTolerance = 2 * plan.eventTolerance();
    Arrays.stream(wiring.units)
        .filter(wired -> wired.exchanging && wired.foreign())
        .forEach(timely::add);
    for (WiredUnit wired : wiring.units) {
      Arrays.stream(wired.feeds)
          .filter(feed -> feed.degree == 0)
          .map(feed -> new Wiring.End(wired, feed.input, 1))
          .distinct()
          .filter(end -> Double.isFinite(input(end).min()) || Double.isFinite(input(end).max()))
          .forEach(bounded::add);
    }
    for (Wiring.Drive drive : wiring.drives) {
      if (drive.signal instanceof Signal.Table table && !cutAtEvents) {
        table
            .briefValue(plan.step(), plan.start(), plan.stop())
            .ifPresent(
                time ->
                    warn.accept(
                        "the table for %s has a value at t = %s s that lasts for less than a step, and may be missed"
                            .formatted(drive.target.inputName(drive.input), Numbers.text(time))));
      }
    }
  }

  private static UnitDescription.Input input(Wiring.End end) {
    return end.wired().description.inputs().get(end.index());
  }

  /**
   * Looks at the signals as they are at this instant, so that an overshoot of ours does not count.
   */
  public void check(double time) {
    if (bounded.isEmpty()) {
      return;
    }
    wiring.feed(wiring.presentOutputs(), time, 0);
    for (int i = bounded.size() - 1; i >= 0; i--) {
      Wiring.End end = bounded.get(i);
      UnitDescription.Input input = input(end);
      double sent = end.wired().u[end.index()];
      double taken = Math.max(input.min(), Math.min(input.max(), sent));
      if (Math.abs(sent - taken) > 1e-9 * Math.abs(taken) + 1e-12) {
        bounded.remove(i);
        warn.accept(
            "%s is sent %s at t = %s s, which is out of its range; it gets %s instead"
                .formatted(
                    end.wired().inputName(end.index()),
                    Numbers.text(input.sign() * sent / input.scale(), 6),
                    Numbers.text(time),
                    Numbers.text(input.sign() * taken / input.scale(), 6)));
      }
    }
  }

  /** After a step with this end: warns of an event that it could not be cut for. */
  public void checkEvents(double end) {
    for (int i = timely.size() - 1; i >= 0; i--) {
      WiredUnit wired = timely.get(i);
      if (wired.eventTime() < end - eventTolerance) {
        timely.remove(i);
        warn.accept(
            "unit %s: an event at t = %s s falls inside a step; that can make the coupling first order"
                .formatted(wired.description.name(), Numbers.text(wired.eventTime())));
      }
    }
  }
}

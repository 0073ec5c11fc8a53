package portsplit.master.coupling;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import portsplit.master.Plan;
import portsplit.master.unit.UnitDescription;
import portsplit.model.Numbers;

/**
 * Warns of a link that is far stiffer than a fixed step. The step does not damp what a jump leaves
 * in it, so an output with feedthrough has the right means, and stays far from them at the
 * instants.
 */
public final class StiffLinks {
  /** It is that far, as a share of its largest mean, at so many instants in a row. */
  private static final double FAR = 0.5;

  private static final int LASTING = 5;

  private static final class Output {
    final WiredUnit wired;
    final int slot;
    double peak;
    int far;

    Output(WiredUnit wired, int slot) {
      this.wired = wired;
      this.slot = slot;
    }
  }

  private final List<Output> watched = new ArrayList<>();
  private final Consumer<String> warn;

  public StiffLinks(Wiring wiring, Plan plan, Consumer<String> warn) {
    this.warn = warn;
    for (WiredUnit wired : wiring.units) {
      for (int slot : wired.sent) {
        UnitDescription.Output output = wired.output(slot);
        if (!plan.controlled()
            && wired.capabilities.joins()
            && wired.iterated()
            && slot == wired.outputOf(slot)
            && !output.discrete()
            && !output.dependencies().isEmpty()) {
          watched.add(new Output(wired, slot));
        }
      }
    }
  }

  /** At an instant that has no event. */
  public void check(double time) {
    for (int i = 0; i < watched.size(); i++) {
      Output output = watched.get(i);
      double mean = output.wired.mean[output.slot];
      output.peak = Math.max(output.peak, Math.abs(mean));
      double gap = Math.abs(output.wired.shown[output.slot] - mean);
      output.far = gap > FAR * output.peak ? output.far + 1 : 0;
      if (output.far == LASTING) {
        warn.accept(
            "%s stays far from its means over the steps at t = %s s, so its rows are wrong: its link is too stiff for the step; give a tolerance"
                .formatted(output.wired.outputName(output.slot), Numbers.text(time, 6)));
        watched.clear();
      }
    }
  }
}

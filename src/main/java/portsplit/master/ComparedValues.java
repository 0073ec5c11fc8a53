package portsplit.master;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import portsplit.master.coupling.WiredUnit;
import portsplit.master.coupling.Wiring;
import portsplit.model.Internal;

/** The continuous variables of a run that are recorded or coupled, on which two runs must agree. */
@Internal
public final class ComparedValues {
  private record Output(WiredUnit wired, int slot) {}

  private final Plan plan;
  private final Recorder recorder;
  private final int[] columns;
  private final List<Output> outputs = new ArrayList<>();
  private final List<String> names = new ArrayList<>();
  private final Set<Long> rowsAtJumps = new HashSet<>();

  ComparedValues(Plan plan, Wiring wiring, Recorder recorder) {
    this.plan = plan;
    this.recorder = recorder;
    columns = recorder.continuousColumns();
    for (int column : columns) {
      names.add(recorder.names().get(column));
    }
    Set<String> recorded = new HashSet<>(names);
    for (WiredUnit wired : wiring.units) {
      for (int slot : wired.sent) {
        if (!wired.output(slot).discrete() && recorded.add(wired.outputName(slot))) {
          outputs.add(new Output(wired, slot));
          names.add(wired.outputName(slot));
        }
      }
    }
  }

  public List<String> names() {
    return names;
  }

  /** The value of one of them, while a row is being observed. */
  public double value(int index) {
    if (index < columns.length) {
      return recorder.value(columns[index]);
    }
    Output output = outputs.get(index - columns.length);
    return output.wired.shown[output.slot];
  }

  /** Notes an event or a jump that lies between these instants. */
  void noteJump(double from, double to) {
    double interval = plan.rowInterval();
    long row = Math.round((to - plan.start()) / interval);
    double time = plan.start() + row * interval;
    double margin = Math.min(1e-3 * interval, plan.accuracy().tolerance() * interval * 100);
    if (to - from <= interval / 32 && from - margin <= time && time <= to + margin) {
      rowsAtJumps.add(row);
    }
  }

  /**
   * Whether this row, counted from 0, is so close to a jump that it may show either side. Any row
   * beyond the last stands for that.
   */
  public boolean atJump(long row) {
    return rowsAtJumps.contains(
        Math.min(row, Math.round((plan.stop() - plan.start()) / plan.rowInterval())));
  }
}

package portsplit.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import portsplit.master.Row;
import portsplit.model.JointSpec;
import portsplit.model.Variable;

/** Draws each joint's force over its stretch, where both are recorded. */
final class JointPlots {
  private static final int MOST_PLOTS = 6;
  private static final int MOST_POINTS = 2048;

  private static final class Loop {
    final String name;
    final int stretch;
    final int force;
    final double[] x = new double[MOST_POINTS];
    final double[] y = new double[MOST_POINTS];

    Loop(String name, int stretch, int force) {
      this.name = name;
      this.stretch = stretch;
      this.force = force;
    }
  }

  private final List<Variable> columns;
  private final List<Loop> loops = new ArrayList<>();
  private long rows;
  private long stride = 1;
  private int points;

  JointPlots(List<JointSpec> joints, List<Variable> columns) {
    this.columns = columns;
    List<String> names = Variable.names(columns);
    for (JointSpec joint : joints) {
      for (String row : loops.size() < MOST_PLOTS ? List.of("", "[1]") : List.<String>of()) {
        int stretch = names.indexOf(joint.name() + ".stretch" + row);
        int force = names.indexOf(joint.name() + ".force" + row);
        if (stretch >= 0 && force >= 0) {
          loops.add(new Loop(joint.name() + row, stretch, force));
        }
      }
    }
  }

  /** When the points run out, every other one goes. */
  void add(Row row) {
    if (loops.isEmpty() || rows++ % stride != 0) {
      return;
    }
    if (points == MOST_POINTS) {
      points /= 2;
      stride *= 2;
      for (Loop loop : loops) {
        for (int i = 0; i < points; i++) {
          loop.x[i] = loop.x[2 * i];
          loop.y[i] = loop.y[2 * i];
        }
      }
    }
    for (Loop loop : loops) {
      loop.x[points] = row.value(loop.stretch);
      loop.y[points] = row.value(loop.force);
    }
    points++;
  }

  void addTo(Page page) {
    if (loops.isEmpty()) {
      return;
    }
    page.heading("Joints");
    for (Loop loop : loops) {
      page.plot(
          new Plot(
                  "Force of " + loop.name + " over its stretch",
                  label("stretch", loop.stretch),
                  label("force", loop.force))
              .series(loop.name, Arrays.copyOf(loop.x, points), Arrays.copyOf(loop.y, points)));
    }
    if (stride > 1) {
      page.note("These plots show one row in " + stride + ", and can miss a brief peak.");
    }
  }

  private String label(String quantity, int column) {
    String unit = columns.get(column).unit();
    return unit.isEmpty() ? quantity : quantity + " (" + unit + ")";
  }
}

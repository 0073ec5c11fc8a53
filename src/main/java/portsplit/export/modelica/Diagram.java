package portsplit.export.modelica;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;

/**
 * The parts of the example. Each unit has a column, with a row below it for each source or damper.
 */
final class Diagram {
  private static final int COLUMN = 170;
  private static final int ROW = 50;
  private static final int HALF_UNIT = 20;
  private static final int LANES = 4;

  final StringBuilder parts = new StringBuilder();
  final StringBuilder connections = new StringBuilder();
  private final Scope scope;
  private final Map<Component, Integer> columns = new HashMap<>();
  private final Map<Component, Integer> rows = new HashMap<>();
  private int joints;

  Diagram(Collection<Component> components) {
    scope = new Scope(components.stream().map(own -> own.name).toArray(String[]::new));
    components.forEach(own -> columns.put(own, COLUMN * columns.size()));
  }

  String claim(String wanted) {
    return scope.claim(wanted);
  }

  /** Declares a part, and returns its name. */
  String add(String type, String wanted, String modifiers, String placement) {
    String name = scope.claim(wanted);
    parts.append("  %s %s%s\n    %s;\n".formatted(type, name, modifiers, placement));
    return name;
  }

  void connect(String a, String b, String line) {
    connections.append("  connect(%s, %s)\n    %s;\n".formatted(a, b, line));
  }

  /** Connects two units, by a line just below them. */
  void join(End a, End b) {
    int lane = -HALF_UNIT - 6 - 4 * (joints++ % LANES);
    connect(a.name(), b.name(), Drawing.route(pin(a), pin(b), lane, a.connector().colour()));
  }

  String placement(Component component) {
    return Drawing.placement(x(component), 0, HALF_UNIT, HALF_UNIT);
  }

  int x(Component component) {
    return columns.getOrDefault(component, 0);
  }

  /** The height of a new row. */
  int nextRow(Component component) {
    return height(rows.merge(component, 1, Integer::sum) - 1);
  }

  private static int height(int row) {
    return -70 - ROW * row;
  }

  Drawing.Pin pin(End end) {
    Drawing.Pin at = end.connector().at();
    return new Drawing.Pin(
        x(end.component()) + at.x() * HALF_UNIT / 100, at.y() * HALF_UNIT / 100, at.way());
  }

  String extent() {
    int lowest = height(rows.values().stream().mapToInt(row -> row).max().orElse(0));
    return Drawing.points(-COLUMN, lowest, COLUMN * (columns.size() - 1) + 60, 60);
  }
}

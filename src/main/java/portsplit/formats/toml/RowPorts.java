package portsplit.formats.toml;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import portsplit.input.Nodes;
import portsplit.input.matrix.RowPort;
import portsplit.model.Limits;

/** Reads the ports of a {@code matrices} unit that are a table: rows, nodes, lists and the base. */
final class RowPorts {
  private static final int TRANSLATIONS = 3;

  private RowPorts() {}

  static List<RowPort> read(TomlValue table) {
    List<RowPort> ports = new ArrayList<>();
    for (TomlValue port : table.entries().values()) {
      List<TomlValue> items = port.items();
      if (items.isEmpty()) {
        throw port.place.error("port " + port.name + " needs at least one row or node");
      }
      for (int k = 0; k < items.size(); k++) {
        ports.add(port(port.isList() ? port.name + "[" + (k + 1) + "]" : port.name, items.get(k)));
      }
    }
    if (ports.size() > Limits.PORTS) {
      throw table.place.error(
          "a unit can have at most %s ports, and each row of a list is one, but these are %s"
              .formatted(Limits.PORTS, ports.size()));
    }
    return ports;
  }

  private static RowPort port(String name, TomlValue value) {
    if (value.isTable()) {
      return new RowPort.Base(name, direction(value.only("base").get("base")), value.place);
    }
    // A shell takes the quotes from --set, so what was typed counts.
    String text = value.isText() ? value.text() : String.valueOf(value.typed);
    Matcher label = Nodes.LABEL.matcher(text.strip());
    if (label.matches()) {
      return new RowPort.OnNode(name, Nodes.label(label), value.place);
    } else if (!value.isNumber() || value.number() != Math.rint(value.number())) {
      throw value.place.error(
          ("port %s must be a row, as a whole number such as 17, or a node and a direction in"
                  + " quotes, such as \"1234.3\"")
              .formatted(name));
    }
    return new RowPort.OnRow(name, value.count(Limits.STATES), value.place);
  }

  private static int direction(TomlValue base) {
    if (base.isText() && base.text().equalsIgnoreCase("all")) {
      return RowPort.Base.ALL;
    } else if (!base.isNumber() || base.number() < 1 || base.number() > TRANSLATIONS) {
      throw base.place.error("base must be the direction 1, 2 or 3, or \"all\" for every row");
    }
    return base.count(TRANSLATIONS);
  }
}

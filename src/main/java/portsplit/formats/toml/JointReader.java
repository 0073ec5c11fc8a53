package portsplit.formats.toml;

import java.nio.file.Path;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import portsplit.model.Joint;
import portsplit.model.JointSpec;
import portsplit.model.Place;
import portsplit.model.Signal;

/** Reads one {@code [[joints]]} table. */
final class JointReader {
  private final TomlValue table;
  private final Path folder;
  private final Function<TomlValue, Signal.Table> tables;
  private Joint joint;

  private JointReader(TomlValue table, Path folder, Function<TomlValue, Signal.Table> tables) {
    this.tables = tables;
    this.table = table;
    this.folder = folder;
    table.only(
        "name",
        "ports",
        "stretch",
        "stiffness",
        "cubic",
        "damping",
        "exponent",
        "spring",
        "damper",
        "stop",
        "friction");
    String[] ports = table.get("ports").texts().toArray(String[]::new);
    joint = table.get("ports").place.blame(() -> Joint.of(ports));
  }

  static JointSpec read(TomlValue table, Path folder, Function<TomlValue, Signal.Table> tables) {
    return new JointReader(table, folder, tables).read();
  }

  private JointSpec read() {
    TomlValue name = table.find("name").orElse(null);
    if (name != null) {
      String text = name.text();
      joint = name.place.blame(() -> joint.name(text));
    }
    number("stretch", value -> joint.stretch(value));
    number("stiffness", value -> joint.stiffness(value));
    number("cubic", value -> joint.cubic(value));
    number("damping", value -> joint.damping(value));
    if (table.find("exponent").isPresent()) {
      double damping = table.get("damping").number();
      number("exponent", value -> joint.damping(damping, value));
    }
    characteristic("spring", (points, forces) -> joint.spring(points, forces));
    characteristic("damper", (points, forces) -> joint.damper(points, forces));
    table.find("stop").ifPresent(this::stop);
    table.find("friction").ifPresent(this::friction);
    return joint.spec(table.get("ports").place);
  }

  private void number(String key, DoubleFunction<Joint> setter) {
    TomlValue node = table.find(key).orElse(null);
    if (node != null) {
      double value = node.number();
      joint = node.place.blame(() -> setter.apply(value));
    }
  }

  private void characteristic(String key, BiFunction<double[], double[], Joint> setter) {
    TomlValue node = table.find(key).orElse(null);
    if (node != null) {
      Path file = node.only("table", "column", "name", "scale").get("table").path(folder);
      Signal.Table rows = tables.apply(node);
      var place = new Place(node.place.says(file.toString()));
      joint = place.blame(() -> setter.apply(rows.times(), rows.values()));
    }
  }

  private void stop(TomlValue stop) {
    stop.only("above", "below", "stiffness", "damping");
    if (stop.find("above").isEmpty() && stop.find("below").isEmpty()) {
      throw stop.place.error("stop needs the key 'above' or 'below', or both");
    }
    double below = stop.find("below").map(TomlValue::number).orElse(Double.NEGATIVE_INFINITY);
    double above = stop.find("above").map(TomlValue::number).orElse(Double.POSITIVE_INFINITY);
    double stiffness = stop.get("stiffness").number();
    double damping = stop.find("damping").map(TomlValue::number).orElse(0.0);
    joint = stop.place.blame(() -> joint.stop(below, above, stiffness, damping));
  }

  private void friction(TomlValue friction) {
    double force = friction.only("force", "stiffness").get("force").number();
    double stiffness = friction.get("stiffness").number();
    joint = friction.place.blame(() -> joint.friction(force, stiffness));
  }
}

package portsplit.formats.toml;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import portsplit.model.Joint;
import portsplit.model.JointSpec;
import portsplit.model.Network;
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

  /** A warning if two faces list the same directions of their nodes, but in another order. */
  static Optional<String> crossedDirections(JointSpec joint, TomlValue units) {
    List<String> first = directions(joint.ports().get(0), units);
    return joint.ports().stream()
        .filter(
            port -> {
              List<String> own = directions(port, units);
              return !own.equals(first)
                  && own.stream().sorted().toList().equals(first.stream().sorted().toList());
            })
        .findFirst()
        .map(
            port ->
                joint
                    .place()
                    .says(
                        "%s and %s list their directions in different orders, so rows of different directions are joined; that is right only if a part is turned"
                            .formatted(joint.ports().get(0), port)));
  }

  /** Of those rows of a port that are written as node and direction. */
  private static List<String> directions(String port, TomlValue units) {
    return units
        .find(Network.unitOf(port))
        .flatMap(unit -> unit.find("ports"))
        .filter(TomlValue::isTable)
        .flatMap(ports -> ports.find(Network.restOf(port)))
        .filter(TomlValue::isList)
        .map(TomlValue::items)
        .orElse(List.of())
        .stream()
        .filter(row -> row.isText() && row.text().contains("."))
        .map(row -> row.text().substring(row.text().indexOf('.')))
        .toList();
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

package portsplit.formats.toml;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import portsplit.fmi.archive.Fmu;
import portsplit.fmi.description.ModelDescription;
import portsplit.fmi.description.ScalarVariable;
import portsplit.model.Network;

/** Resolves what {@code --set} means for an FMU where only its model description can tell. */
final class FmuSettings {
  private FmuSettings() {}

  /**
   * A String gets the text as it was typed, though it may look like a number. A name that is no
   * variable may be a key of the unit or of a port.
   */
  static void resolve(TomlValue unit, Path file) {
    List<TomlValue> tables = List.of(unit.section("parameters"), unit.section("initial"));
    if (tables.stream()
        .flatMap(table -> table.entries().values().stream())
        .allMatch(v -> v.typed == null)) {
      return;
    }
    ModelDescription model = unit.place.blame(() -> Fmu.describe(file));
    for (TomlValue table : tables) {
      for (TomlValue value : List.copyOf(table.entries().values())) {
        String typed = value.typed;
        ScalarVariable variable = model.find(value.name).orElse(null);
        if (typed != null && variable == null && setKey(unit, value, typed)) {
          table.entries().remove(value.name);
        } else if (typed != null
            && variable != null
            && variable.type() == ScalarVariable.Type.STRING) {
          table.put(value.asText(value.name));
        }
      }
    }
  }

  /** Returns false if the value's name is no key. */
  private static boolean setKey(TomlValue unit, TomlValue value, String typed) {
    String key = Network.unitOf(value.name).toLowerCase(Locale.ROOT);
    String rest = Network.restOf(value.name);
    if (rest.isEmpty() && List.of("tolerance", "energy", "step").contains(key)) {
      unit.replace(key.equals("energy") ? value.asText(key) : value);
      return true;
    } else if (rest.isEmpty() || !key.equals("ports")) {
      return false;
    }
    TomlValue ports = unit.section("ports");
    String port = Network.unitOf(rest);
    String entry = Network.restOf(rest);
    if (entry.isEmpty()) {
      ports.put(TomlValue.literal(port, typed, value.place));
    } else {
      boolean names = entry.matches("(?i)input|output|integral");
      ports
          .entries()
          .computeIfAbsent(port, name -> TomlValue.table(name, value.place))
          .replace(names ? value.asText(entry) : TomlValue.literal(entry, typed, value.place));
    }
    return true;
  }
}

package portsplit.formats.ssp;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import portsplit.fmi.description.ScalarVariable;
import portsplit.formats.toml.TomlValue;
import portsplit.model.Limits;
import portsplit.model.Names;
import portsplit.model.Place;

/**
 * Writes a system of FMUs as the tables of a system file, so that the command line can change it as
 * it does those.
 */
public final class SystemTables {
  private final TomlValue root;
  private final Place file;
  private final Consumer<String> remarks;
  private final List<TomlValue> connections = new ArrayList<>();
  private final Set<String> unitNames = new HashSet<>();
  private final Map<String, Integer> clashes = new HashMap<>();

  public SystemTables(Place file, Consumer<String> remarks) {
    this.file = file;
    this.remarks = remarks;
    root = TomlValue.table("the file", file);
  }

  /** A table of these entries. */
  public static TomlValue table(String name, Map<String, Object> entries, Place place) {
    TomlValue table = TomlValue.table(name, place);
    entries.forEach((key, entry) -> table.put(TomlValue.of(key, entry, place)));
    return table;
  }

  /**
   * Adds an FMU, and returns its unit's name. Those must differ in more than letter case and
   * punctuation, which other formats' names need not.
   */
  public String addUnit(String wanted, Path fmu, Place place) {
    if (unitNames.size() == Limits.UNITS) {
      throw place.error("the system has more than the limit of " + Limits.UNITS + " units");
    }
    String plain = Names.fitForUnit(wanted);
    String stem = plain.substring(0, Math.min(plain.length(), 56));
    String name = plain;
    while (!unitNames.add(Names.identifier(name).toLowerCase(Locale.ROOT))) {
      name = stem + "_" + (1 + clashes.merge(stem, 1, Integer::sum));
    }
    if (!name.equals(plain)) {
      remarks.accept(
          place.says("%s is the unit %s, as %s is taken".formatted(wanted, name, plain)));
    }
    root.section("units").put(table(name, Map.of("fmu", fmu.toAbsolutePath().toString()), place));
    return name;
  }

  public TomlValue unit(String name) {
    return Objects.requireNonNull(root.section("units").entries().get(name));
  }

  /** Gives a variable its start value. */
  public void set(String unit, String variable, Object value, Place place) {
    unit(unit).section("parameters").put(TomlValue.of(variable, value, place));
  }

  /** Gives a value to a variable that nothing feeds. */
  public void hold(String unit, ScalarVariable scalar, String name, Object value, Place place) {
    if (scalar.input() && scalar.type() == ScalarVariable.Type.REAL && value instanceof Number) {
      root.section("inputs").put(TomlValue.of(unit + "." + name, value, place));
    } else {
      set(unit, name, value, place);
    }
  }

  /** Adds {@code to += factor · from + offset}, which converts no physical unit. */
  public void connect(String from, String to, double factor, double offset, Place place) {
    connections.add(
        table(
            "connections",
            Map.of("from", from, "to", to, "factor", factor, "offset", offset, "convert", false),
            place));
  }

  /** Feeds an input from a column of a table file. */
  void drive(String input, Path table, String column, Place place) {
    Map<String, Object> entries =
        Map.of("table", table.toAbsolutePath().toString(), "column", column);
    root.section("inputs").put(table(input, entries, place));
  }

  /** The tables, once all has been added. */
  public TomlValue finish() {
    root.put(TomlValue.of("connections", connections, file));
    return root;
  }
}

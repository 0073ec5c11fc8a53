package portsplit.formats.ssp;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import portsplit.fmi.description.ScalarVariable;
import portsplit.formats.ssp.Transformation.Linear;
import portsplit.formats.toml.Overrides;
import portsplit.model.Place;

/** Lets a setting name a variable that nothing feeds by the system's connector that leads to it. */
final class OpenInputs {
  private static final String INPUTS = "inputs.";

  private record Target(Connector.Variable variable, Supplier<Optional<Linear>> route) {}

  /** By the names of connectors and of the variables themselves. */
  private final Map<String, List<Target>> targets = new HashMap<>();

  /** What the way from a connector does to a table that is given for it, by the variable's name. */
  final Map<String, Linear> scales = new HashMap<>();

  void add(String name, Connector.Variable variable, Supplier<Optional<Linear>> route) {
    targets.computeIfAbsent(name, key -> new ArrayList<>()).add(new Target(variable, route));
  }

  /** The changes, in terms of the units' variables. */
  Overrides forward(Overrides changes) {
    return changes.withSettings(
        changes.settings().stream().flatMap(setting -> forward(setting).stream()).toList());
  }

  private List<String> forward(String setting) {
    String[] sides = setting.split("=", 2);
    String key = sides[0].strip();
    String name =
        key.startsWith(INPUTS) && !targets.containsKey(key) ? key.substring(INPUTS.length()) : key;
    int dot = targets.containsKey(name) || name.equals(key) ? -1 : name.lastIndexOf('.');
    String part = dot < 0 ? "" : name.substring(dot);
    List<Target> found = targets.get(dot < 0 ? name : name.substring(0, dot));
    if (found == null || sides.length < 2) {
      return List.of(setting);
    }
    var place = new Place("--set " + setting);
    List<String> all = new ArrayList<>();
    for (Target target : found) {
      String variable = target.variable.name();
      ScalarVariable scalar = target.variable.scalar();
      Linear linear =
          target
              .route
              .get()
              .orElseThrow(
                  () ->
                      place.error(
                          "a mapping lies on the way to "
                              + variable
                              + "; set that variable itself"));
      boolean plain = linear.factor() == 1 && linear.offset() == 0;
      String value = sides[1].strip();
      if (part.isEmpty() && !plain) {
        value = String.valueOf(linear.factor() * number(value, place) + linear.offset());
      } else if (part.equals(".table")) {
        scales.put(variable, linear);
      }
      boolean signal =
          !name.equals(key) || (scalar.input() && scalar.type() == ScalarVariable.Type.REAL);
      all.add((signal ? INPUTS : "") + variable + part + "=" + value);
    }
    return all;
  }

  private static double number(String text, Place place) {
    try {
      return Double.parseDouble(text);
    } catch (NumberFormatException e) {
      throw place.error(
          "this value is converted on its way, so it must be a number; for a table, set"
              + " NAME.table");
    }
  }
}

package portsplit.formats.toml;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import portsplit.model.Matrices;
import portsplit.model.Numbers;
import portsplit.model.Readouts;
import portsplit.model.Structure;

/** Reads the keys that only a second-order unit has. */
final class StructureOptions {
  static final List<String> KEYS = List.of("modes", "modalDamping", "outputs");

  /** More modes than this take hours to find. */
  private static final int MOST_MODES = 4000;

  private static final List<String> TAKEN =
      List.of(
          "energy",
          "supplied",
          "dissipated",
          "q",
          "v",
          "a",
          "mode",
          "modeRate",
          "horizon",
          "advances",
          "substeps",
          "moments",
          "gaussSteps",
          "rehearse",
          "rate",
          "exactFlow",
          "stepError",
          "clock");

  private StructureOptions() {}

  /** The model with what the unit's table says. */
  static Matrices apply(TomlValue table, Matrices model) {
    Optional<TomlValue> first = KEYS.stream().flatMap(key -> table.find(key).stream()).findFirst();
    if (first.isEmpty()) {
      return model;
    }
    Structure structure =
        Structure.of(model)
            .orElseThrow(
                () ->
                    first
                        .get()
                        .place
                        .error(
                            first.get().name
                                + " needs a model with M and K, but this one has "
                                + (model.given().isPresent() ? "A" : "J")));
    List<Structure.Output> outputs = new ArrayList<>(structure.options.outputs());
    for (TomlValue output : table.section("outputs").entries().values()) {
      outputs.add(output(output, model, structure.rows.all()));
    }
    return model.with(
        new Structure.Options(
            table.find("modes").map(node -> modes(node, table.name, structure)).orElse(0),
            table.find("modalDamping").map(StructureOptions::ratio).orElse(0.0),
            List.copyOf(outputs)));
  }

  private static double ratio(TomlValue node) {
    double ratio = SystemReader.checked(node, Numbers::nonNegative);
    if (ratio > 1) {
      throw node.place.error(
          "modalDamping is a share of critical damping, at most 1, but is %s; for %1$s%%, write %s"
              .formatted(Numbers.text(ratio), Numbers.text(ratio / 100)));
    }
    return ratio;
  }

  private static int modes(TomlValue node, String unit, Structure structure) {
    if (node.isText() && !node.text().equalsIgnoreCase("all")) {
      throw node.place.error("modes must be a number or \"all\", but is \"" + node.text() + "\"");
    }
    int count = node.isText() ? structure.size() : node.count(Integer.MAX_VALUE);
    int ports = structure.loads.numCols;
    if (count > structure.size()) {
      throw node.place.error(
          "modes is %s, but unit %s has only %s rows that can move; ask for fewer, or for \"all\""
              .formatted(count, unit, structure.size()));
    } else if (count > MOST_MODES) {
      throw node.place.error(
          "unit %s would have %s modes, but the limit is %s; ask for fewer, or leave them to the master"
              .formatted(unit, count, MOST_MODES));
    } else if (count < Math.min(ports, structure.size())) {
      throw node.place.error(
          "modes is %s, but unit %s has %s ports, and each needs one for its static deflection"
              .formatted(count, unit, ports));
    }
    return count;
  }

  private static Structure.Output output(TomlValue table, Matrices model, int rows) {
    String name = table.name;
    if (!name.matches("[A-Za-z_][A-Za-z0-9_]{0,63}")) {
      throw table.place.error(
          "the name of an output has only letters, digits and _, but this one is '" + name + "'");
    } else if (TAKEN.contains(name)
        || Structure.of(model).orElseThrow().options.outputs().stream()
            .anyMatch(other -> other.name().equals(name))
        || model.ports().stream().anyMatch(port -> port.name().equals(name))) {
      throw table.place.error("the unit has a port or variable named " + name + "; choose another");
    } else if (table.entries().isEmpty()) {
      throw table.place.error("output " + name + " has no terms; give some, as { \"q[2]\" = 1 }");
    }
    Readouts readouts = Readouts.of(model).orElseThrow();
    Map<String, Double> terms = new LinkedHashMap<>();
    for (TomlValue term : table.entries().values()) {
      if (readouts.indexOf(term.name) < 0) {
        throw term.place.error(
            "output %s sums q[i], v[i] and a[i] for i from 1 to %s, but one term is '%s'"
                .formatted(name, rows, term.name));
      }
      terms.put(term.name, term.number());
    }
    return new Structure.Output(name, terms);
  }
}

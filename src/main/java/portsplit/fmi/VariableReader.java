package portsplit.fmi;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads the ScalarVariables of a model description, with what they take from their types. */
final class VariableReader {
  private final Map<String, XmlElement> types = new HashMap<>();
  private final Function<String, PhysicalUnit> units;

  VariableReader(XmlElement root) {
    for (XmlElement type : root.all("TypeDefinitions", "SimpleType")) {
      type.children().forEach(typed -> types.putIfAbsent(type.text("name"), typed));
    }
    units = PhysicalUnit.among(root.all("UnitDefinitions", "Unit"));
  }

  ScalarVariable read(XmlElement variable) {
    for (XmlElement typed : variable.children()) {
      ScalarVariable.Type type =
          switch (typed.name()) {
            case "Real" -> ScalarVariable.Type.REAL;
            case "Integer", "Enumeration" -> ScalarVariable.Type.INTEGER;
            case "Boolean" -> ScalarVariable.Type.BOOLEAN;
            case "String" -> ScalarVariable.Type.STRING;
            default -> null;
          };
      if (type != null) {
        return read(variable, typed, type);
      }
    }
    throw variable.place().error("the variable " + variable.text("name") + " has no type");
  }

  private ScalarVariable read(XmlElement variable, XmlElement typed, ScalarVariable.Type type) {
    XmlElement declared = types.get(typed.text("declaredType", ""));
    Function<String, XmlElement> owner =
        attribute -> declared == null || typed.optional(attribute) != null ? typed : declared;
    Map<String, Long> items = items(declared);
    double min = bound(owner.apply("min"), "min", Double.NEGATIVE_INFINITY);
    double max = bound(owner.apply("max"), "max", Double.POSITIVE_INFINITY);
    if (!items.isEmpty()) {
      min = Math.max(min, (double) Collections.min(items.values()));
      max = Math.min(max, (double) Collections.max(items.values()));
    }
    String causality =
        variable.choice(
            "causality",
            "local",
            "parameter",
            "calculatedParameter",
            "input",
            "output",
            "independent");
    String variability =
        variable.choice("variability", "continuous", "discrete", "tunable", "fixed", "constant");
    String initial = variable.text("initial", "");
    boolean started = typed.optional("start") != null && !initial.equals("calculated");
    boolean real = type == ScalarVariable.Type.REAL;
    boolean ranged = min <= max;
    return new ScalarVariable(
        variable.text("name"),
        reference(variable),
        type,
        causality,
        real && variability.equals("continuous"),
        !variability.equals("constant")
            && (started || causality.equals("input") || causality.equals("parameter")),
        initial.equals("approx"),
        real && causality.equals("input") ? typed.number("start", 0) : 0,
        ranged ? min : Double.NEGATIVE_INFINITY,
        ranged ? max : Double.POSITIVE_INFINITY,
        units.apply(owner.apply("unit").text("unit", "")),
        owner.apply("relativeQuantity").flag("relativeQuantity"),
        1,
        items);
  }

  private static Map<String, Long> items(@Nullable XmlElement declared) {
    if (declared == null || declared.children().isEmpty()) {
      return Map.of();
    }
    Map<String, Long> items = new LinkedHashMap<>();
    declared.all("Item").forEach(item -> items.put(item.text("name"), item.whole("value")));
    return items;
  }

  /** Exporters spell "no bound" in many ways, such as {@code -inf} and {@code 1.#INF}. */
  private static double bound(XmlElement owner, String attribute, double none) {
    String text = owner.optional(attribute);
    try {
      return text == null ? none : Double.parseDouble(text);
    } catch (NumberFormatException e) {
      return none;
    }
  }

  private static int reference(XmlElement variable) {
    long reference = variable.whole("valueReference");
    if (reference != Integer.toUnsignedLong((int) reference)) {
      throw variable.place().error("the valueReference " + reference + " is out of range");
    }
    return (int) reference;
  }
}

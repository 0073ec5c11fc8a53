package portsplit.fmi.description;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The variables of a model description and their structure, in the terms that FMI 2 and 3 share.
 */
public abstract sealed class ModelVariables permits Fmi2Variables, Fmi3Variables {
  /**
   * A continuous state.
   *
   * @param variable null where the description does not say which it is
   * @param dependencies the states that its derivative declares to depend on; none if it does not
   *     say
   */
  public record State(
      @Nullable ScalarVariable variable, int rateReference, List<Integer> dependencies) {}

  final XmlElement root;
  final List<ScalarVariable> scalars = new ArrayList<>();
  final Map<String, ScalarVariable> byName = new LinkedHashMap<>();

  /** For each output that declares its dependencies, the inputs among them, by value reference. */
  final Map<List<Object>, Set<List<Object>>> declaredInputs = new HashMap<>();

  /** The declared types, by name. */
  final Map<String, XmlElement> types = new HashMap<>();

  /** The input and output clocks. */
  public final List<Clock> clocks = new ArrayList<>();

  /** For each clocked variable, the value references of its clocks. */
  final Map<Integer, List<Integer>> clocked = new HashMap<>();

  final Set<String> tunable = new HashSet<>();

  /** The start values of the scalar inputs and parameters, as they are written. */
  final Map<String, String> starts = new HashMap<>();

  /** The seconds in one unit of the independent variable. */
  double timeUnit = 1;

  private final Function<String, PhysicalUnit> units;

  ModelVariables(XmlElement root) {
    this.root = root;
    units = PhysicalUnit.among(root.all("UnitDefinitions", "Unit"));
  }

  abstract int stateCount();

  public abstract List<State> states();

  abstract long eventIndicators();

  /** Why the description's variable of this name cannot be used; empty if there is none. */
  Optional<String> unsupported(String name) {
    return Optional.empty();
  }

  final void add(ScalarVariable scalar) {
    scalars.add(scalar);
    byName.putIfAbsent(scalar.name(), scalar);
  }

  /** What an array's elements share, and a variable with its aliases. */
  static List<Object> key(ScalarVariable scalar) {
    return List.of(scalar.type(), scalar.reference());
  }

  /** Notes the inputs among the variables that an output declares to depend on. */
  final void declare(ScalarVariable output, Stream<ScalarVariable> dependencies) {
    declaredInputs.put(
        key(output),
        dependencies
            .filter(ScalarVariable::input)
            .map(ModelVariables::key)
            .collect(Collectors.toSet()));
  }

  /** The words of an attribute that is a list. */
  static List<String> words(String list) {
    return list.isBlank() ? List.of() : List.of(list.strip().split("\\s+"));
  }

  /**
   * Reads one variable, with what it takes from its declared type.
   *
   * @param typed the element that has its unit, range and start value
   */
  final ScalarVariable read(
      String name,
      XmlElement variable,
      XmlElement typed,
      ScalarVariable.Storage storage,
      double start) {
    ScalarVariable.Type type = storage.encoding().type();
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
            "structuralParameter",
            "input",
            "output",
            "independent");
    String variability =
        variable.choice("variability", "continuous", "discrete", "tunable", "fixed", "constant");
    String initial = variable.text("initial", "");
    boolean started =
        (typed.optional("start") != null || typed.first("Start").isPresent())
            && !initial.equals("calculated");
    boolean real = type == ScalarVariable.Type.REAL;
    boolean ranged = min <= max;
    PhysicalUnit unit = units.apply(owner.apply("unit").text("unit", ""));
    if (causality.equals("independent")
        && unit.known()
        && !unit.conflictsWith(PhysicalUnit.among(List.of()).apply("s"))) {
      timeUnit = unit.factor();
    } else if (causality.equals("parameter") && variability.equals("tunable")) {
      tunable.add(name);
    }
    if (started
        && storage.length() == 1
        && (causality.equals("input") || causality.equals("parameter"))) {
      starts.put(name, typed.text("start", ""));
    }
    // An Int32 is cut off where it is set, which spares its input a check in every step.
    Encoding limits = storage.encoding() == Encoding.INT32 ? Encoding.FLOAT64 : storage.encoding();
    return new ScalarVariable(
        name,
        reference(variable),
        type,
        causality,
        real
            && variability.equals("continuous")
            && variable.text("clocks", "").isBlank()
            && !causality.endsWith("arameter"),
        !variability.equals("constant")
            && (started || causality.equals("input") || causality.equals("parameter")),
        initial.equals("approx"),
        real && causality.equals("input") ? start : 0,
        ranged ? Math.max(min, limits.min) : limits.min,
        ranged ? Math.min(max, limits.max) : limits.max,
        unit,
        owner.apply("relativeQuantity").flag("relativeQuantity"),
        1,
        items,
        storage);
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

  static int reference(XmlElement variable) {
    long reference = variable.whole("valueReference");
    if (reference != Integer.toUnsignedLong((int) reference)) {
      throw variable.place().error("the valueReference " + reference + " is out of range");
    }
    return (int) reference;
  }
}

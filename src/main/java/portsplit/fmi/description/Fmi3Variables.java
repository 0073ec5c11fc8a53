package portsplit.fmi.description;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;
import portsplit.model.Limits;

/**
 * The variables of FMI 3, whose structure refers to them by their value reference. An array becomes
 * its elements, {@code A[1,2]}, at the size that the structural parameters give it.
 */
public final class Fmi3Variables extends ModelVariables {
  /** The structural parameters that the user has set. */
  public final Map<ScalarVariable, Object> structure = new LinkedHashMap<>();

  private final Map<Long, XmlElement> declarations = new HashMap<>();
  private final Map<Long, List<ScalarVariable>> elements = new HashMap<>();
  private final Map<String, String> unsupported = new HashMap<>();
  private final Map<String, Object> settings;

  /** Of the settings, only those of structural parameters count. */
  Fmi3Variables(XmlElement root, Map<String, Object> settings) {
    super(root);
    this.settings = settings;
    root.all("TypeDefinitions")
        .forEach(
            list -> list.children().forEach(type -> types.putIfAbsent(type.text("name"), type)));
    List<XmlElement> variables =
        root.first("ModelVariables").map(XmlElement::children).orElse(List.of());
    for (XmlElement variable : variables) {
      if (declarations.put(variable.whole("valueReference"), variable) != null) {
        throw variable
            .place()
            .error("the valueReference of " + variable.text("name") + " is used twice");
      }
    }
    variables.forEach(this::read);
    for (XmlElement output : root.all("ModelStructure", "Output")) {
      String dependencies = output.optional("dependencies");
      List<ScalarVariable> outputs = elementsOf(output.text("valueReference"), output);
      if (dependencies != null && !outputs.isEmpty()) {
        declare(
            outputs.get(0),
            words(dependencies).stream()
                .flatMap(word -> elementsOf(word, output).stream().limit(1)));
      }
    }
  }

  private void read(XmlElement variable) {
    String name = variable.text("name");
    String tag = variable.name().equals("Enumeration") ? Encoding.INT64.tag : variable.name();
    Optional<Encoding> encoding =
        Arrays.stream(Encoding.values()).filter(known -> known.tag.equals(tag)).findFirst();
    String causality = variable.text("causality", "local");
    List<XmlElement> ticking =
        words(variable.text("clocks", "")).stream()
            .map(word -> declaration(word, variable))
            .toList();
    if (encoding.isEmpty()) {
      unsupported.put(name, "is of the type " + tag);
      return;
    } else if ((tag.equals("Clock") && !exposed(variable))
        || !ticking.stream().allMatch(Fmi3Variables::exposed)) {
      unsupported.put(name, "belongs to a clock that only the FMU sees");
      return;
    } else if (!ticking.isEmpty()) {
      clocked.put(reference(variable), ticking.stream().map(ModelVariables::reference).toList());
    }
    List<String> indices = indices(variable);
    List<String> starts = starts(variable);
    List<ScalarVariable> all = new ArrayList<>();
    for (int i = 0; i < indices.size(); i++) {
      var storage = new ScalarVariable.Storage(encoding.get(), i, indices.size());
      boolean input =
          causality.equals("input")
              && encoding.get().type() == ScalarVariable.Type.REAL
              && !starts.isEmpty();
      double start =
          input ? number(starts.get(Math.min(i, starts.size() - 1)), variable).doubleValue() : 0;
      all.add(read(name + indices.get(i), variable, variable, storage, start));
      add(all.get(i));
      for (XmlElement alias : variable.all("Alias")) {
        String other = alias.text("name") + indices.get(i);
        byName.putIfAbsent(other, read(other, variable, variable, storage, start));
      }
    }
    elements.put(variable.whole("valueReference"), all);
    if (tag.equals("Clock")) {
      all.forEach(
          clock ->
              clocks.add(
                  Clock.read(clock, variable, types.get(variable.text("declaredType", "")))));
    }
    if (!indices.equals(List.of(""))) {
      unsupported.put(
          name,
          indices.isEmpty()
              ? "is an empty array"
              : "is an array; name an element, such as " + name + indices.get(0));
    } else if (all.get(0).structural() && settings.containsKey(name)) {
      structure.put(all.get(0), settings.get(name));
    }
  }

  private static boolean exposed(XmlElement clock) {
    return clock.name().equals("Clock")
        && List.of("input", "output").contains(clock.text("causality", ""));
  }

  /** Whether initialisation computes it. */
  public boolean initialUnknown(ScalarVariable scalar) {
    return root.all("ModelStructure", "InitialUnknown").stream()
        .anyMatch(entry -> reference(entry) == scalar.reference());
  }

  /** What follows the name of each element; one empty text for a scalar. */
  private List<String> indices(XmlElement variable) {
    List<String> indices = List.of("");
    for (XmlElement dimension : variable.all("Dimension")) {
      long size = size(dimension);
      if (size < 0 || size > Limits.STATES || size * indices.size() > Limits.STATES) {
        throw dimension
            .place()
            .error(
                "the array %s cannot have a dimension of %s"
                    .formatted(variable.text("name"), size));
      }
      indices =
          indices.stream()
              .flatMap(before -> LongStream.rangeClosed(1, size).mapToObj(i -> before + "," + i))
              .toList();
    }
    return indices.stream()
        .map(list -> list.isEmpty() ? "" : "[" + list.substring(1) + "]")
        .toList();
  }

  private long size(XmlElement dimension) {
    if (dimension.optional("valueReference") == null) {
      return dimension.whole("start");
    }
    XmlElement parameter = declaration(dimension.text("valueReference"), dimension);
    return settings.get(parameter.text("name")) instanceof Number given
            && parameter.text("causality", "").equals("structuralParameter")
        ? given.longValue()
        : parameter.whole("start");
  }

  private XmlElement declaration(String reference, XmlElement user) {
    XmlElement found =
        reference.strip().matches("[0-9]{1,10}")
            ? declarations.get(Long.valueOf(reference.strip()))
            : null;
    if (found == null) {
      throw user.place().error("'" + reference + "' is not the valueReference of a variable");
    }
    return found;
  }

  private List<ScalarVariable> elementsOf(String reference, XmlElement user) {
    return elements.getOrDefault(declaration(reference, user).whole("valueReference"), List.of());
  }

  private static List<String> starts(XmlElement variable) {
    return List.of("String", "Binary").contains(variable.name())
        ? variable.all("Start").stream().map(start -> start.text("value", "")).toList()
        : words(variable.text("start", ""));
  }

  private static Number number(String text, XmlElement variable) {
    try {
      return text.matches("[+-]?[0-9]{1,18}")
          ? (Number) Long.valueOf(text)
          : (Number) Double.valueOf(text.replace("INF", "Infinity"));
    } catch (NumberFormatException e) {
      throw variable
          .place()
          .error(
              "the start value '%s' of %s is not a number".formatted(text, variable.text("name")));
    }
  }

  /** The start values of this element's whole array; empty if they do not fit its size. */
  public List<Object> startValues(ScalarVariable element) {
    XmlElement variable = declaration(Integer.toUnsignedString(element.reference()), root);
    List<Object> starts =
        starts(variable).stream()
            .map(
                text ->
                    switch (element.type()) {
                      case STRING -> (Object) text;
                      case BOOLEAN -> text.equals("true") || text.equals("1");
                      case REAL, INTEGER -> number(text, variable);
                    })
            .toList();
    int length = element.storage().length();
    return starts.size() == 1
        ? Collections.nCopies(length, starts.get(0))
        : starts.size() == length ? starts : List.of();
  }

  @Override
  Optional<String> unsupported(String name) {
    return Optional.ofNullable(unsupported.get(name));
  }

  private int count(String kind) {
    return root.all("ModelStructure", kind).stream()
        .mapToInt(entry -> elementsOf(entry.text("valueReference"), entry).size())
        .sum();
  }

  @Override
  int stateCount() {
    return count("ContinuousStateDerivative");
  }

  @Override
  long eventIndicators() {
    return count("EventIndicator");
  }

  @Override
  public List<State> states() {
    List<XmlElement> entries = root.all("ModelStructure", "ContinuousStateDerivative");
    // Dependencies among arrays would fill whole blocks, so only those among scalars are kept.
    Map<String, Integer> scalarStates = new HashMap<>();
    int count = 0;
    for (XmlElement entry : entries) {
      int size = elementsOf(entry.text("valueReference"), entry).size();
      if (size == 1) {
        scalarStates.put(stateOf(entry), count);
      }
      count += size;
    }
    List<State> states = new ArrayList<>();
    for (XmlElement entry : entries) {
      List<ScalarVariable> rates = elementsOf(entry.text("valueReference"), entry);
      List<ScalarVariable> variables =
          stateOf(entry).isEmpty() ? List.of() : elementsOf(stateOf(entry), entry);
      List<Integer> dependencies =
          words(entry.text("dependencies", "")).stream()
              .filter(scalarStates::containsKey)
              .map(scalarStates::get)
              .toList();
      for (int i = 0; i < rates.size(); i++) {
        states.add(
            new State(
                variables.size() == rates.size() ? variables.get(i) : null,
                rates.get(i).reference(),
                dependencies));
      }
    }
    return states;
  }

  private String stateOf(XmlElement entry) {
    return declaration(entry.text("valueReference"), entry).text("derivative", "").strip();
  }
}

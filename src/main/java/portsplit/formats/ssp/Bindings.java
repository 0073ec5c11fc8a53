package portsplit.formats.ssp;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import portsplit.fmi.description.XmlElement;
import portsplit.model.InputException;
import portsplit.model.Names;
import portsplit.model.Place;

/** Gives the values of parameter bindings to the connectors and variables that they name. */
final class Bindings {
  static final Supplier<SspFiles> NO_COMPONENT =
      () -> {
        throw new InputException(
            "sourceBase=\"component\" needs a component with an FMU, .ssd or .ssp");
      };

  /** One binding being applied. */
  private record Binding(
      Element owner,
      Definitions definitions,
      int depth,
      Map<String, Object> given,
      Omissions omitted) {}

  private final Consumer<String> remarks;

  private final Sizes sizes;

  Bindings(Sizes sizes, Consumer<String> remarks) {
    this.sizes = sizes;
    this.remarks = remarks;
  }

  /** Applies an element's bindings in rising priority, over those that were applied before. */
  void apply(
      Element owner,
      XmlElement xml,
      Description description,
      int depth,
      Supplier<SspFiles> component) {
    var omitted = new Omissions();
    for (XmlElement holder : xml.all("ParameterBindings", "ParameterBinding")) {
      XmlElement set =
          base(holder, description, component)
              .content(
                  holder, "application/x-ssp-parameter-set", "ParameterValues", "ParameterSet");
      var binding =
          new Binding(
              owner,
              Definitions.in(set).or(description.definitions()),
              depth,
              new HashMap<>(),
              omitted);
      Map<String, List<XmlElement>> parameters = new LinkedHashMap<>();
      for (XmlElement parameter : set.all("Parameters", "Parameter")) {
        String name = holder.text("prefix", "") + parameter.text("name");
        parameters.computeIfAbsent(name, key -> new ArrayList<>()).add(parameter);
      }
      XmlElement mapping = holder.first("ParameterMapping").orElse(null);
      if (mapping == null) {
        parameters.forEach(
            (name, all) ->
                all.forEach(each -> sizes.attempt(() -> bind(binding, name, each, typed(each)))));
      } else {
        map(
            binding,
            parameters,
            base(mapping, description, component)
                .content(mapping, "application/x-ssp-parameter-mapping", "ParameterMapping"));
      }
    }
    omitted.report(remarks);
  }

  private static SspFiles base(
      XmlElement holder, Description description, Supplier<SspFiles> component) {
    String base = holder.text("sourceBase", "SSD");
    if (!List.of("SSD", "component").contains(base)) {
      throw holder.place().error(Names.unknown("sourceBase", base, List.of("SSD", "component")));
    }
    return base.equals("SSD") || holder.text("source", "").isEmpty()
        ? description.files()
        : holder.place().blame(component);
  }

  /** With a mapping, only the mapped values apply, and only by their new names. */
  private void map(Binding binding, Map<String, List<XmlElement>> parameters, XmlElement mapping) {
    Map<String, List<XmlElement>> unmapped = new LinkedHashMap<>(parameters);
    for (XmlElement entry : mapping.all("MappingEntry")) {
      String source = entry.text("source");
      unmapped.remove(source);
      if (!parameters.containsKey(source) && !source.isEmpty()) { // templates leave it empty
        binding.omitted.add(
            "mapping entries whose source is not in the parameter set", source, entry.place());
      }
      for (XmlElement parameter : parameters.getOrDefault(source, List.of())) {
        sizes.attempt(() -> bind(binding, entry.text("target"), parameter, entry));
      }
    }
    unmapped.forEach(
        (name, all) -> {
          String first = Indices.names(name, binding.owner.indices(name)).get(0);
          if (!binding.owner.named(first).isEmpty() && !binding.given.containsKey(first)) {
            binding.omitted.add(
                "parameters that their binding's mapping leaves out",
                binding.owner.path + name,
                all.get(0).place());
          }
        });
  }

  /** Binds a scalar, or an array element by element. */
  private static void bind(Binding binding, String name, XmlElement parameter, XmlElement link) {
    XmlElement typed = typed(parameter);
    List<String> own = binding.owner.indices(name);
    if (own.isEmpty() && binding.owner.named(name).isEmpty()) {
      binding.omitted.add(
          "parameters that match no variable", binding.owner.path + name, link.place());
      return;
    }
    List<String> declared = Indices.declared(parameter);
    List<String> names = Indices.names(name, own.isEmpty() || declared.isEmpty() ? own : declared);
    List<Object> values = Values.all(typed);
    if (values.size() != names.size()) {
      throw typed
          .place()
          .error("%s needs %s values, but has %s".formatted(name, names.size(), values.size()));
    }
    for (int i = 0; i < names.size(); i++) {
      bind(binding, names.get(i), values.get(i), typed, link);
    }
  }

  private static void bind(
      Binding binding, String name, Object value, XmlElement typed, XmlElement link) {
    Place place = link.place();
    String full = binding.owner.path + name;
    List<Connector.End> targets = binding.owner.named(name);
    if (targets.isEmpty()) {
      throw place.error("the array has no element " + full);
    }
    Object earlier = binding.given.put(name, value);
    if (earlier != null && !earlier.equals(value)) {
      binding.omitted.add(
          "all but the last of the values that one binding gives for a name", full, place);
    }
    for (Connector.End end : targets) {
      Connector target = end.connector();
      Definitions definitions = binding.definitions;
      if (target.implementation instanceof Connector.Variable variable) {
        definitions = definitions.or(variable.component().definitions());
        if (!variable.scalar().settable()) {
          binding.omitted.add("parameters for variables that the FMU computes", full, place);
          continue;
        }
      }
      String unit = value instanceof Number ? typed.text("unit", "") : "";
      var source = new Connector(full, definitions.unit(unit), definitions.items(typed), null);
      var way = new Link(source.as("parameter"), target.as(end.kind()), link);
      target.bound = new Connector.Bound(value, way, binding.depth);
    }
  }

  private static XmlElement typed(XmlElement parameter) {
    return parameter.children().stream()
        .filter(child -> !List.of("Annotations", "Dimension").contains(child.name()))
        .findFirst()
        .orElseThrow(
            () ->
                parameter
                    .place()
                    .error("the parameter " + parameter.text("name") + " has no value"));
  }
}

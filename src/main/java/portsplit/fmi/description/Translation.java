package portsplit.fmi.description;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import portsplit.model.Place;
import portsplit.model.SubsystemSource;

/** Describes FMI 1 FMUs and Java subsystems as FMI 2 would, so that the rest knows one form. */
final class Translation {
  private static final String VARIES = "canHandleVariableCommunicationStepSize";

  private Translation() {}

  static XmlElement ofSubsystem(SubsystemSource.Shape shape, Place unit) {
    XmlElement root = XmlElement.of("fmiModelDescription", unit).with("fmiVersion", "2.0");
    List<XmlElement> variables = new ArrayList<>();
    List<XmlElement> outputs = new ArrayList<>();
    Set<String> names = new HashSet<>();
    for (boolean input : List.of(true, false)) {
      Stream<String> ofPorts = shape.ports().stream().map(port -> port + (input ? ".u" : ".y"));
      for (String name :
          Stream.concat(ofPorts, (input ? shape.inputs() : shape.outputs()).stream()).toList()) {
        if (!names.add(name)) {
          throw unit.error("two of its variables are named '" + name + "'");
        }
        variables.add(
            root.like("ScalarVariable", List.of(root.like("Real", List.of())))
                .with("name", name)
                .with("valueReference", String.valueOf(variables.size()))
                .with("causality", input ? "input" : "output"));
        if (!input && !shape.feedthrough()) {
          outputs.add(dependencies(root, variables.size(), ""));
        }
      }
    }
    XmlElement side =
        root.like("CoSimulation", List.of())
            .with(VARIES, "true")
            .with("canGetAndSetFMUstate", String.valueOf(shape.repeatable()));
    return whole(root, List.of(side), variables, outputs);
  }

  static XmlElement ofFmi1(XmlElement root, Place fmu) {
    if (root.first("Implementation", "CoSimulation_StandAlone").isEmpty()) {
      throw fmu.error(
          "is an FMI 1.0 FMU %s, and of those only stand-alone Co-Simulation runs; export it as that, or as FMI 2.0 or 3.0"
              .formatted(
                  root.first("Implementation").isEmpty()
                      ? "for Model Exchange"
                      : "that needs its tool"));
    }
    boolean varies =
        root.all("Implementation", "CoSimulation_StandAlone", "Capabilities").stream()
            .anyMatch(capabilities -> capabilities.flag(VARIES));
    List<XmlElement> head = new ArrayList<>(root.all("DefaultExperiment"));
    head.add(
        root.like("CoSimulation", List.of())
            .with("modelIdentifier", root.text("modelIdentifier"))
            .with(VARIES, String.valueOf(varies)));
    head.add(
        root.like(
            "TypeDefinitions",
            root.all("TypeDefinitions", "Type").stream().map(Translation::type).toList()));
    List<XmlElement> variables = root.all("ModelVariables", "ScalarVariable");
    Map<String, Integer> indices = new HashMap<>();
    for (int i = 0; i < variables.size(); i++) {
      indices.put(variables.get(i).text("name"), i + 1);
    }
    List<XmlElement> outputs = new ArrayList<>();
    for (int i = 0; i < variables.size(); i++) {
      for (XmlElement direct : variables.get(i).all("DirectDependency")) {
        List<String> inputs = direct.all("Name").stream().map(XmlElement::content).toList();
        if (indices.keySet().containsAll(inputs)) { // else it may depend on any
          outputs.add(
              dependencies(
                  direct,
                  i + 1,
                  inputs.stream()
                      .map(name -> String.valueOf(indices.get(name)))
                      .collect(Collectors.joining(" "))));
        }
      }
    }
    return whole(root, head, variables.stream().map(Translation::variable).toList(), outputs);
  }

  /** The items of an enumeration have no values in FMI 1: they count from 1. */
  private static XmlElement type(XmlElement type) {
    List<XmlElement> kinds = new ArrayList<>();
    for (XmlElement kind : type.children()) {
      List<XmlElement> items = new ArrayList<>();
      kind.all("Item")
          .forEach(item -> items.add(item.with("value", String.valueOf(items.size() + 1))));
      kinds.add(kind.holding(items));
    }
    return type.like("SimpleType", kinds).with("name", type.text("name"));
  }

  private static XmlElement variable(XmlElement variable) {
    String causality = variable.choice("causality", "internal", "input", "output", "none");
    String variability =
        variable.choice("variability", "continuous", "discrete", "parameter", "constant");
    boolean started = variable.children().stream().anyMatch(type -> type.optional("start") != null);
    boolean guess =
        variable.children().stream().anyMatch(type -> type.text("fixed", "").equals("false"));
    if (variability.equals("parameter") && !causality.equals("output")) {
      return variable
          .with(
              "causality",
              started || causality.equals("input") ? "parameter" : "calculatedParameter")
          .with("variability", "fixed");
    }
    return variable
        .with("causality", causality.endsWith("put") ? causality : "local")
        .with("variability", variability.equals("parameter") ? "discrete" : variability)
        .with("initial", guess && !causality.equals("input") ? "approx" : "");
  }

  private static XmlElement dependencies(XmlElement near, int index, String inputs) {
    return near.like("Unknown", List.of())
        .with("index", String.valueOf(index))
        .with("dependencies", inputs);
  }

  private static XmlElement whole(
      XmlElement root,
      List<XmlElement> head,
      List<XmlElement> variables,
      List<XmlElement> outputs) {
    List<XmlElement> parts = new ArrayList<>(head);
    parts.add(root.like("ModelVariables", variables));
    parts.add(root.like("ModelStructure", List.of(root.like("Outputs", outputs))));
    return root.holding(parts);
  }
}

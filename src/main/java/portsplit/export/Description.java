package portsplit.export;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;
import portsplit.fmi.ModelDescription;
import portsplit.model.Chain;
import portsplit.model.Limits;
import portsplit.model.Model;
import portsplit.model.Numbers;
import portsplit.model.Spring;
import portsplit.model.Version;

/** Writes modelDescription.xml. */
final class Description {
  /** Stands for the GUID, which is a hash of everything else. */
  static final String NO_GUID = "{00000000-0000-0000-0000-000000000000}";

  /** For the host's integrator. Hosts scale it by the nominal 1, and states are often far less. */
  private static final double TOLERANCE = 1e-8;

  /** The exponents of kg, m and s. */
  private static final Map<String, List<Integer>> UNITS =
      Map.of(
          "kg",
          List.of(1, 0, 0),
          "m",
          List.of(0, 1, 0),
          "s",
          List.of(0, 0, 1),
          "m/s",
          List.of(0, 1, -1),
          "N",
          List.of(1, 1, -2),
          "N.s",
          List.of(1, 1, -1),
          "N/m",
          List.of(1, 0, -2),
          "N.s/m",
          List.of(1, 0, -1),
          "J",
          List.of(1, 2, -2),
          "W",
          List.of(1, 2, -3));

  private final FmuContents blueprint;
  private final FmuVariables variables;
  private final XmlWriter xml = new XmlWriter();

  private Description(FmuContents blueprint, FmuVariables variables) {
    this.blueprint = blueprint;
    this.variables = variables;
  }

  /** The text, with {@link #NO_GUID}. It lists the source file if there is one. */
  static String write(FmuContents blueprint, FmuVariables variables, @Nullable String source) {
    var description = new Description(blueprint, variables);
    description.xml.open(
        "fmiModelDescription",
        "fmiVersion",
        "2.0",
        "modelName",
        blueprint.unit().name(),
        "guid",
        NO_GUID,
        "description",
        summary(blueprint),
        "generationTool",
        Version.TOOL,
        "variableNamingConvention",
        "structured",
        "numberOfEventIndicators",
        blueprint.offersModelExchange() ? 0 : null);
    if (blueprint.offersModelExchange()) {
      description.side("ModelExchange", "completedIntegratorStepNotNeeded", true, source);
    }
    description.side(
        "CoSimulation",
        "canHandleVariableCommunicationStepSize",
        blueprint.coupling() == null,
        source);
    description.settings();
    description.annotation();
    description.variables();
    description.structure();
    return description.xml.close().finish();
  }

  static String summary(FmuContents blueprint) {
    Model model = blueprint.model();
    String what =
        model instanceof Chain chain
            ? "Mass-spring-damper chain of "
                + chain.masses()
                + (chain.masses() == 1 ? " mass" : " masses")
            : model instanceof Spring
                ? "Spring"
                : "Linear port-Hamiltonian system of order " + model.states().size();
    return blueprint.coupling() == null
        ? what
        : what
            + ", self-coupling at a fixed step of "
            + Numbers.text(blueprint.plan().step(), 15)
            + " s";
  }

  private void side(String name, String flag, boolean value, @Nullable String source) {
    xml.open(
        name,
        "modelIdentifier",
        blueprint.identifier(),
        flag,
        value,
        "canNotUseMemoryManagementFunctions",
        true,
        "canGetAndSetFMUstate",
        true,
        "canSerializeFMUstate",
        true,
        "providesDirectionalDerivative",
        blueprint.offersModelExchange());
    if (source != null) {
      xml.open("SourceFiles").leaf("File", "name", source).close();
    }
    xml.close();
  }

  private void settings() {
    xml.open("UnitDefinitions");
    Set<String> used =
        variables.entries.stream()
            .map(entry -> entry.variable().unit())
            .collect(Collectors.toSet());
    new TreeMap<>(UNITS)
        .forEach(
            (unit, powers) -> {
              if (used.contains(unit)) {
                List<@Nullable Integer> shown =
                    powers.stream().map(power -> power == 0 ? null : power).toList();
                xml.open("Unit", "name", unit)
                    .leaf("BaseUnit", "kg", shown.get(0), "m", shown.get(1), "s", shown.get(2))
                    .close();
              }
            });
    xml.close().open("LogCategories");
    xml.leaf(
        "Category", "name", "logStatusError", "description", "Errors; these are always logged");
    xml.leaf("Category", "name", "logCalls", "description", "Every FMI call");
    xml.leaf("Category", "name", "logAll", "description", "Everything").close();
    xml.leaf(
        "DefaultExperiment",
        "startTime",
        blueprint.plan().start(),
        "stopTime",
        blueprint.defaultStop(),
        "tolerance",
        blueprint.offersModelExchange() ? TOLERANCE : null,
        "stepSize",
        blueprint.defaultStep());
  }

  private void annotation() {
    xml.open("VendorAnnotations").open("Tool", "name", ModelDescription.TOOL);
    if (blueprint.coupling() != null) {
      xml.leaf(
          "SelfCoupling",
          "version",
          ModelDescription.CONTRACT_VERSION,
          "step",
          blueprint.plan().step());
    } else {
      Model model = blueprint.model();
      DMatrixSparseCSC b = model.inputMatrix();
      xml.open(
          "PortContract",
          "version",
          ModelDescription.CONTRACT_VERSION,
          "states",
          model.states().size());
      for (int port = 0; port < b.numCols; port++) {
        xml.open("Port", "name", model.ports().get(port).name());
        for (int k = b.col_idx[port]; k < b.col_idx[port + 1]; k++) {
          if (variables.position(VariableGroup.STATE.reference(b.nz_rows[k])) > 0) {
            xml.leaf(
                "Kick", "state", model.states().get(b.nz_rows[k]).name(), "gain", b.nz_values[k]);
          }
        }
        xml.close();
      }
      xml.close();
    }
    xml.close().close();
  }

  private void variables() {
    xml.open("ModelVariables");
    for (FmuVariables.Entry entry : variables.entries) {
      FmuVariables.Role role = entry.role();
      String unit = entry.variable().unit();
      xml.open(
          "ScalarVariable",
          "name",
          entry.variable().name(),
          "valueReference",
          entry.reference(),
          "description",
          entry.description(),
          "causality",
          role.causality,
          "variability",
          role.variability,
          "initial",
          role.initial);
      xml.leaf(
          "Real",
          "unit",
          unit.isEmpty() ? null : unit,
          "min",
          entry.group() == VariableGroup.PARAMETER ? 0 : null,
          "start",
          entry.start(),
          "derivative",
          entry.group() == VariableGroup.DERIVATIVE
              ? variables.position(variables.stateOf(entry))
              : null);
      xml.close();
    }
    xml.open(
        "ScalarVariable",
        "name",
        "substeps",
        "valueReference",
        0,
        "description",
        "Implicit midpoint steps in each advance",
        "causality",
        "parameter",
        "variability",
        "fixed");
    xml.leaf("Integer", "min", 1, "max", Limits.SUBSTEPS, "start", blueprint.unit().substeps());
    xml.close().close();
  }

  private void structure() {
    var dependencies = new Dependencies(blueprint, variables);
    Predicate<FmuVariables.Entry> derivative = entry -> entry.group() == VariableGroup.DERIVATIVE;
    // While running, parameters are not among the knowns, and states only if they are declared.
    Predicate<FmuVariables.Entry> running =
        entry ->
            entry.role().input()
                || (entry.role() == FmuVariables.Role.STATE && blueprint.offersModelExchange());
    xml.open("ModelStructure");
    unknowns("Outputs", entry -> entry.role().output(), running, dependencies);
    if (blueprint.offersModelExchange()) {
      unknowns("Derivatives", derivative, running, dependencies);
    }
    unknowns(
        "InitialUnknowns",
        derivative.or(entry -> entry.role().output() && entry.start() == null),
        entry -> true,
        dependencies);
    xml.close();
  }

  private void unknowns(
      String name,
      Predicate<FmuVariables.Entry> listed,
      Predicate<FmuVariables.Entry> known,
      Dependencies dependencies) {
    xml.open(name);
    for (FmuVariables.Entry entry : variables.entries) {
      if (listed.test(entry)) {
        IntStream positions =
            dependencies
                .of(entry)
                .map(variables::position)
                .filter(at -> at > 0 && known.test(variables.entries.get(at - 1)));
        if (entry.group() == VariableGroup.PORT_AHEAD && name.equals("InitialUnknowns")) {
          positions =
              IntStream.concat(positions, IntStream.of(variables.entries.size() + 1)); // substeps
        }
        String list =
            positions
                .distinct()
                .sorted()
                .mapToObj(Integer::toString)
                .collect(Collectors.joining(" "));
        xml.leaf("Unknown", "index", variables.position(entry.reference()), "dependencies", list);
      }
    }
    xml.close();
  }
}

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
import portsplit.algebra.Sparse;
import portsplit.fmi.description.ModelDescription;
import portsplit.model.Chain;
import portsplit.model.Limits;
import portsplit.model.ModalForm;
import portsplit.model.Model;
import portsplit.model.Numbers;
import portsplit.model.Pencil;
import portsplit.model.PortPosition;
import portsplit.model.Spring;
import portsplit.model.Version;

/** Writes modelDescription.xml. */
final class ModelDescriptionWriter {
  /** Stands for the GUID, which is a hash of everything else. */
  static final String NO_GUID = "{00000000-0000-0000-0000-000000000000}";

  /** For the host's integrator. Hosts scale it by the nominal 1, and states are often far less. */
  private static final double TOLERANCE = 1e-8;

  private static final List<String> BASE_UNITS = List.of("kg", "m", "s", "A");

  /**
   * The exponents of the base units, without the zeros at the end. The radian is left out, as
   * OpenModelica does: OMSimulator connects two variables only if all their exponents agree.
   */
  private static final Map<String, List<Integer>> UNITS =
      Map.ofEntries(
          Map.entry("kg", List.of(1)),
          Map.entry("m", List.of(0, 1)),
          Map.entry("s", List.of(0, 0, 1)),
          Map.entry("1/s", List.of(0, 0, -1)),
          Map.entry("m/s", List.of(0, 1, -1)),
          Map.entry("rad/s", List.of(0, 0, -1)),
          Map.entry("N", List.of(1, 1, -2)),
          Map.entry("N.m", List.of(1, 2, -2)),
          Map.entry("N.s", List.of(1, 1, -1)),
          Map.entry("N/m", List.of(1, 0, -2)),
          Map.entry("N.s/m", List.of(1, 0, -1)),
          Map.entry("rad", List.of(0)),
          Map.entry("kg.m2", List.of(1, 2)),
          Map.entry("N.m.s", List.of(1, 2, -1)),
          Map.entry("N.m/rad", List.of(1, 2, -2)),
          Map.entry("N.m.s/rad", List.of(1, 2, -1)),
          Map.entry("J", List.of(1, 2, -2)),
          Map.entry("W", List.of(1, 2, -3)),
          Map.entry("A", List.of(0, 0, 0, 1)),
          Map.entry("V", List.of(1, 2, -3, -1)));

  private final FmuContents contents;
  private final FmuVariables variables;
  private final XmlWriter xml = new XmlWriter();

  private ModelDescriptionWriter(FmuContents contents, FmuVariables variables) {
    this.contents = contents;
    this.variables = variables;
  }

  /** The text, with {@link #NO_GUID}. It lists the source file if there is one. */
  static String write(FmuContents contents, FmuVariables variables, @Nullable String source) {
    var description = new ModelDescriptionWriter(contents, variables);
    description
        .xml
        .open("fmiModelDescription")
        .with("fmiVersion", "2.0")
        .with("modelName", contents.unit().name())
        .with("guid", NO_GUID)
        .with("description", summary(contents))
        .with("generationTool", Version.TOOL)
        .with("variableNamingConvention", "structured")
        .with("numberOfEventIndicators", contents.offersModelExchange() ? 0 : null);
    if (contents.offersModelExchange()) {
      description.interfaceType("ModelExchange", "completedIntegratorStepNotNeeded", true, source);
    }
    description.interfaceType(
        "CoSimulation",
        "canHandleVariableCommunicationStepSize",
        contents.coupling() == null,
        source);
    description.settings();
    description.annotation();
    description.variables();
    description.structure();
    return description.xml.close().finish();
  }

  static String summary(FmuContents contents) {
    Model model = contents.model();
    ModalForm form = ModalForm.of(model).orElse(null);
    String what =
        form != null
            ? "Structure with %s degrees of freedom, in %s modes"
                .formatted(form.source.size(), form.size())
            : model instanceof Chain chain
                ? "Mass-spring-damper chain of "
                    + chain.masses()
                    + (chain.masses() == 1 ? " mass" : " masses")
                : model instanceof Spring
                    ? "Spring"
                    : model.matrices().secondOrder()
                        ? "Structure with " + model.states().size() / 2 + " degrees of freedom"
                        : (model.whyMeasured().isEmpty()
                                ? "Linear port-Hamiltonian system of order "
                                : "State-space model of order ")
                            + model.states().size();
    return contents.coupling() == null
        ? what
        : what
            + ", self-coupling"
            + (contents.coupling().moments() > 0 ? " to order " + contents.plan().order() : "")
            + " at a fixed step of "
            + Numbers.text(contents.plan().step(), 15)
            + " s";
  }

  private void interfaceType(String name, String flag, boolean value, @Nullable String source) {
    xml.open(name)
        .with("modelIdentifier", contents.identifier())
        .with(flag, value)
        .with("canNotUseMemoryManagementFunctions", true)
        .with("canGetAndSetFMUstate", true)
        .with("canSerializeFMUstate", true)
        .with("providesDirectionalDerivative", contents.offersModelExchange());
    if (source != null) {
      xml.open("SourceFiles").leaf("File").with("name", source).close();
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
                xml.open("Unit").with("name", unit).leaf("BaseUnit");
                for (int i = 0; i < powers.size(); i++) {
                  xml.with(BASE_UNITS.get(i), powers.get(i) == 0 ? null : powers.get(i));
                }
                xml.close();
              }
            });
    xml.close().open("LogCategories");
    xml.leaf("Category")
        .with("name", "logStatusError")
        .with("description", "Errors; these are always logged");
    xml.leaf("Category").with("name", "logCalls").with("description", "Every FMI call");
    xml.leaf("Category").with("name", "logAll").with("description", "Everything").close();
    xml.leaf("DefaultExperiment")
        .with("startTime", contents.plan().start())
        .with("stopTime", contents.defaultStop())
        .with("tolerance", contents.offersModelExchange() ? TOLERANCE : null)
        .with("stepSize", contents.defaultStep());
  }

  private void annotation() {
    xml.open("VendorAnnotations").open("Tool").with("name", ModelDescription.TOOL);
    if (contents.coupling() != null) {
      xml.leaf("SelfCoupling").with("version", 1).with("step", contents.plan().step());
    } else {
      Model model = contents.model();
      DMatrixSparseCSC b = model.inputMatrix();
      xml.open("PortContract")
          .with("version", contents.offersMoments() ? ModelDescription.CONTRACT_VERSION : 1)
          .with("states", model.states().size())
          .with("measured", model.whyMeasured().isEmpty() ? null : model.whyMeasured());
      List<PortPosition> positions = PortPosition.of(model);
      ShownSums sums = contents.sums();
      DMatrixSparseCSC atOnce = Sparse.transposed(sums.feedthrough(model));
      DMatrixSparseCSC kicked =
          sums.size() == 0 ? atOnce : Sparse.product(Sparse.transposed(sums.ofStates()), b);
      for (int port = 0; port < b.numCols; port++) {
        String name = model.ports().get(port).name();
        xml.open("Port").with("name", name);
        if (model.feedsThrough() || atOnce.nz_length > 0) {
          feedthrough(model, port);
          sumGains("Feedthrough", "variable", atOnce, port);
        } else {
          gains("Kick", "state", b, port);
          sumGains("Kick", "state", kicked, port);
        }
        positions.stream()
            .filter(position -> position.port().equals(name))
            .flatMap(position -> position.terms().entrySet().stream())
            .forEach(
                term ->
                    xml.leaf("Position")
                        .with("variable", term.getKey())
                        .with("gain", term.getValue()));
        xml.close();
      }
      xml.close();
    }
    xml.close().close();
  }

  /** An element for each of the shown states that has an entry in this column. */
  private void gains(String element, String attribute, DMatrixSparseCSC matrix, int port) {
    for (int k = matrix.col_idx[port]; k < matrix.col_idx[port + 1]; k++) {
      if (variables.position(VariableGroup.STATE.reference(matrix.nz_rows[k])) > 0) {
        xml.leaf(element)
            .with(attribute, contents.model().states().get(matrix.nz_rows[k]).name())
            .with("gain", matrix.nz_values[k]);
      }
    }
  }

  private void sumGains(String element, String attribute, DMatrixSparseCSC matrix, int port) {
    for (int i = 0; i < contents.sums().size(); i++) {
      if (matrix.get(i, port) != 0) {
        xml.leaf(element)
            .with(attribute, contents.sums().variables().get(i).name())
            .with("gain", matrix.get(i, port));
      }
    }
  }

  /** The outputs are listed even with a gain of 0, since any such element rules out kicks. */
  private void feedthrough(Model model, int port) {
    Pencil pencil = model.matrices().pencil();
    for (int i = 0; i < model.ports().size(); i++) {
      if (i == port || pencil.d.get(i, port) != 0) {
        xml.leaf("Feedthrough")
            .with("variable", model.ports().get(i).output().name())
            .with("gain", pencil.d.get(i, port));
      }
    }
    gains("Feedthrough", "variable", pencil.jumps, port);
  }

  private void variables() {
    xml.open("ModelVariables");
    for (FmuVariables.Entry entry : variables.entries) {
      FmuVariables.Role role = entry.role();
      String unit = entry.variable().unit();
      xml.open("ScalarVariable")
          .with("name", entry.variable().name())
          .with("valueReference", entry.reference())
          .with("description", entry.description().isEmpty() ? null : entry.description())
          .with("causality", role.causality)
          .with("variability", role.variability)
          .with("initial", role.initial);
      xml.leaf("Real")
          .with("unit", unit.isEmpty() ? null : unit)
          .with("min", entry.group() == VariableGroup.PARAMETER ? 0 : null)
          .with("start", entry.start())
          .with(
              "derivative",
              entry.group() == VariableGroup.DERIVATIVE
                  ? variables.position(variables.stateOf(entry))
                  : null);
      xml.close();
    }
    xml.open("ScalarVariable")
        .with("name", "substeps")
        .with("valueReference", 0)
        .with("description", "Implicit midpoint steps in each advance")
        .with("causality", "parameter")
        .with("variability", "fixed");
    xml.leaf("Integer")
        .with("min", 1)
        .with("max", Limits.SUBSTEPS)
        .with("start", contents.unit().substeps());
    xml.close().close();
  }

  private void structure() {
    var dependencies = new Dependencies(contents, variables);
    Predicate<FmuVariables.Entry> derivative = entry -> entry.group() == VariableGroup.DERIVATIVE;
    // While running, parameters are not among the knowns, and states only if they are declared.
    Predicate<FmuVariables.Entry> running =
        entry ->
            entry.role().input()
                || (entry.role() == FmuVariables.Role.STATE && contents.offersModelExchange());
    xml.open("ModelStructure");
    unknowns("Outputs", entry -> entry.role().output(), running, dependencies);
    if (contents.offersModelExchange()) {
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
      if (listed.test(entry) && dependencies.all(entry, name.equals("InitialUnknowns"))) {
        xml.leaf("Unknown").with("index", variables.position(entry.reference()));
      } else if (listed.test(entry)) {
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
        xml.leaf("Unknown")
            .with("index", variables.position(entry.reference()))
            .with("dependencies", list);
      }
    }
    xml.close();
  }
}

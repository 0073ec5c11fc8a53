package portsplit.fmi.description;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import portsplit.model.InputException;
import portsplit.model.Limits;
import portsplit.model.Names;
import portsplit.model.Place;
import portsplit.model.SubsystemSource;

/** What an FMU's modelDescription.xml says. */
public final class ModelDescription {
  /** The name of the vendor annotation. */
  public static final String TOOL = "Portsplit";

  /** The newest version of the port contract. Each has all of those before it. */
  public static final int CONTRACT_VERSION = 2;

  /** The length of each array of moments in version 2 of the port contract. */
  public static final int MOST_MOMENTS = 8;

  /**
   * A port of the port contract.
   *
   * @param kicks its column of B, by the names of the states
   * @param feedthrough what its input adds at once to outputs and states, by their names
   * @param position the factors of the variables whose sum is its position, by their names
   */
  public record ContractPort(
      String name,
      Map<String, Double> kicks,
      Map<String, Double> feedthrough,
      Map<String, Double> position) {}

  private static final Pattern INDEX = Pattern.compile("\\[[0-9]{1,9}(, ?[0-9]{1,9})*]");

  private final XmlElement root;
  public final ModelVariables variables;

  /** Reads the description in an unpacked FMU. */
  public static ModelDescription read(Path folder, Place fmu) {
    Path file = folder.resolve("modelDescription.xml");
    if (!Files.isRegularFile(file)) {
      throw fmu.error("is not an FMU: it has no modelDescription.xml at its top level");
    }
    XmlElement root = XmlElement.read(file, new Place(fmu.text() + ": modelDescription.xml"));
    String version = root.text("fmiVersion").strip();
    if (version.equals("1.0")) {
      return new ModelDescription(Translation.ofFmi1(root, fmu), Map.of());
    } else if (!version.matches("2\\..*|3\\.0(\\.[0-9]+)?")) {
      throw fmu.error(
          "is an FMI "
              + version
              + " FMU, but Portsplit runs only FMI 1.0, 2.0 and 3.0; export it as one of these");
    }
    return new ModelDescription(root, Map.of());
  }

  /** A description that this build has just written. */
  public static ModelDescription parse(byte[] xml, Place fmu) {
    return new ModelDescription(
        XmlElement.parse(xml, new Place(fmu.text() + ": modelDescription.xml")), Map.of());
  }

  /** That of a Java subsystem. */
  public static ModelDescription of(SubsystemSource subsystem, Place unit) {
    return new ModelDescription(Translation.ofSubsystem(subsystem.shape(), unit), Map.of());
  }

  private ModelDescription(XmlElement root, Map<String, Object> settings) {
    this.root = root;
    if (coSimulation().isEmpty() && modelExchange().isEmpty()) {
      throw root.place()
          .error(
              root.first("ScheduledExecution").isPresent()
                  ? "offers only Scheduled Execution, which Portsplit does not run"
                  : "offers neither Co-Simulation nor Model Exchange");
    }
    variables =
        version().startsWith("3.") ? new Fmi3Variables(root, settings) : new Fmi2Variables(root);
  }

  /** This description, with its arrays at the sizes that these settings give them. */
  public ModelDescription configured(Map<String, Object> settings) {
    boolean structural =
        settings.keySet().stream()
            .anyMatch(name -> find(name).filter(ScalarVariable::structural).isPresent());
    return structural ? new ModelDescription(root, settings) : this;
  }

  /** That of FMI, such as "2.0". */
  public String version() {
    return root.text("fmiVersion").strip();
  }

  /** Whether it is of FMI 1.0. Its {@link #root} is then in the terms of FMI 2.0. */
  public boolean isFmi1() {
    return version().equals("1.0");
  }

  public XmlElement root() {
    return root;
  }

  public Optional<XmlElement> coSimulation() {
    return root.first("CoSimulation");
  }

  public Optional<XmlElement> modelExchange() {
    return root.first("ModelExchange");
  }

  /** Whether its Co-Simulation side has this capability flag. */
  public boolean can(String capability) {
    return coSimulation().map(side -> side.flag(capability)).orElse(false);
  }

  /** Whether its Co-Simulation side can save and restore its state. */
  public boolean savesState() {
    return can("canGetAndSetFMUstate") || can("canGetAndSetFMUState");
  }

  /** An attribute of DefaultExperiment, or the fallback. Times are in seconds. */
  public double experiment(String attribute, double fallback) {
    double unit = attribute.equals("tolerance") ? 1 : timeUnit();
    return root.first("DefaultExperiment")
        .filter(e -> e.optional(attribute) != null)
        .map(e -> unit * e.number(attribute, fallback / unit))
        .orElse(fallback);
  }

  /** The seconds in one unit of its independent variable. */
  public double timeUnit() {
    return variables.timeUnit;
  }

  /** Its {@code fixedInternalStepSize} in seconds; 0 if it has none. */
  public double internalStep() {
    double step = coSimulation().map(side -> side.number("fixedInternalStepSize", 0)).orElse(0.0);
    return step > 0 && Double.isFinite(step) ? step * timeUnit() : 0;
  }

  /** Whether it is a parameter that may change during a run. */
  public boolean tunable(ScalarVariable scalar) {
    return variables.tunable.contains(scalar.name());
  }

  /** The value references of its clocks; none unless it is a clocked variable. */
  public List<Integer> clocksOf(ScalarVariable scalar) {
    return variables.clocked.getOrDefault(scalar.reference(), List.of());
  }

  /** Whether it is a clock or a clocked variable. */
  public boolean ticks(ScalarVariable scalar) {
    return scalar.storage().encoding() == Encoding.CLOCK || !clocksOf(scalar).isEmpty();
  }

  /** The start value of an input or a parameter as a number; NaN if it has none. */
  public double startOf(ScalarVariable scalar) {
    String text = variables.starts.getOrDefault(scalar.name(), "").strip();
    try {
      return text.equals("true") ? 1 : text.equals("false") ? 0 : Double.parseDouble(text);
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }

  /**
   * The elements of the array of this name, with the last index fastest; none if it is no array.
   */
  public List<ScalarVariable> elements(String array) {
    if (find(array).isPresent()) {
      return List.of();
    }
    Function<ScalarVariable, int[]> index =
        element ->
            Stream.of(element.name().substring(array.length() + 1).split("[^0-9]+"))
                .mapToInt(Integer::parseInt)
                .toArray();
    return variables.byName.values().stream()
        .filter(
            scalar ->
                scalar.name().startsWith(array)
                    && INDEX.matcher(scalar.name().substring(array.length())).matches())
        .sorted(Comparator.comparing(index, Arrays::compare))
        .toList();
  }

  /** Whether its model structure names this input among the output's dependencies. */
  public boolean declaresDependency(ScalarVariable output, ScalarVariable input) {
    return variables
        .declaredInputs
        .getOrDefault(ModelVariables.key(output), Set.of())
        .contains(ModelVariables.key(input));
  }

  /** The tolerance of DefaultExperiment; NaN if it has none that can be used. */
  public double tolerance() {
    double tolerance = experiment("tolerance", 0);
    return tolerance > 0 && Double.isFinite(tolerance) ? tolerance : Double.NaN;
  }

  public List<ScalarVariable> scalars() {
    return variables.scalars;
  }

  public Optional<ScalarVariable> find(String name) {
    return Optional.ofNullable(variables.byName.get(name));
  }

  /** The named variable; an error if there is none. */
  public ScalarVariable scalar(String name) {
    return find(name)
        .orElseThrow(
            () ->
                new InputException(
                    variables
                        .unsupported(name)
                        .map(why -> name + " cannot be used: it " + why)
                        .orElseGet(
                            () -> Names.unknown("variable", name, variables.byName.keySet()))));
  }

  /**
   * The variables whose start value is that of one that cannot be set: its aliases, and the state
   * that OpenModelica puts behind an output.
   */
  public List<ScalarVariable> settableFor(ScalarVariable computed) {
    List<String> aliases =
        scalars().stream()
            .filter(s -> s.identity().equals(computed.identity()))
            .map(ScalarVariable::name)
            .toList();
    return scalars().stream()
        .filter(
            s ->
                s.settable()
                    && aliases.contains(s.name().replaceFirst("(_D_|\\$)outputAlias_", "")))
        .toList();
  }

  /** Whether the name of the tool that exported it begins so. */
  public boolean exportedBy(String tool) {
    return root.text("generationTool", "").startsWith(tool);
  }

  /** Whether an input may change this variable at once. */
  public boolean feedthrough(ScalarVariable scalar) {
    Set<List<Object>> inputs = variables.declaredInputs.get(ModelVariables.key(scalar));
    return !scalar.parameter() && (inputs == null || !inputs.isEmpty());
  }

  /** Whether this input, or in initialisation this parameter, may change the variable at once. */
  public boolean depends(ScalarVariable scalar, ScalarVariable input) {
    Set<List<Object>> inputs = variables.declaredInputs.get(ModelVariables.key(scalar));
    return input.parameter()
        || (!scalar.parameter() && (inputs == null || inputs.contains(ModelVariables.key(input))));
  }

  public int states() {
    return isFmi1() ? (int) root.number("numberOfContinuousStates", 0) : variables.stateCount();
  }

  public int eventIndicators() {
    long count = variables.eventIndicators();
    if (count < 0 || count > Limits.STATES) {
      throw root.place().error("numberOfEventIndicators is out of range");
    }
    return (int) count;
  }

  private Optional<XmlElement> annotation(String name) {
    return root.all("VendorAnnotations", "Tool").stream()
        .filter(tool -> tool.text("name", "").equals(TOOL))
        .flatMap(tool -> tool.first(name).stream())
        .findFirst();
  }

  /** The one step at which a self-coupling FMU runs; empty for any other FMU. */
  public Optional<Double> selfCouplingStep() {
    return annotation("SelfCoupling").map(element -> element.number("step"));
  }

  /** The number of states that the port contract declares, shown or not; 0 if it does not say. */
  public long contractStates() {
    return annotation("PortContract").map(element -> (long) element.number("states", 0)).orElse(0L);
  }

  /** Why an FMU with the contract's variables is not known to be passive; empty if it is. */
  public String whyMeasured() {
    return annotation("PortContract").map(element -> element.text("measured", "")).orElse("");
  }

  /** The ports, if the FMU claims the port contract. */
  public Optional<List<ContractPort>> contract() {
    return annotation("PortContract").map(ModelDescription::ports);
  }

  /** The version of the port contract that the FMU claims; 0 if it claims none. */
  public int contractVersion() {
    return annotation("PortContract").map(ModelDescription::version).orElse(0);
  }

  private static int version(XmlElement contract) {
    long version = contract.whole("version");
    if (version < 1 || version > CONTRACT_VERSION) {
      throw contract
          .place()
          .error(
              "has version %s of the port contract, but this Portsplit knows only versions 1 to %s"
                  .formatted(contract.text("version"), CONTRACT_VERSION));
    }
    return (int) version;
  }

  private static List<ContractPort> ports(XmlElement contract) {
    version(contract);
    List<ContractPort> ports = new ArrayList<>();
    for (XmlElement port : contract.all("Port")) {
      ports.add(
          new ContractPort(
              port.text("name"),
              gains(port, "Kick", "state"),
              gains(port, "Feedthrough", "variable"),
              gains(port, "Position", "variable")));
    }
    return ports;
  }

  private static Map<String, Double> gains(XmlElement port, String element, String attribute) {
    Map<String, Double> gains = new LinkedHashMap<>();
    port.all(element).forEach(entry -> gains.put(entry.text(attribute), entry.number("gain")));
    return gains;
  }
}

package portsplit.formats.ssp;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import portsplit.fmi.Fmu;
import portsplit.fmi.ModelDescription;
import portsplit.fmi.ScalarVariable;
import portsplit.fmi.XmlElement;
import portsplit.formats.toml.Overrides;
import portsplit.formats.toml.TomlValue;
import portsplit.model.Method;
import portsplit.model.Names;
import portsplit.model.Place;
import portsplit.model.UnitSpec;

/**
 * Turns an SSP 1.0 system into the tables of a system file. Nested systems are flattened: a
 * component {@code b} of a subsystem {@code a} becomes the unit {@code a_b}, and a chain of
 * connections through system connectors becomes one connection.
 */
public final class SspReader {
  private record Component(String unit, TomlValue table, ModelDescription description) {
    LinearTransformation.Measure measure(ScalarVariable variable) {
      return LinearTransformation.Measure.among(
          description.root().all("UnitDefinitions", "Unit"), variable.unit());
    }
  }

  /** A connector of a system, or a variable of a component. */
  private static final class Point {
    final String name;
    final String kind;
    final LinearTransformation.Measure measure;
    final @Nullable Component component;
    @Nullable Point source;
    LinearTransformation change = LinearTransformation.IDENTITY;
    @Nullable Object value;
    Place place;

    Point(
        String name,
        String kind,
        LinearTransformation.Measure measure,
        @Nullable Component component,
        Place place) {
      this.name = name;
      this.kind = kind;
      this.measure = measure;
      this.component = component;
      this.place = place;
    }

    boolean inward() {
      return kind.equals("input") || kind.equals("parameter");
    }
  }

  /** What is allowed but has no effect. */
  public final List<String> remarks = new ArrayList<>();

  public final TomlValue tables;
  private final SspFiles files;
  private final List<XmlElement> units;
  private final Map<String, Point> points = new LinkedHashMap<>();
  private final Map<String, Component> components = new LinkedHashMap<>();

  public SspReader(SspFiles files, Path description, Overrides changes) {
    this.files = files;
    XmlElement root = files.read(description, "SystemStructureDescription");
    if (!root.text("version").startsWith("1.") && !root.text("version").startsWith("Draft")) {
      throw root.place().error("SSP version " + root.text("version") + " is not supported; 1.0 is");
    }
    units = root.all("Units", "Unit");
    tables = TomlValue.table("the file", root.place());
    tables.section("units");
    system(root.first("System").orElseThrow(() -> root.place().error("there is no <System>")), "");
    if (components.isEmpty()) {
      throw root.place().error("the system has no components");
    }
    List<TomlValue> connections = new ArrayList<>();
    points.values().forEach(point -> feed(point, connections));
    tables.put(TomlValue.of("connections", connections, root.place()));
    run(root, changes);
  }

  /** Reads inner levels first, since outer bindings take precedence. */
  private void system(XmlElement system, String path) {
    system
        .first("SignalDictionaries", "SignalDictionary")
        .ifPresent(
            e -> {
              throw e.place().error("signal dictionaries are not supported");
            });
    for (XmlElement connector : system.all("Connectors", "Connector")) {
      String name = connector.text("name");
      points.put(
          path + name,
          new Point(name, connector.text("kind"), measure(connector), null, connector.place()));
    }
    for (XmlElement element :
        system.first("Elements").map(XmlElement::children).orElse(List.of())) {
      String inner = path + element.text("name") + ".";
      switch (element.name()) {
        case "System" -> system(element, inner);
        case "Component" -> component(element, inner);
        default -> throw element.place().error("<" + element.name() + "> is not supported");
      }
    }
    system.all("Connections", "Connection").forEach(connection -> connect(connection, path));
    bind(system, path);
  }

  /** The unit, with its FMU called by its place in the SSP. */
  public UnitSpec placed(UnitSpec unit) {
    return unit instanceof UnitSpec.OfFmu fmu ? fmu.from(files.place(fmu.file())) : unit;
  }

  private LinearTransformation.Measure measure(XmlElement connector) {
    return LinearTransformation.Measure.among(
        units, connector.first("Real").map(real -> real.text("unit", "")).orElse(""));
  }

  private void component(XmlElement element, String path) {
    Place place = element.place();
    String type = element.text("type", "application/x-fmu-sharedlibrary");
    if (!type.equals("application/x-fmu-sharedlibrary")) {
      throw place.error(
          "components of the type "
              + type
              + " are not supported; only FMUs and inline systems are");
    }
    String unit = Names.fitForUnit(path.substring(0, path.length() - 1));
    if (tables.section("units").entries().containsKey(unit)) {
      throw place.error("two components would both be the unit " + unit + "; rename one");
    }
    Path file = files.resolve(element);
    TomlValue table = tables.section("units").put(TomlValue.table(unit, place));
    table.put(TomlValue.of("fmu", file.toAbsolutePath().toString(), place));
    try (Fmu fmu = place.blame(() -> Fmu.unpack(file, files.place(file)))) {
      components.put(path, new Component(unit, table, fmu.description()));
      ModelDescription description = fmu.description();
      String wanted = element.text("implementation", "any");
      if (wanted.equals("ModelExchange")) {
        table.put(TomlValue.of("method", Method.MODEL_EXCHANGE.toString(), place));
      } else if (wanted.equals("CoSimulation")
          && description.modelExchange().isPresent()
          && description.contract().isEmpty()) {
        Method method =
            description.can("canGetAndSetFMUstate") ? Method.ROLLBACK : Method.EXTRAPOLATION;
        table.put(TomlValue.of("method", method.toString(), place));
      }
    }
    for (XmlElement connector : element.all("Connectors", "Connector")) {
      Point point = find(path + connector.text("name"), connector.place());
      if (point != null
          && !LinearTransformation.conversion(point.measure, measure(connector), connector.place())
              .equals(LinearTransformation.IDENTITY)) {
        throw connector
            .place()
            .error(
                "a connector in another unit than its variable ("
                    + point.measure.name()
                    + ") is not supported");
      }
    }
    bind(element, path);
  }

  /** The connector or variable of this hierarchical name, or null. */
  private @Nullable Point find(String name, Place place) {
    for (int dot = name.indexOf('.');
        dot >= 0 && !points.containsKey(name);
        dot = name.indexOf('.', dot + 1)) {
      Component component = components.get(name.substring(0, dot + 1));
      ScalarVariable variable =
          component == null
              ? null
              : component.description.find(name.substring(dot + 1)).orElse(null);
      if (component != null && variable != null) {
        points.put(
            name,
            new Point(
                variable.name(),
                variable.causality(),
                component.measure(variable),
                component,
                place));
      }
    }
    return points.get(name);
  }

  /** Whether this end is the enclosing system's. OMSimulator writes an empty name for that. */
  private static boolean isOwn(XmlElement connection, String side) {
    return connection.text(side + "Element", "").isEmpty();
  }

  private Point end(XmlElement connection, String side, String path) {
    String element = isOwn(connection, side) ? "" : connection.text(side + "Element") + ".";
    String name = path + element + connection.text(side + "Connector");
    Point point = find(name, connection.place());
    if (point == null) {
      throw connection.place().error(Names.unknown("connector", name, points.keySet()));
    } else if (point.kind.equals("inout")) {
      throw connection.place().error("the inout connector " + name + " is not supported");
    }
    return point;
  }

  /** Start and end say nothing of the direction; the connectors' kinds do. */
  private void connect(XmlElement connection, String path) {
    Point start = end(connection, "start", path);
    Point end = end(connection, "end", path);
    boolean startSends = start.inward() == isOwn(connection, "start");
    boolean endSends = end.inward() == isOwn(connection, "end");
    if (startSends == endSends) {
      throw connection
          .place()
          .error(
              "%s and %s both %s a value"
                  .formatted(start.name, end.name, startSends ? "give" : "take"));
    }
    Point to = startSends ? end : start;
    Point from = startSends ? start : end;
    if (to.source != null) {
      throw connection.place().error(to.name + " has two incoming connections");
    }
    to.source = from;
    to.change = LinearTransformation.of(connection, from.measure, to.measure);
    to.place = connection.place();
  }

  private void bind(XmlElement owner, String path) {
    List<SspBindings.Value> unmatched = new ArrayList<>();
    for (SspBindings.Value value : SspBindings.of(owner, files, units)) {
      Point point = find(path + value.target(), value.place());
      if (point == null) {
        unmatched.add(value);
      } else {
        point.value = value.in(point.measure);
        point.place = point.source == null ? value.place() : point.place;
      }
    }
    if (!unmatched.isEmpty()) {
      List<String> names = unmatched.stream().map(value -> path + value.target()).toList();
      remarks.add(
          unmatched
              .get(0)
              .place()
              .says("parameters that match no variable have no effect: " + Names.some(names, 8)));
    }
  }

  /** Follows a variable's connections back to an output, or to the outermost bound value. */
  private void feed(Point point, List<TomlValue> connections) {
    Component component = point.component;
    if (component == null) {
      return;
    }
    Place place = point.place;
    Object value = point.value;
    Point from = point;
    LinearTransformation change = LinearTransformation.IDENTITY;
    for (int hops = 0; from.source != null; hops++) {
      if (hops > points.size()) {
        throw place.error("the connections to " + point.name + " run in a circle");
      }
      change = from.change.then(change);
      from = from.source;
      value = from.value == null ? value : SspBindings.apply(change, from.value, place);
    }
    String target = component.unit + "." + point.name;
    if (from != point && from.component != null) {
      if (!point.kind.equals("input")) {
        throw place.error(
            "a connection from a component to the parameter " + target + " is not supported");
      }
      TomlValue connection = TomlValue.table("connections", place);
      Map.of(
              "from",
              from.component.unit + "." + from.name,
              "to",
              target,
              "factor",
              change.factor(),
              "offset",
              change.offset())
          .forEach((key, entry) -> connection.put(TomlValue.of(key, entry, place)));
      connections.add(connection);
    } else if (point.kind.equals("input") && value instanceof Number) {
      tables.section("inputs").put(TomlValue.of(target, value, place));
    } else if (value != null) {
      component.table.section("parameters").put(TomlValue.of(point.name, value, place));
    }
  }

  /** SSP has no step, so it comes from a tool's annotation, or else from the FMUs. */
  private void run(XmlElement root, Overrides changes) {
    Optional<XmlElement> experiment = root.first("DefaultExperiment");
    double start = experiment.map(e -> e.number("startTime", 0)).orElse(0.0);
    double stop = experiment.map(e -> e.number("stopTime", start + 1)).orElse(start + 1);
    double step =
        Stream.of(
                root
                    .all(
                        "System",
                        "Annotations",
                        "Annotation",
                        "Annotations",
                        "SimulationInformation",
                        "FixedStepMaster")
                    .stream()
                    .map(e -> e.number("stepSize", 0)),
                root
                    .all(
                        "DefaultExperiment",
                        "Annotations",
                        "Annotation",
                        "Algorithm",
                        "FixedStepAlgorithm")
                    .stream()
                    .map(e -> e.number("baseStepSize", 0)),
                components.values().stream()
                    .map(c -> c.description.experiment("stepSize", 0))
                    .sorted())
            .flatMap(steps -> steps)
            .filter(found -> found > 0)
            .findFirst()
            .orElse(0.0);
    changes.defaultRun(tables, start, stop, step);
    changes.apply(tables);
  }
}

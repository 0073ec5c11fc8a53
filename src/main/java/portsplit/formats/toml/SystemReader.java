package portsplit.formats.toml;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleBiFunction;
import java.util.function.UnaryOperator;
import portsplit.analysis.StaticStart;
import portsplit.input.Readings;
import portsplit.input.table.Column;
import portsplit.input.table.TableChoice;
import portsplit.input.table.TableFile;
import portsplit.master.Accuracy;
import portsplit.master.Plan;
import portsplit.master.Refinement;
import portsplit.master.Scheme;
import portsplit.model.JointSpec;
import portsplit.model.Names;
import portsplit.model.Network;
import portsplit.model.Numbers;
import portsplit.model.Place;
import portsplit.model.Signal;
import portsplit.model.UnitSpec;

/** Reads the tables of a system file (docs/system-file.md). */
public final class SystemReader {
  private static final String[] SIGNAL_KEYS = {"amplitude", "frequency", "table", "column"};

  private static final String[] STARTS = {"static", "given"};

  private final TomlValue root;
  private final Path folder;
  private final Readings readings;
  private final Function<String, Object> version;

  public SystemReader(TomlValue root, Path folder) {
    this(root, folder, new Readings(), owner -> "");
  }

  /**
   * A reader that takes models and tables from earlier readings where it can.
   *
   * @param version for a unit's name, what changes whenever that unit's table does
   */
  public SystemReader(
      TomlValue root, Path folder, Readings readings, Function<String, Object> version) {
    this.readings = readings;
    this.version = version;
    this.root =
        root.only("run", "units", "joints", "couplings", "dampers", "connections", "inputs");
    this.folder = folder;
  }

  /** Whether this table describes one input, rather than a part of a dotted name. */
  static boolean isSignal(TomlValue table) {
    return table.entries().values().stream()
        .anyMatch(
            node ->
                !node.isTable()
                    && Arrays.stream(SIGNAL_KEYS).anyMatch(node.name::equalsIgnoreCase));
  }

  public Network network() {
    List<UnitSpec> units = root.get("units").entries().values().stream().map(this::unit).toList();
    var lists = new PortLists(units);
    List<Network.Input> inputs = new ArrayList<>();
    root.section("inputs")
        .flatten(SystemReader::isSignal)
        .forEach(
            (target, node) -> {
              Signal signal = signal(node);
              lists
                  .members(target)
                  .forEach(end -> inputs.add(new Network.Input(end, signal, node.place)));
            });
    List<JointSpec> joints =
        each("joints", table -> JointReader.read(table, folder, node -> table(node, false)));
    return new Network(
        units,
        each("couplings", table -> couplings(table, lists)).stream().flatMap(List::stream).toList(),
        each("dampers", table -> dampers(table, lists)).stream().flatMap(List::stream).toList(),
        joints,
        each("connections", SystemReader::connection),
        inputs,
        joints.stream()
            .flatMap(joint -> JointReader.crossedDirections(joint, root.get("units")).stream())
            .toList());
  }

  /** Reading an FMU's settings opens it, and no reading keeps track of that. */
  private UnitSpec unit(TomlValue table) {
    Supplier<UnitSpec> reader = () -> UnitReader.read(table, folder);
    return table.isTable() && table.find("fmu").isEmpty()
        ? readings.get("unit " + table.name, version.apply(table.name), UnitSpec.class, reader)
        : reader.get();
  }

  private <T> List<T> each(String key, Function<TomlValue, T> reader) {
    return root.find(key).map(TomlValue::items).orElse(List.of()).stream().map(reader).toList();
  }

  private static List<Network.Coupling> couplings(TomlValue table, PortLists lists) {
    TomlValue ports = table.only("ports", "gain").get("ports");
    double gain = table.find("gain").map(TomlValue::number).orElse(1.0);
    return lists.pairs(ports, (a, b) -> new Network.Coupling(a, b, gain, ports.place));
  }

  private static List<Network.Damper> dampers(TomlValue table, PortLists lists) {
    TomlValue ports = table.only("ports", "damping").get("ports");
    double damping = checked(table.get("damping"), Numbers::nonNegative);
    return lists.pairs(ports, (a, b) -> new Network.Damper(a, b, damping, ports.place));
  }

  private static Network.Connection connection(TomlValue table) {
    table.only("from", "to", "factor", "offset", "convert");
    return new Network.Connection(
        table.get("from").text(),
        table.get("to").text(),
        table.find("factor").map(TomlValue::number).orElse(1.0),
        table.find("offset").map(TomlValue::number).orElse(0.0),
        table.find("convert").map(TomlValue::flag).orElse(null),
        Map.of(),
        table.place);
  }

  private Signal signal(TomlValue node) {
    if (!node.isTable()) {
      return Signal.constant(
          !node.isList() && node.scalar() instanceof Boolean flag ? (flag ? 1 : 0) : node.number());
    }
    if (node.only("amplitude", "frequency", "table", "column", "time", "name", "scale")
        .find("table")
        .isEmpty()) {
      node.only("amplitude", "frequency");
      return Signal.sine(
          node.get("amplitude").number(), checked(node.get("frequency"), Numbers::nonNegative));
    }
    return table(node.only("table", "column", "time", "name", "scale"), true);
  }

  private Signal.Table table(TomlValue node, boolean overTime) {
    Path file = node.get("table").path(folder);
    var choice =
        new TableChoice(
            node.find("name").map(TomlValue::text).orElse(null),
            column(node, "column"),
            column(node, "time"),
            overTime);
    var table =
        (Signal.Table)
            node.place.blame(
                () ->
                    readings.get(
                        file + " " + choice,
                        "",
                        Signal.class,
                        () -> TableFile.choose(file, choice)));
    double scale = node.find("scale").map(TomlValue::number).orElse(1.0);
    double[] values = Arrays.stream(table.values()).map(value -> scale * value).toArray();
    return (Signal.Table) node.place.blame(() -> Signal.table(table.times(), values));
  }

  private static Column column(TomlValue table, String key) {
    return table
        .find(key)
        .map(
            v ->
                v.isNumber() ? Column.numbered(v.count(Integer.MAX_VALUE)) : Column.named(v.text()))
        .orElse(Column.UNSTATED);
  }

  static double checked(TomlValue node, ToDoubleBiFunction<String, Double> check) {
    double value = node.number();
    return node.place.blame(() -> check.applyAsDouble(node.name, value));
  }

  /** A run with no step gets the default tolerance. */
  private static Accuracy accuracy(TomlValue run) {
    Accuracy fixed =
        run.find("order")
            .map(
                order ->
                    order.place.blame(
                        () -> Accuracy.FIXED_STEP.withOrder(order.count(Integer.MAX_VALUE))))
            .orElse(Accuracy.FIXED_STEP);
    return run.find("tolerance")
        .map(given -> given.place.blame(() -> fixed.withTolerance(given.number())))
        .orElse(
            run.find("step").isPresent() ? fixed : fixed.withTolerance(Accuracy.DEFAULT_TOLERANCE));
  }

  /** What {@code initial} in {@code [run]} makes of a network. */
  public UnaryOperator<Network> start(Plan plan) {
    TomlValue initial = root.section("run").find("initial").orElse(null);
    if (initial == null) {
      return network -> network;
    } else if (initial.isTable()) {
      throw initial.place.error(
          "initial in [run] is \"static\" or \"given\"; give values in a unit");
    }
    String name = initial.text();
    boolean given = initial.place.blame(() -> Names.choice("start", name, STARTS)).equals("given");
    return network -> given ? network : StaticStart.of(network, plan.start(), initial.place);
  }

  public Plan plan() {
    TomlValue run =
        root.section("run")
            .only(
                "scheme",
                "step",
                "tolerance",
                "order",
                "check",
                "start",
                "stop",
                "fast",
                "initial");
    boolean unnamed = run.find("scheme").isEmpty() && run.find("order").isEmpty();
    boolean checked = run.find("check").map(TomlValue::flag).orElse(true);
    Accuracy accuracy =
        (unnamed ? accuracy(run).freed() : accuracy(run))
            .with(checked ? Refinement.FIRST : Refinement.UNCHECKED);
    boolean moments = accuracy.tolerance() > 0 || run.find("order").isPresent();
    TomlValue named =
        run.find("scheme")
            .orElse(TomlValue.of("scheme", moments ? "moments" : "strang", run.place));
    String name = named.text();
    Scheme scheme = named.place.blame(() -> Scheme.named(name));
    if (scheme != Scheme.MOMENTS && run.find("order").isPresent()) {
      throw run.get("order")
          .place
          .error("only moments has an order to choose, but the scheme is " + scheme);
    }
    Set<String> fast = new LinkedHashSet<>();
    Set<String> units = root.get("units").entries().keySet();
    for (TomlValue unit : run.find("fast").map(TomlValue::items).orElse(List.of())) {
      if (!units.contains(unit.text())) {
        throw unit.place.error(Names.unknown("unit", unit.text(), units));
      }
      fast.add(unit.text());
    }
    double start = run.find("start").map(TomlValue::number).orElse(0.0);
    double stop = run.get("stop").number();
    double step =
        run.find("step")
            .map(given -> checked(given, Numbers::positive))
            .orElse(stop > start ? stop - start : 1);
    Place place = run.find("step").filter(given -> stop > start).orElse(run.get("stop")).place;
    return place.blame(
        () -> new Plan(scheme, step, start, stop, fast, 0, List.of(), run.place, accuracy));
  }
}

package portsplit.formats.toml;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import portsplit.input.matrix.MatrixFiles;
import portsplit.input.matrix.RowPort;
import portsplit.model.Chain;
import portsplit.model.Forms;
import portsplit.model.Limits;
import portsplit.model.Matrices;
import portsplit.model.Method;
import portsplit.model.Model;
import portsplit.model.Names;
import portsplit.model.Numbers;
import portsplit.model.Place;
import portsplit.model.Quantity;
import portsplit.model.Spring;
import portsplit.model.UnitSpec;
import portsplit.model.Variable;

/** Reads one {@code [units.NAME]} table. */
final class UnitReader {
  private static final String[] MODELS = {"msd-chain", "spring"};
  private static final List<String> CHAIN =
      List.of(
          "model",
          "masses",
          "mass",
          "stiffness",
          "damping",
          "wall",
          "couplingStiffness",
          "rotational");
  private static final List<String> SPRING = List.of("model", "stiffness", "rotational");
  private static final List<String> MATRICES =
      Stream.concat(
              Stream.of("matrices", "ports", "takes", "rayleigh"), StructureOptions.KEYS.stream())
          .toList();
  private static final List<String> FMU =
      List.of("fmu", "parameters", "ports", "energy", "method", "tolerance", "step");

  private final TomlValue table;
  private final Path folder;

  private UnitReader(TomlValue table, Path folder) {
    this.table = table;
    this.folder = folder;
  }

  static UnitSpec read(TomlValue table, Path folder) {
    table.place.blame(() -> Names.unit(table.name));
    var reader = new UnitReader(table, folder);
    List<String> kinds =
        Stream.of("model", "matrices", "fmu").filter(key -> table.find(key).isPresent()).toList();
    if (kinds.size() != 1) {
      reader.allow(Stream.of(CHAIN, MATRICES, FMU).flatMap(List::stream).distinct().toList());
      throw table.place.error(
          "unit " + table.name + " needs exactly one of the keys model, matrices and fmu");
    }
    return switch (kinds.get(0)) {
      case "fmu" -> reader.fmu();
      case "matrices" -> reader.unit(reader.matrices());
      default -> reader.unit(reader.model());
    };
  }

  private void allow(List<String> keys) {
    Stream<String> shared =
        keys.equals(FMU)
            ? Stream.of("substeps", "initial")
            : Stream.of("substeps", "initial", "expose");
    table.only(Stream.concat(keys.stream(), shared).toArray(String[]::new));
  }

  private int substeps(int fallback) {
    return table.find("substeps").map(node -> node.count(Limits.SUBSTEPS)).orElse(fallback);
  }

  private Map<String, TomlValue> values(String key) {
    return table.section(key).flatten(node -> false);
  }

  private UnitSpec unit(Model model) {
    Map<Integer, Double> initial = new TreeMap<>();
    values("initial")
        .forEach(
            (state, node) ->
                initial.put(
                    node.place.blame(() -> UnitSpec.OfModel.state(model, state)), node.number()));
    List<TomlValue> patterns = table.find("expose").map(TomlValue::items).orElse(List.of());
    for (TomlValue pattern : patterns) {
      if (Variable.names(model.states()).stream().noneMatch(Names.globs(pattern.texts()))) {
        throw pattern.place.error(
            Names.unknown("state", pattern.text(), Variable.names(model.states())));
      }
    }
    Predicate<String> expose = Names.globs(patterns.stream().map(TomlValue::text).toList());
    return new UnitSpec.OfModel(table.name, model, substeps(1), initial, expose, table.place);
  }

  private Model model() {
    TomlValue kind = table.get("model");
    String name = kind.text();
    if (kind.place.blame(() -> Names.choice("model", name, MODELS)).equals("spring")) {
      allow(SPRING);
      TomlValue stiffness = table.get("stiffness");
      double value = stiffness.number();
      return stiffness.place.blame(() -> Spring.of(value)).rotational(rotational());
    }
    allow(CHAIN);
    Chain chain = Chain.of(table.get("masses").count(Chain.MOST_MASSES));
    chain = with(table.get("mass"), chain::mass);
    chain = with(table.get("stiffness"), chain::stiffness);
    chain =
        with(table.find("damping").orElse(TomlValue.of("damping", 0, table.place)), chain::damping);
    Chain walled =
        chain.wall(table.find("wall").map(TomlValue::flag).orElse(true)).rotational(rotational());
    TomlValue coupling = table.find("couplingStiffness").orElse(null);
    if (coupling == null) {
      return walled;
    }
    double value = coupling.number();
    return coupling.place.blame(() -> walled.couplingStiffness(value));
  }

  private static Chain with(TomlValue node, Function<double[], Chain> setter) {
    double[] values = node.items().stream().mapToDouble(TomlValue::number).toArray();
    return node.place.blame(() -> setter.apply(values));
  }

  private Model matrices() {
    allow(MATRICES);
    TomlValue source = table.get("matrices");
    TomlValue ports = table.find("ports").orElse(null);
    List<RowPort> rows = ports != null && ports.isTable() ? RowPorts.read(ports) : null;
    List<String> names =
        rows != null
            ? rows.stream().map(RowPort::name).toList()
            : ports == null ? List.of() : ports.texts();
    var settings =
        new MatrixFiles.Settings(
            rows, names, table.find("rayleigh").map(UnitReader::rayleigh).orElse(null));
    Matrices matrices;
    if (source.isTable()) {
      Map<String, Path> files = new LinkedHashMap<>();
      source
          .only(MatrixFiles.NAMES.toArray(String[]::new))
          .entries()
          .forEach((name, file) -> files.put(name.toUpperCase(Locale.ROOT), file.path(folder)));
      matrices = source.place.blame(() -> MatrixFiles.read(files, settings));
    } else {
      Path path = source.path(folder);
      matrices = source.place.blame(() -> MatrixFiles.read(path, settings));
    }
    Matrices named =
        ports == null
            ? matrices
            : ports.place.blame(() -> matrices.ports(names.toArray(String[]::new)));
    for (TomlValue port : table.section("takes").entries().values()) {
      named = taking(named, port);
    }
    return StructureOptions.apply(table, named);
  }

  private static Matrices taking(Matrices model, TomlValue port) {
    Quantity quantity = quantity(port);
    Matrices taking = model;
    for (String member : PortLists.members(model, port.name)) {
      Matrices before = taking;
      taking = port.place.blame(() -> before.takes(member, quantity));
    }
    return taking;
  }

  private static Forms.Rayleigh rayleigh(TomlValue factors) {
    factors.only("mass", "stiffness");
    ToDoubleFunction<String> factor =
        key ->
            factors
                .find(key)
                .map(node -> SystemReader.checked(node, Numbers::nonNegative))
                .orElse(0.0);
    return new Forms.Rayleigh(factor.applyAsDouble("mass"), factor.applyAsDouble("stiffness"));
  }

  private UnitSpec fmu() {
    allow(FMU);
    Path file = table.get("fmu").path(folder);
    FmuSettings.resolve(table, file);
    List<UnitSpec.Setting> settings = new ArrayList<>();
    for (String key : List.of("parameters", "initial")) {
      values(key)
          .forEach(
              (variable, node) ->
                  settings.add(new UnitSpec.Setting(variable, value(node), node.place)));
    }
    List<UnitSpec.DeclaredPort> ports =
        table.section("ports").entries().values().stream().map(UnitReader::port).toList();
    if (ports.size() > Limits.PORTS) {
      throw table.place.error("a unit can have at most " + Limits.PORTS + " ports");
    }
    return new UnitSpec.OfFmu(
        table.name,
        file,
        Place.of(file),
        substeps(0),
        settings,
        ports,
        table.find("energy").map(TomlValue::text).orElse(null),
        table.find("method").map(UnitReader::method).orElse(null),
        table
            .find("tolerance")
            .map(node -> SystemReader.checked(node, Numbers::positive))
            .orElse(null),
        UnitSpec.Implementation.ANY,
        table.find("step").map(this::period).orElse(0.0),
        table.place,
        null);
  }

  private double period(TomlValue step) {
    double period = step.number();
    return step.place.blame(() -> Numbers.positive("the step of unit " + table.name, period));
  }

  private static Object value(TomlValue node) {
    return node.isList() ? node.items().stream().map(UnitReader::value).toList() : node.scalar();
  }

  private static Quantity quantity(TomlValue node) {
    String name = node.text();
    return node.place.blame(() -> Names.choice("quantity", name, Quantity.values()));
  }

  private boolean rotational() {
    return table.find("rotational").map(TomlValue::flag).orElse(false);
  }

  private static Method method(TomlValue node) {
    String name = node.text();
    return node.place.blame(() -> Names.choice("method", name, Method.values()));
  }

  private static UnitSpec.DeclaredPort port(TomlValue port) {
    port.only("input", "output", "integral", "sign", "convert", "takes");
    double sign = port.find("sign").map(TomlValue::number).orElse(1.0);

    return new UnitSpec.DeclaredPort(
        port.name,
        port.get("input").text(),
        port.get("output").text(),
        port.find("integral").map(TomlValue::text).orElse(null),
        sign,
        port.find("convert").map(TomlValue::flag).orElse(null),
        port.find("takes").map(UnitReader::quantity).orElse(null),
        port.place);
  }
}

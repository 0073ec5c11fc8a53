package portsplit.formats.osp;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import portsplit.fmi.archive.Fmu;
import portsplit.fmi.description.ModelDescription;
import portsplit.fmi.description.PhysicalUnit;
import portsplit.fmi.description.XmlElement;
import portsplit.formats.ssp.Omissions;
import portsplit.formats.ssp.SspFiles;
import portsplit.formats.ssp.SystemTables;
import portsplit.formats.ssp.Values;
import portsplit.formats.toml.Overrides;
import portsplit.formats.toml.SystemReader;
import portsplit.formats.toml.TomlValue;
import portsplit.master.Plan;
import portsplit.model.Network;
import portsplit.model.Place;

/** Reads an OspSystemStructure.xml (docs/reference/osp.md). */
public final class OspReader {
  private final Set<String> remarks = new LinkedHashSet<>();
  private final Omissions omitted = new Omissions();
  private final Map<String, Simulator> simulators = new LinkedHashMap<>();
  private final Map<Path, ModelDescription> models = new HashMap<>();
  private final SystemTables tables;
  private final Network network;
  private final Plan plan;

  public OspReader(Path file, Overrides changes) {
    XmlElement root = root(file);
    Path folder = file.resolveSibling("");
    tables = new SystemTables(root.place(), remarks::add);
    Schema.listed(root, "Simulators", "Simulator").forEach(xml -> add(xml, folder));
    if (simulators.isEmpty()) {
      throw root.place().error("the system has no simulator, so there is nothing to run");
    }
    var connections = new Connections(root, simulators);
    List<Network.Coupling> couplings = connect(root, connections);
    simulators.values().forEach(each -> initialValues(each, connections.wires.keySet()));
    omitted.report(remarks::add);
    var experiment = Experiment.read(root, simulators.values(), remarks::add);
    experiment
        .periods()
        .forEach(
            (unit, period) -> tables.unit(unit).put(TomlValue.of("step", period, root.place())));
    Scenario scenario =
        changes.ofRun("scenario").map(name -> new Scenario(Path.of(name))).orElse(null);
    boolean endless =
        scenario != null
            && experiment.stop() == experiment.start()
            && Double.isFinite(scenario.end);
    TomlValue all = tables.finish();
    changes.defaultRun(
        all,
        experiment.start(),
        scenario != null && endless ? experiment.start() + scenario.end : experiment.stop(),
        experiment.step());
    changes.without("scenario").apply(all);
    var reader = new SystemReader(all, folder);
    Network read = reader.network().withCouplings(couplings).withRemarks(List.copyOf(remarks));
    plan = reader.plan();
    network =
        reader.start(plan).apply(scenario == null ? read : scenario.apply(read, simulators, plan));
  }

  public Network network() {
    return network;
  }

  public Plan plan() {
    return plan;
  }

  private static XmlElement root(Path file) {
    XmlElement root = Schema.read(file, "OspSystemStructure");
    String version = root.text("version", "0.1").strip();
    if (!version.matches("0\\.1(\\..*)?")) {
      throw root.place().error("version " + version + " of OSP's format is not supported; 0.1 is");
    }
    Schema.children(
        root,
        "Description",
        "StartTime",
        "EndTime",
        "BaseStepSize",
        "Algorithm",
        "Simulators",
        "Functions",
        "Connections",
        "EccoConfiguration");
    return root;
  }

  private void add(XmlElement xml, Path folder) {
    String name = xml.text("name");
    if (simulators.containsKey(name)) {
      throw xml.place().error("two simulators are named '" + name + "'");
    }
    Path fmu = SspFiles.source(xml, folder);
    if (SspFiles.isProxy(xml)) {
      omitted.add("the proxies of simulators", name, xml.place());
    }
    ModelDescription model =
        models.computeIfAbsent(fmu, key -> xml.place().blame(() -> Fmu.describe(fmu)));
    String unit = tables.addUnit(name, fmu, xml.place());
    simulators.put(name, new Simulator(xml, unit, model, List.of(fmu.resolveSibling(""), folder)));
  }

  private List<Network.Coupling> connect(XmlElement root, Connections connections) {
    var ports = new PowerPorts(simulators, tables, remarks::add);
    Set<String> coupled = new HashSet<>();
    for (Connections.Bond bond : connections.bonds) {
      if (ports.couple(bond)) {
        coupled.addAll(List.of(bond.effort().to().name(), bond.flow().to().name()));
      }
    }
    var signals = new Signals(connections.wires);
    for (Wire wire : connections.wires.values()) {
      if (wire.to() instanceof End.Variable to) {
        compareUnits(wire, to);
        if (!coupled.contains(to.name())) {
          signals.write(wire, tables);
        }
      }
    }
    for (XmlElement list : root.all("Functions")) {
      list.children().stream()
          .filter(xml -> !signals.uses(xml.text("name")))
          .forEach(
              xml -> omitted.add("functions that feed nothing", xml.text("name"), xml.place()));
    }
    return ports.couplings;
  }

  private void compareUnits(Wire wire, End.Variable to) {
    PhysicalUnit wanted = to.physicalUnit();
    if (wire.from() instanceof End.Variable from
        && from.physicalUnit().known()
        && wanted.known()
        && (from.physicalUnit().conflictsWith(wanted) || from.physicalUnit().differsFrom(wanted))) {
      remarks.add(
          wire.place()
              .says(
                  "%s is in '%s', but %s in '%s'; as in libcosim, the value passes as it is"
                      .formatted(
                          from.name(), from.physicalUnit().name(), to.name(), wanted.name())));
    }
  }

  private void initialValues(Simulator simulator, Set<String> connected) {
    Schema.children(simulator.xml, "InitialValues");
    Map<String, Object> given = new HashMap<>();
    for (XmlElement xml : Schema.listed(simulator.xml, "InitialValues", "InitialValue")) {
      Place place = xml.place();
      String name = xml.text("variable");
      List<XmlElement> typed = Schema.children(xml, "Real", "Integer", "Boolean", "String");
      if (typed.size() != 1) {
        throw place.error("the initial value of " + name + " must have one value");
      }
      End.Variable variable = simulator.variable(name, PhysicalUnit.NONE, place);
      Object value = Values.single(typed.get(0));
      Object earlier = given.putIfAbsent(name, value);
      if (earlier != null) {
        if (!earlier.equals(value)) {
          throw place.error(variable.name() + " has two initial values");
        }
      } else if (!connected.contains(variable.name())) {
        tables.hold(simulator.unit, variable.scalar(), name, value, place);
      } else if (variable.scalar().input() && simulator.model.contract().isEmpty()) {
        tables.set(simulator.unit, name, value, place); // an algebraic loop starts from it
      } else {
        omitted.add("initial values that a connection overrides", variable.name(), place);
      }
    }
  }
}

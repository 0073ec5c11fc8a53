package portsplit.network;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import portsplit.model.Assembly;
import portsplit.model.JointSpec;
import portsplit.model.Network;
import portsplit.model.Port;
import portsplit.model.Structure;
import portsplit.model.UnitSpec;

/**
 * Makes an {@link Assembly} of large structures that are bolted together. Each part alone would
 * need several vectors for every row of its face; together they reduce as one mesh does.
 */
public final class Bolting {
  private final Map<String, UnitSpec.OfModel> structures = new HashMap<>();

  /** For each unit and joint that has been assembled, the name of its assembly. */
  private final Map<String, String> owners = new HashMap<>();

  private Network network;

  /** Assembles what has more rows than this. */
  public Bolting(Network given, int fewRows) {
    network = given;
    for (UnitSpec unit : given.units()) {
      // A basis that is given, and damping by modes, belong to the part alone.
      if (unit instanceof UnitSpec.OfModel own
          && Structure.of(own.model())
              .filter(s -> s.options.modes() == 0 && s.options.modalDamping() == 0)
              .isPresent()) {
        structures.put(own.name(), own);
      }
    }
    List<JointSpec> bolts = bolts();
    while (!bolts.isEmpty()) {
      List<JointSpec> group = group(bolts);
      bolts.removeAll(group);
      Set<String> names = units(group);
      List<UnitSpec.OfModel> parts = names.stream().map(structures::get).toList();
      if (parts.stream().mapToInt(part -> part.model().states().size() / 2).sum() > fewRows
          && given.connections().stream().noneMatch(link -> lost(link.from(), names, group))) {
        List<JointSpec> rows = JointSigns.apply(given.withJoints(group), Map.of()).joints();
        Assembly.of(parts, rows).ifPresent(unit -> replace(names, group, unit));
      }
    }
    network = owners.isEmpty() ? given : renamed(network, this::rename);
  }

  public Network network() {
    return network;
  }

  /** What that network calls this port or variable. */
  public String rename(String end) {
    String owner = owners.get(Network.unitOf(end));
    return owner == null ? end : owner + "." + end;
  }

  /** The rigid joints between single rows, at whose ports nothing else acts. */
  private List<JointSpec> bolts() {
    List<JointSpec> bolts = new ArrayList<>(network.joints());
    bolts.removeIf(joint -> joint.law() != null || !joint.ports().stream().allMatch(this::onRows));
    for (boolean changed = !bolts.isEmpty(); changed; ) {
      Set<String> fed = network.withJoints(others(bolts)).fedPorts();
      changed =
          bolts.removeIf(
              joint -> joint.ports().stream().flatMap(this::rows).anyMatch(fed::contains));
    }
    return bolts;
  }

  private List<JointSpec> others(List<JointSpec> joints) {
    return network.joints().stream().filter(joint -> !joints.contains(joint)).toList();
  }

  private boolean onRows(String end) {
    UnitSpec.OfModel unit = structures.get(Network.unitOf(end));
    return unit != null && rows(end).allMatch(row -> Assembly.onOneRow(unit, Network.restOf(row)));
  }

  private Stream<String> rows(String end) {
    UnitSpec.OfModel unit = structures.get(Network.unitOf(end));
    List<Port> ports = unit == null ? List.of() : unit.model().ports();
    return Port.rows(ports.stream().map(Port::name).toList(), Network.restOf(end)).stream()
        .map(row -> Network.unitOf(end) + "." + row);
  }

  /** The first joint, and all that hang together with it. */
  private static List<JointSpec> group(List<JointSpec> joints) {
    List<JointSpec> group = List.of(joints.get(0));
    for (int before = 0; before < group.size(); ) {
      before = group.size();
      Set<String> reached = units(group);
      group =
          joints.stream()
              .filter(joint -> units(List.of(joint)).stream().anyMatch(reached::contains))
              .toList();
    }
    return group;
  }

  private static Set<String> units(List<JointSpec> joints) {
    return joints.stream()
        .flatMap(joint -> joint.ports().stream())
        .map(Network::unitOf)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  /** An assembly has one ledger, and its forces hold accelerations, which no connection reads. */
  private static boolean lost(String source, Set<String> parts, List<JointSpec> joints) {
    String unit = Network.unitOf(source);
    return joints.stream().anyMatch(joint -> joint.name().equals(unit))
        || (parts.contains(unit) && source.matches(".*\\.(energy|supplied|dissipated|u)"));
  }

  private void replace(Set<String> parts, List<JointSpec> joints, UnitSpec.OfModel assembly) {
    parts.forEach(part -> owners.put(part, assembly.name()));
    joints.forEach(joint -> owners.put(joint.name(), assembly.name()));
    List<UnitSpec> units = new ArrayList<>(network.units());
    units.replaceAll(unit -> unit.name().equals(parts.iterator().next()) ? assembly : unit);
    units.removeIf(unit -> parts.contains(unit.name()));
    network = network.withUnits(units).withJoints(others(joints));
  }

  private static Network renamed(Network network, UnaryOperator<String> name) {
    return new Network(
        network.units(),
        network.couplings().stream()
            .map(
                c ->
                    new Network.Coupling(
                        name.apply(c.a()), name.apply(c.b()), c.gain(), c.oriented(), c.place()))
            .toList(),
        network.dampers().stream()
            .map(
                d ->
                    new Network.Damper(
                        name.apply(d.a()), name.apply(d.b()), d.damping(), d.place()))
            .toList(),
        network.joints().stream()
            .map(
                j ->
                    new JointSpec(
                        j.name(),
                        j.ports().stream().map(name).toList(),
                        j.law(),
                        j.stretches(),
                        j.place(),
                        j.rows(),
                        j.force()))
            .toList(),
        network.connections().stream()
            .map(
                c ->
                    new Network.Connection(
                        name.apply(c.from()),
                        name.apply(c.to()),
                        c.factor(),
                        c.offset(),
                        c.convert(),
                        c.mapping(),
                        c.place()))
            .toList(),
        network.inputs().stream()
            .map(i -> new Network.Input(name.apply(i.target()), i.signal(), i.place()))
            .toList(),
        network.remarks());
  }
}

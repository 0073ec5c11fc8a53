package portsplit.formats.osp;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import portsplit.fmi.description.PhysicalUnit;
import portsplit.fmi.description.XmlElement;
import portsplit.model.Names;
import portsplit.model.Place;

/** Reads the connections into wires, and finds the pairs of them that carry power. */
final class Connections {
  /** Two wires whose product is a power, with what each end calls its port. */
  record Bond(Wire effort, Wire flow, Map<String, String> names) {}

  /** Each wire by the name of what it feeds. */
  final Map<String, Wire> wires = new LinkedHashMap<>();

  final List<Bond> bonds = new ArrayList<>();

  private final Map<String, Simulator> simulators;
  private final Map<String, Function> functions = new HashMap<>();

  Connections(XmlElement root, Map<String, Simulator> simulators) {
    this.simulators = simulators;
    for (XmlElement xml :
        Schema.listed(root, "Functions", "LinearTransformation", "Sum", "VectorSum")) {
      String name = xml.text("name");
      if (functions.put(name, Function.read(xml)) != null
          || simulators.values().stream().anyMatch(s -> (name + ".").startsWith(s.unit + "."))) {
        throw xml.place().error("the name '" + name + "' is taken");
      }
    }
    Map<String, List<Wire>> named = new LinkedHashMap<>();
    for (XmlElement connection :
        Schema.listed(
            root,
            "Connections",
            "VariableConnection",
            "VariableGroupConnection",
            "SignalConnection",
            "SignalGroupConnection")) {
      List<Wire> made = read(connection);
      String bond = connection.optional("powerBond");
      if (bond != null) {
        named.computeIfAbsent(bond, key -> new ArrayList<>()).addAll(made);
      }
    }
    named.forEach(this::powerBond);
  }

  private List<Wire> read(XmlElement connection) {
    Place place = connection.place();
    List<OspVariableGroup> sides =
        Schema.children(connection, "Variable", "VariableGroup", "Signal", "SignalGroup").stream()
            .map(this::side)
            .toList();
    if (sides.size() != 2) {
      throw place.error("a connection must have two ends, but this has " + sides.size());
    }
    return connection.name().equals("VariableGroupConnection")
        ? join(sides.get(0), sides.get(1), place)
        : join(sides.get(0).flat(), sides.get(1).flat(), place);
  }

  private OspVariableGroup side(XmlElement end) {
    String name = end.text("name");
    Place place = end.place();
    boolean group = end.name().endsWith("Group");
    if (end.name().startsWith("Signal")) {
      return OspVariableGroup.of(
          name, owner(end, "function", functions).signals(name, group, place));
    }
    Simulator simulator = owner(end, "simulator", simulators);
    return group
        ? simulator.group(name, place)
        : OspVariableGroup.of(name, List.of(simulator.variable(name, PhysicalUnit.NONE, place)));
  }

  private static <T> T owner(XmlElement end, String kind, Map<String, T> all) {
    T owner = all.get(end.text(kind));
    if (owner == null) {
      throw end.place().error(Names.unknown(kind, end.text(kind), all.keySet()));
    }
    return owner;
  }

  /** Connects two groups member by member, in their order. */
  private List<Wire> join(OspVariableGroup a, OspVariableGroup b, Place place) {
    if (a.ends().size() != b.ends().size() || a.groups().size() != b.groups().size()) {
      throw place.error(
          "'%s' has %s variables and %s groups, but '%s' has %s and %s"
              .formatted(
                  a.name(),
                  a.ends().size(),
                  a.groups().size(),
                  b.name(),
                  b.ends().size(),
                  b.groups().size()));
    }
    List<Wire> made = new ArrayList<>();
    for (int i = 0; i < a.ends().size(); i++) {
      Wire wire = Wire.between(a.ends().get(i), b.ends().get(i), place);
      if (wires.put(wire.to().name(), wire) != null) {
        throw place.error(wire.to().name() + " has two incoming connections");
      }
      made.add(wire);
    }
    List<List<Wire>> inner = new ArrayList<>();
    for (int i = 0; i < a.groups().size(); i++) {
      inner.add(join(a.groups().get(i), b.groups().get(i), place));
      made.addAll(inner.get(i));
    }
    int effort = Math.max(a.effort(), b.effort());
    if (effort >= 0 && !inner.get(effort).isEmpty()) {
      Map<String, String> names = new HashMap<>();
      List.of(a, b).forEach(side -> names.put(unitOf(side.flat().ends().get(0)), side.name()));
      pair(inner.get(effort), inner.get(1 - effort), names, place);
    }
    return made;
  }

  /** libcosim's bond: all connections that have this name, half of them in each direction. */
  private void powerBond(String name, List<Wire> all) {
    List<Wire> free = new ArrayList<>(all);
    bonds.forEach(bond -> free.removeAll(List.of(bond.effort, bond.flow)));
    if (free.isEmpty()) {
      return;
    }
    Wire first = free.get(0);
    List<Wire> forth =
        free.stream().filter(wire -> unitOf(wire.from()).equals(unitOf(first.from()))).toList();
    free.removeAll(forth);
    Map<String, String> names = new HashMap<>();
    List.of(first.from(), first.to()).forEach(end -> names.put(unitOf(end), name));
    pair(forth, free, names, first.place());
  }

  private void pair(List<Wire> efforts, List<Wire> flows, Map<String, String> names, Place place) {
    if (efforts.size() != flows.size()) {
      throw place.error(
          "a power bond needs as many values back as forth, but this has %s and %s"
              .formatted(efforts.size(), flows.size()));
    }
    for (int i = 0; i < efforts.size(); i++) {
      bonds.add(new Bond(efforts.get(i), flows.get(i), names));
    }
  }

  private static String unitOf(End end) {
    return end instanceof End.Variable variable ? variable.unit() : "";
  }
}

package portsplit.report;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import portsplit.master.Summary;
import portsplit.model.Chain;
import portsplit.model.JointSpec;
import portsplit.model.Network;
import portsplit.model.Numbers;
import portsplit.model.Spring;
import portsplit.model.UnitSpec;

/** The units and their wiring, as diagram.js takes them. */
final class Diagram {
  private static final int MOST_UNITS = 40;
  private static final int MOST_WIRES = 120;

  /** Ports that nothing is wired to are shown up to this many. */
  private static final int MOST_PORTS = 6;

  private final Set<String> names = new HashSet<>();
  private final List<Map<String, ?>> units = new ArrayList<>();
  private final List<Map<String, ?>> wires = new ArrayList<>();
  private int allWires;

  private Diagram() {}

  static void addTo(Page page, Network network, Summary summary) {
    var diagram = new Diagram();
    for (int i = 0; i < Math.min(network.units().size(), MOST_UNITS); i++) {
      diagram.unit(network.units().get(i), summary.units().get(i));
    }
    diagram.wire(network);
    Map<String, ?> data = Map.of("units", diagram.units, "wires", diagram.wires);
    page.heading("System").figure(new Figure("diagram", "Units and their wiring", data));
    if (diagram.units.size() < network.units().size()) {
      page.note(Report.leftOut(diagram.units.size(), network.units().size(), "units"));
    }
    if (diagram.wires.size() < diagram.allWires) {
      page.note(Report.leftOut(diagram.wires.size(), diagram.allWires, "links and inputs"));
    }
  }

  private void unit(UnitSpec spec, Summary.UnitResult member) {
    String about = spec.substeps() > 1 ? ", " + spec.substeps() + " substeps" : "";
    names.add(spec.name());
    units.add(
        Map.of(
            "name", spec.name(),
            "about", kind(spec, member) + about,
            "ports", Report.first(member.ports(), MOST_PORTS)));
  }

  private static String kind(UnitSpec spec, Summary.UnitResult member) {
    if (!(spec instanceof UnitSpec.OfModel own)) {
      return "FMU, by " + member.method();
    }
    if (own.model() instanceof Chain chain) {
      return chain.masses() == 1 ? "one mass" : "chain of " + chain.masses() + " masses";
    }
    return own.model() instanceof Spring
        ? "spring"
        : "matrices, n = " + own.model().states().size();
  }

  private void wire(Network network) {
    for (Network.Coupling link : network.couplings()) {
      String label = link.gain() == 1 ? "coupling" : "coupling × " + text(link.gain());
      wire("coupling", label, link.a(), link.b());
    }
    for (Network.Damper link : network.dampers()) {
      wire("damper", "damper " + text(link.damping()), link.a(), link.b());
    }
    for (JointSpec joint : network.joints()) {
      List<String> ports = joint.ports();
      if (ports.size() == 1) {
        wire("input", joint.name() + ", to the ground", ports.get(0));
      }
      for (String other : ports.subList(1, ports.size())) {
        wire("coupling", joint.law() == null ? "joint" : joint.name(), ports.get(0), other);
      }
    }
    for (Network.Connection link : network.connections()) {
      String factor = link.factor() == 1 ? "" : " × " + text(link.factor());
      String offset = link.offset() == 0 ? "" : " + " + text(link.offset());
      wire("connection", "signal" + factor + offset, link.from(), link.to());
    }
    for (Network.Input input : network.inputs()) {
      wire("input", input.signal().toString(), input.target());
    }
  }

  private void wire(String kind, String label, String... ends) {
    allWires++;
    for (String end : ends) {
      if (!names.contains(Network.unitOf(end))) {
        return;
      }
    }
    if (wires.size() < MOST_WIRES) {
      wires.add(Map.of("kind", kind, "label", label, "ends", List.of(ends)));
    }
  }

  private static String text(double value) {
    return Numbers.text(value, 4);
  }
}

package portsplit.export.modelica;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import portsplit.master.Plan;
import portsplit.master.unit.Unit;
import portsplit.model.JointSpec;
import portsplit.model.Network;
import portsplit.model.Quantity;
import portsplit.model.Variable;

/**
 * Writes the coupled system as a model. A link that is a joint or a damper becomes one. Whatever
 * else {@code u = C y + u_ext} gives a port drives it through an ideal source.
 */
final class ExampleWriter {
  static final String NAME = "Example";

  final Drives drives;
  private final String packageName;
  private final Network network;
  private final Plan plan;
  private final Map<String, Component> components;
  private final Diagram diagram;
  private final JointWriter jointWriter;
  private int dampers;

  /** How many links and signals feed each port. */
  private final Map<End, Integer> feeds = new HashMap<>();

  /** For a port that takes a velocity or a voltage, the one that it is joined to. */
  private final Map<End, End> joints = new HashMap<>();

  /** The components are by unit. Links to a unit that has none are left out. */
  ExampleWriter(String packageName, Network network, Plan plan, Map<String, Component> components) {
    this.packageName = packageName;
    this.network = network;
    this.plan = plan;
    this.components = components;
    diagram = new Diagram(components.values());
    jointWriter = new JointWriter(diagram);
    drives = new Drives(diagram, packageName, plan.start());
  }

  String write() {
    Stream.of(
            network.linkedPorts(),
            network.connections().stream().map(Network.Connection::to),
            network.inputs().stream().map(Network.Input::target))
        .flatMap(ends -> ends)
        .flatMap(name -> end(name).stream())
        .forEach(end -> feeds.merge(end, 1, Integer::sum));
    for (Network.Coupling link : network.couplings()) {
      end(link.a()).ifPresent(a -> end(link.b()).ifPresent(b -> couple(a, b, link.gain())));
    }
    for (Network.Damper link : network.dampers()) {
      end(link.a()).ifPresent(a -> end(link.b()).ifPresent(b -> damp(a, b, link.damping())));
    }
    for (JointSpec joint : network.joints()) {
      for (int row = 0; row < joint.rows().size(); row++) {
        List<End> ends =
            joint.rows().get(row).stream().flatMap(own -> end(own.port()).stream()).toList();
        if (ends.size() == joint.rows().get(row).size()) {
          jointWriter.add(joint, row, ends);
        }
      }
      for (Network.Connection link : network.connections()) {
        if (Network.unitOf(link.from()).equals(joint.name())) {
          throw link.place()
              .error("a connection from " + joint.title() + " cannot be written in Modelica");
        }
      }
    }
    for (Network.Connection link : network.connections()) {
      end(link.to())
          .ifPresent(
              to ->
                  variable(link.from())
                      .ifPresent(
                          from -> {
                            drives.add(to, link.factor(), from);
                            drives.add(to, link.offset(), "");
                          }));
    }
    for (Network.Input input : network.inputs()) {
      end(input.target()).ifPresent(to -> drives.add(to, input.signal()));
    }
    components.values().forEach(this::holdOpenPorts);
    drives.draw();
    return text();
  }

  /** Open, a port that takes a velocity or a voltage would be free, but the system has u = 0. */
  private void holdOpenPorts(Component component) {
    for (int i = 0; i < component.connectors.size(); i++) {
      var end = new End(component, i);
      if (end.connector().takes() != null
          && !end.connector().takesFlow()
          && !feeds.containsKey(end)) {
        drives.add(end, 0, "");
      }
    }
  }

  /** omc 1.25's resolveLoops can miscompute the sums that drive the ports, in silence. */
  private String text() {
    boolean whole = components.size() == network.units().size();
    return """
    %smodel %2$s "%3$s"
      extends Modelica.Icons.Example;
    %4$s%5$sequation
    %6$s  annotation(
        Diagram(coordinateSystem(extent = %7$s)),
        __OpenModelica_commandLineOptions = "--preOptModules-=resolveLoops",
        experiment(StartTime = %8$s, StopTime = %9$s, Tolerance = 1e-8));
    end %2$s;
    """
        .formatted(
            whole ? "" : "partial ",
            NAME,
            whole ? "The coupled system" : "The system without the units that have no component",
            jointWriter.classes
                + components.values().stream().map(this::unit).collect(Collectors.joining()),
            diagram.parts,
            diagram.connections,
            diagram.extent(),
            Literals.number(plan.start()),
            Literals.number(plan.stop()));
  }

  /** A component may have the name of its package, so the class is looked up from the top. */
  private String unit(Component component) {
    String modifier = "";
    if (component.hasStretch()) {
      double offset =
          component.stretchAtOrigin(
              port -> {
                End far = joints.get(new End(component, port));
                return far == null ? 0 : far.component().startPosition(far.index());
              });
      boolean usual = offset == component.stretchAtOrigin(port -> 0);
      modifier = usual ? "" : "(stretch0 = " + Literals.number(offset) + ")";
    }
    return "  .%s.%2$s %2$s%3$s\n    %4$s;\n"
        .formatted(packageName, component.name, modifier, diagram.placement(component));
  }

  private Optional<End> end(String name) {
    return Optional.ofNullable(components.get(Network.unitOf(name)))
        .map(component -> new End(component, component.port(Network.restOf(name))));
  }

  /** What a connection reads: an energy, a state, or a port's y. */
  private Optional<String> variable(String name) {
    String rest = Network.restOf(name);
    return end(name)
        .map(
            end ->
                Variable.names(Unit.LEDGER).contains(rest)
                        || end.component().unit.model().stateIndex(rest) >= 0
                    ? end.component().name + "." + rest
                    : end.component().sumNames.containsKey(rest)
                        ? end.component().name + "." + end.component().sumNames.get(rest)
                        : end.output());
  }

  private void couple(End a, End b, double gain) {
    if (!join(a, b, -gain) && !join(b, a, gain)) {
      drives.add(a, -gain, b.output());
      drives.add(b, gain, a.output());
    }
  }

  /** Connects them if that says {@code u = factor · y} of the other, and nothing else feeds u. */
  private boolean join(End end, End other, double factor) {
    Connector own = end.connector();
    boolean joint =
        own.domain() == other.connector().domain()
            && !own.takesFlow()
            && other.connector().takesFlow()
            && factor * own.sign() == 1
            && feeds.getOrDefault(end, 0) == 1;
    if (joint) {
      joints.put(end, other);
      diagram.join(end, other);
    }
    return joint;
  }

  private void damp(End a, End b, double damping) {
    Quantity takes = a.connector().takes();
    if (takes != b.connector().takes() || (takes != Quantity.FORCE && takes != Quantity.TORQUE)) {
      drives.add(a, -damping, a.output());
      drives.add(a, damping, b.output());
      drives.add(b, damping, a.output());
      drives.add(b, -damping, b.output());
      return;
    }
    Domain domain = Domain.of(Objects.requireNonNull(takes));
    int x = diagram.x(a.component());
    int y = diagram.nextRow(a.component());
    // Its own choice of states would displace those of the units, which have the start values.
    String damper =
        diagram.add(
            domain.library + ".Components.Damper",
            "damper" + ++dampers,
            "(d = " + Literals.number(damping) + ", stateSelect = StateSelect.default)",
            Drawing.placement(x, y, 10, 10));
    diagram.connect(
        a.name(),
        damper + ".flange_a",
        Drawing.route(diagram.pin(a), new Drawing.Pin(x - 10, y, -1), y + 16, domain.colour));
    diagram.connect(
        b.name(),
        damper + ".flange_b",
        Drawing.route(diagram.pin(b), new Drawing.Pin(x + 10, y, 1), y + 20, domain.colour));
  }
}

package portsplit.export.modelica;

import java.util.Objects;
import portsplit.model.Port;

/** Declares a component's connectors, and ties each to its port's output and position. */
final class ConnectorWriter {
  private static final String SIGNALS = "Modelica.Blocks.Interfaces.";

  private final Component component;
  private final Sections text;

  ConnectorWriter(Component component, Sections text) {
    this.component = component;
    this.text = text;
  }

  void write(int index) {
    Connector connector = component.connectors.get(index);
    Port port = component.unit.model().ports().get(index);
    String name = connector.name();
    Domain domain = connector.domain();
    if (domain == null) {
      text.showConnector(
          SIGNALS + "RealInput " + name,
          "Input of port " + port.name() + "; 0 if not connected",
          placement(connector.at()));
      text.showConnector(
          SIGNALS + "RealOutput " + connector.output(),
          "Output of port " + port.name(),
          placement(Objects.requireNonNull(component.outputPins.get(index))));
      text.equate("if cardinality(%1$s) == 0 then\n    %1$s = 0;\n  end if".formatted(name));
      return;
    }
    text.showConnector(
        (connector.at().way() > 0 ? domain.rightConnector : domain.leftConnector) + " " + name,
        "Port " + port.name() + (domain.mechanical() ? "" : ", against the ground"),
        placement(connector.at()));
    text.show(
        Sections.type(port.outputUnit()) + " " + connector.output(),
        "Output of port " + port.name());
    String position = name + "." + domain.potential;
    boolean moves = domain.mechanical() && connector.takesFlow();
    if (moves && component.hasPositions()) {
      var sum = new Literals.Sum();
      component.position(index).forEach((q, gain) -> text.addTerm(sum, gain, component.state(q)));
      text.equate(position + " = " + sum);
      return;
    }
    if (moves) {
      String start = component.scope.claim(name + "_start");
      String type = domain == Domain.ROTATIONAL ? "Angle " : "Position ";
      text.showStart(Sections.SI + type + start + " = 0", type + "of " + name);
      text.initially(position + " = " + start);
    }
    text.equate(connector.given() + " = " + (connector.sign() < 0 ? "-" : "") + connector.output());
  }

  private String placement(Drawing.Pin at) {
    return Drawing.placement(at.x(), at.y(), component.half, component.half);
  }
}

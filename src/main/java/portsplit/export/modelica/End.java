package portsplit.export.modelica;

/** A port of a component, as the example refers to it. */
record End(Component component, int index) {
  Connector connector() {
    return component.connectors.get(index);
  }

  String name() {
    return component.name + "." + connector().name();
  }

  String output() {
    return component.name + "." + connector().output();
  }

  /** The name of a part that serves this port. */
  String part(String role) {
    return component.name + "_" + connector().name() + "_" + role;
  }
}

package portsplit.formats.ssp;

import java.util.List;
import portsplit.fmi.XmlElement;
import portsplit.model.Names;

/** Finds the ends and the direction of a system's connections. */
final class Connections {
  private Connections() {}

  /** Start and end say nothing of the direction; the connectors' kinds do. */
  static void connect(Element system, XmlElement connection) {
    Connector.End start = end(system, connection, "start");
    Connector.End end = end(system, connection, "end");
    boolean startSends = start.inward() == isOwn(connection, "start");
    boolean endSends = end.inward() == isOwn(connection, "end");
    boolean startFree = start.kind().equals("inout");
    boolean endFree = end.kind().equals("inout");
    if (startFree == endFree && (startFree || startSends == endSends)) {
      String both =
          startFree ? "are both inout" : startSends ? "both give a value" : "both take a value";
      throw connection
          .place()
          .error("%s and %s %s".formatted(start.connector().name, end.connector().name, both));
    }
    boolean forward = startFree ? !endSends : startSends;
    var link = forward ? new Link(start, end, connection) : new Link(end, start, connection);
    Connector to = link.to().connector();
    if (to.incoming != null) {
      throw connection.place().error(to.name + " has two incoming connections");
    }
    to.incoming = link;
  }

  /** Whether this end is the enclosing system's. OMSimulator writes an empty name for that. */
  private static boolean isOwn(XmlElement connection, String side) {
    return connection.text(side + "Element", "").isEmpty();
  }

  private static Connector.End end(Element system, XmlElement connection, String side) {
    String name = connection.text(side + "Connector");
    if (isOwn(connection, side)) {
      Connector.End own =
          system.connector(name).orElseThrow(() -> unknown(system, name, connection));
      return own.connector().as(own.kind());
    }
    String owner = connection.text(side + "Element");
    Element element = system.elements.get(owner);
    if (element != null) {
      return element
          .connector(name)
          .or(() -> element.named(name).stream().findFirst())
          .orElseThrow(() -> unknown(element, name, connection));
    }
    List<Connector.End> deeper = system.named(owner + "." + name);
    if (deeper.size() != 1) {
      throw connection.place().error(Names.unknown("element", owner, system.elements.keySet()));
    }
    return deeper.get(0);
  }

  private static RuntimeException unknown(Element owner, String name, XmlElement connection) {
    List<String> valid = owner.connectors.keySet().stream().map(key -> owner.path + key).toList();
    return connection.place().error(Names.unknown("connector", owner.path + name, valid));
  }
}

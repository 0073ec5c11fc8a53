package portsplit.formats.ssp;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import portsplit.fmi.description.XmlElement;
import portsplit.model.Names;
import portsplit.model.Place;

/** Finds the ends and the direction of a system's connections. */
final class Connections {
  private final Map<String, Place> wholeArrays;
  private final Consumer<String> remarks;
  private boolean indexed;

  /**
   * @param wholeArrays gets, by unit, a connection of an array whose size only the FMU gives
   */
  Connections(Map<String, Place> wholeArrays, Consumer<String> remarks) {
    this.wholeArrays = wholeArrays;
    this.remarks = remarks;
  }

  /** Connects two scalars, or two arrays element by element. */
  void connect(Element system, XmlElement connection) {
    List<Connector.End> starts = ends(system, connection, "start");
    List<Connector.End> ends = ends(system, connection, "end");
    if (starts.size() != ends.size()) {
      throw connection
          .place()
          .error("one end has %s elements, but the other %s".formatted(starts.size(), ends.size()));
    }
    for (int i = 0; i < starts.size(); i++) {
      link(starts.get(i), ends.get(i), connection);
    }
  }

  private List<Connector.End> ends(Element system, XmlElement connection, String side) {
    String name = connection.text(side + "Connector");
    String index = Indices.of(connection, side + "Indices");
    if (!index.isEmpty()) {
      if (!indexed) {
        remarks.accept(
            connection
                .place()
                .says("SSP does not say where indices start; they count from 1 here"));
      }
      indexed = true;
      return List.of(end(system, connection, side, name + index));
    }
    String owner = connection.text(side + "Element", "");
    List<String> indices = system.indices(owner.isEmpty() ? name : owner + "." + name);
    List<Connector.End> ends =
        Indices.names(name, indices).stream().map(n -> end(system, connection, side, n)).toList();
    Element element = system.elements.get(owner);
    if (!indices.isEmpty()
        && (element == null || !element.arrays.containsKey(name))
        && ends.get(0).connector().implementation instanceof Connector.Variable variable) {
      wholeArrays.putIfAbsent(variable.component().unit(), connection.place());
    }
    return ends;
  }

  /** Start and end say nothing of the direction; the connectors' kinds do. */
  private static void link(Connector.End start, Connector.End end, XmlElement connection) {
    boolean startSends = start.inward() == isOwn(connection, "start");
    boolean endSends = end.inward() == isOwn(connection, "end");
    boolean startFree = start.free();
    boolean endFree = end.free();
    if (startFree == endFree && (startFree || startSends == endSends)) {
      String both =
          startFree
              ? "are both inout or unspecified"
              : startSends ? "both give a value" : "both take a value";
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

  private static Connector.End end(
      Element system, XmlElement connection, String side, String name) {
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

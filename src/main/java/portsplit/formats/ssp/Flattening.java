package portsplit.formats.ssp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import portsplit.formats.ssp.Transformation.Linear;
import portsplit.model.Network;
import portsplit.model.Place;
import portsplit.model.Signal;

/**
 * Writes what feeds each variable into the tables of a system file. A chain of connections through
 * systems and dictionaries becomes one connection, one input or one parameter.
 */
final class Flattening {
  final OpenInputs open = new OpenInputs();

  private final SystemTables tables;
  private final Consumer<String> remarks;
  private final Omissions omitted = new Omissions();

  /** The connectors whose bound value is used, or is overridden as it should be. */
  private final Set<Connector> served = new HashSet<>();

  /** What a system file cannot say, by the name of the variable that is fed. */
  private final Map<String, Map<Long, Long>> mappings = new HashMap<>();

  private final Map<String, Linear> scales = new HashMap<>();

  Flattening(List<Element> elements, SystemTables tables, Consumer<String> remarks) {
    this.tables = tables;
    this.remarks = remarks;
    List<Connector> all =
        elements.stream()
            .flatMap(element -> element.connectors.values().stream())
            .map(Connector.End::connector)
            .distinct()
            .toList();
    for (Connector connector : all) {
      if (connector.implementation instanceof Connector.Variable variable) {
        feed(connector, variable);
      }
    }
    for (Connector connector : all) {
      if (connector.bound != null && !served.contains(connector)) {
        omitted.add(
            "parameters that reach no variable", connector.name, connector.bound.link().place());
      }
    }
    omitted.report(remarks);
  }

  private void feed(Connector connector, Connector.Variable variable) {
    List<Link> links = upstream(connector);
    Connector.Implementation origin =
        links.isEmpty() ? null : links.get(0).from().connector().implementation;
    if (origin == null) {
      constant(connector, variable, links);
      for (int i = 0; i < links.size(); i++) {
        List<Link> way = links.subList(i, links.size());
        open.add(
            way.get(0).from().connector().name, variable, () -> new Route(way, remarks).linear());
      }
      if (variable.scalar().input()) {
        open.add(variable.name(), variable, () -> Optional.of(new Linear(1, 0, Place.NOWHERE)));
      }
      return;
    }
    var route = new Route(links, remarks);
    Place place = links.get(links.size() - 1).place();
    if (origin instanceof Connector.Variable from) {
      connect(from, variable, route, place);
    } else if (origin instanceof Connector.Column column) {
      drive(column, variable, route, place);
    }
    Connector.Bound start = connector.bound;
    if (start != null) {
      served.add(connector);
      if (!variable.scalar().input()) {
        omitted.add("parameters that a connection overrides", connector.name, start.link().place());
      } else if (variable.component().description().contract().isEmpty()) {
        // An algebraic loop starts from it.
        tables.set(
            variable.component().unit(),
            variable.own(),
            new Route(List.of(start.link()), remarks).apply(start.value()),
            start.link().place());
      }
    }
  }

  /** The connections that lead to a connector, from the first to the last. */
  private static List<Link> upstream(Connector connector) {
    List<Link> links = new ArrayList<>();
    Set<Connector> seen = new HashSet<>();
    for (Link link = connector.incoming; link != null; link = link.from().connector().incoming) {
      if (!seen.add(link.from().connector())) {
        throw link.place().error("the connections to " + connector.name + " run in a circle");
      }
      links.add(link);
    }
    Collections.reverse(links);
    return links;
  }

  /** A connection overwrites what was bound at its end, so the value farthest upstream holds. */
  private void constant(Connector connector, Connector.Variable variable, List<Link> links) {
    Connector.Bound first = null;
    List<Link> way = new ArrayList<>();
    for (int i = 0; i <= links.size(); i++) {
      Connector passed = i < links.size() ? links.get(i).from().connector() : connector;
      Connector.Bound bound = passed.bound;
      served.add(passed);
      if (bound != null && first == null) {
        first = bound;
        way.add(bound.link());
        way.addAll(links.subList(i, links.size()));
      } else if (bound != null && first != null && bound.depth() <= first.depth()) {
        omitted.add("parameters that a connection overrides", passed.name, bound.link().place());
      }
    }
    if (first == null) {
      return;
    }
    Object value = new Route(way, remarks).apply(first.value());
    tables.hold(
        variable.component().unit(),
        variable.scalar(),
        variable.own(),
        value,
        first.link().place());
  }

  private void connect(Connector.Variable from, Connector.Variable to, Route route, Place place) {
    Linear linear = route.linear().orElse(new Linear(1, 0, place));
    if (route.linear().isEmpty()) {
      mappings.put(to.name(), route.mapping(from.scalar(), to.scalar()));
    }
    tables.connect(from.name(), to.name(), linear.factor(), linear.offset(), place);
  }

  private void drive(Connector.Column column, Connector.Variable to, Route route, Place place) {
    scales.put(
        to.name(),
        route
            .linear()
            .orElseThrow(() -> place.error("a mapping of a table's column is not supported")));
    tables.drive(to.name(), column.file(), column.name(), place);
  }

  /** The network that was read from the tables, with what they could not say. */
  Network complete(Network network) {
    return new Network(
        network.units(),
        network.couplings(),
        network.dampers(),
        network.joints(),
        network.connections().stream()
            .map(
                connection ->
                    connection.withMapping(mappings.getOrDefault(connection.to(), Map.of())))
            .toList(),
        network.inputs().stream().map(this::scaled).toList(),
        List.of());
  }

  private Network.Input scaled(Network.Input input) {
    Linear given = open.scales.get(input.target());
    Linear scale = given == null ? scales.get(input.target()) : given;
    if (scale == null
        || !(input.signal() instanceof Signal.Table table)
        || (given == null && !scale.place().equals(input.place()))) {
      return input;
    }
    double[] values =
        Arrays.stream(table.values())
            .map(value -> scale.factor() * value + scale.offset())
            .toArray();
    return new Network.Input(input.target(), Signal.table(table.times(), values), input.place());
  }
}

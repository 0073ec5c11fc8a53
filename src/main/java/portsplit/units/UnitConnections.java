package portsplit.units;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import portsplit.model.Network;
import portsplit.model.Place;

/**
 * What a network attaches to one unit.
 *
 * @param inputs the names that inputs and connections feed, with where each was written
 * @param outputs the names that connections read
 * @param linked whether a coupling or damper ends on it
 */
public record UnitConnections(
    Map<String, Place> inputs, Map<String, Place> outputs, boolean linked) {
  /** The ends of every unit, by its name. */
  public static Function<String, UnitConnections> of(Network network) {
    Map<String, Map<String, Place>> inputs = new HashMap<>();
    Map<String, Map<String, Place>> outputs = new HashMap<>();
    Set<String> linked = new HashSet<>();
    for (Network.Connection connection : network.connections()) {
      add(outputs, connection.from(), connection.place());
      add(inputs, connection.to(), connection.place());
    }
    network.inputs().forEach(input -> add(inputs, input.target(), input.place()));
    network.linkedPorts().forEach(port -> linked.add(Network.unitOf(port)));
    return unit ->
        new UnitConnections(
            inputs.getOrDefault(unit, Map.of()),
            outputs.getOrDefault(unit, Map.of()),
            linked.contains(unit));
  }

  private static void add(Map<String, Map<String, Place>> ends, String end, Place place) {
    ends.computeIfAbsent(Network.unitOf(end), unit -> new LinkedHashMap<>())
        .putIfAbsent(Network.restOf(end), place);
  }
}

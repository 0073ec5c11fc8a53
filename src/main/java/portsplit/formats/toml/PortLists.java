package portsplit.formats.toml;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import portsplit.model.Model;
import portsplit.model.Network;
import portsplit.model.Port;
import portsplit.model.UnitSpec;

/** Lets the name of a list of ports, {@code face}, stand for {@code face[1]} and the rest. */
final class PortLists {
  private final Map<String, Model> models = new HashMap<>();

  PortLists(List<UnitSpec> units) {
    for (UnitSpec unit : units) {
      if (unit instanceof UnitSpec.OfModel own) {
        models.put(own.name(), own.model());
      }
    }
  }

  /** The ports of a list, or else the name itself. */
  static List<String> members(Model model, String name) {
    return Port.rows(model.ports().stream().map(Port::name).toList(), name);
  }

  /** The same for {@code unit.port}. */
  List<String> members(String end) {
    Model model = models.get(Network.unitOf(end));
    return model == null || Network.restOf(end).isEmpty()
        ? List.of(end)
        : members(model, Network.restOf(end)).stream()
            .map(port -> Network.unitOf(end) + "." + port)
            .toList();
  }

  /** A link between the two ends that this value names; between lists, one for each row. */
  <T> List<T> pairs(TomlValue ports, BiFunction<String, String, T> link) {
    List<String> ends = ports.texts();
    if (ends.size() != 2) {
      throw ports.place.error(
          "ports must name two ports, such as [\"left.spring\", \"right.head\"]");
    }
    List<String> a = members(ends.get(0));
    List<String> b = members(ends.get(1));
    if (a.size() != b.size()) {
      throw ports.place.error(
          "lists of ports are linked row by row, but %s has %s and %s has %s; name one, as in %s"
              .formatted(
                  ends.get(0), a.size(), ends.get(1), b.size(), (a.size() > 1 ? a : b).get(0)));
    }
    return IntStream.range(0, a.size()).mapToObj(k -> link.apply(a.get(k), b.get(k))).toList();
  }
}

package portsplit.formats.ssp;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** A system, component or dictionary reference, as connections and bindings see it. */
final class Element {
  /** The names of it and its enclosing systems, each followed by a dot; empty for the root. */
  final String path;

  final Map<String, Connector.End> connectors = new LinkedHashMap<>();
  final Map<String, Element> elements = new LinkedHashMap<>();

  /** An FMU's variables need no declared connector. */
  Function<String, Optional<Connector.End>> undeclared = name -> Optional.empty();

  /** The indices of the arrays whose size is declared. Each element is a connector of its own. */
  final Map<String, List<String>> arrays = new LinkedHashMap<>();

  Function<String, List<String>> undeclaredArrays = name -> List.of();

  Element(String path) {
    this.path = path;
  }

  Optional<Connector.End> connector(String name) {
    return Optional.ofNullable(
        connectors.computeIfAbsent(name, key -> undeclared.apply(key).orElse(null)));
  }

  /** The indices of the array of this hierarchical name; none if there is no such array. */
  List<String> indices(String name) {
    List<String> found = arrays.containsKey(name) ? arrays.get(name) : undeclaredArrays.apply(name);
    for (int dot = name.indexOf('.');
        dot >= 0 && found.isEmpty();
        dot = name.indexOf('.', dot + 1)) {
      Element inner = elements.get(name.substring(0, dot));
      found = inner == null ? found : inner.indices(name.substring(dot + 1));
    }
    return found;
  }

  /** All that have this hierarchical name. Names can hold dots, so there may be several. */
  List<Connector.End> named(String name) {
    List<Connector.End> found = new ArrayList<>();
    connector(name).ifPresent(found::add);
    for (int dot = name.indexOf('.'); dot >= 0; dot = name.indexOf('.', dot + 1)) {
      Element inner = elements.get(name.substring(0, dot));
      if (inner != null) {
        found.addAll(inner.named(name.substring(dot + 1)));
      }
    }
    return found;
  }
}

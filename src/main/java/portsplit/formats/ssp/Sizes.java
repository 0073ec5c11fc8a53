package portsplit.formats.ssp;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import portsplit.fmi.description.XmlElement;
import portsplit.model.InputException;

/**
 * The values of the connectors that give arrays their sizes. Any enclosing system may bind them, so
 * a description that has some is read twice: first for these, and then with them.
 */
final class Sizes {
  /** By the connectors' hierarchical names; empty in the first reading. */
  private final Map<String, Object> values = new HashMap<>();

  private final boolean known;
  private boolean needed;

  /** For the first reading. */
  Sizes() {
    known = false;
  }

  /** For the second, from the elements of the first. */
  Sizes(List<Element> elements) {
    known = true;
    for (Element element : elements) {
      element.connectors.forEach(
          (name, end) -> {
            // A connection overwrites what was bound at its end.
            Set<Connector> seen = new HashSet<>();
            for (Connector on = end.connector();
                on != null && seen.add(on);
                on = on.incoming == null ? null : on.incoming.from().connector()) {
              if (on.bound != null && on.bound.value() instanceof Number size) {
                values.put(element.path + name, size);
              }
            }
          });
    }
  }

  /** Whether the reading so far has met a size that it does not know. */
  boolean open() {
    return needed && !known;
  }

  /** Does what may fail only because a size is not known yet. The second reading will tell. */
  void attempt(Runnable action) {
    try {
      action.run();
    } catch (InputException e) {
      if (!open()) {
        throw e;
      }
    }
  }

  /** The values of an FMU's structural parameters. */
  Map<String, Object> of(Element component, List<String> parameters) {
    needed |= !parameters.isEmpty();
    Map<String, Object> own = new HashMap<>();
    parameters.stream()
        .filter(name -> values.containsKey(component.path + name))
        .forEach(name -> own.put(name, values.get(component.path + name)));
    return own;
  }

  /** The size of a Dimension of one of this element's connectors. */
  long of(Element owner, XmlElement dimension) {
    String connector = dimension.optional("sizeConnector");
    if (connector == null) {
      return dimension.whole("size");
    }
    needed = true;
    if (values.get(owner.path + connector) instanceof Number size) {
      return size.longValue();
    } else if (dimension.optional("size") != null) {
      return dimension.whole("size");
    } else if (known) {
      throw dimension
          .place()
          .error("nothing gives a value to " + owner.path + connector + ", the size of this array");
    }
    return 1;
  }
}

package portsplit.formats.ssp;

import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import portsplit.fmi.description.PhysicalUnit;
import portsplit.fmi.description.ScalarVariable;

/** Where a value can be: a connector of a system, a variable, or an entry of a dictionary. */
final class Connector {
  /** A connector as the enclosing system declares it, which may be in a unit of its own. */
  record End(Connector connector, String kind, PhysicalUnit unit) {
    boolean inward() {
      return kind.equals("input") || kind.equals("parameter") || kind.equals("structuralParameter");
    }

    /** Whether it takes its direction from the other end. */
    boolean free() {
      return kind.equals("inout") || kind.equals("unspecified");
    }
  }

  /** What a component has behind a connector. */
  sealed interface Implementation {}

  /** For an element that only a structural parameter makes, the scalar is the array's first. */
  record Variable(FmuComponent component, String own, ScalarVariable scalar)
      implements Implementation {
    /** Its name in the network. */
    String name() {
      return component.unit() + "." + own;
    }
  }

  record Column(Path file, String name) implements Implementation {}

  /**
   * A value of a parameter binding, and its way to the connector.
   *
   * @param depth how many systems enclose the binding
   */
  record Bound(Object value, Link link, int depth) {}

  /** Its hierarchical name. */
  final String name;

  final PhysicalUnit unit;

  /** The values of its enumeration by name; empty if it has none. */
  final Map<String, Long> items;

  final @Nullable Implementation implementation;
  @Nullable Link incoming;
  @Nullable Bound bound;

  Connector(
      String name,
      PhysicalUnit unit,
      Map<String, Long> items,
      @Nullable Implementation implementation) {
    this.name = name;
    this.unit = unit;
    this.items = items;
    this.implementation = implementation;
  }

  End as(String kind) {
    return new End(this, kind, unit);
  }

  /** Whether it holds a difference, to which the offset of a unit does not apply. */
  boolean relative() {
    return implementation instanceof Variable variable && variable.scalar.relativeQuantity();
  }
}

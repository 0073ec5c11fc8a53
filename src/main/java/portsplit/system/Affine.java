package portsplit.system;

import java.util.List;
import java.util.Optional;
import portsplit.fmi.Element;
import portsplit.model.Place;

/** {@code factor · value + offset}: a linear transformation, or a change of physical unit. */
record Affine(double factor, double offset) {
  static final Affine IDENTITY = new Affine(1, 0);

  private static final List<String> DIMENSIONS = List.of("kg", "m", "s", "A", "K", "mol", "cd");

  /** A physical unit's name, and its BaseUnit element if it is defined. */
  record Measure(String name, Optional<Element> base) {
    /** Some tools write [m] for m. */
    String bare() {
      return name.replaceFirst("^\\[(.*)]$", "$1");
    }

    /** The unit of this name among these Unit elements. */
    static Measure among(List<Element> units, String name) {
      return new Measure(
          name,
          units.stream()
              .filter(unit -> unit.text("name").equals(name))
              .findFirst()
              .flatMap(unit -> unit.first("BaseUnit")));
    }
  }

  Affine then(Affine next) {
    return new Affine(next.factor * factor, next.factor * offset + next.offset);
  }

  /** What an SSP connection or mapping entry does: convert the unit, then transform. */
  static Affine of(Element link, Measure from, Measure to) {
    Affine all =
        link.flag("suppressUnitConversion") ? IDENTITY : conversion(from, to, link.place());
    for (Element child : link.children()) {
      if (child.name().equals("LinearTransformation")) {
        all = all.then(new Affine(child.number("factor", 1), child.number("offset", 0)));
      } else if (child.name().endsWith("Transformation")) {
        throw child.place().error(child.name() + " is not supported; only LinearTransformation is");
      }
    }
    return all;
  }

  static Affine conversion(Measure from, Measure to, Place place) {
    if (from.bare().isEmpty() || to.bare().isEmpty() || from.bare().equals(to.bare())) {
      return IDENTITY;
    }
    Element a = from.base.orElse(null);
    Element b = to.base.orElse(null);
    if (a == null
        || b == null
        || DIMENSIONS.stream().anyMatch(d -> a.number(d, 0) != b.number(d, 0))) {
      String cause =
          a == null || b == null ? "one of them has no BaseUnit" : "their dimensions differ";
      throw place.error(
          "cannot convert '%s' to '%s': %s; a connection or mapping can say suppressUnitConversion=\"true\""
              .formatted(from.name, to.name, cause));
    }
    double scale = b.number("factor", 1);
    return new Affine(
        a.number("factor", 1) / scale, (a.number("offset", 0) - b.number("offset", 0)) / scale);
  }
}

package portsplit.formats.ssp;

import java.util.List;
import java.util.Optional;
import portsplit.fmi.XmlElement;
import portsplit.model.Place;

/** {@code factor · value + offset}: a linear transformation, or a change of physical unit. */
record LinearTransformation(double factor, double offset) {
  static final LinearTransformation IDENTITY = new LinearTransformation(1, 0);

  private static final List<String> DIMENSIONS = List.of("kg", "m", "s", "A", "K", "mol", "cd");

  /** A physical unit's name, and its BaseUnit element if it is defined. */
  record Measure(String name, Optional<XmlElement> base) {
    /** Some tools write [m] for m. */
    String bare() {
      return name.replaceFirst("^\\[(.*)]$", "$1");
    }

    /** The unit of this name among these Unit elements. */
    static Measure among(List<XmlElement> units, String name) {
      return new Measure(
          name,
          units.stream()
              .filter(unit -> unit.text("name").equals(name))
              .findFirst()
              .flatMap(unit -> unit.first("BaseUnit")));
    }
  }

  LinearTransformation then(LinearTransformation next) {
    return new LinearTransformation(next.factor * factor, next.factor * offset + next.offset);
  }

  /** What an SSP connection or mapping entry does: convert the unit, then transform. */
  static LinearTransformation of(XmlElement link, Measure from, Measure to) {
    LinearTransformation all =
        link.flag("suppressUnitConversion") ? IDENTITY : conversion(from, to, link.place());
    for (XmlElement child : link.children()) {
      if (child.name().equals("LinearTransformation")) {
        all =
            all.then(
                new LinearTransformation(child.number("factor", 1), child.number("offset", 0)));
      } else if (child.name().endsWith("Transformation")) {
        throw child.place().error(child.name() + " is not supported; only LinearTransformation is");
      }
    }
    return all;
  }

  static LinearTransformation conversion(Measure from, Measure to, Place place) {
    if (from.bare().isEmpty() || to.bare().isEmpty() || from.bare().equals(to.bare())) {
      return IDENTITY;
    }
    XmlElement a = from.base.orElse(null);
    XmlElement b = to.base.orElse(null);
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
    return new LinearTransformation(
        a.number("factor", 1) / scale, (a.number("offset", 0) - b.number("offset", 0)) / scale);
  }
}

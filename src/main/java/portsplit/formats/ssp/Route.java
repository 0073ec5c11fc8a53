package portsplit.formats.ssp;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import portsplit.fmi.description.PhysicalUnit;
import portsplit.fmi.description.ScalarVariable;
import portsplit.formats.ssp.Transformation.Item;
import portsplit.formats.ssp.Transformation.Linear;
import portsplit.formats.ssp.Transformation.Mapping;
import portsplit.model.Names;
import portsplit.model.Place;

/** All that happens to a value between its source and a variable. */
final class Route {
  private final Connector source;
  private final Connector target;
  private final Place place;
  private final Consumer<String> remarks;
  private final List<Transformation> steps = new ArrayList<>();

  /** The unit that the value is in, after the steps so far. */
  private PhysicalUnit unit;

  Route(List<Link> links, Consumer<String> remarks) {
    this.remarks = remarks;
    Link last = links.get(links.size() - 1);
    source = links.get(0).from().connector();
    target = last.to().connector();
    place = last.place();
    unit = source.unit;
    Map<String, Long> items = target.items;
    for (int i = 0; i < links.size(); i++) {
      Link link = links.get(i);
      PhysicalUnit wanted = wanted(links.subList(i, links.size()));
      PhysicalUnit own = link.to().connector().unit;
      items = link.from().connector().items.isEmpty() ? items : link.from().connector().items;
      Optional<Transformation> given = Transformation.of(link.element(), items);
      if (link.converts()) {
        convert(link.from().unit(), link);
        convert(wanted, link);
        given.ifPresent(steps::add);
        convert(own, link);
      } else {
        given.ifPresent(steps::add);
        unit = own.name().isEmpty() ? wanted : own;
      }
      items = given.filter(Mapping.class::isInstance).isPresent() ? target.items : items;
    }
  }

  /**
   * The unit at the end of the first link, in which its transformation is made. A system's input
   * that names none has that of what it feeds; its output keeps that of what feeds it.
   */
  private static PhysicalUnit wanted(List<Link> rest) {
    for (int i = 0; i < rest.size() && (i == 0 || rest.get(i).converts()); i++) {
      Connector.End end = rest.get(i).to();
      if (!end.unit().name().isEmpty() || !end.inward()) {
        return end.unit();
      }
    }
    return PhysicalUnit.NONE;
  }

  private void convert(PhysicalUnit next, Link link) {
    if (next.name().isEmpty()) {
      return;
    }
    var conversion = unit.to(next, source.relative() || target.relative());
    conversion.ifPresent(c -> steps.add(new Linear(c.factor(), c.offset(), link.place())));
    boolean unknown = !unit.known() || !next.known();
    if ((unknown || conversion.isEmpty()) && !agree(unit, next)) {
      String cause =
          unknown
              ? "'" + (unit.known() ? next : unit).name() + "' is not defined"
              : "their dimensions differ";
      remarks.accept(
          link.place()
              .says(
                  "cannot convert '%s' to '%s' for %s: %s, so the value passes as it is"
                      .formatted(unit.name(), next.name(), link.to().connector().name, cause)));
    }
    unit = next;
  }

  /** Whether nothing says that a value in one is another number in the other. */
  static boolean agree(PhysicalUnit a, PhysicalUnit b) {
    if (a.known() && b.known() && !a.conflictsWith(b)) {
      return !a.differsFrom(b);
    }
    return a.name().isEmpty() || b.name().isEmpty() || a.name().equals(b.name());
  }

  /** What a bound value is on arrival. An item stays a name if the target has names. */
  Object apply(Object given) {
    Object value = through(given);
    if (value instanceof Item item) {
      Long number = source.items.get(item.name());
      return number != null && target.items.isEmpty() ? number : item.name();
    }
    return value;
  }

  private Object through(Object given) {
    Object value = given;
    for (Transformation step : steps) {
      value = step.apply(value);
    }
    return value;
  }

  /** The steps as one, unless there is a mapping among them. */
  Optional<Linear> linear() {
    var all = new Linear(1, 0, place);
    for (Transformation step : steps) {
      if (!(step instanceof Linear linear)) {
        return Optional.empty();
      }
      all = all.then(linear);
    }
    return Optional.of(all);
  }

  /** The values of the source that the mappings change, with false and true as 0 and 1. */
  Map<Long, Long> mapping(ScalarVariable from, ScalarVariable to) {
    for (ScalarVariable end : List.of(from, to)) {
      if (end.type() == ScalarVariable.Type.REAL || end.type() == ScalarVariable.Type.STRING) {
        throw place.error(
            "a mapping cannot be applied to the %s %s".formatted(end.type(), end.name()));
      }
    }
    Map<Long, Long> changed = new LinkedHashMap<>();
    for (Object value : domain(from)) {
      long result = number(through(value));
      if (!target.items.isEmpty() && !target.items.containsValue(result)) {
        throw place.error(
            "%s has no item with the value %s; it has %s"
                .formatted(target.name, result, target.items));
      } else if (result != number(value)) {
        changed.put(number(value), result);
      }
    }
    return changed;
  }

  /** All values of a Boolean or an enumeration; of an Integer, all that a mapping names. */
  private Set<Object> domain(ScalarVariable from) {
    if (from.type() == ScalarVariable.Type.BOOLEAN) {
      return new LinkedHashSet<>(List.of(false, true));
    }
    Set<Object> values = new LinkedHashSet<>(source.items.values());
    for (Transformation step : steps) {
      if (step instanceof Mapping mapping) {
        for (Object key : mapping.entries().keySet()) {
          if (key instanceof Item item && !mapping.items().containsKey(item.name())) {
            throw mapping
                .element()
                .place()
                .error(Names.unknown("item", item.name(), mapping.items().keySet()));
          } else if (key instanceof Boolean) {
            throw mapping
                .element()
                .place()
                .error("a Boolean mapping cannot be applied to the Integer " + from.name());
          } else if (source.items.isEmpty()) {
            values.add(key instanceof Item item ? mapping.items().get(item.name()) : key);
          }
        }
      } else if (step instanceof Linear linear && (linear.factor() != 1 || linear.offset() != 0)) {
        throw linear.place().error("a linear transformation cannot be combined with a mapping");
      }
    }
    return values;
  }

  private long number(Object value) {
    if (value instanceof Item item) {
      Long number = target.items.getOrDefault(item.name(), source.items.get(item.name()));
      if (number == null) {
        throw place.error(
            Names.unknown("item of " + target.name, item.name(), target.items.keySet()));
      }
      return number;
    }
    return value instanceof Boolean flag ? (flag ? 1 : 0) : ((Number) value).longValue();
  }
}

package portsplit.formats.ssp;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import portsplit.fmi.description.XmlElement;
import portsplit.model.Numbers;
import portsplit.model.Place;

/** What happens to a value on its way. Values are Double, Long, Boolean, String or Item. */
sealed interface Transformation {
  Object apply(Object value);

  /** A value of an enumeration, by name. */
  record Item(String name) {
    @Override
    public String toString() {
      return name;
    }
  }

  /** {@code factor · value + offset}: a LinearTransformation, or a change of physical unit. */
  record Linear(double factor, double offset, Place place) implements Transformation {
    Linear then(Linear next) {
      return new Linear(next.factor * factor, next.factor * offset + next.offset, next.place);
    }

    @Override
    public Object apply(Object value) {
      if (factor == 1 && offset == 0) {
        return value;
      } else if (value instanceof Number number) {
        return factor * number.doubleValue() + offset;
      }
      throw place.error("a linear transformation needs a number, but the value is '" + value + "'");
    }
  }

  /**
   * A Boolean, Integer or Enumeration mapping. A value that has no entry is kept.
   *
   * @param items the enumeration of the values that come in; empty if they have none
   */
  record Mapping(XmlElement element, Map<Object, Object> entries, Map<String, Long> items)
      implements Transformation {
    @Override
    public Object apply(Object value) {
      Object key =
          switch (element.name()) {
            case "BooleanMappingTransformation" -> value instanceof Boolean ? value : null;
            case "IntegerMappingTransformation" ->
                value instanceof Item item
                    ? items.get(item.name)
                    : value instanceof Long ? value : null;
            default -> value instanceof Item ? value : item(value).orElse(null);
          };
      if (key == null) {
        throw element
            .place()
            .error(element.name() + " cannot be applied to the value '" + value + "'");
      }
      return entries.getOrDefault(key, key instanceof Item ? key : value);
    }

    private Optional<Item> item(Object value) {
      return items.entrySet().stream()
          .filter(item -> item.getValue().equals(value))
          .map(item -> new Item(item.getKey()))
          .findFirst();
    }
  }

  /** The transformation of a Connection or MappingEntry, if it has one. */
  static Optional<Transformation> of(XmlElement link, Map<String, Long> items) {
    List<XmlElement> given =
        link.children().stream().filter(child -> child.name().endsWith("Transformation")).toList();
    if (given.size() > 1) {
      throw given.get(1).place().error("a <" + link.name() + "> can have only one transformation");
    }
    return given.stream().findFirst().map(element -> read(element, items));
  }

  private static Transformation read(XmlElement element, Map<String, Long> items) {
    Place place = element.place();
    if (element.name().equals("LinearTransformation")) {
      double factor = element.number("factor", 1);
      double offset = element.number("offset", 0);
      return place.blame(
          () ->
              new Linear(
                  Numbers.finite("factor", factor), Numbers.finite("offset", offset), place));
    } else if (!element.name().matches("(Boolean|Integer|Enumeration)MappingTransformation")) {
      throw place.error(element.name() + " is not supported");
    }
    Map<Object, Object> entries = new LinkedHashMap<>();
    for (XmlElement entry : element.all("MapEntry")) {
      Object source = side(element, entry, "source");
      if (entries.put(source, side(element, entry, "target")) != null) {
        throw entry.place().error("the value '" + source + "' is mapped twice");
      }
    }
    return new Mapping(element, entries, items);
  }

  private static Object side(XmlElement mapping, XmlElement entry, String attribute) {
    return switch (mapping.name()) {
      case "BooleanMappingTransformation" -> Values.truth(entry, entry.text(attribute));
      case "IntegerMappingTransformation" -> entry.whole(attribute);
      default -> new Item(entry.text(attribute));
    };
  }
}

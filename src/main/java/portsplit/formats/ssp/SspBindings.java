package portsplit.formats.ssp;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import portsplit.fmi.XmlElement;
import portsplit.model.Place;

/** Reads the parameter bindings of an SSP's system or component. */
final class SspBindings {
  /**
   * A value for a variable or connector.
   *
   * @param target its name, relative to the element with the binding
   * @param mapping the MappingEntry that led to it, if any
   */
  record Value(
      String target,
      Object value,
      LinearTransformation.Measure unit,
      Optional<XmlElement> mapping,
      Place place) {
    /** The value in the target's unit, and transformed. */
    Object in(LinearTransformation.Measure targetUnit) {
      LinearTransformation change =
          mapping
              .map(entry -> LinearTransformation.of(entry, unit, targetUnit))
              .orElseGet(() -> LinearTransformation.conversion(unit, targetUnit, place));
      return apply(change, value, place);
    }
  }

  private SspBindings() {}

  static Object apply(LinearTransformation change, Object value, Place place) {
    if (change.equals(LinearTransformation.IDENTITY)) {
      return value;
    } else if (value instanceof Number number) {
      return change.factor() * number.doubleValue() + change.offset();
    }
    throw place.error("a linear transformation needs a number, but the value is '" + value + "'");
  }

  /** The values in rising priority. */
  static List<Value> of(XmlElement owner, SspFiles files, List<XmlElement> systemUnits) {
    List<Value> values = new ArrayList<>();
    for (XmlElement binding : owner.all("ParameterBindings", "ParameterBinding")) {
      XmlElement set =
          content(binding, binding.first("ParameterValues", "ParameterSet"), "ParameterSet", files);
      Optional<XmlElement> mapping =
          binding
              .first("ParameterMapping")
              .map(e -> content(e, e.first("ParameterMapping"), "ParameterMapping", files));
      Map<String, List<XmlElement>> entries =
          mapping.map(e -> e.all("MappingEntry")).orElse(List.of()).stream()
              .collect(Collectors.groupingBy(entry -> entry.text("source")));
      List<XmlElement> units =
          Stream.concat(set.all("Units", "Unit").stream(), systemUnits.stream()).toList();
      for (XmlElement parameter : set.all("Parameters", "Parameter")) {
        String name = binding.text("prefix", "") + parameter.text("name");
        XmlElement typed =
            parameter.children().stream()
                .findFirst()
                .orElseThrow(
                    () -> parameter.place().error("the parameter " + name + " has no value"));
        LinearTransformation.Measure unit =
            LinearTransformation.Measure.among(units, typed.text("unit", ""));
        if (!entries.containsKey(name)) {
          values.add(new Value(name, value(typed), unit, Optional.empty(), parameter.place()));
        }
        for (XmlElement entry : entries.getOrDefault(name, List.of())) {
          values.add(
              new Value(
                  entry.text("target"), value(typed), unit, Optional.of(entry), entry.place()));
        }
      }
    }
    return values;
  }

  /** A parameter set or mapping, from its file or from where it stands. */
  private static XmlElement content(
      XmlElement holder, Optional<XmlElement> inline, String name, SspFiles files) {
    String type = holder.text("type", "");
    if (!List.of("", "application/x-ssp-parameter-set", "application/x-ssp-parameter-mapping")
        .contains(type)) {
      throw holder.place().error("parameters of the type " + type + " are not supported");
    } else if (holder.text("source", "").isEmpty()) {
      return inline.orElseThrow(
          () ->
              holder
                  .place()
                  .error("<" + holder.name() + "> has neither a source nor a <" + name + ">"));
    } else if (holder.text("sourceBase", "SSD").equals("component")) {
      throw holder
          .place()
          .error("sourceBase=\"component\" is not supported; put the file beside the FMU");
    }
    return files.read(files.resolve(holder), name);
  }

  private static Object value(XmlElement typed) {
    return switch (typed.name()) {
      case "Real" -> typed.number("value");
      case "Integer" -> typed.whole("value");
      case "Boolean" -> typed.flag("value");
      case "String", "Enumeration" -> typed.text("value");
      default -> throw typed.place().error(typed.name() + " parameters are not supported");
    };
  }
}

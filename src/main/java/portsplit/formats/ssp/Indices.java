package portsplit.formats.ssp;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import portsplit.fmi.description.XmlElement;

/** The indices of an array's elements, as {@code [1]} or {@code [1,2]}, in row-major order. */
final class Indices {
  private static final int MOST_ELEMENTS = 100_000;
  private static final Pattern INDEX = Pattern.compile("\\[[0-9]+(,[0-9]+)*]$");

  private Indices() {}

  /** The names of an array's elements; with no indices, the name itself. */
  static List<String> names(String name, List<String> indices) {
    return indices.isEmpty() ? List.of(name) : indices.stream().map(i -> name + i).toList();
  }

  /** Those that these names have for an array, in the order of their numbers. */
  static List<String> among(String array, Stream<String> names) {
    return names
        .filter(name -> name.startsWith(array))
        .map(name -> name.substring(array.length()))
        .filter(rest -> INDEX.matcher(rest).matches())
        .sorted(Comparator.comparing(Indices::padded))
        .toList();
  }

  private static String padded(String index) {
    return index.replaceAll("[0-9]+", "000000000$0").replaceAll("0*([0-9]{10})", "$1");
  }

  /** The first element of the array that this is an element of; any other name stays. */
  static String firstOf(String name) {
    return INDEX.matcher(name).replaceFirst(index -> index.group().replaceAll("[1-9][0-9]*", "1"));
  }

  /** Those that an element's Dimensions give; none unless each has a size. */
  static List<String> declared(XmlElement owner) {
    List<XmlElement> dimensions = owner.all("Dimension");
    boolean open =
        dimensions.stream()
            .anyMatch(d -> d.optional("size") == null || d.optional("sizeConnector") != null);
    return open ? List.of() : sized(owner, dimension -> dimension.whole("size"));
  }

  /** Those of an element's Dimensions at these sizes. */
  static List<String> sized(XmlElement owner, ToLongFunction<XmlElement> sizes) {
    List<XmlElement> dimensions = owner.all("Dimension");
    if (dimensions.isEmpty()) {
      return List.of();
    }
    List<String> indices = List.of("");
    for (XmlElement dimension : dimensions) {
      long size = sizes.applyAsLong(dimension);
      if (size < 1 || size > MOST_ELEMENTS / indices.size()) {
        throw dimension.place().error("an array must have 1 to " + MOST_ELEMENTS + " elements");
      }
      List<String> longer = new ArrayList<>();
      for (String outer : indices) {
        for (int i = 1; i <= size; i++) {
          longer.add(outer + "," + i);
        }
      }
      indices = longer;
    }
    return indices.stream().map(index -> "[" + index.substring(1) + "]").toList();
  }

  /** The same where no FMU can tell a size that is left open. */
  static List<String> fixed(XmlElement owner) {
    List<String> indices = declared(owner);
    if (indices.isEmpty() && !owner.all("Dimension").isEmpty()) {
      throw owner.place().error("outside an FMU, a <Dimension> without a size is not supported");
    }
    return indices;
  }

  /** The one that a connection's attribute gives; empty if it has none. */
  static String of(XmlElement connection, String attribute) {
    List<String> numbers = Values.words(connection.text(attribute, ""));
    if (!numbers.stream().allMatch(number -> number.matches("[1-9][0-9]*"))) {
      throw connection
          .place()
          .error(
              "%s must count from 1, but is '%s'".formatted(attribute, connection.text(attribute)));
    }
    return numbers.isEmpty() ? "" : "[" + String.join(",", numbers) + "]";
  }
}

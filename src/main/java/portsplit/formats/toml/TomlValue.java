package portsplit.formats.toml;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseOptions;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;
import portsplit.model.InputException;
import portsplit.model.Names;
import portsplit.model.Numbers;
import portsplit.model.Place;

/** A value of a system file, with its name and place for messages. Tables can be changed. */
public final class TomlValue {
  private static final int LARGE = 1 << 16;

  final String name;
  final Place place;

  /** How it was typed on the command line, if it was. */
  @Nullable String typed;

  private final @Nullable Object scalar;
  private final @Nullable List<TomlValue> items;
  private final @Nullable Map<String, TomlValue> entries;

  private TomlValue(
      String name,
      Place place,
      @Nullable Object scalar,
      @Nullable List<TomlValue> items,
      @Nullable Map<String, TomlValue> entries) {
    this.name = name;
    this.place = place;
    this.scalar = scalar;
    this.items = items;
    this.entries = entries;
  }

  public static TomlValue table(String name, Place place) {
    return new TomlValue(name, place, null, null, new LinkedHashMap<>());
  }

  public static TomlValue of(String name, Object scalar, Place place) {
    return new TomlValue(name, place, scalar, null, null);
  }

  public static TomlValue of(String name, List<TomlValue> items, Place place) {
    return new TomlValue(name, place, null, new ArrayList<>(items), null);
  }

  public static TomlValue parse(String text, Path file) {
    try {
      BulkNumbers bulk = text.length() > LARGE ? new BulkNumbers(text, file) : null;
      TomlParseResult result =
          Toml.parse(bulk == null ? text : bulk.rest(), TomlParseOptions.sourceless());
      if (result.hasErrors()) {
        var error = result.errors().get(0);
        int line = error.position().line();
        String written = text.lines().skip(line - 1L).findFirst().orElse("");
        throw Place.of(file, line).error("not valid TOML: " + error.getMessage() + hint(written));
      }
      return convert("the file", result, Place.of(file), at -> Place.of(file, at.line()), bulk);
    } catch (StackOverflowError e) {
      throw Place.of(file).error("not valid TOML: it is nested too deeply");
    }
  }

  /** A tree that can be changed without changing this one. */
  public TomlValue copy() {
    if (entries != null) {
      TomlValue copy = table(name, place);
      entries.values().forEach(entry -> copy.put(entry.copy()));
      return copy;
    }
    // A long list of numbers makes its items as they are asked for.
    return items instanceof ArrayList
        ? of(name, items.stream().map(TomlValue::copy).toList(), place)
        : this;
  }

  private static String hint(String line) {
    if (line.matches("[^#]*[“”„‘’\u00A0].*")) {
      return " (retype its curly quotes or no-break spaces as plain ones)";
    } else if (line.matches("[^#]*=\\s*\"[^\"]*\\\\.*")) {
      return " (write a path with / or in single quotes)";
    } else if (line.matches("[^#\"']*(=\\s*(?!true|false|inf|nan)[A-Za-z]|\\w\\[[0-9]+]\\s*=).*")) {
      return " (put text, and a name such as q[3], in quotes)";
    }
    return line.matches("[^#]*=\\s*-?[0-9]+,[0-9].*")
        ? " (write a number with a decimal point)"
        : "";
  }

  /** A value as typed on the command line: TOML if it is that, and else plain text. */
  static TomlValue literal(String name, String text, Place place) {
    TomlParseResult result = Toml.parse("v = " + text);
    Object value = result.hasErrors() ? null : result.get("v");
    if (value == null && text.matches("[+-]?([0-9]+\\.?[0-9]*|\\.[0-9]+)([eE][+-]?[0-9]+)?|NaN")) {
      value = Double.valueOf(text);
    }
    TomlValue node = convert(name, value == null ? text : value, place, at -> place, null);
    node.typed = text;
    return node;
  }

  /** A value from the command line as text, whatever else it looks like. */
  TomlValue asText(String key) {
    return of(key, scalar instanceof String text ? text : String.valueOf(typed), place);
  }

  private static TomlValue convert(
      String name,
      Object value,
      Place place,
      Function<TomlPosition, Place> places,
      @Nullable BulkNumbers bulk) {
    if (value instanceof TomlTable table) {
      TomlValue node = table(name, place);
      for (Map.Entry<String, Object> entry : table.entrySet()) {
        String key = entry.getKey();
        List<TomlValue> nodes = bulk == null ? null : bulk.lifted(key, key);
        if (nodes == null) {
          TomlPosition at = table.inputPositionOf(List.of(key));
          nodes =
              List.of(
                  convert(
                      key, entry.getValue(), at == null ? place : places.apply(at), places, bulk));
        }
        for (TomlValue each : nodes) {
          if (node.entries().put(each.name, each) != null) {
            throw each.place.error("the key '" + each.name + "' is given twice");
          }
        }
      }
      return node;
    } else if (value instanceof TomlArray array) {
      List<TomlValue> lifted =
          bulk != null && !array.isEmpty() && array.get(0) instanceof String word
              ? bulk.lifted(word, name)
              : null;
      if (lifted != null) {
        return new TomlValue(name, place, null, lifted, null);
      }
      List<TomlValue> items =
          IntStream.range(0, array.size())
              .mapToObj(
                  i ->
                      convert(
                          name, array.get(i), places.apply(array.inputPositionOf(i)), places, bulk))
              .toList();
      return of(name, items, place);
    }
    return of(name, value, place);
  }

  boolean isTable() {
    return entries != null;
  }

  boolean isNumber() {
    return scalar instanceof Number;
  }

  boolean isText() {
    return scalar instanceof String;
  }

  boolean isList() {
    return items != null;
  }

  private InputException wrong(String expected) {
    String actual =
        isTable()
            ? "a table"
            : isList()
                ? "a list"
                : scalar instanceof String ? "the text \"" + scalar + "\"" : String.valueOf(scalar);
    return place.error(name + " must be " + expected + ", but is " + actual);
  }

  /** A table's entries by their exact keys. */
  public Map<String, TomlValue> entries() {
    if (entries == null) {
      throw wrong("a table");
    }
    return entries;
  }

  /** Replaces the entry with exactly this node's name. */
  public TomlValue put(TomlValue node) {
    entries().put(node.name, node);
    return node;
  }

  /** The entry with one of the file format's own keys, in any letter case. */
  Optional<TomlValue> find(String key) {
    return entries().values().stream().filter(node -> node.name.equalsIgnoreCase(key)).findFirst();
  }

  /** Replaces the entry with one of the file format's own keys. */
  void replace(TomlValue node) {
    entries().keySet().removeIf(node.name::equalsIgnoreCase);
    put(node);
  }

  TomlValue get(String key) {
    return find(key).orElseThrow(() -> place.error(name + " needs the key '" + key + "'"));
  }

  /** The table under this key, which is added if it is missing. */
  public TomlValue section(String key) {
    return find(key).orElseGet(() -> put(table(key, place)));
  }

  /** Refuses a table with any other keys. */
  TomlValue only(String... keys) {
    Set<String> seen = new HashSet<>();
    for (TomlValue node : entries().values()) {
      if (Arrays.stream(keys).noneMatch(node.name::equalsIgnoreCase)) {
        throw node.place.error(Names.unknown("key", node.name, List.of(keys)));
      } else if (!seen.add(node.name.toLowerCase(Locale.ROOT))) {
        throw node.place.error("the key '" + node.name + "' is given twice");
      }
    }
    return this;
  }

  /**
   * A table's leaves by their dotted names, so that {@code a.b = 1} and {@code "a.b" = 1} agree.
   */
  Map<String, TomlValue> flatten(Predicate<TomlValue> isLeaf) {
    Map<String, TomlValue> leaves = new LinkedHashMap<>();
    for (TomlValue node : entries().values()) {
      if (!node.isTable() || isLeaf.test(node)) {
        leaves.put(node.name, node);
      } else {
        node.flatten(isLeaf).forEach((key, leaf) -> leaves.put(node.name + "." + key, leaf));
      }
    }
    return leaves;
  }

  /** A list's items; anything else counts as a list of one. */
  List<TomlValue> items() {
    return items == null ? List.of(this) : items;
  }

  /** A Double, Long, Boolean or String. */
  Object scalar() {
    if (!(scalar instanceof Number || scalar instanceof Boolean || scalar instanceof String)) {
      throw wrong("a number, true, false or text");
    }
    return scalar;
  }

  double number() {
    if (!(scalar instanceof Number number)) {
      throw wrong("a number");
    }
    return place.blame(() -> Numbers.finite(name, number.doubleValue()));
  }

  int count(int most) {
    double value = number();
    if (value != Math.rint(value)) {
      throw wrong("a whole number");
    }
    return place.blame(() -> Numbers.count(name, (long) value, most));
  }

  boolean flag() {
    if (!(scalar instanceof Boolean flag)) {
      throw wrong("true or false");
    }
    return flag;
  }

  String text() {
    if (!(scalar instanceof String text)) {
      throw wrong("text in quotes");
    }
    return text;
  }

  List<String> texts() {
    return items().stream().map(TomlValue::text).toList();
  }

  /** A path from this folder, with either kind of slash. */
  public Path path(Path folder) {
    if (text().chars().anyMatch(Character::isISOControl)) {
      throw place.error(
          "this path has a control character, such as \\t; write it with / or in single quotes");
    }
    try {
      return folder.resolve(text().replace('\\', '/'));
    } catch (InvalidPathException e) {
      throw place.error("'" + text() + "' cannot be used as a path here: " + e.getReason());
    }
  }
}

package portsplit.fmi.description;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the common names of units, such as {@code kN.m}, {@code m/s^2} or {@code J/(kg.K)}. A name
 * that is used for two things stays unknown: C, F, g and t alone, and 1/min.
 */
final class UnitSymbols {
  private static final List<String> AMBIGUOUS = List.of("C", "F", "g", "t", "1/min");
  private static final Pattern QUOTIENT =
      Pattern.compile("([^/()]+)(?:/\\(([^/()]+)\\)|/([^/().*· ]+))?");
  private static final Pattern POWER = Pattern.compile("(1|[^-^0-9]+)(?:\\^?(-?[0-9]))?");
  private static final Map<Character, Double> PREFIXES =
      Map.of(
          'G', 1e9, 'M', 1e6, 'k', 1e3, 'h', 1e2, 'd', 1e-1, 'c', 1e-2, 'm', 1e-3, 'u', 1e-6, 'µ',
          1e-6, 'n', 1e-9);

  /** The symbols that take a prefix, and those that take none. */
  private static final Map<String, PhysicalUnit> METRIC = new HashMap<>();

  private static final Map<String, PhysicalUnit> OTHERS = new HashMap<>();

  private static final PhysicalUnit ONE = base("1");

  static {
    PhysicalUnit.BASES.forEach(name -> (name.equals("kg") ? OTHERS : METRIC).put(name, base(name)));
    OTHERS.put("1", ONE);
    define(METRIC, "g", 1e-3, "kg");
    define(METRIC, "Hz", 1, "1/s");
    define(METRIC, "N", 1, "kg.m/s2");
    define(METRIC, "Pa", 1, "N/m2");
    define(METRIC, "bar", 1e5, "Pa");
    define(METRIC, "J Nm Ws", 1, "N.m");
    define(METRIC, "Ns", 1, "N.s");
    define(METRIC, "W", 1, "J/s");
    define(METRIC, "Wh", 3600, "J");
    define(METRIC, "C As", 1, "A.s");
    define(METRIC, "Ah", 3600, "C");
    define(METRIC, "V", 1, "W/A");
    define(METRIC, "Ohm ohm Ω", 1, "V/A");
    define(METRIC, "F", 1, "C/V");
    define(METRIC, "Wb", 1, "V.s");
    define(METRIC, "H", 1, "Wb/A");
    define(METRIC, "l L", 1e-3, "m3");
    define(OTHERS, "%", 0.01, "1");
    define(OTHERS, "sec", 1, "s");
    define(OTHERS, "min", 60, "s");
    define(OTHERS, "h", 3600, "s");
    define(OTHERS, "t", 1000, "kg");
    define(OTHERS, "deg °", Math.PI / 180, "rad");
    define(OTHERS, "rev", 2 * Math.PI, "rad");
    define(OTHERS, "rpm RPM", 1, "rev/min");
    define(OTHERS, "in", 0.0254, "m");
    define(OTHERS, "ft", 0.3048, "m");
    define(OTHERS, "mph", 0.44704, "m/s");
    define(OTHERS, "lbf", 0.45359237 * 9.80665, "N");
    define(OTHERS, "psi", 1, "lbf/in2");
    for (String degree : List.of("deg", "°")) {
      OTHERS.put(degree + "C", base("K").called("", 1, 273.15));
      OTHERS.put(degree + "F", base("K").called("", 5.0 / 9, 459.67 * 5 / 9));
    }
  }

  private UnitSymbols() {}

  private static PhysicalUnit base(String name) {
    return new PhysicalUnit(
        name, PhysicalUnit.BASES.stream().map(base -> base.equals(name) ? 1 : 0).toList(), 1, 0);
  }

  private static void define(
      Map<String, PhysicalUnit> table, String symbols, double factor, String formula) {
    PhysicalUnit unit = quotient(formula).called("", factor, 0);
    List.of(symbols.split(" ", -1)).forEach(symbol -> table.put(symbol, unit));
  }

  static Optional<PhysicalUnit> parse(String name) {
    String text = name.strip().replace("²", "2").replace("³", "3").replace('μ', 'µ');
    PhysicalUnit alone = symbol(text); // only then does an offset count
    PhysicalUnit unit = alone != null ? alone : quotient(text);
    return unit.known() && !AMBIGUOUS.contains(text)
        ? Optional.of(unit.called(name, 1, unit.offset()))
        : Optional.empty();
  }

  private static PhysicalUnit quotient(String text) {
    Matcher parts = QUOTIENT.matcher(text);
    if (!parts.matches()) {
      return PhysicalUnit.NONE;
    }
    String below = parts.group(2) != null ? parts.group(2) : parts.group(3);
    return product(parts.group(1)).times(below == null ? ONE : product(below), -1);
  }

  private static PhysicalUnit product(String text) {
    PhysicalUnit product = ONE;
    for (String factor : text.split("[.*· ]", -1)) {
      Matcher power = POWER.matcher(factor);
      PhysicalUnit unit = power.matches() ? symbol(power.group(1)) : null;
      if (unit == null) {
        return PhysicalUnit.NONE;
      }
      product = product.times(unit, power.group(2) == null ? 1 : Integer.parseInt(power.group(2)));
    }
    return product;
  }

  private static @Nullable PhysicalUnit symbol(String text) {
    PhysicalUnit plain = OTHERS.getOrDefault(text, METRIC.get(text));
    if (plain != null || text.isEmpty()) {
      return plain;
    }
    Double prefix = PREFIXES.get(text.charAt(0));
    PhysicalUnit unit = METRIC.get(text.substring(1));
    return prefix == null || unit == null ? null : unit.called(text, prefix, 0);
  }
}

package portsplit.export.modelica;

import java.util.List;

/** Values as Modelica text. */
final class Literals {
  private static final int NUMBERS_PER_LINE = 8;

  private Literals() {}

  /** With all its digits. A whole number beyond an Integer's range keeps its exponent. */
  static String number(double value) {
    return value == Math.rint(value) && Math.abs(value) < 1e9
        ? Long.toString((long) value)
        : Double.toString(value).replace(".0E", "E").replace('E', 'e');
  }

  static String vector(List<Double> values) {
    if (values.stream().distinct().count() == 1) {
      return "fill(" + number(values.get(0)) + ", " + values.size() + ")";
    }
    var text = new StringBuilder("{");
    for (int i = 0; i < values.size(); i++) {
      text.append(i == 0 ? "" : i % NUMBERS_PER_LINE == 0 ? ",\n    " : ", ");
      text.append(number(values.get(i)));
    }
    return text.append('}').toString();
  }

  static String string(String text) {
    return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }

  /** The path of a file of this package, wherever the package lies. */
  static String resource(String packageName, String path) {
    return "Modelica.Utilities.Files.loadResource(\"modelica://%s/%s\")"
        .formatted(packageName, path);
  }

  /** A linear combination, written as a person would. */
  static final class Sum {
    private final StringBuilder text = new StringBuilder();

    /** An empty symbol stands for 1. */
    Sum add(double factor, String symbol) {
      if (factor != 0) {
        text.append(text.isEmpty() ? (factor < 0 ? "-" : "") : (factor < 0 ? " - " : " + "));
        String size = number(Math.abs(factor));
        text.append(symbol.isEmpty() ? size : size.equals("1") ? symbol : size + "*" + symbol);
      }
      return this;
    }

    @Override
    public String toString() {
      return text.isEmpty() ? "0" : text.toString();
    }
  }
}

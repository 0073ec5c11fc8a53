package portsplit.study;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import portsplit.model.InputException;
import portsplit.model.Numbers;

/** One varied name, with its values as they would follow {@code --set NAME=}. */
record VariedParameter(String name, List<String> values, boolean logarithmic) {
  private static final Pattern RANGE = Pattern.compile("[+-]?[0-9.][^,\"']*:[^,\"']*");

  /** Reads {@code NAME=FROM:TO:COUNT}, the same with {@code :log}, or {@code NAME=A,B,C}. */
  static VariedParameter parse(String text) {
    String[] sides = text.split("=", 2);
    if (sides.length < 2 || sides[0].isBlank()) {
      throw new InputException(
          "expected NAME=FROM:TO:COUNT or NAME=A,B,C, such as left.damping=0:1:21");
    }
    String name = sides[0].strip();
    String values = sides[1].strip();
    return RANGE.matcher(values).matches()
        ? range(name, values.split("\\s*:\\s*", -1))
        : new VariedParameter(name, list(values), false);
  }

  private static VariedParameter range(String name, String[] parts) {
    boolean log = parts.length == 4 && parts[3].equals("log");
    if ((parts.length != 3 && !log)
        || !StudyTable.isNumber(parts[0])
        || !StudyTable.isNumber(parts[1])
        || !parts[2].matches("[0-9]{1,18}")) {
      throw new InputException("a range is FROM:TO:COUNT or FROM:TO:COUNT:log, with a whole COUNT");
    }
    double from = Numbers.finite("FROM", Double.parseDouble(parts[0]));
    double to = Numbers.finite("TO", Double.parseDouble(parts[1]));
    int count = Numbers.count("COUNT", Long.parseLong(parts[2]), ParameterGrid.MOST_CASES);
    if (count == 1 && from != to) {
      throw new InputException("COUNT is the number of values, so it must be at least 2 here");
    } else if (log && !(from > 0 && to > 0)) {
      throw new InputException("a logarithmic range needs ends that are greater than 0");
    }
    int last = Math.max(1, count - 1);
    IntToDoubleFunction value =
        i -> log ? geometric(from, to, (double) i / last) : linear(from, to, i, last);
    return new VariedParameter(
        name,
        IntStream.range(0, count).mapToObj(i -> Numbers.text(value.applyAsDouble(i), 14)).toList(),
        log);
  }

  /** In decimals, so that a range through 0 meets it exactly. */
  private static double linear(double from, double to, int index, int last) {
    return BigDecimal.valueOf(from)
        .multiply(BigDecimal.valueOf(last - index))
        .add(BigDecimal.valueOf(to).multiply(BigDecimal.valueOf(index)))
        .divide(BigDecimal.valueOf(last), MathContext.DECIMAL128)
        .doubleValue();
  }

  /** StrictMath gives the same values on each machine of a cluster. */
  private static double geometric(double from, double to, double share) {
    return StrictMath.pow(from, 1 - share) * StrictMath.pow(to, share);
  }

  /** Splits at the commas that are outside brackets and quotes. */
  private static List<String> list(String text) {
    List<String> values = new ArrayList<>();
    int depth = 0;
    int begin = 0;
    char quote = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (quote != 0) {
        quote = c == quote ? 0 : quote;
      } else if (c == '"' || c == '\'') {
        quote = c;
      } else if (c == ',' && depth == 0) {
        values.add(text.substring(begin, i).strip());
        begin = i + 1;
      } else {
        depth += c == '[' || c == '{' ? 1 : c == ']' || c == '}' ? -1 : 0;
      }
    }
    values.add(text.substring(begin).strip());
    if (depth != 0 || quote != 0) {
      throw new InputException("a bracket or a quote is not closed");
    } else if (values.contains("")) {
      throw new InputException("a value is missing");
    }
    return values;
  }

  boolean numeric() {
    return values.stream().allMatch(StudyTable::isNumber);
  }
}

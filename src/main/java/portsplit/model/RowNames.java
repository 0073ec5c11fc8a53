package portsplit.model;

import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What the user calls the rows of a structure: {@code q[i]}, or {@code part.q[i]} in an {@link
 * Assembly}, where the rows of all parts stand one after another.
 *
 * @param free for each of them, its place among the structure's free rows; -1 if it is held
 */
record RowNames(List<Part> parts, IntUnaryOperator free) {
  /** Position, velocity and acceleration. */
  static final String KINDS = "qva";

  private static final Pattern NAME = Pattern.compile("(.*\\.|)([qva])\\[([1-9][0-9]{0,8})]");

  /** Its rows are those from {@code first} on. */
  record Part(String prefix, int first, int rows) {}

  boolean assembled() {
    return !parts.get(0).prefix.isEmpty();
  }

  int count() {
    Part last = parts.get(parts.size() - 1);
    return last.first + last.rows;
  }

  String name(int kind, int row) {
    Part own = parts.get(0);
    for (Part part : parts) {
      own = part.first <= row ? part : own;
    }
    return own.prefix + KINDS.charAt(kind) + "[" + (row - own.first + 1) + "]";
  }

  /** {@code kind · count + row}; -1 for a name that is not among these. */
  int indexOf(String name) {
    Matcher matcher = NAME.matcher(name);
    for (Part part : matcher.matches() ? parts : List.<Part>of()) {
      int number = Integer.parseInt(matcher.group(3));
      if (part.prefix.equals(matcher.group(1)) && number <= part.rows) {
        return KINDS.indexOf(matcher.group(2)) * count() + part.first + number - 1;
      }
    }
    return -1;
  }

  /** For each of this many free rows, the first row that stands for it. */
  int[] ofFree(int size) {
    int[] rows = new int[size + 1];
    for (int row = count() - 1; row >= 0; row--) {
      rows[free.applyAsInt(row) < 0 ? size : free.applyAsInt(row)] = row;
    }
    return rows;
  }
}

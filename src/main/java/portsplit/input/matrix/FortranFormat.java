package portsplit.input.matrix;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import portsplit.input.DataFile;
import portsplit.input.Lines;

/**
 * A format that repeats one field, such as {@code (16I5)} or {@code (1P,4D20.12)}.
 *
 * @param scale the k of kP: a number without an exponent was written 10ᵏ times too large
 */
record FortranFormat(int perLine, int width, int decimals, int scale) {
  private static final Pattern FORMAT =
      Pattern.compile(
          "\\((?:(-?\\d{1,2})P,?)?([1-9]\\d{0,3})?\\(?(?:I|E[SN]?|[DFG])([1-9]\\d{0,2})"
              + "(?:\\.(\\d{1,2})(?:E\\d)?)?\\)?\\)");
  private static final Pattern REAL =
      Pattern.compile("([+-]?(?:\\d+\\.?\\d*|\\.\\d+))(?:(?:[EeDdQq]|(?=[+-]))([+-]?\\d{1,4}))?");

  static FortranFormat of(String text, Lines lines) {
    String plain = text.replace(" ", "").toUpperCase(Locale.ROOT);
    Matcher parts = FORMAT.matcher(plain);
    if (!parts.matches()) {
      throw lines.unexpected("a format such as (16I5) or (1P,4E20.12)", text);
    }
    return new FortranFormat(
        parts.group(2) == null ? 1 : Integer.parseInt(parts.group(2)),
        Integer.parseInt(parts.group(3)),
        parts.group(4) == null || plain.contains("I") ? 0 : Integer.parseInt(parts.group(4)),
        parts.group(1) == null ? 0 : Integer.parseInt(parts.group(1)));
  }

  /** Reads the next {@code count} numbers, which start on a new line. */
  void read(Lines lines, int count, String what, DoubleConsumer into) {
    for (int left = count; left > 0; left -= perLine) {
      String line = lines.next("the last " + left + " of its " + what);
      for (String field : fields(lines, line, Math.min(left, perLine), what)) {
        into.accept(number(lines, field));
      }
    }
  }

  /** Fields may touch or hold blanks, but some writers, such as SciPy, miss the width instead. */
  private List<String> fields(Lines lines, String line, int count, String what) {
    List<String> words = Lines.words(line);
    if (words.size() == count && words.stream().allMatch(REAL.asMatchPredicate())) {
      return words;
    }
    // In old files, the rest of a last line may be left over from the line before.
    int length = line.stripTrailing().length();
    if (length != count * width && (length > perLine * width || line.length() < perLine * width)) {
      throw lines.unexpected("%s %s of %s characters each".formatted(count, what, width), line);
    }
    var fields = new ArrayList<String>();
    for (int k = 0; k < count; k++) {
      // Old compilers wrote 1.0E 00 for 1.0E+00.
      fields.add(line.substring(k * width, (k + 1) * width).strip().replaceFirst("(?<=[ED]) ", ""));
    }
    return fields;
  }

  private double number(Lines lines, String field) {
    Matcher parts = REAL.matcher(field);
    if (!parts.matches()) {
      throw lines.unexpected("a number", field);
    }
    String exponent = parts.group(2) == null ? String.valueOf(-scale) : parts.group(2);
    double value = Double.parseDouble(parts.group(1) + "e" + exponent);
    if (!Double.isFinite(value)) {
      throw lines.unexpected("a finite number", field);
    }
    if (decimals > 0 && value != 0 && !field.contains(".")) {
      throw lines
          .here()
          .error(
              "%s needs a decimal point, or Fortran takes its last %s digits as decimals"
                  .formatted(DataFile.quote(field), decimals));
    }
    return value;
  }
}

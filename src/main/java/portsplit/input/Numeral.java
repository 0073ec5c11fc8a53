package portsplit.input;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A number as somebody wrote it: {@code 1.5e-3}, {@code 1,5}, {@code 1.0D-3} or {@code 1 234,5}.
 *
 * @param value the number; for an ambiguous one, with its mark taken as the decimal mark
 * @param mark the decimal mark that it uses or implies: a point, a comma or {@link #NO_MARK}
 * @param grouped whether its digits are surely grouped in thousands
 * @param ambiguous whether its mark could group thousands instead, as in {@code 1,234}
 */
public record Numeral(double value, char mark, boolean grouped, boolean ambiguous) {
  public static final char NO_MARK = ' ';

  private static final int LONGEST = 400;

  /** Fortran drops the letter from an exponent of three digits: {@code 1.0-100}. */
  private static final Pattern PLAIN =
      Pattern.compile(
          "([+-]?(?:\\d+(?:\\.\\d*)?|\\d*[.,]\\d+))"
              + "(?:[eEdD]([+-]?\\d+)|(?<=\\.\\d{1,20})([+-]\\d{3}))?");

  private static final Pattern GROUPED =
      Pattern.compile("[+-]?[1-9]\\d{0,2}([.,'’\\h])\\d{3}(?:\\1\\d{3})*(?:(?!\\1)([.,])\\d+)?");

  /** Null if the text is not a finite number. */
  public static @Nullable Numeral parse(String written) {
    if (written.length() > LONGEST) {
      return null;
    }
    Numeral usual = usual(written);
    if (usual != null) {
      return Double.isFinite(usual.value) ? usual : null;
    }
    String text = written.replace('−', '-').replace('–', '-');
    Matcher plain = PLAIN.matcher(text);
    if (plain.matches()) {
      String digits = plain.group(1);
      String exponent = plain.group(2) == null ? plain.group(3) : plain.group(2);
      double value =
          Double.parseDouble(digits.replace(',', '.') + (exponent == null ? "" : "e" + exponent));
      char mark = digits.contains(",") ? ',' : digits.contains(".") ? '.' : NO_MARK;
      boolean ambiguous =
          text.indexOf(mark) == text.length() - 4 && GROUPED.matcher(text).matches();
      return Double.isFinite(value) ? new Numeral(value, mark, false, ambiguous) : null;
    }
    Matcher grouped = GROUPED.matcher(text);
    if (!grouped.matches()) {
      return null;
    }
    String separator = grouped.group(1);
    char implied = separator.equals(",") ? '.' : separator.equals(".") ? ',' : NO_MARK;
    char mark = grouped.group(2) == null ? implied : grouped.group(2).charAt(0);
    return new Numeral(
        Double.parseDouble(text.replace(separator, "").replace(',', '.')), mark, true, false);
  }

  /** What programs write, such as {@code 17} or {@code -1.5e-3}, without the cost of a pattern. */
  private static @Nullable Numeral usual(String text) {
    int length = text.length();
    int first = text.startsWith("-") ? 1 : 0;
    int end = digitsEnd(text, first);
    if (end == first) {
      return null;
    } else if (end == length && first == 0 && length < 10) {
      return new Numeral(Integer.parseInt(text), NO_MARK, false, false);
    }
    boolean point = text.startsWith(".", end);
    if (point && end == length - 4) {
      return null; // it may group thousands
    }
    end = point ? digitsEnd(text, end + 1) : end;
    if (text.startsWith("e", end) || text.startsWith("E", end)) {
      int exponent = end + (text.startsWith("-", end + 1) || text.startsWith("+", end + 1) ? 2 : 1);
      end = exponent < length ? digitsEnd(text, exponent) : end;
    }
    return end == length
        ? new Numeral(Double.parseDouble(text), point ? '.' : NO_MARK, false, false)
        : null;
  }

  private static int digitsEnd(String text, int from) {
    int end = from;
    while (end < text.length() && text.charAt(end) >= '0' && text.charAt(end) <= '9') {
      end++;
    }
    return end;
  }

  /** The value of an ambiguous numeral if its mark groups thousands. */
  public double thousands() {
    return Math.rint(value * 1000);
  }
}

package portsplit.input.table;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import portsplit.input.DataFile;
import portsplit.model.InputException;

/**
 * A date, a time of day or both, as loggers write them. Whole seconds and their fraction are kept
 * apart, since one double would round a date to a quarter of a microsecond.
 *
 * @param date as it was written; empty if there is none
 * @param seconds since the day began, in UTC if a zone is stated
 */
record Timestamp(String date, long seconds, long nanoseconds) {
  private static final String DATE =
      "\\d{4}[-/.]\\d\\d?[-/.]\\d\\d?|\\d\\d?[-/.]\\d\\d?[-/.]\\d{4}";
  private static final Pattern DAY = Pattern.compile(DATE);
  private static final Pattern STAMP =
      Pattern.compile(
          "(?i)(?:("
              + DATE
              + ")(?:T|,? +)|(?=\\d+:\\d+:))(\\d\\d?):([0-5]\\d)(?::([0-5]\\d)(?:[.,](\\d{1,9}))?)?"
              + "(?: ?([AP])M)?(?: ?(?:Z|UTC|GMT|([+-](?:0\\d|1[0-4])(?::?[0-5]\\d)?)))?");

  /** Null if the cell is none. */
  static @Nullable Timestamp parse(String cell) {
    if (cell.length() < 7 || !Character.isDigit(cell.charAt(0))) {
      return null;
    } else if (cell.indexOf(':') < 0) {
      return DAY.matcher(cell).matches() ? new Timestamp(cell, 0, 0) : null;
    }
    Matcher parts = STAMP.matcher(cell);
    if (!parts.matches()) {
      return null;
    }
    long hour = whole(parts.group(2));
    if (parts.group(6) != null) {
      hour = hour % 12 + (parts.group(6).equalsIgnoreCase("P") ? 12 : 0);
    }
    int zone = parts.group(7) == null ? 0 : ZoneOffset.of(parts.group(7)).getTotalSeconds();
    return new Timestamp(
        parts.group(1) == null ? "" : parts.group(1),
        3600 * hour + 60 * whole(parts.group(3)) + whole(parts.group(4)) - zone,
        parts.group(5) == null ? 0 : whole((parts.group(5) + "00000000").substring(0, 9)));
  }

  /** That of a row's time column. A date or a time alone is completed by the cell beside it. */
  static @Nullable Timestamp in(List<String> cells, int column) {
    Timestamp own = column < cells.size() ? parse(cells.get(column)) : null;
    if (own == null) {
      return null;
    }
    int first = own.date.isEmpty() ? column - 1 : column;
    Timestamp both =
        first >= 0 && first + 1 < cells.size() && DAY.matcher(cells.get(first)).matches()
            ? parse(cells.get(first) + " " + cells.get(first + 1))
            : null;
    return both == null ? own : both;
  }

  private static long whole(@Nullable String digits) {
    return digits == null ? 0 : Long.parseLong(digits);
  }

  double secondsSince(Timestamp first) {
    long days = date.equals(first.date) ? 0 : day() - first.day();
    long whole = 86_400 * days + seconds - first.seconds;
    return (whole * 1e9 + (double) (nanoseconds - first.nanoseconds)) / 1e9;
  }

  private long day() {
    if (date.isEmpty()) {
      throw new InputException("some timestamps have a date, and others have none");
    }
    String[] parts = date.split("[-/.]", -1);
    boolean yearFirst = parts[0].length() == 4;
    if (!yearFirst && !date.contains(".")) {
      throw new InputException(
          "in %s the day or the month may come first; write dates as 2024-03-31"
              .formatted(DataFile.quote(date)));
    }
    try {
      return LocalDate.of(
              Integer.parseInt(parts[yearFirst ? 0 : 2]),
              Integer.parseInt(parts[1]),
              Integer.parseInt(parts[yearFirst ? 2 : 0]))
          .toEpochDay();
    } catch (DateTimeException e) {
      throw new InputException("there is no date " + DataFile.quote(date), e);
    }
  }
}

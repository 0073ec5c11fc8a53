package portsplit.input;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import portsplit.input.Csv.Row;
import portsplit.input.Heading.TimeUnit;
import portsplit.model.InputException;
import portsplit.model.Names;
import portsplit.model.Place;

/**
 * Where a table has its numbers, among titles, headings and units.
 *
 * @param firstLine the line of the first row of numbers
 * @param time the index of the time column
 * @param value the index of the column that was asked for
 */
record TableLayout(long firstLine, List<Heading> headings, int time, int value, TimeUnit unit) {
  private static final int MOST_LEADING_ROWS = 1000;

  static TableLayout of(Path file, Csv csv, @Nullable String asked) {
    String column = asked == null ? null : Heading.normal(asked);
    List<Row> top = top(file, csv);
    int header = header(top, column);
    if (header < 0) {
      return withoutHeader(file, top, column);
    }
    List<Heading> headings = headings(top.get(header));
    Place place = Place.of(file, top.get(header).line());
    int time = place.blame(() -> timeColumn(headings, column));
    int value = place.blame(() -> valueColumn(headings, time, column));
    String named = headings.get(time).unit();
    TimeUnit unit = Heading.timeUnit(named);
    if (unit == null && !named.isEmpty() && !named.equals("-")) {
      throw place.error("unknown unit of time " + DataFile.quote(named) + "; give seconds");
    }
    for (Row row : top.subList(header + 1, top.size())) {
      TimeUnit below = Heading.timeUnit(row.cell(time));
      if (below != null && unit != null && !below.equals(unit)) {
        throw Place.of(file, row.line()).error("this unit of time contradicts the heading");
      } else if (below != null) {
        unit = below;
      } else if ((row.numbers() > 0 || row.cell(time).equalsIgnoreCase("NaN"))
          && !row.isComment()) {
        return new TableLayout(
            row.line(), headings, time, value, unit == null ? TimeUnit.SECOND : unit);
      }
    }
    throw place.error("no row of numbers follows the header");
  }

  /** The rows up to the first that is surely data. */
  private static List<Row> top(Path file, Csv csv) {
    var top = new ArrayList<Row>();
    for (Iterator<Row> rows = csv.rows().limit(MOST_LEADING_ROWS).iterator(); rows.hasNext(); ) {
      Row row = rows.next();
      top.add(row);
      if (isData(row)) {
        break;
      }
    }
    if (top.isEmpty()) {
      throw Place.of(file).error("is empty");
    }
    return top;
  }

  private static boolean isData(Row row) {
    return row.numbers() >= 2
        && !row.isComment()
        && headings(row).stream().noneMatch(Heading::isTime);
  }

  /** The last row that has a name we look for, or else the last one of words; -1 for none. */
  private static int header(List<Row> top, @Nullable String column) {
    Predicate<Row> words = row -> row.numbers() == 0 && Heading.timeUnit(row.cell(0)) == null;
    List<Predicate<Row>> signs =
        List.of(
            row ->
                column != null
                    && names(row, h -> h.answersTo(column))
                    && names(row, Heading::isTime),
            words.and(row -> column != null && names(row, h -> h.answersTo(column))),
            row -> names(row, Heading::isTime),
            words);
    for (Predicate<Row> sign : signs) {
      for (int k = top.size() - 1; k >= 0; k--) {
        if (top.get(k).cells().size() >= 2 && sign.test(top.get(k))) {
          return k;
        }
      }
    }
    return -1;
  }

  private static boolean names(Row row, Predicate<Heading> test) {
    return headings(row).stream().anyMatch(test);
  }

  private static List<Heading> headings(Row row) {
    List<Heading> headings = row.cells().stream().map(Heading::of).toList();
    // A mark that stands alone before space-separated headings is not a column.
    return row.isComment() && headings.get(0).text().isEmpty()
        ? headings.subList(1, headings.size())
        : headings;
  }

  private static TableLayout withoutHeader(Path file, List<Row> top, @Nullable String column) {
    Row last = top.get(top.size() - 1);
    if (!isData(last)) {
      throw Place.of(file).error("has no row with a time and a value");
    }
    if (column != null || last.cells().size() != 2) {
      throw Place.of(file, last.line()).error("a header that names the columns must come first");
    }
    TimeUnit unit = TimeUnit.SECOND;
    for (Row row : top) {
      TimeUnit named = Heading.timeUnit(row.cell(0));
      unit = named == null ? unit : named;
    }
    Row first =
        top.stream().filter(row -> Numeral.parse(row.cell(0)) != null).findFirst().orElse(last);
    return new TableLayout(
        first.line(), List.of(Heading.of("time"), Heading.of("value")), 0, 1, unit);
  }

  private static int timeColumn(List<Heading> headings, @Nullable String column) {
    Predicate<Heading> other = h -> column == null || !h.answersTo(column);
    List<Integer> named = where(headings, h -> !h.text().isEmpty());
    int first = named.size() >= 2 ? named.get(0) : Math.max(0, headings.size() - 2);
    List<Integer> found =
        firstMatch(
            headings,
            h -> h.name().equalsIgnoreCase("time"),
            h -> h.name().equals("t"),
            other.and(Heading::saysTime));
    if (!found.isEmpty()) {
      return only(headings, found, "the time");
    }
    // The first column may be a row counter.
    List<Integer> timed = where(headings, other.and(Heading::bracketsTimeUnit));
    if (named.size() > 2
        && !timed.isEmpty()
        && Heading.timeUnit(headings.get(first).unit()) == null) {
      return only(headings, List.of(first, timed.get(0)), "the time");
    }
    // A capital T is as often a temperature or a torque.
    List<Integer> capital = where(headings, h -> h.name().equals("T"));
    if (capital.isEmpty() || capital.contains(first) || "T".equalsIgnoreCase(column)) {
      return first;
    }
    if (column != null && headings.get(first).answersTo(column)) {
      return only(headings, capital, "the time");
    }
    return only(headings, List.of(first, capital.get(0)), "the time");
  }

  private static int valueColumn(List<Heading> headings, int time, @Nullable String column) {
    List<Integer> others =
        where(headings, h -> !h.text().isEmpty()).stream().filter(k -> k != time).toList();
    List<String> names = others.stream().map(k -> headings.get(k).text()).toList();
    if (column == null) {
      if (others.size() != 1) {
        throw new InputException(
            others.isEmpty()
                ? "there is no column besides the time"
                : "there are several columns; choose one with 'column': " + list(headings, others));
      }
      return others.get(0);
    }
    List<Integer> found =
        firstMatch(
            headings,
            h -> h.text().equals(column),
            h -> h.name().equals(column),
            h -> h.answersTo(column));
    if (found.isEmpty()) {
      throw new InputException(Names.unknown("column", column, names));
    }
    int value = only(headings, found, "the column " + DataFile.quote(column));
    if (value == time && !headings.get(time).isTime()) {
      throw new InputException(
          DataFile.quote(column) + " comes first, so it is taken as the time; name that 'time'");
    }
    return value;
  }

  /** The columns that pass the first test that any passes. */
  @SafeVarargs
  private static List<Integer> firstMatch(List<Heading> headings, Predicate<Heading>... tests) {
    for (Predicate<Heading> test : tests) {
      List<Integer> found = where(headings, test);
      if (!found.isEmpty()) {
        return found;
      }
    }
    return List.of();
  }

  private static List<Integer> where(List<Heading> headings, Predicate<Heading> test) {
    return IntStream.range(0, headings.size())
        .filter(k -> test.test(headings.get(k)))
        .boxed()
        .toList();
  }

  private static int only(List<Heading> headings, List<Integer> found, String what) {
    if (found.size() > 1) {
      throw new InputException(what + " could be any of " + list(headings, found) + "; rename one");
    }
    return found.get(0);
  }

  private static String list(List<Heading> headings, List<Integer> columns) {
    return String.join(
        ", ", columns.stream().limit(12).map(k -> DataFile.quote(headings.get(k).text())).toList());
  }
}

package portsplit.input.table;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import portsplit.input.DataFile;
import portsplit.input.Numeral;
import portsplit.input.table.Csv.Row;
import portsplit.input.table.Heading.TimeUnit;
import portsplit.model.Place;

/**
 * Where a table has its numbers, among titles, headings and units.
 *
 * @param firstLine the line of the first row of numbers
 * @param time the index of the time column
 * @param value the index of the column that was asked for
 * @param ragged whether other signals have times of their own, and so may go on for longer
 * @param held whether the file says that each value holds until the next
 */
record TableLayout(
    long firstLine,
    List<Heading> headings,
    int time,
    int value,
    TimeUnit unit,
    boolean ragged,
    boolean held) {
  private static final int MOST_LEADING_ROWS = 1000;

  static TableLayout of(Path file, Csv csv, TableChoice choice) {
    String asked = choice.column().name();
    List<Row> top = top(file, csv);
    int header = header(top, asked == null ? null : Heading.normal(asked));
    if (header < 0) {
      return withoutHeader(file, csv, top, choice);
    }
    List<Heading> headings = headings(top.get(header), top.get(top.size() - 1).cells().size());
    if (hasRowNames(csv, top.get(header).line() + 1, headings.size())) {
      headings = Stream.concat(Stream.of(Heading.of("")), headings.stream()).toList();
    }
    Place place = Place.of(file, top.get(header).line());
    var columns = new TableColumns(headings, start(csv, top.get(header).line() + 1), choice);
    List<Integer> times = place.blame(columns::times);
    int value = place.blame(() -> columns.value(times));
    int time = times.stream().filter(k -> k <= value).reduce(times.get(0), (left, right) -> right);
    Heading clock = headings.get(times.get(0));
    String named = clock.unit();
    TimeUnit unit = clock.scale();
    boolean held = false;
    if (!choice.overTime()) {
      checkCharacteristic(clock, place);
    } else if (unit == null && !named.isEmpty() && !named.equals("-")) {
      throw place.error("unknown unit of time " + DataFile.quote(named) + "; give seconds");
    }
    for (Row row : top.subList(header + 1, top.size())) {
      TimeUnit below = Heading.timeUnit(row.cell(time));
      held |= row.cell(value).matches("(?i)Interp: *zoh");
      if (below != null && unit != null && !below.equals(unit)) {
        throw Place.of(file, row.line()).error("this unit of time contradicts the heading");
      } else if (below != null) {
        unit = below;
      } else if ((row.numbers() > 0
              || hasAccountingSign(row)
              || row.stampedAt(time)
              || row.cell(time).equalsIgnoreCase("NaN"))
          && !row.isComment()) {
        return new TableLayout(
            row.line(),
            headings,
            time,
            value,
            unit == null ? TimeUnit.SECOND : unit,
            times.size() > 1,
            held);
      }
    }
    throw place.error("no row of numbers follows the header");
  }

  /** A row with {@code 5-} or {@code (0.5)} is data that cannot be read, and no text to skip. */
  private static boolean hasAccountingSign(Row row) {
    return row.cells().stream().anyMatch(cell -> cell.matches("\\d[\\d.,]*-|\\(\\d+[.,]\\d+\\)"));
  }

  /** The first column of a force over a stretch or a speed. */
  private static void checkCharacteristic(Heading first, Place place) {
    if (first.name().matches("(?i)f|.*(force|torque|kraft|moment).*")) {
      throw place.error("the stretch or speed must come first, and the force after it");
    } else if (!first.unit().matches("|-|(m|rad)(/s)?|V|Wb|V[ .*]?s")) {
      throw place.error(
          "%s is not in SI units; give m, m/s, rad or rad/s"
              .formatted(DataFile.quote(first.text())));
    }
  }

  /**
   * Whether each row starts with a name that has no heading, as R's write.table has it. A name that
   * could be a value must be quoted, or count the rows before a column that rises from 0.
   */
  private static boolean hasRowNames(Csv csv, long line, int width) {
    List<Row> rows = data(csv, line);
    if (rows.isEmpty() || rows.stream().anyMatch(row -> row.cells().size() != width + 1)) {
      return false;
    }
    double[] first = start(csv, line).apply(0);
    double[] second = start(csv, line).apply(1);
    return Double.isNaN(first[0])
        || (csv.startsQuoted(rows.get(0)) && (first[0] == 1 || csv.separator() == ' '))
        || (csv.separator() != ','
            && first[0] == 1
            && TableColumns.counts(first)
            && second[0] == 0
            && TableColumns.rises(second));
  }

  private static List<Row> data(Csv csv, long line) {
    return csv.rows()
        .filter(row -> row.line() >= line && !row.isComment() && row.numbers() >= 2)
        .limit(MOST_LEADING_ROWS)
        .toList();
  }

  /** The first numbers of each column, from this line on. */
  private static IntFunction<double[]> start(Csv csv, long line) {
    List<Row> rows = data(csv, line);
    return column ->
        rows.stream()
            .map(row -> Optional.ofNullable(Numeral.parse(row.cell(column))))
            .mapToDouble(numeral -> numeral.map(Numeral::value).orElse(Double.NaN))
            .toArray();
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
        && headings(row, 0).stream().noneMatch(Heading::isTime);
  }

  /** The last row that has a name we look for, or else the last one of words; -1 for none. */
  private static int header(List<Row> top, @Nullable String column) {
    Predicate<Row> words =
        row ->
            row.numbers() == 0
                && !hasAccountingSign(row)
                && !row.stampedAt(0)
                && Heading.timeUnit(row.cell(0)) == null;
    List<Predicate<Row>> signs =
        List.of(
            row ->
                column != null
                    && names(row, h -> h.answersTo(column))
                    && names(row, Heading::isTime),
            words.and(row -> column != null && names(row, h -> h.answersTo(column))),
            row -> names(row, Heading::isTime),
            words,
            row -> row.numbers() == 0 && column != null && names(row, h -> h.answersTo(column)));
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
    return headings(row, 0).stream().anyMatch(test);
  }

  private static List<Heading> headings(Row row, int width) {
    List<Heading> headings = row.cells().stream().map(Heading::of).toList();
    // A mark that stands alone before the headings is not a column, unless the rows have one.
    return row.isComment() && headings.get(0).text().isEmpty() && headings.size() != width
        ? headings.subList(1, headings.size())
        : headings;
  }

  private static TableLayout withoutHeader(Path file, Csv csv, List<Row> top, TableChoice choice) {
    Row last = top.get(top.size() - 1);
    if (!isData(last)) {
      throw Place.of(file).error("has no row with a time and a value");
    }
    Place place = Place.of(file, last.line());
    if (choice.column().name() != null) {
      throw place.error("a header that names the columns must come first, or give a number");
    }
    int width = last.cells().size();
    int time = place.blame(() -> choice.timeIndex(width));
    int value = place.blame(() -> choice.column().besides(time, width));
    if (!choice.time().isStated() && width > 2) {
      refuseAmbiguous(place, start(csv, last.line()), value, width);
    }
    TimeUnit unit = TimeUnit.SECOND;
    for (Row row : top) {
      TimeUnit named = Heading.timeUnit(row.cell(time));
      unit = named == null ? unit : named;
    }
    Row first =
        top.stream()
            .filter(
                row ->
                    Numeral.parse(row.cell(0)) != null
                        || hasAccountingSign(row)
                        || row.stampedAt(0))
            .findFirst()
            .orElse(last);
    List<Heading> numbers =
        IntStream.rangeClosed(1, width).mapToObj(k -> Heading.of(String.valueOf(k))).toList();
    return new TableLayout(first.line(), numbers, time, value, unit, false, false);
  }

  private static void refuseAmbiguous(
      Place place, IntFunction<double[]> start, int value, int width) {
    double[] first = start.apply(0);
    if (value != 1 && TableColumns.counts(first) && TableColumns.rises(start.apply(1))) {
      throw place.error("column 1 may only count the rows; say time = 1 or time = 2");
    }
    // ngspice's wrdata writes the time before each signal.
    if (width % 2 == 0
        && value % 2 == 0
        && IntStream.range(1, width / 2).allMatch(k -> Arrays.equals(first, start.apply(2 * k)))) {
      throw place.error(
          "column %s repeats the time; the signal after it is column = %s"
              .formatted(value + 1, value + 2));
    }
  }
}

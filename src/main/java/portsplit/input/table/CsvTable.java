package portsplit.input.table;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import portsplit.input.DataFile;
import portsplit.input.DecimalMarks;
import portsplit.input.Numeral;
import portsplit.input.table.Csv.Row;
import portsplit.input.table.Heading.TimeUnit;
import portsplit.model.Numbers;
import portsplit.model.Place;
import portsplit.model.Signal;

/** Reads one column of a CSV file as a signal over time. */
final class CsvTable {
  /** A duration as MATLAB writes it: {@code 0.5 sec}. */
  private static final Pattern DURATION = Pattern.compile("(\\S+) (\\p{L}+)");

  private final Path file;
  private final Csv csv;
  private final TableLayout layout;
  private final DecimalMarks inFile;
  private final List<DecimalMarks> inColumn;

  /** The timestamp of the first row, if it has one. Times count from it. */
  private @Nullable Timestamp origin;

  private CsvTable(Path file, String text, TableChoice choice) {
    this.file = file;
    csv = new Csv(file, text);
    layout = TableLayout.of(file, csv, choice);
    char usual = csv.separator() == ';' ? ',' : '.';
    inFile = new DecimalMarks(usual);
    inColumn = layout.headings().stream().map(heading -> new DecimalMarks(usual)).toList();
  }

  static Signal read(Path file, String text, TableChoice choice) {
    if (choice.table() != null) {
      throw Place.of(file).error(TableChoice.NAMELESS);
    }
    return new CsvTable(file, text, choice).signal();
  }

  private Signal signal() {
    rows().forEach(this::observe);
    DoubleStream.Builder times = DoubleStream.builder();
    DoubleStream.Builder values = DoubleStream.builder();
    double before = Double.NEGATIVE_INFINITY;
    double value = 0;
    for (Iterator<Row> rows = rows().iterator(); rows.hasNext(); ) {
      Row row = rows.next();
      double time = secondsAfter(before, row);
      if (layout.held() && before > Double.NEGATIVE_INFINITY) {
        times.add(time);
        values.add(value);
      }
      before = time;
      value = number(row, layout.value(), row.cell(layout.value()));
      times.add(time);
      values.add(value);
    }
    return Place.of(file)
        .blame(() -> Signal.table(times.build().toArray(), values.build().toArray()));
  }

  /** Every named column that does not hold text. */
  static Map<String, Supplier<Trajectory>> readAll(Path file, String text) {
    return new CsvTable(file, text, new TableChoice(null, Column.ANY, Column.UNSTATED)).columns();
  }

  private Map<String, Supplier<Trajectory>> columns() {
    if (layout.ragged()) {
      throw Place.of(file).error("has several columns of times; a result needs one");
    }
    rows().forEach(this::observe);
    Map<Integer, DoubleStream.Builder> values = new LinkedHashMap<>();
    for (int k = 0; k < layout.headings().size(); k++) {
      if (k != layout.time() && !layout.headings().get(k).text().isEmpty()) {
        values.put(k, DoubleStream.builder());
      }
    }
    Set<Integer> texts = new HashSet<>(values.keySet());
    for (Iterator<Row> rows = rows().iterator(); !texts.isEmpty() && rows.hasNext(); ) {
      Row row = rows.next();
      texts.removeIf(k -> Numeral.parse(row.cell(k)) != null || word(row.cell(k)) != null);
    }
    values.keySet().removeAll(texts);
    DoubleStream.Builder clock = DoubleStream.builder();
    double time = Double.NEGATIVE_INFINITY;
    for (Iterator<Row> rows = rows().iterator(); rows.hasNext(); ) {
      Row row = rows.next();
      time = secondsAfter(time, row);
      clock.add(time);
      values.forEach(
          (k, column) -> {
            Double word = word(row.cell(k));
            column.add(word == null ? number(row, k, row.cell(k)) : word);
          });
    }
    double[] times = clock.build().toArray();
    Iterator<String> names =
        DataFile.distinct(
                values.keySet().stream().map(k -> layout.headings().get(k).text()).toList())
            .iterator();
    Map<String, Supplier<Trajectory>> all = new LinkedHashMap<>();
    for (DoubleStream.Builder column : values.values()) {
      var trajectory = new Trajectory(times, column.build().toArray(), false);
      all.put(names.next(), () -> trajectory);
    }
    return all;
  }

  /** The value of what simulators write in place of a numeral, or null. */
  private static @Nullable Double word(String cell) {
    if (cell.isEmpty() || Character.isDigit(cell.charAt(cell.length() - 1))) {
      return null;
    }
    return switch (cell.toLowerCase(Locale.ROOT)) {
      case "true" -> 1.0;
      case "false" -> 0.0;
      case "nan", "-nan", "-nan(ind)" -> Double.NaN;
      case "inf", "infinity" -> Double.POSITIVE_INFINITY;
      case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
      default -> null;
    };
  }

  private double secondsAfter(double before, Row row) {
    double time = seconds(row);
    if (time < before && !Trajectory.fallsByRounding(before, time)) {
      throw at(row)
          .error(
              "times must not fall, but %s follows %s"
                  .formatted(Numbers.text(time), Numbers.text(before)));
    }
    return Math.max(before, time);
  }

  private Stream<Row> rows() {
    return csv.rows()
        .filter(row -> row.line() >= layout.firstLine() && !row.isComment() && !hasEnded(row));
  }

  private boolean hasEnded(Row row) {
    return layout.ragged()
        && row.cell(layout.time()).isEmpty()
        && row.cell(layout.value()).isEmpty();
  }

  private double seconds(Row row) {
    String cell = row.cell(layout.time());
    Timestamp stamp = Timestamp.in(row.cells(), layout.time());
    if (row.line() == layout.firstLine()) {
      origin = stamp;
    }
    Timestamp first = origin;
    if (first != null && stamp == null) {
      throw at(row).error("the times are timestamps, but this is " + DataFile.quote(cell));
    } else if (first != null && stamp != null) {
      return at(row).blame(() -> stamp.secondsSince(first));
    }
    Matcher duration = DURATION.matcher(cell);
    TimeUnit unit = duration.matches() ? Heading.timeUnit(duration.group(2)) : null;
    return unit == null
        ? layout.unit().seconds(number(row, layout.time(), cell))
        : unit.seconds(number(row, layout.time(), duration.group(1)));
  }

  private void observe(Row row) {
    int width = layout.headings().size();
    if (row.cells().size() > width) {
      String hint = csv.separator() == ',' ? "; decimal commas need ';' between the cells" : "";
      throw at(row)
          .error(
              "this row has %s cells, but the header has %s%s"
                  .formatted(row.cells().size(), width, hint));
    }
    for (int column = 0; column < row.cells().size(); column++) {
      Numeral numeral = Numeral.parse(row.cell(column));
      if (numeral != null) {
        inFile.observe(numeral);
        inColumn.get(column).observe(numeral);
      }
    }
  }

  private double number(Row row, int column, String cell) {
    Numeral numeral = Numeral.parse(cell);
    if (numeral == null) {
      String found = cell.isEmpty() ? "is empty" : "holds " + DataFile.quote(cell);
      throw at(row)
          .error(
              "column %s needs a finite number, but %s"
                  .formatted(DataFile.quote(layout.headings().get(column).text()), found));
    }
    DecimalMarks marks = inColumn.get(column).isUndecided() ? inFile : inColumn.get(column);
    return numeral.ambiguous() ? at(row).blame(() -> marks.value(numeral, cell)) : numeral.value();
  }

  private Place at(Row row) {
    return Place.of(file, row.line());
  }
}

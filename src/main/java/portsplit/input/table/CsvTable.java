package portsplit.input.table;

import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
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
      double time = seconds(row);
      if (time < before) {
        throw at(row)
            .error(
                "times must not fall, but %s follows %s"
                    .formatted(Numbers.text(time), Numbers.text(before)));
      }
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

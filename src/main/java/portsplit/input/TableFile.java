package portsplit.input;

import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import portsplit.input.Csv.Row;
import portsplit.model.Numbers;
import portsplit.model.Place;
import portsplit.model.Signal;

/** Reads one column of a CSV file as a signal over time. */
public final class TableFile {
  private final Path file;
  private final Csv csv;
  private final TableLayout layout;
  private final DecimalMarks inFile;
  private final List<DecimalMarks> inColumn;

  private TableFile(Path file, @Nullable String column) {
    this.file = file;
    csv = new Csv(file);
    layout = TableLayout.of(file, csv, column);
    char usual = csv.separator() == ';' ? ',' : '.';
    inFile = new DecimalMarks(usual);
    inColumn = layout.headings().stream().map(heading -> new DecimalMarks(usual)).toList();
  }

  /** {@code column} may be null if there is only one besides the time. */
  public static Signal read(Path csv, @Nullable String column) {
    return DataFile.read(csv, () -> new TableFile(csv, column).signal());
  }

  private Signal signal() {
    rows().forEach(this::observe);
    DoubleStream.Builder times = DoubleStream.builder();
    DoubleStream.Builder values = DoubleStream.builder();
    double before = Double.NEGATIVE_INFINITY;
    for (Iterator<Row> rows = rows().iterator(); rows.hasNext(); ) {
      Row row = rows.next();
      double time = number(row, layout.time());
      if (time < before) {
        throw at(row)
            .error(
                "times must not fall, but %s follows %s"
                    .formatted(Numbers.text(time), Numbers.text(before)));
      }
      before = time;
      times.add(layout.unit().seconds(time));
      values.add(number(row, layout.value()));
    }
    return Place.of(file)
        .blame(() -> Signal.table(times.build().toArray(), values.build().toArray()));
  }

  private Stream<Row> rows() {
    return csv.rows().filter(row -> row.line() >= layout.firstLine() && !row.isComment());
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

  private double number(Row row, int column) {
    String cell = row.cell(column);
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

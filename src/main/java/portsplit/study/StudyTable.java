package portsplit.study;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import portsplit.export.StagedFiles;
import portsplit.model.Numbers;
import portsplit.report.Page;
import portsplit.results.CsvWriter;

/** A study's table, in full as CSV and rounded for people. NaN stands for an empty cell. */
public final class StudyTable {
  private static final int PAGE_CELLS = 20_000;
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?([0-9]+\\.?[0-9]*|\\.[0-9]+)([eE][+-]?[0-9]+)?");

  private final List<Column> columns;
  private final List<List<?>> rows = new ArrayList<>();

  /** A column, with the format in which people see its doubles. */
  record Column(String name, DoubleFunction<String> format) {
    Column(String name, String format) {
      this(name, value -> String.format(Locale.ROOT, format, value));
    }

    Column(String name) {
      this(name, value -> Numbers.text(value, 6));
    }
  }

  StudyTable(List<Column> columns) {
    this.columns = columns;
  }

  void add(List<?> cells) {
    rows.add(cells);
  }

  private List<String> header() {
    return columns.stream().map(Column::name).toList();
  }

  /** The first rows, as people see them. */
  private List<List<String>> rounded(int most) {
    return rows.stream()
        .limit(most)
        .map(row -> IntStream.range(0, row.size()).mapToObj(i -> rounded(row.get(i), i)).toList())
        .toList();
  }

  private String rounded(Object cell, int column) {
    if (cell instanceof Double value) {
      return value.isNaN() ? "" : columns.get(column).format.apply(value);
    }
    return cell.toString();
  }

  /** The header and all rows, as people see them. */
  public List<List<String>> lines() {
    return Stream.concat(Stream.of(header()), rounded(rows.size()).stream()).toList();
  }

  /** Ends the page with the table, writes STEM.csv and STEM.html, and returns those names. */
  List<String> write(Path folder, String stem, Page page) {
    int shown = Math.max(1, PAGE_CELLS / columns.size());
    page.table(header(), rounded(shown));
    if (rows.size() > shown) {
      page.note(
          "These are the first %s of the %s rows in %s.csv.".formatted(shown, rows.size(), stem));
    }
    // Two shards may finish a sweep at the same moment.
    try (var files = new StagedFiles(folder, "-" + UUID.randomUUID())) {
      files.write(stem + ".csv", this::writeCsv);
      files.write(stem + ".html", page::writeTo);
      files.commit();
    }
    return List.of(stem + ".csv", stem + ".html");
  }

  /** One value of each item, for a plot. */
  static <T> double[] values(List<T> items, ToDoubleFunction<T> value) {
    return items.stream().mapToDouble(value).toArray();
  }

  private void writeCsv(OutputStream out) throws IOException {
    writeLine(out, header());
    for (List<?> row : rows) {
      writeLine(out, row);
    }
  }

  private static void writeLine(OutputStream out, List<?> cells) throws IOException {
    String line = cells.stream().map(StudyTable::field).collect(Collectors.joining(",", "", "\n"));
    out.write(line.getBytes(StandardCharsets.UTF_8));
  }

  private static String field(Object cell) {
    if (cell instanceof Double value) {
      return value.isNaN() ? "" : NumberOutput.toString(value, true);
    }
    String text = cell.toString();
    return isNumber(text) ? text : CsvWriter.field(text);
  }

  static boolean isNumber(String text) {
    return NUMBER.matcher(text).matches();
  }
}

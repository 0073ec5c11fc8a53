package portsplit.input.matrix;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import portsplit.input.Lines;
import portsplit.input.MatrixSize;
import portsplit.input.matrix.Op4File.Matrix;
import portsplit.model.Place;

/** Reads the records of {@link Op4File} from text. */
final class Op4Text {
  /** Columns, rows (negative for BIGMAT), form, type, name and format. */
  private static final Pattern HEADER =
      Pattern.compile(
          "\\s*(\\d++)\\s*(-?\\d++)\\s+(\\d++)\\s+([1-4])\\s*([A-Za-z]\\S{0,63}?)"
              + "\\s*(?:(?:\\s|1P,?)\\d+[EeDd]\\d+\\.\\d+.*)?");

  /** A value has a point. It touches the one before only with its sign. */
  private static final Pattern VALUE =
      Pattern.compile("\\G(?:^|\\s+|(?=[+-]))([+-]?\\d*\\.\\d*(?:[EeDd][+-]?\\d+|[+-]\\d{3})?)");

  private final Lines lines;

  private Op4Text(Path file, String text) {
    lines = new Lines(file, text);
  }

  static Op4File read(Path file, String text) {
    var reader = new Op4Text(file, text);
    var matrices = new ArrayList<Matrix>();
    while (reader.lines.hasNext()) {
      matrices.add(reader.matrix());
    }
    return new Op4File(file, matrices);
  }

  static boolean recognises(String text) {
    return text.lines()
        .filter(line -> !line.isBlank())
        .limit(1)
        .anyMatch(HEADER.asMatchPredicate());
  }

  private Matrix matrix() {
    String line = lines.next("a matrix");
    Matcher header = HEADER.matcher(line);
    if (!header.matches()) {
      throw lines.unexpected("the columns, rows, form, type and name of a matrix", line);
    }
    String name = header.group(5);
    long columns = lines.whole(header.group(1));
    long rows = Math.abs(lines.whole(header.group(2)));
    long form = lines.whole(header.group(3));
    MatrixSize size = lines.here().blame(() -> MatrixSize.of(name, rows, columns));
    var matrix = new Matrix(name, size, form, lines.whole(header.group(4)) > 2, size.entries());
    long column = 0;
    while (column <= columns) {
      column = column(matrix, column);
    }
    return matrix;
  }

  /** Reads one record, and returns its column. */
  private long column(Matrix matrix, long before) {
    String line = lines.next("the end of " + matrix.name());
    List<String> words = Lines.words(line);
    if (words.size() != 3 || line.contains(".")) {
      throw lines.unexpected("the column, row and length of a record of " + matrix.name(), line);
    }
    long column = lines.whole(words.get(0));
    long row = lines.whole(words.get(1));
    long length = lines.whole(words.get(2));
    if (column == matrix.size().columns() + 1L) {
      values(); // a dummy
      return column;
    }
    int j = lines.index("column", column, matrix.size().columns());
    if (column <= before) {
      throw lines.here().error("column " + column + " follows column " + before);
    }
    if (row != 0) {
      run(matrix, row, j, length);
      return column;
    }
    while (length > 0) {
      length -= sparseRun(matrix, j);
    }
    if (length < 0) {
      throw lines.here().error("column " + column + " is longer than its record says");
    }
    return column;
  }

  /** Returns the words that the run takes, with its header. */
  private long sparseRun(Matrix matrix, int column) {
    String line = lines.next("the end of " + matrix.name());
    List<String> words = Lines.words(line);
    if (words.size() > 2 || line.contains(".")) {
      throw lines.unexpected("the length and row of more values of column " + (column + 1), line);
    }
    long first = lines.whole(words.get(0));
    boolean packed = words.size() == 1;
    long length = (packed ? first / Op4File.PACKED_ROWS : first) - 1;
    run(matrix, packed ? first % Op4File.PACKED_ROWS : lines.whole(words.get(1)), column, length);
    return length + words.size();
  }

  /** Writers differ on whether a double counts as one word or two. */
  private void run(Matrix matrix, long row, int column, long words) {
    Place start = lines.here();
    List<Double> values = values();
    if (values.size() != words && 2L * values.size() != words) {
      throw start.error("announces %s words, but %s values follow".formatted(words, values.size()));
    }
    for (int k = 0; k < values.size() && !matrix.complex(); k++) {
      matrix
          .entries()
          .add(lines.index("row", row + k, matrix.size().rows()), column, values.get(k));
    }
  }

  private List<Double> values() {
    var values = new ArrayList<Double>();
    while (lines.peek().contains(".") && !HEADER.matcher(lines.peek()).matches()) {
      String line = lines.next("values").stripTrailing();
      int end = 0;
      for (Matcher value = VALUE.matcher(line); value.find(); end = value.end()) {
        values.add(lines.number(value.group(1)));
      }
      if (end < line.length()) {
        throw lines.unexpected("a number", line.substring(end));
      }
    }
    return values;
  }
}

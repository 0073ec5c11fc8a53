package portsplit.input.matrix;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.PrimitiveIterator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.Entries;
import portsplit.input.Lines;
import portsplit.input.MatrixSize;
import portsplit.model.Place;

/**
 * Reads a Harwell-Boeing or Rutherford-Boeing file: a title, counts of lines, the type and size,
 * the formats, and then compressed columns as pointers, rows and values.
 */
final class HarwellBoeing {
  private static final Pattern TYPE = Pattern.compile("(?i)\\s*[rcipq][suhzr][ae](\\s+\\d+){3}.*");
  private static final Pattern COUNTS = Pattern.compile("(\\s*+\\d++){4,5}\\s*");
  private static final Pattern FORMAT = Pattern.compile("\\([^()]*(?:\\([^()]*\\))?\\)");

  private final Path file;
  private final Lines lines;

  private HarwellBoeing(Path file, String text) {
    this.file = file;
    lines = new Lines(file, text);
  }

  static boolean recognises(String text) {
    return text.lines().filter(line -> !line.isBlank()).limit(3).anyMatch(TYPE.asMatchPredicate());
  }

  static DMatrixSparseCSC read(Path file, String text) {
    return new HarwellBoeing(file, text).matrix();
  }

  private DMatrixSparseCSC matrix() {
    String counts = lines.next("its title");
    if (!TYPE.matcher(lines.peek()).matches()) { // the title is not blank
      counts = lines.next("its counts of lines");
    }
    if (!COUNTS.matcher(counts).matches()) {
      throw lines.unexpected("four or five counts of lines", counts);
    }
    List<String> cards = Lines.words(counts);
    boolean rightHandSides = cards.size() > 4 && lines.whole(cards.get(4)) > 0;
    String header = lines.next("its type");
    if (!TYPE.matcher(header).matches()) {
      throw lines.unexpected("a type such as RSA, rows, columns and entries", header);
    }
    List<String> words = Lines.words(header);
    String type = words.get(0).toUpperCase(Locale.ROOT);
    long rows = lines.whole(words.get(1));
    long columns = lines.whole(words.get(2));
    long claimed = lines.whole(words.get(3));
    int mirror = mirror(type, rows == columns);
    MatrixSize size = lines.here().blame(() -> MatrixSize.of("the matrix", rows, columns));
    int count = lines.here().blame(() -> MatrixSize.stored("the matrix", claimed));
    List<FortranFormat> formats = formats();
    if (rightHandSides) {
      lines.next("the type of its right-hand sides");
    }
    DMatrixSparseCSC stored = columns(size, count, formats);
    if (!rightHandSides && lines.hasNext()) {
      throw lines.unexpected("the end of the file after " + count + " values", lines.next(""));
    }
    return mirror == 0 ? stored : Place.of(file).blame(() -> Triangle.mirrored(stored, mirror));
  }

  private int mirror(String type, boolean square) {
    if (!type.matches("[RI].A")) {
      String kind =
          type.endsWith("E") ? "not assembled" : type.startsWith("C") ? "complex" : "a pattern";
      throw lines
          .here()
          .error(
              "the type %s is %s; save an assembled matrix of real values".formatted(type, kind));
    }
    int mirror =
        switch (type.charAt(1)) {
          case 'S', 'H' -> 1;
          case 'Z' -> -1;
          default -> 0;
        };
    if (mirror != 0 && !square) {
      throw lines
          .here()
          .error("only a square matrix has a symmetry, as the type " + type + " says");
    }
    return mirror;
  }

  private List<FortranFormat> formats() {
    String line = lines.next("its formats");
    List<String> formats = FORMAT.matcher(line).results().map(MatchResult::group).limit(3).toList();
    if (formats.size() < 3) {
      throw lines.unexpected("the formats of pointers, rows and values", line);
    }
    return formats.stream().map(format -> FortranFormat.of(format, lines)).toList();
  }

  private DMatrixSparseCSC columns(MatrixSize size, int count, List<FortranFormat> formats) {
    IntStream.Builder pointers = IntStream.builder();
    formats.get(0).read(lines, size.columns() + 1, "pointers", p -> pointers.add(whole(p) - 1));
    int[] starts = pointers.build().toArray();
    if (starts[0] != 0
        || starts[size.columns()] != count
        || IntStream.range(0, size.columns()).anyMatch(j -> starts[j] > starts[j + 1])) {
      throw lines.here().error("the pointers must rise from 1 to " + (count + 1));
    }
    IntStream.Builder indices = IntStream.builder();
    formats
        .get(1)
        .read(lines, count, "rows", i -> indices.add(lines.index("row", whole(i), size.rows())));
    PrimitiveIterator.OfInt row = indices.build().iterator();
    PrimitiveIterator.OfInt column =
        IntStream.range(0, size.columns())
            .flatMap(j -> IntStream.range(starts[j], starts[j + 1]).map(k -> j))
            .iterator();
    Entries entries = size.entries();
    formats
        .get(2)
        .read(lines, count, "values", v -> entries.add(row.nextInt(), column.nextInt(), v));
    return entries.matrix();
  }

  private int whole(double number) {
    if (number != (int) number) {
      throw lines.unexpected("a whole number", String.valueOf(number));
    }
    return (int) number;
  }
}

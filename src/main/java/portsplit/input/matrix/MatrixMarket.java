package portsplit.input.matrix;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.StringTokenizer;
import java.util.regex.Pattern;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.Entries;
import portsplit.input.DataFile;
import portsplit.input.DecimalMarks;
import portsplit.input.MatrixSize;
import portsplit.input.Numeral;
import portsplit.input.TextFile;
import portsplit.model.InputException;
import portsplit.model.Limits;
import portsplit.model.Names;
import portsplit.model.Place;

/** Reads one Matrix Market file. */
final class MatrixMarket {
  static final String BANNER = "%%MatrixMarket matrix coordinate real general";
  private static final Pattern NAME = Pattern.compile("(?im)^[%\\h]*+matrixmarket\\b");
  private static final String SEPARATORS = " \t\f;\u00A0";

  private final Path file;
  private final Iterator<String> lines;
  private final DecimalMarks marks = new DecimalMarks('.');
  private final List<Ambiguous> ambiguous = new ArrayList<>();
  private int line;

  /** An entry such as 1,234, whose value has to wait for the rest of the file. */
  private record Ambiguous(int line, int row, int column, Numeral numeral, String written) {}

  /** {@code mirror} is 1 for a symmetric file, -1 for a skew-symmetric one and 0 otherwise. */
  private record Header(boolean coordinate, int mirror) {}

  private record Shape(MatrixSize size, int count) {}

  private MatrixMarket(Path file, String text) {
    this.file = file;
    lines = text.lines().iterator();
  }

  static boolean recognises(String text) {
    return NAME.matcher(text).find();
  }

  static DMatrixSparseCSC read(Path file) {
    return read(file, TextFile.read(file, Limits.DATA_FILE_BYTES));
  }

  static DMatrixSparseCSC read(Path file, String text) {
    return new MatrixMarket(file, text).matrix();
  }

  /** Empty if the file is no plain list of coordinates, or at fault; {@link #read} says why. */
  static Optional<DMatrixSparseCSC> readPlain(Path file, PlainEntries plain) throws IOException {
    var head = new MatrixMarket(file, plain.head());
    Header header;
    Shape shape;
    try {
      header = head.header();
      shape = head.shape(header);
    } catch (InputException e) {
      return Optional.empty();
    }
    Listing listing = header.coordinate ? plain.read(head.line, 2, false) : null;
    return listing == null
            || listing.size() != shape.count
            || !listing.within(0, 1, shape.size.rows())
            || !listing.within(1, 1, shape.size.columns())
        ? Optional.empty()
        : Optional.of(head.whole(Listing.withoutZeros(listing.matrix(shape.size)), header));
  }

  private Shape shape(Header header) {
    List<String> words = nextWords();
    if (words.size() != (header.coordinate ? 3 : 2)) {
      throw unexpected(header.coordinate ? "ROWS COLUMNS ENTRIES" : "ROWS COLUMNS", words);
    }
    long rows = whole(words.get(0));
    long columns = whole(words.get(1));
    MatrixSize size = here().blame(() -> MatrixSize.of("the matrix", rows, columns));
    if (header.mirror != 0 && rows != columns) {
      throw here()
          .error("only a square matrix has a symmetry, but this is " + rows + " x " + columns);
    }
    long values = header.mirror == 0 ? size.area() : rows * (rows + header.mirror) / 2;
    long claimed = header.coordinate ? whole(words.get(2)) : values;
    return new Shape(size, here().blame(() -> MatrixSize.stored("the matrix", claimed)));
  }

  private DMatrixSparseCSC matrix() {
    Header header = header();
    Shape shape = shape(header);
    MatrixSize size = shape.size;
    int count = shape.count;
    Entries entries = size.entries();
    if (header.coordinate) {
      readCoordinates(entries, size, count);
    } else {
      readArray(entries, size, count, header.mirror);
    }
    if (!nextWords().isEmpty()) {
      throw here().error("more entries than the " + count + " that the header calls for");
    }
    for (Ambiguous entry : ambiguous) {
      double value =
          Place.of(file, entry.line).blame(() -> marks.value(entry.numeral, entry.written));
      entries.add(entry.row, entry.column, value);
    }
    return whole(entries.matrix(), header);
  }

  private DMatrixSparseCSC whole(DMatrixSparseCSC stored, Header header) {
    return header.mirror == 0
        ? stored
        : Place.of(file).blame(() -> Triangle.mirrored(stored, header.mirror));
  }

  private Header header() {
    while (lines.hasNext()) {
      List<String> words = words(nextLine().toLowerCase(Locale.ROOT).replace('%', ' '));
      if (words.size() > 1 && words.get(0).equals("matrixmarket") && !words.get(1).equals("file")) {
        if (words.size() != 5) {
          throw unexpected(BANNER, words);
        }
        choose("object", words.get(1), "matrix");
        int format = choose("format", words.get(2), "coordinate", "array");
        if (List.of("complex", "pattern").contains(words.get(3))) {
          throw here().error("a " + words.get(3) + " matrix cannot be used; save real values");
        }
        choose("field", words.get(3), "real", "integer", "double", "unsigned-integer");
        int symmetry = choose("symmetry", words.get(4), "skew-symmetric", "general", "symmetric");
        return new Header(format == 0, symmetry - 1);
      }
    }
    throw Place.of(file)
        .error("is not a Matrix Market file: it lacks a line like '" + BANNER + "'");
  }

  private int choose(String kind, String word, String... valid) {
    int index = List.of(valid).indexOf(word);
    if (index < 0) {
      throw here().error(Names.unknown(kind, word, List.of(valid)));
    }
    return index;
  }

  private void readCoordinates(Entries entries, MatrixSize size, int count) {
    for (int k = 0; k < count; k++) {
      List<String> words = nextEntry(k, count, 3, "ROW COLUMN VALUE");
      int row = index("row", words.get(0), size.rows());
      add(entries, row, index("column", words.get(1), size.columns()), words.get(2));
    }
  }

  /** Column by column; with a symmetry, only from the diagonal down, or from below it. */
  private void readArray(Entries entries, MatrixSize size, int count, int mirror) {
    int k = 0;
    for (int column = 0; k < count; column++) {
      int top = mirror == 0 ? 0 : mirror > 0 ? column : column + 1;
      for (int row = top; row < size.rows(); row++) {
        add(entries, row, column, nextEntry(k++, count, 1, "one VALUE a line").get(0));
      }
    }
  }

  private void add(Entries entries, int row, int column, String written) {
    Numeral numeral = Numeral.parse(written);
    if (numeral == null) {
      throw here()
          .error(
              "entry (%s,%s) is %s, which is not a finite number"
                  .formatted(row + 1, column + 1, DataFile.quote(written)));
    }
    marks.observe(numeral);
    if (numeral.ambiguous()) {
      ambiguous.add(new Ambiguous(line, row, column, numeral, written));
    } else {
      entries.add(row, column, numeral.value());
    }
  }

  private int index(String kind, String word, int most) {
    long index = whole(word);
    if (index < 1 || index > most) {
      throw here().error(kind + " " + index + " is outside the matrix, which has 1 to " + most);
    }
    return (int) index - 1;
  }

  /** Also as {@code 1.0e+00}, which is how MATLAB and NumPy print a table of triplets. */
  private long whole(String word) {
    Numeral numeral = Numeral.parse(word);
    if (numeral == null || numeral.value() < 0 || numeral.value() != Math.rint(numeral.value())) {
      throw here().error("expected a size or an index, but found " + DataFile.quote(word));
    }
    return (long) numeral.value();
  }

  private List<String> nextEntry(int done, int count, int length, String form) {
    List<String> words = nextWords();
    if (words.isEmpty()) {
      throw here().error("the file ends after " + done + " of its " + count + " entries");
    }
    if (words.size() != length) {
      throw unexpected(form, words);
    }
    return words;
  }

  /** The next line that holds more than a comment; empty at the end of the file. */
  private List<String> nextWords() {
    while (lines.hasNext()) {
      List<String> words = words(nextLine());
      if (!words.isEmpty()) {
        return words;
      }
    }
    return List.of();
  }

  private String nextLine() {
    line++;
    return lines.next();
  }

  private static List<String> words(String text) {
    var words = new ArrayList<String>();
    int comment = text.indexOf('%');
    var tokens = new StringTokenizer(comment < 0 ? text : text.substring(0, comment), SEPARATORS);
    while (tokens.hasMoreTokens()) {
      words.add(tokens.nextToken());
    }
    return words;
  }

  private InputException unexpected(String form, List<String> words) {
    String found = words.isEmpty() ? "nothing" : DataFile.quote(String.join(" ", words));
    return here().error("expected " + form + ", but found " + found);
  }

  private Place here() {
    return Place.of(file, line);
  }
}

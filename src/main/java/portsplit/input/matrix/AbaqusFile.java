package portsplit.input.matrix;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.Entries;
import portsplit.input.Lines;
import portsplit.input.NamedMatrices;
import portsplit.model.Limits;
import portsplit.model.Place;

/**
 * What Abaqus writes for *MATRIX OUTPUT: lines of {@code node, dof, node, dof, value}, or of {@code
 * row column value}. It states no size and leaves out zeros, so the rows of a matrix are known only
 * from all the files of its model.
 */
final class AbaqusFile {
  private static final Pattern SEPARATOR = Pattern.compile("[\\s,]+");
  private static final int DOFS = 1000;

  /** Abaqus numbers its internal nodes from -1 down. They go after the user's. */
  private static final long INTERNAL = 1L << 32;

  private final Path file;
  private final boolean byNode;
  private final long[] rows;
  private final long[] columns;
  private final double[] values;

  AbaqusFile(Path file, String text) {
    this.file = file;
    byNode = fields(text) == 5;
    var lines = new Lines(file, text);
    LongStream.Builder row = LongStream.builder();
    LongStream.Builder column = LongStream.builder();
    DoubleStream.Builder value = DoubleStream.builder();
    while (lines.hasNext()) {
      String line = lines.next("an entry").strip();
      if (isComment(line)) {
        continue;
      }
      List<String> words = Lines.split(line, SEPARATOR);
      if (line.startsWith("*")) {
        throw lines.unexpected("an assembled matrix, as *MATRIX GENERATE makes it", line);
      }
      if (words.size() != (byNode ? 5 : 3)) {
        throw lines.unexpected(byNode ? "NODE, DOF, NODE, DOF, VALUE" : "ROW COLUMN VALUE", line);
      }
      row.add(label(lines, words, 0));
      column.add(label(lines, words, byNode ? 2 : 1));
      value.add(lines.number(words.get(words.size() - 1)));
    }
    rows = row.build().toArray();
    columns = column.build().toArray();
    values = value.build().toArray();
  }

  /** Abaqus always writes a decimal point, which the size line of Matrix Market never has. */
  static boolean recognises(String text) {
    String first = firstLine(text);
    return first.startsWith("*")
        || (first.matches("-?\\d+[\\s,].*\\..*") && List.of(3, 5).contains(fields(text)))
        || (first.matches("[-\\d\\s,]+") && fields(text) == 5);
  }

  /** The matrices of one model, with the same rows. */
  static Map<Path, NamedMatrices> together(Collection<AbaqusFile> files) {
    long[] labels =
        files.stream()
            .flatMapToLong(f -> LongStream.concat(LongStream.of(f.rows), LongStream.of(f.columns)))
            .distinct()
            .sorted()
            .toArray();
    var matrices = new LinkedHashMap<Path, NamedMatrices>();
    for (AbaqusFile one : files) {
      AbaqusFile first = files.iterator().next();
      if (one.byNode != first.byNode) {
        throw Place.of(one.file)
            .error(
                "cannot go with %s: one lists nodes and the other rows; write both in one FORMAT"
                    .formatted(first.file.getFileName()));
      }
      DMatrixSparseCSC matrix =
          one.byNode
              ? one.matrix(labels.length, label -> Arrays.binarySearch(labels, label))
              : one.matrix((int) labels[labels.length - 1] + 1, label -> (int) label);
      List<String> notes = one.byNode && matrices.isEmpty() ? List.of(order(labels)) : List.of();
      matrices.put(one.file, new MatrixFormats.Single(one.file, matrix, notes));
    }
    return matrices;
  }

  private static String order(long[] labels) {
    return "rows go by node, then by degree of freedom: row 1 is %s, and row %s is %s"
        .formatted(node(labels[0]), labels.length, node(labels[labels.length - 1]));
  }

  private DMatrixSparseCSC matrix(int size, LongToIntFunction index) {
    var entries = new Entries(size, size);
    var repeats = new Entries(size, size);
    for (int k = 0; k < values.length; k++) {
      int i = index.applyAsInt(rows[k]);
      int j = index.applyAsInt(columns[k]);
      entries.add(i, j, values[k]);
      repeats.add(i, j, 1);
    }
    DMatrixSparseCSC listed = repeats.matrix();
    boolean half = Triangle.isHalf(listed);
    for (int k = 0; k < values.length; k++) {
      int i = index.applyAsInt(rows[k]);
      int j = index.applyAsInt(columns[k]);
      if (listed.get(i, j) > 1) {
        throw Place.of(file).error("lists " + entry(k) + " twice; write one matrix to a file");
      }
      // No mass, damping or stiffness is like this, so the mirror image would be a guess.
      if (half && values[k] != 0 && listed.get(i, i) * listed.get(j, j) == 0) {
        throw Place.of(file)
            .error(
                ("has no header, so it is taken as half a symmetric matrix from Abaqus, but %s"
                        + " lacks an entry on the diagonal; save other matrices as Matrix Market")
                    .formatted(entry(k)));
      }
    }
    return half ? Triangle.mirrored(entries.matrix(), 1) : entries.matrix();
  }

  /** A number that sorts as the rows do. */
  private long label(Lines lines, List<String> words, int at) {
    long first = lines.whole(words.get(at));
    if (!byNode) {
      return lines.index(at == 0 ? "row" : "column", first, Limits.STATES);
    }
    long dof = lines.whole(words.get(at + 1));
    if (Math.abs(first) >= INTERNAL || dof < 1 || dof >= DOFS) {
      throw lines.unexpected("a node and a degree of freedom", first + ", " + dof);
    }
    return (first < 0 ? INTERNAL - first : first) * DOFS + dof;
  }

  private String entry(int k) {
    return byNode
        ? "(%s; %s)".formatted(node(rows[k]), node(columns[k]))
        : "(%s,%s)".formatted(rows[k] + 1, columns[k] + 1);
  }

  private static String node(long label) {
    long node = label / DOFS;
    return "node " + (node > INTERNAL ? INTERNAL - node : node) + " dof " + label % DOFS;
  }

  private static int fields(String text) {
    return Lines.split(firstLine(text), SEPARATOR).size();
  }

  private static String firstLine(String text) {
    return text.lines()
        .map(line -> line.replace('\u00A0', ' ').strip())
        .filter(line -> !line.isEmpty() && !isComment(line))
        .findFirst()
        .orElse("");
  }

  private static boolean isComment(String line) {
    return line.startsWith("**");
  }
}

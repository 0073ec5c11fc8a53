package portsplit.input.matrix;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.Entries;
import portsplit.input.Lines;
import portsplit.input.MatrixSize;
import portsplit.input.NamedMatrices;
import portsplit.input.Nodes;
import portsplit.model.Limits;
import portsplit.model.Place;

/**
 * What Abaqus writes for *MATRIX OUTPUT: lines of {@code node, dof, node, dof, value}, or of {@code
 * row column value}. CalculiX's .sti and .mas files have the second form.
 */
final class AbaqusFile implements Unnumbered {
  private static final Pattern SEPARATOR = Pattern.compile("[\\s,]+");

  private final Path file;
  private final Listing listing;
  private final Optional<Nodes> labels;

  private AbaqusFile(Path file, Listing listing) {
    this.file = file;
    this.listing = listing;
    labels = listing.byNode() ? Optional.of(new Nodes()) : Optional.empty();
    labels.ifPresent(listing::addLabelsTo);
  }

  /** Empty if the file is no plain list of entries, or at fault; {@link #read} says why. */
  static Optional<AbaqusFile> readPlain(Path file, PlainEntries plain) {
    String head = plain.head();
    int comments = (int) head.lines().takeWhile(AbaqusFile::isComment).count();
    boolean byNode = fields(head) == 5;
    Listing listing = recognises(head) ? plain.read(comments, byNode ? 4 : 2, true) : null;
    int most = byNode ? Nodes.DIRECTIONS - 1 : Limits.STATES;
    return listing != null && listing.within(1, 1, most) && listing.within(byNode ? 3 : 0, 1, most)
        ? Optional.of(new AbaqusFile(file, listing))
        : Optional.empty();
  }

  static AbaqusFile read(Path file, String text) {
    boolean byNode = fields(text) == 5;
    var lines = new Lines(file, text);
    int[] keys = new int[byNode ? 4 : 2];
    var listing = new Listing(keys.length, 0);
    while (lines.hasNext()) {
      String line = lines.next("an entry").strip();
      if (isComment(line)) {
        continue;
      }
      List<String> words = Lines.split(line, SEPARATOR);
      if (line.startsWith("*")) {
        throw lines.unexpected("an assembled matrix, as *MATRIX GENERATE makes it", line);
      }
      if (words.size() != keys.length + 1) {
        throw lines.unexpected(byNode ? "NODE, DOF, NODE, DOF, VALUE" : "ROW COLUMN VALUE", line);
      }
      for (int k = 0; k < keys.length; k++) {
        long key = lines.whole(words.get(k));
        if (!byNode) {
          lines.index(k == 0 ? "row" : "column", key, Limits.STATES);
        } else if (k % 2 == 0 ? key != (int) key : key < 1 || key >= Nodes.DIRECTIONS) {
          throw lines.unexpected(
              "a node and a degree of freedom", words.get(k & 2) + ", " + words.get(k | 1));
        }
        keys[k] = (int) key;
      }
      listing.add(keys, lines.number(words.get(keys.length)));
    }
    return new AbaqusFile(file, listing);
  }

  /** Abaqus always writes a decimal point, which the size line of Matrix Market never has. */
  static boolean recognises(String text) {
    String first = firstLine(text);
    return first.startsWith("*")
        || (first.matches("-?\\d+[\\s,].*\\..*") && List.of(3, 5).contains(fields(text)))
        || (first.matches("[-\\d\\s,]+") && fields(text) == 5);
  }

  @Override
  public Path file() {
    return file;
  }

  @Override
  public Optional<Nodes> labels() {
    return labels;
  }

  @Override
  public int rows() {
    return labels.map(Nodes::size).orElse(Math.max(listing.greatest(0), listing.greatest(1)));
  }

  @Override
  public NamedMatrices numbered(int rows, Optional<Nodes> nodes) {
    nodes.ifPresent(listing::number);
    DMatrixSparseCSC listed =
        listing.matrix(
            Place.of(file).blame(() -> MatrixSize.of("the matrix", rows, rows)),
            (i, j, value) -> {
              throw Place.of(file)
                  .error("lists " + entry(i, j, nodes) + " twice; write one matrix to a file");
            });
    boolean half = Triangle.isHalf(listed);
    if (half) {
      requireDiagonal(listed, nodes);
    }
    DMatrixSparseCSC stored = Listing.withoutZeros(listed);
    return new MatrixFormats.Single(file, half ? Triangle.mirrored(stored, 1) : stored, nodes);
  }

  /** No mass, damping or stiffness lacks it, so the mirror image would be a guess. */
  private void requireDiagonal(DMatrixSparseCSC listed, Optional<Nodes> nodes) {
    boolean[] lacks = new boolean[listed.numCols];
    boolean any = false;
    for (int i = 0; i < lacks.length; i++) {
      lacks[i] = listed.nz_index(i, i) < 0;
      any |= lacks[i];
    }
    if (any) {
      Entries.forEach(
          listed,
          (i, j, value) -> {
            if (value != 0 && (lacks[i] || lacks[j])) {
              throw Place.of(file)
                  .error(
                      ("has no header, so it is taken as half a symmetric matrix from Abaqus, but"
                              + " %s lacks an entry on the diagonal; save other matrices as Matrix"
                              + " Market")
                          .formatted(entry(i, j, nodes)));
            }
          });
    }
  }

  private static String entry(int i, int j, Optional<Nodes> nodes) {
    return nodes
        .map(all -> "(%s; %s)".formatted(Nodes.text(all.labelOf(i)), Nodes.text(all.labelOf(j))))
        .orElse("(%s,%s)".formatted(i + 1, j + 1));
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

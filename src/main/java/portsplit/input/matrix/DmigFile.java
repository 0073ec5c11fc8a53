package portsplit.input.matrix;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.input.DataFile;
import portsplit.input.MatrixSize;
import portsplit.input.NamedMatrices;
import portsplit.input.Nodes;
import portsplit.model.Place;

/**
 * Nastran's DMIG cards, as in a punch file. A matrix has a header, {@code NAME 0 FORM TYPE}, and a
 * card for each column: {@code NAME GRID COMPONENT blank}, then {@code GRID COMPONENT REAL
 * IMAGINARY} for each entry.
 */
final class DmigFile implements Unnumbered {
  private static final Pattern CARD = Pattern.compile("(?im)^\\h{0,4}DMIG[\\h*,]");
  private static final int SQUARE = 1;
  private static final int SYMMETRIC = 6;
  private static final int GROUP = 4;

  private final Path file;
  private final List<Matrix> matrices = new ArrayList<>();
  private final Map<String, Matrix> latest = new HashMap<>();
  private final Nodes labels = new Nodes();

  /** Bulk data may come in any order, so the header may follow the columns. */
  private static final class Matrix {
    final String name;
    final Place place;
    final Listing listing = new Listing(GROUP, 0);
    int form;
    boolean complex;

    Matrix(String name, Place place) {
      this.name = name;
      this.place = place;
    }

    boolean usable() {
      return !complex && (form == SQUARE || form == SYMMETRIC);
    }
  }

  DmigFile(Path file, String text) {
    this.file = file;
    BulkData.forEach(file, text, "DMIG", this::card);
    for (Matrix matrix : matrices) {
      if (matrix.form == 0) {
        throw matrix.place.error(
            "%s has no header card, such as DMIG,%s,0,6,2".formatted(matrix.name, matrix.name));
      } else if (matrix.usable()) {
        matrix.listing.addLabelsTo(labels);
      }
    }
    if (labels.size() == 0) {
      throw Place.of(file).error("has no entry of a real and square DMIG matrix");
    }
  }

  static boolean recognises(String text) {
    return CARD.matcher(text).find();
  }

  private void card(BulkData card) {
    String name = card.text(0);
    int grid = card.whole(1, "a grid point, or 0 in a header");
    Matrix matrix = latest.get(name);
    if (matrix == null || (grid == 0 && matrix.form != 0)) {
      matrix = new Matrix(name, card.place(0));
      matrices.add(matrix);
      latest.put(name, matrix);
    }
    if (grid == 0) {
      matrix.form = card.whole(2, "the form of " + name);
      if (!List.of(SQUARE, 2, SYMMETRIC, 9).contains(matrix.form)) {
        throw card.unexpected(2, "the form 1, 2, 6 or 9");
      }
      matrix.complex |= card.whole(3, "the type of " + name) > 2;
      return;
    }
    if (!card.text(3).isEmpty()) {
      throw card.unexpected(3, "a blank field after the column's component");
    }
    int[] keys = {0, 0, grid, card.component(2)};
    for (int k = GROUP; k < card.size(); k += GROUP) {
      if (!(card.text(k) + card.text(k + 1) + card.text(k + 2) + card.text(k + 3)).isEmpty()) {
        keys[0] = card.whole(k, "a grid point");
        keys[1] = card.component(k + 1);
        matrix.listing.add(keys, card.real(k + 2));
        matrix.complex |= !card.text(k + 3).isEmpty() && card.real(k + 3) != 0;
      }
    }
  }

  @Override
  public Path file() {
    return file;
  }

  @Override
  public Optional<Nodes> labels() {
    return Optional.of(labels);
  }

  @Override
  public int rows() {
    return labels.size();
  }

  @Override
  public NamedMatrices numbered(int rows, Optional<Nodes> nodes) {
    Nodes all = nodes.orElseThrow();
    matrices.stream().filter(Matrix::usable).forEach(matrix -> matrix.listing.number(all));
    return new Numbered(
        file, DataFile.distinct(matrices.stream().map(one -> one.name).toList()), matrices, all);
  }

  private record Numbered(Path file, List<String> names, List<Matrix> matrices, Nodes rows)
      implements NamedMatrices {
    @Override
    public DMatrixSparseCSC read(String name) {
      Matrix matrix = matrices.get(names.indexOf(name));
      if (!matrix.usable()) {
        throw matrix.place.error(
            "%s must be a real and square matrix, but is %s"
                .formatted(name, matrix.complex ? "complex" : "rectangular"));
      }
      DMatrixSparseCSC stored =
          Listing.withoutZeros(
              matrix.listing.matrix(
                  matrix.place.blame(() -> MatrixSize.of(name, rows.size(), rows.size())),
                  (i, j, value) -> {
                    throw matrix.place.error(
                        "%s lists (%s; %s) twice"
                            .formatted(
                                name, Nodes.text(rows.labelOf(i)), Nodes.text(rows.labelOf(j))));
                  }));
      return matrix.form == SYMMETRIC
          ? matrix.place.blame(() -> Triangle.mirrored(stored, 1))
          : stored;
    }

    @Override
    public Optional<DMatrixSparseCSC> ifMatrix(String name) {
      return Optional.of(name)
          .filter(one -> matrices.get(names.indexOf(one)).usable())
          .map(this::read);
    }

    @Override
    public List<String> notes() {
      return List.of(Unnumbered.order(rows));
    }

    @Override
    public Optional<Nodes> nodes() {
      return Optional.of(rows);
    }
  }
}

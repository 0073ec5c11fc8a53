package portsplit.input.matrix;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.ejml.sparse.csc.MatrixFeatures_DSCC;
import org.jspecify.annotations.Nullable;
import portsplit.algebra.Sparse;
import portsplit.input.DataFile;
import portsplit.model.Forms;
import portsplit.model.InputException;
import portsplit.model.Internal;
import portsplit.model.Matrices;
import portsplit.model.Names;
import portsplit.model.Place;
import portsplit.model.StateSpaceForm;

/** Reads a model from a folder with a file for each matrix, or from one file with all. */
public final class MatrixFiles {
  private static final List<String> FIRST_ORDER =
      List.of("J", "R", "Q", "B", "G", "E", "P", "S", "N");
  private static final List<String> SECOND_ORDER =
      List.of("M", "D", "C", "K", "B", "G", "Cp", "Cv");
  private static final List<String> STATE_SPACE = List.of("A", "B", "C", "D", "E");

  /** The names of all matrices that a model can have. */
  @Internal
  public static final List<String> NAMES =
      Stream.of(SECOND_ORDER, FIRST_ORDER, STATE_SPACE).flatMap(List::stream).distinct().toList();

  /**
   * What a system file says besides the files.
   *
   * @param rows the ports; null to take them from B
   * @param names the names of B's columns, if they are given
   */
  @Internal
  public record Settings(
      @Nullable List<RowPort> rows, List<String> names, Forms.@Nullable Rayleigh rayleigh) {}

  private final Place place;
  private final MatrixStore store;
  private final Settings settings;
  private final List<String> notes = new ArrayList<>();

  /** G, if it is no input matrix. */
  private @Nullable DMatrixSparseCSC gyroscopic;

  private MatrixFiles(Place place, MatrixStore store, Settings settings) {
    this.place = place;
    this.store = store;
    this.settings = settings;
  }

  /** A first-order model if there is a J; else a second-order one, or a state-space model. */
  public static Matrices read(Path folderOrMat) {
    return read(folderOrMat, new Settings(null, List.of(), null));
  }

  @Internal
  public static Matrices read(Path path, Settings settings) {
    return DataFile.read(
        path,
        () -> {
          MatrixStore store =
              Files.isDirectory(path)
                  ? new MatrixFolder(path)
                  : new Workspace(MatrixFormats.open(path));
          return new MatrixFiles(Place.of(path), store, settings).model();
        });
  }

  /** From a file for each of some {@link #NAMES}. */
  @Internal
  public static Matrices read(Map<String, Path> files, Settings settings) {
    var store = new NamedFiles(files);
    boolean second = isSecondOrder(store);
    List<String> stray =
        store.others(second ? SECOND_ORDER : isStateSpace(store) ? STATE_SPACE : FIRST_ORDER);
    if (!stray.isEmpty()) {
      throw new InputException(
          "%s cannot be part of a model with %s"
              .formatted(
                  stray.get(0),
                  second ? "M, D and K" : isStateSpace(store) ? "A, B and C" : "J, R and Q"));
    }
    return new MatrixFiles(Place.NOWHERE, store, settings).model();
  }

  private static boolean isSecondOrder(MatrixStore store) {
    return !store.has("J")
        && (store.has("A") ? store.has("M") && store.has("K") : store.has("M") || store.has("K"));
  }

  private static boolean isStateSpace(MatrixStore store) {
    return !store.has("J") && store.has("A") && !isSecondOrder(store);
  }

  private Matrices model() {
    Matrices model =
        isSecondOrder(store) ? secondOrder() : isStateSpace(store) ? stateSpace() : firstOrder();
    if (settings.rows != null && (store.has("B") || (store.has("G") && gyroscopic == null))) {
      notes.add("the ports are given by row, so " + (store.has("B") ? "B" : "G") + " is not read");
    }
    boolean byNode =
        settings.rows != null && settings.rows.stream().noneMatch(RowPort.OnRow.class::isInstance);
    // The readers' notes tell which row is which, and ports by node need not know.
    for (String note :
        Stream.concat(byNode ? Stream.of() : store.notes().stream(), notes.stream()).toList()) {
      model = model.noting(note);
    }
    return model;
  }

  private Matrices firstOrder() {
    DMatrixSparseCSC r = optional("R");
    DMatrixSparseCSC j = structure(r);
    if (settings.rayleigh != null) {
      throw place.error("rayleigh needs a model with M and K, but this one has J");
    }
    DMatrixSparseCSC q = optional("Q");
    List<String> defaults = new ArrayList<>();
    if (r == null) {
      defaults.add("there is no R, so it is zero");
    }
    if (q == null) {
      defaults.add("there is no Q, so it is the identity");
    }
    noteUnread(FIRST_ORDER, defaults, "with a J, the model is first-order");
    try {
      DMatrixSparseCSC b = inputMatrix(j.numRows, null);
      DMatrixSparseCSC e = optional("E");
      var extras = new Forms.Extras(e, nonzero("P"), nonzero("S"), nonzero("N"));
      boolean folds =
          e != null
              && e.numRows == j.numRows
              && e.numCols == j.numRows
              && DiagonalE.fits(e)
              && !Sparse.isIdentity(e)
              && extras.equals(new Forms.Extras(e, null, null, null));
      return place.blame(
          () ->
              e != null && folds
                  ? folded(new DiagonalE(e), j, r, q, b)
                  : Forms.firstOrder(j, r, q, b, extras, portNames(b)));
    } catch (InputException refusal) {
      boolean ofExtras = String.valueOf(refusal.getMessage()).matches("(?s).*\\b[EGPSN]\\b.*");
      throw new InputException(refusal.getMessage() + (ofExtras ? store.advice() : ""), refusal);
    }
  }

  /** J. Where each file is named, none can be misnamed, so a pure diffusion may leave it out. */
  private DMatrixSparseCSC structure(@Nullable DMatrixSparseCSC r) {
    DMatrixSparseCSC j = store.find("J");
    if (j == null && (r == null || !(store instanceof NamedFiles))) {
      throw place.error(store.lacks("J") + "; a model needs J, or else M and K, or A and B");
    }
    return j != null ? j : Sparse.sum(0, Objects.requireNonNull(r), 0, r);
  }

  private Matrices folded(
      DiagonalE e,
      DMatrixSparseCSC j,
      @Nullable DMatrixSparseCSC r,
      @Nullable DMatrixSparseCSC q,
      DMatrixSparseCSC b) {
    try {
      return Forms.firstOrder(
          e.structure(j),
          r == null ? null : e.structure(r),
          e.energy(q == null ? CommonOps_DSCC.identity(j.numRows) : q),
          e.input(b),
          Forms.Extras.NONE,
          portNames(b));
    } catch (InputException defect) {
      throw new InputException(
          defect.getMessage() + " (with E folded in: J is E\\J/E, R is E\\R/E, Q is E*Q)", defect);
    }
  }

  private Matrices secondOrder() {
    DMatrixSparseCSC m = required("M");
    DMatrixSparseCSC k = required("K");
    gyroscopic = Optional.ofNullable(store.find("G")).filter(g -> isGyroscopic(g, m)).orElse(null);
    DMatrixSparseCSC b = inputMatrix(m.numRows, m);
    DMatrixSparseCSC d = optional("D");
    DMatrixSparseCSC c = optional("C");
    Map<String, DMatrixSparseCSC> outputs = new LinkedHashMap<>();
    // In control, C and D are the matrices of the output, perhaps of a larger first-order form.
    if (c != null && c.numCols >= m.numRows && c.numRows != c.numCols) {
      outputs.put("C", c);
      c = null;
    }
    for (String part : List.of("Cp", "Cv")) {
      Optional.ofNullable(nonzero(part)).ifPresent(matrix -> outputs.put(part, matrix));
    }
    if (d != null && d.nz_length == 0) {
      d = null;
    }
    if (d != null && c != null && !MatrixFeatures_DSCC.isEquals(d, c)) {
      throw place.error(
          "D and C both name the damping, but they differ; remove one, or name the files one by"
              + " one");
    }
    DMatrixSparseCSC damping = d == null ? c : d;
    String name = d == null ? "C" : "D";
    noteUnread(
        SECOND_ORDER,
        damping == null && settings.rayleigh == null
            ? List.of("there is no D, so there is no damping")
            : List.of(),
        "the model is M, D and K");
    Forms.Rayleigh rayleigh = settings.rayleigh == null ? Forms.Rayleigh.NONE : settings.rayleigh;
    var losses = new Forms.Damping(name, damping, gyroscopic, rayleigh);
    return place.blame(
        () -> OutputMatrix.added(Forms.secondOrder(m, losses, k, b, portNames(b)), outputs));
  }

  /** Square, and mostly skew; the model refuses what is not skew to its rounding. */
  private static boolean isGyroscopic(DMatrixSparseCSC g, DMatrixSparseCSC m) {
    return g.numRows == m.numRows
        && g.numCols == m.numRows
        && Sparse.largest(Sparse.sum(1, g, 1, Sparse.transposed(g))) <= 0.01 * Sparse.largest(g);
  }

  private Matrices stateSpace() {
    DMatrixSparseCSC a = required("A");
    if (settings.rayleigh != null) {
      throw place.error("rayleigh needs a model with M and K, but this one has A");
    }
    DMatrixSparseCSC b = settings.rows == null ? required("B") : inputMatrix(a.numRows, null);
    DMatrixSparseCSC c = settings.rows == null ? optional("C") : null;
    DMatrixSparseCSC d = settings.rows == null ? optional("D") : null;
    DMatrixSparseCSC e = optional("E");
    if (settings.rows == null && c == null) {
      notes.add("there is no C, so it is the transpose of B");
    } else if (settings.rows != null && (store.has("C") || store.has("D"))) {
      notes.add("the ports are given by row, so C and D are not read");
    }
    if (e == null && store.has("M")) {
      notes.add("M is not read; if it is the mass matrix, name it E");
    }
    return place.blame(
        () -> StateSpaceForm.of(a, b, c == null ? Sparse.transposed(b) : c, d, e, settings.names));
  }

  /** A default must not stand in unnoticed for a matrix that has another name. */
  private void noteUnread(List<String> known, List<String> defaults, String form) {
    List<String> others = store.others(known);
    List<String> meant = others.stream().filter(store::looksMeant).toList();
    if (defaults.isEmpty() && !meant.isEmpty()) {
      notes.add(form + "; not read: " + Names.some(meant, 6));
    } else if (!others.isEmpty()) {
      List<String> all = Stream.concat(meant.stream(), others.stream()).distinct().toList();
      defaults.forEach(text -> notes.add(text + "; not read: " + Names.some(all, 6)));
    }
  }

  private DMatrixSparseCSC required(String name) {
    DMatrixSparseCSC matrix = store.find(name);
    if (matrix == null) {
      throw place.error(store.lacks(name));
    }
    return matrix;
  }

  /** MATLAB's {@code []} counts as missing. */
  private @Nullable DMatrixSparseCSC optional(String name) {
    DMatrixSparseCSC matrix = store.find(name);
    return matrix == null || isBlank(matrix) ? null : matrix;
  }

  private @Nullable DMatrixSparseCSC nonzero(String name) {
    DMatrixSparseCSC matrix = store.find(name);
    return matrix == null || Sparse.largest(matrix) == 0 ? null : matrix;
  }

  private static boolean isBlank(DMatrixSparseCSC matrix) {
    return matrix.numRows == 0 && matrix.numCols == 0;
  }

  /** Empty if they do not fit, which the caller finds when it gives the names. */
  private List<String> portNames(DMatrixSparseCSC b) {
    return settings.names.size() == b.numCols ? settings.names : List.of();
  }

  private DMatrixSparseCSC inputMatrix(int rows, @Nullable DMatrixSparseCSC mass) {
    if (settings.rows != null) {
      return new PortColumns(store, rows, mass, notes::add).of(settings.rows);
    }
    DMatrixSparseCSC b = store.find("B");
    DMatrixSparseCSC g = gyroscopic == null ? store.find("G") : null;
    if (b != null && g != null && !MatrixFeatures_DSCC.isEquals(b, g)) {
      throw place.error("B and G both name the input matrix, but they differ; remove one");
    }
    DMatrixSparseCSC input = b == null ? g : b;
    if (input == null) {
      throw place.error(store.lacks("B") + "; or give the ports by row, as ports = { tip = 17 }");
    }
    return isBlank(input) ? new DMatrixSparseCSC(rows, 0) : input;
  }
}

package portsplit.input;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.ejml.sparse.csc.MatrixFeatures_DSCC;
import org.jspecify.annotations.Nullable;
import portsplit.algebra.Entries;
import portsplit.model.InputException;
import portsplit.model.Matrices;
import portsplit.model.Names;
import portsplit.model.Numbers;
import portsplit.model.Place;

/** Reads a model from a folder of Matrix Market files or from a MATLAB file. */
public final class MatrixFiles {
  private static final List<String> NAMES = List.of("J", "R", "Q", "B", "G", "E", "P", "S", "N");

  private MatrixFiles() {}

  public static Matrices read(Path folderOrMat) {
    return DataFile.read(
        folderOrMat,
        () ->
            model(
                Place.of(folderOrMat),
                Files.isDirectory(folderOrMat)
                    ? new MatrixFolder(folderOrMat)
                    : new Workspace(new MatFile(folderOrMat))));
  }

  private static Matrices model(Place place, MatrixStore store) {
    DMatrixSparseCSC j = store.find("J");
    if (j == null) {
      throw place.error(store.lacks("J"));
    }
    DMatrixSparseCSC b;
    DMatrixSparseCSC e;
    try {
      b = inputMatrix(place, store, j.numRows);
      refuseFeedthrough(place, store);
      e = optional(store, "E");
    } catch (InputException refusal) {
      throw new InputException(refusal.getMessage() + store.advice(), refusal);
    }
    DMatrixSparseCSC r = optional(store, "R");
    DMatrixSparseCSC q = optional(store, "Q");
    if (e != null && (e.numRows != j.numRows || e.numCols != j.numRows)) {
      throw place.error(
          "E is %s x %s, but J is %s x %s%s"
              .formatted(e.numRows, e.numCols, j.numRows, j.numCols, store.advice()));
    }
    Matrices model =
        place.blame(() -> e == null ? Matrices.of(j, r, q, b) : withoutE(e, j, r, q, b));
    // A default must not stand in unnoticed for a matrix that has another name.
    List<String> others = store.others(NAMES);
    String unread = "; not read: " + Names.some(others, 6);
    if (!others.isEmpty() && r == null) {
      model = model.noting("there is no R, so it is zero" + unread);
    }
    return others.isEmpty() || q != null
        ? model
        : model.noting("there is no Q, so it is the identity" + unread);
  }

  private static void refuseFeedthrough(Place place, MatrixStore store) {
    for (String name : List.of("P", "S", "N")) {
      DMatrixSparseCSC matrix = store.find(name);
      if (matrix != null) {
        Entries.forEach(
            matrix,
            (row, column, value) -> {
              throw place.error(
                  "%s must be zero, since a unit has no feedthrough or loss in its ports, but %s"
                      .formatted(name, Numbers.entry(name, row, column, value)));
            });
      }
    }
  }

  /** MATLAB's {@code []} counts as missing. */
  private static @Nullable DMatrixSparseCSC optional(MatrixStore store, String name) {
    DMatrixSparseCSC matrix = store.find(name);
    return matrix == null || isBlank(matrix) ? null : matrix;
  }

  private static boolean isBlank(DMatrixSparseCSC matrix) {
    return matrix.numRows == 0 && matrix.numCols == 0;
  }

  private static DMatrixSparseCSC inputMatrix(Place place, MatrixStore store, int states) {
    DMatrixSparseCSC b = store.find("B");
    DMatrixSparseCSC g = store.find("G");
    if (b != null && g != null && !MatrixFeatures_DSCC.isEquals(b, g)) {
      throw place.error("B and G both name the input matrix, but they differ; remove one");
    }
    DMatrixSparseCSC input = b == null ? g : b;
    if (input == null) {
      throw place.error(store.lacks("B"));
    }
    return isBlank(input) ? new DMatrixSparseCSC(states, 0) : input;
  }

  /**
   * {@code E x' = (J - R) Q x + B u} with {@code H = ½ xᵀ Eᵀ Q x} is a unit in the same states x,
   * with the matrices {@code E⁻¹ J E⁻¹}, {@code E⁻¹ R E⁻¹}, {@code E Q} and {@code E⁻¹ B}.
   */
  private static Matrices withoutE(
      DMatrixSparseCSC e,
      DMatrixSparseCSC j,
      @Nullable DMatrixSparseCSC r,
      @Nullable DMatrixSparseCSC q,
      DMatrixSparseCSC b) {
    double[] d = diagonal(e);
    if (MatrixFeatures_DSCC.isIdentity(e, 0)) {
      return Matrices.of(j, r, q, b);
    }
    Scaling rate = (row, column, value) -> value / (d[row] * d[column]);
    DMatrixSparseCSC energy = q == null ? CommonOps_DSCC.identity(d.length) : q;
    try { // a matrix of the wrong size goes on unscaled, to be refused
      return Matrices.of(
          j.numCols == d.length ? scaled(j, rate) : j,
          r != null && r.numRows == d.length && r.numCols == d.length ? scaled(r, rate) : r,
          energy.numRows == d.length
              ? scaled(energy, (row, column, value) -> d[row] * value)
              : energy,
          b.numRows == d.length ? scaled(b, (row, column, value) -> value / d[row]) : b);
    } catch (InputException defect) {
      throw new InputException(
          defect.getMessage() + " (with E folded in: J is E\\J/E, R is E\\R/E, Q is E*Q)", defect);
    }
  }

  private static double[] diagonal(DMatrixSparseCSC e) {
    double[] diagonal = new double[e.numRows];
    Entries.forEach(
        e,
        (row, column, value) -> {
          if (row != column) {
            throw new InputException(
                "E must be diagonal, but " + Numbers.entry("E", row, column, value));
          }
          diagonal[row] = value;
        });
    for (int i = 0; i < diagonal.length; i++) {
      if (diagonal[i] == 0 || !Double.isFinite(diagonal[i])) {
        throw new InputException(
            "E must be invertible, since a unit has no algebraic equations, but "
                + Numbers.entry("E", i, i, diagonal[i]));
      }
    }
    return diagonal;
  }

  private interface Scaling {
    double apply(int row, int column, double value);
  }

  private static DMatrixSparseCSC scaled(DMatrixSparseCSC matrix, Scaling scaling) {
    var result = new Entries(matrix.numRows, matrix.numCols);
    Entries.forEach(matrix, (i, j, value) -> result.add(i, j, scaling.apply(i, j, value)));
    return result.matrix();
  }
}

package portsplit.input.matrix;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import portsplit.algebra.Entries;
import portsplit.input.DataFile;
import portsplit.input.MatrixSize;
import portsplit.input.NamedMatrices;
import portsplit.model.Place;

/**
 * Nastran's OUTPUT4. A matrix is a header and a record for each column that is not zero. A dense
 * record is one run of values; a sparse one has several, each with its length and first row. A
 * record for the column after the last one ends the matrix.
 */
final class Op4File implements NamedMatrices {
  /** Unless the matrix is BIGMAT, a run's length and row are one word, with this base. */
  static final int PACKED_ROWS = 1 << 16;

  private static final int DIAGONAL = 3;
  private static final int SYMMETRIC = 6;
  private static final int IDENTITY = 8;

  private final Path file;
  private final List<String> names;
  private final List<Matrix> matrices;

  /** A complex one keeps no entries. */
  record Matrix(String name, MatrixSize size, long form, boolean complex, Entries entries) {}

  Op4File(Path file, List<Matrix> matrices) {
    this.file = file;
    this.matrices = matrices;
    names = DataFile.distinct(matrices.stream().map(Matrix::name).toList());
  }

  @Override
  public Path file() {
    return file;
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public DMatrixSparseCSC read(String name) {
    return ifMatrix(name)
        .orElseThrow(() -> Place.of(file).error(name + " must be a real matrix, but is complex"));
  }

  @Override
  public Optional<DMatrixSparseCSC> ifMatrix(String name) {
    Matrix matrix = matrices.get(names.indexOf(name));
    return matrix.complex
        ? Optional.empty()
        : Optional.of(whole(matrix.entries.matrix(), matrix.form));
  }

  /** Some forms store less than the whole matrix. */
  private static DMatrixSparseCSC whole(DMatrixSparseCSC stored, long form) {
    int n = stored.numRows;
    if (form == IDENTITY && stored.nz_length == 0) {
      return CommonOps_DSCC.identity(n);
    }
    if (form == DIAGONAL && stored.numCols == 1) {
      var diagonal = new Entries(n, n);
      Entries.forEach(stored, (i, j, value) -> diagonal.add(i, i, value));
      return diagonal.matrix();
    }
    boolean half = form == SYMMETRIC && n == stored.numCols && Triangle.isHalf(stored);
    return half ? Triangle.mirrored(stored, 1) : stored;
  }
}

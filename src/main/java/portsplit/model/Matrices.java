package portsplit.model;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixSparse;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.jspecify.annotations.Nullable;
import portsplit.algebra.Entries;
import portsplit.algebra.MatrixProduct;

/** A model given by its matrices J, R, Q and B. Its states are {@code x[1]}, {@code x[2]}, .... */
public final class Matrices implements Model {
  private final DMatrixSparseCSC j;
  private final DMatrixSparseCSC r;
  private final DMatrixSparseCSC q;
  private final DMatrixSparseCSC b;
  private final List<Variable> states;
  private final List<Port> ports;
  private final List<String> notes;

  private Matrices(
      DMatrixSparseCSC j,
      DMatrixSparseCSC r,
      DMatrixSparseCSC q,
      DMatrixSparseCSC b,
      List<Variable> states,
      List<Port> ports,
      List<String> notes) {
    this.j = j;
    this.r = r;
    this.q = q;
    this.b = b;
    this.states = states;
    this.ports = ports;
    this.notes = notes;
  }

  /**
   * A model from copies of dense or sparse matrices, with a port {@code port1}, {@code port2}, ...
   * for each column of B. Defects as small as rounding to five digits are repaired.
   *
   * @param j skew-symmetric
   * @param r symmetric and positive semi-definite; null for zero
   * @param q symmetric and positive semi-definite, and possibly singular; null for the identity
   * @throws InputException if the matrices are not port-Hamiltonian; it names the entry at fault
   */
  public static Matrices of(DMatrix j, @Nullable DMatrix r, @Nullable DMatrix q, DMatrix b) {
    int n = Numbers.count("the number of rows of J", j.getNumRows(), Limits.STATES);
    if (j.getNumCols() != n) {
      throw new InputException("J must be square, but is " + size(j));
    }
    if (b.getNumRows() != n) {
      throw new InputException(
          "B needs a row for each state and a column for each port, but is %s while J is %s"
              .formatted(size(b), size(j)));
    }
    if (b.getNumCols() > Limits.PORTS) {
      throw new InputException(
          "B is " + size(b) + ", but a unit can have at most " + Limits.PORTS + " ports");
    }
    var structure =
        new StructureCheck(
            copy("J", j),
            r == null ? new DMatrixSparseCSC(n, n) : copy("R", sizedLike(j, "R", r)),
            q == null ? CommonOps_DSCC.identity(n) : copy("Q", sizedLike(j, "Q", q)));
    return new Matrices(
        structure.j,
        structure.r,
        structure.q,
        copy("B", b),
        Variable.lazily(n, i -> new Variable("x[" + (i + 1) + "]", "")),
        IntStream.rangeClosed(1, b.getNumCols())
            .mapToObj(k -> new Port("port" + k, "", ""))
            .toList(),
        structure.notes());
  }

  private static String size(DMatrix matrix) {
    return matrix.getNumRows() + " x " + matrix.getNumCols();
  }

  private static DMatrix sizedLike(DMatrix j, String name, DMatrix matrix) {
    if (matrix.getNumRows() != j.getNumRows() || matrix.getNumCols() != j.getNumCols()) {
      throw new InputException(name + " is " + size(matrix) + ", but J is " + size(j));
    }
    return matrix;
  }

  private static DMatrixSparseCSC copy(String name, DMatrix matrix) {
    int stored =
        matrix instanceof DMatrixSparse sparse
            ? sparse.getNonZeroLength()
            : matrix.getNumElements();
    if (stored > Limits.ENTRIES) {
      throw new InputException(name + " stores more than " + Limits.ENTRIES + " entries");
    }
    var entries = new Entries(matrix.getNumRows(), matrix.getNumCols());
    if (matrix instanceof DMatrixSparseCSC columns) {
      entries.add(0, 0, 1, columns);
    } else if (matrix instanceof DMatrixSparse sparse) {
      sparse.createCoordinateIterator().forEachRemaining(e -> entries.add(e.row, e.col, e.value));
    } else {
      for (int row = 0; row < matrix.getNumRows(); row++) {
        for (int column = 0; column < matrix.getNumCols(); column++) {
          entries.add(row, column, matrix.get(row, column));
        }
      }
    }
    DMatrixSparseCSC copy = entries.matrix();
    Entries.forEach(
        copy,
        (row, column, value) -> {
          if (!Double.isFinite(value)) {
            throw new InputException(Numbers.entry(name, row, column, value) + " is not finite");
          }
        });
    return copy;
  }

  /** Takes over matrices that have the port-Hamiltonian structure by construction. */
  @Internal
  public static Matrices trusted(
      DMatrixSparseCSC j,
      DMatrixSparseCSC r,
      DMatrixSparseCSC q,
      DMatrixSparseCSC b,
      List<Variable> states,
      List<Port> ports) {
    return new Matrices(j, r, q, b, states, ports, List.of());
  }

  @Internal
  public Matrices noting(String note) {
    return new Matrices(
        j, r, q, b, states, ports, Stream.concat(notes.stream(), Stream.of(note)).toList());
  }

  /** A sentence for each repair that {@link #of} made, and for what its reader noticed. */
  @Internal
  public List<String> notes() {
    return notes;
  }

  @Internal
  public DMatrixSparseCSC j() {
    return j;
  }

  @Internal
  public DMatrixSparseCSC r() {
    return r;
  }

  @Internal
  public DMatrixSparseCSC q() {
    return q;
  }

  @Internal
  @Override
  public DMatrixSparseCSC inputMatrix() {
    return b;
  }

  /** {@code Q B}: its columns give the outputs. */
  @Internal
  public DMatrixSparseCSC qb() {
    return CommonOps_DSCC.mult(q, b, null);
  }

  private @Nullable DMatrixSparseCSC a;

  /** {@code A = (J - R) Q}. */
  @Internal
  public synchronized DMatrixSparseCSC a() {
    if (a == null) {
      var difference = new Entries(j.numRows, j.numCols);
      difference.add(0, 0, 1, j);
      difference.add(0, 0, -1, r);
      a = MatrixProduct.of(difference.matrix(), q);
    }
    return a;
  }

  @Internal
  @Override
  public List<Variable> states() {
    return states;
  }

  @Internal
  @Override
  public List<Port> ports() {
    return ports;
  }

  /** This model with other names for its ports, one for each column of B. */
  public Matrices ports(String... names) {
    if (names.length != ports.size()) {
      throw new InputException(
          "ports needs one name for each column of B: expected %s, but got %s"
              .formatted(ports.size(), names.length));
    }
    var seen = new HashSet<String>();
    var renamed = new ArrayList<Port>();
    for (Port port : ports) {
      String name = Names.port(names[renamed.size()]);
      if (!seen.add(name)) {
        throw new InputException("two ports are named '" + name + "'");
      }
      renamed.add(new Port(name, port.inputUnit(), port.outputUnit()));
    }
    return new Matrices(j, r, q, b, states, List.copyOf(renamed), notes);
  }

  @Internal
  @Override
  public Matrices matrices() {
    return this;
  }
}

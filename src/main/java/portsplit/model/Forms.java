package portsplit.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixSparse;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.jspecify.annotations.Nullable;
import portsplit.algebra.Entries;
import portsplit.algebra.Sparse;

/** Checks the matrices of a model in the form that they were given in, and builds the model. */
@Internal
public final class Forms {
  /** {@code mass · M + stiffness · K}, which is added to the damping. */
  public record Rayleigh(double mass, double stiffness) {
    public static final Rayleigh NONE = new Rayleigh(0, 0);
  }

  /**
   * What acts on a structure's velocities.
   *
   * @param name what messages call the matrix
   */
  public record Damping(
      String name, @Nullable DMatrix matrix, @Nullable DMatrix gyroscopic, Rayleigh rayleigh) {}

  /** The matrices that a first-order model may have besides J, R, Q and B. */
  public record Extras(
      @Nullable DMatrix e, @Nullable DMatrix p, @Nullable DMatrix s, @Nullable DMatrix n) {
    public static final Extras NONE = new Extras(null, null, null, null);
  }

  private final StructureCheck check = new StructureCheck();
  private final String leaderName;
  private final DMatrix leader;
  private final int size;
  private final DMatrixSparseCSC b;
  private final List<Port> ports;

  /** The leader is the matrix that sets the size. */
  private Forms(String leaderName, DMatrix leader, int most, DMatrix b, List<String> portNames) {
    this.leaderName = leaderName;
    this.leader = leader;
    size = Numbers.count("the number of rows of " + leaderName, leader.getNumRows(), most);
    if (leader.getNumCols() != size) {
      throw new InputException(leaderName + " must be square, but is " + size(leader));
    }
    if (b.getNumRows() != size) {
      throw new InputException(
          "B needs a row for each %s and a column for each port, but is %s while %s is %s"
              .formatted(
                  leaderName.equals("J") ? "state" : "row of M",
                  size(b),
                  leaderName,
                  size(leader)));
    }
    if (b.getNumCols() > Limits.PORTS) {
      throw new InputException(
          "B is " + size(b) + ", but a unit can have at most " + Limits.PORTS + " ports");
    }
    this.b = copy("B", b);
    ports =
        IntStream.range(0, b.getNumCols())
            .mapToObj(k -> portNames.isEmpty() ? "port" + (k + 1) : portNames.get(k))
            .map(name -> new Port(name, "", ""))
            .toList();
  }

  /** With no names, the ports are numbered. */
  public static Matrices firstOrder(
      DMatrix j,
      @Nullable DMatrix r,
      @Nullable DMatrix q,
      DMatrix b,
      Extras extras,
      List<String> portNames) {
    return new Forms("J", j, Limits.STATES, b, portNames).firstOrder(r, q, extras);
  }

  private Matrices firstOrder(@Nullable DMatrix r, @Nullable DMatrix q, Extras extras) {
    int m = ports.size();
    DMatrixSparseCSC givenJ = copy("J", leader);
    DMatrixSparseCSC givenR = square("R", r);
    DMatrixSparseCSC identity = CommonOps_DSCC.identity(size);
    DMatrixSparseCSC e = extras.e == null ? identity : square("E", extras.e);
    DMatrixSparseCSC effort = q == null ? identity : square("Q", q);
    if (Sparse.isIdentity(e)) {
      effort = check.semiDefinite("Q", effort);
    } else if (Sparse.isIdentity(effort)) {
      e = check.semiDefinite("E", e);
    } else {
      StructureCheck.requireSemiDefinite("E'Q", Sparse.cleanProduct(Sparse.transposed(e), effort));
    }
    double[] floor = StructureCheck.floor(e, effort, givenJ, givenR);
    DMatrixSparseCSC j = check.skew("J", givenJ, floor);
    DMatrixSparseCSC loss = check.semiDefinite("R", givenR, floor);
    DMatrixSparseCSC p = ofPorts("P", extras.p, size);
    DMatrixSparseCSC s = check.semiDefinite("S", ofPorts("S", extras.s, m));
    DMatrixSparseCSC n = check.skew("N", ofPorts("N", extras.n, m), new double[m]);
    if (p.nz_length > 0) {
      DMatrixSparseCSC all = check.semiDefinite("[R P; P' S]", Matrices.dissipation(loss, p, s));
      loss = Sparse.block(all, 0, 0, size, size);
      s = Sparse.block(all, size, size, m, m);
    }
    return checked(
        new Matrices.Descriptor(e, p, Sparse.sum(1, s, 1, n), false),
        List.of(j, loss, effort, b),
        Variable.lazily(size, i -> new Variable("x[" + (i + 1) + "]", "")));
  }

  /** With no names, the ports are numbered. */
  public static Matrices secondOrder(
      DMatrix m, Damping damping, DMatrix k, DMatrix b, List<String> portNames) {
    return new Forms("M", m, Limits.STATES / 2, b, portNames).secondOrder(damping, k);
  }

  private Matrices secondOrder(Damping damping, DMatrix k) {
    DMatrixSparseCSC givenK = square("K", k);
    DMatrixSparseCSC givenD = square(damping.name, damping.matrix);
    DMatrixSparseCSC givenM = copy("M", leader);
    DMatrixSparseCSC g = check.skew("G", square("G", damping.gyroscopic), new double[size]);
    List<String> notes = new ArrayList<>();
    FreeRows rows = FreeRows.of(givenK, List.of(givenM, givenD, g), notes);
    MassAndStiffness body = MassAndStiffness.checked(givenM, givenK, rows, check);
    DMatrixSparseCSC skew = check.skewPart(damping.name, givenD);
    DMatrixSparseCSC mirrored = Sparse.transposed(givenD);
    DMatrixSparseCSC d = skew.nz_length == 0 ? givenD : Sparse.sum(0.5, givenD, 0.5, mirrored);
    var structure =
        new Structure(
            rows,
            body,
            rows.gathered(check.semiDefinite(damping.name, rows.cleared(d))),
            rows.gathered(Sparse.sum(1, g, 1, skew)),
            damping.rayleigh,
            rows.gatheredRows(b),
            null);
    Numbers.finite(
        "the largest entry of the damping",
        Sparse.largest(structure.damping)
            + damping.rayleigh.mass * largestOnDiagonal(body.mass)
            + damping.rayleigh.stiffness * largestOnDiagonal(body.stiffness));
    checkPorts(structure, givenK, notes);
    notes.addAll(check.notes());
    var model = new Matrices(structure, ports, List.copyOf(notes));
    if (!body.massive() && !body.tangled() && size <= Structure.MOST_DENSE) {
      model.pencil(); // refuses what cannot be stepped
    }
    return model;
  }

  private static double largestOnDiagonal(DMatrixSparseCSC matrix) {
    return Arrays.stream(Sparse.diagonalOf(matrix)).max().orElse(0);
  }

  /** A load on a support does nothing, and one on an empty row would move it without bound. */
  private void checkPorts(Structure structure, DMatrixSparseCSC k, List<String> notes) {
    Entries.forEach(
        b,
        (row, port, value) -> {
          if (structure.rows.free(row) < 0 && Sparse.isEmpty(k, row)) {
            throw new InputException(
                "port %s acts on row %s, which has neither mass nor stiffness; choose another row"
                    .formatted(ports.get(port).name(), row + 1));
          }
        });
    for (int port = 0; port < b.numCols; port++) {
      if (Sparse.isEmpty(structure.loads, port) && !Sparse.isEmpty(b, port)) {
        notes.add("port " + ports.get(port).name() + " acts on a support, so it never moves");
      }
    }
  }

  /** The parts are J, R, Q and B. A pencil that cannot be stepped is refused here. */
  private Matrices checked(
      Matrices.Descriptor descriptor, List<DMatrixSparseCSC> parts, List<Variable> states) {
    Matrices model =
        Matrices.trusted(parts.get(0), parts.get(1), parts.get(2), parts.get(3), states, ports)
            .with(descriptor);
    if (!model.plain()) {
      model.pencil();
    }
    for (String note : check.notes()) {
      model = model.noting(note);
    }
    return model;
  }

  static String size(DMatrix matrix) {
    return matrix.getNumRows() + " x " + matrix.getNumCols();
  }

  /** A copy that has the leader's size; zero for null. */
  private DMatrixSparseCSC square(String name, @Nullable DMatrix matrix) {
    if (matrix == null) {
      return new DMatrixSparseCSC(size, size);
    } else if (matrix.getNumRows() != size || matrix.getNumCols() != size) {
      throw new InputException(
          name + " is " + size(matrix) + ", but " + leaderName + " is " + size(leader));
    }
    return copy(name, matrix);
  }

  /** A copy with a column for each port. A zero may have any size. */
  private DMatrixSparseCSC ofPorts(String name, @Nullable DMatrix matrix, int rows) {
    DMatrixSparseCSC copy = matrix == null ? null : copy(name, matrix);
    if (copy == null || copy.nz_length == 0) {
      return new DMatrixSparseCSC(rows, b.numCols);
    } else if (copy.numRows != rows || copy.numCols != b.numCols) {
      throw new InputException(
          "%s is %s, but must be %s x %s, since B is %s"
              .formatted(name, size(copy), rows, b.numCols, size(b)));
    }
    return copy;
  }

  static DMatrixSparseCSC copy(String name, DMatrix matrix) {
    int stored =
        matrix instanceof DMatrixSparse sparse
            ? sparse.getNonZeroLength()
            : matrix.getNumElements();
    if (stored > Limits.ENTRIES) {
      throw new InputException(name + " stores more than " + Limits.ENTRIES + " entries");
    }
    if (matrix instanceof DMatrixSparseCSC columns) {
      var copy = new DMatrixSparseCSC(Sparse.sorted(columns));
      copy.indicesSorted = true;
      return finite(name, copy);
    }
    var entries = new Entries(matrix.getNumRows(), matrix.getNumCols());
    if (matrix instanceof DMatrixSparse sparse) {
      sparse.createCoordinateIterator().forEachRemaining(e -> entries.add(e.row, e.col, e.value));
    } else {
      for (int row = 0; row < matrix.getNumRows(); row++) {
        for (int column = 0; column < matrix.getNumCols(); column++) {
          entries.add(row, column, matrix.get(row, column));
        }
      }
    }
    return finite(name, entries.matrix());
  }

  private static DMatrixSparseCSC finite(String name, DMatrixSparseCSC copy) {
    Entries.forEach(
        copy,
        (row, column, value) -> {
          if (!Double.isFinite(value)) {
            throw new InputException(Numbers.entry(name, row, column, value) + " is not finite");
          }
        });
    return copy;
  }
}

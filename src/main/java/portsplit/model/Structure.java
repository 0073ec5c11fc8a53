package portsplit.model;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.jspecify.annotations.Nullable;
import portsplit.algebra.DenseColumns;
import portsplit.algebra.Eigenproblem;
import portsplit.algebra.Entries;
import portsplit.algebra.Modes;
import portsplit.algebra.Sparse;

/**
 * {@code M q'' + (D + G) q' + K q = B u}, checked. Its matrices have only the {@link FreeRows}. The
 * first-order form is built on demand, since a large mesh is reduced and never needs it.
 */
@Internal
public final class Structure {
  /** Up to this many rows, all modes can be found in seconds. */
  public static final int MOST_DENSE = 1200;

  public final FreeRows rows;
  final RowNames names;
  public final MassAndStiffness body;

  /** D as it was given, without what {@link #rayleigh} and modal damping add. */
  public final DMatrixSparseCSC damping;

  /** G, which is skew. */
  public final DMatrixSparseCSC gyroscopic;

  public final Forms.Rayleigh rayleigh;

  /** B. */
  public final DMatrixSparseCSC loads;

  public final Options options;

  /** Where its coordinates come from, if they are the modes of another structure. */
  final @Nullable ModalForm origin;

  private @Nullable FirstOrder firstOrder;
  private @Nullable DMatrixSparseCSC resistance;

  /**
   * What a system file adds to the matrices.
   *
   * @param modes the size of the basis; 0 leaves it to the master
   * @param modalDamping the ratio of each mode
   */
  public record Options(int modes, double modalDamping, List<Output> outputs) {
    public static final Options NONE = new Options(0, 0, List.of());
  }

  /**
   * A named sum of {@code q[i]}, {@code v[i]}, {@code a[i]} and inputs, with a factor for each
   * name.
   */
  public record Output(String name, Map<String, Double> terms) {}

  /** With {@code x = (q, v)}: E = diag(I, M), J = [0 I; -I -G], Q = diag(K, I). */
  record FirstOrder(DMatrixSparseCSC e, DMatrixSparseCSC j, DMatrixSparseCSC q) {}

  Structure(
      FreeRows rows,
      MassAndStiffness body,
      DMatrixSparseCSC damping,
      DMatrixSparseCSC gyroscopic,
      Forms.Rayleigh rayleigh,
      DMatrixSparseCSC loads,
      @Nullable ModalForm origin) {
    this.rows = rows;
    names = rows.names;
    this.body = body;
    this.damping = damping;
    this.gyroscopic = gyroscopic;
    this.rayleigh = rayleigh;
    this.loads = loads;
    this.origin = origin;
    options = Options.NONE;
  }

  Structure(Structure other, Options options) {
    rows = other.rows;
    names = other.names;
    body = other.body;
    damping = other.damping;
    gyroscopic = other.gyroscopic;
    rayleigh = other.rayleigh;
    loads = other.loads;
    origin = other.origin;
    this.options = options;
    firstOrder = other.firstOrder;
  }

  /** That of a second-order model. */
  public static Optional<Structure> of(Model model) {
    return model instanceof Matrices matrices ? matrices.structure() : Optional.empty();
  }

  /** The number of free rows. */
  public int size() {
    return body.mass.numCols;
  }

  public Optional<ModalForm> origin() {
    return Optional.ofNullable(origin);
  }

  /** Whether these are modal coordinates, in which no mode acts on another. */
  public boolean decoupled() {
    return origin != null && origin.decoupled();
  }

  /** Whether only modal coordinates can carry its damping. */
  private boolean dampedByModesAlone() {
    return options.modalDamping > 0 && size() > MOST_DENSE;
  }

  /**
   * Whether its model can be stepped without modes. A singular M needs a kernel that is exact to
   * the last digits.
   */
  public boolean steppable(Model model) {
    if (dampedByModesAlone() || !body.tangled()) {
      return !dampedByModesAlone();
    }
    try {
      // The forces within an assembly need accelerations, which then only modes have.
      return size() <= MOST_DENSE && !names.assembled() && model.constrained();
    } catch (InputException refusal) {
      return false;
    }
  }

  /** Refuses a structure that has none. */
  public Eigenproblem eigenproblem() {
    return body.eigenproblem()
        .orElseThrow(
            () ->
                new InputException(
                    "the modes cannot be found, since some motion has neither mass nor stiffness;"
                        + " look for a part that has no mass and is tied to nothing"));
  }

  /** All of the symmetric damping. */
  public DMatrixSparseCSC wholeDamping() {
    DMatrixSparseCSC sum =
        Sparse.sum(
            1,
            damping,
            1,
            Sparse.sum(rayleigh.mass(), body.mass, rayleigh.stiffness(), body.stiffness));
    return options.modalDamping == 0 ? sum : Sparse.sum(1, sum, 1, modalDamping());
  }

  /** {@code Σ 2 ζ ω M φ φᵀ M}, which is dense. */
  private DMatrixSparseCSC modalDamping() {
    if (dampedByModesAlone()) {
      throw new InputException(
          "with more than %s rows, modalDamping needs a basis here; give one, as modes = 40"
              .formatted(MOST_DENSE));
    }
    Modes modes = Modes.all(eigenproblem());
    int[] moving = IntStream.range(0, size()).filter(i -> modes.mass(i) > 0).toArray();
    double[][] momenta = new double[moving.length][];
    double[] factors = new double[moving.length];
    for (int k = 0; k < moving.length; k++) {
      double mass = modes.mass(moving[k]);
      momenta[k] = Sparse.transposedTimes(body.mass, modes.shape(moving[k]));
      factors[k] = 2 * options.modalDamping * Math.sqrt(modes.stiffness(moving[k]) / mass) / mass;
    }
    var entries = new Entries(size(), size());
    double[] weights = new double[moving.length];
    for (int j = 0; j < size(); j++) {
      for (int k = 0; k < weights.length; k++) {
        weights[k] = factors[k] * momenta[k][j];
      }
      double[] column = DenseColumns.combined(momenta, weights, j + 1);
      for (int i = 0; i <= j; i++) {
        entries.add(i, j, column[i]);
        entries.add(j, i, i == j ? 0 : column[i]);
      }
    }
    return entries.matrix();
  }

  /** It has all rows. One that is held is a unit mass that nothing touches, and so stays at 0. */
  synchronized FirstOrder firstOrder() {
    if (firstOrder == null) {
      int n = rows.all();
      DMatrixSparseCSC identity = CommonOps_DSCC.identity(n);
      var j = new Entries(2 * n, 2 * n);
      j.add(0, n, 1, identity);
      j.add(n, 0, -1, identity);
      j.add(n, n, -1, rows.spread(gyroscopic, 0));
      firstOrder =
          new FirstOrder(
              Sparse.diagonal(List.of(identity, rows.spread(body.mass, 1))),
              j.matrix(),
              Sparse.diagonal(List.of(rows.spread(body.stiffness, 0), identity)));
    }
    return Objects.requireNonNull(firstOrder);
  }

  /** Its R = diag(0, D). */
  synchronized DMatrixSparseCSC resistance() {
    if (resistance == null) {
      var none = new DMatrixSparseCSC(rows.all(), rows.all());
      resistance = Sparse.diagonal(List.of(none, rows.spread(wholeDamping(), 0)));
    }
    return resistance;
  }

  /** B of the first-order form. */
  DMatrixSparseCSC inputs() {
    var forces = new Entries(2 * rows.all(), loads.numCols);
    Entries.forEach(loads, (i, port, value) -> forces.add(rows.all() + rows.row(i), port, value));
    return forces.matrix();
  }

  List<Variable> states() {
    int n = rows.all();
    String position = origin == null ? "q[" : ModalForm.POSITIONS + "[";
    String velocity = origin == null ? "v[" : ModalForm.VELOCITIES + "[";
    return Variable.lazily(
        2 * n, i -> new Variable((i < n ? position : velocity) + (i % n + 1) + "]", ""));
  }

  /** The start positions, or else velocities, of the free rows. */
  public double[] start(Map<Integer, Double> initial, boolean velocities) {
    double[] values = new double[size()];
    initial.forEach(
        (state, value) -> {
          int free = rows.free(state % rows.all());
          if (free >= 0 && state >= rows.all() == velocities) {
            values[free] = value;
          }
        });
    return values;
  }
}

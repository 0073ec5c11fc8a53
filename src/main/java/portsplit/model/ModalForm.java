package portsplit.model;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import portsplit.algebra.DenseColumns;
import portsplit.algebra.Entries;
import portsplit.algebra.Modes;
import portsplit.algebra.Sparse;

/**
 * A unit in the coordinates of some modes: {@code q = Φ η} with {@code Φᵀ M Φ = I}. The projection
 * keeps M, D and K semi-definite and G skew, so the unit stays passive.
 */
@Internal
public final class ModalForm {
  /** The names of η and of its rate. */
  public static final String POSITIONS = "mode";

  public static final String VELOCITIES = "modeRate";

  /** A share of a load, or of the damping between two modes, that only round-off has left. */
  private static final double NEGLIGIBLE = 1e-10;

  /** A mode without mass settles in this share of the time of the fastest one that has mass. */
  private static final double SETTLING = 1e-8;

  /** The low modes are those whose entries cancel in {@code K q}. */
  private static final int LOW_MODES = 8;

  public final Structure source;
  public final Modes modes;

  /** The mode of each coordinate. One without mass that nothing moves is left out. */
  private final int[] kept;

  /** φ over ψ, for each coordinate. */
  private final double[] scales;

  private final double settling;
  private final UnitSpec.OfModel unit;
  private boolean decoupled = true;

  /** The unit has a {@link Structure}, and these are modes of it. */
  public ModalForm(UnitSpec.OfModel given, Modes modes) {
    this.modes = modes;
    source = Structure.of(given.model()).orElseThrow();
    double[][] loads = new double[source.loads.numCols][];
    Arrays.setAll(loads, port -> modes.loads(Sparse.column(source.loads, port, 1)));
    double[][] damping = damping();
    double[] positions = source.start(given.initial(), false);
    double[] displaced =
        given.initial().isEmpty()
            ? new double[modes.count()]
            : modes.loads(source.eigenproblem().load(positions));
    kept =
        IntStream.range(0, modes.count())
            .filter(
                i ->
                    modes.mass(i) > 0
                        || Arrays.stream(loads).anyMatch(load -> matters(load, i))
                        || (damping[i][i] > 0 && (matters(displaced, i) || coupled(damping, i))))
            .toArray();
    if (kept.length == 0) {
      throw new InputException("it has no mass, and so no modes");
    }
    settling =
        SETTLING
            * Math.sqrt(
                Arrays.stream(kept).mapToDouble(modes::mass).filter(m -> m > 0).min().orElse(1));
    scales = Arrays.stream(kept).mapToDouble(i -> 1 / Math.sqrt(mass(i, damping))).toArray();
    Matrices model = given.model().matrices().of(structure(loads, damping));
    unit =
        new UnitSpec.OfModel(
            given.name(),
            model,
            given.substeps(),
            start(displaced, source.start(given.initial(), true)),
            given.expose(),
            given.place());
  }

  /** That of a model whose states are modes. */
  public static Optional<ModalForm> of(Model model) {
    return Structure.of(model).flatMap(Structure::origin);
  }

  /** {@code Ψᵀ D Ψ}, with all kinds of damping. */
  private double[][] damping() {
    double[][] damping = modes.projected(source.damping, 1);
    for (int i = 0; i < damping.length; i++) {
      double mass = Math.max(0, modes.mass(i));
      damping[i][i] =
          Math.max(0, damping[i][i])
              + source.rayleigh.mass() * mass
              + source.rayleigh.stiffness() * modes.stiffness(i)
              + 2 * source.options.modalDamping() * Math.sqrt(mass * modes.stiffness(i));
    }
    return damping;
  }

  private static boolean matters(double[] vector, int i) {
    return Math.abs(vector[i]) > NEGLIGIBLE * Math.sqrt(DenseColumns.dot(vector, vector));
  }

  private static boolean coupled(double[][] damping, int i) {
    return IntStream.range(0, damping.length)
        .anyMatch(
            j ->
                j != i
                    && Math.abs(damping[i][j])
                        > NEGLIGIBLE * Math.sqrt(damping[i][i] * damping[j][j]));
  }

  /**
   * Without mass and damping, a mode's speed would follow the rate of its load, which no step
   * knows. So it gets enough of both to settle at once, without overshoot.
   */
  private double mass(int mode, double[][] damping) {
    if (modes.mass(mode) > 0) {
      return modes.mass(mode);
    }
    damping[mode][mode] = Math.max(damping[mode][mode], 2 * settling);
    return settling * damping[mode][mode] / 2;
  }

  private Structure structure(double[][] loads, double[][] damping) {
    int n = kept.length;
    double[][] skew = modes.projected(source.gyroscopic, -1);
    decoupled =
        source.gyroscopic.nz_length == 0 && Arrays.stream(kept).noneMatch(i -> coupled(damping, i));
    var k = new Entries(n, n);
    var d = new Entries(n, n);
    var g = new Entries(n, n);
    var b = new Entries(n, loads.length);
    for (int i = 0; i < n; i++) {
      k.add(i, i, modes.stiffness(kept[i]) * scales[i] * scales[i]);
      for (int j = decoupled ? i : 0; j < (decoupled ? i + 1 : n); j++) {
        d.add(i, j, damping[kept[i]][kept[j]] * (scales[i] * scales[j]));
        g.add(i, j, skew[kept[i]][kept[j]] * (scales[i] * scales[j]));
      }
      for (int port = 0; port < loads.length; port++) {
        b.add(i, port, loads[port][kept[i]] * scales[i]);
      }
    }
    DMatrixSparseCSC identity = CommonOps_DSCC.identity(n);
    return new Structure(
        FreeRows.all(n, source.names),
        new MassAndStiffness(identity, k.matrix()),
        d.matrix(),
        g.matrix(),
        Forms.Rayleigh.NONE,
        b.matrix(),
        this);
  }

  private Map<Integer, Double> start(double[] displaced, double[] velocities) {
    double[] momenta =
        Arrays.stream(velocities).allMatch(value -> value == 0)
            ? new double[modes.count()]
            : modes.loads(Sparse.transposedTimes(source.body.mass, velocities));
    Map<Integer, Double> start = new TreeMap<>();
    for (int i = 0; i < kept.length; i++) {
      start.put(i, displaced[kept[i]] / scales[i]);
      start.put(kept.length + i, modes.mass(kept[i]) > 0 ? momenta[kept[i]] * scales[i] : 0);
    }
    start.values().removeIf(value -> value == 0);
    return start;
  }

  /** The unit in these coordinates. */
  public UnitSpec.OfModel unit() {
    return unit;
  }

  /** The number of coordinates. */
  public int size() {
    return kept.length;
  }

  /** Whether the damping is diagonal too. */
  public boolean decoupled() {
    return decoupled;
  }

  /** Whether a mode without mass had to be given a little. */
  public boolean regularised() {
    return Arrays.stream(kept).anyMatch(i -> !(modes.mass(i) > 0));
  }

  /** The row of Φ for a free row. */
  double[] atRow(int free) {
    double[] all = modes.atRow(free);
    return IntStream.range(0, size()).mapToDouble(i -> all[kept[i]] * scales[i]).toArray();
  }

  /** The columns of the matrix that takes the coordinates of a smaller, nested form to these. */
  public double[][] from(ModalForm smaller) {
    double[][] columns = new double[smaller.size()][size()];
    for (int j = 0; j < columns.length; j++) {
      double[] parts = modes.express(smaller.modes, smaller.kept[j]);
      for (int i = 0; i < size(); i++) {
        columns[j][i] = parts[kept[i]] * smaller.scales[j] / scales[i];
      }
    }
    return columns;
  }

  /**
   * What the change of coordinates itself costs in a run of this length, in the energy norm and
   * relative to the state. The condition of K enters by its root.
   */
  public double roundOff(double duration) {
    double most = 0;
    for (int i = 0; i < Math.min(LOW_MODES, size()); i++) {
      double energy = modes.stiffness(kept[i]) + modes.mass(kept[i]) / (duration * duration);
      most = Math.max(most, modes.roundOff(kept[i]) / Math.sqrt(energy));
    }
    return 4 * (most + modes.error() + (regularised() ? SETTLING : 0));
  }
}

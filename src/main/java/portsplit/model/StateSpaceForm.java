package portsplit.model;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.jspecify.annotations.Nullable;
import portsplit.algebra.Balancing;
import portsplit.algebra.Cholesky;
import portsplit.algebra.Dense;
import portsplit.algebra.Entries;
import portsplit.algebra.MinimumDegree;
import portsplit.algebra.Sparse;
import portsplit.algebra.SparseLu;
import portsplit.algebra.Supernodes;
import portsplit.algebra.TooDenseException;

/**
 * Makes a model of {@code A}, {@code B}, {@code C}, {@code D} and {@code E}. It is stepped with
 * these very matrices, in the user's states. If it is passive, Q gives its energy. If not, Q only
 * weighs the states for the control of the error, and R need not be semi-definite.
 */
@Internal
public final class StateSpaceForm {
  /** What round-off leaves of a symmetry. Nothing larger is repaired, since it may be meant. */
  private static final double ROUND_OFF = 1e-11;

  /** Up to this many states, {@code E⁻¹ A} may be formed. */
  private static final int MOST_EXPLICIT = 1000;

  private final List<String> portNames;

  private StateSpaceForm(List<String> portNames) {
    this.portNames = portNames;
  }

  /** With the wrong number of names, the ports are numbered. A missing D is 0, and E is I. */
  public static Matrices of(
      DMatrix a,
      DMatrix b,
      DMatrix c,
      @Nullable DMatrix d,
      @Nullable DMatrix e,
      List<String> portNames) {
    StateSpace given = checked(a, b, c, d, e);
    Matrices model = new StateSpaceForm(portNames).model(given);
    model.pencil(); // refuses what cannot be stepped
    return model;
  }

  private static StateSpace checked(
      DMatrix a, DMatrix b, DMatrix c, @Nullable DMatrix d, @Nullable DMatrix e) {
    int n = Numbers.count("the number of rows of A", a.getNumRows(), Limits.STATES);
    String ofA = "A is " + Forms.size(a);
    require(a.getNumCols() == n, "A must be square, but is " + Forms.size(a));
    require(
        b.getNumRows() == n,
        "B needs a row for each state, but is %s while %s".formatted(Forms.size(b), ofA));
    require(
        c.getNumCols() == n,
        "C needs a column for each state, but is %s while %s".formatted(Forms.size(c), ofA));
    String ofPorts = "B is %s and C is %s".formatted(Forms.size(b), Forms.size(c));
    require(
        Math.max(b.getNumCols(), c.getNumRows()) <= Limits.PORTS,
        ofPorts + ", but a unit can have at most " + Limits.PORTS + " ports");
    DMatrixSparseCSC mass = e == null ? CommonOps_DSCC.identity(n) : Forms.copy("E", e);
    require(mass.numRows == n && mass.numCols == n, "E is " + Forms.size(mass) + ", but " + ofA);
    var zero = new DMatrixSparseCSC(c.getNumRows(), b.getNumCols());
    DMatrixSparseCSC direct = d == null ? zero : Forms.copy("D", d);
    require(
        direct.nz_length == 0 || Forms.size(direct).equals(Forms.size(zero)),
        "D is %s, but must be %s, since %s"
            .formatted(Forms.size(direct), Forms.size(zero), ofPorts));
    return new StateSpace(
        mass,
        Forms.copy("A", a),
        Forms.copy("B", b),
        Forms.copy("C", c),
        direct.nz_length == 0 ? zero : direct);
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new InputException(otherwise);
    }
  }

  private Matrices model(StateSpace given) {
    if (given.inputs() != given.outputs()) {
      return measured(given, "has other numbers of inputs and outputs, which so carry no power");
    }
    for (Iterator<StructuredEnergy.Guess> all = StructuredEnergy.guesses(given).iterator();
        all.hasNext(); ) {
      Optional<Matrices> passive = ifPassive(given, all.next());
      if (passive.isPresent()) {
        return passive.get();
      }
    }
    String unknown = "shows no energy in the structure of its matrices, and the Riccati equation ";
    if (given.states() > PositiveReal.MOST_STATES) {
      return measured(given, unknown + "is solved up to " + PositiveReal.MOST_STATES + " states");
    }
    StateSpace explicit = given.explicit().orElse(null);
    if (explicit == null) {
      return measured(given, unknown + "needs an invertible E");
    }
    try {
      DMatrixSparseCSC q = Dense.sparse(PositiveReal.energy(explicit));
      SparseLu lu = new SparseLu(q, MinimumDegree.order(q), Sparse.balancingWeights(q));
      return built(
          explicit,
          q,
          Sparse.transposed(lu.solve(Sparse.transposed(explicit.a()))),
          explicit.d().nz_length == 0 ? explicit.b() : lu.solve(Sparse.transposed(explicit.c())),
          "");
    } catch (PositiveReal.NotFound e) {
      return measured(given, String.valueOf(e.getMessage()));
    }
  }

  private Optional<Matrices> ifPassive(StateSpace given, StructuredEnergy.Guess guess) {
    DMatrixSparseCSC q = guess.q();
    DMatrixSparseCSC efforts = perEffort(given.c(), q);
    if (!agree(Sparse.product(guess.flow(), q), given.a())
        || !agree(Sparse.product(Sparse.transposed(efforts), q), given.c())
        || !isSemiDefinite(Sparse.product(Sparse.transposed(given.e()), q))) {
      return Optional.empty();
    }
    return Optional.of(built(given, q, guess.flow(), efforts, ""))
        .filter(model -> isSemiDefinite(model.dissipation()));
  }

  /** {@code Q⁻ᵀ Cᵀ}, if C reads only states in which Q is diagonal. */
  private static DMatrixSparseCSC perEffort(DMatrixSparseCSC c, DMatrixSparseCSC q) {
    double[] diagonal = Sparse.diagonalOf(q);
    var efforts = new Entries(c.numCols, c.numRows);
    Entries.forEach(
        c, (k, i, value) -> efforts.add(i, k, diagonal[i] == 0 ? 0 : value / diagonal[i]));
    return efforts.matrix();
  }

  /** {@code (a + sign · b) / 2}, with 0 where that is round-off. */
  private static DMatrixSparseCSC half(DMatrixSparseCSC a, int sign, DMatrixSparseCSC b) {
    var kept = new Entries(a.numRows, a.numCols);
    Entries.forEach(
        Sparse.sum(0.5, a, 0.5 * sign, b),
        (i, j, value) ->
            kept.add(i, j, Math.abs(value) < ROUND_OFF * Math.abs(a.get(i, j)) ? 0 : value));
    return kept.matrix();
  }

  private static boolean agree(DMatrixSparseCSC a, DMatrixSparseCSC b) {
    return half(a, -1, b).nz_length == 0;
  }

  private static boolean isSemiDefinite(DMatrixSparseCSC matrix) {
    double[] roots = Sparse.energyWeights(matrix);
    boolean[] fits = {true};
    Entries.forEach(
        matrix,
        (i, j, value) -> {
          double most = roots[i] * roots[j];
          fits[0] &=
              Math.abs(value) <= (1 + ROUND_OFF) * most
                  && Math.abs(value - matrix.get(j, i)) <= ROUND_OFF * most
                  && most < Double.POSITIVE_INFINITY;
        });
    if (!fits[0]) {
      return false;
    }
    DMatrixSparseCSC symmetric = Sparse.sum(0.5, matrix, 0.5, Sparse.transposed(matrix));
    double[] shift = Arrays.stream(roots).map(x -> x > 0 ? ROUND_OFF / 10 * x * x : 1).toArray();
    try {
      return new Cholesky(new Supernodes(symmetric), symmetric, shift).leastPivot() > 0;
    } catch (TooDenseException e) {
      return false;
    }
  }

  /**
   * The solvers measure a state by {@code Eᵀ Q}, so they need equations in which that is a norm.
   */
  private Matrices measured(StateSpace given, String why) {
    StateSpace signed = given.combined(CommonOps_DSCC.diag(StructuredEnergy.signs(given)));
    Optional<StateSpace> fit =
        isSemiDefinite(signed.e())
            ? Optional.of(signed)
            : given.states() <= MOST_EXPLICIT ? given.explicit() : Optional.empty();
    StateSpace model = fit.orElseGet(() -> normalEquations(given));
    DMatrixSparseCSC q = weights(model);
    DMatrixSparseCSC flow = Sparse.transposed(perEffort(model.a(), q));
    Matrices built = built(model, q, flow, perEffort(model.squared().c(), q), why);
    return fit.isPresent()
        ? built
        : built.noting(
            "E is not symmetric and semi-definite, so the equations are multiplied by its"
                + " transpose; if E is ill-conditioned, that loses twice as many digits");
  }

  /** {@code Eᵀ} times the equations, with each algebraic one in the row of an algebraic state. */
  private static StateSpace normalEquations(StateSpace given) {
    DMatrixSparseCSC rows = Sparse.transposed(given.e());
    var scaling = new Entries(given.states(), given.states());
    for (int i = 0; i < given.states(); i++) {
      int row = i;
      double largest =
          IntStream.range(rows.col_idx[row], rows.col_idx[row + 1])
              .mapToDouble(k -> Math.abs(rows.nz_values[k]))
              .max()
              .orElse(1);
      scaling.add(i, i, Math.scalb(1.0, -Math.getExponent(largest)));
    }
    StateSpace scaled = given.combined(scaling.matrix());
    DMatrixSparseCSC right = SparseLu.revealingRank(scaled.e()).kernel();
    DMatrixSparseCSC left = SparseLu.revealingRank(Sparse.transposed(scaled.e())).kernel();
    int[] equations = Sparse.filledColumns(left);
    int[] states = Sparse.filledColumns(right);
    var pairs = new Entries(given.states(), given.states());
    for (int k = 0; k < Math.min(states.length, equations.length); k++) {
      pairs.add(states[k], equations[k], 1);
    }
    StateSpace normal =
        scaled.combined(
            Sparse.sum(
                1,
                Sparse.transposed(scaled.e()),
                1,
                Sparse.product(Sparse.product(right, pairs.matrix()), Sparse.transposed(left))));
    return new StateSpace(
        Sparse.product(Sparse.transposed(scaled.e()), scaled.e()),
        normal.a(),
        normal.b(),
        normal.c(),
        normal.d());
  }

  /**
   * A diagonal Q of powers of 2 that undoes the states' units. It is the same for all rows that E
   * couples, to keep {@code Eᵀ Q} symmetric. Its size lets B and C act alike.
   */
  private static DMatrixSparseCSC weights(StateSpace model) {
    DMatrixSparseCSC e = model.e();
    int n = model.states();
    double[] masses = Sparse.diagonalOf(e);
    double[] weights = Balancing.weights(perEffort(Sparse.transposed(model.a()), e));
    double[] powers = new double[n];
    Arrays.setAll(powers, i -> 2.0 * Math.getExponent(weights[i]) - Math.getExponent(masses[i]));
    IntPredicate coupled = i -> e.col_idx[i + 1] - e.col_idx[i] > 1;
    double common =
        IntStream.range(0, n).filter(coupled).mapToDouble(i -> powers[i]).average().orElse(0);
    double[] q = new double[n];
    Arrays.setAll(
        q, i -> Math.scalb(1.0, (int) (masses[i] > 0 && !coupled.test(i) ? powers[i] : common)));
    double[] squares = new double[2];
    Entries.forEach(model.b(), (i, k, value) -> squares[0] += value * value * q[i]);
    Entries.forEach(model.c(), (k, i, value) -> squares[1] += value * value / q[i]);
    int power = squares[0] * squares[1] > 0 ? Math.getExponent(squares[1] / squares[0]) / 2 : 0;
    return CommonOps_DSCC.diag(Arrays.stream(q).map(x -> Math.scalb(x, power)).toArray());
  }

  /** {@code flow} is {@code J - R}, and {@code efforts} is {@code B + P}. */
  private Matrices built(
      StateSpace given,
      DMatrixSparseCSC q,
      DMatrixSparseCSC flow,
      DMatrixSparseCSC efforts,
      String whyMeasured) {
    StateSpace model = given.squared();
    DMatrixSparseCSC mirrored = Sparse.transposed(flow);
    DMatrixSparseCSC p = half(efforts, -1, model.b());
    DMatrixSparseCSC negated = Sparse.sum(-1, flow, 0, flow);
    int ports = model.inputs();
    return Matrices.trusted(
            half(flow, -1, mirrored),
            half(negated, -1, mirrored),
            q,
            Sparse.sum(1, model.b(), 1, p),
            Variable.lazily(model.states(), i -> new Variable("x[" + (i + 1) + "]", "")),
            IntStream.range(0, ports)
                .mapToObj(k -> portNames.size() == ports ? portNames.get(k) : "port" + (k + 1))
                .map(name -> new Port(name, "", ""))
                .toList())
        .with(new Matrices.Descriptor(model.e(), p, model.d(), false, given, whyMeasured));
  }
}

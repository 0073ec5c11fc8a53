package portsplit.model;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;
import portsplit.algebra.Cholesky;
import portsplit.algebra.Eigenproblem;
import portsplit.algebra.Sparse;
import portsplit.algebra.Supernodes;
import portsplit.algebra.TooDenseException;

/** M and K of a structure. The factorisation that checks K is kept for its modes and statics. */
@Internal
public final class MassAndStiffness {
  /** A pivot of M that keeps less of its diagonal entry than this shows a motion without mass. */
  private static final double MASSLESS = 1e-9;

  public final DMatrixSparseCSC mass;
  public final DMatrixSparseCSC stiffness;

  /** The significant digits of K's entries, if they look rounded; else 0. */
  final int digits;

  private final boolean tangled;
  private @Nullable Cholesky ofStiffness;
  private @Nullable Eigenproblem problem;
  private boolean posed;

  /** Takes over matrices that are semi-definite by construction. */
  MassAndStiffness(DMatrixSparseCSC mass, DMatrixSparseCSC stiffness) {
    this(mass, stiffness, 0, false, null);
  }

  private MassAndStiffness(
      DMatrixSparseCSC mass,
      DMatrixSparseCSC stiffness,
      int digits,
      boolean tangled,
      @Nullable Cholesky ofStiffness) {
    this.mass = mass;
    this.stiffness = stiffness;
    this.digits = digits;
    this.tangled = tangled;
    this.ofStiffness = ofStiffness;
  }

  /** Takes over the sums of these parts' matrices. */
  static MassAndStiffness assembled(
      DMatrixSparseCSC mass, DMatrixSparseCSC stiffness, List<MassAndStiffness> parts) {
    return new MassAndStiffness(
        mass,
        stiffness,
        parts.stream().mapToInt(part -> part.digits).filter(count -> count > 0).min().orElse(0),
        parts.stream().anyMatch(MassAndStiffness::tangled),
        null);
  }

  /**
   * A symmetric matrix that factors is definite. Only another gets the full check, which can repair
   * it or name the entry at fault.
   */
  static MassAndStiffness checked(
      DMatrixSparseCSC givenMass, DMatrixSparseCSC givenK, FreeRows rows, StructureCheck check) {
    DMatrixSparseCSC m = rows.gathered(givenMass);
    DMatrixSparseCSC k = rows.gathered(givenK);
    CompletableFuture<Double> ofMass = CompletableFuture.supplyAsync(() -> leastPivot(m));
    boolean symmetric = Sparse.isSymmetric(k);
    boolean dominant = symmetric && isDominant(k);
    Cholesky factor = symmetric && !dominant ? factored("K", k) : null;
    double pivot = ofMass.join();
    DMatrixSparseCSC mass =
        pivot > 0 ? m : rows.gathered(check.semiDefinite("M", rows.cleared(givenMass)));
    DMatrixSparseCSC stiffness =
        dominant || (factor != null && isSemiDefinite(factor, k))
            ? k
            : rows.gathered(check.semiDefinite("K", rows.cleared(givenK)));
    return new MassAndStiffness(
        mass,
        stiffness,
        Rounding.digits(k),
        (pivot > 0 ? pivot : leastPivot(mass)) < MASSLESS,
        factor != null && factor.leastPivot() > 0 ? factor : null);
  }

  /** Of the rows that are not empty; 0 if the matrix is not symmetric and definite there. */
  private static double leastPivot(DMatrixSparseCSC matrix) {
    try {
      if (!Sparse.isSymmetric(matrix)) {
        return 0;
      }
      boolean lumped =
          IntStream.range(0, matrix.numCols)
              .allMatch(
                  j ->
                      Sparse.isEmpty(matrix, j)
                          || (matrix.col_idx[j + 1] - matrix.col_idx[j] == 1
                              && matrix.get(j, j) > 0));
      return lumped ? 1 : withoutEmptyRows(matrix).leastPivot();
    } catch (TooDenseException e) {
      return 0; // the full check says so
    }
  }

  private static Cholesky withoutEmptyRows(DMatrixSparseCSC matrix) {
    double[] shift = new double[matrix.numCols];
    Arrays.setAll(shift, j -> Sparse.isEmpty(matrix, j) ? 1 : 0);
    return new Cholesky(new Supernodes(matrix), matrix, shift);
  }

  /** By Gershgorin's theorem, such a matrix needs no factorisation. */
  private static boolean isDominant(DMatrixSparseCSC matrix) {
    return IntStream.range(0, matrix.numCols)
        .allMatch(j -> SemiDefinite.isDominant(matrix, j, Math.max(0, matrix.get(j, j))));
  }

  private static boolean isSemiDefinite(Cholesky factor, DMatrixSparseCSC matrix) {
    double[] shift = Sparse.diagonalOf(matrix);
    Arrays.setAll(shift, i -> StructureCheck.ROUND_OFF * shift[i]);
    return factor.leastPivot() > 0 || new Cholesky(factor.shape(), matrix, shift).leastPivot() > 0;
  }

  private static Cholesky factored(String name, DMatrixSparseCSC matrix) {
    try {
      return new Cholesky(matrix);
    } catch (TooDenseException e) {
      throw new InputException(name + " is too large: " + e.getMessage());
    }
  }

  /** Whether some motion that is not that of single rows has no mass, as in a C3D20R element. */
  public boolean tangled() {
    return tangled;
  }

  /** Whether every motion has mass. */
  public boolean massive() {
    return !tangled && IntStream.range(0, mass.numCols).noneMatch(j -> Sparse.isEmpty(mass, j));
  }

  /** The factor of M, with 1 in its empty rows. It is not kept. */
  public Cholesky ofMass() {
    return withoutEmptyRows(mass);
  }

  /** Empty if some motion has neither mass nor stiffness. */
  public synchronized Optional<Eigenproblem> eigenproblem() {
    if (!posed) {
      problem =
          Eigenproblem.of(
              stiffness, mass, ofStiffness == null ? factored("K", stiffness) : ofStiffness);
      ofStiffness = null;
      posed = true;
    }
    return Optional.ofNullable(problem);
  }

  /** Whether its modes would cost no further factorisation, and K is nearly singular. */
  synchronized boolean knownShifted() {
    return problem != null && problem.shift > 0;
  }

  /** About the highest angular frequency of the rows that have mass. */
  public double highestFrequency() {
    double[] k = Sparse.diagonalOf(stiffness);
    double[] m = Sparse.diagonalOf(mass);
    return 2
        * Math.sqrt(
            IntStream.range(0, k.length)
                .mapToDouble(i -> m[i] > 0 ? k[i] / m[i] : 0)
                .max()
                .orElse(0));
  }
}

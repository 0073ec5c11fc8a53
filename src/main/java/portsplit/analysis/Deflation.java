package portsplit.analysis;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.Entries;
import portsplit.algebra.Sparse;
import portsplit.algebra.SparseLu;
import portsplit.algebra.TooDenseException;
import portsplit.model.InputException;

/**
 * {@code E x' = A x} without its eigenvalues at 0, which round-off would turn into slow or unstable
 * modes. Each w with {@code wᵀ A = 0} conserves {@code wᵀ E x}. So one of its equations gives way
 * to the constraint {@code wᵀ E x = 0}, until A is invertible. All other modes stay as they are.
 */
final class Deflation {
  private DMatrixSparseCSC e;
  private DMatrixSparseCSC a;

  /** The vectors w of each round. Column i replaces equation i. */
  private final List<DMatrixSparseCSC> rounds = new ArrayList<>();

  private DMatrixSparseCSC free;

  private Deflation(DMatrixSparseCSC e, DMatrixSparseCSC a) {
    this.e = e;
    this.a = a;
    free = new DMatrixSparseCSC(a.numRows, a.numRows);
  }

  /**
   * Only the first round. It is exact, since it sees no stiffness.
   *
   * @param kinematic positions and stretches. What is conserved among them alone, such as a
   *     spring's stretch less the travel of its ends, is geometry and no mode
   */
  static Deflation ofGeometry(DMatrixSparseCSC e, DMatrixSparseCSC a, BitSet kinematic) {
    var deflation = new Deflation(e, a);
    deflation.replace(
        kinematic.isEmpty()
            ? deflation.free
            : rows(leftKernel(rows(a, kinematic::get)), kinematic::get));
    return deflation;
  }

  /** All rounds. */
  static Deflation of(DMatrixSparseCSC e, DMatrixSparseCSC a, BitSet kinematic) {
    Deflation deflation = ofGeometry(e, a, kinematic);
    deflation.complete();
    return deflation;
  }

  private void complete() {
    free = leftKernel(a);
    for (DMatrixSparseCSC next = free; next.nz_length > 0; next = leftKernel(a)) {
      replace(next);
      if (removed() > a.numCols) {
        throw new InputException(
            "the coupled equations do not determine the motion; look for a part that has no mass"
                + " and is tied to nothing, or for links that repeat each other");
      }
    }
  }

  private static DMatrixSparseCSC leftKernel(DMatrixSparseCSC matrix) {
    try {
      return SparseLu.revealingRank(Sparse.transposed(matrix)).kernel();
    } catch (TooDenseException e) {
      throw new InputException("the system's matrix is too dense: " + e.getMessage());
    }
  }

  private static DMatrixSparseCSC rows(DMatrixSparseCSC matrix, IntPredicate kept) {
    var entries = new Entries(matrix.numRows, matrix.numCols);
    Entries.forEach(matrix, (i, j, value) -> entries.add(i, j, kept.test(i) ? value : 0));
    return entries.matrix();
  }

  private void replace(DMatrixSparseCSC kernel) {
    rounds.add(kernel);
    IntPredicate kept = i -> Sparse.isEmpty(kernel, i);
    a = Sparse.sum(1, rows(a, kept), 1, Sparse.cleanProduct(Sparse.transposed(kernel), e));
    e = rows(e, kept);
  }

  DMatrixSparseCSC e() {
    return e;
  }

  DMatrixSparseCSC a() {
    return a;
  }

  /** The vectors w of the geometry. */
  DMatrixSparseCSC ties() {
    return rounds.get(0);
  }

  /** How many eigenvalues were at 0. */
  int removed() {
    return rounds.stream().mapToInt(kernel -> Sparse.filledColumns(kernel).length).sum();
  }

  /** A column w for each mode at 0 Hz, such as the motion of a free body; the others are empty. */
  DMatrixSparseCSC freeMotions() {
    return free;
  }

  /**
   * The coefficients of {@code 1, 1/s, 1/s², …} in {@code (s E - A)⁻¹ b} near {@code s = 0}. A
   * constraint's right-hand side is {@code -wᵀ b / s}.
   */
  List<double[]> expansion(DMatrixSparseCSC b) {
    List<DMatrixSparseCSC> loads = new ArrayList<>(List.of(b));
    for (DMatrixSparseCSC kernel : rounds) {
      loads.add(new DMatrixSparseCSC(b.numRows, 1));
      for (int k = loads.size() - 1; k >= 0; k--) {
        DMatrixSparseCSC own = rows(loads.get(k), i -> Sparse.isEmpty(kernel, i));
        loads.set(
            k,
            k == 0
                ? own
                : Sparse.sum(
                    1, own, -1, Sparse.cleanProduct(Sparse.transposed(kernel), loads.get(k - 1))));
      }
    }
    SparseLu lu = new Resolvent(e, a).at(0);
    double[][] terms = new double[loads.size()][];
    for (int k = terms.length - 1; k >= 0; k--) {
      terms[k] = Sparse.column(loads.get(k), 0, 1);
      if (k + 1 < terms.length) {
        Sparse.addProduct(-1, e, terms[k + 1], terms[k]);
      }
      lu.solve(terms[k]);
    }
    return List.of(terms);
  }
}

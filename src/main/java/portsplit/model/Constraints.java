package portsplit.model;

import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.Entries;
import portsplit.algebra.Sparse;
import portsplit.algebra.SparseLu;

/**
 * The algebraic equations within {@code E x' = A x + B u}, of index 2 at most. With W and N the
 * left and right kernel of E, they are {@code Wᵀ (A x + B u) = 0}. They leave open the directions V
 * within N that {@code Wᵀ A} does not see, such as the speed of a node with no mass and no damper;
 * their derivative settles those. One sparse matrix T serves for both:
 *
 * <pre>{@code
 * E z - A V λ = r    in the independent rows of E
 *      Wᵀ A z = c    in the others
 * }</pre>
 *
 * λ takes the places that V leaves free in z. For an invertible E, T is E.
 */
@Internal
public final class Constraints {
  /** T. */
  public final DMatrixSparseCSC matrix;

  /** {@code -Wᵀ A}, in the dependent rows of E. */
  public final DMatrixSparseCSC violation;

  /** A in the other rows. */
  public final DMatrixSparseCSC differential;

  /** V, with each direction in the column of its λ. */
  public final DMatrixSparseCSC hidden;

  private final DMatrixSparseCSC left;
  private final DMatrixSparseCSC differentiated;
  private final SparseLu lu;

  /** Refuses a pencil that is singular or of a higher index. */
  Constraints(DMatrixSparseCSC e, DMatrixSparseCSC a, List<Variable> states) {
    SparseLu ofE = SparseLu.revealingRank(e);
    DMatrixSparseCSC right = ofE.kernel();
    left = right.nz_length == 0 ? right : kernel(Sparse.transposed(e));
    DMatrixSparseCSC algebraic = Sparse.cleanProduct(Sparse.transposed(left), a);
    DMatrixSparseCSC core = Sparse.cleanProduct(algebraic, right);
    hidden = Sparse.cleanProduct(right, kernel(core));
    differentiated = Sparse.cleanProduct(left, kernel(Sparse.transposed(core)));
    violation = Sparse.sum(-1, algebraic, 0, algebraic);
    differential = independentRows(a);
    var t = new Entries(e.numRows, e.numCols);
    Entries.forEach(
        Sparse.sum(1, independentRows(e), 1, algebraic),
        (i, j, value) -> t.add(i, j, Sparse.isEmpty(hidden, j) ? value : 0));
    t.add(0, 0, -1, Sparse.cleanProduct(differential, hidden));
    matrix = t.matrix();
    lu = right.nz_length == 0 ? ofE : SparseLu.revealingRank(matrix);
    if (lu.kernel().nz_length > 0) {
      throw refusal(e, a, states);
    }
  }

  private static DMatrixSparseCSC kernel(DMatrixSparseCSC matrix) {
    return SparseLu.revealingRank(matrix).kernel();
  }

  private DMatrixSparseCSC independentRows(DMatrixSparseCSC all) {
    var kept = new Entries(all.numRows, all.numCols);
    Entries.forEach(all, (i, j, value) -> kept.add(i, j, Sparse.isEmpty(left, i) ? value : 0));
    return kept.matrix();
  }

  private InputException refusal(DMatrixSparseCSC e, DMatrixSparseCSC a, List<Variable> states) {
    double step = Sparse.largest(e) / Sparse.largest(a) * Math.PI;
    DMatrixSparseCSC open =
        kernel(Sparse.sum(1, e, step > 0 && Double.isFinite(step) ? -step : -1, a));
    return new InputException(
        open.nz_length > 0
            ? "the equations do not determine %s, since the pencil is singular; look for a part that"
                    .formatted(involved(open, states))
                + " has no mass and is tied to nothing, or for constraints that repeat each other"
            : "the equations are of index 3 or more at %s, and only those up to 2 can be stepped"
                .formatted(involved(lu.kernel(), states)));
  }

  /** The states in the first vector of a kernel. */
  private static String involved(DMatrixSparseCSC kernel, List<Variable> states) {
    int column = 0;
    while (Sparse.isEmpty(kernel, column)) {
      column++;
    }
    return Names.some(
        IntStream.range(0, kernel.col_idx[column + 1])
            .mapToObj(k -> states.get(kernel.nz_rows[k]).name())
            .toList(),
        4);
  }

  /** Whether there are any. */
  public boolean any() {
    return left.nz_length > 0;
  }

  /** The entries through which these inputs enter an equation that has to be differentiated. */
  DMatrixSparseCSC differentiating(DMatrixSparseCSC b) {
    return Sparse.cleanProduct(Sparse.transposed(differentiated), b);
  }

  /** Moves x to the state that it would jump to at once, with no input. */
  public void meet(double[] x) {
    if (any()) {
      meet(x, new double[x.length], new double[x.length]);
    }
  }

  /** Overwrites the inputs' shares in the algebraic and the differential equations. */
  private void meet(double[] x, double[] algebraic, double[] forcing) {
    Sparse.addProduct(1, violation, x, algebraic);
    solve(algebraic);
    for (int i = 0; i < x.length; i++) {
      x[i] += algebraic[i];
    }
    if (hidden.nz_length > 0) {
      Sparse.addProduct(1, differential, x, forcing);
      solveAll(forcing);
      Sparse.addProduct(1, hidden, forcing, x);
    }
  }

  /** The jump of the state when the input that this column of B belongs to jumps by 1. */
  double[] jump(DMatrixSparseCSC b, int port) {
    double[] x = new double[b.numRows];
    if (any()) {
      meet(
          x,
          Sparse.column(Sparse.cleanProduct(Sparse.transposed(left), b), port, -1),
          Sparse.column(independentRows(b), port, 1));
    }
    return x;
  }

  /** Replaces a right-hand side r by the x' with {@code E x' = r} that keeps the constraints. */
  void rate(double[] r) {
    for (int i = 0; i < r.length; i++) {
      r[i] = Sparse.isEmpty(left, i) ? r[i] : 0;
    }
    solve(r);
    meet(r);
  }

  /** Leaves z, without λ. */
  private void solve(double[] r) {
    solveAll(r);
    for (int i = 0; i < r.length; i++) {
      r[i] = Sparse.isEmpty(hidden, i) ? r[i] : 0;
    }
  }

  /** Units that share a model may run side by side. */
  private synchronized void solveAll(double[] r) {
    lu.solve(r);
  }
}

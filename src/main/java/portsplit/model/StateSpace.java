package portsplit.model;

import java.util.Optional;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import portsplit.algebra.Sparse;
import portsplit.algebra.SparseLu;

/** {@code E x' = A x + B u}, {@code y = C x + D u}. */
@Internal
public record StateSpace(
    DMatrixSparseCSC e,
    DMatrixSparseCSC a,
    DMatrixSparseCSC b,
    DMatrixSparseCSC c,
    DMatrixSparseCSC d) {

  public int states() {
    return a.numCols;
  }

  public int inputs() {
    return b.numCols;
  }

  public int outputs() {
    return c.numRows;
  }

  /** With other inputs and outputs: {@code u = inputs · u'} and {@code y' = outputs · y}. */
  public StateSpace between(DMatrixSparseCSC inputs, DMatrixSparseCSC outputs) {
    return new StateSpace(
        e,
        a,
        Sparse.product(b, inputs),
        Sparse.product(outputs, c),
        Sparse.product(outputs, Sparse.product(d, inputs)));
  }

  /** With as many inputs as outputs. Those that are added are 0, and act on nothing. */
  StateSpace squared() {
    int ports = Math.max(inputs(), outputs());
    return new StateSpace(
        e,
        a,
        Sparse.block(b, 0, 0, states(), ports),
        Sparse.block(c, 0, 0, ports, states()),
        Sparse.block(d, 0, 0, ports, ports));
  }

  /** The same model with its equations combined anew, by this invertible matrix. */
  StateSpace combined(DMatrixSparseCSC rows) {
    return new StateSpace(
        Sparse.product(rows, e), Sparse.product(rows, a), Sparse.product(rows, b), c, d);
  }

  /** The same model with {@code E = I}; empty if E is singular. */
  Optional<StateSpace> explicit() {
    SparseLu lu = SparseLu.revealingRank(e);
    return lu.kernel().nz_length > 0
        ? Optional.empty()
        : Optional.of(
            new StateSpace(CommonOps_DSCC.identity(states()), lu.solve(a), lu.solve(b), c, d));
  }
}

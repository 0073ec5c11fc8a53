package portsplit.model;

import java.util.List;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;

/** A model given by its matrices J, R, Q and B. Its states are {@code x[1]}, {@code x[2]}, .... */
public final class Matrices implements Model {
  private final DMatrixSparseCSC j;
  private final DMatrixSparseCSC r;
  private final DMatrixSparseCSC q;
  private final DMatrixSparseCSC b;
  private final List<Variable> states;
  private final List<Port> ports;

  private Matrices(
      DMatrixSparseCSC j,
      DMatrixSparseCSC r,
      DMatrixSparseCSC q,
      DMatrixSparseCSC b,
      List<Variable> states,
      List<Port> ports) {
    this.j = j;
    this.r = r;
    this.q = q;
    this.b = b;
    this.states = states;
    this.ports = ports;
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
    return new Matrices(j, r, q, b, states, ports);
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

  /** {@code A = (J - R) Q}. */
  @Internal
  public DMatrixSparseCSC a() {
    var difference = new Entries(j.numRows, j.numCols);
    difference.add(0, 0, 1, j);
    difference.add(0, 0, -1, r);
    return CommonOps_DSCC.mult(difference.matrix(), q, null);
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

  @Internal
  @Override
  public Matrices matrices() {
    return this;
  }
}

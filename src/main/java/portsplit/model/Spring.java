package portsplit.model;

import java.util.List;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.Entries;

/**
 * A massless spring with the state {@code stretch} and the ports {@code head} and {@code tail}.
 * Like a chain's {@code spring} port, each gives the force on what is attached there and takes
 * minus its velocity, so it is named first in its coupling.
 */
public final class Spring implements Model {
  private final double stiffness;

  private Spring(double stiffness) {
    this.stiffness = stiffness;
  }

  /** A spring of this stiffness, in N/m. */
  public static Spring of(double stiffness) {
    return new Spring(Numbers.nonNegative("stiffness", stiffness));
  }

  @Internal
  public double stiffness() {
    return stiffness;
  }

  @Internal
  @Override
  public List<Variable> states() {
    return List.of(new Variable("stretch", "m"));
  }

  @Internal
  @Override
  public List<Port> ports() {
    return List.of(Quantity.VELOCITY.port("head"), Quantity.VELOCITY.port("tail"));
  }

  @Internal
  @Override
  public Matrices matrices() {
    var q = new Entries(1, 1);
    q.add(0, 0, stiffness);
    var b = new Entries(1, 2);
    b.add(0, 0, 1);
    b.add(0, 1, -1);
    var zero = new DMatrixSparseCSC(1, 1);
    return Matrices.trusted(zero, zero, q.matrix(), b.matrix(), states(), ports());
  }
}

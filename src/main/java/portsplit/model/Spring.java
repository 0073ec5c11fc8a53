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

  private final boolean rotational;

  private Spring(double stiffness, boolean rotational) {
    this.rotational = rotational;
    this.stiffness = stiffness;
  }

  /** A spring of this stiffness, in N/m. */
  public static Spring of(double stiffness) {
    return new Spring(Numbers.nonNegative("stiffness", stiffness), false);
  }

  /** This spring as a torsion spring, in N m/rad, or as one that stretches. */
  public Spring rotational(boolean turns) {
    return new Spring(stiffness, turns);
  }

  @Internal
  @Override
  public boolean rotational() {
    return rotational;
  }

  @Internal
  public double stiffness() {
    return stiffness;
  }

  @Internal
  @Override
  public List<Variable> states() {
    return List.of(new Variable("stretch", rotational ? "rad" : "m"));
  }

  @Internal
  @Override
  public List<Port> ports() {
    Quantity takes = rotational ? Quantity.ANGULAR_VELOCITY : Quantity.VELOCITY;
    return List.of(takes.port("head"), takes.port("tail"));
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

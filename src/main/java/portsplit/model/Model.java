package portsplit.model;

import java.util.List;
import org.ejml.data.DMatrixSparseCSC;

/**
 * A linear port-Hamiltonian system: {@code x' = (J - R) Q x + B u}, {@code y = Bᵀ Q x}, with energy
 * {@code H = ½ xᵀ Q x}, or one of the wider forms of {@link Matrices}. Models are immutable.
 */
public sealed interface Model permits Chain, Spring, Matrices {
  @Internal
  List<Variable> states();

  @Internal
  List<Port> ports();

  @Internal
  Matrices matrices();

  /** Why it has no guarantee, as a clause about the unit; empty if it has one. */
  @Internal
  default String whyMeasured() {
    return "";
  }

  /** Whether it is a chain or a spring that turns. */
  @Internal
  default boolean rotational() {
    return false;
  }

  /** Whether it has no E and no feedthrough. */
  @Internal
  default boolean plain() {
    return true;
  }

  /** Whether an input acts at once on an output or a state, so that it cannot be kicked. */
  @Internal
  default boolean feedsThrough() {
    return !plain() && matrices().pencil().feedsThrough();
  }

  /** Whether some states are algebraic. */
  @Internal
  default boolean constrained() {
    return !plain() && matrices().pencil().constrained();
  }

  /** The change of x per impulse, which a long chain knows without its other matrices. */
  @Internal
  default DMatrixSparseCSC inputMatrix() {
    return matrices().inputMatrix();
  }

  /** The position of the named state, or -1. */
  @Internal
  default int stateIndex(String name) {
    return Variable.names(states()).indexOf(name);
  }
}

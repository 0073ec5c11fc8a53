package portsplit.model;

import java.util.List;
import org.ejml.data.DMatrixSparseCSC;

/**
 * A linear port-Hamiltonian system: {@code x' = (J - R) Q x + B u}, {@code y = Bᵀ Q x}, with energy
 * {@code H = ½ xᵀ Q x}. Models are immutable.
 */
public sealed interface Model permits Chain, Spring, Matrices {
  @Internal
  List<Variable> states();

  @Internal
  List<Port> ports();

  @Internal
  Matrices matrices();

  /** B, which a long chain knows without building its other matrices. */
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

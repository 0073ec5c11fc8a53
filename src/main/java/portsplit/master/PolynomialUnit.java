package portsplit.master;

import portsplit.model.Internal;

/**
 * A unit that can follow a polynomial input, {@code u(t) = Σ u_k P_k}, and answers with the same
 * moments of its outputs, {@code ȳ_k = 1/h ∫ P_k y dt}. Wherever a move takes {@code u} or gives ȳ,
 * all inputs or outputs stand there for k = 0, then for k = 1, and so on. At an instant, only the
 * first part counts.
 */
@Internal
public interface PolynomialUnit extends Unit {
  /** How many moments each input and output has. */
  int moments();
}

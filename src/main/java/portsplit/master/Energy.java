package portsplit.master;

import portsplit.model.Internal;

/**
 * The energy ledger of a run, in joules. Up to round-off, {@code stored = initial + supplied -
 * dissipated + couplingResidual}.
 *
 * @param initial stored in all units at the start
 * @param stored stored in all units now
 * @param supplied taken in from inputs and signal connections
 * @param dissipated lost inside units and in dampers between them
 * @param couplingResidual created by the couplings; zero in the true system
 * @param largestRise the largest rise of stored less supplied energy from one row to the next
 */
public record Energy(
    double initial,
    double stored,
    double supplied,
    double dissipated,
    double couplingResidual,
    double largestRise) {
  @Internal
  public Energy {}
}

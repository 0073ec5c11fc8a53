package portsplit.model;

import java.util.Locale;

/** How the master learns a unit's mean output over a stage, from best to worst. */
@Internal
public enum Method {
  /** The unit meets the port contract, so its mean output is known exactly in advance. */
  CONTRACT,

  /** The master repeats a Co-Simulation step from a saved state until the wiring holds. */
  ROLLBACK,

  /** Like rollback, with a fork of the FMU's process for the saved state. */
  SNAPSHOT,

  /**
   * The master integrates the FMU's Model Exchange side, and repeats that until the wiring holds.
   */
  MODEL_EXCHANGE,
  /** The master extrapolates the outputs of an FMU while they are smooth, and else holds them. */
  EXTRAPOLATION,

  /** The master holds the outputs of an FMU, as Jacobi does. */
  HOLD;

  /** Whether the master repeats the unit's steps. */
  public boolean iterates() {
    return rollsBack() || this == MODEL_EXCHANGE;
  }

  /** Whether those are steps of the FMU's own solver. */
  public boolean rollsBack() {
    return this == ROLLBACK || this == SNAPSHOT;
  }

  /** The name in system files and results. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}

package portsplit.model;

import java.util.Locale;

/** How the master learns a unit's mean output over a stage, from best to worst. */
@Internal
public enum Method {
  /** The unit meets the port contract, so its mean output is known exactly in advance. */
  CONTRACT,
  /** The master takes implicit midpoint steps on the FMU's Model Exchange side. */
  MODEL_EXCHANGE,
  /** The master repeats a Co-Simulation step from a saved state until the wiring holds. */
  ROLLBACK,
  /** The master extrapolates the outputs of a Co-Simulation FMU. */
  EXTRAPOLATION;

  /** The name in system files and results. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}

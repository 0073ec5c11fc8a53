package portsplit.system;

/** What an export writes besides one FMU for each unit. */
public enum ExportOption {
  /** {@code system.ssp}: FMUs that run strang or moments in any fixed-step master. */
  SSP,
  /** {@code system.fmu}: the coupled system, with its open ports. */
  WHOLE,
  /** {@code import.mos} and a Modelica package, with a component for each unit. */
  MODELICA
}

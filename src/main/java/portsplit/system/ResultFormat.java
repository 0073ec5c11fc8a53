package portsplit.system;

import java.util.Locale;

/** The form in which a run's rows are written. */
public enum ResultFormat {
  /** results.csv alone. */
  CSV,
  /** Also results.mat, the result file of OpenModelica and Dymola. */
  MAT;

  /** The name that the command takes. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}

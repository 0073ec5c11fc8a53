package portsplit.system;

import java.util.Locale;

/**
 * Where units with a {@link portsplit.model.Model} run. Both give the same results, to round-off.
 */
public enum Engine {
  /** Each is exported as an FMU, which is loaded and called through FMI 2.0. */
  FMU,
  /** In this JVM, with no native code. */
  JAVA;

  /** The name on the command line. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}

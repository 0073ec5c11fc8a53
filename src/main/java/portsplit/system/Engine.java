package portsplit.system;

import java.util.Locale;
import java.util.Optional;
import portsplit.fmi.archive.Platform;
import portsplit.model.Internal;

/**
 * Where units with a {@link portsplit.model.Model} run. Both give the same results, to round-off.
 */
public enum Engine {
  /** Each is exported as an FMU, which is loaded and called through FMI 2.0. */
  FMU,
  /** In this JVM, with no native code. */
  JAVA;

  /** This engine, or {@link #JAVA} where the jar has no runtime for FMUs of our own. */
  @Internal
  public Engine usable() {
    return Platform.hasNativeParts() ? this : JAVA;
  }

  /** What a user is told, once, where the jar has no native part. */
  @Internal
  public static Optional<String> note() {
    return Platform.hasNativeParts()
        ? Optional.empty()
        : Optional.of(
            "this jar has no native part for %s, so models run in the java engine, and FMUs through JNA in Portsplit's own process, where a crash ends it"
                .formatted(Platform.machine()));
  }

  /** The name on the command line. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}

package portsplit.input;

import java.io.PrintStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Starts a library that logs through SLF4J. If the program has no binding, SLF4J complains once on
 * standard error, and version 1 has no switch for that. To bring a binding would override the
 * program's own, so the complaint is filtered out instead.
 */
public final class QuietLogging {
  private QuietLogging() {}

  /** Initialises a class that has a static logger. */
  public static void initialise(Class<?> logging) {
    ClassLoader loader = logging.getClassLoader();
    if (Stream.of(
            "org/slf4j/impl/StaticLoggerBinder.class",
            "META-INF/services/org.slf4j.spi.SLF4JServiceProvider")
        .anyMatch(binding -> loader.getResource(binding) != null)) {
      return;
    }
    PrintStream err = System.err;
    System.setErr(
        new PrintStream(err, true) {
          @Override
          public void println(@Nullable String line) {
            if (line == null || !line.startsWith("SLF4J")) {
              err.println(line);
            }
          }
        });
    try {
      Class.forName(logging.getName(), true, loader);
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(e);
    } finally {
      System.setErr(err);
    }
  }
}

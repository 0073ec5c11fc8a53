package portsplit.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Other programs that tests run. */
public final class Programs {
  public static final boolean CI = System.getenv("CI") != null;
  public static final String CC = System.getenv().getOrDefault("CC", "cc");

  public static final String MINGW = "x86_64-w64-mingw32-gcc";

  /** The exit status, and standard output and error together. */
  public record Exit(int status, String output) {
    /** The output, after a check for success. */
    public String ok() {
      assertThat(status).as(output).isZero();
      return output;
    }
  }

  private Programs() {}

  /** Skips the test if something is missing, but fails it in CI. */
  public static void need(String what, boolean present) {
    assertThat(present || !CI).as("CI needs " + what).isTrue();
    assumeTrue(present, "needs " + what);
  }

  public static boolean onPath(String program) {
    return Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
        .anyMatch(folder -> new File(folder, program).canExecute());
  }

  /** Runs a command in this folder, with these variables added to its environment. */
  public static Exit run(Path folder, Map<String, String> environment, List<?> command)
      throws IOException, InterruptedException {
    Path log = Files.createTempFile("portsplit-test", ".log");
    var builder = new ProcessBuilder(command.stream().map(String::valueOf).toList());
    builder.environment().putAll(environment);
    builder.directory(folder.toFile()).redirectErrorStream(true).redirectOutput(log.toFile());
    Process process = builder.start();
    try {
      assertThat(process.waitFor(15, TimeUnit.MINUTES)).as(command + " ends").isTrue();
      return new Exit(
          process.exitValue(), new String(Files.readAllBytes(log), StandardCharsets.UTF_8));
    } finally {
      process.destroyForcibly();
      Files.delete(log);
    }
  }

  public static Exit run(Path folder, Object... command) throws IOException, InterruptedException {
    return run(folder, Map.of(), List.of(command));
  }
}

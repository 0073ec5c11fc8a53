package portsplit;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Runs a command line in a process of its own. */
record Shell(int status, String out, String err) {
  /**
   * Runs it, and expects success. The environment gets these entries, and loses those mapped to "".
   */
  static Shell ok(Path folder, Map<String, String> environment, String command) throws Exception {
    Path out = Files.createTempFile("out", ".txt");
    Path err = Files.createTempFile("err", ".txt");
    try {
      var builder = new ProcessBuilder("/bin/sh", "-c", command).directory(folder.toFile());
      builder.environment().putAll(environment);
      builder.environment().values().removeIf(String::isEmpty);
      Process process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
      if (!process.waitFor(15, TimeUnit.MINUTES)) {
        process.destroyForcibly();
      }
      var shell = new Shell(process.waitFor(), Files.readString(out), Files.readString(err));
      assertThat(shell.status).as("%s%n%s%s", command, shell.out, shell.err).isZero();
      return shell;
    } finally {
      Files.delete(out);
      Files.delete(err);
    }
  }
}

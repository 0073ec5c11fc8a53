package portsplit.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import portsplit.Simulation;
import portsplit.testing.Cases;
import portsplit.testing.Cli;

/** The folders in which a run works. */
class FoldersTest {
  private static final Path SYSTEM = Cases.system("singlerate");

  @TempDir Path folder;

  @Test
  void aSecondRunIntoAFolderInUseIsRefused() {
    Simulation.load(SYSTEM)
        .out(folder)
        .observe(
            row -> {
              if (row.time() == 0) {
                Cli.run("run", SYSTEM, "--out", folder).fails(2, folder + ": another run");
                inAnotherProcess().fails(2, folder + ": another run");
              }
            })
        .run();
    assertThat(folder.toFile().list()).containsOnly("results.csv", "summary.json", "report.html");
    Cli.ok("run", SYSTEM, "--out", folder);
  }

  private Cli inAnotherProcess() {
    try {
      return Cli.apart(Map.of(), List.of(), "run", SYSTEM, "--out", folder);
    } catch (IOException | InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  @Test
  void theLockOfAKilledRunHoldsNothing() throws IOException {
    Files.createFile(folder.resolve(".portsplit-run.lock"));
    Cli.ok("run", SYSTEM, "--out", folder);
    assertThat(folder.resolve(".portsplit-run.lock")).doesNotExist();
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void temporaryFilesGoWhereTmpdirSays() throws Exception {
    String missing = folder.resolve("missing").toString();
    Cli.apart(Map.of("TMPDIR", missing), List.of(), "run", SYSTEM, "--out", folder)
        .fails(1, missing + ": cannot write");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aTemporaryFolderThatForbidsExecutionIsNamed() throws Exception {
    assumeTrue(
        Files.readAllLines(Path.of("/proc/mounts")).stream()
            .anyMatch(mount -> mount.matches("\\S+ /dev/shm \\S+ rw,\\S*noexec.*")),
        "needs /dev/shm mounted noexec");
    Cli.apart(Map.of("TMPDIR", "/dev/shm"), List.of(), "run", SYSTEM, "--out", folder)
        .fails(1, "/dev/shm: this temporary folder forbids execution");
  }
}

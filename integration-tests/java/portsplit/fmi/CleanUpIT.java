package portsplit.fmi;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import portsplit.testing.ForeignFmu;

/** What a process of the packed jar leaves behind. */
@Timeout(120)
@DisabledOnOs(OS.WINDOWS)
class CleanUpIT {
  private final List<Process> started = new ArrayList<>();
  @TempDir Path folder;
  @TempDir Path temporary;

  @AfterEach
  void endProcesses() {
    started.forEach(Process::destroyForcibly);
  }

  private ForeignFmu fmu() {
    return ForeignFmu.best(folder.resolve("a.fmu"), "rollback");
  }

  private Process start(String options) throws IOException {
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    Path jar = Path.of("target/portsplit.jar").toAbsolutePath();
    List<String> command = new ArrayList<>();
    command.addAll(
        List.of(java.toString(), "-Djava.io.tmpdir=" + temporary, "-jar", jar.toString()));
    command.addAll(List.of(("run --out out " + options).split(" ")));
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
    started.add(process);
    return process;
  }

  private void await(Process process, Callable<Boolean> condition) throws Exception {
    while (!condition.call()) {
      assertThat(process.isAlive()).as(Files.readString(folder.resolve("log"))).isTrue();
      Thread.sleep(20);
    }
    assertThat(temporary).isNotEmptyDirectory();
  }

  @ParameterizedTest
  @CsvSource({
    "0, a.fmu",
    "1, a.fmu --set faultIn=fmi2DoStep --set faultStatus=3",
    "1, a.fmu --set faultIn=fmi2DoStep --set faultStatus=4",
    "2, a.fmu --set nothing=1"
  })
  void temporaryFoldersGoAway(int status, String options) throws Exception {
    fmu().pack();
    assertThat(start(options).waitFor()).isEqualTo(status);
    assertThat(temporary).isEmptyDirectory();
  }

  /** Sends SIGTERM: a JVM takes it like Ctrl-C, but a background job may inherit SIGINT ignored. */
  @Test
  void anInterruptedRunKeepsItsRowsAsPartial() throws Exception {
    ForeignFmu fmu = fmu();
    fmu.pack();
    Path partial = folder.resolve("out/results.partial.csv");
    Process process = start("a.fmu --stop 1e8 --set v0=1");
    await(process, () -> Files.exists(partial) && Files.size(partial) > 0);
    process.destroy();
    assertThat(process.waitFor()).isNotZero();
    assertThat(temporary).isEmptyDirectory();
    assertThat(folder.resolve("out/results.csv")).doesNotExist();
    assertThat(fmu.journal()).containsExactly("instantiated", "freed");
    List<String> rows = Files.readAllLines(partial);
    assertThat(rows.get(rows.size() - 1).split(",")).hasSameSizeAs(rows.get(0).split(","));
    assertThat(folder.resolve("log")).content().contains("interrupted at t = ", "partial.csv");
  }

  @Test
  void anInterruptEndsTheProcessEvenIfAnFmuHangs() throws Exception {
    ForeignFmu fmu = fmu();
    fmu.pack();
    Process process = start("a.fmu --set faultIn=fmi2DoStep --set faultStatus=-1 --set faultAt=1");
    await(process, () -> fmu.journal().contains("hanging"));
    process.destroy();
    assertThat(process.waitFor()).isNotZero();
    assertThat(temporary).isEmptyDirectory();
    assertThat(folder.resolve("out/results.csv")).doesNotExist();
  }
}

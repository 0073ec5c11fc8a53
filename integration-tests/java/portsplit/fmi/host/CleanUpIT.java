package portsplit.fmi.host;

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
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.testing.ForeignFmu;
import portsplit.testing.TroubledFmu;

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

  private Process hanging(String options) throws Exception {
    ForeignFmu fmu = fmu();
    fmu.pack();
    Process process =
        start(
            "a.fmu --step 0.25 --stop 2 --set faultIn=fmi2DoStep --set faultStatus=-1 --set"
                + " faultAt=1"
                + options);
    await(process, () -> fmu.journal().contains("hanging"));
    return process;
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void anInterruptEndsAHungCallAndKeepsEveryRow() throws Exception {
    Process process = hanging("");
    process.destroy();
    assertThat(process.waitFor()).isNotZero();
    assertThat(temporary).isEmptyDirectory();
    assertThat(Files.readAllLines(folder.resolve("out/results.partial.csv"))).hasSize(6);
    assertThat(folder.resolve("log"))
        .content()
        .contains("was interrupted in fmi2DoStep at t = 1 s");
  }

  /**
   * Kills the JVM or the keeper. A process that has ended has no command, even before it is reaped.
   */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  @EnabledOnOs(OS.LINUX)
  void noProcessOutlivesAKill(boolean master) throws Exception {
    Process process = hanging("");
    List<ProcessHandle> host = process.descendants().toList();
    assertThat(host).hasSize(2);
    (master ? process.toHandle() : process.children().findFirst().orElseThrow()).destroyForcibly();
    assertThat(process.waitFor()).isEqualTo(master ? 137 : 1);
    while (host.stream().anyMatch(part -> part.info().command().isPresent())) {
      Thread.sleep(20);
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aCrashLeavesNoFolder() throws Exception {
    TroubledFmu.crashingIn("fmi2DoStep", folder);
    assertThat(start("a.fmu --stop 1").waitFor()).isEqualTo(1);
    assertThat(temporary).isEmptyDirectory();
  }

  @Test
  void anInterruptEndsTheProcessEvenIfAnFmuHangsInIt() throws Exception {
    Process process = hanging(" --in-process");
    process.destroy();
    assertThat(process.waitFor()).isNotZero();
    assertThat(temporary).isEmptyDirectory();
    assertThat(folder.resolve("out/results.csv")).doesNotExist();
  }
}

package portsplit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import portsplit.testing.Cases;
import portsplit.testing.Cli;
import portsplit.testing.Programs;
import portsplit.testing.TinyFmu;

/**
 * Runs a jar from which the native parts are removed, as on a platform that it was not built on.
 */
class NoNativePartsIT {
  private static Path jar;

  @TempDir Path folder;

  @BeforeAll
  static void removeNativeParts(@TempDir Path home) throws IOException {
    jar =
        Files.copy(
            Path.of(System.getProperty("portsplit.jar", "target/portsplit.jar")),
            home.resolve("portsplit.jar"));
    try (FileSystem zip = FileSystems.newFileSystem(jar);
        Stream<Path> files = Files.walk(zip.getPath("portsplit/native"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        if (!file.toString().startsWith("portsplit/native/sources")) {
          Files.delete(file);
        }
      }
    }
  }

  private Programs.Exit run(Object... arguments) throws Exception {
    List<Object> line = new ArrayList<>();
    line.addAll(
        List.of(
            Path.of(System.getProperty("java.home"), "bin/java"),
            "-XX:TieredStopAtLevel=1",
            "-jar",
            jar,
            "run",
            "--out",
            folder));
    line.addAll(List.of(arguments));
    return Programs.run(Path.of("."), Map.of(), line);
  }

  @Test
  void modelsRunInJavaWithOneNote() throws Exception {
    assertThat(run(Cases.system("shaker"), "--record", "*").ok())
        .containsOnlyOnce("no native part")
        .doesNotContain("warning");
    assertThat(Cli.summary(folder).get("engine").asText()).isEqualTo("java");
    assertThat(Cases.distance(Cases.finalState("shaker", "strang"), Cli.lastRow(folder)))
        .isLessThan(1e-12);
  }

  @Test
  @EnabledIfSystemProperty(named = "os.arch", matches = "amd64")
  void anFmuRunsAndRoundsOnlyItsOwnNumbersItsWay() throws Exception {
    new TinyFmu("lag")
        .input("u", 0)
        .state("x", 1)
        .equations("der_x = u - x")
        .onlyModelExchange()
        .pack(folder);
    new TinyFmu("rude")
        .output("y")
        .hook(TinyFmu.Hook.ON_STEP, "y = fegetround() != before; fesetround(UPWARD)")
        .hook(TinyFmu.Hook.ON_START, "before = fegetround()")
        .hook(
            TinyFmu.Hook.GLOBALS,
            "int fegetround(void), fesetround(int), before; enum { UPWARD = 0x800 };")
        .pack(folder);
    Path system =
        Files.writeString(
            folder.resolve("system.toml"),
            """
            run = { step = 0.1, stop = 1 }
            units = { lag = { fmu = "lag.fmu", tolerance = 1e-10 }, rude = { fmu = "rude.fmu" } }
            inputs = { "lag.u" = 3 }
            """);
    assertThat(run(system).ok()).containsOnlyOnce("through JNA").doesNotContain("warning");
    Map<String, double[]> rows = Cli.results(folder);
    assertThat(rows.get("lag.x")[10]).isCloseTo(3 - 2 / Math.E, within(1e-8));
    assertThat(rows.get("rude.y")[10]).isEqualTo(1);
    for (int i = 0; i < 10; i++) {
      assertThat(rows.get("time")[i]).isEqualTo(i * 0.1);
    }
  }

  @Test
  void anFmusMessageIsFormatted() throws Exception {
    String log =
        "LOGGER(NULL, \"m\", 3, \"\", \"%s is %.2f in %d of %*d at %g%%\", \"speed\", 2.5, -3, 3,"
            + " 7, 0.125); return 3";
    Path fmu = new TinyFmu("m").output("y").hook(TinyFmu.Hook.ON_STEP, log).pack(folder);
    Programs.Exit exit = run(fmu);
    assertThat(exit.status()).isEqualTo(1);
    assertThat(exit.output())
        .contains("fmi2DoStep returned", "speed is 2.50 in -3 of   7 at 0.125%");
  }
}

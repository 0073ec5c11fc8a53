package portsplit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import portsplit.fmi.archive.Archive;
import portsplit.model.Place;
import portsplit.model.Version;
import portsplit.testing.Cases;
import portsplit.testing.Cli;

class ArchiveIT {
  private static final String NAME = "portsplit-" + Version.NUMBER;

  @TempDir Path folder;

  @Test
  @EnabledOnOs(OS.LINUX)
  void theBuildLeavesAClassArchiveForAQuickStart() {
    assertThat(Path.of("target/portsplit.jsa")).isNotEmptyFile();
  }

  @Test
  void theArchiveWorksElsewhereWithNothingButJava() throws Exception {
    Path archive = Path.of("target", NAME + ".zip");
    assumeTrue(System.getProperty("quick") == null, "a quick build makes no archive");
    Archive.unpack(archive, folder.resolve("my tools"), Place.of(archive));
    // A path with no compiler and no Maven, and a Java with only the modules of a JRE.
    Shell.ok(folder, Map.of(), "mkdir bin && ln -s \"$(command -v dirname)\" bin");
    Map<String, String> bare =
        Map.of(
            "PATH",
            folder.resolve("bin").toString(),
            "JAVA_HOME",
            System.getProperty("java.home"),
            "JAVA_OPTS",
            "--limit-modules java.se,jdk.unsupported",
            "P",
            "my tools/" + NAME);
    Shell.ok(
        folder,
        bare,
        "\"$P/portsplit\" run \"$P/fmus/shaker\" --record '*' --out r && \"$P/portsplit\" export"
            + " \"$P/fmus/shaker\" --out e");

    assertThat(
            Cases.distance(Cases.finalState("shaker", "strang"), Cli.lastRow(folder.resolve("r"))))
        .isLessThan(1e-12);
    assertThat(folder.resolve("r/report.html")).content().contains("uPlot");
    Path home = folder.resolve("my tools").resolve(NAME);
    assertThat(folder.resolve("e/circuit.fmu"))
        .hasSameBinaryContentAs(home.resolve("fmus/shaker/circuit.fmu"));
    assertThat(home.resolve("portsplit.cmd")).content().contains("portsplit.jar\" %*\r\n");
  }
}

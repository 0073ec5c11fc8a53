package portsplit;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Does what the README says, as a new user would. */
class ReadmeIT {
  @TempDir Path folder;

  /** The one that is left out, mvn verify, is what runs this test. */
  @Test
  void everyCommandWorksInAFreshCopy() throws Exception {
    Path copy = Files.createDirectory(folder.resolve("fresh copy"));
    Shell.ok(
        Path.of("."),
        Map.of("COPY", copy.toString()),
        "cp -R pom.xml portsplit .mvn src fmus \"$COPY\" && rm -f \"$COPY\"/fmus/*/*.fmu");
    List<String> commands =
        CodeBlocks.of("README.md", "sh").stream()
            .flatMap(String::lines)
            .filter(line -> !line.startsWith("mvn verify"))
            .toList();
    assertThat(commands).hasSizeGreaterThan(4);

    Shell first = Shell.ok(copy, Map.of(), commands.get(0));
    assertThat(first.err()).contains("building");
    assertThat(first.out())
        .startsWith("singlerate: 500 steps")
        .contains(CodeBlocks.of("README.md", "text").get(0))
        .doesNotContain("INFO");
    assertThat(copy.resolve("results/singlerate/results.csv")).isNotEmptyFile();
    assertThat(copy.resolve("fmus/singlerate/left.fmu")).isNotEmptyFile();
    for (String command : commands.subList(1, commands.size())) {
      assertThat(Shell.ok(copy, Map.of(), command).err()).as(command).doesNotContain("building");
    }

    Shell.ok(
        folder,
        Map.of(),
        "ln -s 'fresh copy/portsplit' link && ./link run 'fresh copy/fmus/shaker'");
    assertThat(folder.resolve("results/shaker/summary.json")).isNotEmptyFile();
  }
}

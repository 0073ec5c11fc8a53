package portsplit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import portsplit.model.Version;
import portsplit.testing.Cases;

/** Does what the README and the Java page say, as a new user would. */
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

  /** The class path is what Maven gives a user of the library: none of the command line's jars. */
  @Test
  void theJavaExampleRunsOnTheLibraryAlone() throws Exception {
    Files.writeString(
        folder.resolve("Example.java"), CodeBlocks.of("docs/java-api.md", "java").get(0));
    String classPath =
        Stream.concat(
                Stream.of(
                    Path.of("target/portsplit-" + Version.NUMBER + ".jar")
                        .toAbsolutePath()
                        .toString()),
                Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                    .filter(jar -> jar.matches(".*/(ejml|jspecify)-[^/]*")))
            .collect(Collectors.joining(File.pathSeparator));
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    List<String> lines =
        Shell.ok(folder, Map.of("CLASSPATH", classPath, "JAVA", java), "\"$JAVA\" Example.java")
            .out()
            .lines()
            .toList();
    assertThat(lines).hasSize(6).last().asString().startsWith("Guaranteed");
    assertThat(Double.parseDouble(lines.get(4).split(" ")[1]))
        .isCloseTo(Cases.exact("singlerate").get("right.q[1]"), within(1e-9));
  }
}

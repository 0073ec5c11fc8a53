package portsplit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import portsplit.formats.SystemFile;
import portsplit.formats.toml.Overrides;
import portsplit.model.Version;
import portsplit.testing.Cases;

/** Builds a separate Maven project with the manual's one dependency, and runs it. */
class LibraryIT {
  private static final String MANUAL = "docs/java-api.md";
  private static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin/java").toString();
  private static final String DATA =
      """
      [run]
      step = 0.1
      stop = 1
      [units.old]
      matrices = "sparse-v7.mat"
      [units.new]
      matrices = "sparse-v73.mat"
      [units.ladder]
      matrices = "fmus/shaker/ladder"
      [[couplings]]
      ports = ["old.port2", "new.port2"]
      [[dampers]]
      ports = ["old.port1", "ladder.port1"]
      damping = 1
      [inputs]
      "old.port1" = { table = "fmus/quarter-car/road.csv", column = "fall" }
      """;

  @TempDir static Path project;
  private static String libraries;

  @BeforeAll
  static void build() throws Exception {
    Shell.ok(
        Path.of("."),
        Map.of("TO", project.toString()),
        "cp -R integration-tests/library/. fmus src/test/resources/matrices/sparse-* \"$TO\"");
    Path pom = project.resolve("pom.xml");
    Files.writeString(
        pom,
        Files.readString(pom)
            .replace("<!-- DEPENDENCY -->", CodeBlocks.of(MANUAL, "xml").get(0))
            .replace("<!-- PLUGINS -->", plugins()));
    Files.writeString(
        project.resolve("src/main/java/Example.java"), CodeBlocks.of(MANUAL, "java").get(0));
    Files.writeString(project.resolve("data.toml"), DATA);
    Files.createDirectory(project.resolve("tmp"));
    Shell.ok(
        project,
        Map.of("REPOSITORY", repository().toString()),
        "mvn -B -q -o \"-Dmaven.repo.local=$REPOSITORY\" compile dependency:build-classpath"
            + " -Dmdep.outputFile=libraries");
    libraries = Files.readString(project.resolve("libraries"));
  }

  private static String plugins() throws IOException {
    return Pattern.compile(
            "<artifactId>maven-(resources|compiler|dependency)-plugin</artifactId>\\s*<version>.*")
        .matcher(Files.readString(Path.of("pom.xml")))
        .results()
        .map(plugin -> "<plugin>" + plugin.group() + "</plugin>")
        .collect(Collectors.joining());
  }

  /** Links to all in this build's repository, and has Portsplit as mvn install would put it. */
  private static Path repository() throws IOException {
    Path repository = project.resolve("repository");
    String name = "portsplit-" + Version.NUMBER;
    Path own = Files.createDirectories(repository.resolve("portsplit/portsplit/" + Version.NUMBER));
    Files.copy(Path.of("target", name + ".jar"), own.resolve(name + ".jar"));
    Files.copy(Path.of("pom.xml"), own.resolve(name + ".pom"));
    try (Stream<Path> groups = Files.list(Path.of(System.getProperty("localRepository")))) {
      for (Path group : groups.filter(group -> !group.endsWith("portsplit")).toList()) {
        Files.createSymbolicLink(repository.resolve(group.getFileName()), group);
      }
    }
    return repository;
  }

  /** JUnit would warn of each. */
  @AfterAll
  static void removeLinks() throws IOException {
    try (Stream<Path> groups = Files.list(project.resolve("repository"))) {
      for (Path link : groups.filter(Files::isSymbolicLink).toList()) {
        Files.delete(link);
      }
    }
  }

  /** The lines that a class of the project prints. It must print no noise. */
  private static List<String> run(String main) throws Exception {
    Shell shell =
        Shell.ok(
            project,
            Map.of("JAVA", JAVA, "CLASSPATH", "target/classes:" + libraries),
            "\"$JAVA\" -Xmx48m -Djava.io.tmpdir=tmp " + main);
    // Newer JDKs warn of any native library.
    assertThat(shell.err().lines()).allMatch(line -> line.isEmpty() || line.startsWith("WARNING:"));
    return shell.out().lines().toList();
  }

  @Test
  void neitherTheCommandLineNorALoggingBindingComesAlong() {
    assertThat(libraries)
        .contains("slf4j-api")
        .doesNotContain("picocli", "logback", "log4j", "fmi4j", "kotlin", "org/lz4")
        .doesNotContainPattern("slf4j-(?!api)");
  }

  @Test
  void theManualsExampleGivesTheExactSolution() throws Exception {
    List<String> lines = run("Example");
    Overrides heavier = Overrides.NONE.and(List.of("left.mass=0.4"));
    try (SystemFile system = SystemFile.read(Cases.system("singlerate"), heavier)) {
      assertThat(Double.parseDouble(lines.get(0).split(" ")[0]))
          .isCloseTo(Cases.exact(system.network(), system.plan()).get("right.q[1]"), within(1e-9));
    }
    assertThat(lines.get(1)).startsWith("Guaranteed");
    assertThat(project.resolve("out/system.ssp")).isNotEmptyFile();
  }

  @Test
  void aSampledLoopRoundAnFmuGetsTheExactDiscretisation() throws Exception {
    double x = 0;
    double v = 0;
    List<String> lines = run("Loop");
    assertThat(lines).hasSize(40);
    for (String line : lines) {
      double rest = (9 * (1 - x) - 2 * v) / 4;
      double next = rest + (x - rest) * Math.cos(0.1) + v / 2 * Math.sin(0.1);
      v = v * Math.cos(0.1) - 2 * (x - rest) * Math.sin(0.1);
      x = next;
      assertThat(Double.parseDouble(line)).isCloseTo(x, within(1e-10));
    }
  }

  @Test
  void theLibraryWritesTheCommandsFiles() throws Exception {
    List<String> lines = run("User");
    assertThat(lines.get(0)).contains("table.damping=soft");
    assertThat(lines.subList(1, lines.size())).containsExactly("500000", "[]");

    String shaker =
        " fmus/shaker --set 'table.mass=[0.6,0.2,0.3]' --set inputs.circuit.source.frequency=8"
            + " --stop 0.25";
    String data = " data.toml --scheme midpoint --step 0.01 --out command/data";
    for (String command :
        List.of(
            "run" + shaker + " --out command/shaker",
            "export" + shaker + " --ssp --whole --out command/shaker",
            "run" + shaker + " --tolerance 1e-7 --order 6 --out command/tolerance",
            "run" + data + " --record '*.x[*]' --interval 0.1",
            "export" + data,
            "run java/shaker/system.ssp --set table.damping=0.5 --out command/ssp")) {
      String jar = Path.of("target/portsplit.jar").toAbsolutePath().toString();
      Shell shell =
          Shell.ok(project, Map.of("JAVA", JAVA, "JAR", jar), "\"$JAVA\" -jar \"$JAR\" " + command);
      assertThat(shell.err()).doesNotContain("SLF4J");
    }

    List<Path> files = filesIn(project.resolve("command"));
    assertThat(files).hasSize(4 * 3 + 5 + 3).isEqualTo(filesIn(project.resolve("java")));
    for (Path file : files) {
      Path ours = project.resolve("java").resolve(file);
      Path commands = project.resolve("command").resolve(file);
      if (file.endsWith("summary.json")) {
        assertThat(withoutWallTime(ours)).isEqualTo(withoutWallTime(commands));
      } else {
        assertThat(ours).hasSameBinaryContentAs(commands);
      }
    }
  }

  private static List<Path> filesIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(Files::isRegularFile).map(folder::relativize).sorted().toList();
    }
  }

  private static String withoutWallTime(Path summary) throws IOException {
    return Files.readString(summary).replaceFirst("\"seconds\".*", "");
  }
}

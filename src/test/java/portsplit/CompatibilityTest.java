package portsplit;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import portsplit.fmi.archive.Platform;
import portsplit.fmi.description.XmlElement;
import portsplit.model.Place;
import portsplit.testing.Cli;
import portsplit.testing.Host;
import portsplit.testing.Zips;

/** What users stored with a release, and what they wrote against it, still works. */
class CompatibilityTest {
  /** A folder of samples, and the units of its system.toml. */
  enum Release {
    OF_9A63394("released", "chain", "link", "coil"),
    OF_39BFF1B("released-39bff1b", "chain", "link", "frame");

    private final String folder;

    @SuppressWarnings("ImmutableEnumChecker") // from List.of
    private final List<String> units;

    Release(String folder, String... units) {
      this.folder = folder;
      this.units = List.of(units);
    }

    Path resolve(String name) {
      return Path.of("src/test/resources", folder, name);
    }
  }

  /** The parts of summary.json that are for people, or that tell of the machine. */
  private static final Set<String> FREE_TO_CHANGE = Set.of("seconds", "verdict", "reason");

  @TempDir Path temporary;
  private Path samples;
  private Path out;

  @BeforeEach
  void nameFolders() {
    samples = temporary.resolve("released");
    out = temporary.resolve("out");
  }

  private void copySamples(Release release) throws IOException {
    Path folder = release.resolve("");
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.toList()) {
        Files.copy(file, samples.resolve(folder.relativize(file)));
      }
    }
  }

  /** Gives the stored FMUs the binary that they were exported with, or else today's. */
  private void installRuntime(boolean released) throws IOException {
    assumeTrue(!released || Platform.host() == Platform.LINUX64, "the stored binary is for Linux");
    byte[] runtime =
        released
            ? Zips.files(read("chain.fmu")).get(Platform.LINUX64.binary("chain"))
            : Platform.host().runtime();
    try (var archives = Files.newDirectoryStream(samples, "*.{fmu,ssp}")) {
      for (Path file : archives) {
        String name = file.getFileName().toString();
        Files.write(file, withRuntime(name, read(name), runtime));
      }
    }
  }

  private static byte[] withRuntime(String name, byte[] archive, byte[] runtime)
      throws IOException {
    Map<String, byte[]> files = Zips.files(archive);
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      if (file.getKey().endsWith(".fmu")) {
        file.setValue(withRuntime(file.getKey(), file.getValue(), runtime));
      }
    }
    if (name.endsWith(".fmu")) {
      files.put(Platform.host().binary(name.replaceAll(".*/|\\.fmu", "")), runtime);
    }
    return Zips.pack(files);
  }

  private byte[] read(String name) throws IOException {
    return Files.readAllBytes(samples.resolve(name));
  }

  @ParameterizedTest
  @CsvSource({
    "OF_9A63394, system.toml, false",
    "OF_9A63394, imported.toml, true",
    "OF_9A63394, imported.toml, false",
    "OF_9A63394, system.ssp, true",
    "OF_9A63394, system.ssp, false",
    "OF_39BFF1B, system.toml, false",
    "OF_39BFF1B, imported.toml, true",
    "OF_39BFF1B, imported.toml, false",
    "OF_39BFF1B, system.ssp, true",
    "OF_39BFF1B, system.ssp, false"
  })
  void aSystemGivesTheSameResults(Release release, String file, boolean releasedRuntime)
      throws IOException {
    copySamples(release);
    installRuntime(releasedRuntime);
    Cli.ok("run", samples.resolve(file), "--interval", 0.25, "--record", "*", "--out", out);
    Path stored = release.resolve("results").resolve(file.replace('.', '-'));
    Map<String, double[]> actual = Cli.results(out);
    Map<String, double[]> expected = Cli.results(stored);
    assertThat(actual.keySet()).containsExactlyElementsOf(expected.keySet());
    for (String name : expected.keySet()) {
      // 9a63394 recorded an FMU's input a step late. It is its source's value in the same row.
      boolean late = release == Release.OF_9A63394;
      double[] values = expected.get(late ? name.replaceFirst("^\\w+\\.from\\.", "") : name);
      assertThat(actual.get(name)).as(name).containsExactly(values, within(1e-13));
    }
    assertHolds(Cli.summary(stored), Cli.summary(out), "summary.json");
  }

  /** Keys may be added, and nothing else. */
  private static void assertHolds(JsonNode expected, JsonNode actual, String path) {
    assertThat(actual.getNodeType()).as(path).isEqualTo(expected.getNodeType());
    if (expected.isObject()) {
      for (Map.Entry<String, JsonNode> entry : expected.properties()) {
        String key = entry.getKey();
        assertThat(actual.has(key)).as(path + " has " + key).isTrue();
        if (!FREE_TO_CHANGE.contains(key)) {
          assertHolds(entry.getValue(), actual.get(key), path + "." + key);
        }
      }
    } else if (expected.isArray()) {
      assertThat(actual).as(path).hasSize(expected.size());
      for (int i = 0; i < expected.size(); i++) {
        assertHolds(expected.get(i), actual.get(i), path + "[" + i + "]");
      }
    } else if (expected.isNumber()) {
      assertThat(actual.asDouble()).as(path).isCloseTo(expected.asDouble(), within(1e-13));
    } else {
      assertThat(actual).as(path).isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @EnumSource
  void exportedVariablesKeepTheirValueReferences(Release release) throws IOException {
    copySamples(release);
    Cli.ok("export", samples.resolve("system.toml"), "--ssp", "--whole", "--out", out);
    assertKept(read("system.fmu"), Files.readAllBytes(out.resolve("system.fmu")));
    Map<String, byte[]> stored = Zips.files(read("system.ssp"));
    Map<String, byte[]> exported = Zips.files(Files.readAllBytes(out.resolve("system.ssp")));
    for (String unit : release.units) {
      String name = unit + ".fmu";
      assertKept(read(name), Files.readAllBytes(out.resolve(name)));
      assertKept(stored.get("resources/" + name), exported.get("resources/" + name));
    }
  }

  private void assertKept(byte[] stored, byte[] exported) throws IOException {
    assertThat(variables(exported)).containsAll(variables(stored));
  }

  private List<String> variables(byte[] fmu) throws IOException {
    Path file = temporary.resolve("modelDescription.xml");
    Files.write(file, Zips.files(fmu).get("modelDescription.xml"));
    List<String> variables = new ArrayList<>();
    for (XmlElement variable :
        XmlElement.read(file, Place.NOWHERE).all("ModelVariables", "ScalarVariable")) {
      XmlElement type = variable.children().get(0);
      variables.add(
          Stream.of("name", "valueReference", "causality", "variability", "initial")
                  .map(attribute -> variable.text(attribute, ""))
                  .toList()
              + type.name()
              + List.of(type.text("unit", ""), type.text("start", "")));
    }
    assertThat(variables).isNotEmpty();
    return variables;
  }

  @ParameterizedTest
  @CsvSource({
    "OF_9A63394, chain.state, 1, true",
    "OF_9A63394, chain.state, 1, false",
    "OF_39BFF1B, chain-2.state, 2, true",
    "OF_39BFF1B, chain-2.state, 2, false",
    "OF_39BFF1B, chain-3.state, 3, true",
    "OF_39BFF1B, chain-3.state, 3, false"
  })
  void aSerializedStateGoesOnAsItsRunWouldHave(
      Release release, String state, int version, boolean releasedRuntime) throws IOException {
    copySamples(release);
    installRuntime(releasedRuntime);
    assertThat(read(state)).startsWith(("PSPLITST" + (char) version).getBytes(US_ASCII));
    try (var restored = new Host(read("chain.fmu"), Host.CO_SIMULATION, temporary);
        var unbroken = new Host(read("chain.fmu"), Host.CO_SIMULATION, temporary)) {
      restored.restore(read(state)).step(0.25, 0.25);
      unbroken.set("stiffness", 12);
      if (version >= 2) {
        unbroken.set("start.q[2]", 0.125);
      }
      if (version >= 3) {
        unbroken.set("moments", 2).set("horizon", 0.25).set("head.uMoment[2]", 0.5);
      }
      unbroken.start(0).set("head.u", 1).steps(2, 0.25);
      assertThat(restored.values("")).isEqualTo(unbroken.values(""));
    }
  }

  @ParameterizedTest
  @EnumSource
  void aSweepReusesItsStoredCases(Release release) throws IOException {
    copySamples(release);
    Path stored = samples.resolve("results/sweep");
    Files.delete(stored.resolve("sweep.csv"));
    assertThat(sweep("system.toml", "link.stiffness=4,6", stored)).contains("ran 0 and reused 2");
    assertThat(stored.resolve("sweep.csv"))
        .hasSameBinaryContentAs(release.resolve("results/sweep/sweep.csv"));
  }

  /** Tables and plain connections have other methods now, so their cases are out of date. */
  @ParameterizedTest
  @CsvSource({"contract.toml, ran 0 and reused 2", "imported.toml, ran 2 and reused 0"})
  void aStoredCaseIsRunAgainOnlyIfItsMethodsHaveChanged(String system, String outcome)
      throws IOException {
    copySamples(Release.OF_9A63394);
    assumeTrue(Platform.host() == Platform.LINUX64, "the stored binary is for Linux");
    assertThat(sweep(system, "chain.damping=1,2", samples.resolve("results/sweep")))
        .contains(outcome);
  }

  private String sweep(String system, String varied, Path folder) {
    return Cli.ok(
            "sweep",
            samples.resolve(system),
            "--vary",
            varied,
            "--record",
            "chain.q[1]",
            "--out",
            folder)
        .out();
  }

  /** LayoutTest holds the code to the present list. */
  @ParameterizedTest
  @EnumSource
  void theReleasedApiIsStillListed(Release release) throws IOException {
    assertThat(members(Path.of("src/test/resources/api.txt")))
        .containsAll(members(release.resolve("api.txt")));
  }

  /** Each line of the list, with the full name of its class. */
  private static List<String> members(Path list) throws IOException {
    List<String> members = new ArrayList<>();
    String owner = "";
    for (String line : Files.readAllLines(list)) {
      owner = line.startsWith(" ") ? owner : line;
      members.add(owner + ":" + line);
    }
    return members;
  }
}

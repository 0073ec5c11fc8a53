package portsplit.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TimeZone;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.model.Chain;
import portsplit.model.Spring;
import portsplit.testing.Cases;
import portsplit.testing.Cli;
import portsplit.testing.DenseUnit;
import portsplit.testing.Host;
import portsplit.testing.UnpackedSsp;
import portsplit.testing.Zips;

class ExportTest {
  private static final List<String> SHAKER =
      List.of("circuit.fmu", "table.fmu", "load.fmu", "system.ssp", "system.fmu");

  @TempDir Path folder;

  private static String description(byte[] fmu) throws IOException {
    return new String(Zips.files(fmu).get("modelDescription.xml"), StandardCharsets.UTF_8);
  }

  private Path system(String units) throws IOException {
    return Files.writeString(folder.resolve("s.toml"), "[run]\nstep = 0.3\nstop = 1\n" + units);
  }

  @Test
  void isRepeatableInAnyLocaleAndTimeZone() throws IOException {
    Locale locale = Locale.getDefault();
    TimeZone zone = TimeZone.getDefault();
    Cli.ok("export", Cases.system("shaker"), "--out", folder.resolve("a"), "--ssp", "--whole");
    try {
      Locale.setDefault(Locale.forLanguageTag("ar-EG"));
      TimeZone.setDefault(TimeZone.getTimeZone("Asia/Kathmandu"));
      Cli.ok("export", Cases.system("shaker"), "--out", folder.resolve("b"), "--ssp", "--whole");
    } finally {
      Locale.setDefault(locale);
      TimeZone.setDefault(zone);
    }
    for (String name : SHAKER) {
      Path file = folder.resolve("a").resolve(name);
      assertThat(file).hasSameBinaryContentAs(folder.resolve("b").resolve(name));
      try (var zip = new ZipFile(file.toFile())) {
        assertThat(zip.stream().map(entry -> entry.getTimeLocal().getYear())).containsOnly(2000);
      }
    }
  }

  /** OMSimulator compares all exponents, and OpenModelica's rad/s has only that of the second. */
  @Test
  void anAngularVelocityIsDefinedWithoutTheRadian() throws IOException {
    Path system =
        system(
            "[units.a]\nmatrices = '%s'\nports = { shaft = 1 }\ntakes = { shaft = 'torque' }"
                .formatted(Path.of("src/test/resources/released-39bff1b/frame").toAbsolutePath()));
    Cli.ok("export", system, "--out", folder);
    assertThat(description(Files.readAllBytes(folder.resolve("a.fmu"))))
        .containsIgnoringWhitespaces("<Unit name=\"rad/s\"><BaseUnit s=\"-1\"/></Unit>");
  }

  @Test
  void saysWhichPlatformsItPacked() throws IOException {
    String out = Cli.ok("export", Cases.system("shaker"), "--out", folder).out();
    Set<String> files = Zips.files(Files.readAllBytes(folder.resolve("load.fmu"))).keySet();
    assertThat(files).contains("documentation/index.html", "sources/load_fmu.c");
    assertThat(files).noneMatch(name -> name.matches(".*fmi2(Function|TypesPlatform).*"));
    String packed =
        files.stream()
            .filter(name -> name.startsWith("binaries/"))
            .map(name -> name.split("/")[1])
            .collect(Collectors.joining(", "));
    assertThat(out).contains("Platforms: " + packed + ", C sources");
  }

  @Test
  void differentModelsGetDifferentGuids() throws IOException {
    var random = new Random(1);
    Chain chain = Chain.of(2);
    List<byte[]> fmus = new ArrayList<>();
    Stream.of(
            chain,
            chain.wall(false),
            chain.mass(Math.nextUp(1.0)),
            Chain.of(3),
            Spring.of(1),
            // These two have the same variables.
            DenseUnit.random(random, 3, 1, 1, 3).model(),
            DenseUnit.random(random, 3, 1, 1, 3).model())
        .forEach(model -> fmus.add(Samples.fmu(model)));
    Exporter exporter = Exporter.forThisMachine(Samples.plan(0.1, 1));
    fmus.add(exporter.fmu(Samples.spec("other", chain, 1, Map.of())));
    fmus.add(exporter.fmu(Samples.spec("unit", chain, 2, Map.of())));
    fmus.add(exporter.fmu(Samples.spec("unit", chain, 1, Map.of(0, 1.0))));
    for (double gain : new double[] {1, 2}) {
      var system = new Samples().unit("a", DenseUnit.spring(1), 1).couple("a.head", "a.tail", gain);
      fmus.add(Zips.files(system.ssp(0.1, 1)).get("resources/a.fmu"));
    }
    List<String> guids = new ArrayList<>();
    for (byte[] fmu : fmus) {
      guids.add(description(fmu).replaceFirst("(?s).*guid=\"(.*?)\".*", "$1"));
    }
    assertThat(guids).doesNotHaveDuplicates().allMatch(guid -> guid.matches("\\{[-0-9a-f]{36}}"));
  }

  @Test
  void aUnitIsLargeFromTenThousandAndOneStates() throws IOException {
    assertThat(description(Samples.fmu(Chain.of(5000)))).contains("<ModelExchange", "\"q[5000]\"");
    assertThat(description(Samples.fmu(Chain.of(5000).couplingStiffness(1))))
        .doesNotContain("<ModelExchange", "\"q[4999]\"");
  }

  @Test
  void aLargeUnitShowsItsPortsEnergiesAndChosenStates() throws IOException {
    Path system =
        system(
            """
            [units.rod]
            model = "msd-chain"
            masses = 100000
            mass = 1
            stiffness = 1
            initial = { "q[50000]" = 2 }
            expose = ["p[50000]"]
            """);
    assertThat(Cli.ok("export", system, "--out", folder).err()).contains("rod is large");
    byte[] fmu = Files.readAllBytes(folder.resolve("rod.fmu"));
    assertThat(description(fmu).length()).isLessThan(21_000);
    try (Host host = new Host(fmu, Host.CO_SIMULATION, folder).start(0).steps(1, 1e-6)) {
      assertThat(host.names().stream().filter(name -> name.matches("[pq]\\[.*")))
          .containsExactly("q[1]", "p[50000]", "q[50000]", "q[100000]");
      assertThat(host.get("p[50000]")).isCloseTo(-4e-6, within(1e-16)); // two springs pull 2 N each
      assertThat(host.get("energy")).isCloseTo(4, within(1e-12));
    }
  }

  @Test
  void anSspEndsAtItsLastWholeStep() throws IOException {
    Path system = system("[units.a]\nmodel = \"spring\"\nstiffness = 1\n");
    assertThat(Cli.ok("export", system, "--out", folder, "--ssp").err()).contains("whole steps");
    UnpackedSsp ssp = UnpackedSsp.of(Files.readAllBytes(folder.resolve("system.ssp")), folder);
    assertThat(ssp.stop()).isCloseTo(0.9, within(1e-15));
  }

  @Test
  void namesInAnSspAreThoseThatOmSimulatorTakes() throws IOException {
    String units =
        """
        [[couplings]]
        ports = ["a-b.head", "_c.head"]
        [units]
        a-b = { model = "spring", stiffness = 1 }
        _c = { model = "spring", stiffness = 1 }
        """;
    Path system = Files.move(system(units), folder.resolve("2 springs.toml"));
    assertThat(Cli.ok("export", system, "--out", folder, "--ssp").out())
        .contains("a-b is named a_b");
    try (var master = new PlainMaster(Files.readAllBytes(folder.resolve("system.ssp")), folder)) {
      assertThat(master.start().finish(0))
          .containsEntry("a_b.clock", 4.0)
          .containsKey("unit_c.clock");
    }
    assertThat(
            Zips.files(Files.readAllBytes(folder.resolve("system.ssp"))).get("SystemStructure.ssd"))
        .asString(StandardCharsets.UTF_8)
        .contains("name=\"system_2_springs\"");
    system = system(units + "unit_c = { model = 'spring', stiffness = 1 }");
    Cli.run("export", system, "--out", folder, "--ssp").fails(2, "s.toml", "two units unit_c");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--ssp", "--whole"})
  void aPlainConnectionIsRefusedAndNothingIsWritten(String option) throws IOException {
    Path system =
        system(
            """
            [units.a]
            model = "msd-chain"
            masses = 1
            mass = 1
            stiffness = 1
            [[connections]]
            from = "a.head.y"
            to = "a.tail.u"
            """);
    Cli.run("export", system, "--out", folder.resolve("out"), option)
        .fails(2, "s.toml", "a plain connection", option + " is not possible");
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @Test
  void aUnitNamedSystemCannotShareItsFileWithTheWhole() throws IOException {
    Path system = system("[units.System]\nmodel = \"spring\"\nstiffness = 1\n");
    Cli.run("export", system, "--out", folder, "--whole").fails(2, "needs another name");
  }
}

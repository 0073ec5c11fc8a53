package portsplit.export.modelica;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import portsplit.Simulation;
import portsplit.fmi.archive.Platform;
import portsplit.model.InputException;
import portsplit.model.Matrices;
import portsplit.testing.Cases;
import portsplit.testing.Cli;

/** What {@code export --modelica} writes and says, also for bad input. */
class ModelicaPackageTest {
  private static final String LADDER =
      "matrices = '" + Path.of("fmus/shaker/ladder").toAbsolutePath() + "'\n";

  @TempDir Path folder;

  private static String chain(String name, int masses) {
    return "[units.%s]\nmodel = 'msd-chain'\nmasses = %s\nmass = 1\nstiffness = 1\n"
        .formatted(name, masses);
  }

  private Cli export(String name, String units) throws IOException {
    Path file = Files.writeString(folder.resolve(name + ".toml"), "[run]\nstop = 1\n" + units);
    return Cli.run("export", file, "--modelica", "--out", folder.resolve("out"));
  }

  private Generated generated(String name) throws IOException {
    return Generated.in(folder.resolve("out").resolve(name));
  }

  @Test
  void thePackageRunsTheFmusThatLieBesideIt() throws IOException {
    Cli.ok("export", Cases.system("singlerate"), "--modelica", "--out", folder);
    assertThat(folder.toFile().list())
        .containsExactlyInAnyOrder("left.fmu", "right.fmu", "singlerate", "import.mos");
    try (var fmu = FileSystems.newFileSystem(folder.resolve("left.fmu"))) {
      for (String file :
          List.of("modelDescription.xml", "resources/model.bin", Platform.host().binary("left"))) {
        assertThat(folder.resolve("singlerate/Resources/FMUs/left/" + file))
            .hasBinaryContent(Files.readAllBytes(fmu.getPath(file)));
      }
    }
  }

  @Test
  void theScriptNamesItsFolderAsTextAndKnowsItsOwnPackage() throws IOException {
    Path out = folder.resolve("it's \"my\" a\\b");
    Set<String> revisions = new HashSet<>();
    for (String mass : List.of("left.mass=1", "left.mass=2")) {
      Cli.ok("export", Cases.system("singlerate"), "--set", mass, "--modelica", "--out", out);
      String revision =
          Generated.in(out.resolve("singlerate"))
              .text()
              .replaceFirst("(?s).*revisionId = (\".*?\").*", "$1");
      assertThat(out.resolve("import.mos"))
          .content()
          .contains(revision, "/it's \\\"my\\\" a\\\\b\", \".\"}");
      revisions.add(revision);
    }
    assertThat(revisions).hasSize(2);
  }

  @Test
  void namesThatModelicaCannotTakeAreChangedAndReported() throws IOException {
    Cli cli =
        export(
            "sample",
            chain("model", 1)
                + chain("model_", 1)
                + chain("rear-axle", 1)
                + chain("Example", 1)
                + "[units.end]\n"
                + LADDER
                + "ports = ['input', 'x']\ntakes = { input = 'voltage', x = 'voltage' }\n"
                + "[[dampers]]\nports = ['model.head', 'rear-axle.head']\ndamping = 1\n");
    assertThat(cli.out())
        .contains(
            "sample is named sample_",
            "model is named model__",
            "rear-axle is named rear_axle",
            "Example is named Example_",
            "end.input is named end_.input_",
            "end.x is named end_.x_");
    assertThat(generated("sample_").model("Example"))
        .contains(
            ".sample_.model_ model_ ",
            "connect(model__.head,",
            "connect(rear_axle.head,",
            "end_.x_)");
    assertThat(generated("sample_").equations("end_"))
        .contains("der(x[4]) = A[7]*x[3] + A[8]*x[4] + x_.v");
  }

  @Test
  void aUnitThatCannotBeImportedIsNamedAndTheExampleIsPartial() throws IOException {
    Cli.ok("export", Cases.system("singlerate"), "--out", folder);
    Cli cli =
        export(
            "mixed",
            chain("long", 5001)
                + "[units.other]\nfmu = 'left.fmu'\n"
                + "[units.small]\nmodel = 'spring'\nstiffness = 1\n"
                + "[[couplings]]\nports = ['small.head', 'long.head']\n");
    assertThat(cli.status()).isZero();
    assertThat(cli.err())
        .contains(
            "mixed.toml:3: unit long gets no Modelica component: with 10002 states",
            "split it",
            "unit other gets no Modelica component",
            "importFMU",
            "mixed.Example is partial");
    assertThat(generated("mixed").text())
        .contains("partial model Example", "small_tail_drive")
        .doesNotContain("long", "other", "small_head");
  }

  @Test
  void withNoComponentAtAllNothingIsWritten() throws IOException {
    export("large", chain("long", 5001))
        .fails(2, "large.toml:3", "unit long gets no Modelica component");
    assertThat(folder.resolve("out")).doesNotExist();
    var massless = new DMatrixRMaj(new double[][] {{1, 0}, {0, 0}});
    var structure =
        Matrices.secondOrder(
            massless, null, CommonOps_DDRM.identity(2), new DMatrixRMaj(new double[] {1, 0}));
    assertThatThrownBy(() -> Generated.of(new Simulation().unit("frame", structure), folder))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("unit frame", "algebraic states", "give each node a mass");
  }

  @Test
  void whatAPortTakesIsCheckedAndGivesItsUnits() throws IOException {
    String unit = "[units.c]\n" + LADDER;
    export("a", unit + "takes = { port3 = 'force' }").fails(2, "a.toml:5", "unknown port 'port3'");
    export("a", unit + "takes = { port1 = 'electrical' }").fails(2, "a.toml:5", "voltage, current");
    Cli both =
        export(
            "a",
            unit
                + "takes = { port1 = 'Voltage', port2 = 'voltage' }\n"
                + "[[couplings]]\n"
                + "ports = ['c.port1', 'c.port2']");
    assertThat(both.err()).contains("both take V", "write [[joints]]");
    assertThat(folder.resolve("out/a/Resources/FMUs/c/modelDescription.xml"))
        .content()
        .contains(
            "<BaseUnit kg=\"1\" m=\"2\" s=\"-3\" A=\"-1\"/>",
            "<BaseUnit A=\"1\"/>",
            "<Real unit=\"V\"");
  }
}

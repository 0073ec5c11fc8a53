package portsplit.formats.ssp;

import static org.assertj.core.api.Assertions.assertThat;
import static portsplit.formats.ssp.Ssd.adder;
import static portsplit.formats.ssp.Ssd.binding;
import static portsplit.formats.ssp.Ssd.component;
import static portsplit.formats.ssp.Ssd.connection;
import static portsplit.formats.ssp.Ssd.connector;
import static portsplit.formats.ssp.Ssd.description;
import static portsplit.formats.ssp.Ssd.elements;
import static portsplit.formats.ssp.Ssd.launch;
import static portsplit.formats.ssp.Ssd.real;
import static portsplit.formats.ssp.Ssd.run;
import static portsplit.formats.ssp.Ssd.system;
import static portsplit.formats.ssp.Ssd.tag;

import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import portsplit.formats.SystemFile;
import portsplit.formats.ssp.Ssd.Outcome;
import portsplit.formats.toml.Overrides;
import portsplit.testing.TinyFmu;

/** Components that are not FMUs, signal dictionaries and annotations. */
class HierarchyTest {
  /** Adds 1 m to its input, unless {@code a.k} is bound anew. */
  private static final String STAGE =
      connector("i", "input", "")
          + connector("o", "output", "")
          + binding(real("a.k", 1))
          + elements(component("a", "m"))
          + connection(".i", "a.u")
          + connection("a.y", ".o");

  @TempDir static Path folder;

  @BeforeAll
  static void buildFiles() throws IOException {
    adder(folder, "m", "unit=\"m\"");
    adder(folder, "bare", "");
    Path parts = Files.createDirectory(folder.resolve("my parts"));
    Files.writeString(
        parts.resolve("stage.ssd"), description(STAGE.replace("m.fmu", "../m.fmu"), ""));
    try (var ssp = FileSystems.newFileSystem(parts.resolve("stage.ssp"), Map.of("create", true))) {
      Files.copy(folder.resolve("m.fmu"), ssp.getPath("m.fmu"));
      Files.writeString(ssp.getPath("SystemStructure.ssd"), description(STAGE, ""));
      Files.writeString(ssp.getPath("B.ssd"), description(STAGE.replace("'1.0'/>", "'2'/>"), ""));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "definition, my%20parts/stage.ssd, 11",
    "package, my parts/stage.ssp, 11",
    "package, my%20parts/stage.ssp#B.ssd, 12",
    "definition, #stage, 11"
  })
  void aComponentCanBeASystem(String type, String source, double expected) throws IOException {
    String named = "type='application/x-ssp-%s' source='%s' name=".formatted(type, source);
    String system =
        elements(
                tag("Component", named + "'p'"),
                tag("Component", named + "'q'", binding(real("a.k", 10))),
                tag("System", "name='model' id='stage'", STAGE))
            + connection("p.o", "q.i");
    assertThat(run(folder, system).get("q_a.y")).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "s.ssd, contains itself",
    "./x/../s.ssd, contains itself",
    "#loop, contains itself",
    "#none, no system has the id 'none'"
  })
  void aSystemThatCannotBeMadeIsRefused(String source, String message) throws IOException {
    String again =
        tag("Component", "name='c' type='application/x-ssp-definition' source='" + source + "'");
    launch(folder, elements(tag("System", "name='a' id='loop'", elements(again))), "")
        .fails(2, "s.ssd:2", message);
  }

  @ParameterizedTest
  @CsvSource({"input, output, true", "inout, inout, false"})
  void aDictionaryCarriesASignalBetweenLevels(String in, String out, boolean inline)
      throws IOException {
    String entries =
        tag(
            "SignalDictionary",
            "",
            "<DictionaryEntry name='x'><Real unit='cm'/></DictionaryEntry>");
    Files.writeString(folder.resolve("bus.ssb"), entries);
    String bus =
        inline
            ? tag("SignalDictionary", "name='bus'", entries)
            : tag("SignalDictionary", "name='bus' source='bus.ssb'");
    String reference = "name='r' dictionary='bus'";
    String reader =
        system(
            "sub",
            elements(
                tag("SignalDictionaryReference", reference, connector("x", out, "")),
                component("b", "bare")),
            connection("b.u", "r.x"));
    String system =
        elements(
                component("a", "m", binding(real("k", 2))),
                tag("SignalDictionaryReference", reference, connector("x", in, "")),
                reader)
            + connection("a.y", "r.x")
            + tag("SignalDictionaries", "", bus);
    assertThat(run(folder, system).get("sub_b.y")).isEqualTo(200);
    launch(folder, system + connection("a.y", "r.x"), "")
        .fails(2, "bus.x has two incoming connections");
    launch(folder, system.replace("dictionary='bus'", "dictionary='bux'"), "")
        .fails(2, "unknown signal dictionary 'bux'");
  }

  @ParameterizedTest
  @CsvSource({"any, 0", "CoSimulation, 1", "ModelExchange, 0"})
  void anImplementationIsKeptTo(String implementation, double steppedItself) throws IOException {
    new TinyFmu("both")
        .modelExchange()
        .state("x", 1)
        .output("stepped")
        .equations("der_x = -x")
        .hook(TinyFmu.Hook.ON_STEP, "stepped = 1")
        .pack(folder);
    String a =
        tag("Component", "name='a' source='both.fmu' implementation='" + implementation + "'");
    assertThat(
            run(folder, elements(a, component("b", "bare")) + connection("a.x", "b.u"))
                .get("a.stepped"))
        .isEqualTo(steppedItself);
    launch(folder, elements(a.replace("both", "bare").replace(implementation, "ModelExchange")), "")
        .fails(2, "s.ssd:2", "bare.fmu does not offer");
  }

  @Test
  void aTableComponentDrivesInputs() throws IOException {
    Files.writeString(folder.resolve("t.csv"), "time,x,z\n0,500,0\n2,500,0\n");
    String table =
        tag(
            "Component",
            "name='t' type='application/table' source='t.csv'",
            connector("x", "output", "mm"));
    String system =
        elements(table, component("a", "m"))
            + connection("t.x", "a.u", "", "<LinearTransformation offset='1'/>");
    assertThat(run(folder, system).get("a.y")).isEqualTo(1.5);
  }

  @Test
  void whatIsRunOtherwiseThanAskedIsNamed() throws IOException {
    String system =
        elements(
                tag("Component", "name='blank' source=''", connector("o", "output", "")),
                tag(
                    "Component",
                    "name='a' source='proxyfmu://localhost?file=m.fmu' information_delay='1'",
                    binding(real("u", 3))))
            + connection("blank.o", "a.u")
            + "<Annotations><Annotation type='org.example.scenario'/></Annotations>";
    Outcome outcome = run(folder, system);
    assertThat(outcome.get("a.y")).isEqualTo(3);
    assertThat(outcome.warnings())
        .contains(
            "blank has no source",
            "without the proxy",
            "information_delay",
            "org.example.scenario");
  }

  @ParameterizedTest
  @CsvSource({
    "<Annotations><SimulationInformation><FixedStepMaster"
        + " stepSize=\"0.1\"/></SimulationInformation></Annotations>, 0.1",
    "<SimulationInformation><FixedStepMaster stepSize=\"0.2\"/></SimulationInformation>, 0.2",
    "<Algorithm><FixedStepAlgorithm baseStepSize=\"0.25\"/></Algorithm>, 0.25",
    "<VariableStepSolver maximumStepSize=\"0.001\"/>, 0.001",
    "<VariableStepSolver maximumStepSize=\"0.1\"/>, 0.002"
  })
  void anAnnotationGivesTheStep(String inside, double step) throws IOException {
    String annotation =
        tag("Annotations", "", tag("Annotation", "type='org.openmodelica'", inside));
    Path file =
        Files.writeString(
            folder.resolve("s.ssd"), description(elements(component("a", "m")) + annotation, ""));
    try (SystemFile system = SystemFile.read(file, Overrides.NONE)) {
      assertThat(system.plan().step()).isEqualTo(step);
    }
  }

  @Test
  void systemsThatDoubleAtEachLevelMeetTheLimitOnUnits() throws IOException {
    new TinyFmu("leaf").output("y").pack(folder);
    String inner = tag("Component", "name='leaf' source='leaf.fmu'");
    for (int level = 0; level < 40; level++) {
      String file = "level" + level + ".ssd";
      Files.writeString(
          folder.resolve(file),
          tag(
              "SystemStructureDescription",
              "version='1.0' name='s'",
              tag("System", "name='s'", elements(inner))));
      String rest = " type='application/x-ssp-definition' source='" + file + "'";
      inner = tag("Component", "name='x'" + rest) + tag("Component", "name='y'" + rest);
    }
    launch(folder, elements(inner), "").fails(2, "limit of 20000 units");
  }
}

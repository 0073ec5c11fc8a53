package portsplit.formats.ssp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.fmi.archive.Platform;
import portsplit.formats.SystemFile;
import portsplit.formats.toml.Overrides;
import portsplit.model.InputException;
import portsplit.testing.Cases;
import portsplit.testing.Cli;

class SspReaderTest {
  /**
   * A free mass at 2 m/s is read through a subsystem as the force on a second one: 200 cm/s, times
   * 0.03, plus 1, is 7 N. The outermost binding makes the second mass 4 kg.
   */
  private static final String NESTED =
      """
      <ssd:SystemStructureDescription version="1.0" name="n" xmlns:ssd="d" xmlns:ssc="c" xmlns:ssv="v" >
      <ssd:System name="top">
        <ssd:ParameterBindings>
          <ssd:ParameterBinding source="outer%20values.ssv">
            <ssd:ParameterMapping><ssm:ParameterMapping><ssm:MappingEntry source="half" target="sub.m">
              <ssc:LinearTransformation factor="2"/></ssm:MappingEntry></ssm:ParameterMapping></ssd:ParameterMapping>
          </ssd:ParameterBinding>
          <ssd:ParameterBinding prefix="source."><ssd:ParameterValues><ssv:ParameterSet><ssv:Parameters>
            <ssv:Parameter name="p[1]"><ssv:Real value="2"/></ssv:Parameter>
            <ssv:Parameter name="nothing"><ssv:Real value="2"/></ssv:Parameter>
          </ssv:Parameters></ssv:ParameterSet></ssd:ParameterValues></ssd:ParameterBinding>
        </ssd:ParameterBindings>
        <ssd:Elements>
          <ssd:Component name="source" source="mass.fmu"/>
          <ssd:System name="sub">
            <ssd:Connectors>
              <ssd:Connector name="in" kind="input"><ssc:Real unit="cm/s"/></ssd:Connector>
              <ssd:Connector name="m" kind="parameter"><ssc:Real unit="kg"/></ssd:Connector>
            </ssd:Connectors>
            <ssd:Elements><ssd:Component name="load" source="mass.fmu"><ssd:ParameterBindings><ssd:ParameterBinding>
              <ssd:ParameterValues><ssv:ParameterSet><ssv:Parameters>
                <ssv:Parameter name="mass"><ssv:Real value="99"/></ssv:Parameter>
                <ssv:Parameter name="tail.u"><ssv:Real value="5"/></ssv:Parameter>
              </ssv:Parameters></ssv:ParameterSet></ssd:ParameterValues>
            </ssd:ParameterBinding></ssd:ParameterBindings></ssd:Component></ssd:Elements>
            <ssd:Connections>
              <ssd:Connection startElement="load" startConnector="head.u" endConnector="in" suppressUnitConversion="true">
                <ssc:LinearTransformation factor="0.03" offset="1"/></ssd:Connection>
              <ssd:Connection startConnector="m" endElement="load" endConnector="mass"/>
            </ssd:Connections>
          </ssd:System>
        </ssd:Elements>
        <ssd:Connections><ssd:Connection startElement="source" startConnector="head.y" endElement="sub" endConnector="in"/></ssd:Connections>
      </ssd:System>
      <ssd:Units>
        <ssc:Unit name="cm/s"><ssc:BaseUnit m="1" s="-1" factor="0.01"/></ssc:Unit>
        <ssc:Unit name="kg"><ssc:BaseUnit kg="1"/></ssc:Unit>
        <ssc:Unit name="g"><ssc:BaseUnit kg="1" factor="0.001"/></ssc:Unit>
      </ssd:Units>
      <ssd:DefaultExperiment startTime="1" stopTime="3"/>
      </ssd:SystemStructureDescription>
      """;

  @TempDir Path folder;

  @BeforeEach
  void writeResources() throws IOException {
    Path toml =
        Files.writeString(
            folder.resolve("s.toml"),
            """
            run = { step = 0.1, stop = 1 }
            units.mass = { model = "msd-chain", masses = 1, mass = 1, stiffness = 0 }
            """);
    Cli.ok("export", toml, "--out", folder);
    Files.writeString(
        folder.resolve("outer values.ssv"),
        """
        <ParameterSet><Parameters><Parameter name="half"><Real value="2000" unit="g"/></Parameter></Parameters></ParameterSet>
        """);
  }

  private Cli run(String description) throws IOException {
    return Cli.run(
        "run",
        Files.writeString(folder.resolve("s.ssd"), description),
        "--record",
        "*",
        "--out",
        folder);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void nestedSystemsBindingsUnitsAndTransformationsApply(boolean dialect) throws IOException {
    String asOthersWrite =
        NESTED
            .replace(" startConnector=\"m\"", " startElement=\"\" startConnector=\"m\"")
            .replace("\"99\"", "\"99\" unit=\"[kg]\"");
    Cli cli = run(dialect ? asOthersWrite : NESTED);
    assertThat(cli.status()).as(cli.err()).isZero();
    assertThat(cli.err()).contains("s.ssd:10", "source.nothing", "no effect");
    assertThat(Cli.lastRow(folder)).containsEntry("time", 3.0);
    assertThat(Cli.lastRow(folder).get("sub_load.head.y"))
        .isCloseTo((7 + 5) * 2 / 4.0, within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(strings = {"singlerate", "shaker"})
  void ourOwnArchiveGivesTheStrangResult(String name) throws IOException {
    Cli.ok("export", Cases.system(name), "--ssp", "--out", folder);
    Cli.ok("run", folder.resolve("system.ssp"), "--record", "*", "--interval", 1, "--out", folder);
    assertThat(Cases.distance(Cases.finalState(name, "strang"), Cli.lastRow(folder)))
        .isLessThan(1e-12);
    assertThat(Cli.summary(folder).at("/energy/couplingResidual").asDouble())
        .isCloseTo(0, within(1e-14));
    assertThat(Cli.summary(folder).at("/verdict").asText()).contains("couple themselves");
    assertThat(Cli.summary(folder).at("/couplings")).isEmpty();
    Cli.run("run", folder.resolve("system.ssp"), "--step", 0.01, "--out", folder)
        .fails(1, "expected a step of");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          LinearTransformation factor="0.03" | IntegerMappingTransformation x="0"        | a mapping cannot be applied to the Real head.y
          <ssd:Component name="source"       | <ssd:Template name="s"                    | s.ssd:14: <Template> is not supported
          name="source" source               | name="source" type="text/x-modelica" source | text/x-modelica are not supported
          name="source" source="mass.fmu"    | name="source" source="no.fmu"             | no.fmu: no such file
          name="source" source="mass.fmu"    | name="source" source="ftp:mass.fmu"       | only relative paths
          <ssv:Real value="99"/>             | <ssv:Binary value="00"/>                  | Binary parameters are not supported
          kind="input"                       | kind="inward"                             | unknown kind 'inward'
          name="source" source               | name="sub" source                         | two elements of one system are named 'sub'
          name="source" source               | name="source" implementation="CS" source  | unknown implementation 'CS'
          prefix="source."                   | source="a.ssv"                            | has both a source and a <ParameterSet>
          source="outer                      | sourceBase="component" source="outer      | needs a component
          source="outer                      | type="text/csv" source="outer             | the type text/csv is not supported
          factor="0.03"                      | factor="NaN"                              | factor must be
          <ssv:Real value="99"/>             | <ssv:Boolean value="yes"/>                | unknown Boolean 'yes'
          kind="input"                       | kind="output"                             | both take a value
          startConnector="head.y"            | startConnector="head.z"                   | unknown connector 'source.head.z'
          version="1.0"                      | version="3.0"                             | SSP version 3.0 is not supported
          """)
  void whatIsNotSupportedIsNamed(String right, String wrong, String message) throws IOException {
    run(NESTED.replace(right, wrong)).fails(2, "s.ssd:", message);
  }

  @Test
  void aSourceCannotLeaveItsArchive() throws IOException {
    Path archive = folder.resolve("s.ssp");
    try (var zip = new ZipOutputStream(Files.newOutputStream(archive))) {
      zip.putNextEntry(new ZipEntry("SystemStructure.ssd"));
      zip.write(NESTED.replace("mass.fmu", "../mass.fmu").getBytes(StandardCharsets.UTF_8));
    }
    Cli.run("check", archive).fails(2, "s.ssp: SystemStructure.ssd:14", "leaves the archive");
  }

  @Test
  void anFmuInAnArchiveIsCalledByItsPlaceThere() throws IOException {
    Cli.ok("export", Cases.system("singlerate"), "--ssp", "--out", folder);
    try (var ssp = FileSystems.newFileSystem(folder.resolve("system.ssp"));
        var fmu = FileSystems.newFileSystem(ssp.getPath("resources/left.fmu"))) {
      Files.delete(fmu.getPath(Platform.host().binary("left")));
      Files.delete(fmu.getPath("sources/left_fmu.c"));
    }
    Cli.run("check", folder.resolve("system.ssp"))
        .fails(2, "system.ssp: resources/left.fmu: ", "has no source file");
  }

  @Test
  void mutatedDescriptionsEndInASystemOrAClearError() throws IOException {
    var random = new Random(8);
    List<MatchResult> values = Pattern.compile("(?<==\")[^\"]*").matcher(NESTED).results().toList();
    List<String> odd = List.of("", "NaN", "1e999", "..", "%", "\u00fc");
    int refused = 0;
    for (int trial = 0; trial < 150; trial++) {
      MatchResult value = values.get(random.nextInt(values.size()));
      String other =
          trial % 2 == 0
              ? odd.get(random.nextInt(odd.size()))
              : values.get(random.nextInt(values.size())).group();
      Path file =
          Files.writeString(
              folder.resolve("s.ssd"),
              NESTED.substring(0, value.start()) + other + NESTED.substring(value.end()));
      try (SystemFile system = SystemFile.read(file, Overrides.NONE)) {
        assertThat(system.network().units()).hasSize(2);
      } catch (InputException e) {
        assertThat(e).hasMessageContaining(folder.toString());
        refused++;
      }
    }
    assertThat(refused).isBetween(30, 140);
  }
}

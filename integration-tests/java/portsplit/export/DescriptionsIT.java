package portsplit.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import javax.xml.validation.Validator;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.xml.sax.SAXException;
import portsplit.testing.Cases;
import portsplit.testing.Cli;
import portsplit.testing.Maestro;
import portsplit.testing.Programs;
import portsplit.testing.Zips;

/** The model descriptions of the shipped FMUs. */
class DescriptionsIT {
  private static final Path KEPT = Path.of("modelDescription");

  /** Prints the number of faults that VDMCheck finds in each file, and the faults. */
  private static final String CHECKER =
      """
      class Check {
        public static void main(String[] files) throws Exception {
          for (String file : files) {
            var faults = new maestro.MaestroCheckFMI2().check(new java.io.FileInputStream(file));
            System.out.println(file + " has " + faults.size() + " " + faults);
          }
        }
      }
      """;

  /** SYSTEM/UNIT.xml, SYSTEM/ssp/UNIT.xml, and one whole system. */
  private static final Map<String, String> SHIPPED = new TreeMap<>();

  @TempDir static Path folder;

  @BeforeAll
  static void read() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("fmus"), 2)) {
      for (Path file : files.toList()) {
        String name = Path.of("fmus").relativize(file).toString();
        if (name.endsWith(".fmu")) {
          add(name, Files.readAllBytes(file));
        } else if (name.endsWith(".ssp")) {
          for (var entry : Zips.files(Files.readAllBytes(file)).entrySet()) {
            if (entry.getKey().endsWith(".fmu")) {
              add(
                  Path.of(name).getParent() + entry.getKey().replace("resources", "/ssp"),
                  entry.getValue());
            }
          }
        }
      }
    }
    Cli.ok("export", Cases.system("shaker"), "--out", folder, "--whole");
    add("shaker/whole/system.fmu", Files.readAllBytes(folder.resolve("system.fmu")));
    assertThat(SHIPPED).containsKeys("singlerate/left.xml", "singlerate/ssp/left.xml");
  }

  private static void add(String name, byte[] fmu) throws IOException {
    byte[] xml = Zips.files(fmu).get("modelDescription.xml");
    SHIPPED.put(name.replace(".fmu", ".xml"), new String(xml, StandardCharsets.UTF_8));
  }

  private static Validator validator(String schema) throws SAXException {
    return SchemaFactory.newDefaultInstance().newSchema(new StreamSource(schema)).newValidator();
  }

  private static void validate(Validator validator, String xml) throws SAXException, IOException {
    validator.validate(new StreamSource(new StringReader(xml)));
  }

  @Test
  void theKeptCopiesAreCurrent() throws IOException {
    List<String> units = SHIPPED.keySet().stream().filter(n -> n.split("/").length == 2).toList();
    for (String name : units) {
      if (Boolean.getBoolean("regenerate")) {
        Files.createDirectories(KEPT.resolve(name).getParent());
        Files.writeString(KEPT.resolve(name), SHIPPED.get(name));
      }
      assertThat(KEPT.resolve(name))
          .as("see modelDescription/README.md")
          .usingCharset(StandardCharsets.UTF_8)
          .hasContent(SHIPPED.get(name));
    }
    try (Stream<Path> files = Files.walk(KEPT)) {
      assertThat(
              files.map(file -> KEPT.relativize(file).toString()).filter(n -> n.endsWith(".xml")))
          .containsExactlyInAnyOrderElementsOf(units);
    }
  }

  @Test
  void allMeetTheFmiSchema() throws Exception {
    Validator fmi =
        validator("jar:" + Maestro.JAR.toUri() + "!/fmi2schema/fmi2ModelDescription.xsd");
    for (String xml : SHIPPED.values()) {
      validate(fmi, xml);
    }
    String wrong = SHIPPED.get("shaker/load.xml").replace("\"input\"", "\"in\"");
    assertThatThrownBy(() -> validate(fmi, wrong)).isInstanceOf(SAXException.class);
  }

  @Test
  void allAnnotationsMeetOurSchema() throws Exception {
    Validator ours = validator(KEPT.resolve("portsplit.xsd").toUri().toString());
    UnaryOperator<String> tool = xml -> xml.replaceFirst("(?s).*(<Tool .*</Tool>).*", "$1");
    for (String xml : SHIPPED.values()) {
      validate(ours, tool.apply(xml));
    }
    String twice = tool.apply(SHIPPED.get("shaker/load.xml")).replace("\"tail\"", "\"head\"");
    assertThatThrownBy(() -> validate(ours, twice)).isInstanceOf(SAXException.class);
  }

  /** VDMCheck takes seconds for each long chain, so only CI gives it more than the shaker. */
  @Test
  void vdmCheckFindsNothing() throws Exception {
    Map<String, String> checked = new TreeMap<>(SHIPPED);
    checked.keySet().removeIf(name -> !Programs.CI && !name.startsWith("shaker/"));
    List<String> good = checked.keySet().stream().map(name -> name.replace('/', '-')).toList();
    checked.put("wrong", SHIPPED.get("shaker/load.xml").replace("\"tail.u\"", "\"head.u\""));
    List<String> files = new ArrayList<>();
    for (Map.Entry<String, String> xml : checked.entrySet()) {
      files.add(xml.getKey().replace('/', '-'));
      Files.writeString(folder.resolve(files.get(files.size() - 1)), xml.getValue());
    }
    Files.writeString(folder.resolve("Check.java"), CHECKER);
    assertThat(Maestro.java(folder, "Check.java", files.toArray(String[]::new)))
        .contains(good.stream().map(name -> name + " has 0 ").toList())
        .containsPattern("wrong has [1-9]");
  }
}

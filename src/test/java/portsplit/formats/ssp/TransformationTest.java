package portsplit.formats.ssp;

import static org.assertj.core.api.Assertions.assertThat;
import static portsplit.formats.ssp.Ssd.binding;
import static portsplit.formats.ssp.Ssd.component;
import static portsplit.formats.ssp.Ssd.connection;
import static portsplit.formats.ssp.Ssd.elements;
import static portsplit.formats.ssp.Ssd.entry;
import static portsplit.formats.ssp.Ssd.launch;
import static portsplit.formats.ssp.Ssd.mapping;
import static portsplit.formats.ssp.Ssd.parameter;
import static portsplit.formats.ssp.Ssd.run;
import static portsplit.formats.ssp.Ssd.set;
import static portsplit.formats.ssp.Ssd.system;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import portsplit.testing.TinyFmu;

/** Boolean, Integer and Enumeration mappings. */
class TransformationTest {
  private static final String GEARS =
      "<Enumerations><Enumeration name='Gear'><Item name='slow' value='10'/><Item name='fast'"
          + " value='20'/></Enumeration></Enumerations>";

  @TempDir static Path folder;

  /** Each has the parameter k, the output y = k and the input u. */
  @BeforeAll
  static void buildFmus() throws IOException {
    relay("int", "Integer", 0).pack(folder);
    relay("flag", "Boolean", false).pack(folder);
    enumeration("light", "red", "amber", "green");
    enumeration("lamp", "green", "red", "amber");
  }

  private static TinyFmu relay(String name, String type, Object start) {
    return new TinyFmu(name)
        .parameter("k", start)
        .type(type)
        .input("u", start)
        .type(type)
        .output("y")
        .type(type)
        .equations("y = k");
  }

  private static void enumeration(String name, Object... items) throws IOException {
    relay(name, "Enumeration", 1)
        .element(
            "<TypeDefinitions><SimpleType name='E'><Enumeration><Item name='%s' value='1'/><Item name='%s' value='2'/><Item name='%s' value='3'/></Enumeration></SimpleType></TypeDefinitions>"
                .formatted(items))
        .describe(
            text -> text.replaceAll("(\"(?:fixed|discrete)\"><Enumeration)", "$1 declaredType='E'"))
        .pack(folder);
  }

  private static String valued(
      String name, String fmu, String type, String value, String transformation) {
    String set = set(parameter("v", "<%s value='%s'/>".formatted(type, value)));
    return component(name, fmu, binding("", set, entry("v", "k", transformation)));
  }

  @ParameterizedTest
  @CsvSource({
    "flag, Boolean, false, Boolean, false>true, 1",
    "flag, Boolean, true, Boolean, false>true, 1",
    "int, Integer, 4, Integer, 4>9 9>4, 9",
    "int, Integer, 5, Integer, 4>9, 5",
    "light, Integer, 7, Integer, 7>3, 3",
    "light, Enumeration, go, Enumeration, go>green, 3",
    "light, Enumeration, amber, Enumeration, go>green, 2",
    "light, Enumeration, amber, Integer, 2>1, 1",
  })
  void aParameterIsMapped(
      String fmu, String type, String value, String kind, String pairs, double expected)
      throws IOException {
    String a = valued("a", fmu, type, value, mapping(kind, pairs.split(" ")));
    assertThat(run(folder, elements(a)).get("a.y")).isEqualTo(expected);
  }

  @Test
  void anItemHasItsOwnNumberOnlyWhereTheVariableHasNoItems() throws IOException {
    String system =
        binding(parameter("a.k", "<Enumeration name='Gear' value='fast'/>"))
            + elements(component("a", "int"));
    assertThat(run(folder, system, GEARS).get("a.y")).isEqualTo(20);
    launch(folder, system.replace("int.fmu", "light.fmu"), GEARS).fails(2, "s.ssd:2", "'fast'");
  }

  @ParameterizedTest
  @CsvSource({
    "flag, Boolean, true, flag, Boolean, true>false false>true, 0",
    "flag, Boolean, false, flag, Boolean, true>false false>true, 1",
    "int, Integer, 4, int, Integer, 4>9 9>1 1>4, 9",
    "int, Integer, 5, int, Integer, 4>9 9>1 1>4, 5",
    "light, Enumeration, green, int, Integer, 3>30, 30",
    "light, Enumeration, red, lamp, Enumeration, red>amber, 3",
    "light, Enumeration, green, lamp, Enumeration, red>amber, 1",
  })
  void aConnectionIsMapped(
      String from, String type, String value, String to, String kind, String pairs, double expected)
      throws IOException {
    String system =
        elements(valued("a", from, type, value, ""), component("b", to))
            + connection("a.y", "b.u", "", mapping(kind, pairs.split(" ")));
    assertThat(run(folder, system).get("b.u")).isEqualTo(expected);
  }

  @Test
  void mappingsFollowEachOtherThroughASystem() throws IOException {
    String inner =
        system(
            "sub",
            "<Connectors><Connector name='i' kind='input'><Enumeration"
                + " name='Gear'/></Connector></Connectors>",
            elements(component("b", "lamp")),
            connection(".i", "b.u", "", mapping("Enumeration", "slow>red", "fast>amber")));
    String system =
        elements(valued("a", "int", "Integer", "1", ""), inner)
            + connection("a.y", "sub.i", "", mapping("Integer", "0>10", "1>20"));
    assertThat(run(folder, system, GEARS).get("sub_b.u")).isEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource({
    "int, int, Integer, 1>2 1>3, the value '1' is mapped twice",
    "int, light, Integer, 1>7, b.u has no item with the value 7",
    "light, lamp, Enumeration, red>blue, unknown item of b.u 'blue'",
    "light, lamp, Enumeration, blue>red, unknown item 'blue'",
    "int, int, Boolean, true>false, a Boolean mapping cannot be applied",
  })
  void aMappingThatDoesNotFitIsRefused(
      String from, String to, String kind, String pairs, String message) throws IOException {
    String system =
        elements(component("a", from), component("b", to))
            + connection("a.y", "b.u", "", mapping(kind, pairs.split(" ")));
    launch(folder, system, "").fails(2, "s.ssd:2", message);
  }
}

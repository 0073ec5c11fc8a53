package portsplit.formats.ssp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static portsplit.formats.ssp.Ssd.adder;
import static portsplit.formats.ssp.Ssd.binding;
import static portsplit.formats.ssp.Ssd.component;
import static portsplit.formats.ssp.Ssd.connection;
import static portsplit.formats.ssp.Ssd.connector;
import static portsplit.formats.ssp.Ssd.elements;
import static portsplit.formats.ssp.Ssd.entry;
import static portsplit.formats.ssp.Ssd.real;
import static portsplit.formats.ssp.Ssd.run;
import static portsplit.formats.ssp.Ssd.set;
import static portsplit.formats.ssp.Ssd.system;
import static portsplit.formats.ssp.Ssd.tag;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import portsplit.formats.ssp.Ssd.Outcome;
import portsplit.testing.TinyFmu;

/** Physical units and transformations on the way of a value. */
class RouteTest {
  private static final String SUPPRESS = "suppressUnitConversion='true'";
  private static final String TWICE_PLUS_ONE = "<LinearTransformation factor='2' offset='1'/>";

  @TempDir static Path folder;

  @BeforeAll
  static void buildFmus() throws IOException {
    adder(folder, "bare", "");
    for (String unit : List.of("m", "mm", "K", "degC")) {
      adder(folder, unit, "unit=\"" + unit + "\"");
    }
    adder(folder, "dK", "unit=\"K\" relativeQuantity=\"true\"");
    adder(folder, "dC", "unit=\"degC\" relativeQuantity=\"true\"");
  }

  /** The source gives 250 in its own unit. */
  private static String pair(String from, String fromUnit, String to, String toUnit) {
    return elements(
        component("a", from, connector("y", "output", fromUnit), binding(real("k", 250))),
        component("b", to, connector("u", "input", toUnit)));
  }

  @ParameterizedTest
  @CsvSource({
    "bare, mm, bare, m, 0.25, ''",
    "mm, '', m, '', 0.25, ''",
    "mm, '', bare, m, 0.25, ''",
    "bare, mm, m, '', 0.25, ''",
    "mm, mm, m, m, 0.25, ''",
    "bare, '', m, m, 250, ''",
    "bare, ell, m, m, 125, ''",
    "degC, '', K, '', 523.15, ''",
    "dC, degC, dK, K, 250, ''",
    "dC, '', bare, K, 250, ''",
    "mm, m, m, '', 0.25, 'is in ''m'', but its variable in ''mm'''",
    "mm, m, bare, '', 0.25, 'is in ''m'', but its variable in ''mm'''",
    "m, '', mm, m, 250000, 'is in ''m'', but its variable in ''mm'''",
    "mm, '', K, '', 250, their dimensions differ",
    "bare, cubit, m, '', 250, '''cubit'' is not defined'",
  })
  void aConnectionConvertsOnce(
      String from, String fromUnit, String to, String toUnit, double expected, String warning)
      throws IOException {
    Outcome outcome =
        run(
            folder,
            pair(from, fromUnit, to, toUnit) + connection("b.u", "a.y"),
            "<Units><Unit name='ell'><BaseUnit m='1' factor='0.5'/></Unit></Units>");
    assertThat(outcome.get("b.y")).isCloseTo(expected, within(1e-9));
    assertThat(outcome.warnings()).contains(warning);
    assertThat(outcome.warnings().contains("warning")).isEqualTo(!warning.isEmpty());
  }

  @ParameterizedTest
  @CsvSource({"false, m, 1.5", "true, m, 501", "false, cm, 0.51", "true, cm, 501"})
  void aTransformationFollowsTheConversionOrReplacesIt(
      boolean suppress, String unit, double expected) throws IOException {
    String link = connection("a.y", "b.u", suppress ? SUPPRESS : "", TWICE_PLUS_ONE);
    assertThat(run(folder, pair("mm", "", "m", unit) + link).get("b.y"))
        .isCloseTo(expected, within(1e-12));
  }

  /** 250 mm leave one subsystem and enter another, where a variable in m takes them. */
  @ParameterizedTest
  @CsvSource({
    "'', '', '', 0.25",
    "cm, '', '', 0.25",
    "'', km, '', 0.25",
    "cm, km, suppress, 25000",
    "'', '', suppress, 250",
    "'', '', transform, 1.5",
    "'', cm, transform, 0.51"
  })
  void aUnitIsCarriedThroughSystems(String out, String in, String between, double expected)
      throws IOException {
    String systems =
        elements(
            system(
                "p",
                connector("o", "output", out),
                elements(component("a", "mm", binding(real("k", 250)))),
                connection("a.y", ".o")),
            system(
                "q",
                connector("i", "input", in),
                elements(component("b", "m")),
                connection(".i", "b.u")));
    String link =
        connection(
            "p.o",
            "q.i",
            between.equals("suppress") ? SUPPRESS : "",
            between.equals("transform") ? TWICE_PLUS_ONE : "");
    assertThat(run(folder, systems + link).get("q_b.y")).isCloseTo(expected, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({
    "m, '', mm, 0.02",
    "m, '', [mm], 0.02",
    "bare, m, mm, 0.02",
    "m, '', '', 20",
    "K, '', degC, 293.15",
    "dK, '', degC, 20"
  })
  void aParameterIsConverted(String fmu, String connector, String unit, double expected)
      throws IOException {
    String a =
        component("a", fmu, connector("k", "parameter", connector), binding(real("k", 20, unit)));
    assertThat(run(folder, elements(a)).get("a.y")).isCloseTo(expected, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({"'', mm, 0.02", "mm, '', 0.02", "cm, mm, 0.02", "'', '', 20"})
  void aParameterIsConvertedThroughASystemConnector(String connector, String unit, double expected)
      throws IOException {
    String system =
        connector("p", "parameter", connector)
            + binding(real("p", 20, unit))
            + elements(component("a", "m"))
            + connection(".p", "a.k");
    assertThat(run(folder, system).get("a.y")).isCloseTo(expected, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({"k", "u"})
  void aCalculatedParameterFeedsAnotherComponent(String target) throws IOException {
    new TinyFmu("sizing")
        .parameter("k", 0)
        .computed("c", "calculatedParameter")
        .attributes("unit=\"mm\"")
        .equations("c = 2 * k")
        .pack(folder);
    String system =
        elements(component("b", "m"), component("a", "sizing", binding(real("k", 125))))
            + connection("a.c", "b." + target, "", TWICE_PLUS_ONE);
    assertThat(run(folder, system).get("b.y")).isEqualTo(1.5);
  }

  @Test
  void aMappingEntryConvertsAndThenTransforms() throws IOException {
    String entries =
        entry("gap", "a.k", TWICE_PLUS_ONE)
            + tag("MappingEntry", "source='gap' target='b.k' " + SUPPRESS, TWICE_PLUS_ONE);
    Outcome outcome =
        run(
            folder,
            binding("", set(real("gap", 250, "mm")), entries)
                + elements(component("a", "m"), component("b", "m")));
    assertThat(outcome.row()).containsEntry("a.y", 1.5).containsEntry("b.y", 501.0);
  }

  @Test
  void aParameterSetsOwnUnitsComeFirst() throws IOException {
    String ell = "<Units><Unit name='ell'><BaseUnit m='1' factor='%s'/></Unit></Units>";
    String set =
        set(real("k", 8, "ell")).replace("</Parameters>", "</Parameters>" + ell.formatted(0.5));
    assertThat(
            run(folder, elements(component("a", "m", binding("", set, ""))), ell.formatted(2))
                .get("a.y"))
        .isEqualTo(4);
  }
}

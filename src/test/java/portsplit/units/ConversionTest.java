package portsplit.units;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.testing.ForeignRuns;
import portsplit.testing.TinyFmu;

/** Physical units on connections, on ports and in the ledger. */
class ConversionTest extends ForeignRuns {
  private static final String DEFINITIONS =
      """
      <UnitDefinitions>
      <Unit name="span"><BaseUnit m="1" factor="0.2"/></Unit>
      <Unit name="mrad/s"><BaseUnit s="-1" factor="0.001"/></Unit>
      <Unit name="rpm"><BaseUnit/></Unit>
      <Unit name="L"><BaseUnit m="3" factor="0.1"/></Unit>
      </UnitDefinitions>
      <TypeDefinitions>
      <SimpleType name="Rise"><Real unit="degC" relativeQuantity="true"/></SimpleType>
      </TypeDefinitions>\
      """;

  private static final String PORT =
      "ports.p = { input = 'F', output = 'v', integral = 'x' }\nenergy = 'E'\n";

  /** A spring of 4 N/m to the wall, by way of a mass too heavy to move. */
  private static final String SPRING =
      """
      [units.wall]
      model = "msd-chain"
      masses = 1
      mass = 1e20
      stiffness = 0
      couplingStiffness = 4
      [[couplings]]
      ports = ["wall.spring", "a.p"]
      """;

  private static String in(String unit) {
    return unit.contains("=") ? unit : "unit='" + unit + "'";
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          mm   | m     |                            | 0.25   |
          span | cm    |                            | 5000   |
          rpm  | rad/s |                            | 26.179938779914944 |
          degC | K     |                            | 523.15 |
          mm   | m     | factor = -1                | -0.25  |
          mm   | m     | factor = 0.001             | 0.25   |
          degC | K     | offset = 273.15            | 523.15 |
          mm   | m     | factor = 2                 | 500    | needs the factor 0.001
          mm   | m     | factor = 2; convert = true | 0.5    |
          mm   | m     | convert = false            | 250    |
          mm   | ell   |                            | 250    |
          mm   | N     |                            | 250    | dimensions differ
          mm   | N     | factor = -4                | -1000  |
          Hz   | rad/s |                            | 250    | no factor of 2
          Hz   | mrad/s |                           | 250000 | no factor of 2
          L    | m3    |                            | 25     | not the usual one
          declaredType='Rise' | unit='K' relativeQuantity='true' | | 250 |
          declaredType='Rise' | K |                  | 250    | only one is a relativeQuantity
          """)
  void aSignalIsConvertedOnce(String from, String to, String keys, double expected, String warning)
      throws IOException {
    new TinyFmu("a")
        .output("y")
        .attributes(in(from))
        .input("u", 0)
        .attributes(in(to))
        .element(DEFINITIONS)
        .equations("y = 250")
        .pack(folder);
    String more = keys == null ? "" : keys.replace("; ", "\n");
    String said = ok(unit("a", "") + unit("b", "") + connection("a.y", "b.u") + more, "").err();
    assertThat(last().get("b.u")).isCloseTo(expected, withinPercentage(1e-12));
    if (warning == null) {
      assertThat(said).isEmpty();
    } else {
      assertThat(said).contains("system.toml:10", "a.y", "b.u", warning);
    }
  }

  /** A mass of 1 kg at 1 m/s, with its position in cm and its energy in W.h. */
  private void packMass(String name, String force, double newtons, String speed, double metres)
      throws IOException {
    new TinyFmu(name)
        .input("F", 0)
        .attributes(in(force))
        .state("v", 1 / metres)
        .attributes(in(speed))
        .state("x", 0)
        .attributes(in("cm"))
        .computed("E", "local")
        .attributes(in("W.h"))
        .equations(
            "der_v = F * %s / %s; der_x = 100 * v * %2$s; E = pow(v * %2$s, 2) / 7200"
                .formatted(newtons, metres))
        .savingState()
        .modelExchange()
        .pack(folder);
  }

  /** x = sin(2 t) / 2 in m. */
  private void assertSwings(double metres, double newtons) throws IOException {
    assertThat(last().get("a.x")).isCloseTo(50 * Math.sin(4), within(0.02));
    assertThat(last().get("a.v") * metres).isCloseTo(Math.cos(4), within(4e-4));
    assertThat(last().get("a.p.y")).isCloseTo(last().get("a.v"), withinPercentage(1e-12));
    assertThat(last().get("a.p.u") * newtons).isCloseTo(-2 * Math.sin(4), within(1e-3));
    assertThat(last().get("a.E") * 3600).isCloseTo(Math.pow(Math.cos(4), 2) / 2, within(4e-4));
    assertThat(summary("/energy/final").asDouble()).isCloseTo(0.5, within(1e-4));
    assertThat(summary("/energy/couplingResidual").asDouble()).isCloseTo(0, within(1e-4));
  }

  @ParameterizedTest
  @ValueSource(strings = {"extrapolation", "rollback", "model-exchange"})
  void aPortIsConvertedAndBookedInJoules(String method) throws IOException {
    packMass("a", "kN", 1e3, "km/h", 1 / 3.6);
    String mass = unit("a", "") + PORT + "method = '" + method + "'\n";
    assertThat(ok(mass + SPRING, "--step 0.005").err()).isEmpty();
    assertSwings(1 / 3.6, 1e3);
  }

  @Test
  void aGainThatConvertsIsNotAppliedTwice() throws IOException {
    packMass("a", "kN", 1e3, "mm/s", 1e-3);
    for (String gain : List.of("", "gain = 0.001")) {
      assertThat(ok(unit("a", "") + PORT + SPRING + gain, "--step 0.01").err()).isEmpty();
      assertSwings(1e-3, 1e3);
    }
    assertThat(ok(unit("a", "") + PORT + SPRING + "gain = 0.002", "--step 0.01").err())
        .contains("a ratio of 2 in SI");
    assertThat(last().get("a.v")).isCloseTo(1000 * Math.cos(8), within(2.0));
  }

  @Test
  void aGainThatConvertsOneWayOnlyAppliesAsWritten() throws IOException {
    // The stiffness makes up for the force, which the gain also divides by 1000.
    packMass("a", "N", 1, "mm/s", 1e-3);
    String spring = SPRING.replace("= 4", "= 4000") + "gain = 0.001";
    String port = "ports.p = { input = 'F', output = 'v' }\n";
    assertThat(ok(unit("a", "") + port + spring, "--step 0.01").err())
        .contains("converts one way only");
    assertThat(last().get("a.v")).isCloseTo(1000 * Math.cos(4), within(0.4));
    assertThat(last().get("a.x")).isCloseTo(50 * Math.sin(4), within(0.02));
  }

  @Test
  void aGainAppliesAsWrittenWhereAUnitIsUnknown() throws IOException {
    packMass("a", "kilonewton", 1e3, "mm/s", 1e-3);
    String port = "ports.p = { input = 'F', output = 'v' }\n";
    ok(unit("a", "") + port + SPRING + "gain = 0.002", "--step 0.01");
    assertThat(last().get("a.v")).isCloseTo(1000 * Math.cos(8), within(2.0));
  }

  @Test
  void portsLinkedToOneAsWrittenKeepTheirNumbersToo() throws IOException {
    // b has a's speed, so the damper would act if only one of them were converted.
    packMass("a", "N", 1, "mm/s", 1e-3);
    packMass("b", "N", 1, "mm/s", 1e-3);
    String other = "[units.b]\nfmu = 'b.fmu'\n" + PORT;
    String slack = SPRING.replace("= 4", "= 1e-9") + "gain = 0.001\n";
    String damper = "[[dampers]]\nports = ['a.p', 'b.p']\ndamping = 0.001";
    ok(unit("a", "") + PORT + other + slack + damper, "--step 0.01");
    assertThat(last().get("b.v")).isCloseTo(1000, within(1e-6));
  }

  @Test
  void anOffsetGivenAsAConstantInputIsNotAddedTwice() throws IOException {
    new TinyFmu("a")
        .output("y")
        .attributes(in("degC"))
        .input("u", 0)
        .attributes(in("K"))
        .equations("y = 20")
        .pack(folder);
    String units = unit("a", "") + unit("b", "") + "[inputs]\n'b.u' = 273.15\n";
    assertThat(ok(units + connection("a.y", "b.u"), "").err()).contains("taken for the offset");
    assertThat(last().get("b.u")).isCloseTo(293.15, within(1e-12));
  }

  @Test
  void inputsAndConnectionsOnAPortKeepItsUnits() throws IOException {
    packMass("a", "kN", 1e3, "km/h", 1 / 3.6);
    new TinyFmu("b")
        .input("u", 0)
        .attributes(in("m/s"))
        .output("y")
        .attributes(in("N"))
        .equations("y = 1")
        .pack(folder);
    String units = unit("a", "") + PORT + "[units.b]\nfmu = 'b.fmu'\n";
    for (String end : List.of("a.p", "a.p.u", "a.F")) {
      String speed = end.replace(".u", ".y").replace("F", "v");
      ok(
          units
              + connection("b.y", end)
              + connection(speed, "b.u")
              + "[inputs]\n'"
              + end
              + "' = 0.001",
          "");
      assertThat(last().get("a.v")).isCloseTo(18, within(1e-8));
      assertThat(last().get("b.u")).isCloseTo(5, within(0.13));
      assertThat(summary("/energy/supplied").asDouble()).isCloseTo(12, within(1e-8));
    }
  }

  /** The speeds of 1 and 0 m/s meet as exp(-2 d t), with d = 0.5 N s/m. */
  @ParameterizedTest
  @CsvSource({"N, 1, m/s, 1, 0.5", "kN, 1e3, mm/s, 1e-3, 5e-7"})
  void dampingIsInThePortsUnitsIfTheyShareThem(
      String force, double newtons, String speed, double metres, double damping)
      throws IOException {
    packMass("a", "kN", 1e3, "mm/s", 1e-3);
    packMass("b", force, newtons, speed, metres);
    String other = "[units.b]\nfmu = 'b.fmu'\ninitial.v = 0\n" + PORT;
    ok(
        unit("a", "") + PORT + other + "[[dampers]]\nports = ['a.p', 'b.p']\ndamping = " + damping,
        "--step 0.01");
    assertThat(last().get("a.v")).isCloseTo(500 * (1 + Math.exp(-2)), within(0.01));
    assertThat(summary("/energy/dissipated").asDouble())
        .isCloseTo((1 - Math.exp(-4)) / 4, within(1e-5));
  }

  @Test
  void aPortsTemperatureIsConvertedWithItsOffset() throws IOException {
    new TinyFmu("a")
        .input("S", 0)
        .attributes(in("W/K"))
        .output("T")
        .attributes(in("degC"))
        .equations("T = 20")
        .pack(folder);
    new TinyFmu("b")
        .input("T", 0)
        .attributes(in("K"))
        .output("S")
        .attributes(in("W/K"))
        .pack(folder);
    String source = unit("a", "") + "ports.p = { input = 'S', output = 'T' }\n";
    String load = "[units.b]\nfmu = 'b.fmu'\nports.p = { input = 'T', output = 'S' }\n";
    ok(source + load + "[[couplings]]\nports = ['a.p', 'b.p']", "");
    assertThat(last().get("b.T")).isCloseTo(293.15, within(1e-12));
  }

  @Test
  void portsThatDoNotFitAreReportedAndTheirUnitsCanBeIgnored() throws IOException {
    packMass("a", "N", 1, "rpm", 1);
    assertThat(ok(unit("a", "") + PORT + SPRING, "").err())
        .contains("product is no power", "integral cannot be in cm", "dimensions differ");
    String port = "ports.p = { input = 'F', output = 'v', convert = false }\nenergy = 'E'\n";
    assertThat(ok(unit("a", "") + port + SPRING, "--step 0.01").err()).isEmpty();
    assertSwings(1, 1);
  }
}

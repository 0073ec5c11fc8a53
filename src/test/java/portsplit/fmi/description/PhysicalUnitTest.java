package portsplit.fmi.description;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The common names of units, against the SI's definitions. */
class PhysicalUnitTest {
  @ParameterizedTest
  @CsvSource({
    "250, mm, 0.25, m",
    "72, km/h, 20, m/s",
    "60, rpm, 6.283185307179586, rad/s",
    "180, deg, 3.141592653589793, 1",
    "2, kN.m, 2000, kg*m^2/s^2",
    "1, kW.h, 3.6, MJ",
    "1, kWh, 3.6e6, Nm",
    "3, bar, 0.3, N/mm2",
    "60, l/min, 0.001, m³/s",
    "1, kJ/(kg.K), 1000, m2.s-2.K-1",
    "212, degF, 100, °C",
    "20, degC, 293.15, K",
    "6, degC/min, 0.1, K/s",
    "1, kOhm.uF, 1, ms",
    "50, %, 0.5, 1"
  })
  void commonNamesConvert(double value, String from, double expected, String to) {
    assertThat(
            PhysicalUnit.named(from).to(PhysicalUnit.named(to), false).orElseThrow().apply(value))
        .isCloseTo(expected, withinPercentage(1e-12));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "C", "g", "1/min", "m/s/s", "N/m.s", "furlong", "m..s", "(m", "m^"})
  void aNameThatCouldMeanSeveralThingsStaysUnknown(String name) {
    assertThat(PhysicalUnit.named(name).known()).isFalse();
    assertThat(PhysicalUnit.named(name).to(PhysicalUnit.named("mm"), false))
        .contains(PhysicalUnit.Conversion.IDENTITY);
  }
}

package portsplit.model;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NumbersTest {
  @ParameterizedTest
  @CsvSource({
    "0, 0",
    "1200, 1200",
    "0.00012345, 0.000123",
    "6.7e-6, 6.7e-6",
    "-9.9999e-8, -1e-7",
    "1e11, 1e11",
    "12345678901, 1.23e10"
  })
  void veryLargeAndSmallNumbersHaveAnExponent(double value, String text) {
    assertThat(Numbers.text(value, 3)).isEqualTo(text);
  }
}

package portsplit.master.coupling;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which signals count as smooth. */
class ExtrapolatorTest {
  /** For a sine of n steps a period, missed / held is about (2 sin(π/n))², and 1/10 at n = 20. */
  @ParameterizedTest
  @CsvSource({"4, false", "10, false", "16, false", "26, true", "100, true"})
  void anOscillationIsExtrapolatedFromSomeTwentyStepsAPeriod(int period, boolean extrapolated) {
    var extrapolator = new Extrapolator(new int[] {0});
    double angle = 2 * Math.PI / period;
    double heldError = 0;
    double error = 0;
    for (int k = 0; k < 20 * period; k++) {
      double now = Math.sin(k * angle);
      double[] predicted = {now};
      extrapolator.predict(predicted, 1);
      extrapolator.learn(new double[] {Math.sin((k + 1) * angle)}, 1);
      if (k >= 10 * period) {
        double mean = (Math.cos(k * angle) - Math.cos((k + 1) * angle)) / angle;
        heldError = Math.max(heldError, Math.abs(now - mean));
        error = Math.max(error, Math.abs(predicted[0] - mean));
      }
    }
    if (extrapolated) {
      assertThat(error).isLessThan(angle * angle).isLessThan(heldError / 2);
    } else {
      assertThat(error).isEqualTo(heldError);
    }
  }
}

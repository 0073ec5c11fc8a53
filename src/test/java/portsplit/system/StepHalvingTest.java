package portsplit.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import portsplit.model.RunException;

class StepHalvingTest {
  /** A method with an error of h³ that fails at steps below 0.2. */
  private static double run(double step) {
    if (step < 0.2) {
      throw new RunException("too short");
    }
    return 5 + step * step * step;
  }

  @Test
  void comparesEachRunWithTheOneBeforeAndSurvivesAFailure() {
    var runs = new StepHalving<>(1, StepHalvingTest::run, (a, b) -> Math.abs(a - b));
    assertThat(runs.halve()).isEqualTo(7.0 / 8);
    assertThat(runs.observedOrder()).isNaN();
    assertThat(runs.halve()).isEqualTo(7.0 / 64);
    assertThatThrownBy(runs::halve).hasMessage("too short");
    assertThat(runs.observedOrder()).isCloseTo(3, within(1e-14));
    assertThat(runs.finest()).isEqualTo(5 + 1.0 / 64);
  }
}

package portsplit.master;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import portsplit.Simulation;
import portsplit.model.Chain;
import portsplit.system.Engine;

class TimeGridTest {
  private static List<Double> times(double start, double step, double stop, double interval) {
    List<Double> times = new ArrayList<>();
    new Simulation()
        .unit("a", Chain.of(1))
        .engine(Engine.JAVA)
        .start(start)
        .interval(interval)
        .observe(row -> times.add(row.time()))
        .run(step, stop);
    return times;
  }

  @Test
  void timeIsStartPlusAMultipleOfTheStep() {
    List<Double> times = times(2, 0.1, 102, 0);
    assertThat(times).hasSize(1001).endsWith(102.0);
    assertThat(times.get(777)).isEqualTo(2 + 777 * 0.1);
  }

  @Test
  void theLastStepIsShorterIfNeedBe() {
    assertThat(times(0, 0.25, 0.6, 0)).containsExactly(0.0, 0.25, 0.5, 0.6);
    assertThat(times(0, 5, 0.6, 0)).containsExactly(0.0, 0.6);
  }

  @ParameterizedTest
  @CsvSource({"0.1, 0.3, 3", "0.1, 0.7, 7", "0.01, 0.07, 7", "0.001, 1.001, 1001"})
  void roundingLeavesNoSliver(double step, double stop, int steps) {
    assertThat(times(0, step, stop, 0)).hasSize(steps + 1);
  }

  @Test
  void rowsComeAtTheFirstStepOfEachIntervalAndAtBothEnds() {
    assertThat(times(0, 0.25, 2.25, 0.6)).containsExactly(0.0, 0.75, 1.25, 2.0, 2.25);
    assertThat(times(0, 0.001, 1, 0.1)).hasSize(11).contains(300 * 0.001, 700 * 0.001);
    assertThat(times(0, 0.25, 2, Double.POSITIVE_INFINITY)).containsExactly(0.0, 2.0);
  }
}

package portsplit.units;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static portsplit.testing.ForeignFmu.Feature.MODEL_EXCHANGE;
import static portsplit.testing.ForeignFmu.Feature.STATE_EVENTS;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.testing.Cli;
import portsplit.testing.ForeignFmu;
import portsplit.testing.ForeignRuns;

/** Model Exchange with events. */
class EventsTest extends ForeignRuns {
  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void stateEventsAreLocated(int substeps) throws IOException {
    new ForeignFmu(file(), MODEL_EXCHANGE, STATE_EVENTS).pack();
    // A ball falls 1 m in 1 s. Radau steps are exact on its parabolas.
    String ball = "--set bounces=true --set x0=1 --set force=-2 --stop 6 --step 0.3";
    assertThat(ok(file(), ball + " --set substeps=" + substeps).err()).isEmpty();
    double[] time = column("time");
    double[] x = column("a.x");
    for (int i = 0; i < time.length; i++) {
      assertThat(x[i]).isCloseTo(1 - Math.pow(Math.IEEEremainder(time[i], 2), 2), within(1e-8));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.03, 0.1, 0.25, 0.7})
  void noTimeEventIsPassedOver(double period) throws IOException {
    packed("model-exchange");
    ok(PAIR, "--step 0.05 --set a.period=" + period);
    double[] time = column("time");
    double[] ticks = column("a.ticks");
    for (int i = 0; i < time.length; i++) {
      assertThat(ticks[i]).isEqualTo(Math.floor(time[i] / period + 1e-9));
    }
    assertThat(error(0)).isLessThan(5e-3);
  }

  @Test
  void anEventEndsTheStepSoThatTheCouplingAddsNoEnergy() throws IOException {
    new ForeignFmu(file(), MODEL_EXCHANGE, STATE_EVENTS).pack();
    assertThat(ok(PAIR, "--set a.bounces=true --stop 4").err()).isEmpty();
    assertThat(column("time")).hasSizeGreaterThan(33);
    assertThat(last().get("a.energy") + last().get("chain.energy")).isCloseTo(0.5, within(1e-8));
  }

  @Test
  void jacobiKeepsItsStepsAndWarnsOfAnEventWithinOne() throws IOException {
    new ForeignFmu(file(), MODEL_EXCHANGE, STATE_EVENTS).pack();
    Cli cli = ok(PAIR, "--set a.bounces=true --stop 4 --scheme jacobi");
    assertThat(cli.err()).contains("a: an event at t = ", "falls inside a step");
    assertThat(column("time")).hasSize(33);
  }

  @Test
  void trialsCauseNoEvents() throws IOException {
    packed("model-exchange");
    // a.v is near (cos 2t + cos 4t) / 2, whose size passes 1/2 upwards three times by 3 s.
    ok(PAIR + connection("a.v", "a.bIn"), "--step 0.05 --stop 3");
    assertThat(last().get("a.edges")).isEqualTo(3);
  }

  @Test
  void aDiscardedStateShortensTheStep() throws IOException {
    packed("model-exchange");
    ok(MASS, "--set a.longestStep=0.001");
    assertThat(last().get("a.x")).isCloseTo(Math.sin(4) / 2, within(1e-10));
    run(MASS, "--set a.faultIn=fmi2GetDerivatives --set a.faultStatus=2 --set a.faultAt=1")
        .fails(1, "unit a: the step at t = 1 s fails: the FMU discards", "fault 7");
  }
}

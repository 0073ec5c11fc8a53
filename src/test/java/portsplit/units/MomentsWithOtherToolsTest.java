package portsplit.units;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import portsplit.testing.Cli;
import portsplit.testing.ForeignFmu;
import portsplit.testing.ForeignRuns;
import portsplit.testing.TinyFmu;

/** FMUs from other tools, and of version 1 of the port contract, in a run by moments. */
class MomentsWithOtherToolsTest extends ForeignRuns {
  @Test
  void modelExchangeExchangesMoments() throws IOException {
    packed("model-exchange");
    Cli cli = ok(PAIR, "--order 8");
    assertThat(error(0)).isLessThan(1e-7);
    assertThat(summary("/couplings/0/order").asInt()).isEqualTo(8);
    assertThat(summary("/energy/couplingResidual").asDouble()).isCloseTo(0, within(1e-9));
    assertThat(cli.err()).isEmpty();
    assertThat(order(PAIR, "--order 4 --set a.tolerance=1e-12", 0)).isCloseTo(4, within(0.1));
  }

  @Test
  void coSimulationLowersItsLinkToSecondOrder() throws IOException {
    packed("rollback");
    assertThat(order(PAIR, "--order 8", 0)).isCloseTo(2, within(0.05));
    assertThat(summary("/couplings/0/order").asInt()).isEqualTo(2);
    assertThat(summary("/verdict").asText())
        .contains(
            "The order is 2, not 8, between a.p and chain.spring", "a is a Co-Simulation FMU");
    assertThat(summary("/energy/couplingResidual").asDouble()).isCloseTo(0, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({"model-exchange, 1e-7", "rollback, 1e-4", "extrapolation, 1e-4", "rollback, 1e-6"})
  void theStepFollowsTheErrorThatCanBeSeen(String method, double tolerance) throws IOException {
    packed(method);
    assertThat(ok(PAIR, "--interval 0.25 --tolerance " + tolerance).err()).isEmpty();
    // The energy norm of the state is 1, and an error in x counts at least twice in it.
    assertThat(summary("/error/estimate").asDouble()).isBetween(2 * error(0), tolerance);
    assertThat(summary("/error/leftOut").asText()).contains("solvers inside a");
    assertThat(summary("/steps").asLong()).isLessThan((long) (100 / Math.sqrt(tolerance)));
  }

  @Test
  void aSignalThatJumpsIsNamedWhenItSpoilsTheTolerance() throws IOException {
    new TinyFmu("s").output("y").equations("y = TIME > 0.7").pack(folder);
    packed("extrapolation");
    run(MASS + "[units.s]\nfmu = 's.fmu'\n" + connection("s.y", "a.force"), "--tolerance 1e-6")
        .fails(0, "tolerance of 1e-6 is not met", "a.force");
  }

  @Test
  void aFixedStepCannotBeControlled() throws IOException {
    new ForeignFmu(file(), ForeignFmu.Feature.CO_SIMULATION, ForeignFmu.Feature.FIXED_STEP).pack();
    run(PAIR, "--tolerance 1e-3").fails(2, "unit a cannot vary its step");
  }
}

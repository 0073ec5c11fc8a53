package portsplit.units;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import portsplit.fmi.archive.Platform;
import portsplit.testing.Cli;
import portsplit.testing.ForeignFmu;
import portsplit.testing.ForeignRuns;
import portsplit.testing.TinyFmu;
import portsplit.testing.Zips;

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

  @ParameterizedTest
  @CsvSource({"rollback, 4", "extrapolation, 2"})
  void coSimulationLowersTheOrderOfItsLink(String method, int order) throws IOException {
    packed(method);
    assertThat(order(PAIR, "--order 8", 0)).isCloseTo(order, within(0.25));
    assertThat(summary("/couplings/0/order").asInt()).isEqualTo(order);
    assertThat(summary("/verdict").asText())
        .contains(
            "The order is " + order + ", not 8, between a.p and chain.spring",
            "a runs its own solver");
  }

  @ParameterizedTest
  @CsvSource({"model-exchange, 1e-7", "rollback, 1e-4", "extrapolation, 1e-4", "rollback, 1e-6"})
  void theStepFollowsTheErrorThatCanBeSeen(String method, double tolerance) throws IOException {
    packed(method);
    assertThat(ok(PAIR, "--interval 0.25 --tolerance " + tolerance).err()).isEmpty();
    // x stays below 1/2, so its error counts at least twice.
    assertThat(summary("/error/estimate").asDouble()).isBetween(2 * error(0), tolerance);
    assertThat(summary("/error/kind").asText()).isEqualTo("measured");
    assertThat(summary("/error/leftOut").asText().contains("solver within a"))
        .isEqualTo(!method.equals("model-exchange"));
    assertThat(summary("/steps").asLong()).isLessThan((long) (100 / Math.sqrt(tolerance)));
  }

  @Test
  void theErrorsOfBothDirectionsAddUp() throws IOException {
    new TinyFmu("a").input("u", 0).state("y", 1).equations("der_y = u").pack(folder);
    String unit =
        "[units.%s]\nfmu = 'a.fmu'\nmethod = 'hold'\nports.p = { input = 'u', output = 'y' }\n";
    ok(
        unit.formatted("a") + unit.formatted("b") + "[[couplings]]\nports = ['a.p', 'b.p']\n",
        "--tolerance 0.05 --stop 20 --record * --in-process");
    // Exactly, the state stays on a circle of radius √2. Held inputs make it spiral out.
    double error = Math.hypot(last().get("a.y"), last().get("b.y")) / Math.sqrt(2) - 1;
    assertThat(summary("/error/estimate").asDouble()).isBetween(0.8 * error, 2 * error);
  }

  @ParameterizedTest
  @CsvSource({
    "--step 1, 1e-4",
    "--tolerance 1e-2, 1e-4",
    "--tolerance 1e-7, 1e-8",
    "--tolerance 1e-7 --set a.tolerance=1e-3, 1e-3"
  })
  void theToleranceOfTheRunTightensThatOfAnFmu(String options, double given) throws IOException {
    new TinyFmu("a")
        .output("given")
        .hook(TinyFmu.Hook.ON_SETUP, "given = TOLERANCE")
        .element("<DefaultExperiment tolerance='1e-4'/>")
        .pack(folder);
    ok(unit("a", ""), options + " --record * --in-process --set run.check=false");
    assertThat(last().get("a.given")).isCloseTo(given, within(1e-18));
  }

  @Test
  void aLoneFmuIsNotSaidToHaveNoError() throws IOException {
    new TinyFmu("a").state("x", 1).equations("der_x = x").pack(folder);
    assertThat(ok(unit("a", ""), "--tolerance 1e-9 --in-process").err())
        .contains("tolerance of 1e-9 is not confirmed", "solver within a is unseen");
    assertThat(summary("/error/estimate").isNull()).isTrue();
  }

  @Test
  void theTimeOfAJumpThatNoEventTellsIsFound() throws IOException {
    new TinyFmu("s").output("y").equations("y = TIME > 0.70001").pack(folder);
    new TinyFmu("a").input("u", 0).state("x", 0).equations("der_x = u").pack(folder);
    String system = unit("a", "") + "[units.s]\nfmu = 's.fmu'\n" + connection("s.y", "a.u");
    assertThat(ok(system, "--tolerance 1e-6 --in-process").err()).isEmpty();
    assertThat(last().get("a.x")).isCloseTo(1.29999, within(1.3e-6));
  }

  @ParameterizedTest
  @CsvSource({"--order 8 --step 0.002", "--tolerance 1e-5"})
  void anFmuOfVersionOneJoinsAtSecondOrder(String options) throws IOException {
    Map<String, byte[]> files =
        Zips.files(Files.readAllBytes(Path.of("src/test/resources/released/link.fmu")));
    files.put(Platform.host().binary("link"), Platform.host().runtime());
    Files.write(file(), Zips.pack(files));
    String system =
        """
        [units]
        link = { fmu = "a.fmu", parameters = { stiffness = 4 }, initial = { stretch = 1 } }
        m = { model = "msd-chain", masses = 1, mass = 1, stiffness = 0 }
        [[couplings]]
        ports = ["link.head", "m.head"]
        """;
    Cli cli = ok(system, options + " --record link.stretch");
    assertThat(cli.out()).contains("Guaranteed", "link has version 1 of the port contract");
    assertThat(last().get("link.stretch")).isCloseTo(Math.cos(4), within(1e-5));
    assertThat(summary("/energy/final").asDouble()).isCloseTo(2, within(1e-11));
  }

  @Test
  void aFixedStepCannotBeControlled() throws IOException {
    new ForeignFmu(file(), ForeignFmu.Feature.CO_SIMULATION, ForeignFmu.Feature.FIXED_STEP).pack();
    run(PAIR, "--tolerance 1e-3").fails(2, "unit a cannot vary its step");
  }
}

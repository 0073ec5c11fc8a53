package portsplit.units;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static portsplit.testing.ForeignFmu.Feature.CO_SIMULATION;
import static portsplit.testing.ForeignFmu.Feature.FIXED_STEP;
import static portsplit.testing.ForeignFmu.Feature.MODEL_EXCHANGE;
import static portsplit.testing.ForeignFmu.Feature.SAVED_STATE;
import static portsplit.testing.ForeignFmu.Feature.STATE_EVENTS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.ImportedFmu;
import portsplit.Simulation;
import portsplit.master.Scheme;
import portsplit.model.Chain;
import portsplit.testing.Cases;
import portsplit.testing.Cli;
import portsplit.testing.ForeignFmu;
import portsplit.testing.ForeignRuns;
import portsplit.testing.Outcome;

/** What each method of coupling an FMU promises. */
class MethodsTest extends ForeignRuns {
  private static final String LINKED = "stiffness = 4, linkStiffness = 6, linkDamping = 1";

  /** F → x, v against x, v → F. */
  private static final String CUT =
      MASS
          + unit("b", LINKED)
          + connection("a.x", "b.xLink")
          + connection("a.v", "b.vLink")
          + connection("b.pull", "a.force");

  /** The same pair through ports, of which that of b has feedthrough. */
  private static final String PORTS =
      MASS
          + "ports.p = { input = 'force', output = 'v', integral = 'x' }\n"
          + unit("b", LINKED + ", integrates = true")
          + """
          ports.p = { input = "vLink", output = "pull", sign = -1 }
          [[couplings]]
          ports = ["b.p", "a.p"]
          """;

  @ParameterizedTest
  @EnumSource(Scheme.class)
  void everyMethodKeepsTheRulesInEveryScheme(Scheme scheme) throws IOException {
    for (String method : List.of("model-exchange", "rollback", "extrapolation")) {
      for (String tables : List.of(PAIR, PAIR_WITHOUT_INTEGRAL)) {
        ForeignFmu fmu = packed(method);
        String fast = scheme == Scheme.IMPULSE ? " --set run.fast='chain'" : "";
        ok(
            tables,
            "--step 0.013 --record * --set a.method=" + method + " --scheme " + scheme + fast);
        assertThat(error(0)).as(method).isLessThan(scheme.dissipative() ? 1e-3 : 2e-2);
        // Stairs follow each other, and a rollback goes back over them all.
        assertThat(fmu.journal())
            .filteredOn(entry -> scheme != Scheme.MOMENTS || !entry.equals("revocable step"))
            .containsExactly("instantiated", "terminated", "freed");
        assertThat(summary("/guaranteed").asBoolean()).isFalse();
        assertThat(summary("/couplings/0/guaranteed").asBoolean()).isFalse();
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "contract, strang", "contract, impulse", "contract, midpoint",
    "model-exchange, strang", "model-exchange, impulse", "model-exchange, midpoint",
    "rollback, strang", "rollback, impulse", "rollback, midpoint"
  })
  void theFirstThreeAreSecondOrderAndCreateNoEnergy(String method, String scheme)
      throws IOException {
    boolean ours = method.equals("contract");
    String tables = PAIR;
    if (ours) {
      String model = "[units.a]\nmodel='msd-chain'\nmasses=1\nmass=1\nstiffness=4\n";
      Path source = folder.resolve("source.toml");
      Files.writeString(source, "[run]\nstep=1\nstop=1\n" + model + "initial={'p[1]'=1}");
      Cli.ok("export", source, "--out", folder);
      tables = "[units.a]\nfmu='a.fmu'\n" + PAIR.substring(PAIR.indexOf("[units.chain]"));
      tables = tables.replace("a.p", "a.head");
    } else {
      packed(method);
    }
    String options = "--record * --scheme " + scheme + " --set run.fast='chain'";
    assertThat(order(tables, options, 0)).isCloseTo(2, within(0.05));
    assertThat(summary("/units/a/method").asText()).isEqualTo(method);
    assertThat(summary("/guaranteed").asBoolean()).isEqualTo(ours);

    ok(tables, options + " --step 0.25 --stop 25");
    double[] own = column("a.energy");
    double[] chain = column("chain.energy");
    for (int i = 0; i < own.length; i++) {
      // With rollback, the FMU's own solver loses a little.
      assertThat(own[i] + chain[i]).isBetween(0.5 - 1e-9, 0.5 + 1e-10);
    }
    assertThat(summary("/couplings/0/residual").asDouble()).isCloseTo(0, within(1e-10));
  }

  @ParameterizedTest
  @ValueSource(strings = {"strang", "jacobi"})
  void theResidualOfExtrapolationIsTheEnergyGained(String scheme) throws IOException {
    packed("extrapolation");
    Cli cli = ok(PAIR, "--stop 10 --record * --scheme " + scheme);
    Map<String, Double> end = last();
    double gained = end.get("a.energy") + end.get("chain.energy") - 0.5;
    assertThat(Math.abs(gained)).isGreaterThan(0.02);
    assertThat(summary("/couplings/0/residual").asDouble()).isCloseTo(gained, within(1e-9));
    assertThat(summary("/energy/couplingResidual").asDouble()).isCloseTo(gained, within(1e-9));
    assertThat(cli.out()).contains("Measured, not guaranteed", "measured, residual");
    assertThat(cli.err())
        .contains("a.p and chain.spring " + (gained > 0 ? "created" : "destroyed"));
  }

  @ParameterizedTest
  @CsvSource({"rollback, 1, 2", "rollback, 3, 2", "extrapolation, 1, 20"})
  void anEstimatedResidualIsNearTheTrueOne(String method, int substeps, double percent)
      throws IOException {
    packed(method);
    String options = "--step 0.0625 --stop 1 --record * --set a.substeps=" + substeps;
    ok(PAIR_WITHOUT_INTEGRAL, options);
    assertThat(summary("/couplings/0/reason").asText()).contains("estimate");
    assertThat(summary("/couplings/0/residual").asDouble())
        .isCloseTo(
            last().get("a.energy") + last().get("chain.energy") - 0.5, withinPercentage(percent));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void soIsThatOfAPortWithFeedthrough(int substeps) throws IOException {
    packed("rollback");
    ok(PORTS, "--step 0.0625 --stop 1 --set b.substeps=" + substeps);
    assertThat(summary("/couplings/0/residual").asDouble())
        .isCloseTo(last().get("a.work") + last().get("b.work"), withinPercentage(5));
  }

  @ParameterizedTest
  @ValueSource(strings = {"model-exchange", "rollback"})
  void cutsWithFeedthroughAreSecondOrder(String method) throws IOException {
    packed(method);
    assertThat(order(CUT, "--scheme strang", 1)).isCloseTo(2, within(0.05));
    assertThat(order(PORTS, "--scheme strang", 1)).isCloseTo(2, within(0.05));
    assertThat(order(CUT, "--scheme jacobi", 1)).isCloseTo(1, within(0.15));
  }

  @Test
  void aFixedStepIsNeverVaried() throws IOException {
    new ForeignFmu(file(), CO_SIMULATION, SAVED_STATE, FIXED_STEP).pack();
    assertThat(order(PAIR, "--scheme impulse", 0)).isCloseTo(2, within(0.05));
    assertThat(order(CUT, "--set b.substeps=2", 1)).isCloseTo(2, within(0.05));
    assertThat(ok(PAIR_WITHOUT_INTEGRAL, "").out()).contains("the residual can miss energy");
    run(PAIR, "--step 0.3").fails(2, "unit a cannot vary its step", "set stop to 2.1");
    run(PAIR, "--set a.longestStep=0.1").fails(1, "fmi2Discard", "cannot vary its step");
  }

  @Test
  void theMasterPicksTheBestMethodUnlessTold() throws IOException {
    new ForeignFmu(file(), CO_SIMULATION, SAVED_STATE, MODEL_EXCHANGE).pack();
    assertThat(method(PAIR, "")).isEqualTo("rollback");
    assertThat(method(PAIR, "--set a.method=model-exchange")).isEqualTo("model-exchange");
    assertThat(method(PAIR, "--set a.method=extrapolation")).isEqualTo("extrapolation");
    assertThat(method(PAIR, "--scheme jacobi")).isEqualTo("extrapolation");
    assertThat(method(MASS, "")).isEqualTo("extrapolation");
    run(PAIR, "--set a.method=contract").fails(2, "needs the port contract");

    new ForeignFmu(file(), CO_SIMULATION, MODEL_EXCHANGE).pack();
    assertThat(method(PAIR, "")).isEqualTo("model-exchange");
    new ForeignFmu(file(), CO_SIMULATION, MODEL_EXCHANGE, STATE_EVENTS).pack();
    assertThat(method(PAIR, "")).isEqualTo("model-exchange");
    assertThat(method(MASS, "")).isEqualTo("model-exchange");

    packed("extrapolation");
    run(PAIR, "--set a.method=rollback").fails(2, "system.toml:4", "canGetAndSetFMUstate");
    run(PAIR, "--set a.method=model-exchange").fails(2, "needs Model Exchange");
  }

  private String method(String tables, String options) throws IOException {
    ok(tables, options);
    return summary("/units/a/method").asText();
  }

  @Test
  void rollbackNoiseIsAccepted() throws IOException {
    packed("rollback");
    ok(PAIR_WITHOUT_INTEGRAL, "--step 0.03125");
    double quiet = error(0);
    assertThat(ok(PAIR_WITHOUT_INTEGRAL, "--step 0.03125 --set a.noise=1e-5").err()).isEmpty();
    assertThat(error(0)).isNotEqualTo(quiet).isCloseTo(quiet, within(1e-4));
  }

  @Test
  void substepsSurviveAnFmuThatDropsStepsWhichAreNotFinal() throws IOException {
    packed("rollback");
    assertThat(order(PAIR, "--set a.substeps=3 --set a.drops=true", 0)).isCloseTo(2, within(0.05));
  }

  @Test
  void aFaultyRollbackIsNamed() throws IOException {
    packed("rollback");
    assertThat(run(PAIR_WITHOUT_INTEGRAL, "--set a.noise=0.3").err())
        .contains("a: repeating the step at t = 0 s turned v from", "saved state is incomplete");
  }

  @ParameterizedTest
  @ValueSource(strings = {"model-exchange", "rollback"})
  void anIterationWithNoSolutionNamesThePortAndTheTime(String method) throws IOException {
    packed(method);
    // out = -sign(in) and in = out + 2 - 2t: from t = 0.5 on, neither sign fits.
    Files.writeString(folder.resolve("ramp.csv"), "time,in\n0,2\n2,-2\n");
    String tables =
        unit("a", "jump = 1")
            + connection("a.out", "a.in")
            + "[inputs]\n'a.in' = { table = 'ramp.csv' }";
    run(tables, "--set a.method=" + method)
        .fails(1, "the iteration for a.out does not converge at t = 0.5 s");
  }

  @ParameterizedTest
  @EnumSource(Scheme.class)
  void ourOwnFmusNeedNoDeclarations(Scheme scheme) throws IOException {
    Cli.ok("export", Cases.system("multirate"), "--out", folder);
    String options = "--stop 0.25 --step 0.001953125 --record *q[* --scheme " + scheme;
    ok(Cases.system("multirate"), options);
    Map<String, Double> expected = last();
    ok(
        """
        fast = ["left"]
        [units]
        left.fmu = "left.fmu"
        right.fmu = "right.fmu"
        [[couplings]]
        ports = ["left.spring", "right.head"]
        """,
        options);
    assertThat(Cases.distance(expected, last())).isLessThan(1e-12);
    assertThat(summary("/guaranteed").asBoolean()).isEqualTo(scheme.dissipative());
  }

  @Test
  void theJavaApiCouplesAnFmu() {
    new ForeignFmu(file(), CO_SIMULATION, SAVED_STATE, MODEL_EXCHANGE).pack();
    var mass =
        new ImportedFmu(file())
            .parameter("stiffness", 4)
            .port("p", "force", "v", "x", 1)
            .energy("energy")
            .method("rollback");
    var simulation =
        new Simulation()
            .unit("a", mass)
            .unit("chain", Chain.of(1).mass(1).stiffness(4).damping(0).couplingStiffness(6))
            .initial("a.v0", 1)
            .couple("a.p", "chain.spring");
    Outcome outcome = Outcome.of(simulation, 0.01, 1);
    assertThat(outcome.last().get("a.x"))
        .isCloseTo(Math.sin(2) / 4 + Math.sin(4) / 8, within(1e-4));
    assertThat(outcome.result().energy().stored()).isCloseTo(0.5, within(1e-10));
    assertThat(outcome.result().guaranteed()).isFalse();
  }
}

package portsplit.master;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static portsplit.testing.TinyFmu.Hook.GLOBALS;
import static portsplit.testing.TinyFmu.Hook.ON_SET;
import static portsplit.testing.TinyFmu.Hook.ON_STEP;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.ImportedFmu;
import portsplit.Result;
import portsplit.Simulation;
import portsplit.model.RunException;
import portsplit.testing.Cli;
import portsplit.testing.ForeignRuns;
import portsplit.testing.TinyFmu;
import portsplit.testing.TinyFmu.Hook;

/** What runs right under Jacobi runs right by default. */
class SafeMethodsTest extends ForeignRuns {
  private static String units(String... names) {
    return Arrays.stream(names)
        .map(name -> "[units.%s]\nfmu = \"%s.fmu\"\n".formatted(name, name))
        .collect(Collectors.joining());
  }

  private static TinyFmu block(String name, String equation) {
    return new TinyFmu(name).input("u", 0).output("y", "u").equations(equation);
  }

  private static TinyFmu integrator(String name, String attributes) {
    return new TinyFmu(name)
        .input("u", 0)
        .attributes(attributes)
        .state("x", 0)
        .equations("der_x = u");
  }

  private String method(String unit) throws IOException {
    return summary("/units/" + unit + "/method").asText();
  }

  @ParameterizedTest
  @ValueSource(doubles = {-0.5, -0.95, 0.9})
  void aLoopThatHoldingSettlesIsSettled(double gain) throws IOException {
    block("a", "y = (TIME > 0.1) + " + gain + " * u").pack(folder);
    block("b", "y = u").pack(folder);
    ok(units("a", "b") + connection("a.y", "b.u") + connection("b.y", "a.u"), "--step 0.002");
    assertThat(last().get("b.y")).isCloseTo(1 / (1 - gain), within(1e-6));
  }

  @Test
  void extrapolationThatLeavesAnUndeclaredRangeGivesWay() throws IOException {
    new TinyFmu("tank").output("y").equations("y = fmax(0, 1.003 - TIME)").pack(folder);
    integrator("drain", "").equations("der_x = sqrt(u)").pack(folder);
    run(units("tank", "drain") + connection("tank.y", "drain.u"), "--step 0.01")
        .fails(0, "drain.x is NaN", "tank by hold");
    assertThat(last().get("drain.x")).isCloseTo(Math.pow(1.003, 1.5) / 1.5, within(0.01));
  }

  @ParameterizedTest
  @CsvSource({"1, a.y", "0.003, a.y", "1, b.y", "0.003, b.y"})
  void aSumFedBackToItselfIsNotSolvedByRoundOff(double each, String back) throws IOException {
    block("a", "").hook(Hook.ON_STEP, "y = u + " + each).savingState().pack(folder);
    block("b", "y = 0.1 * u * 10").savingState().pack(folder);
    run(units("a", "b") + connection("a.y", "b.u") + connection(back, "a.u"), "")
        .fails(0, "a by extrapolation");
    // Each of 16 steps has up to four calls, with those that pass inputs on; extrapolation may
    // double a sum.
    assertThat(last().get("a.y")).isBetween(8 * each - 1e-9, 16 * 4 * 2 * each);
  }

  @Test
  void theDefaultNeverDivergesWhereJacobiDoesNot() throws IOException {
    Path mass =
        new TinyFmu("mass")
            .parameter("k", 0)
            .parameter("d", 0)
            .input("F", 0)
            .state("x", 0)
            .state("v", 1)
            .output("E")
            .equations("der_x = v; der_v = F - k * x - d * v; E = (v * v + k * x * x) / 2")
            .innerStep(0.05)
            .pack(folder);
    Path link =
        new TinyFmu("link")
            .parameter("k", 0)
            .parameter("d", 0)
            .input("va", 0)
            .input("vb", 0)
            .state("s", 0)
            .output("Fa", "va", "vb")
            .output("Fb", "va", "vb")
            .output("E")
            .equations("der_s = va + vb; Fa = Fb = k * s + d * der_s; E = k * s * s / 2")
            .innerStep(0.05)
            .pack(folder);
    var random = new Random(10);
    int stable = 0;
    for (int system = 0; system < 300; system++) {
      DoubleUnaryOperator upTo = most -> most * Math.pow(1e-3, random.nextDouble());
      var simulation = new Simulation().interval(Double.POSITIVE_INFINITY);
      int masses = 2 + random.nextInt(2);
      for (int i = 0; i < masses; i++) {
        simulation.unit(
            "m" + i,
            new ImportedFmu(mass)
                .port("p", "F", "v", null, 1)
                .energy("E")
                .parameter("k", upTo.applyAsDouble(100))
                .parameter("d", upTo.applyAsDouble(30)));
        if (i > 0) {
          simulation
              .unit(
                  "l" + i,
                  new ImportedFmu(link)
                      .port("a", "va", "Fa", null, 1)
                      .port("b", "vb", "Fb", null, 1)
                      .energy("E")
                      .parameter("k", upTo.applyAsDouble(100))
                      .parameter("d", upTo.applyAsDouble(30)))
              .couple("l" + i + ".a", "m" + (i - 1) + ".p")
              .couple("l" + i + ".b", "m" + i + ".p");
        }
      }
      try {
        if (simulation.scheme(Scheme.JACOBI).run(0.1, 60).energy().stored() > masses / 2.0) {
          continue;
        }
      } catch (RunException overflow) {
        continue;
      }
      stable++;
      assertThat(simulation.scheme(Scheme.STRANG).run(0.1, 60).energy().stored())
          .as("system %s", system)
          .isLessThan(masses);
    }
    assertThat(stable).isGreaterThan(100);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void noTrialOrPredictionLeavesAnInputsRange(boolean saves) throws IOException {
    TinyFmu ramp = new TinyFmu("ramp").output("y").equations("y = fmin(1, TIME)");
    TinyFmu valve =
        integrator("valve", "min=\"0\" max=\"1\"").hook(ON_SET, "if (u > 1 || u < 0) return 3");
    (saves ? ramp.savingState() : ramp).pack(folder);
    (saves ? valve.savingState() : valve).pack(folder);
    integrator("sink", "").pack(folder);
    Cli cli =
        ok(
            units("ramp", "valve", "sink")
                + connection("ramp.y", "valve.u")
                + connection("valve.x", "sink.u"),
            "--step 0.05");
    assertThat(cli.err()).isEmpty();
    assertThat(last().get("valve.x")).isCloseTo(1.5, within(0.003));
  }

  @Test
  void aSignalBeyondAnInputsRangeIsLimitedWithAWarning() throws IOException {
    integrator("valve", "max=\"1\"").pack(folder);
    run(units("valve") + "[inputs]\n\"valve.u\" = 3", "")
        .fails(0, "valve.u is sent 3", "gets 1 instead");
    assertThat(last().get("valve.x")).isCloseTo(2, within(1e-12));
  }

  @Test
  void extrapolationThatAnFmuRefusesGivesWayToHolding() throws IOException {
    new TinyFmu("tank").output("y").equations("y = fmax(0, 1 - TIME)").pack(folder);
    block("root", "y = u").hook(ON_SET, "if (u < 0) return 3").pack(folder);
    run(units("tank", "root") + connection("tank.y", "root.u"), "")
        .fails(0, "tank by hold instead of extrapolation");
    assertThat(column("root.y"))
        .containsExactly(1, 1, 0.875, 0.75, 0.625, 0.5, 0.375, 0.25, 0.125, 0, 0, 0, 0, 0, 0, 0, 0);
  }

  private static final String LOOP =
      connection("plant.y", "gain.u") + connection("gain.y", "plant.u");

  private void forgetful(String equations, String step) throws IOException {
    new TinyFmu("plant")
        .input("u", 0)
        .state("y", 0)
        .output("count")
        .savingState()
        .hook(GLOBALS, "static double hidden;")
        .hook(ON_STEP, step)
        .equations(equations)
        .pack(folder);
    block("gain", "y = u").savingState().pack(folder);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "y = hidden; der_y = 0; count = TIME | hidden += STEP * (1 - u)",
        "der_y = 1 - u; count = hidden       | hidden += STEP",
        "der_y = 1 - u; count = 2 + 1e-4 * (hidden - 2) | hidden += STEP",
        "der_y = 1 - u; count = 1 + hidden   | hidden += TIME > 0.999 ? STEP : 0"
      })
  void anIncompleteSavedStateGivesWay(String equations, String step) throws IOException {
    forgetful(equations, step);
    run(units("plant", "gain") + LOOP, "--step 0.01")
        .fails(0, "saved state is incomplete", "plant by extrapolation");
    assertThat(last().get("plant.y")).isCloseTo(1 - Math.exp(-2), within(2e-3));
    assertThat(last().get("plant.count")).isCloseTo(2, within(1e-9));
    assertThat(column("time")).hasSize(201);
    assertThat(method("plant")).isEqualTo("extrapolation");
    assertThat(out().resolve("results.partial.csv")).doesNotExist();
    assertThat(out().resolve("report.partial.html")).doesNotExist();
  }

  @Test
  void aSavedStateThatLosesOnlyARecordedLocalGivesWay() throws IOException {
    new TinyFmu("plant")
        .input("u", 0)
        .state("y", 0)
        .computed("wear", "local")
        .savingState()
        .hook(GLOBALS, "static double hidden;")
        .hook(ON_STEP, "hidden += STEP")
        .equations("der_y = 1 - u; wear = hidden")
        .pack(folder);
    block("gain", "y = u").savingState().pack(folder);
    run(units("plant", "gain") + LOOP, "--record plant.wear").fails(0, "turned wear from");
    assertThat(last().get("plant.wear")).isCloseTo(2, within(1e-12));
  }

  @Test
  void aMethodThatTheUserChoseFails() throws IOException {
    forgetful("der_y = 1 - u; count = hidden", "hidden += STEP");
    run(units("plant") + "method = \"rollback\"\n" + units("gain") + LOOP, "")
        .fails(1, "unit plant", "saved state is incomplete");
  }

  @Test
  void anObserverSeesEachInstantOnceWhenTheRunStartsAgain() throws IOException {
    forgetful("der_y = 1 - u; count = hidden", "hidden += TIME > 0.999 ? STEP : 0");
    List<Double> times = new ArrayList<>();
    Result result =
        new Simulation()
            .unit("plant", new ImportedFmu(folder.resolve("plant.fmu")))
            .unit("gain", new ImportedFmu(folder.resolve("gain.fmu")))
            .connect("plant.y", "gain.u")
            .connect("gain.y", "plant.u")
            .observe(row -> times.add(row.time()))
            .run(0.125, 2);
    assertThat(times).hasSize(17).isSorted().doesNotHaveDuplicates();
    assertThat(result.warnings()).singleElement().asString().contains("starts again");
  }

  @Test
  void anIterationThatDoesNotConvergeGivesWay() throws IOException {
    new TinyFmu("plant")
        .input("u", 0)
        .state("y", 1)
        .equations("der_y = u")
        .onlyModelExchange()
        .pack(folder);
    block("gain", "y = u > 0 ? -1 : 1").savingState().pack(folder);
    var cli = run(units("plant", "gain") + LOOP, "--step 0.015");
    assertThat(cli.fails(0, "does not converge", "starts again").err()).doesNotContain("Try");
    assertThat(last().get("plant.y")).isCloseTo(0, within(0.05));
    assertThat(method("plant")).isEqualTo("extrapolation");
  }

  @Test
  void anFmusOwnSolverWithRollbackComesFirst() throws IOException {
    integrator("a", "").savingState().modelExchange().pack(folder);
    integrator("b", "").pack(folder);
    ok(units("a", "b") + connection("a.x", "b.u"), "");
    assertThat(method("a")).isEqualTo("rollback");
  }

  @Test
  void startValuesFlowInTheOrderOfTheirDependencies() throws IOException {
    String warm = "if (u < 200 || w < 200) return 3";
    // Value 300 goes through b twice, so no order of whole units will do.
    new TinyFmu("b")
        .input("u", 290)
        .input("w", 290)
        .output("y", "u")
        .output("z", "w")
        .equations("y = u - 290 ? u : 0; z = w - 290 ? w : 0")
        .hook(ON_SET, warm)
        .pack(folder);
    new TinyFmu("c")
        .input("u", 290)
        .input("w", 290)
        .output("y", "u")
        .equations("y = u - 290 ? u : 0")
        .hook(ON_SET, warm)
        .pack(folder);
    new TinyFmu("a").output("y").equations("y = 300").pack(folder);
    ok(
        units("c", "b", "a")
            + connection("b.z", "c.w")
            + connection("c.y", "b.w")
            + connection("b.y", "c.u")
            + connection("a.y", "b.u"),
        "");
    assertThat(column("c.w")).containsOnly(300);
  }

  @Test
  void aRowHasTheInputOfItsInstant() throws IOException {
    integrator("a", "").pack(folder);
    ok(units("a") + "[inputs]\n\"a.u\" = { amplitude = 1, frequency = 1 }", "");
    assertThat(column("a.u"))
        .containsExactly(
            Arrays.stream(column("time")).map(t -> Math.sin(2 * Math.PI * t)).toArray(),
            within(1e-12));
  }

  @Test
  void aRecordedValueThatIsNoNumberIsReported() throws IOException {
    new TinyFmu("a")
        .output("y")
        .output("bound")
        .equations("y = sqrt(0.5 - TIME); bound = INFINITY")
        .pack(folder);
    Cli cli = run(units("a"), "").fails(0, "a.y is NaN at t = 0.625 s");
    assertThat(cli.err()).doesNotContain("a.bound");
  }
}

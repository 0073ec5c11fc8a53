package portsplit.units;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.fmi.archive.Platform;
import portsplit.testing.Cli;
import portsplit.testing.ForeignFmu;
import portsplit.testing.ForeignRuns;

/** What the importer does when an FMU's binary warns, fails, stops or cannot be loaded. */
class FailuresTest extends ForeignRuns {
  private static final String MESSAGE = "fault 7 of v at 12.50%";

  private static String fault(String function, int status, double time) {
    return "--set a.faultAt=%s --set a.faultIn=%s --set a.faultStatus=%s"
        .formatted(time, function, status);
  }

  /** The pair, with a method that does not give way. */
  private static String by(String method) {
    return PAIR.replace("energy =", "method = '" + method + "'\nenergy =");
  }

  @Test
  void warningsAreFormattedAndShownUpToALimit() throws IOException {
    packed("extrapolation");
    Cli cli = ok(MASS, fault("fmi2DoStep", 1, 0) + " --stop 10");
    assertThat(cli.err().lines().filter(line -> line.endsWith("a: " + MESSAGE))).hasSize(20);
    assertThat(cli.err()).contains("further warnings are not shown");
    assertThat(summary("/warnings/0").asText()).isEqualTo("a: " + MESSAGE);
  }

  @ParameterizedTest
  @CsvSource({
    "extrapolation, fmi2SetupExperiment, 0",
    "extrapolation, fmi2EnterInitializationMode, 0",
    "extrapolation, fmi2ExitInitializationMode, 0",
    "extrapolation, fmi2DoStep, 1",
    "extrapolation, fmi2SetReal, 1",
    "extrapolation, fmi2GetReal, 1",
    "extrapolation, fmi2GetInteger, 1",
    "extrapolation, fmi2Terminate, 1",
    "rollback, fmi2DoStep, 1",
    "rollback, fmi2GetFMUstate, 1",
    "rollback, fmi2SetFMUstate, 1",
    "model-exchange, fmi2NewDiscreteStates, 0",
    "model-exchange, fmi2GetDerivatives, 1",
    "model-exchange, fmi2CompletedIntegratorStep, 1"
  })
  void anErrorFreesTheInstanceAndAFatalOneDoesNot(String method, String function, double time)
      throws IOException {
    ForeignFmu fmu = packed(method);
    run(by(method), fault(function, 3, time))
        .fails(1, "a: " + function + " returned fmi2Error", MESSAGE);
    assertThat(fmu.journal()).containsExactly("instantiated", "freed");
    fmu.pack();
    run(by(method), fault(function, 4, time))
        .fails(1, "a: " + function + " returned fmi2Fatal", MESSAGE);
    assertThat(fmu.journal()).containsExactly("instantiated");
  }

  @Test
  void noCallFollowsAFatalStatusQueryOrAPendingStep() throws IOException {
    ForeignFmu fmu = packed("rollback");
    run(by("rollback"), fault("fmi2GetBooleanStatus", 4, 0) + " --set a.longestStep=0.1")
        .fails(1, "fmi2GetBooleanStatus returned fmi2Fatal");
    run(by("rollback"), fault("fmi2FreeFMUstate", 4, 1))
        .fails(1, "fmi2FreeFMUstate returned fmi2Fatal");
    run(by("rollback"), fault("fmi2DoStep", 5, 1)).fails(1, "returned fmi2Pending at t = 1 s");
    run(by("rollback"), fault("fmi2DoStep", 9, 1)).fails(1, "the invalid status 9");
    assertThat(fmu.journal()).containsOnly("instantiated");
  }

  @Test
  void aFailedRunKeepsItsRowsApartFromEarlierResults() throws IOException {
    packed("extrapolation");
    ok(PAIR, "");
    List<String> complete = Files.readAllLines(out().resolve("results.csv"));
    run(PAIR, fault("fmi2DoStep", 3, 1)).fails(1, "at t = 1 s", "results.partial.csv");
    assertThat(Files.readAllLines(out().resolve("results.csv"))).isEqualTo(complete);
    assertThat(Files.readAllLines(out().resolve("results.partial.csv")))
        .isEqualTo(complete.subList(0, 10));
  }

  @Test
  void aDiscardedStepIsRepeatedInPiecesIfItCanBe() throws IOException {
    packed("rollback");
    ok(PAIR, "");
    double whole = last().get("a.x");
    ok(PAIR, "--set a.longestStep=0.02");
    assertThat(last().get("a.x")).isCloseTo(whole, within(1e-9));
    run(by("rollback"), fault("fmi2DoStep", 2, 1))
        .fails(1, "fmi2Discard at t = 1 s", "no shorter step");
    run(MASS, "--set a.longestStep=0.02").fails(1, "fmi2Discard", "method = \"rollback\"");
    packed("extrapolation");
    run(PAIR, "--set a.longestStep=0.02").fails(1, "fmi2Discard", "cannot be repeated");
  }

  @ParameterizedTest
  @ValueSource(strings = {"model-exchange", "rollback", "extrapolation"})
  void aWishToStopEndsTheRunWell(String method) throws IOException {
    for (String scheme : List.of("strang", "impulse", "jacobi")) {
      ForeignFmu fmu = packed(method);
      Cli cli = ok(PAIR_WITHOUT_INTEGRAL, "--set a.stopAt=0.8 --scheme " + scheme);
      // Under Model Exchange it asks in a time event, and only Jacobi's steps do not end there.
      double end = method.equals("model-exchange") && !scheme.equals("jacobi") ? 0.8 : 0.875;
      assertThat(cli.err()).contains("a asked to stop at t = 0.8 s, so the run ends at t = " + end);
      assertThat(last()).containsEntry("time", end);
      assertThat(fmu.journal()).containsExactly("instantiated", "terminated", "freed");
    }
  }

  @Test
  void anOutputThatIsNotANumberIsNamed() throws IOException {
    packed("extrapolation");
    run(PAIR, "--set a.mass=0").fails(1, "a.v is NaN at t = 0.125 s");
    packed("rollback");
    run(PAIR, "--set a.mass=0").fails(1, "a.p.y is not a finite number in a trial at t = 0 s");
  }

  @Test
  void aBlowUpIsNoticedWithoutAnEnergyVariable() throws IOException {
    packed("rollback");
    String unmetered = PAIR.replace("energy = \"energy\"", "");
    assertThat(ok(unmetered, "--stop 40").err()).isEmpty();
    assertThat(ok(unmetered, "--stop 40 --scheme jacobi").err()).contains("created energy");
    String wrongSign = unmetered.replace("integral = \"x\"", "sign = -1");
    assertThat(ok(wrongSign, "--stop 40").err()).contains("check each port's sign");
  }

  @Test
  void twoInstancesOfAnFmuWithGlobalStateStayApart() throws IOException {
    packed("extrapolation");
    ok(unit("a", "v0 = 1") + unit("b", "v0 = -3"), "");
    assertThat(last().get("a.x")).isCloseTo(2, within(1e-12));
    assertThat(last().get("b.x")).isCloseTo(-6, within(1e-12));
  }

  @Test
  void amongStepsThatAreMadeTogetherEachFailureIsItsOwnUnits() throws IOException {
    packed("extrapolation");
    String three = unit("c", "v0 = 1") + unit("a", "v0 = 1") + unit("b", "v0 = -3");
    run(three, fault("fmi2DoStep", 3, 1))
        .fails(1, "unit a: fmi2DoStep returned fmi2Error at t = 1");
    ok(three, "--set c.stopAt=0.8 --set a.stopAt=0.85");
    assertThat(last().get("c.x")).isCloseTo(0.8, within(1e-12));
    assertThat(last().get("a.x")).isCloseTo(0.85, within(1e-12));
    assertThat(last().get("b.x")).isCloseTo(-3 * 0.875, within(1e-12));
  }

  @Test
  void aRefusedInstanceIsExplained() {
    ForeignFmu.best(file(), "rollback").describe(xml -> xml.replace(".journal", ".none")).pack();
    run(file(), "").fails(1, "fmi2Instantiate failed: wrong GUID");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aLibraryBesideTheBinaryLoadsAndAMissingOneIsNamed() throws IOException {
    ForeignFmu fmu = ForeignFmu.best(file(), "extrapolation");
    byte[] library = fmu.needNeighbour();
    run(fmu.pack(), "").fails(2, "a.fmu", "cannot be loaded", "libneighbour.so");
    ok(fmu.with(Platform.host().binary("libneighbour"), library).pack(), "");
    assertThat(last()).containsEntry("a.digest", 0.5);
  }

  @Test
  void aMissingPlatformOrBinaryIsNamed() {
    ForeignFmu fmu = ForeignFmu.best(file(), "extrapolation");
    byte[] text = "not a library".repeat(20).getBytes(StandardCharsets.UTF_8);
    run(fmu.with(ForeignFmu.BINARY, text).pack(), "").fails(2, "a.fmu", "cannot be loaded");
    fmu.without(ForeignFmu.BINARY).with("binaries/win32/strict.dll", text);
    run(fmu.pack(), "").fails(2, "no binary for this platform, " + Platform.host(), "has win32");
    run(fmu.with(Platform.host().binary("other"), text).pack(), "")
        .fails(2, "has no " + ForeignFmu.BINARY);
  }

  @ParameterizedTest
  @CsvSource({
    "extrapolation, fmi2DoStep",
    "rollback, fmi2SetFMUstate",
    "model-exchange, fmi2GetNominalsOfContinuousStates"
  })
  void aMissingFunctionIsNamedBeforeTheRun(String method, String function) throws IOException {
    byte[] binary = ForeignFmu.binary("without-" + function, "-D" + function + "=other");
    ForeignFmu.best(file(), method).with(ForeignFmu.BINARY, binary).pack();
    run(by(method), "").fails(2, "a.fmu", "has no function " + function);
    assertThat(out()).doesNotExist();
  }
}

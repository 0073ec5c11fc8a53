package portsplit.units;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.ImportedFmu;
import portsplit.Run;
import portsplit.Simulation;
import portsplit.testing.Cli;
import portsplit.testing.ForeignRuns;
import portsplit.testing.TinyFmu;
import portsplit.testing.TinyFmu.Hook;

/** Units with a period, discrete inputs, and signals that pass through several FMUs. */
class SamplingTest extends ForeignRuns {
  private static final String TIME = "[units.time]\nfmu = 'time.fmu'\n";
  private static final String SAMPLER =
      TIME + connection("time.t", "a.u") + "[units.a]\nfmu = 'a.fmu'\n";

  /** It counts its steps, shows the input of the last, and fails on a step of another length. */
  private TinyFmu sampler(double period) throws IOException {
    new TinyFmu("time").output("t").equations("t = TIME").pack(folder);
    return new TinyFmu("a")
        .input("u", 0)
        .output("y")
        .output("calls")
        .hook(
            Hook.ON_STEP,
            "y = u; calls++; if (fabs(STEP - %s) > 1e-12) return 3".formatted(period));
  }

  /** 1 kg on 4 N/m under a force that is computed from the last sample but one. */
  private static double exactLoop(double period, double stop) {
    double q = 1;
    double v = 0;
    double force = 0;
    for (int k = 0; k * period < stop - 1e-12; k++) {
      double angle = 2 * Math.min(period, stop - k * period);
      double next = -1.5 * v - 0.5 * q;
      double offset = q - force / 4;
      q = force / 4 + offset * Math.cos(angle) + v / 2 * Math.sin(angle);
      v = v * Math.cos(angle) - 2 * offset * Math.sin(angle);
      force = next;
    }
    return q;
  }

  @ParameterizedTest
  @CsvSource({"--order 8", "--tolerance 1e-9", "--order 8 --step 0.07"})
  void aDigitalLoopIsTheExactDiscretisation(String options) throws IOException {
    new TinyFmu("a")
        .input("q", 0)
        .input("v", 0)
        .output("f")
        .hook(Hook.ON_STEP, "f = -1.5 * v - 0.5 * q")
        .pack(folder);
    String loop =
        "[units.a]\n"
            + "fmu = 'a.fmu'\n"
            + "step = 0.03\n"
            + "[units.m]\n"
            + "model = 'msd-chain'\n"
            + "masses = 1\n"
            + "mass = 1\n"
            + "stiffness = 4\n"
            + "initial = { 'q[1]' = 1 }\n"
            + connection("m.q[1]", "a.q")
            + connection("m.head", "a.v")
            + connection("a.f", "m.head");
    Cli cli = ok(loop, "--in-process --record m.q[1] " + options);
    assertThat(last().get("m.q[1]")).isCloseTo(exactLoop(0.03, 2), within(1e-13));
    assertThat(cli.out() + cli.err()).doesNotContain("The order is", "not met");
    assertThat(summary("/steps").asLong()).isLessThan(1500);
  }

  @ParameterizedTest
  @CsvSource({
    "model-exchange, --tolerance 1e-8",
    "model-exchange, --step 0.125",
    "rollback, --tolerance 1e-8",
    "extrapolation, --step 0.125"
  })
  void soIsALoopRoundAnotherToolsPlant(String method, String options) throws IOException {
    new TinyFmu("a")
        .input("q", 0)
        .input("v", 0)
        .output("f")
        .hook(Hook.ON_STEP, "f = -1.5 * v - 0.5 * q")
        .pack(folder);
    new TinyFmu("m")
        .input("f", 0)
        .state("q", 1)
        .state("v", 0)
        .equations("der_q = v; der_v = f - 4 * q")
        .savingState()
        .modelExchange()
        .pack(folder);
    String loop =
        "[units.a]\nfmu = 'a.fmu'\nstep = 0.03\n[units.m]\nfmu = 'm.fmu'\n"
            + connection("m.q", "a.q")
            + connection("m.v", "a.v")
            + connection("a.f", "m.f");
    Cli cli = ok(loop, "--in-process --set m.method=" + method + " " + options);
    assertThat(cli.err()).doesNotContain("not met", "solver within a");
    assertThat(last().get("m.q")).isCloseTo(exactLoop(0.03, 2), within(1e-8));
  }

  @Test
  void linksKeepOrderEightBetweenTheSamples() throws IOException {
    new TinyFmu("a").input("v", 0).output("f").hook(Hook.ON_STEP, "f = -0.5 * v").pack(folder);
    String chain = "[units.%s]\nmodel = 'msd-chain'\nmasses = 1\nmass = 1\nstiffness = 4\n";
    String loop =
        "[units.a]\nfmu = 'a.fmu'\nstep = 1\n"
            + chain.formatted("left")
            + "initial = { 'q[1]' = 1 }\n"
            + chain.formatted("right")
            + "couplingStiffness = 6\n[[couplings]]\nports = ['left.head', 'right.spring']\n"
            + connection("left.head", "a.v")
            + connection("a.f", "left.head");
    double[] ends = new double[3];
    for (int i = 0; i < ends.length; i++) {
      ok(loop, "--in-process --order 8 --stop 4 --record left.q[1] --step " + Math.scalb(0.5, -i));
      ends[i] = last().get("left.q[1]");
    }
    assertThat(Math.log(Math.abs((ends[0] - ends[1]) / (ends[1] - ends[2]))) / Math.log(2))
        .isGreaterThan(7.5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "--tolerance 1e-4", "--scheme jacobi", "--scheme impulse --step 0.5"})
  void periodsNeedNoCommonInstants(String options) throws IOException {
    sampler(0.3).pack(folder);
    new TinyFmu("b").output("calls").hook(Hook.ON_STEP, "calls++").pack(folder);
    ok(
        SAMPLER + "step = 0.3\n[units.b]\nfmu = 'b.fmu'\nstep = " + Math.PI / 20,
        "--in-process " + options);
    assertThat(last()).containsEntry("a.calls", 6.0).containsEntry("b.calls", 12.0);
    assertThat(last().get("a.y")).isCloseTo(1.5, within(1e-12));
  }

  @Test
  void anFmuThatCannotVaryItsStepHasItsDefaultStep() throws IOException {
    sampler(0.4)
        .element("<DefaultExperiment stepSize='0.4'/>")
        .describe(xml -> xml.replace("StepSize=\"true\"", "StepSize=\"false\""))
        .pack(folder);
    for (String options : List.of("", "--tolerance 1e-4")) {
      run(SAMPLER, "--in-process " + options)
          .fails(0, "unit a cannot vary its step, so it is sampled every 0.4 s");
      assertThat(last().get("a.y")).isCloseTo(1.6, within(1e-12));
    }
  }

  @Test
  void anInternalStepIsNeverCut() throws IOException {
    sampler(0.12)
        .describe(xml -> xml.replace("<CoSimulation", "<CoSimulation fixedInternalStepSize='0.04'"))
        .pack(folder);
    run(SAMPLER, "--in-process")
        .fails(0, "fixedInternalStepSize of 0.04 s, so it is sampled every 0.12 s");
    assertThat(last()).containsEntry("a.calls", 16.0);
  }

  @Test
  void aDiscreteInputDoesNotSeeTheFuture() throws IOException {
    sampler(0.125)
        .describe(
            xml ->
                xml.replace(
                    "\"input\" variability=\"continuous\"", "\"input\" variability=\"discrete\""))
        .pack(folder);
    ok(SAMPLER, "--in-process");
    assertThat(last()).containsEntry("a.y", 1.875);
  }

  @Test
  void whatAProgramSetsWaitsForTheNextSample() throws IOException {
    sampler(0.5).pack(folder);
    try (Run run =
        new Simulation()
            .unit("a", new ImportedFmu(file()).step(0.5))
            .inProcess()
            .step(0.25)
            .stop(2)
            .open()) {
      run.input("a.u", 1);
      run.advanceTo(0.25);
      run.input("a.u", 2);
      run.advanceTo(0.75);
      assertThat(run.value("a.y")).isEqualTo(1);
      run.advanceTo(1);
      assertThat(run.value("a.y")).isEqualTo(2);
    }
  }

  @Test
  void aPeriodThatCannotBeIsRefused() throws IOException {
    sampler(1).pack(folder);
    run(SAMPLER + "step = 0", "").fails(2, "the step of unit a");
    run(SAMPLER + "step = 1e-15", "").fails(2, "the step of unit a", "too short");
    run(SAMPLER + "step = 1\nmethod = 'rollback'", "")
        .fails(2, "unit a cannot have a step of its own");
  }

  private static final String COUNT_THROUGH_GAIN =
      "[units.a]\nfmu = 'a.fmu'\nstep = 0.25\n[units.z]\nfmu = 'a.fmu'\nstep = 0.25\n"
          + connection("a.calls", "g.u")
          + connection("g.y", "z.u")
          + "[units.g]\nfmu = 'g.fmu'\n";

  /** The count is 7 at 1.75 s, so the last sampler must show 14 at 2 s. */
  @ParameterizedTest
  @CsvSource({
    "true, true, '', ''",
    "true, true, '', --tolerance 1e-4",
    "true, false, '', --tolerance 1e-4",
    "false, false, '', ''",
    "false, true, method = 'extrapolation', --tolerance 1e-4",
    "true, true, '', --scheme strang"
  })
  void aJumpReachesASampleThroughFeedthrough(
      boolean saving, boolean declared, String keys, String options) throws IOException {
    sampler(0.25).pack(folder);
    var gain = new TinyFmu("g").input("u", 0).output("y", "u").hook(Hook.ON_STEP, "y = 2 * u");
    gain = declared ? gain : gain.describe(xml -> xml.replaceAll(" dependencies=\"[^\"]*\"", ""));
    (saving ? gain.savingState() : gain).pack(folder);
    assertThat(ok(COUNT_THROUGH_GAIN + keys, options).err()).doesNotContain("inner steps");
    assertThat(last().get("z.y")).isEqualTo(14);
  }

  @Test
  void soDoesTheJumpOfATunableParameter() throws IOException {
    sampler(0.25).pack(folder);
    new TinyFmu("g")
        .parameter("u", 0)
        .output("y")
        .hook(Hook.ON_STEP, "y = 2 * u")
        .describe(xml -> xml.replace("\"fixed\"", "\"tunable\""))
        .pack(folder);
    ok(COUNT_THROUGH_GAIN, "");
    assertThat(last().get("z.y")).isEqualTo(14);
  }

  @Test
  void aPeriodLongerThanTheRunIsNamed() throws IOException {
    sampler(3).pack(folder);
    run(SAMPLER + "step = 3", "").fails(0, "unit a, 3 s, is longer than the run");
  }

  /** The units are listed against the flow. */
  private static String chain(String source) {
    return "[units.sink]\nfmu = 'sink.fmu'\n"
        + unit("d", "")
        + unit("c", "")
        + unit("b", "")
        + TIME
        + connection(source, "b.u")
        + connection("b.y", "c.u")
        + connection("c.y", "d.u")
        + connection("d.y", "sink.u");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aBooleanPassesAChainAtItsInstant(boolean saving) throws IOException {
    new TinyFmu("time").output("late").type("Boolean").equations("late = TIME > 0.49").pack(folder);
    var relay =
        new TinyFmu("a")
            .input("u", false)
            .type("Boolean")
            .output("y", "u")
            .type("Boolean")
            .hook(Hook.ON_STEP, "y = u");
    (saving ? relay.savingState() : relay).pack(folder);
    new TinyFmu("sink")
        .input("u", false)
        .type("Boolean")
        .state("x", 0)
        .equations("der_x = u")
        .pack(folder);
    ok(chain("time.late"), "--in-process");
    assertThat(last().get("sink.x")).isCloseTo(1.5, within(1e-9));
  }

  @Test
  void aRampPassesAChainOfGainsWithoutLag() throws IOException {
    new TinyFmu("time").output("t").equations("t = TIME").pack(folder);
    new TinyFmu("a").input("u", 0).output("y", "u").hook(Hook.ON_STEP, "y = 2 * u").pack(folder);
    new TinyFmu("sink").input("u", 0).state("x", 0).equations("der_x = u").pack(folder);
    ok(chain("time.t"), "--in-process");
    double[] time = column("time");
    for (int i = 0; i < time.length; i++) {
      assertThat(column("d.y")[i]).isEqualTo(8 * time[i]);
    }
    // Once the extrapolation has begun, each step adds the exact area.
    double[] area = column("sink.x");
    assertThat(area[16] - area[15]).isCloseTo(4 * (4 - 1.875 * 1.875), within(1e-9));
  }
}

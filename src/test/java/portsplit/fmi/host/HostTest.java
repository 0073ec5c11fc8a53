package portsplit.fmi.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static portsplit.testing.TinyFmu.Hook.GLOBALS;
import static portsplit.testing.TinyFmu.Hook.ON_SETUP;
import static portsplit.testing.TinyFmu.Hook.ON_STEP;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.ImportedFmu;
import portsplit.Simulation;
import portsplit.model.InputException;
import portsplit.model.RunException;
import portsplit.testing.Cli;
import portsplit.testing.ForeignRuns;
import portsplit.testing.Outcome;
import portsplit.testing.TinyFmu;
import portsplit.testing.TroubledFmu;
import portsplit.testing.TroubledFmu.Trouble;

/** What an FMU does to its process stays there. */
@EnabledOnOs(OS.LINUX)
@Timeout(120)
class HostTest extends ForeignRuns {
  @TempDir private static Path shared;

  @BeforeAll
  static void pack() throws IOException {
    TroubledFmu.pack(shared);
  }

  @AfterEach
  void noProcessStays() {
    assertThat(ProcessHandle.current().descendants())
        .noneMatch(child -> child.info().command().orElse("").contains("portsplit-host"));
  }

  private static Path troubled() {
    return shared.resolve("troubled.fmu");
  }

  private static String unit(String name, Trouble trouble) {
    return "[units.%s]\nfmu = '%s'\nparameters = { trouble = %s }\n"
        .formatted(name, troubled(), trouble.number());
  }

  private static String among(Trouble trouble) {
    return unit("before", Trouble.NONE) + unit("a", trouble) + unit("after", Trouble.NONE);
  }

  private List<String> partialRows() throws IOException {
    return Files.readAllLines(out().resolve("results.partial.csv"));
  }

  @ParameterizedTest
  @CsvSource({
    "BAD_ACCESS, crashed, : SIGSEGV",
    "RECURSION, crashed, : SIGSEGV",
    "ABORT, crashed, : SIGABRT",
    "KILL_GROUP, was killed, : SIGKILL",
    "EXIT, called exit(0), ''",
    "SUDDEN_EXIT, called exit(3), ''"
  })
  void anEndInAStepIsNamedAndKeepsTheRows(Trouble trouble, String verb, String cause)
      throws IOException {
    Cli cli = run(among(trouble), "");
    cli.fails(1, "unit a " + verb + " in fmi2DoStep at t = 0.5 s" + cause, "  last words");
    assertThat(cli.err()).doesNotContain("starts again");
    assertThat(partialRows()).hasSize(6).last().asString().startsWith("0.5,");
  }

  @ParameterizedTest
  @CsvSource({
    "LOADING, the loading of its binary",
    "fmi2Instantiate, fmi2Instantiate",
    "fmi2EnterInitializationMode, fmi2EnterInitializationMode at t = 0 s"
  })
  void runAndCheckSurviveACrashBeforeTheFirstRow(String where, String call) throws IOException {
    Path fmu = TroubledFmu.crashingIn(where, folder);
    run(fmu, "--stop 1").fails(1, "unit a crashed in " + call + ": SIGABRT");
    Cli.run("check", fmu).fails(1, "unit a crashed in " + call + ": SIGABRT");
  }

  @ParameterizedTest
  @CsvSource({
    "fmi2Terminate, fmi2Terminate",
    "fmi2FreeInstance, fmi2FreeInstance",
    "UNLOADING, the unloading of its binary"
  })
  void aCrashAfterTheLastRowIsAWarning(String where, String call) throws IOException {
    Path fmu = TroubledFmu.crashingIn(where, folder);
    ok(fmu, "--stop 1 --step 0.25");
    assertThat(last().get("a.x")).isCloseTo(1, within(1e-12));
    assertThat(summary("/warnings")).hasSize(1);
    assertThat(summary("/warnings/0").asText())
        .startsWith("while shutting down, unit a crashed in " + call + " at t = 1 s: SIGABRT");
    Cli.ok("check", fmu);
  }

  @Test
  void aCallThatOutlastsTheTimeoutEndsTheRunWithNoSecondAttempt() throws IOException {
    Cli cli = run(among(Trouble.HANG) + connection("a.x", "after.u"), "--timeout 1");
    cli.fails(1, "unit a exceeded the timeout of 1 s in fmi2DoStep at t = 0.5 s");
    assertThat(cli.err()).doesNotContain("starts again");
    assertThat(partialRows()).hasSize(6);
  }

  @Test
  void theTimeoutIsForOneCallAndNotForTheRun() throws IOException {
    ok(unit("a", Trouble.SLOW), "--timeout 1");
    assertThat(summary("/seconds").asDouble()).isGreaterThan(1);
  }

  @Test
  void aTimeoutThatCannotWorkIsRefused() throws IOException {
    run(unit("a", Trouble.NONE), "--timeout 0").fails(2, "above 0 s");
    run(unit("a", Trouble.NONE), "--timeout 1 --in-process").fails(2, "own process");
    assertThatThrownBy(() -> new Simulation().timeout(Double.NaN))
        .isInstanceOf(InputException.class);
  }

  @Test
  void interruptingTheThreadEndsAHungCall() {
    var fmu = new ImportedFmu(troubled()).parameter("trouble", Trouble.HANG.number());
    Simulation simulation =
        new Simulation()
            .unit("a", fmu)
            .observe(
                row -> {
                  if (row.time() == 0.5) {
                    Thread.currentThread().interrupt();
                  }
                });
    assertThatThrownBy(() -> simulation.run(0.125, 2))
        .isInstanceOf(RunException.class)
        .hasMessageStartingWith("unit a was interrupted in fmi2DoStep at t = 0.5 s");
    assertThat(Thread.interrupted()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"FOLDER, folder", "LOCALE, locale", "ROUNDING, rounding"})
  void anFmuKeepsItsSurroundingsToItself(Trouble trouble, String sign) throws IOException {
    ok(among(trouble), "");
    assertThat(column("a." + sign)).startsWith(0).endsWith(1);
    assertThat(column("before." + sign)).containsOnly(0);
    assertThat(column("after." + sign)).containsOnly(0);
  }

  @Test
  void inOurProcessTooTheRoundingIsPutBack() throws IOException {
    ok(among(Trouble.ROUNDING), "--in-process");
    assertThat(column("a.rounding")).endsWith(1);
    assertThat(column("after.rounding")).containsOnly(0);
    assertThat(last().get("time") + 1e-30).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"LARGE_STACK", "STREAMS", "SIGNALS", "DAEMON"})
  void whatACProgramMayDoDoesNoHarm(Trouble trouble) throws IOException {
    ok(among(trouble), "");
    assertThat(last().get("a.x")).isCloseTo(2, within(1e-12));
  }

  @Test
  void aChildThatReturnsFromTheCallEndsThere() throws IOException {
    new TinyFmu("a")
        .state("x", 0)
        .output("children")
        .equations("der_x = 1")
        .hook(GLOBALS, "int fork(void); int wait(int *);")
        .hook(ON_STEP, "if (fork() > 0) children += wait(0) > 0")
        .pack(folder);
    ok(unit("a", ""), "--record * --timeout 10");
    assertThat(column("a.x")).containsExactly(column("time"), within(1e-12));
    assertThat(last()).containsEntry("a.children", 16.0);
  }

  @Test
  void aCrashInAThreadIsNotBlamedOnTheUnitThatIsBeingCalled() throws IOException {
    Path mark = folder.resolve("waiting");
    new TinyFmu("a")
        .state("x", 0)
        .parameter("guilty", 0)
        .equations("der_x = 1")
        .hook(
            GLOBALS,
            "int pthread_create(); int access(); int creat(); int pause(void); static void *fail(void *unused) { while (access(\"%s\", 0)) continue; abort(); return unused; }"
                .formatted(mark))
        .hook(ON_SETUP, "long thread; if (guilty) pthread_create(&thread, 0L, fail, 0L)")
        .hook(ON_STEP, "if (!guilty) { creat(\"%s\", 0600); pause(); }".formatted(mark))
        .pack(folder);
    run(unit("a", "guilty = 1") + unit("b", ""), "")
        .fails(1, "units a, b crashed in a thread that an FMU started at t = 0 s: SIGABRT");
  }

  @Test
  void ofAFloodOnlyTheEndIsShown() throws IOException {
    Cli cli = ok(unit("a", Trouble.FLOOD), "");
    assertThat(cli.out()).doesNotContain("line");
    assertThat(cli.err()).contains("last output of unit a", "line 4999").doesNotContain("\u001b");
    assertThat(cli.err().lines()).hasSize(11);
  }

  @Test
  void aSweepMarksTheCasesThatFailAndGoesOn() throws IOException {
    Path system = folder.resolve("system.toml");
    Files.writeString(system, "[run]\nstep = 0.125\nstop = 2\n" + unit("a", Trouble.NONE));
    String cases =
        "a.trouble=%s,%s,0,%s"
            .formatted(Trouble.ABORT.number(), Trouble.HANG.number(), Trouble.FLOOD.number());
    Cli.ok("sweep", system, "--vary", cases, "--timeout", 1, "--out", out());
    List<String> rows = Files.readAllLines(out().resolve("sweep.csv"));
    assertThat(rows.get(1)).contains("failed", "SIGABRT");
    assertThat(rows.get(2)).contains("failed", "timeout");
    assertThat(rows.get(3)).contains(",ok");
    assertThat(rows.get(4)).as("to print is no trouble").contains(",ok", "line 4999");
  }

  @Test
  void aMethodWhoseTrialsCrashGivesWay() throws IOException {
    new TinyFmu("a")
        .state("x", 0)
        .equations("der_x = 1")
        .hook(GLOBALS, "static double reached;")
        .hook(ON_STEP, "if (TIME < reached) abort(); reached = TIME + STEP")
        .savingState()
        .pack(folder);
    String tables = unit("a", "") + unit("b", Trouble.NONE) + connection("a.x", "b.u");
    assertThat(ok(tables, "").err())
        .contains("unit a crashed in fmi2DoStep", "a by extrapolation instead of rollback");
    assertThat(last().get("a.x")).isCloseTo(2, within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(strings = {"model-exchange", "rollback", "extrapolation"})
  void bothWaysGiveTheSameBits(String method) throws IOException {
    packed(method);
    ok(PAIR_WITHOUT_INTEGRAL, "--record *");
    String hosted = Files.readString(out().resolve("results.csv"));
    ok(PAIR_WITHOUT_INTEGRAL, "--record * --in-process");
    assertThat(out().resolve("results.csv")).hasContent(hosted);
  }

  @Test
  void onlyInProcessIsTheFmuInOurProcess() throws IOException {
    Path fmu =
        new TinyFmu("a")
            .output("process")
            .hook(GLOBALS, "int getpid(void);")
            .hook(ON_SETUP, "process = getpid()")
            .pack(folder);
    Simulation simulation = new Simulation().unit("a", new ImportedFmu(fmu));
    double ours = (double) ProcessHandle.current().pid();
    assertThat(Outcome.of(simulation, 1, 1).last().get("a.process")).isNotIn(0.0, ours);
    assertThat(Outcome.of(simulation.inProcess(), 1, 1).last()).containsEntry("a.process", ours);
  }
}

package portsplit.units;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static portsplit.testing.TinyFmu.Hook.GLOBALS;
import static portsplit.testing.TinyFmu.Hook.ON_START;
import static portsplit.testing.TinyFmu.Hook.ON_STEP;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import portsplit.testing.Cli;
import portsplit.testing.ForeignRuns;
import portsplit.testing.TinyFmu;
import portsplit.testing.TroubledFmu;
import portsplit.testing.TroubledFmu.Trouble;

/** Rollback by fork, for FMUs that cannot save their state. */
@EnabledOnOs(OS.LINUX)
@Timeout(120)
class SnapshotTest extends ForeignRuns {
  /** Two integrators of integrators: a mass of 1 kg at 1 m/s, and a spring of 1 N/m. */
  private static final String OSCILLATOR =
      """
      [units.mass]
      fmu = "a.fmu"
      initial = { y = 1 }
      ports.p = { input = "u", output = "y", integral = "sum" }
      [units.spring]
      fmu = "a.fmu"
      ports.p = { input = "u", output = "y", integral = "sum" }
      [[couplings]]
      ports = ["spring.p", "mass.p"]
      """;

  private static final String BY_SNAPSHOT =
      OSCILLATOR.replace("ports.p", "method = 'snapshot'\nports.p");

  private static TinyFmu integrator() {
    return new TinyFmu("a")
        .input("u", 0)
        .state("y", 0)
        .state("sum", 0)
        .innerStep(1)
        .equations("der_y = u; der_sum = y");
  }

  @Test
  void anOscillatorTakesTheMidpointRulesSteps() throws IOException {
    integrator().pack(folder);
    assertThat(ok(BY_SNAPSHOT, "--stop 4").err()).isEmpty();
    double angle = 32 * 2 * Math.atan(0.125 / 2);
    assertThat(last().get("mass.y")).isCloseTo(Math.cos(angle), within(1e-9));
    assertThat(Math.hypot(last().get("mass.y"), last().get("spring.y"))).isCloseTo(1, within(1e-9));
    assertThat(summary("/units/mass/method").asText()).isEqualTo("snapshot");
  }

  @Test
  void itGivesTheBitsOfRollback() throws IOException {
    integrator().savingState().pack(folder);
    String inexact = BY_SNAPSHOT.replace(", integral = \"sum\"", "");
    ok(inexact, "--stop 1");
    String forked = Files.readString(out().resolve("results.csv"));
    ok(inexact.replace("snapshot", "rollback"), "--stop 1");
    assertThat(out().resolve("results.csv")).hasContent(forked);
  }

  @Test
  void globalsAndThePlaceInAFileGoBackToo() throws IOException {
    Path table = Files.writeString(folder.resolve("table"), "abcdefghijklmnopqrstuvwxyz");
    integrator()
        .output("steps")
        .output("letter")
        .hook(GLOBALS, "static FILE *table; static int taken;")
        .hook(ON_START, "table = fopen(\"" + table + "\", \"r\"); setbuf(table, NULL)")
        .hook(ON_STEP, "steps = ++taken; letter = fgetc(table)")
        .pack(folder);
    ok(BY_SNAPSHOT, "--stop 1");
    assertThat(last()).containsEntry("mass.steps", 8.0).containsEntry("mass.letter", (double) 'h');
  }

  private Cli troubled(Trouble trouble, String options) throws IOException {
    String tables =
        "[units.a]\nfmu = 'troubled.fmu'\nmethod = 'snapshot'\n" + connection("a.x", "a.u");
    return run(tables, "--set a.trouble=" + trouble.number() + " " + options);
  }

  @Test
  void whatGoesWrongInAForkIsNamed() throws IOException {
    TroubledFmu.pack(folder);
    troubled(Trouble.ABORT, "").fails(1, "a crashed in fmi2DoStep at t = 0.5 s: SIGABRT");
    troubled(Trouble.EXIT, "").fails(1, "a called exit(0) in fmi2DoStep at t = 0.5 s");
    troubled(Trouble.HANG, "--timeout 1").fails(1, "a exceeded the timeout of 1 s in fmi2DoStep");
    troubled(Trouble.THREAD, "").fails(1, "unit a", "started threads");
    troubled(Trouble.NONE, "--in-process").fails(2, "snapshot needs the host process");
    troubled(Trouble.SIGNALS, "").fails(0, "");
    assertThat(ProcessHandle.current().descendants())
        .noneMatch(child -> child.info().command().orElse("").contains("portsplit-host"));
  }

  @Test
  void itIsSuggestedWhereItWouldHelp() throws IOException {
    Path fmu = integrator().pack(folder);
    String advice = "method = \"snapshot\" for mass, spring";
    assertThat(ok(OSCILLATOR, "--step 0.5 --stop 5").err()).contains("created energy", advice);
    assertThat(Cli.ok("check", folder.resolve("system.toml")).out())
        .contains("method = \"snapshot\" for mass, spring");
    assertThat(Cli.ok("check", fmu).out()).contains("method = \"snapshot\"");
    assertThat(ok(OSCILLATOR, "--step 0.5 --scheme jacobi").err()).doesNotContain("snapshot");
    integrator().savingState().pack(folder);
    assertThat(Cli.ok("check", folder.resolve("system.toml")).out()).doesNotContain("snapshot");
    assertThat(Cli.ok("check", fmu).out()).doesNotContain("snapshot");
  }
}

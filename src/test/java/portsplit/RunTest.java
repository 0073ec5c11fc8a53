package portsplit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import portsplit.master.Scheme;
import portsplit.model.Chain;
import portsplit.model.InputException;
import portsplit.model.RunException;
import portsplit.model.Signal;
import portsplit.model.Spring;
import portsplit.system.Engine;
import portsplit.system.ExportOption;
import portsplit.testing.Cases;
import portsplit.testing.Cli;
import portsplit.testing.TinyFmu;

/** Runs that a program advances, and signals that are functions. */
class RunTest {
  @TempDir Path folder;

  /** A mass of 1 on a spring of 4, as two units. */
  private static Simulation oscillator() {
    return new Simulation()
        .unit("m", Chain.of(1).mass(1).stiffness(0).wall(false))
        .unit("s", Spring.of(4))
        .couple("s.head", "m.tail")
        .stop(2);
  }

  private static Simulation mass() {
    return new Simulation()
        .unit("m", Chain.of(1).mass(2).stiffness(0).wall(false))
        .step(0.1)
        .stop(1);
  }

  @ParameterizedTest
  @CsvSource({"singlerate, 0", "multirate, 0", "shaker, 0.05", "quarter-car, 0", "beam, 0"})
  void steppingToTheEndGivesTheRowsOfARun(String name, double interval) {
    Simulation system = Simulation.load(Cases.system(name)).interval(interval);
    Result whole = system.run();
    try (Run run = system.open()) {
      for (double time : whole.times()) {
        run.advanceTo(time).value(whole.names().get(0));
      }
      Result stepped = run.result();
      assertThat(stepped.names()).isEqualTo(whole.names());
      assertThat(stepped.times()).isEqualTo(whole.times());
      whole
          .names()
          .forEach(
              column ->
                  assertThat(stepped.column(column)).as(column).isEqualTo(whole.column(column)));
      assertThat(stepped.verdict()).isEqualTo(whole.verdict());
      assertThat(stepped.warnings()).isEqualTo(whole.warnings());
    }
  }

  /** The period is no multiple of the rows' interval, and its sum gathers round-off. */
  @ParameterizedTest
  @EnumSource
  void aSampledLoopGetsTheExactDiscretisation(Engine engine) {
    double period = 0.03;
    double cos = Math.cos(2 * period);
    double sin = Math.sin(2 * period);
    double x = 0;
    double v = 0;
    double work = 0;
    try (Run run = oscillator().engine(engine).tolerance(1e-10).open()) {
      for (double time = period; time < 2; time += period) {
        run.input("m.head", 9 * (1 - run.value("m.q[1]")) - 2 * run.value("m.head.y"));
        run.advanceTo(time);
        double force = 9 * (1 - x) - 2 * v;
        double next = force / 4 + (x - force / 4) * cos + v / 2 * sin;
        v = v * cos - 2 * (x - force / 4) * sin;
        work += force * (next - x);
        x = next;
        assertThat(run.value("m.q[1]")).isCloseTo(x, within(1e-10));
      }
      Result result = run.result();
      assertThat(result.times()).endsWith(run.time());
      assertThat(result.energy().supplied()).isCloseTo(work, within(1e-9));
      assertThat(result.errorEstimate()).isLessThan(1e-10);
    }
  }

  @ParameterizedTest
  @EnumSource(names = "IMPULSE", mode = EnumSource.Mode.EXCLUDE)
  void aValueReplacesASignalFromAnyInstantOn(Scheme scheme) {
    Signal ramp = Signal.table(new double[] {0, 1}, new double[] {0, 8});
    try (Run run = mass().scheme(scheme).input("m.head", ramp).interval(1).open()) {
      assertThat(run.advanceTo(0.25).value("head.y")).isCloseTo(0.125, within(1e-14));
      assertThat(run.input("m.head.u", -6).value("m.head.u")).isEqualTo(-6);
      assertThat(run.advanceTo(1).value("m.head.y")).isCloseTo(0.125 - 3 * 0.75, within(1e-14));
    }
  }

  @ParameterizedTest
  @CsvSource({"extrapolation, 0.1", "rollback, 0.1", "model-exchange, 0.1", "model-exchange, 0"})
  void anInputOfAnFmuNeedsNoWiring(String method, double step) throws IOException {
    Path file =
        new TinyFmu("m")
            .input("u", 3)
            .input("gear", 1)
            .type("Integer")
            .state("x", 0)
            .equations("der_x = gear * u")
            .savingState()
            .modelExchange()
            .pack(folder);
    var system = new Simulation().unit("m", new ImportedFmu(file).method(method)).stop(1);
    try (Run run = (step > 0 ? system.step(step) : system).open()) {
      assertThat(run.advanceTo(0.35).value("m.x")).isCloseTo(1.05, within(1e-9));
      assertThat(run.input("m.u", -1).input("m.gear", 2).value("m.u")).isEqualTo(-1);
      assertThat(run.advanceTo(1).value("m.x")).isCloseTo(1.05 - 1.3, within(1e-9));
      assertThat(run.result().errorEstimate()).isNaN();
      assertThat(run.result().warnings())
          .hasSize(step > 0 ? 0 : 1)
          .allMatch(text -> text.contains("not confirmed"));
    }
  }

  @Test
  void aJoinedSystemFeelsAValueOnItsPortAndOnItsSignal() throws IOException {
    Path file =
        new TinyFmu("lag")
            .input("u", 0)
            .state("x", 0)
            .equations("der_x = u - x")
            .onlyModelExchange()
            .pack(folder);
    Simulation system =
        oscillator().unit("lag", new ImportedFmu(file)).input("lag.u", Signal.constant(0));
    try (Run run =
        system
            .unit("twin", new ImportedFmu(file))
            .connect("m.head.y", "twin.u")
            .tolerance(1e-9)
            .open()) {
      run.advanceTo(1).input("lag.u", 2).input("m.head", 4).advanceTo(2);
      assertThat(run.value("lag.x")).isCloseTo(2 - 2 / Math.E, within(1e-8));
      assertThat(run.value("m.head.y")).isCloseTo(2 * Math.sin(2), within(1e-8));
      assertThatThrownBy(() -> run.input("twin.u", 1))
          .hasMessageContaining("a connection feeds it");
    }
  }

  @Test
  void whatIsRefusedLeavesTheRunAsItWas() {
    Run run = mass().open().input("m.head", 4).advanceTo(0.5);
    assertThatThrownBy(() -> run.advanceTo(0.4))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("cannot go back");
    assertThatThrownBy(() -> run.advanceTo(2)).hasMessageContaining("stops at 1 s");
    assertThatThrownBy(() -> run.advanceTo(Double.NaN)).isInstanceOf(InputException.class);
    assertThatThrownBy(() -> run.value("m.q[2]")).hasMessageContaining("m.q[1]");
    assertThatThrownBy(() -> run.value("m.*")).hasMessageContaining("pattern");
    assertThatThrownBy(() -> run.input("m.haed", 1)).hasMessageContaining("head");
    assertThatThrownBy(() -> run.input("m.head", Double.NaN)).isInstanceOf(InputException.class);
    assertThat(run.advanceTo(1).value("m.energy")).isCloseTo(4, within(1e-13));
    run.close();
    run.close();
    assertThatThrownBy(() -> run.advanceTo(1)).isInstanceOf(IllegalStateException.class);
    assertThatThrownBy(() -> run.value("m.q[1]")).hasMessageContaining("closed");
    assertThatThrownBy(() -> mass().scheme(Scheme.STRANG).tolerance(1e-6).open())
        .hasMessageContaining("pilot runs");
  }

  @Test
  void onlyARunThatEndsReplacesTheFiles() throws IOException {
    Simulation system = mass().out(folder);
    try (Run run = system.open()) {
      assertThatThrownBy(system::open).hasMessageContaining("another run");
      run.input("m.head", 4).advanceTo(1);
    }
    try (Run abandoned = system.open()) {
      abandoned.advanceTo(0.5);
    }
    assertThat(folder.toFile().list()).containsOnly("results.csv", "summary.json", "report.html");
    assertThat(Cli.lastRow(folder).get("m.head.y")).isCloseTo(2, within(1e-13));
  }

  @ParameterizedTest
  @CsvSource({"0.3", "0.5", "0.50001", "0.777"})
  void aFunctionThatJumpsIsFollowedToTheTolerance(double jump) {
    Result result =
        oscillator()
            .input("m.head", Signal.of(t -> t < jump ? Math.cos(t) : 4))
            .tolerance(1e-8)
            .run();
    double x = (Math.cos(jump) - Math.cos(2 * jump)) / 3;
    double v = (2 * Math.sin(2 * jump) - Math.sin(jump)) / 3;
    double exact = v * Math.cos(2 * (2 - jump)) - 2 * (x - 1) * Math.sin(2 * (2 - jump));
    assertThat(result.column("m.head.y")[500]).isCloseTo(exact, within(2e-8));
    assertThat(result.errorEstimate()).isLessThan(1e-8);
  }

  @ParameterizedTest
  @CsvSource({"rollback", "model-exchange"})
  void soIsOneOnAnFmu(String method) throws IOException {
    Path file =
        new TinyFmu("m")
            .input("u", 0)
            .state("x", 0)
            .equations("der_x = u")
            .savingState()
            .modelExchange()
            .pack(folder);
    Result result =
        new Simulation()
            .unit("m", new ImportedFmu(file).method(method))
            .input("m.u", Signal.of(t -> t < 0.50001 ? 1 : -1))
            .tolerance(1e-7)
            .run(1);
    assertThat(result.column("m.x")[500]).isCloseTo(2e-5, within(5e-8));
  }

  @Test
  void aFunctionThatThrowsEndsTheRunWithItsCause() {
    var cause = new IllegalArgumentException("no data");
    Signal failing =
        Signal.of(
            t -> {
              if (t > 0.52) {
                throw cause;
              }
              return 1;
            });
    Simulation system = mass().input("m.head", failing).out(folder);
    assertThatThrownBy(system::run)
        .isInstanceOf(RunException.class)
        .hasCause(cause)
        .hasMessageContainingAll("m.head", "t = 0.55");
    Run run = system.open();
    assertThatThrownBy(() -> run.advanceTo(1)).hasCause(cause);
    assertThatThrownBy(run::result).hasMessageContaining("closed");
    assertThat(folder.toFile().list()).containsOnly("results.partial.csv", "report.partial.html");
    assertThatThrownBy(() -> system.export(folder, ExportOption.SSP))
        .hasMessageContaining("Java function");
  }
}

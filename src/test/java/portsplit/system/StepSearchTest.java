package portsplit.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import portsplit.Result;
import portsplit.fmi.host.Hosting;
import portsplit.formats.SystemFile;
import portsplit.formats.toml.Overrides;
import portsplit.master.Master;
import portsplit.master.Scheme;
import portsplit.model.RunException;
import portsplit.testing.Cli;
import portsplit.testing.DenseSystem;
import portsplit.testing.ForeignFmu;
import portsplit.testing.ForeignRuns;
import portsplit.testing.RandomNetworks;
import portsplit.testing.TinyFmu;

/** A tolerance under a scheme with one fixed step: true error ≤ estimate ≤ tolerance. */
class StepSearchTest extends ForeignRuns {
  /** A mass of 1 kg on a spring of 4 N/m, at rest. */
  private static final String BOB =
      "units.bob = { model = 'msd-chain', masses = 1, mass = 1, stiffness = 4 }\n";

  private static final Path SINGLERATE = Path.of("fmus/singlerate");

  private Path system(String text) throws IOException {
    return Files.writeString(folder.resolve("system.toml"), text);
  }

  @ParameterizedTest
  @CsvSource({
    "STRANG, 1e-5, JAVA",
    "STRANG, 1e-3, FMU",
    "IMPULSE, 1e-4, JAVA",
    "MIDPOINT, 1e-5, FMU",
    "JACOBI, 3e-2, JAVA",
    "GAUSS_SEIDEL, 3e-2, JAVA"
  })
  void randomNetworksKeepItInEveryRow(Scheme scheme, double tolerance, Engine engine) {
    var random = new Random(5);
    for (int i = 0; i < 3; i++) {
      DenseSystem system = RandomNetworks.of(random, i == 1, 4);
      if (i < 2) {
        system.randomStart(random);
      }
      if (i > 0) {
        system.table("a.head", new double[] {0, 0.3, 0.3, 2}, new double[] {0, 0, 9, -20});
      }
      List<Double> times = new ArrayList<>();
      List<Map<String, Double>> rows = new ArrayList<>();
      system.simulation.scheme(scheme, "b").engine(engine).tolerance(tolerance).record("*");
      system.simulation.observe(
          row -> {
            times.add(row.time());
            rows.add(system.states.stream().collect(Collectors.toMap(name -> name, row::value)));
          });
      Result result = system.simulation.run(1);
      assertThat(times).hasSize(501);
      List<Map<String, Double>> exact = system.exponential(times);
      double peak = 0;
      double worst = 0;
      for (int k = 0; k < times.size(); k++) {
        Map<String, Double> want = exact.get(k);
        Map<String, Double> got = rows.get(k);
        peak = Math.max(peak, system.energyNorm(want::get));
        double error = system.energyNorm(name -> got.get(name) - want.get(name));
        worst = error < 1e-13 ? worst : Math.max(worst, error / peak);
      }
      assertThat(result.errorEstimate()).isBetween(worst, Math.min(tolerance, 2 * worst));
    }
  }

  /** A force of 4 N from t₀ on gives q = 1 - cos 2(t - t₀). */
  @Test
  void aSchemeWithNoStepGetsOneThatFallsOnRowsAndJumps() throws IOException {
    Files.writeString(folder.resolve("f.csv"), "time,F\n0,0\n0.701,0\n0.701,4\n2,4\n");
    Path file =
        system(
            BOB
                + "run = { scheme = 'midpoint', stop = 2 }\n"
                + "inputs.'bob.head' = { table = 'f.csv' }");
    assertThat(ok(file, "--record q[1]").out()).contains("Estimated error", "tolerance of 1e-6");
    assertThat(column("time")).hasSize(501);
    assertThat(last().get("bob.q[1]")).isCloseTo(1 - Math.cos(2 * 1.299), within(2e-6));
    double step = summary("/step").asDouble();
    assertThat(Math.IEEEremainder(0.701, step)).isCloseTo(0, within(1e-14));
    assertThat(step * summary("/steps").asDouble()).isCloseTo(2, within(1e-12));
  }

  /** Until the wave reaches a far end, long chains move as shorter ones do. */
  @Test
  void aLargeSystemIsJudgedByHalfTheStep() throws IOException {
    String options = "--stop 0.5 --record left.p[3] --set left.masses=%s --set right.masses=%<s ";
    ok(SINGLERATE, options.formatted(25) + "--tolerance 1e-9");
    double exact = last().get("left.p[3]");
    ok(SINGLERATE, options.formatted(600) + "--scheme strang --tolerance 1e-5");
    // The energy norm of the state is 1, and that of an error e in a momentum is e / √0.3.
    assertThat(summary("/error/estimate").asDouble())
        .isBetween(Math.abs(last().get("left.p[3]") - exact) / Math.sqrt(0.3), 1e-5);
  }

  @Test
  void theSummaryTellsHowToRepeatTheRun() throws IOException {
    ok(SINGLERATE, "--scheme strang --tolerance 1e-4 --interval 2");
    Map<String, Double> found = last();
    ok(
        SINGLERATE,
        "--interval 2 --step %s --set left.substeps=%s --set right.substeps=%s"
            .formatted(
                summary("/step"),
                summary("/units/left/substeps"),
                summary("/units/right/substeps")));
    assertThat(last()).isEqualTo(found);
  }

  @ParameterizedTest
  @CsvSource({"rollback, strang, 1e-5", "extrapolation, midpoint, 1e-4", "rollback, jacobi, 1e-2"})
  void withAnFmuHalfTheStepTellsTheError(String method, String scheme, double tolerance)
      throws IOException {
    packed(method);
    ok(PAIR, "--record a.x --scheme %s --tolerance %s".formatted(scheme, tolerance));
    // An error e in a.x alone has the energy norm 2e, and the state's is 1.
    assertThat(summary("/error/estimate").asDouble()).isBetween(2 * error(0), tolerance);
    assertThat(summary("/error/leftOut").asText()).contains("sees a only by continuous outputs");
  }

  @Test
  void anFmuThatCannotVaryItsStepIsFine() throws IOException {
    ForeignFmu.best(file(), "extrapolation")
        .describe(
            xml -> xml.replace("CommunicationStepSize=\"true\"", "CommunicationStepSize=\"false\""))
        .pack();
    run(PAIR, "--tolerance 1e-3").fails(2, "cannot vary its step");
    ok(PAIR, "--record a.x --scheme strang --tolerance 1e-3 --interval 0.3");
    assertThat(error(0)).isLessThan(1e-3);
  }

  /** x' = sin 2πft gives x = (1 - cos 2πft) / 2πf. */
  @Test
  void anFmuThatFeedsNothingIsJudgedByAllItsOutputs() throws IOException {
    new TinyFmu("sum").input("u", 0).state("x", 0).equations("der_x = u").pack(folder);
    ok(
        "[units.sum]\nfmu = 'sum.fmu'\n[inputs]\n'sum.u' = { amplitude = 1, frequency = 10.25 }",
        "--scheme midpoint --tolerance 1e-4");
    double peak = 2 / (2 * Math.PI * 10.25);
    assertThat(last().get("sum.x")).isCloseTo(peak, within(1e-4 * peak));
  }

  @Test
  void anFmuThatAlwaysFailsIsNamed() throws IOException {
    new TinyFmu("bad")
        .input("u", 0)
        .state("x", 0)
        .equations("der_x = u")
        .hook(TinyFmu.Hook.ON_SET, "if (u > 0.5) return 3")
        .pack(folder);
    run(
            "[units.bad]\nfmu = 'bad.fmu'\n[inputs]\n'bad.u' = { amplitude = 1, frequency = 1 }",
            "--scheme midpoint --tolerance 1e-4")
        .fails(1, "bad", "pilot run");
  }

  @Test
  void whatCannotBeMetIsSaidEarly() {
    run(SINGLERATE, "--scheme jacobi --tolerance 1e-9")
        .fails(1, "cannot be met by jacobi", "steps or more would be needed");
    run(SINGLERATE, "--scheme strang --tolerance 1e-14").fails(1, "cannot be met by strang");
    run(SINGLERATE, "--scheme jacobi --tolerance 1e-9 --record nothing").fails(2, "cannot record");
    assertThat(out()).doesNotExist();
  }

  @Test
  void aCancelledPilotEndsTheSearch() throws IOException {
    List<Master> watched = new ArrayList<>();
    PilotObserver cancelSecond =
        new PilotObserver() {
          @Override
          public <T> T over(Master master, Supplier<T> work) {
            watched.add(master);
            if (watched.size() == 2) {
              master.cancel();
            }
            return work.get();
          }
        };
    Path file = system(BOB + "run = { scheme = 'strang', stop = 2 }");
    try (SystemFile system = SystemFile.read(file, Overrides.NONE)) {
      assertThatThrownBy(
              () ->
                  Attempts.run(
                      system.network(),
                      system.plan(),
                      Engine.JAVA,
                      Hosting.DEFAULT,
                      warning -> {},
                      cancelSecond,
                      Session::master))
          .isInstanceOf(RunException.class)
          .hasMessageStartingWith("interrupted");
    }
    assertThat(watched).hasSize(2);
  }

  @Test
  void theOtherCommandsKnowASystemWithNoStep() throws IOException {
    Path file = system(BOB + "run.stop = 2");
    assertThat(Cli.ok("check", file).out())
        .contains("to a tolerance of 1e-6 by moments of order 8");
    Cli.run("export", file, "--ssp", "--out", out()).fails(2, "give --step");
    assertThat(ok(file, "--order 4").out()).contains("of order 4", "The step was 0.004 s");
    assertThat(summary("/step").asDouble()).isCloseTo(0.004, within(1e-15));
    assertThat(out().resolve("report.html"))
        .content()
        .contains("Estimated error", "Step over time");
  }
}

package portsplit.master;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import portsplit.Result;
import portsplit.system.Engine;
import portsplit.testing.Cases;
import portsplit.testing.Cli;
import portsplit.testing.DenseSystem;
import portsplit.testing.DenseUnit;
import portsplit.testing.RandomNetworks;

/** A run with a tolerance: true error ≤ estimate ≤ tolerance. */
class ErrorControlTest {
  @TempDir Path out;

  /** Runs with four rows, and holds each to the matrix exponential. */
  private static Result kept(DenseSystem system, double tolerance, double stop) {
    List<Double> times = new ArrayList<>();
    List<Map<String, Double>> rows = new ArrayList<>();
    Result result =
        system
            .simulation
            .tolerance(tolerance)
            .record("*")
            .interval(stop / 4)
            .observe(
                row -> {
                  times.add(row.time());
                  rows.add(
                      system.states.stream().collect(Collectors.toMap(name -> name, row::value)));
                })
            .run(stop);
    assertThat(times).hasSize(5);
    assertThat(result.errorEstimate()).isLessThanOrEqualTo(tolerance);
    assertThat(result.guaranteed()).as(result.verdict()).isTrue();
    List<Map<String, Double>> exact = system.exponential(times);
    double peak = 0;
    for (int i = 0; i < times.size(); i++) {
      Map<String, Double> want = exact.get(i);
      Map<String, Double> got = rows.get(i);
      peak = Math.max(peak, system.energyNorm(want::get));
      assertThat(system.energyNorm(name -> got.get(name) - want.get(name)))
          .isLessThanOrEqualTo(result.errorEstimate() * peak);
    }
    return result;
  }

  static Stream<Arguments> enginesAndTolerances() {
    return Arrays.stream(Engine.values())
        .flatMap(
            engine ->
                Stream.of(1e-3, 1e-6, 1e-9).map(tolerance -> Arguments.of(engine, tolerance)));
  }

  @ParameterizedTest
  @MethodSource("enginesAndTolerances")
  void randomNetworksKeepTheTolerance(Engine engine, double tolerance) {
    var random = new Random(3);
    for (int i = 0; i < 12; i++) {
      DenseSystem system = RandomNetworks.of(random, i % 2 == 0, i < 9 ? 4 : 100);
      if (i % 3 != 2) {
        system.randomStart(random);
      }
      if (i % 3 != 0) {
        double jump = random.nextDouble(0.2, 0.4);
        system
            .sine("b.tail", 20, random.nextDouble(5))
            .table(
                "a.head",
                new double[] {0, 0.1, jump, jump, 0.61, 0.612, 0.614, 2},
                new double[] {0, 0, 9, -20, 3, 400, 3, 5});
      }
      system
          .simulation
          .engine(engine)
          .order(
              tolerance < 1e-6
                  ? 8 - 2 * (i % 2)
                  : tolerance < 1e-3 ? 8 - 2 * (i % 4 % 3) : 8 - 2 * (i % 4));
      kept(system, tolerance, 1);
    }
  }

  @ParameterizedTest
  @CsvSource({"JAVA, 1e-2", "FMU, 1e-5"})
  void aFaintFastModeIsNotOverlooked(Engine engine, double amplitude) {
    // A fast beat between two stiff units, under a slow motion that every moment resolves.
    double[] one = {1};
    var system =
        new DenseSystem()
            .unit("slow", DenseUnit.chain(one, one, new double[1], true, 0), 1)
            .unit("a", DenseUnit.chain(one, new double[] {1e7}, new double[1], true, 1e4), 1)
            .unit("b", DenseUnit.chain(one, new double[] {1e7}, new double[1], true, 0), 1)
            .couple("a.spring", "b.head", 1)
            .couple("a.spring", "slow.head", 1e-3)
            .initial("slow.p[1]", 1)
            .initial("a.q[1]", amplitude / 3162);
    system.simulation.engine(engine);
    kept(system, amplitude / 10, 1);
  }

  @ParameterizedTest
  @CsvSource({"JAVA, 3", "FMU, 3", "JAVA, 100", "FMU, 100"})
  void stiffnessThatHasDiedDownCostsNoSteps(Engine engine, int masses) {
    double[] mass = new double[masses];
    Arrays.fill(mass, 1);
    double[] damping = mass.clone();
    damping[masses - 1] = 3000;
    var system =
        new DenseSystem()
            .unit("a", DenseUnit.chain(mass, mass, damping, true, 5), 1)
            .unit(
                "b", DenseUnit.chain(new double[] {1}, new double[] {3}, new double[1], true, 0), 1)
            .couple("a.spring", "b.head", 1)
            .randomStart(new Random(1));
    system.simulation.engine(engine);
    assertThat(kept(system, 1e-6, 1).steps()).isLessThan(100);
  }

  @ParameterizedTest
  @EnumSource(Engine.class)
  void singlerateTakesFewStepsToABillionth(Engine engine) throws IOException {
    Cli.ok(
        "run",
        Cases.system("singlerate"),
        "--tolerance",
        1e-9,
        "--interval",
        2,
        "--record",
        "*",
        "--engine",
        engine,
        "--out",
        out);
    assertThat(Cli.summary(out).get("scheme").asText()).isEqualTo("moments");
    assertThat(Cli.summary(out).get("steps").asLong()).isLessThanOrEqualTo(512);
    assertThat(Cli.summary(out).at("/error/estimate").asDouble()).isStrictlyBetween(0.0, 1e-9);
    assertThat(Cases.distance(Cases.exact("singlerate"), Cli.lastRow(out))).isLessThan(1e-9);
  }

  @ParameterizedTest
  @EnumSource(Engine.class)
  void aControlledStepAllocatesNothing(Engine engine) {
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long[] bytes = new long[4];
    int[] rows = {0};
    var random = new Random(2);
    Result result =
        RandomNetworks.of(random, false, 3)
            .randomStart(random)
            .sine("b.tail", 1, 1)
            .simulation
            .engine(engine)
            .interval(256)
            .observe(row -> bytes[rows[0]++] = threads.getCurrentThreadAllocatedBytes())
            .run(768);
    assertThat(result.steps()).isGreaterThan(30_000);
    assertThat(bytes[3] - bytes[2]).isLessThan(result.steps() / 3);
  }

  @Test
  void aSystemWithNoStepRunsToAMillionthInFiveHundredRows() throws IOException {
    Path file = out.resolve("system.toml");
    Files.writeString(
        file,
        "[run]\nstop = 3\n[units.m]\nmodel = 'msd-chain'\nmasses = 1\nmass = 1\nstiffness = 1\n");
    Cli.ok("run", file, "--engine", "java", "--out", out);
    assertThat(Cli.summary(out).at("/error/tolerance").asDouble()).isEqualTo(1e-6);
    assertThat(Cli.results(out).get("time")).hasSize(501).startsWith(0, 0.006).endsWith(3);
    Cli.ok("run", file, "--engine", "java", "--step", 0.5, "--out", out);
    assertThat(Cli.summary(out).has("error")).isFalse();
  }

  private Cli oscillator(double start, String more) throws IOException {
    Path file = out.resolve("system.toml");
    Files.writeString(
        file,
        """
        [run]
        start = %s
        stop = %s
        tolerance = 1e-9
        [units]
        m = { model = "msd-chain", masses = 1, mass = 1, stiffness = 1, initial = { "p[1]" = 1 } }
        %s
        """
            .formatted(start, start + 2, more));
    return Cli.ok("run", file, "--engine", "java", "--record", "*", "--out", out);
  }

  @ParameterizedTest
  @CsvSource({"1e5, false", "1.7e9, true"})
  void theRoundingOfLargeTimesCounts(double start, boolean warned) throws IOException {
    assertThat(oscillator(start, "").err().contains("times this large")).isEqualTo(warned);
    double[] times = Cli.results(out).get("time");
    double[] positions = Cli.results(out).get("m.q[1]");
    double estimate = Cli.summary(out).at("/error/estimate").asDouble();
    for (int i = 0; i < times.length; i++) {
      assertThat(Math.abs(positions[i] - Math.sin(times[i] - start))).isLessThan(estimate);
    }
  }

  @Test
  void plainConnectionsMakeTheEstimateAMeasuredOne() throws IOException {
    assertThat(oscillator(0, "").out())
        .contains("of the largest state")
        .doesNotContain("measured against");
    assertThat(oscillator(0, "[[connections]]\nfrom = 'm.head'\nto = 'm.tail'").out())
        .contains("measured against a run with steps twice as long");
  }

  @ParameterizedTest
  @CsvSource({
    "1e-14, 8, 1, round-off",
    "1e-12, 2, 1, a higher order",
    "1e-16, 8, 2, round-off",
    "0, 8, 2, between 0 and 1",
    "1e-6, 5, 2, 'order must be 2, 4, 6 or 8'"
  })
  void whatCannotBeMetIsSaid(double tolerance, int order, int status, String words) {
    Cli.run(
            "run",
            Cases.system("singlerate"),
            "--tolerance",
            tolerance,
            "--order",
            order,
            "--out",
            out)
        .fails(status, words);
  }
}

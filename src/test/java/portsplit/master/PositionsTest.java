package portsplit.master;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.fmi.archive.Platform;
import portsplit.testing.Cases;
import portsplit.testing.Cli;
import portsplit.testing.ForeignFmu;
import portsplit.testing.ForeignRuns;

/** Without --record, the positions at the ports follow all other columns. */
class PositionsTest extends ForeignRuns {
  private static final String RUN = "run = { scheme = 'moments', step = 0.125, stop = 1 }\n";

  private void go(Object system, String options) {
    Cli.ok(
        Stream.concat(
                Stream.of("run", system, "--out", out()),
                Stream.of(options.split(" ")).filter(option -> !option.isEmpty()))
            .toArray());
  }

  private Path system(String tables) throws IOException {
    return Files.writeString(folder.resolve("system.toml"), RUN + tables);
  }

  /** The columns after the last unit's energies. */
  private List<String> added() throws IOException {
    List<String> names = new ArrayList<>(Cli.results(out()).keySet());
    int last = names.size() - 1;
    while (!names.get(last).endsWith(".dissipated")) {
      last--;
    }
    return names.subList(last + 1, names.size());
  }

  private void assertFollows(String name, DoubleUnaryOperator exact, double error)
      throws IOException {
    double[] expected = Arrays.stream(column("time")).map(exact).toArray();
    assertThat(column(name)).as(name).containsExactly(expected, within(error));
  }

  private static double road(double t) {
    return Math.max(0, 0.05 - Math.abs(t - 0.25));
  }

  /** The body's and the wheel's height every 10 µs, by Verlet's rule on Newton's equations. */
  private static double[][] quarterCar() {
    double h = 1e-5;
    double[] body = new double[50_002];
    double[] wheel = new double[body.length];
    for (int i = 2; i + 1 < body.length; i++) {
      double[] gap = {body[i] - wheel[i], body[i - 1] - wheel[i - 1], body[i - 2] - wheel[i - 2]};
      double force = 15000 * gap[0] + 1000 * (3 * gap[0] - 4 * gap[1] + gap[2]) / (2 * h);
      double tyre = 150000 * (wheel[i] - road(i * h));
      body[i + 1] = 2 * body[i] - body[i - 1] - h * h * force / 400;
      wheel[i + 1] = 2 * wheel[i] - wheel[i - 1] + h * h * (force - tyre) / 40;
    }
    return new double[][] {body, wheel};
  }

  @ParameterizedTest
  @CsvSource({
    "--scheme strang, 2e-5",
    "--scheme midpoint, 2e-5",
    "--scheme impulse --set run.fast=['wheel'], 2e-5",
    "--scheme jacobi, 2e-3",
    "--scheme gauss-seidel, 2e-3",
    "--scheme moments --step 0.01, 5e-8",
    "--scheme moments --tolerance 1e-8 --interval 0.007, 5e-8",
    "--scheme strang --tolerance 1e-3 --interval 0.05, 1e-4"
  })
  void theQuarterCarFollowsNewton(String options, double error) throws IOException {
    double[][] heights = quarterCar();
    DoubleUnaryOperator body = t -> heights[0][(int) Math.round(t / 1e-5)];
    DoubleUnaryOperator wheel = t -> heights[1][(int) Math.round(t / 1e-5)];
    for (String engine : List.of("fmu", "java")) {
      go(Cases.system("quarter-car"), options + " --stop 0.5 --engine " + engine);
      assertThat(added())
          .containsExactly("body.q[1]", "suspension.stretch", "wheel.q[1]", "wheel.stretch");
      assertFollows("body.q[1]", body, error);
      assertFollows("wheel.q[1]", wheel, error);
      assertFollows(
          "suspension.stretch", t -> body.applyAsDouble(t) - wheel.applyAsDouble(t), error);
      assertFollows("wheel.stretch", t -> wheel.applyAsDouble(t) - road(t), error);
    }
  }

  @Test
  void theOtherColumnsKeepTheirOrderAndValues() throws IOException {
    go(Cases.system("shaker"), "--stop 0.05");
    List<String> all = Files.readAllLines(out().resolve("results.csv"));
    assertThat(added())
        .containsExactly("table.q[1]", "table.q[3]", "load.q[1]", "load.q[4]", "load.stretch");
    go(
        Cases.system("shaker"),
        "--stop 0.05 --record *.u --record *.y --record *.energy --record *ed");
    assertThat(all)
        .zipSatisfy(
            Files.readAllLines(out().resolve("results.csv")),
            (row, others) -> assertThat(row).startsWith(others + ","));
  }

  private void matrix(String name, int rows, int columns, String entries) throws IOException {
    Files.writeString(
        folder.resolve(name + ".mtx"),
        "%%%%MatrixMarket matrix coordinate real general\n%s %s %s\n%s\n"
            .formatted(rows, columns, entries.split("/").length, entries.replace('/', '\n')));
  }

  private static String ones(int from, int to) {
    return IntStream.rangeClosed(from, to)
        .mapToObj(i -> "/" + i + " " + i + " 1")
        .collect(Collectors.joining());
  }

  /** Two unit masses between three unit springs have ω = 1 and √3. Any others stay at rest. */
  private Path structure(int rows) throws IOException {
    matrix("M", rows, rows, "1 1 1" + ones(2, rows));
    matrix("K", rows, rows, "1 1 2/2 2 2/1 2 -1/2 1 -1" + ones(3, rows));
    matrix("B", rows, 2, "2 1 -3/1 2 2/2 2 -2");
    return system(
        """
        [units.s]
        matrices = { M = 'M.mtx', K = 'K.mtx', B = 'B.mtx' }
        ports = ['tip', 'gap']
        initial = { 'q[1]' = 1 }
        """);
  }

  private void assertStructure(String unit) throws IOException {
    assertThat(added()).containsExactly(unit + ".q[2]", unit + ".gap.position");
    assertFollows(unit + ".q[2]", t -> (Math.cos(t) - Math.cos(Math.sqrt(3) * t)) / 2, 1e-8);
    assertFollows(unit + ".gap.position", t -> 2 * Math.cos(Math.sqrt(3) * t), 1e-8);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 5001})
  void aStructureHasItsRowsAndTheirSums(int rows) throws IOException {
    Path system = structure(rows);
    for (String engine : List.of("fmu", "java")) {
      go(system, "--engine " + engine);
      assertStructure("s");
    }
    Cli.ok("export", system, "--whole", "--out", folder);
    go(system("[units.a]\nfmu = 's.fmu'"), "");
    assertStructure("a");
    go(system("[units.a]\nfmu = 'system.fmu'"), "");
    assertStructure("a.s");
  }

  @Test
  void aSumIsRecordedOnlyByItsName() throws IOException {
    go(structure(2), "--engine java --record *");
    assertThat(last()).doesNotContainKey("s.gap.position");
    go(structure(2), "--engine java --record gap.position");
    assertThat(last()).containsOnlyKeys("time", "s.gap.position");
    assertFollows("s.gap.position", t -> 2 * Math.cos(Math.sqrt(3) * t), 1e-8);
  }

  /** With x = (q, p) and a unit input, q = 1 - cos t; it may as well be a charge. */
  @ParameterizedTest
  @CsvSource({"force, true", "torque, true", "voltage, false", ", false"})
  void aFirstOrderUnitHasOneIfItsPortIsMechanical(String takes, boolean has) throws IOException {
    matrix("J", 2, 2, "1 2 1/2 1 -1");
    matrix("Q", 2, 2, "1 1 1/2 2 1");
    matrix("B", 2, 1, "2 1 1");
    go(
        system(
            "inputs = { 'a.port1' = 1 }\n[units.a]\n"
                + "matrices = { J = 'J.mtx', Q = 'Q.mtx', B = 'B.mtx' }\n"
                + (takes == null ? "" : "takes = { port1 = '" + takes + "' }")),
        "");
    assertThat(added()).isEqualTo(has ? List.of("a.x[1]") : List.of());
    if (has) {
      assertFollows("a.x[1]", t -> 1 - Math.cos(t), 1e-12);
    }
  }

  @Test
  void aLargeChainShowsItsEnds() throws IOException {
    String pushed = "inputs = { 'a.head' = 2, 'a.tail' = -4 }\n[units.a]\n";
    Path system = system(pushed + "model = 'msd-chain'\nmasses = 6000\nmass = 1\nstiffness = 0");
    Cli.ok("export", system, "--out", folder);
    Path imported = Files.writeString(folder.resolve("b.toml"), RUN + pushed + "fmu = 'a.fmu'");
    for (var run :
        List.of(Map.entry(system, "java"), Map.entry(system, "fmu"), Map.entry(imported, "fmu"))) {
      go(run.getKey(), "--engine " + run.getValue());
      assertThat(added()).containsExactly("a.q[1]", "a.q[6000]");
      assertFollows("a.q[1]", t -> t * t, 1e-12);
      assertFollows("a.q[6000]", t -> -2 * t * t, 1e-12);
    }
    assertThat(out().resolve("report.html")).content().doesNotContain("unevenly spaced");
  }

  @Test
  void aReleasedFmuHasThemToo() throws IOException {
    assumeTrue(Platform.host() == Platform.LINUX64, "the stored binary is for Linux");
    Path chain = Path.of("src/test/resources/released/chain.fmu");
    go(chain, "");
    assertThat(added()).containsExactly("chain.q[1]", "chain.q[2]", "chain.stretch");
    assertThat(column("chain.q[1]")[0]).isEqualTo(0.5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"model-exchange", "rollback", "extrapolation"})
  void anotherToolsIntegralStandsOnce(String method) throws IOException {
    packed(method);
    ok(PAIR, "");
    assertThat(added()).containsExactly("chain.q[1]", "chain.stretch");
    assertThat(Files.readAllLines(out().resolve("results.csv")).get(0)).containsOnlyOnce("a.x,");
    ForeignFmu.best(file(), method)
        .describe(xml -> xml.replaceFirst("(name=\"x\" [^>]*causality=\")output", "$1local"))
        .pack();
    ok(PAIR, "--step 0.015625");
    assertThat(added()).containsExactly("a.x", "chain.q[1]", "chain.stretch");
    assertThat(error(0)).isLessThan(2e-3);
  }

  @Test
  void anIntegralThatIsAChargeIsNoPosition() throws IOException {
    ForeignFmu.best(file(), "rollback")
        .describe(xml -> xml.replaceFirst("(name=\"x\" [^>]*><Real)", "$1 unit=\"C\""))
        .pack();
    ok(MASS + "ports.p = { input = 'force', output = 'v', integral = 'x' }", "");
    assertThat(out().resolve("report.html")).content().doesNotContain("Positions at the ports");
  }
}

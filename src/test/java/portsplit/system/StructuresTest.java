package portsplit.system;

import static java.lang.Math.cos;
import static java.lang.Math.sin;
import static java.lang.Math.sqrt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.testing.Cases;
import portsplit.testing.Cli;
import portsplit.testing.Host;

/** Matrices as solvers write them, a structure's keys, and its export, against closed forms. */
class StructuresTest {
  private static final String PUSH = "[inputs]\n's.p' = 1\n";
  private static final String WHOLE = "--scheme moments --step 0.01";

  @TempDir Path folder;

  private void matrix(String name, String rows) throws IOException {
    String[][] entries =
        Arrays.stream(rows.split("/")).map(row -> row.split(" ")).toArray(String[][]::new);
    var text = new StringBuilder("%%MatrixMarket matrix array real general\n");
    text.append(entries.length).append(' ').append(entries[0].length).append('\n');
    for (int j = 0; j < entries[0].length; j++) {
      for (String[] row : entries) {
        text.append(row[j]).append('\n');
      }
    }
    Files.writeString(Files.createDirectories(folder.resolve("m")).resolve(name + ".mtx"), text);
  }

  private Path system(String m, String k, String keys) throws IOException {
    matrix("M", m);
    matrix("K", k);
    return file("[run]\nstop = 1\n[units.s]\nmatrices = 'm'\n" + keys);
  }

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("system.toml"), text);
  }

  private Cli run(Path system, String options) {
    Stream<Object> given = Arrays.stream(options.split(" ")).filter(s -> !s.isEmpty()).map(s -> s);
    return Cli.ok(Stream.concat(Stream.of("run", system, "--out", folder), given).toArray());
  }

  private double last(String name) throws IOException {
    return Cli.lastRow(folder).getOrDefault(name, Double.NaN);
  }

  /** M = I and K = [2 -1; -1 2] under a unit force on the second mass, at 1 s. */
  private static double swing(int mass) {
    return ((1 - cos(1)) + (mass == 2 ? 1 : -1) * (1 - cos(sqrt(3))) / 3) / 2;
  }

  private Path twoMasses(String keys) throws IOException {
    return system("1 0/0 1", "2 -1/-1 2", "ports = { p = 2 }\n" + keys + "\n" + PUSH);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", WHOLE, WHOLE + " --engine java"})
  void aPenaltyIsASupportAndAnEmptyRowIsLeftOut(String options) throws IOException {
    Path system =
        system(
            "1 0.5 0 0/0.5 1 0 0/0 0 0 0/0 0 0 1",
            "1e36 -1 0 0/-1 2 0 -1/0 0 0 0/0 -1 0 2",
            "ports = { p = 4 }\n" + PUSH);
    assertThat(run(system, options + " --record *").err())
        .contains("a support, in row 1", "stays at 0: row 3");
    assertThat(last("s.q[4]")).isCloseTo(swing(2), within(1e-9));
    assertThat(last("s.q[2]")).isCloseTo(swing(1), within(1e-9));
    assertThat(last("s.q[1]")).isZero();
    assertThat(Cli.lastRow(folder)).containsEntry("s.v[3]", 0.0).doesNotContainKey("s.a[1]");
  }

  /** The motion (1, -1) has no mass, and follows its load at once; (1, 1) swings. */
  @ParameterizedTest
  @ValueSource(strings = {"", "--step 0.01"})
  void aSingularMassMatrixRuns(String options) throws IOException {
    run(system("0.5 0.5/0.5 0.5", "1 0/0 1", "ports = { p = 1 }\n" + PUSH), options);
    assertThat(last("s.q[1]")).isCloseTo(0.5 + (1 - cos(1)) / 2, within(1e-7));
    assertThat(last("s.p.y")).isCloseTo(sin(1) / 2, within(1e-7));
    assertThat(Cli.summary(folder).get("guaranteed").asBoolean()).isTrue();
  }

  /** With z = q₁ + i q₂, {@code z'' - 3 i z' + 4 z = 0} has the frequencies 4 and -1. */
  @ParameterizedTest
  @CsvSource({"G,''", "D,''", "G," + WHOLE, "D," + WHOLE + " --engine java"})
  void aSkewMatrixIsGyroscopic(String name, String options) throws IOException {
    matrix(name, "0 3/-3 0");
    Path system = system("1 0/0 1", "4 0/0 4", "ports = { p = 2 }\ninitial = { 'q[1]' = 5 }");
    run(system, options);
    assertThat(last("s.q[2]")).isCloseTo(sin(4) - 4 * sin(1), within(1e-9));
  }

  @Test
  void roundingThatSpoilsTheLowestFrequencyIsNamed() throws IOException {
    String k = "12346 -12345 0/-12345 35802 -23457/0 -23457 23457";
    Path system = system("1 0 0/0 1 0/0 0 1", k, "ports = { p = 3 }\n" + PUSH);
    assertThat(run(system, "").err()).contains("only 5 digits", "frequencies", "0.0919 Hz");
    assertThat(run(twoMasses(""), "").err()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", WHOLE, WHOLE + " --set s.modes=2"})
  void modalDampingGivesEachModeItsRatio(String options) throws IOException {
    run(twoMasses("modalDamping = 0.6"), options);
    double sum = 0;
    for (double w : new double[] {1, sqrt(3)}) {
      sum += (1 - Math.exp(-0.6 * w) * (cos(0.8 * w) + 0.75 * sin(0.8 * w))) / (2 * w * w);
    }
    assertThat(last("s.q[2]")).isCloseTo(sum, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", WHOLE, WHOLE + " --engine java"})
  void outputsAndAccelerationsAreRecorded(String options) throws IOException {
    Path system = twoMasses("outputs = { gap = { 'q[2]' = 1, 'q[1]' = -1 }, g = { 'a[2]' = 2 } }");
    run(system, options);
    assertThat(last("s.gap")).isCloseTo(swing(2) - swing(1), within(1e-9));
    assertThat(last("s.g")).isCloseTo(cos(1) + cos(sqrt(3)), within(1e-9));
    run(system, options + " --record s.a[*]");
    assertThat(last("s.a[1]")).isCloseTo((cos(1) - cos(sqrt(3))) / 2, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          modes = 3 | modes is 3, but unit s has only 2 rows that can move; ask for fewer
          modes = 'few' | modes must be a number or
          modalDamping = 5 | for 5%, write 0.05
          outputs = { energy = { 'q[1]' = 1 } } | a port or variable named energy
          outputs = { d = { 'q[3]' = 1 } } | for i from 1 to 2, but one term is 'q[3]'
          """)
  void badKeysAreRefused(String keys, String message) throws IOException {
    Cli.run("check", twoMasses(keys)).fails(2, "system.toml:6", message);
  }

  @Test
  void aStartValueOnASupportIsRefused() throws IOException {
    Path system = system("1 0/0 1", "1e36 -1/-1 2", "ports = { p = 2 }\ninitial = { 'q[1]' = 1 }");
    Cli.run("check", system).fails(2, "q[1]", "held at 0");
  }

  /** A node of 1 mg passes the force on to 1 kg within a step. */
  @Test
  void aLightPortIsNotKickedByDefault() throws IOException {
    matrix("D", "10 -10/-10 10");
    Path system = system("1e-6 0/0 1", "1e6 -1e6/-1e6 1e6", "ports = { p = 1 }\n" + PUSH);
    assertThat(run(system, "--step 0.01").out()).contains("by moments");
    assertThat(last("s.p.y")).isCloseTo(1, within(1e-4));
    assertThat(Cli.ok("check", system, "--step", 0.01).out()).contains("by moments");
    assertThat(run(system, "--step 0.01 --scheme strang").err()).contains("s.p is too light");
    for (String name : new String[] {"singlerate", "multirate"}) {
      String text = Files.readString(Cases.system(name)).replaceAll("(?m)^scheme.*", "");
      Cli paper = run(file(text), "--step 0.5");
      assertThat(paper.out()).contains("by strang");
      assertThat(paper.err()).isEmpty();
    }
  }

  /** A ramp of force sends a wave down a bar. Until it returns, the end moves at F / √(k m). */
  @Test
  void aBarThatCarriesAWaveIsSteppedWhole() throws IOException {
    int n = 3000;
    String head = "%%MatrixMarket matrix coordinate real symmetric\n" + n + " " + n + " ";
    var m = new StringBuilder(head + n + "\n");
    var k = new StringBuilder(head + (2 * n - 1) + "\n");
    for (int i = 1; i <= n; i++) {
      m.append(i + " " + i + " 1\n");
      k.append(i + " " + i + (i == 1 ? " 1e6\n" : " 2e6\n" + i + " " + (i - 1) + " -1e6\n"));
    }
    Path system = system("1", "1", "ports = { p = 1 }\n" + PUSH);
    Files.writeString(folder.resolve("m/M.mtx"), m);
    Files.writeString(folder.resolve("m/K.mtx"), k);
    run(system, "");
    assertThat(Cli.summary(folder).at("/units/s/modes").isMissingNode()).isTrue();
    assertThat(last("s.p.y")).isCloseTo(1e-3, within(1e-7));
  }

  @Test
  void aBasisThatIsTooSmallSaysWhatItReached() throws IOException {
    Cli cli = run(Cases.system("bar"), "--set bar.modes=10 --stop 0.01");
    JsonNode summary = Cli.summary(folder);
    assertThat(cli.err()).contains("10 modes for bar", "in the energy norm", "at the ports");
    assertThat(summary.at("/error/estimate").asDouble()).isBetween(1e-6, 1.0);
    assertThat(summary.at("/units/bar/modes").asInt()).isEqualTo(10);
  }

  @Test
  void aReducedUnitIsASmallFmuThatShowsItsPorts() throws IOException {
    String options = "--set bar.modes=12 --stop 0.01 --scheme strang --step 1e-5";
    run(Cases.system("bar"), options);
    Map<String, Double> own = Cli.lastRow(folder);
    Cli.ok("export", Cases.system("bar"), "--set", "bar.modes=12", "--out", folder);
    try (Host host =
        new Host(Files.readAllBytes(folder.resolve("bar.fmu")), Host.EXCHANGE, folder)) {
      assertThat(host.names())
          .contains("der(modeRate[12])", "q[351]", "bow")
          .doesNotContain("q[1]");
    }
    String text =
        Files.readString(Cases.system("bar"))
            .replaceAll("(?s)matrices = .*?\n\n", "fmu = 'bar.fmu'\n\n")
            .replace("\"hammer.csv\"", "'" + Path.of("fmus/bar/hammer.csv").toAbsolutePath() + "'");
    run(file(text), options.replace("--set bar.modes=12 ", "") + " --record *");
    for (String name : new String[] {"bar.q[351]", "bar.bow", "bar.tip.y"}) {
      assertThat(last(name) / own.getOrDefault(name, 0.0)).isCloseTo(1, within(1e-8));
    }
  }

  @Test
  void anExportedAccelerationFollowsTheInput() throws IOException {
    Cli.ok("export", twoMasses("outputs = { g = { 'a[2]' = 2 } }"), "--out", folder);
    run(file("[run]\nstop = 1\n[units.s]\nfmu = 's.fmu'\n" + PUSH), "--record s.g");
    assertThat(last("s.g")).isCloseTo(cos(1) + cos(sqrt(3)), within(1e-9));
  }

  /** The masses move as one, but for the slip F / 2d that passes half the force on. */
  @ParameterizedTest
  @ValueSource(doubles = {1e9, 1e12})
  void aVeryStiffDamperLocksItsMasses(double damping) throws IOException {
    String chain = "model = 'msd-chain'\nmasses = 1\nmass = 1\nstiffness = 4\n";
    String text =
        "[run]\n"
            + "stop = 10\n"
            + "[units.a]\n"
            + "%1$s[units.b]\n"
            + "%1$s[[dampers]]\n"
            + "ports = ['a.head', 'b.head']\n"
            + "damping = %2$s\n"
            + "[inputs]\n"
            + "'a.head' = 2";
    run(file(String.format(Locale.ROOT, text, chain, damping)), "");
    assertThat(last("a.q[1]")).isCloseTo((1 - cos(20)) / 4 + 5 / damping, within(1e-9));
    assertThat(Cli.summary(folder).get("guaranteed").asBoolean()).isTrue();
  }

  /** A current into 1 kΩ beside 1 nH and 1 µF in series: the capacitor charges in 1 ms. */
  @ParameterizedTest
  @ValueSource(strings = {"fmu", "java"})
  void aStiffCircuitWithFeedthroughKeepsATightTolerance(String engine) throws IOException {
    matrix("E", "0 0 0/0 1e-9 0/0 0 1e-6");
    matrix("J", "0 -1 0/1 0 -1/0 1 0");
    matrix("R", "1e-3 0 0/0 0 0/0 0 0");
    matrix("B", "1/0/0");
    Path system = file("[run]\nstop = 0.002\n[units.s]\nmatrices = 'm'\nports = ['p']\n" + PUSH);
    assertThat(run(system, "--tolerance 1e-8 --record * --engine " + engine).err()).isEmpty();
    double slow = 2e15 / (1e12 + sqrt(1e24 - 4e15));
    double exact = 1000 * (1 - Math.exp(-0.002 * slow) / (1 - slow * slow / 1e15));
    assertThat(last("s.x[3]")).isCloseTo(exact, within(1e-5));
  }

  /** As J, R and Q, 1e10 N/m beside 100 N/m loses digits, and the estimate must say so. */
  @ParameterizedTest
  @ValueSource(strings = {"fmu", "java"})
  void theEstimateCountsTheConditionOfQ(String engine) throws IOException {
    matrix("J", "0 0 1 0/0 0 0 1/-1 0 0 0/0 -1 0 0");
    matrix("Q", "1e10 -1e10 0 0/-1e10 10000000100 0 0/0 0 1 0/0 0 0 0.5");
    matrix("B", "0/0/0/1");
    String start = "initial = { 'x[1]' = 1, 'x[2]' = 1 }";
    Path system = file("[run]\nstop = 100\n[units.s]\nmatrices = 'm'\n" + start);
    assertThat(run(system, "--record * --engine " + engine).err()).contains("round-off can reach");
    double b = 3e10 + 100;
    double error = last("s.x[1]") - cos(100 * sqrt(2e12 / (b + sqrt(b * b - 8e12))));
    assertThat(Cli.summary(folder).at("/error/estimate").asDouble())
        .isBetween(Math.abs(error), 1e-3);
  }
}

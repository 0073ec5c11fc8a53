package portsplit.master;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import portsplit.model.Variable;
import portsplit.testing.Cli;

/** The expected values are the peaks of sines and of damped oscillators. */
class ExtremesTest {
  @TempDir Path folder;

  private record Sample(double time, double value) implements Row {
    @Override
    public List<String> names() {
      return List.of("x");
    }

    @Override
    public double value(int column) {
      return value;
    }

    @Override
    public double value(String name) {
      return value;
    }

    @Override
    public Energy energy() {
      throw new UnsupportedOperationException();
    }
  }

  private static Extremes.Range of(DoubleUnaryOperator signal, int intervals, double step) {
    var extremes = new Extremes(List.of(new Variable("x", "")), Map.of(), true);
    for (int k = 0; k <= intervals; k++) {
      extremes.add(new Sample(k * step, signal.applyAsDouble(k * step)));
    }
    return extremes.ranges().get(0);
  }

  /** The first peak of {@code exp(-decay t) sin t}. */
  private static double peak(double decay) {
    double time = Math.atan2(1, decay);
    return Math.exp(-decay * time) * Math.sin(time);
  }

  @Test
  void aResolvedPeakIsRightAndAFinelySampledOneIsResolved() {
    var random = new Random(2);
    for (int trial = 0; trial < 3000; trial++) {
      double decay = 0.3 * random.nextDouble();
      double step = 0.02 + 5 * Math.pow(random.nextDouble(), 2);
      Extremes.Range range = of(t -> Math.exp(-decay * t) * Math.sin(t), 400, step);
      assertThat(range.resolved() || step > 0.4).as("step %s", step).isTrue();
      if (range.resolved()) {
        assertThat(range.max())
            .as("step %s, decay %s", step, decay)
            .isCloseTo(peak(decay), within(2 * range.uncertainty() + 1e-5));
        assertThat(range.maxTime()).isCloseTo(Math.atan2(1, decay), within(0.02));
      }
    }
  }

  @Test
  void jumpsAndKinksMakeNoOvershoot() {
    List<DoubleUnaryOperator> signals =
        List.of(
            t -> t < 20.5 ? 0 : 1,
            t -> t % 16 / 15,
            t -> Math.max(0, 1 - Math.abs(t - 20) / 8),
            t -> Math.min(1, t / 10.5));
    for (DoubleUnaryOperator signal : signals) {
      Extremes.Range range = of(signal, 60, 1);
      assertThat(new double[] {range.min(), range.max()})
          .containsExactly(new double[] {0, 1}, within(1e-12));
      assertThat(range.resolved()).isTrue();
    }
  }

  /** A unit mass that starts with the speed ω, so that q is {@code exp(-decay ω t) sin ω t}. */
  private Path oscillator(double omega, double decay) throws IOException {
    return Files.writeString(
        folder.resolve("system.toml"),
        """
        [run]
        stop = 5
        [units.m]
        model = "msd-chain"
        masses = 1
        mass = 1
        stiffness = %s
        damping = %s
        initial = { "p[1]" = %s }
        """
            .formatted(omega * omega * (1 + decay * decay), 2 * decay * omega, omega));
  }

  /** In the first two, each of the 500 rows falls on a zero. */
  @ParameterizedTest
  @CsvSource({"100, 0, java", "200, 0, java", "37, 0.1, fmu", "900, 0.05, java"})
  void aSweepFindsThePeaksOfTheMotion(double turns, double decay, String engine)
      throws IOException {
    assertThat(sweep(oscillator(turns * Math.PI, decay), "--engine", engine))
        .satisfies(
            row -> {
              assertThat(row.get(2)).isEqualTo("ok");
              assertThat(Double.parseDouble(row.get(12))).isCloseTo(peak(decay), within(1e-3));
            });
  }

  @ParameterizedTest
  @CsvSource({"--interval=0.01, --order=8", "--step=0.004, --order=8"})
  void aSweepWarnsIfItsGivenRowsMissThem(String one, String other) throws IOException {
    List<String> row = sweep(oscillator(250, 0.1), one, other);
    assertThat(String.join(",", row))
        .contains("warning", "the extremes of m.q[1] may be too small");
  }

  private List<String> sweep(Path system, String option, String value) throws IOException {
    Cli.ok(
        "sweep",
        system,
        "--vary",
        "m.mass=1",
        "--record",
        "m.q[1]",
        option,
        value,
        "--out",
        folder);
    List<String> lines = Files.readAllLines(folder.resolve("sweep.csv"));
    assertThat(lines.get(0)).endsWith("max(m.q[1]),reason");
    return List.of(lines.get(1).split(",", -1));
  }

  @Test
  void aTableOnAPortHasItsOwnPeak() throws IOException {
    Files.writeString(folder.resolve("f.csv"), "t,F\n0,0\n1.0031,-2\n1.0062,7\n1.0093,0\n5,0\n6,9");
    Cli.ok("run", oscillator(3, 0), "--set", "inputs.m.head={table='f.csv'}", "--out", folder);
    JsonNode found = Cli.summary(folder).at("/extremes/m.head.u");
    assertThat(List.of("min", "max", "maxTime", "uncertainty"))
        .map(key -> found.get(key).asDouble())
        .containsExactly(-2.0, 7.0, 1.0062, 0.0);
  }

  @Test
  void aRunGivesThePeakBetweenItsRowsOrSaysThatItCannot() throws IOException {
    Cli.ok("run", oscillator(45, 0.2), "--engine", "java", "--out", folder);
    JsonNode found = Cli.summary(folder).get("extremes").get("m.q[1]");
    assertThat(found.get("max").asDouble()).isCloseTo(peak(0.2), within(2e-4));
    assertThat(found.get("resolved").asBoolean()).isTrue();
    assertThat(folder.resolve("report.html"))
        .content()
        .contains("<h2>Extremes")
        .doesNotContain("too small");

    Cli.ok("run", oscillator(100 * Math.PI, 0), "--engine", "java", "--out", folder);
    assertThat(Cli.summary(folder).at("/extremes/m.q[1]/resolved").asBoolean(true)).isFalse();
    assertThat(folder.resolve("report.html")).content().contains("may be too small");
  }
}

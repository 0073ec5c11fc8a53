package portsplit.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static portsplit.analysis.ModesTest.chain;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.Simulation;
import portsplit.model.FrequencyResponse;
import portsplit.model.Matrices;
import portsplit.testing.Cli;

class ResponseTest {
  private static final double MASS_RATIO = 0.1;

  @TempDir Path folder;

  /** A unit mass on a unit spring, with an absorber that is tuned as Den Hartog says. */
  private static Simulation absorber(double damping) {
    double tuning = 1 / (1 + MASS_RATIO);
    return new Simulation()
        .unit("s", chain(1).mass(1).stiffness(1).couplingStiffness(MASS_RATIO * tuning * tuning))
        .unit("w", chain(1).mass(MASS_RATIO).wall(false))
        .couple("s.spring", "w.head")
        .damper("s.head", "w.head", damping);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.01, 0.05, 3})
  void denHartogsFixedPointsHoldAtAnyDamping(double damping) {
    double split = Math.sqrt(MASS_RATIO / (2 + MASS_RATIO));
    double[] hertz =
        DoubleStream.of(1 - split, 1 + split)
            .map(x -> Math.sqrt(x / (1 + MASS_RATIO)) / (2 * Math.PI))
            .toArray();
    for (double height :
        absorber(damping).response("s.tail", List.of("s.q[1]"), hertz).magnitude("s.q[1]")) {
      assertThat(height).isCloseTo(Math.sqrt(1 + 2 / MASS_RATIO), within(1e-11));
    }
  }

  /** A is singular, since the spring's stretch repeats the positions. */
  @Test
  void zeroHertzIsTheStaticDeflection() {
    FrequencyResponse response =
        absorber(1).response("w.tail", List.of("w.q[1]", "s.head.y", "w.tail.u"), 0);
    assertThat(response.magnitude("w.q[1]")[0]).isCloseTo(1 + 1.21 / MASS_RATIO, within(1e-12));
    assertThat(response.phase("w.q[1]")[0]).isZero();
    assertThat(response.magnitude("s.head.y")[0]).isCloseTo(0, within(1e-14));
    assertThat(response.magnitude("w.tail.u")[0]).isEqualTo(1);
  }

  @Test
  void aFreeBodyDriftsAtZeroHertz() {
    FrequencyResponse response =
        new Simulation()
            .unit("a", chain(1).wall(false).damping(4))
            .response("head", List.of("q[1]", "head.y"), 0);
    assertThat(response.magnitude("q[1]")[0]).isInfinite();
    assertThat(response.magnitude("head.y")[0]).isCloseTo(0.25, within(1e-15));
    assertThat(response.warnings())
        .singleElement()
        .asString()
        .contains("q[1] grows without bound at 0 Hz");
  }

  /** The velocity of a mass peaks at one over its damper. */
  @Test
  void chosenFrequenciesMeetASharpPeak() {
    FrequencyResponse response =
        new Simulation().unit("a", chain(1).damping(1e-5)).response("a.head", List.of("a.head.y"));
    assertThat(Arrays.stream(response.magnitude("a.head.y")).max().orElseThrow())
        .isCloseTo(1e5, within(1.0));
  }

  /** A row of first-order lags in dense coordinates: {@code 1 / (1 + s)ⁿ} at the nth. */
  @Test
  void aDenseModelIsRightAtEveryFrequency() {
    int n = 40;
    SimpleMatrix a = SimpleMatrix.identity(n).negative();
    IntStream.range(1, n).forEach(i -> a.set(i, i - 1, 1));
    SimpleMatrix v = SimpleMatrix.random_DDRM(n, 1, -1, 1, new Random(1));
    SimpleMatrix t = SimpleMatrix.identity(n).minus(v.mult(v.transpose()).scale(2 / v.dot(v)));
    Matrices model =
        Matrices.stateSpace(
            t.mult(a).mult(t).getDDRM(),
            t.cols(0, 1).getDDRM(),
            t.rows(0, 3).getDDRM(),
            null,
            null);
    double[] hertz = IntStream.range(0, 50).mapToDouble(k -> 1e-3 * Math.pow(1.2, k)).toArray();
    FrequencyResponse response =
        new Simulation().unit("s", model).response("s.port1", List.of("s.port3.y"), hertz);
    for (int k = 0; k < hertz.length; k++) {
      double omega = 2 * Math.PI * hertz[k];
      assertThat(response.magnitude("s.port3.y")[k] * Math.pow(1 + omega * omega, 1.5))
          .isCloseTo(1, within(1e-9));
      assertThat(
              Math.IEEEremainder(
                  Math.toRadians(response.phase("s.port3.y")[k]) + 3 * Math.atan(omega),
                  2 * Math.PI))
          .isCloseTo(0, within(1e-9));
    }
  }

  /** Against the sum over all modes of a held membrane, at a row that is no port. */
  @ParameterizedTest
  @ValueSource(doubles = {0.03, 0.3})
  void aReducedStructureConverges(double hertz) {
    int side = 18;
    double omega = 2 * Math.PI * hertz;
    double sum = 0;
    for (int i = 1; i <= side; i++) {
      for (int j = 1; j <= side; j++) {
        double x = Math.PI * i / (side + 1);
        double y = Math.PI * j / (side + 1);
        double shapes = Math.sin(3 * x) * Math.sin(2 * y) * Math.sin(11 * x) * Math.sin(6 * y);
        sum +=
            4
                * shapes
                / ((side + 1)
                    * (side + 1)
                    * (4 - 2 * Math.cos(x) - 2 * Math.cos(y) - omega * omega));
      }
    }
    String row = "[" + (5 * side + 11) + "]";
    FrequencyResponse response =
        new Simulation()
            .unit("m", ModesTest.membranes(side, 1, true, side + 2))
            .response("m.port1", List.of("m.q" + row, "m.a" + row), hertz);
    assertThat(response.warnings()).isEmpty();
    assertThat(response.magnitude("m.q" + row)[0] / Math.abs(sum)).isCloseTo(1, within(1e-7));
    assertThat(response.magnitude("m.a" + row)[0] / Math.abs(sum) / (omega * omega))
        .isCloseTo(1, within(1e-7));
  }

  @Test
  void namesWhatCannotRespond() {
    Simulation simulation = absorber(1).unit("apart", chain(2));
    assertThatThrownBy(() -> simulation.response("s.tail", List.of("w.q[1]", "apart.q[2]"), 1))
        .hasMessageContaining("the input s.tail does not reach apart.q[2]");
    assertThatThrownBy(() -> simulation.response("s.tail", List.of("w.energy"), 1))
        .hasMessageContaining("not linear");
    assertThatThrownBy(() -> simulation.response("s.tail", List.of("w.q[2]"), 1))
        .hasMessageContaining("unknown variable 'q[2]'");
    assertThatThrownBy(() -> simulation.response("s.tale", List.of("w.q[1]"), 1))
        .hasMessageContaining("tail");
  }

  @Test
  void theCommandWritesSeveralOutputs() throws IOException {
    Path system =
        Files.writeString(
            folder.resolve("system.toml"),
            "[run]\nstop = 1\n[units.a]\nmodel = 'msd-chain'\nmasses = 1\nmass = 1\nstiffness = 0");
    Function<String, Cli> run =
        range ->
            Cli.run(
                "response",
                system,
                "--input",
                "a.head",
                "--output",
                "a.head.y",
                "--output",
                "a.p[1]",
                "--set",
                "a.mass=4",
                "--frequencies",
                range,
                "--out",
                folder);
    assertThat(run.apply("1:100:3:log").status()).isZero();
    List<String> lines = Files.readAllLines(folder.resolve("response.csv"));
    assertThat(lines).hasSize(7).first().isEqualTo("frequency,magnitude,phase,output");
    String[] cells = lines.get(2).split(",", -1);
    assertThat(cells).startsWith("10.0").endsWith("-90.0", "a.head.y");
    assertThat(Double.parseDouble(cells[1])).isCloseTo(1 / (80 * Math.PI), within(1e-16));
    assertThat(folder.resolve("response.html")).content().contains("Magnitude", "Phase");
    run.apply("1:100").fails(2, "FROM:TO:COUNT");
    run.apply("0:100:5:log").fails(2, "FROM must be");
    run.apply("9:1:5").fails(2, "TO must be above FROM");
  }
}

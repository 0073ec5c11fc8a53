package portsplit.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.model.Version;
import portsplit.results.ResultFiles;
import portsplit.system.Engine;
import portsplit.testing.Cases;
import portsplit.testing.Cli;

class RunCommandTest {
  private static final Path SINGLERATE = Cases.system("singlerate");

  @TempDir Path out;

  @ParameterizedTest
  @CsvSource({
    "singlerate, strang",
    "singlerate, midpoint",
    "multirate, impulse",
    "multirate, strang",
    "shaker, strang",
    "shaker, impulse",
    "shaker, midpoint"
  })
  void bothEnginesGiveTheExpectedFinalStates(String system, String scheme) throws IOException {
    Map<String, Double> expected = Cases.finalState(system, scheme);
    List<Map<String, Double>> rows = new ArrayList<>();
    for (Engine engine : Engine.values()) {
      Cli.ok(
          "run",
          Cases.system(system),
          "--scheme",
          scheme,
          "--engine",
          engine,
          "--record",
          "*",
          "--interval",
          0.5,
          "--out",
          out);
      rows.add(Cli.lastRow(out));
      assertThat(Cases.distance(expected, Cli.lastRow(out)))
          .isLessThan(1e-11 * Math.min(1, Cases.norm(expected)));
    }
    assertThat(rows.get(0).keySet()).containsExactlyElementsOf(rows.get(1).keySet());
    assertThat(Cases.distance(rows.get(0), rows.get(1))).isLessThan(1e-12);
  }

  @Test
  void recordsPortsEnergiesAndPositionsByDefault() throws IOException {
    assertThat(Cli.ok("run", SINGLERATE, "--out", out).out())
        .contains("Guaranteed", "dissipated", "1024 steps");
    Map<String, double[]> columns = Cli.results(out);
    assertThat(columns.keySet())
        .startsWith("time", "left.head.u", "left.head.y")
        .contains("right.energy")
        .endsWith("left.q[1]", "left.q[25]", "left.stretch", "right.q[1]", "right.q[25]");
    assertThat(columns.get("right.head.u"))
        .hasSize(1025)
        .containsExactly(columns.get("left.spring.y"));
    JsonNode summary = Cli.summary(out);
    assertThat(summary.get("steps").asInt()).isEqualTo(1024);
    assertThat(summary.at("/energy/initial").asDouble()).isCloseTo(50 * 0.1 * 0.1, within(1e-15));
    assertThat(summary.get("energy").fieldNames())
        .toIterable()
        .containsExactly(
            "initial", "final", "supplied", "dissipated", "couplingResidual", "largestRise");
    assertThat(out.toFile().list()).containsExactlyInAnyOrderElementsOf(ResultFiles.NAMES);
  }

  @Test
  void jacobiInventsEnergyAndIsWarnedOf() throws IOException {
    Cli cli =
        Cli.ok(
            "run",
            SINGLERATE,
            "--scheme",
            "jacobi",
            "--step",
            0.0078125,
            "--stop",
            100,
            "--set",
            "left.damping=0",
            "--set",
            "right.damping=0",
            "--interval",
            1,
            "--out",
            out);
    JsonNode summary = Cli.summary(out);
    assertThat(summary.at("/energy/final").asDouble() / summary.at("/energy/initial").asDouble())
        .isBetween(4.15e4, 4.25e4);
    assertThat(summary.at("/energy/largestRise").asDouble()).isGreaterThan(1);
    assertThat(summary.at("/couplings/0/residual").asDouble())
        .isCloseTo(summary.at("/energy/final").asDouble() - 0.5, withinPercentage(1e-7));
    assertThat(summary.get("guaranteed").asBoolean()).isFalse();
    assertThat(cli.err()).contains("warning", "left.spring", "created energy");
  }

  @Test
  void aFailedRunKeepsEarlierResultsAndItsRowsSoFar() throws IOException {
    Cli.ok("run", SINGLERATE, "--out", out);
    String before =
        Files.readString(out.resolve("results.csv"))
            + Files.readString(out.resolve("summary.json"));
    Cli.run("run", SINGLERATE, "--scheme", "jacobi", "--step", 0.1, "--stop", 1e4, "--out", out)
        .fails(1, "finite", "results.partial.csv");
    assertThat(
            Files.readString(out.resolve("results.csv"))
                + Files.readString(out.resolve("summary.json")))
        .isEqualTo(before);
    assertThat(Files.readAllLines(out.resolve("results.partial.csv"))).hasSizeGreaterThan(100);
  }

  @ParameterizedTest
  @ValueSource(strings = {"results.partial.csv", "summary.partial.json"})
  void aFullDiskLeavesEarlierResultsWhole(String file) throws IOException {
    assumeTrue(Files.exists(Path.of("/dev/full")));
    Cli.ok("run", SINGLERATE, "--stop", 1, "--out", out);
    Files.createSymbolicLink(out.resolve(file), Path.of("/dev/full"));
    Cli.run("run", SINGLERATE, "--out", out).fails(1, file, "No space left");
    assertThat(Cli.lastRow(out)).containsEntry("time", 1.0);
    assertThat(Cli.summary(out).get("stop").asDouble()).isEqualTo(1);
    assertThat(out.toFile().list()).containsExactlyInAnyOrderElementsOf(ResultFiles.NAMES);
  }

  @Test
  void anUnwritableFolderIsNamed() throws IOException {
    Path file = Files.writeString(out.resolve("file"), "");
    Cli.run("run", SINGLERATE, "--out", file.resolve("below")).fails(1, "below", "cannot write");
  }

  /** A force F on a free mass m for a time t gives p = F t, and supplies p²/2m. */
  @Test
  void setChangesValuesStatesAndInputs() throws IOException {
    Cli.ok(
        "run",
        SINGLERATE,
        "--set",
        "left.q[3]=0",
        "--set",
        "left.stiffness=0",
        "--set",
        "left.damping=0",
        "--set",
        "left.mass[25]=4",
        "--set",
        "inputs.left.tail=3",
        "--set",
        "run.stop=.5",
        "--record",
        "left.p[25]",
        "--out",
        out);
    assertThat(Cli.lastRow(out).get("left.p[25]")).isCloseTo(1.5, within(1e-12));
    assertThat(Cli.summary(out).at("/energy/supplied").asDouble())
        .isCloseTo(1.5 * 1.5 / 8, within(1e-12));
  }

  /** The road is back at 0 after the bump, so the tyre's stretch is the wheel's position. */
  @Test
  void theQuarterCarFollowsItsTable() throws IOException {
    Cli.ok("run", Cases.system("quarter-car"), "--record", "*", "--interval", 0.25, "--out", out);
    Map<String, double[]> columns = Cli.results(out);
    IntToDoubleFunction road =
        row -> columns.get("wheel.q[1]")[row] - columns.get("wheel.stretch")[row];
    assertThat(road.applyAsDouble(1)).isCloseTo(0.05, within(1e-5));
    assertThat(road.applyAsDouble(12)).isCloseTo(0, within(1e-5));
  }

  @Test
  void quietPrintsNothing() {
    Cli cli = Cli.ok("run", SINGLERATE, "--quiet", "--out", out);
    assertThat(cli.out() + cli.err()).isEmpty();
  }

  @Test
  void helpVersionAndCompletionWork() {
    assertThat(Cli.ok("run", "--help").out()).contains("--record", "Examples:", "portsplit run ");
    assertThat(Cli.ok("--version").out()).startsWith("Portsplit " + Version.NUMBER);
    assertThat(Cli.ok("completion").out()).contains("complete -F", "--interval", "gauss-seidel");
    Cli.run("rnu").fails(2, "run");
    Cli.run().fails(2, "Usage");
  }

  @Test
  void theProgressBarTellsTheTimeLeft() {
    assertThat(ProgressBar.line(0.2, 1000))
        .isEqualTo("[######------------------------] 20%  1:06:40 left");
    assertThat(ProgressBar.line(0, 75)).isEqualTo("preparing  0:01:15");
  }

  @Test
  void checkSaysWhatASystemHoldsAndWhatIsGuaranteed() {
    assertThat(Cli.ok("check", Cases.system("shaker")).out())
        .contains("circuit", "states: 4", "source, coil", "sine", "Guaranteed");
    assertThat(Cli.ok("check", SINGLERATE, "--scheme", "jacobi").out())
        .contains("not guaranteed", "holds old outputs");
    Cli.ok("export", SINGLERATE, "--out", out);
    assertThat(Cli.ok("check", out.resolve("left.fmu")).out())
        .contains("Model Exchange", "port contract", "head, tail, spring");
  }

  @Test
  void rowsAreLimitedAsStepsAre() {
    Cli.run("run", SINGLERATE, "--tolerance", 1e-6, "--interval", 1e-14, "--out", out)
        .fails(2, "an interval of 1e-14 s", "the limit");
  }
}

package portsplit.units;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.testing.Cases;
import portsplit.testing.Cli;
import portsplit.testing.ForeignRuns;
import portsplit.testing.TinyFmu;

/** Moments through an FMU that can only hold its input. */
class StairsTest extends ForeignRuns {
  /** singlerate's right chain, stepped to round-off by the Taylor series of its flow. */
  private static final String CHAIN =
      """
      static double rate(const double *s, int i, double force) {
        if (i < 25) return s[25 + i];
        int k = i - 25;
        double left = k ? 50 * (s[k - 1] - s[k]) : force, right = k < 24 ? s[k + 1] : 0;
        return (left + 50 * (right - s[k]) - 0.1 * s[i]) / 0.3;
      }
      static void flow(double *s, double force, double h) {
        double term[50], next[50];
        for (int i = 0; i < 50; i++) term[i] = s[i];
        for (int n = 1; n < 40; n++) {
          for (int i = 0; i < 50; i++) next[i] = h / n * rate(term, i, n == 1 ? force : 0);
          for (int i = 0; i < 50; i++) s[i] += term[i] = next[i];
        }
      }
      """;

  /** The 2-norm of the error at t = 2, from a dense computation, for steps of 2⁻⁴ to 2⁻⁷. */
  @ParameterizedTest
  @CsvSource({
    "2, 1.14e-1 3.26e-2 8.18e-3 2.04e-3",
    "4, 4.21e-3 2.80e-4 1.78e-5 1.12e-6",
    "8, 4.47e-5 2.71e-6 1.69e-7 1.05e-8"
  })
  void singlerateHasTheErrorsOfADenseComputation(int order, String errors) throws IOException {
    var right = new TinyFmu("right").input("F", 0);
    for (String kind : List.of("q", "v")) {
      for (int i = 1; i <= 25; i++) {
        right.output(kind + i);
      }
    }
    right
        .savingState()
        .hook(TinyFmu.Hook.GLOBALS, CHAIN)
        .hook(TinyFmu.Hook.ON_STEP, "flow(&q1, F, STEP)");
    right.pack(folder);
    String paper = Files.readString(Cases.system("singlerate"));
    Path system = folder.resolve("stairs.toml");
    Files.writeString(
        system,
        paper.replaceFirst(
            "(?s)\\[units.right\\].*?(?=\\n\\[)",
            "[units.right]\n"
                + "fmu = 'right.fmu'\n"
                + "ports.head = { input = 'F', output = 'v1', integral = 'q1' }\n"));
    Map<String, Double> exact = Cases.exact("singlerate");
    double step = 1.0 / 16;
    for (String expected : errors.split(" ")) {
      ok(
          system,
          "--in-process --scheme moments --order %s --step %s --record left.* --record right.q* --record right.v*"
              .formatted(order, step));
      Map<String, Double> got = Cli.lastRow(out());
      for (int i = 1; i <= 25; i++) {
        got.put("right.q[" + i + "]", got.get("right.q" + i));
        got.put("right.p[" + i + "]", 0.3 * got.get("right.v" + i));
      }
      assertThat(Cases.distance(exact, got))
          .isCloseTo(Double.parseDouble(expected), withinPercentage(0.5));
      assertThat(summary("/energy/couplingResidual").asDouble()).isCloseTo(0, within(1e-12));
      step /= 2;
    }
  }

  @Test
  void anOutputWithNoIntegralIsOfOrderFourToo() throws IOException {
    packed("rollback");
    ok(PAIR_WITHOUT_INTEGRAL, "--order 8 --in-process --step 0.25");
    double coarse = error(0);
    ok(PAIR_WITHOUT_INTEGRAL, "--order 8 --in-process --step 0.125");
    assertThat(Math.log(coarse / error(0)) / Math.log(2)).isCloseTo(4, within(0.2));
  }

  /** A damper of 0.5 N s/m as an FMU: its force follows its input at once, in the rows too. */
  @Test
  void anOutputWithFeedthroughIsOfOrderFourToo() throws IOException {
    new TinyFmu("d")
        .input("w", 0)
        .output("f", "w")
        .equations("f = 0.5 * w")
        .savingState()
        .pack(folder);
    String system =
        """
        [units]
        d = { fmu = "d.fmu", ports.p = { input = "w", output = "f" } }
        m = { model = "msd-chain", masses = 1, mass = 1, stiffness = 4, initial = { "p[1]" = 1 } }
        [[couplings]]
        ports = ["m.head", "d.p"]
        """;
    ok(system, "--order 8 --in-process");
    double w = Math.sqrt(4 - 1.0 / 16);
    double speed = Math.exp(-0.5) * (Math.cos(2 * w) - Math.sin(2 * w) / (4 * w));
    assertThat(last().get("m.head.y")).isCloseTo(speed, within(1e-7));
    assertThat(last().get("d.f")).isCloseTo(0.5 * speed, within(1e-5));
  }

  @ParameterizedTest
  @ValueSource(strings = {"strang", "midpoint"})
  void aNamedSchemeOfSecondOrderStaysSo(String scheme) throws IOException {
    packed("rollback");
    assertThat(order(PAIR, "--in-process --scheme " + scheme, 0)).isCloseTo(2, within(0.05));
  }
}

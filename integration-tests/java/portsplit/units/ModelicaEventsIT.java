package portsplit.units;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.testing.Cli;
import portsplit.testing.EventModels;
import portsplit.testing.Programs;

/** FMUs with events from the real omc, each on a free mass of ours, against closed forms. */
class ModelicaEventsIT {
  @TempDir static Path folder;

  @BeforeAll
  static void export() throws Exception {
    assumeTrue(Programs.onPath("omc"), "needs omc");
    EventModels.export(folder, "Ball", "Stage", "Controller");
  }

  private static Path system(String fmu, String parameters, String mass) throws IOException {
    return Files.writeString(
        folder.resolve("system.toml"),
        """
        [run]
        stop = 1
        [units.a]
        fmu = "%s.fmu"
        parameters = { %s }
        %s
        [units.m]
        model = "msd-chain"
        masses = 1
        stiffness = 0
        %s
        %s
        """
            .formatted(
                fmu,
                parameters,
                fmu.equals("Controller")
                    ? ""
                    : "ports.p = { input = 'v', output = 'f', sign = -1 }",
                mass,
                fmu.equals("Controller")
                    ? "[[connections]]\nfrom = 'a.f'\nto = 'm.head'\n"
                        + "[[connections]]\nfrom = 'm.head'\nto = 'a.v'"
                    : "[[couplings]]\nports = ['a.p', 'm.head']"));
  }

  private static Map<String, Double> last(Path system, String... options) throws IOException {
    Path out = folder.resolve("out");
    Object[] line = new Object[4 + options.length];
    System.arraycopy(new Object[] {"run", system, "--out", out}, 0, line, 0, 4);
    System.arraycopy(options, 0, line, 4, options.length);
    Cli.ok(line);
    return Cli.lastRow(out);
  }

  /** The ball hands its speed to an equal mass, in half a period of their contact. */
  @ParameterizedTest
  @ValueSource(doubles = {1e-4, 1e-8})
  void anImpact(double tolerance) throws IOException {
    Path system = system("Ball", "d = 0, g = 0, w0 = -1", "mass = 0.2");
    double travelled = 0.8 - Math.PI / 2 / Math.sqrt(1e6 / 0.1);
    assertThat(last(system, "--tolerance=" + tolerance).get("m.q[1]"))
        .isCloseTo(-travelled, within(tolerance));
  }

  /** Into a steady 20 V, the current rises to 2.8 A in 20 µs, and falls to 0 in 28 µs. */
  @ParameterizedTest
  @ValueSource(strings = {"--tolerance=1e-5", "--step=1e-5"})
  void aSwitchedCircuit(String option) throws IOException {
    String battery = "mass = 1000\ninitial = { 'p[1]' = 20000 }";
    Path system = system("Stage", "duty = 0.2, Ron = 1e-6, Goff = 1e-9", battery);
    assertThat(last(system, option, "--stop=1e-3").get("m.supplied"))
        .isCloseTo(10 * 20 * 2.8 * 48e-6 / 2, withinPercentage(1e-3));
  }

  @ParameterizedTest
  @CsvSource({"--tolerance=1e-8", "--step=0.03"})
  void aSampledLoop(String option) throws IOException {
    Path system = system("Controller", "period = 0.02, k = 5, ki = 40, most = 6", "mass = 1");
    double speed = 0;
    double sum = 0;
    for (double time = 0.005; time < 1; time += 0.02) {
      sum += 0.02 * (1 - speed);
      speed += Math.min(0.02, 1 - time) * Math.max(-6, Math.min(6, 5 * (1 - speed) + 40 * sum));
    }
    assertThat(last(system, option).get("m.head.y")).isCloseTo(speed, within(1e-9));
  }

  @Test
  void checkSaysWhyAndNamesTheEulerStep() throws IOException {
    assertThat(Cli.ok("check", system("Ball", "", "mass = 1")).out())
        .contains(
            "a runs by model-exchange: its own solver is one Euler step", "--fmiFlags=s:cvode");
  }
}

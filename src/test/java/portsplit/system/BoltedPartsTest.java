package portsplit.system;

import static java.lang.Math.PI;
import static java.lang.Math.sin;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.testing.Cli;

/**
 * A rod with unit mass and stiffness, cut in the middle, bolted together and clamped by a joint.
 * Halves of 3 elements stay units of their own, and those of 150 are assembled.
 */
class BoltedPartsTest {
  @TempDir Path folder;

  private Path rod(int half, String more) throws IOException {
    int rows = half + 1;
    String head = "%%MatrixMarket matrix coordinate real symmetric\n" + rows + " " + rows + " ";
    var m = new StringBuilder(head + rows + "\n");
    var k = new StringBuilder(head + (rows + half) + "\n");
    for (int i = 1; i <= rows; i++) {
      int elements = i == 1 || i == rows ? 1 : 2;
      m.append(i + " " + i + " " + elements / (4.0 * half) + "\n");
      k.append(i + " " + i + " " + elements * 2 * half + "\n");
      k.append(i == 1 ? "" : i + " " + (i - 1) + " " + -2 * half + "\n");
    }
    Files.writeString(folder.resolve("M.mtx"), m);
    Files.writeString(folder.resolve("K.mtx"), k);
    String unit =
        "{ matrices = { M = 'M.mtx', K = 'K.mtx' }, ports = { root = 1, tip = " + rows + " } }";
    return Files.writeString(
        folder.resolve("system.toml"),
        """
        [run]
        stop = 5
        [units]
        a = %s
        b = %s
        [[joints]]
        name = 'bolt'
        ports = ['a.tip', 'b.root']
        [[joints]]
        name = 'clamp'
        ports = ['a.root']
        %s
        """
            .formatted(unit, unit, more));
  }

  /** Of mode j of the uncut rod with n elements. Its shape is {@code √2 sin((j - ½) π x)}. */
  private static double omega(int j, int n) {
    return 2 * n * sin((j - 0.5) * PI / (2 * n));
  }

  /** The position at node i under the force {@code sin t} at the tip, or its acceleration. */
  private static double motion(int i, int n, double t, boolean acceleration) {
    double sum = 0;
    for (int j = 1; j <= n; j++) {
      double w = omega(j, n);
      double shapes = 2 * sin((j - 0.5) * PI) * sin((j - 0.5) * PI * i / n);
      sum +=
          shapes / (w * w - 1) * (acceleration ? w * sin(w * t) - sin(t) : sin(t) - sin(w * t) / w);
    }
    return sum;
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 150})
  void theyMoveAsTheUncutRod(int half) throws IOException {
    Path system = rod(half, "[inputs]\n'b.tip' = { amplitude = 1, frequency = " + 0.5 / PI + " }");
    Cli.ok("run", system, "--out", folder, "--record", "a.q[2]", "--record", "*.force");
    Map<String, Double> last = Cli.lastRow(folder);
    int n = 2 * half;
    double pull =
        n * (motion(half + 1, n, 5, false) - motion(half, n, 5, false))
            - motion(half, n, 5, true) / (2 * n);
    assertThat(last.get("a.q[2]")).isCloseTo(motion(1, n, 5, false), within(1e-7));
    assertThat(last.get("bolt.force")).isCloseTo(-pull, within(1e-4));
    assertThat(last.get("clamp.force")).isCloseTo(n * motion(1, n, 5, false), within(1e-4));
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 150})
  void theyHaveItsModesAndResponse(int half) throws IOException {
    Path system = rod(half, "");
    Cli.ok("modes", system, "--out", folder, "--count", 3);
    for (int j = 1; j <= 3; j++) {
      assertThat(cell("modes.csv", j)).isCloseTo(omega(j, 2 * half) / (2 * PI), within(1e-9));
    }
    String line = "--input b.tip --output a.tip.y --frequencies 0.1:0.2:2 --out";
    var words = new ArrayList<Object>(List.of("response", system));
    words.addAll(List.of(line.split(" ")));
    words.add(folder);
    Cli.ok(words.toArray());
    double w = 0.2 * PI;
    double sum = 0;
    for (int j = 1; j <= 2 * half; j++) {
      double own = omega(j, 2 * half);
      sum += 2 * sin((j - 0.5) * PI) * sin((j - 0.5) * PI / 2) / (own * own - w * w);
    }
    assertThat(cell("response.csv", 1)).isCloseTo(w * sum, within(1e-8));
  }

  /** In the second column. */
  private double cell(String file, int row) throws IOException {
    return Double.parseDouble(Files.readAllLines(folder.resolve(file)).get(row).split(",")[1]);
  }

  /** The tip rests at 1, where the stop carries 2 and the rod 1. */
  @ParameterizedTest
  @ValueSource(ints = {3, 150})
  void theyStartAtRestAgainstAStop(int half) throws IOException {
    String stop =
        "[[joints]]\nname = 'j'\nports = ['b.tip']\nstop = { above = 0.5, stiffness = 4 }";
    Path system = rod(half, stop + "\n[inputs]\n'b.tip' = 3");
    Cli run =
        Cli.ok(
            "run",
            system,
            "--out",
            folder,
            "--set=run.initial=static",
            "--record=*.force",
            "--stop=0.5");
    assertThat(run.err()).isEmpty();
    Map<String, double[]> columns = Cli.results(folder);
    for (int row : new int[] {0, 500}) {
      assertThat(columns.get("j.force")[row]).isCloseTo(2, within(1e-6));
      assertThat(columns.get("bolt.force")[row]).isCloseTo(-1, within(1e-6));
      assertThat(columns.get("clamp.force")[row]).isCloseTo(1, within(1e-6));
    }
  }

  @Test
  void theWholeSystemIsOneFmuButNoSsp() throws IOException {
    Path system = rod(3, "[inputs]\n'b.tip' = 1");
    Cli.run("export", system, "--out", folder, "--ssp").fails(2, "joint bolt", "rigid");
    Cli.ok("export", system, "--out", folder, "--whole");
    Files.writeString(
        system,
        "[run]\nstop = 5\nstep = 2e-4\n[units.w]\nfmu = 'system.fmu'\n[inputs]\n'w.b.tip' = 1");
    Cli.ok("run", system, "--out", folder, "--record", "w.a.q[2]");
    double sum = 0;
    for (int j = 1; j <= 6; j++) {
      double w = omega(j, 6);
      sum += 2 * sin((j - 0.5) * PI) * sin((j - 0.5) * PI / 6) * (1 - Math.cos(5 * w)) / (w * w);
    }
    assertThat(Cli.lastRow(folder).get("w.a.q[2]")).isCloseTo(sum, within(1e-6));
  }

  /** A blow on one node excites modes that no basis holds. */
  @Test
  void aForceThatTheModesDoNotResolveIsNamed() throws IOException {
    Path system = rod(350, "");
    String damped = "{ rayleigh = { stiffness = 0.01 }, initial = { 'v[9]' = 1 }, matrices";
    Files.writeString(system, Files.readString(system).replace("{ matrices", damped));
    Cli.run("run", system, "--out", folder, "--tolerance", 1e-3)
        .fails(0, "does not cover accelerations", "with the number of modes");
    assertThat(Cli.summary(folder).at("/error/kind").asText()).isEqualTo("measured");
    assertThat(Cli.ok("check", system, "--tolerance", 1e-3).out()).contains("lowest modes");
  }
}

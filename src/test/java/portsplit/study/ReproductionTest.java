package portsplit.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import portsplit.master.Scheme;
import portsplit.system.Engine;
import portsplit.testing.Cli;

class ReproductionTest {
  /** The plotted errors of Figures 2 and 3, to five digits. */
  private static final double[] PLOTTED = {
    5.3762e-4, 1.3437e-4, 3.3591e-5, 8.3977e-6, 2.0994e-6,
    2.1281e-3, 5.3151e-4, 1.3285e-4, 3.3210e-5, 8.3023e-6,
    9.8023e-5, 2.4526e-5, 6.1327e-6, 1.5333e-6, 3.8331e-7,
    8.7325e-3, 2.3843e-3, 6.0855e-4, 1.5292e-4, 3.8278e-5
  };

  @Test
  void givesAllTwentyPointsOfThePaperThroughFmus(@TempDir Path out) throws IOException {
    assertThat(Cli.ok("reproduce", "--out", out).out()).contains("All 20 points agree", "2^-13");
    List<String> lines = Files.readAllLines(out.resolve("reproduce.csv"));
    assertThat(lines)
        .hasSize(21)
        .startsWith("system,scheme,step,error,paper,difference,order,seconds");
    for (int i = 0; i < PLOTTED.length; i++) {
      String[] row = lines.get(i + 1).split(",");
      assertThat(Double.valueOf(row[2])).isEqualTo(Math.pow(2, -9 - i % 5));
      assertThat(Double.valueOf(row[3])).isCloseTo(PLOTTED[i], withinPercentage(0.01));
      if (i % 5 > 0) {
        double order = Math.log(PLOTTED[i - 1] / PLOTTED[i]) / Math.log(2);
        assertThat(Double.valueOf(row[6])).isCloseTo(order, within(1e-3));
      }
    }
  }

  @Test
  void saysSoIfAPointIsOff() {
    var curve =
        new Reproduction.Curve(
            "singlerate", Scheme.STRANG, List.of(PLOTTED[0], PLOTTED[1] * 1.0002));
    var reproduction = new Reproduction(new StudyRunner(Engine.JAVA), List.of(curve));
    reproduction.run();
    assertThat(reproduction.agrees()).isFalse();
    assertThat(reproduction.verdict()).startsWith("1 of 2 points differ");
  }
}

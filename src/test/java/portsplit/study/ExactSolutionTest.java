package portsplit.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import portsplit.formats.SystemFile;
import portsplit.formats.toml.Overrides;

/** One mass of 1 kg on a spring of 4 N/m, at rest: q'' + 4 q = F(t). */
class ExactSolutionTest {
  @TempDir Path folder;

  private double position(String force, double start, double stop) {
    String text =
        """
        run = { step = 0.1, start = %s, stop = %s }
        units.bob = { model = "msd-chain", masses = 1, mass = 1, stiffness = 4 }
        inputs = { "bob.head" = %s }
        """
            .formatted(start, stop, force);
    try (var system = SystemFile.parse("bob", text, folder.resolve("bob.toml"), Overrides.NONE)) {
      var exact = new ExactSolution(system.network(), system.plan());
      return exact.finalState()[exact.names().indexOf("bob.q[1]")];
    }
  }

  private static double afterStep(double t) {
    return (1 - Math.cos(2 * t)) / 4;
  }

  private static double afterRamp(double t) {
    return t / 4 - Math.sin(2 * t) / 8;
  }

  @Test
  void followsAConstantForce() {
    assertThat(position("3", 1, 4)).isCloseTo(3 * afterStep(3), within(1e-14));
  }

  @Test
  void followsASineFromALaterStart() {
    double w = 2 * Math.PI * 0.7;
    double free =
        Math.sin(w * 0.5) * Math.cos(2 * 2.5) + w / 2 * Math.cos(w * 0.5) * Math.sin(2 * 2.5);
    assertThat(position("{ amplitude = 3, frequency = 0.7 }", 0.5, 3))
        .isCloseTo(3 * (Math.sin(w * 3) - free) / (4 - w * w), within(1e-14));
  }

  @Test
  void followsATableWithARampAndAJump() throws IOException {
    Files.writeString(folder.resolve("f.csv"), "time,F\n0.25,0\n1.25,2\n1.7,2\n1.7,-1\n2,-1\n");
    double expected = 2 * afterRamp(3 - 0.25) - 2 * afterRamp(3 - 1.25) - 3 * afterStep(3 - 1.7);
    assertThat(position("{ table = \"f.csv\" }", 0, 3)).isCloseTo(expected, within(1e-14));
  }
}

package portsplit.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import portsplit.testing.Programs;

/** The runtime's sparse LU. */
class FactorisationTest {
  @TempDir Path folder;

  @Test
  void solvesRandomSystemsToRoundOff() throws Exception {
    Programs.need("a C compiler", Programs.onPath(Programs.CC));
    Path source = Path.of("src/test/c/residuals.c").toAbsolutePath();
    Programs.run(folder, Programs.CC, "-std=c99", source, "-o", "residuals", "-lm").ok();
    List<String> lines = Programs.run(folder, folder.resolve("residuals")).ok().lines().toList();
    assertThat(lines).hasSize(12);
    for (String line : lines) {
      // Threshold pivoting lets entries grow a hundredfold.
      assertThat(Double.parseDouble(line.split(" ", -1)[1])).as(line).isLessThan(3e-14);
    }
  }
}

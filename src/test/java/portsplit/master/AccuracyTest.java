package portsplit.master;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import portsplit.formats.SystemFile;
import portsplit.formats.toml.Overrides;
import portsplit.system.Engine;
import portsplit.testing.Cases;
import portsplit.testing.Cli;

/** The errors that docs/reference/schemes.md quotes, against a dense computation. */
class AccuracyTest {
  @TempDir Path out;

  @ParameterizedTest
  @CsvSource({
    "singlerate, jacobi, 1, 1, 1.8758200e-2",
    "singlerate, midpoint, 1, 1, 2.1280562e-3",
    "singlerate, strang, 1, 1, 5.3761782e-4",
    "singlerate, strang, 64, 64, 6.7549866e-5",
    "multirate, impulse, 10, 1, 9.802348e-5",
    "substeps, strang, 64, 64, 1.2844006e-6"
  })
  void theErrorAtTheEndIsTheKnownOne(String name, String scheme, int left, int right, double error)
      throws IOException {
    Map<String, Double> exact;
    try (SystemFile system = SystemFile.read(Cases.system(name), Overrides.NONE)) {
      exact = Cases.exact(system.network(), system.plan());
    }
    for (Engine engine : Engine.values()) {
      Cli.ok(
          "run",
          Cases.system(name),
          "--scheme",
          scheme,
          "--set",
          "left.substeps=" + left,
          "--set",
          "right.substeps=" + right,
          "--engine",
          engine,
          "--record",
          "*",
          "--interval",
          2,
          "--out",
          out);
      assertThat(Cases.distance(exact, Cli.lastRow(out))).isCloseTo(error, withinPercentage(1e-4));
    }
  }
}

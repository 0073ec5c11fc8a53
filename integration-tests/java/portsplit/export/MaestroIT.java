package portsplit.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import portsplit.testing.Cases;
import portsplit.testing.Maestro;
import portsplit.testing.UnpackedSsp;

class MaestroIT {
  @Test
  void runsTheSelfCouplingFmusToTheStrangResult(@TempDir Path folder) throws Exception {
    Map<String, Double> expected = Cases.finalState("singlerate", "strang");
    var ssp = UnpackedSsp.of(Files.readAllBytes(Path.of("fmus/singlerate/system.ssp")), folder);
    Map<String, Double> actual = Maestro.run(ssp, expected.keySet(), folder);
    assertThat(actual).containsEntry("time", 2.0);
    assertThat(Cases.distance(expected, actual)).isLessThan(1e-11);
  }
}

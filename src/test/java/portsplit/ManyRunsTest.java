package portsplit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import portsplit.model.Model;
import portsplit.model.UnitSpec;

/** Many runs of one system read it once, and yet each sees every change. */
class ManyRunsTest {
  private static final String SYSTEM =
      """
      run = { stop = 1, tolerance = 1e-10 }
      units.coil = { matrices = "coil" }
      units.mass = { model = "msd-chain", masses = 1, mass = 2, stiffness = 0, wall = false }
      inputs = { "coil.port1" = 3, "mass.head" = { table = "force.csv" } }
      """;

  @TempDir Path folder;
  private Simulation system;

  @BeforeEach
  void load() throws IOException {
    Files.createDirectory(folder.resolve("coil"));
    matrix("J", 0);
    matrix("Q", 2);
    matrix("B", 1);
    write("force.csv", "t,F\n0,4\n1,4");
    write("system.toml", SYSTEM);
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.toList()) {
        Files.setLastModifiedTime(file, FileTime.fromMillis(1_000_000));
      }
    }
    system = Simulation.load(folder).record("*.y");
  }

  private void write(String file, String text) throws IOException {
    Files.writeString(folder.resolve(file), text);
  }

  private void matrix(String name, double value) throws IOException {
    write("coil/" + name + ".mtx", "%%MatrixMarket matrix array real general\n1 1\n" + value);
  }

  /** Runs, expects the current Q u t and the velocity F t / m, and returns the coil's model. */
  private Model expect(double current, double velocity) {
    Result result = system.run();
    assertThat(result.column("coil.port1.y")[500]).isCloseTo(current, within(1e-9));
    assertThat(result.column("mass.head.y")[500]).isCloseTo(velocity, within(1e-9));
    return ((UnitSpec.OfModel) result.run().network().units().get(0)).model();
  }

  @Test
  void aVariantKeepsWhatItDoesNotChange() {
    Model coil = expect(6, 2);
    system.set("mass.mass", 8);
    assertThat(expect(6, 0.5)).isSameAs(coil);
    system.set("inputs.mass.head.scale", 2).set("inputs.coil.port1", 1);
    assertThat(expect(2, 1)).isSameAs(coil);
    system.initial("coil.x[1]", 1);
    expect(4, 1);
  }

  @Test
  void anEditShowsInTheNextRun() throws IOException {
    expect(6, 2);
    matrix("Q", 3);
    expect(9, 2);
    matrix("Q", 4);
    write("force.csv", "t,F\n0,6\n1,6");
    expect(12, 3);
    write("system.toml", SYSTEM.replace("mass = 2", "mass = 3"));
    expect(12, 2);
  }

  @Test
  void soDoesANewFile() throws IOException {
    expect(6, 2);
    matrix("R", 0.5);
    expect(6 * (1 - Math.exp(-1)), 2);
  }
}

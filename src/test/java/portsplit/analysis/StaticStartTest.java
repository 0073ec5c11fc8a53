package portsplit.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.Simulation;
import portsplit.formats.SystemFile;
import portsplit.formats.toml.Overrides;
import portsplit.model.Signal;
import portsplit.model.UnitSpec;
import portsplit.testing.Cli;
import portsplit.testing.Outcome;

/** The expected values are those of springs in series. */
class StaticStartTest {
  private static final String BODY_ON_A_WHEEL =
      """
      [units.body]
      model = "msd-chain"
      masses = 1
      mass = 300
      stiffness = 0
      couplingStiffness = 2e4
      [units.wheel]
      model = "msd-chain"
      masses = 1
      mass = 40
      stiffness = 2e5
      [[couplings]]
      ports = ["body.spring", "wheel.head"]
      [[dampers]]
      ports = ["body.head", "wheel.head"]
      damping = %s
      [inputs]
      "body.head" = -3000
      "wheel.head" = -400
      """;
  private static final String BAR =
      """
      [units.bar]
      matrices = { M = "M.mtx", K = "K.mtx" }
      ports = { a = 1, b = %s, ground = { base = "all" } }
      """;
  private static final String MOUNT =
      """
      [units.mount]
      model = "spring"
      stiffness = 500
      [[couplings]]
      ports = ["mount.head", "bar.a"]
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(doubles = {0, 1500, 1e9})
  void aCouplingSpringStretchesAsItsEndsMove(double damping) throws IOException {
    Path file = write(BODY_ON_A_WHEEL.formatted(damping));
    assertThat(start(file, "wheel", "q[1]")).isCloseTo(-0.017, within(1e-15));
    assertThat(start(file, "body", "q[1]")).isCloseTo(-0.167, within(1e-14));
    assertThat(Math.abs(start(file, "body", "stretch"))).isCloseTo(0.15, within(1e-14));
  }

  @Test
  void theSystemStaysAtRestAlsoUnderAnInputFromJava() throws IOException {
    Simulation simulation = Simulation.load(write(BODY_ON_A_WHEEL.formatted(1500)));
    simulation.input("body.head", Signal.constant(-1000));
    Map<String, Double> last = Outcome.of(simulation, 1e-5, 0.1).last();
    assertThat(last.get("body.q[1]")).isCloseTo(-0.057, within(1e-7));
  }

  @Test
  void aBarHangsUnderItsWeight() throws IOException {
    bar(5, true, i -> 100, 17);
    Path file = write(BAR.formatted(5) + "[inputs]\n\"bar.ground\" = 10");
    Cli.ok("run", file, "--record", "bar.q[5]", "--out", folder);
    for (double tip : Cli.results(folder).get("bar.q[5]")) {
      assertThat(tip).isCloseTo(-(5 + 4 + 3 + 2 + 1) * 0.2, within(1e-9));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {14, 17})
  void aFreeBarRestsOnAnotherUnitAndNotWithoutIt(int digits) throws IOException {
    int n = 300;
    double[] k = new Random(3).doubles(n, 1e3, 1e5).toArray();
    bar(n, false, i -> k[i], digits);
    String load = "[inputs]\n\"bar.b\" = 7\n";
    double stretch = 0;
    for (int i = 1; i < n; i++) {
      stretch += 7 / k[i];
    }
    Path held = write(BAR.formatted(n) + MOUNT + load);
    assertThat(start(held, "bar", "q[1]")).isCloseTo(0.014, within(1e-9));
    assertThat(start(held, "bar", "q[300]")).isCloseTo(0.014 + stretch, within(1e-9));

    Path pulled = write(BAR.formatted(n) + load + "\"bar.a\" = -7");
    assertThat(start(pulled, "bar", "q[300]") - start(pulled, "bar", "q[1]"))
        .isCloseTo(stretch, within(1e-9));

    Cli.run("check", write(BAR.formatted(n) + load))
        .fails(2, "system.toml:3", "unit bar is a free body under load", "Support it");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 5})
  void aFreeChainUnderLoadIsRefusedEvenWithDampers(int damping) throws IOException {
    String chain =
        """
        [units.sled]
        model = "msd-chain"
        masses = 3
        mass = 1
        stiffness = [0.3, 7, 1]
        wall = false
        damping = %s
        [inputs]
        "sled.head" = 1
        """;
    Cli.run("check", write(chain.formatted(damping))).fails(2, "unit sled is a free body");
  }

  @Test
  void aJumpAtTheStartComesAfterItAndGivenValuesStay() throws IOException {
    bar(2, true, i -> 100, 17);
    Files.writeString(folder.resolve("f.csv"), "t,F\n0,2\n0,9\n1,9\n");
    Path file =
        write(
            BAR.formatted(2)
                + "initial = { \"q[1]\" = 0.5 }\n[inputs]\n\"bar.b\" = { table = \"f.csv\" }");
    assertThat(start(file, "bar", "q[2]")).isCloseTo(0.04, within(1e-15));
    assertThat(start(file, "bar", "q[1]")).isEqualTo(0.5);
    assertThat(Cli.ok("check", file).err())
        .contains("bar.q[1] starts at its initial value 0.5, not at its static value 0.02");
  }

  @Test
  void aCircuitStartsAtItsOperatingPoint() throws IOException {
    // A coil of 0.5 H with 4 ohms, in series with a capacitor of 0.1 F that has 2 ohms across it.
    Map<String, String> matrices =
        Map.of(
            "J",
            "2 2\n0\n1\n-1\n0",
            "R",
            "2 2\n4\n0\n0\n0.5",
            "Q",
            "2 2\n2\n0\n0\n10",
            "B",
            "2 1\n1\n0");
    Path rlc = Files.createDirectory(folder.resolve("rlc"));
    for (Map.Entry<String, String> matrix : matrices.entrySet()) {
      Files.writeString(
          rlc.resolve(matrix.getKey() + ".mtx"),
          "%%MatrixMarket matrix array real general\n" + matrix.getValue());
    }
    Path file = write("[units.c]\nmatrices = \"rlc\"\n[inputs]\n\"c.port1\" = 12");
    assertThat(start(file, "c", "x[1]")).isCloseTo(0.5 * 2, within(1e-14));
    assertThat(start(file, "c", "x[2]")).isCloseTo(0.1 * 4, within(1e-14));
  }

  /**
   * Two free strips of 20 × 10 nodes. The rows of a face are tied so hard that they move as one.
   */
  @ParameterizedTest
  @ValueSource(strings = {"", "stiffness = 50"})
  void partsThatAreJoinedAtWholeFacesRestOnEachOther(String law) throws IOException {
    String head = "%%MatrixMarket matrix coordinate real symmetric\n200 200 ";
    var mass = new StringBuilder(head + "200\n");
    var stiffness = new StringBuilder(head + "570\n");
    for (int i = 0; i < 200; i++) {
      int along = (i < 20 ? 0 : 1) + (i < 180 ? 1 : 0);
      int across = (i % 20 == 0 ? 0 : 1) + (i % 20 == 19 ? 0 : 1);
      mass.append((i + 1) + " " + (i + 1) + " 1\n");
      stiffness.append(i < 20 ? "" : (i + 1) + " " + (i - 19) + " -100\n");
      stiffness.append(i % 20 == 0 ? "" : (i + 1) + " " + i + " -1e7\n");
      stiffness.append((i + 1) + " " + (i + 1) + " " + (100 * along + 10_000_000 * across) + "\n");
    }
    Files.writeString(folder.resolve("M.mtx"), mass);
    Files.writeString(folder.resolve("K.mtx"), stiffness);
    String part =
        "{ matrices = { M = 'M.mtx', K = 'K.mtx' }, ports = { near = %s, far = %s } }"
            .formatted(
                IntStream.rangeClosed(1, 20).boxed().toList(),
                IntStream.rangeClosed(181, 200).boxed().toList());
    Path file =
        write(
            "[units]\na = %1$s\nb = %1$s\n[inputs]\n'b.far[10]' = 20\n".formatted(part)
                + "[[joints]]\nports = ['a.near']\n[[joints]]\nports = ['a.far', 'b.near']\n"
                + law);
    assertThat(start(file, "b", "q[190]")).isCloseTo(law.isEmpty() ? 0.18 : 0.2, within(1e-5));
  }

  /** The unit is a mass on a spring of 4 N/m, and no state is called its position. */
  @Test
  void aJointIsStretchedThoughAPortTellsNoPosition() throws IOException {
    String head = "%%MatrixMarket matrix array real general\n";
    Path matrices = Files.createDirectory(folder.resolve("p"));
    Files.writeString(matrices.resolve("A.mtx"), head + "2 2\n0\n-2\n2\n-1");
    Files.writeString(matrices.resolve("B.mtx"), head + "2 1\n0\n1");
    Files.writeString(matrices.resolve("C.mtx"), head + "1 2\n0\n1");
    Path file =
        write(
            """
            [units]
            p = { matrices = 'p', takes = { port1 = 'force' } }
            c = { model = 'msd-chain', masses = 1, mass = 1, stiffness = 0 }
            [inputs]
            'c.head' = 5
            [[joints]]
            name = 'j'
            ports = ['c.head', 'p.port1']
            stiffness = 10
            """);
    Cli.ok("run", file, "--out", folder);
    for (double force : Cli.results(folder).get("j.force")) {
      assertThat(force).isCloseTo(5, within(1e-7));
    }
  }

  /** Masses of 2 kg. Spring i is before mass i, and the first goes to the wall. */
  private void bar(int n, boolean wall, IntToDoubleFunction k, int digits) throws IOException {
    var mass = new StringBuilder();
    var stiffness = new StringBuilder();
    String entry = "%s %s %." + (digits - 1) + "e\n";
    for (int i = 0; i < n; i++) {
      double before = i > 0 || wall ? k.applyAsDouble(i) : 0;
      double after = i < n - 1 ? k.applyAsDouble(i + 1) : 0;
      mass.append(String.format(Locale.ROOT, entry, i + 1, i + 1, 2.0));
      stiffness.append(i == 0 ? "" : String.format(Locale.ROOT, entry, i, i + 1, -before));
      stiffness.append(String.format(Locale.ROOT, entry, i + 1, i + 1, before + after));
    }
    Files.writeString(folder.resolve("M.mtx"), mass);
    Files.writeString(folder.resolve("K.mtx"), stiffness);
  }

  private Path write(String rest) throws IOException {
    return Files.writeString(
        folder.resolve("system.toml"), "[run]\nstop = 1\ninitial = \"static\"\n" + rest);
  }

  private static double start(Path file, String name, String state) {
    try (SystemFile system = SystemFile.read(file, Overrides.NONE)) {
      var unit =
          (UnitSpec.OfModel)
              system.network().units().stream()
                  .filter(one -> one.name().equals(name))
                  .findFirst()
                  .orElseThrow();
      return unit.initial().getOrDefault(unit.model().stateIndex(state), 0.0);
    }
  }
}

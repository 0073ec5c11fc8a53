package portsplit.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.ImportedFmu;
import portsplit.Simulation;
import portsplit.algebra.Entries;
import portsplit.model.Chain;
import portsplit.model.Matrices;
import portsplit.model.Mode;
import portsplit.model.NaturalModes;
import portsplit.model.Signal;
import portsplit.model.Spring;
import portsplit.testing.Cli;
import portsplit.testing.TinyFmu;

class ModesTest {
  @TempDir Path folder;

  static Chain chain(int masses) {
    return Chain.of(masses).mass(2).stiffness(50).damping(0);
  }

  /** Of n such masses with a wall at one end. */
  private static double fixedFree(int n, int k) {
    return 5 / Math.PI * Math.sin((2 * k - 1) * Math.PI / (4 * n + 2));
  }

  private static void assertFrequencies(List<Mode> modes, int count, IntToDoubleFunction wanted) {
    assertThat(modes).hasSize(count);
    for (int k = 1; k <= count; k++) {
      double f = wanted.applyAsDouble(k);
      assertThat(modes.get(k - 1).frequency()).as("mode " + k).isCloseTo(f, within(1e-8 * f));
    }
  }

  /** The stretch of the coupling spring is a state of its own, but no mode. */
  @ParameterizedTest
  @ValueSource(ints = {3, 40, 5000})
  void aChainCutInTwoKeepsItsFrequencies(int half) {
    List<Mode> modes =
        new Simulation()
            .unit("a", chain(half).wall(false))
            .unit("b", chain(half).couplingStiffness(50))
            .couple("b.spring", "a.tail")
            .modes(10)
            .modes();
    assertFrequencies(modes, Math.min(10, 2 * half), k -> fixedFree(2 * half, k));
    assertThat(modes).allMatch(mode -> mode.damping() == 0);
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 1000})
  void aFreeChainHasOneModeAtRest(int n) {
    List<Mode> modes = new Simulation().unit("a", chain(n).wall(false)).modes(4).modes();
    assertFrequencies(modes, 4, k -> 5 / Math.PI * Math.sin((k - 1) * Math.PI / (2 * n)));
  }

  @Test
  void equalFrequenciesAreAllFound() {
    var simulation = new Simulation();
    IntStream.range(0, 5).forEach(k -> simulation.unit("u" + k, chain(200)));
    assertFrequencies(simulation.modes(7).modes(), 7, k -> fixedFree(200, k <= 5 ? 1 : 2));
  }

  /** Masses of 1 and 3 on one spring move as 3 to 1, and the spring has half of the energy. */
  @Test
  void sharesAreThoseOfTheEnergy() {
    List<Mode> modes =
        new Simulation()
            .unit("a", chain(1).mass(1).wall(false))
            .unit("b", chain(1).mass(3).wall(false))
            .unit("k", Spring.of(12))
            .couple("k.head", "a.head")
            .couple("k.tail", "b.head")
            .modes(10)
            .modes();
    assertFrequencies(modes, 2, k -> k == 1 ? 0 : 2 / Math.PI);
    assertThat(modes.get(0).shares().get("b")).isCloseTo(0.75, within(1e-12));
    assertThat(modes.get(1).shares().get("a")).isCloseTo(0.375, within(1e-12));
    assertThat(modes.get(1).shares().get("k")).isCloseTo(0.5, within(1e-12));
  }

  @Test
  void everyDigitSurvivesTwentyDecades() {
    var simulation = new Simulation();
    for (int k = 0; k < 6; k++) {
      double omega = Math.pow(10, 4 * k - 10);
      simulation.unit("u" + k, chain(1).mass(1).stiffness(omega * omega).damping(0.02 * omega));
    }
    List<Mode> modes = simulation.modes(10).modes();
    assertFrequencies(modes, 6, k -> Math.pow(10, 4 * k - 14) / (2 * Math.PI));
    modes.forEach(mode -> assertThat(mode.damping()).isCloseTo(0.01, within(1e-9)));
  }

  /** Copies of a square grid of unit masses and springs, with its edge held or free. */
  static Matrices membranes(int side, int copies, boolean held, int... ports) {
    int n = side * side * copies;
    var k = new Entries(n, n);
    for (int i = 0; i < n; i++) {
      for (int step : new int[] {1, side}) {
        int along = i / step % side;
        k.add(i, i, held ? 2 : (along > 0 ? 1 : 0) + (along < side - 1 ? 1 : 0));
        if (along > 0) {
          k.add(i, i - step, -1);
          k.add(i - step, i, -1);
        }
      }
    }
    var b = new Entries(n, ports.length);
    IntStream.range(0, ports.length).forEach(port -> b.add(ports[port], port, 1));
    return Matrices.secondOrder(CommonOps_DSCC.identity(n), null, k.matrix(), b.matrix());
  }

  /** The port is on a line of symmetry, and each frequency comes up to four times. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aReducedStructureMissesNoMode(boolean held) {
    int side = 21;
    double[] squares =
        IntStream.range(0, side)
            .mapToDouble(i -> held ? (i + 1.0) / (side + 1) : (double) i / side)
            .map(x -> 2 - 2 * Math.cos(Math.PI * x))
            .toArray();
    double[] wanted =
        Arrays.stream(squares)
            .flatMap(x -> Arrays.stream(squares).flatMap(y -> DoubleStream.of(x + y, x + y)))
            .map(square -> Math.sqrt(square) / (2 * Math.PI))
            .sorted()
            .toArray();
    List<Mode> modes =
        new Simulation()
            .unit("m", membranes(side, 2, held, 220))
            .input("m.port1", Signal.constant(1))
            .modes(10)
            .modes();
    assertThat(modes).hasSize(10);
    for (int k = 0; k < 10; k++) {
      assertThat(modes.get(k).frequency()).isCloseTo(wanted[k], within(1e-8));
    }
  }

  /** A node without mass between two springs of 6, and a support that is written as a penalty. */
  @Test
  void constraintsAreNoModes() {
    var m = new DMatrixRMaj(3, 3, true, 3, 0, 0, 0, 0, 0, 0, 0, 1);
    var k = new DMatrixRMaj(3, 3, true, 6, -6, 0, -6, 12, -6, 0, -6, 1e36);
    var b = new DMatrixRMaj(3, 1, true, 1, 0, 0);
    var simulation = new Simulation().unit("s", Matrices.secondOrder(m, null, k, b));
    assertFrequencies(simulation.modes(10).modes(), 1, mode -> 0.5 / Math.PI);
    assertThat(simulation.response("s.port1", List.of("s.q[2]"), 0).magnitude("s.q[2]")[0])
        .isCloseTo(1.0 / 6, within(1e-14));
  }

  /**
   * An integral controller with the gain g on {@code x'' + x' + x = u}: {@code s³ + s² + s + g}.
   */
  @Test
  void namesAnUnstableModeBeyondTheCount() {
    var one = new DMatrixRMaj(1, 1, true, 1);
    NaturalModes result =
        new Simulation()
            .unit("plant", chain(1).mass(1).stiffness(1).damping(1))
            .unit(
                "control",
                Matrices.stateSpace(
                    new DMatrixRMaj(1, 1), one, new DMatrixRMaj(1, 1, true, -6), null, null))
            .unit("slow", chain(1).mass(1).stiffness(0.01))
            .connect("plant.q[1]", "control.port1")
            .connect("control.port1", "plant.head")
            .modes(1);
    // (s + 2) (s² - s + 3)
    assertThat(result.warnings())
        .singleElement()
        .asString()
        .contains("unstable in mode 2 (0.27566 Hz", "1.39 s");
    assertThat(result.modes().get(0).shares().get("slow")).isCloseTo(1, within(1e-9));
  }

  @Test
  void theCommandWritesItsFilesAndCheckShowsTheFirst() throws IOException {
    Path system =
        Files.writeString(
            folder.resolve("system.toml"),
            "[run]\n"
                + "stop = 1\n"
                + "[units.a]\n"
                + "model = 'msd-chain'\n"
                + "masses = 1\n"
                + "mass = 1\n"
                + "stiffness = 4\n"
                + "damping = 1");
    assertThat(Cli.ok("check", system).out()).contains("lowest modes: 0.3183 Hz (25 % damped)");
    assertThat(Cli.ok("modes", system, "--set", "a.stiffness=25", "--out", folder).out())
        .contains("0.795775", "no other modes");
    List<String> lines = Files.readAllLines(folder.resolve("modes.csv"));
    assertThat(lines).hasSize(2).first().isEqualTo("mode,frequency,damping,a.share");
    assertThat(Double.parseDouble(lines.get(1).split(",", -1)[2]))
        .isCloseTo(0.1, withinPercentage(1e-10));
    assertThat(folder.resolve("modes.html")).content().contains("Mode 1, at 0.79577 Hz");
    Cli.run("modes", system, "--count", 0).fails(2, "--count");
  }

  @Test
  void namesAUnitThatCannotBeLinearised() throws IOException {
    Path file = new TinyFmu("box").state("x", 1).equations("der_x = -x").pack(folder);
    assertThatThrownBy(() -> new Simulation().unit("black", new ImportedFmu(file)).modes(1))
        .hasMessageContaining("unit black cannot be linearised")
        .hasMessageContaining("Model Exchange");
  }
}

package portsplit.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.master.Scheme;
import portsplit.testing.Cases;
import portsplit.testing.Cli;
import portsplit.testing.DenseUnit;
import portsplit.testing.UnpackedSsp;

class SelfCouplingTest {
  private static final double H = 0.1;

  @TempDir Path folder;

  private static Samples network() {
    return Samples.network(1, 3, 40).sine("a.port4", 2, 0.7).sine("e.head", 1, 0.3);
  }

  private static void assertStrang(Samples system, double step, Map<String, Double> actual) {
    Map<String, Double> expected = system.dense.reference(Scheme.STRANG, "", step, 20 * step);
    assertThat(Cases.distance(expected, actual)).isLessThan(1e-11);
  }

  private PlainMaster master() throws IOException {
    return new PlainMaster(network().ssp(H, 20 * H), folder);
  }

  @ParameterizedTest
  @ValueSource(strings = {"singlerate", "multirate", "shaker", "quarter-car"})
  void shippedSystemsGiveTheStrangResult(String name) throws IOException {
    Cli.ok("export", Cases.system(name), "--out", folder, "--ssp");
    Cli.ok(
        "run",
        Cases.system(name),
        "--out",
        folder,
        "--scheme=strang",
        "--engine=java",
        "--record=*",
        "--interval=10");
    Map<String, Double> expected = Cli.lastRow(folder);
    expected.keySet().removeIf(column -> !column.contains(".") || column.endsWith(".u"));
    assertThat(expected.keySet()).anyMatch(column -> column.endsWith(".dissipated"));
    try (var master = new PlainMaster(Files.readAllBytes(folder.resolve("system.ssp")), folder)) {
      assertThat(Cases.distance(expected, master.start().finish(0)))
          .isLessThan(1e-11 * Math.max(1, Cases.norm(expected)));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-3, 0.1, 5})
  void aNetworkWithManyPortsGivesTheStrangResult(double step) throws IOException {
    try (var master = new PlainMaster(network().ssp(step, 20 * step), folder)) {
      assertThat(master.ssp.fmus()).containsOnlyKeys("a", "b", "c", "d", "e");
      assertStrang(network(), step, master.start().finish(0));
    }
  }

  @Test
  void unitsInALongRowNeedOnlyTheirNearNeighbours() throws IOException {
    var random = new Random(2);
    var row = new Samples();
    for (int i = 0; i < 16; i++) {
      row.unit("m" + i, DenseUnit.randomChain(random, 1, true, false), 1);
      if (i > 0) {
        row.unit("k" + i, DenseUnit.spring(50), 1)
            .couple("k" + i + ".head", "m" + (i - 1) + ".head", 1)
            .couple("k" + i + ".tail", "m" + i + ".head", 1);
      }
    }
    try (var master = new PlainMaster(row.ssp(0.01, 0.2), folder)) {
      assertThat(master.unit("m0").names()).contains("from.m1.clock");
      assertThat(master.unit("m0").names()).doesNotContain("from.m15.clock");
      assertStrang(row, 0.01, master.start().finish(0));
    }
  }

  /** A blow of 1 N s within one step, and later a jump to 2 N that lasts for 0.53 s. */
  @Test
  void aTableGivesAFreeMassItsWholeImpulse() throws IOException {
    Files.writeString(
        folder.resolve("force.csv"), "time,F\n0.21,0\n0.22,100\n0.23,0\n0.47,0\n0.47,2\n");
    String system =
        """
        run = { step = 0.1, stop = 1 }
        units.a = { model = "msd-chain", masses = 1, mass = 3, stiffness = 1, wall = false }
        inputs."a.head" = { table = "force.csv", column = "F" }
        """;
    Cli.ok("export", Files.writeString(folder.resolve("a.toml"), system), "--out", folder, "--ssp");
    try (var master = new PlainMaster(Files.readAllBytes(folder.resolve("system.ssp")), folder)) {
      assertThat(master.start().finish(0).get("a.p[1]")).isCloseTo(2.06, within(1e-13));
    }
  }

  @Test
  void aUnitAloneNeedsNoConnections() throws IOException {
    var alone = new Samples().unit("a", DenseUnit.spring(3), 1).sine("a.head", 1, 1);
    try (var master = new PlainMaster(alone.ssp(H, 20 * H), folder)) {
      assertStrang(alone, H, master.start().finish(0));
    }
  }

  @Test
  void aMasterMayWriteZerosInsteadOfCopyingBeforeTheFirstStep() throws IOException {
    try (var master = master().start()) {
      master.ssp.connections().forEach(c -> master.unit(c.to()).set(c.input(), 0));
      assertStrang(network(), H, master.step(0, H).finish(1));
    }
  }

  @Test
  void aChangedStartValueNeedsTheCopyBeforeTheFirstStep() throws IOException {
    Samples changed = network();
    changed.dense.initial("c.q[2]", 0.25);
    try (var copying = master();
        var lazy = master()) {
      copying.unit("c").set("q[2]", 0.25);
      assertStrang(changed, H, copying.start().finish(0));
      lazy.unit("c").set("q[2]", 0.25);
      assertThatThrownBy(() -> lazy.start().step(0, H))
          .hasMessageContaining("copy outputs to inputs before the first step");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"clock", "ahead", ""})
  void anUnconnectedInputIsAnError(String ending) throws IOException {
    try (var master = master().start()) {
      Predicate<UnpackedSsp.Connection> connected =
          c -> !(c.to().equals("e") && c.input().endsWith(ending));
      assertThatThrownBy(() -> master.copy(connected).step(0, H).copy(connected).step(H, H))
          .hasMessageContaining("connect each from.UNIT.NAME");
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 2, 1.00001, 0.99999, 1e-3})
  void anotherStepIsAnError(double ratio) throws IOException {
    try (var master = master().start().copy()) {
      assertThatThrownBy(() -> master.step(0, ratio * H))
          .hasMessageContainingAll("status 3", "set the master's fixed step to 0.1 ");
    }
  }

  @Test
  void aShortLastStepIsAnError() throws IOException {
    try (var master = master().start()) {
      master.finish(0);
      assertThatThrownBy(() -> master.copy().step(20 * H, H / 100))
          .hasMessageContaining("a whole number of steps");
    }
  }

  @Test
  void gaussSeidelAndStaleValuesAreErrors() throws IOException {
    try (var inTurn = master().start().copy();
        var stale = master().start().copy().step(0, H)) {
      inTurn.unit("a").step(0, H);
      assertThatThrownBy(() -> inTurn.copy().unit("b").step(0, H))
          .hasMessageContainingAll("for step 1, but got those for step 2", "Jacobi");
      assertThatThrownBy(() -> stale.step(H, H))
          .hasMessageContaining("for step 2, but got those for step 1");
    }
  }

  @Test
  void roundingAndTheSliverAtTheEndAreAccepted() throws IOException {
    double step = 0.059; // twenty of these add up to a little less than their product
    double stop = 20 * step;
    try (var master = new PlainMaster(network().ssp(step, stop), folder).start()) {
      int taken = 0;
      for (double time = 0; time < stop; time += step, taken++) {
        master.copy().step(time, Math.min(time + step, stop) - time);
      }
      assertThat(taken).isEqualTo(21);
      assertStrang(network(), step, master.values());
    }
  }

  @Test
  void parametersThatTheNeighboursRelyOnAreRefused() throws IOException {
    try (var master = master()) {
      master.unit("c").set("mass[2]", 5).set("damping[1]", 3).start(0);
      assertThatThrownBy(() -> master.unit("d").set("stiffness", 31).start(0))
          .hasMessageContainingAll("built into its neighbours", "export again");
    }
  }

  @Test
  void savedStatesResumeARun() throws IOException {
    try (var first = master().start().copy().step(0, H);
        var second = master()) {
      first.ssp.fmus().keySet().forEach(name -> second.unit(name).restore(first.unit(name).save()));
      assertStrang(network(), H, second.finish(1));
    }
  }
}

package portsplit.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.master.Accuracy;
import portsplit.master.Plan;
import portsplit.master.Scheme;
import portsplit.testing.Cases;
import portsplit.testing.Cli;
import portsplit.testing.DenseUnit;

class SelfCouplingByMomentsTest {
  private static final double H = 1.0 / 64;
  private static final double STOP = 0.5;

  @TempDir Path folder;

  private static Plan plan(int order, double step, double stop) {
    return Samples.plan(step, stop).with(Scheme.MOMENTS, step).with(new Accuracy(order, 0));
  }

  /** The table's corners fall on steps, since one within a step costs order. */
  private static Samples network() {
    return Samples.network(1, 1, 1)
        .sine("a.port4", 2, 0.7)
        .table("e.head", new double[] {0, 0.125, 0.125, 0.25, 1}, new double[] {1, 2, -1, 0, 3});
  }

  private PlainMaster master(Samples system, int order, double step) throws IOException {
    return new PlainMaster(system.ssp(plan(order, step, STOP)), folder);
  }

  private PlainMaster exported(Object system, String... options) throws IOException {
    Cli.ok("export", system, "--out", folder, "--ssp", "--scheme=moments", options[0], options[1]);
    return new PlainMaster(Files.readAllBytes(folder.resolve("system.ssp")), folder);
  }

  private static double error(Samples system, Map<String, Double> actual) {
    return Cases.distance(system.dense.exponential(List.of(STOP)).get(0), actual);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 4, 6, 8})
  void aNetworkConvergesAtItsOrder(int order) throws IOException {
    double step = order == 8 ? H : H / 2;
    try (var coarse = master(network(), order, step);
        var fine = master(network(), order, step / 2)) {
      double gain =
          error(network(), coarse.start().finish(0)) / error(network(), fine.start().finish(0));
      assertThat(Math.log(gain) / Math.log(2)).isCloseTo(order, within(0.3));
    }
  }

  /** The errors are those of a dense computation of the scheme. */
  @ParameterizedTest
  @CsvSource({"singlerate, 8, 7.9586e-7", "singlerate, 4, 4.7138e-3", "multirate, 8, 1.0158e-7"})
  void thePapersSystemsHaveTheSchemesError(String name, int order, double expected)
      throws IOException {
    try (var master = exported(Cases.system(name), "--order=" + order, "--step=0.0625")) {
      assertThat(Cases.distance(Cases.exact(name), master.start().finish(0)))
          .isCloseTo(expected, within(1e-4 * expected));
    }
  }

  /** Here a step spans corners of the table, and from a fraction of a period to many. */
  @ParameterizedTest
  @ValueSource(doubles = {0.001, 3, 9, 70})
  void anySignalsGiveTheResultOfTheMaster(double frequency) throws IOException {
    Files.writeString(folder.resolve("f.csv"), "time,F\n0.21,1\n0.22,90\n0.23,0\n0.47,0\n0.47,2\n");
    Path system =
        Files.writeString(
            folder.resolve("a.toml"),
            """
            run = { stop = 1 }
            couplings = [{ ports = ["a.spring", "b.head"] }]
            [units]
            a = { model = "msd-chain", masses = 2, mass = 3, stiffness = 9, couplingStiffness = 5 }
            b = { model = "msd-chain", masses = 99, mass = 1, stiffness = 7, damping = 1, substeps = 2 }
            [inputs]
            "a.head" = { table = "f.csv", column = "F" }
            "a.tail" = { amplitude = 50, frequency = FREQUENCY }
            "b.tail" = 2
            """
                .replace("FREQUENCY", Double.toString(frequency)));
    Cli.ok(
        "run", system, "--out", folder, "--order=8", "--step=0.2", "--engine=java", "--record=*");
    Map<String, Double> expected = Cli.lastRow(folder);
    expected.keySet().removeIf(column -> !column.contains(".") || column.endsWith(".u"));
    assertThat(expected).containsKeys("a.q[2]", "b.dissipated");
    try (var master = exported(system, "--order=8", "--step=0.2")) {
      assertThat(Cases.distance(expected, master.start().finish(0))).isLessThan(1e-12);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.01, 1, 30})
  void aLosslessPairKeepsItsEnergyAtAnyStep(double step) throws IOException {
    var random = new Random(4);
    Samples pair =
        new Samples()
            .unit("a", DenseUnit.randomChain(random, 3, false, true), 1)
            .unit("b", DenseUnit.randomChain(random, 95, false, false), 1)
            .couple("a.spring", "b.head", 1);
    try (var master = new PlainMaster(pair.ssp(plan(8, step, 20 * step)), folder).start()) {
      double energy = master.unit("a").get("energy") + master.unit("b").get("energy");
      Map<String, Double> end = master.finish(0);
      assertThat(end.get("a.energy") + end.get("b.energy"))
          .isCloseTo(energy, within(1e-12 * energy));
    }
  }

  @Test
  void theFirstCopyIsNeededOnlyAfterAChangeOfTheStart() throws IOException {
    Samples changed = network();
    changed.dense.initial("c.q[2]", 0.25);
    try (var master = master(network(), 8, H / 2)) {
      assertThat(error(network(), master.start().step(0, H / 2).finish(1))).isLessThan(1e-8);
    }
    try (var copying = master(network(), 8, H / 2);
        var lazy = master(network(), 8, H / 2)) {
      copying.unit("c").set("start.q[2]", 0.25);
      assertThat(error(changed, copying.start().finish(0))).isLessThan(1e-8);
      lazy.unit("c").set("start.q[2]", 0.25);
      assertThatThrownBy(() -> lazy.start().step(0, H / 2))
          .hasMessageContaining("copy outputs to inputs before the first step");
    }
  }

  @Test
  void whatWouldSpoilTheResultIsRefused() throws IOException {
    try (var master = master(network(), 8, H)) {
      assertThatThrownBy(() -> master.unit("c").set("damping[2]", 3).start(0))
          .hasMessageContainingAll("built into its neighbours", "export again");
      assertThatThrownBy(() -> master.unit("a").start(0).step(0, 2 * H))
          .hasMessageContaining("set the master's fixed step to 0.015625 ");
    }
    try (var master = master(network(), 8, H).start()) {
      assertThatThrownBy(() -> master.copy(c -> !c.input().endsWith("[3]")).step(0, H))
          .hasMessageContaining("connect each from.UNIT.NAME");
    }
  }

  @Test
  void savedStatesResumeARun() throws IOException {
    try (var first = master(network(), 6, H).start().copy().step(0, H);
        var second = master(network(), 6, H)) {
      first.ssp.fmus().keySet().forEach(name -> second.unit(name).restore(first.unit(name).save()));
      assertThat(second.finish(1)).isEqualTo(first.finish(1));
    }
  }

  @Test
  void aSystemWithNoStepNeedsOne() throws IOException {
    Path system =
        Files.writeString(
            folder.resolve("a.toml"),
            "run.stop = 1\nunits.a = { model = 'spring', stiffness = 1 }");
    assertThat(Cli.run("export", system, "--out", folder, "--ssp").err())
        .contains("a.toml", "cannot follow a tolerance; give --step");
    assertThat(folder.resolve("system.ssp")).doesNotExist();
  }
}

package portsplit.master;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import portsplit.model.Network;
import portsplit.model.Place;
import portsplit.model.RunException;
import portsplit.model.Signal;
import portsplit.testing.ScriptedUnit;

/** The step as a transaction, on scripted units. The run has four steps of 0.25 s. */
class StepTest {
  private static final Place HERE = new Place("test");

  private final List<Network.Input> inputs = new ArrayList<>();
  private final List<Double> rows = new ArrayList<>();
  private final ScriptedUnit sink = new ScriptedUnit("sink");

  /** Each link is such as "a>b". */
  private Master master(Scheme scheme, String links, ScriptedUnit... units) {
    List<Network.Connection> connections =
        Arrays.stream(links.split(" "))
            .map(link -> link.split(">"))
            .map(ends -> new Network.Connection(ends[0] + ".y", ends[1] + ".u", 1, 0, HERE))
            .toList();
    return new Master(
        new Network(List.of(), List.of(), List.of(), connections, inputs),
        List.of(units),
        new Plan(scheme, 0.25, 0, 1, Set.of(), 0, List.of(), HERE, Accuracy.FIXED_STEP));
  }

  private void run(Scheme scheme, String links, ScriptedUnit... units) {
    master(scheme, links, units).run(row -> rows.add(row.time()), 1);
  }

  private static double[] array(List<Double> values) {
    return values.stream().mapToDouble(value -> value).toArray();
  }

  @Test
  void aCallerCanTakeOneStepAtATime() {
    try (Master master = master(Scheme.STRANG, "a>sink", new ScriptedUnit("a"), sink)) {
      master.start(row -> rows.add(row.time()), 1);
      master.step();
      master.step();
      assertThat(master.reached()).isEqualTo(0.5);
      assertThat(master.over()).isFalse();
      assertThat(sink.commits).containsExactly(0.25, 0.5);
      assertThat(rows).containsExactly(0.0, 0.25, 0.5);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "STRANG, true, false",
    "STRANG, false, true",
    "STRANG, false, false",
    "MIDPOINT, false, true",
    "MOMENTS, false, false",
    "MOMENTS, true, true"
  })
  void anEventEndsTheStepAndReachesTheNeighbour(Scheme scheme, boolean known, boolean repeats) {
    var source = new ScriptedUnit("a").eventAt(0.3, known);
    run(scheme, "a>sink", sink, repeats ? source.repeating() : source);
    assertThat(array(rows))
        .containsExactly(new double[] {0, 0.25, 0.3, 0.5, 0.75, 1}, within(1e-15));
    assertThat(sink.x).isCloseTo(0.7, within(1e-15));
    assertThat(sink.attempts).isEmpty();
  }

  @Test
  void eventsThatOnlyAttemptsMeetDoNotStallAFixedStep() {
    run(Scheme.STRANG, "a>sink", new ScriptedUnit("a").restless(), sink);
    assertThat(sink.commits).hasSizeLessThan(100).last().isEqualTo(1.0);
  }

  @Test
  void jacobiKeepsItsSteps() {
    run(Scheme.JACOBI, "a>sink", new ScriptedUnit("a").eventAt(0.3, true), sink);
    assertThat(rows).containsExactly(0.0, 0.25, 0.5, 0.75, 1.0);
    assertThat(sink.x).isEqualTo(0.5);
  }

  @Test
  void anEventPassesAChainInItsInstantWhateverTheOrderOfTheUnits() {
    var last = new ScriptedUnit("c").relay((x, u) -> u);
    run(
        Scheme.STRANG,
        "a>b b>c c>sink",
        sink,
        last,
        new ScriptedUnit("b").relay((x, u) -> 2 * u),
        new ScriptedUnit("a").eventAt(0.3, true));
    assertThat(last.seen).containsExactly(2.0);
    assertThat(sink.x).isCloseTo(1.4, within(1e-15));
  }

  @Test
  void anEventSeesTheInputOfItsInstantAndNotItsMean() {
    var sampler = new ScriptedUnit("a").eventAt(0.3, true);
    inputs.add(
        new Network.Input("a.u", Signal.table(new double[] {0, 1}, new double[] {0, 10}), HERE));
    run(Scheme.STRANG, "a>sink", sampler, sink);
    assertThat(array(sampler.seen)).containsExactly(new double[] {3}, within(1e-14));
  }

  @ParameterizedTest
  @EnumSource(names = {"STRANG", "MIDPOINT"})
  void aRefusalHalvesTheStepForAllAndKeepsTheRows(Scheme scheme) {
    var picky = new ScriptedUnit("a").refusingMoreThan(0.1);
    inputs.add(new Network.Input("a.u", Signal.constant(2), HERE));
    run(scheme, "a>sink", picky, sink);
    assertThat(sink.commits).hasSize(16).isEqualTo(picky.commits);
    assertThat(rows).containsExactly(0.0, 0.25, 0.5, 0.75, 1.0);
    assertThat(sink.x).isCloseTo(1, within(1e-15)); // the integral of 2 t
  }

  @Test
  void aRefusalOfEveryStepFailsTheRunAndNobodyHasMoved() {
    Master master =
        master(Scheme.MIDPOINT, "a>sink", new ScriptedUnit("a").refusingMoreThan(0), sink);
    assertThatThrownBy(() -> master.run(row -> {}, 1)).hasMessageContaining("a refuses a step");
    assertThat(master.suspects()).containsExactly("a");
    assertThat(sink.commits).isEmpty();
  }

  @Test
  void anIterationWithNoSolutionInALongStepGetsShorterOnes() {
    // With dx/dt = x², the midpoint rule has no solution once h x > 1/2.
    var plant = new ScriptedUnit("a").repeating();
    plant.x = 0.9;
    var square = new ScriptedUnit("b").repeating().output((x, u) -> u * u, true);
    run(Scheme.MIDPOINT, "a>b b>a", plant, square);
    assertThat(plant.commits).hasSizeGreaterThan(4).endsWith(1.0);
    assertThat(rows).hasSize(5);
    assertThat(plant.x).isGreaterThan(9); // the exact 0.9 / (1 - 0.9), which the rule overshoots
  }

  @Test
  void aLoopThatLosesItsSolutionFailsAndIsNamed() {
    // y = y² + x has a solution only while the ramp x stays below 1/4.
    var loop = new ScriptedUnit("a").repeating().output((x, u) -> u * u, true);
    var ramp = Signal.table(new double[] {0, 1}, new double[] {0, 0.4});
    inputs.add(new Network.Input("b.u", ramp, HERE));
    var sum = new ScriptedUnit("b").repeating().output((x, u) -> u, true);
    assertThatThrownBy(() -> run(Scheme.MIDPOINT, "a>b b>a", loop, sum))
        .isInstanceOfSatisfying(RunException.class, e -> assertThat(e.isInherent()).isTrue())
        .hasMessageContainingAll("algebraic loop through a.y, b.y has no solution", "t = 0.7");
    assertThat(rows).startsWith(0.0, 0.25, 0.5);
  }

  @Test
  void relaysThatSwitchEachOtherWithoutEndAreNamed() {
    var start = new ScriptedUnit("s").eventAt(0.3, true);
    var follower = new ScriptedUnit("a").relay((x, u) -> u);
    var inverter = new ScriptedUnit("b").relay((x, u) -> u == 1 ? 1 : 0);
    assertThatThrownBy(() -> run(Scheme.STRANG, "s>b a>b b>a", start, follower, inverter))
        .hasMessageContainingAll("without end at t = 0.3 s", "a.y", "b.y");
    assertThat(rows).containsExactly(0.0, 0.25);
  }
}

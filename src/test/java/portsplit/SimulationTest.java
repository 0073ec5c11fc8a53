package portsplit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import portsplit.master.Scheme;
import portsplit.model.Chain;
import portsplit.model.InputException;
import portsplit.model.Signal;
import portsplit.model.Spring;
import portsplit.system.Engine;
import portsplit.testing.Outcome;

class SimulationTest {
  private static Simulation oscillator() {
    return new Simulation()
        .unit("a", Chain.of(1).stiffness(4))
        .initial("a.q[1]", 1)
        .engine(Engine.JAVA);
  }

  @Test
  void mistakesAreInputExceptionsThatNameTheCause() {
    Map<String, Runnable> mistakes =
        Map.of(
            "already a unit 'a'", () -> oscillator().unit("a", Spring.of(1)),
            "unknown unit 'b'", () -> oscillator().initial("b.q[1]", 1).run(0.1, 1),
            "unknown state 'q[2]'", () -> oscillator().initial("a.q[2]", 1).run(0.1, 1),
            "did you mean 'tail'", () -> oscillator().couple("a.head", "a.tial").run(0.1, 1),
            "fast: unknown unit", () -> oscillator().scheme(Scheme.IMPULSE, "b").run(0.1, 1),
            "unknown recorded variable 'a.p[1]'",
                () -> oscillator().observe(row -> row.value("a.p[1]")).run(0.1, 1),
            "number of units", () -> new Simulation().run(0.1, 1),
            "mass[2] must be", () -> Chain.of(2).mass(1, 0));
    mistakes.forEach(
        (cause, mistake) ->
            assertThatThrownBy(mistake::run)
                .isInstanceOf(InputException.class)
                .hasMessageContaining(cause));
  }

  /** Each half step of the midpoint rule turns the oscillator by {@code 2 atan(ωh/4)}. */
  @Test
  void eachRunStartsAfresh() {
    Simulation simulation = oscillator();
    for (Engine engine : List.of(Engine.JAVA, Engine.FMU, Engine.FMU)) {
      assertThat(Outcome.of(simulation.engine(engine), 0.1, 1).last().get("a.q[1]"))
          .isCloseTo(Math.cos(40 * Math.atan(0.05)), within(1e-14));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "STRANG, FMU",
    "STRANG, JAVA",
    "IMPULSE, FMU",
    "MIDPOINT, FMU",
    "MIDPOINT, JAVA",
    "JACOBI, FMU",
    "MOMENTS, FMU",
    "MOMENTS, JAVA"
  })
  void aStepAllocatesNothing(Scheme scheme, Engine engine) {
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long[] bytes = new long[4];
    int[] rows = {0};
    oscillator()
        .unit("b", Chain.of(3).damping(1).couplingStiffness(2))
        .substeps("b", 8)
        .couple("b.spring", "a.head")
        .input("a.tail", Signal.sine(1, 1))
        .scheme(scheme, "b")
        .engine(engine)
        .interval(100)
        .observe(row -> bytes[rows[0]++] = threads.getCurrentThreadAllocatedBytes())
        .run(1.0 / 256, 300);
    assertThat(bytes[3] - bytes[2]).as("bytes in 25,600 steps").isLessThan(25_600);
  }
}

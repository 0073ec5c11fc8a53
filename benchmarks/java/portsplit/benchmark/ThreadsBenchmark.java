package portsplit.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import portsplit.master.Scheme;
import portsplit.model.Chain;
import portsplit.model.UnitSpec;
import portsplit.system.Engine;

/** Two long chains by Strang splitting, on one core and on two. */
@State(Scope.Thread)
@OperationsPerInvocation(ChainBenchmark.STEPS)
public class ThreadsBenchmark {
  @Param({"FMU", "JAVA"})
  public Engine engine;

  @Param({"1", "2"})
  public int threads;

  private Work work;

  private Work work(int steps) {
    Chain chain = Chain.of(ChainBenchmark.MASSES).mass(0.3).stiffness(50).damping(0.1);
    List<UnitSpec> units =
        List.of(
            Work.unit("a", chain.couplingStiffness(50), Map.of(5, 0.1)),
            Work.unit("b", chain, Map.of()));
    return new Work(
        Work.network(units, "a.spring", "b.head"),
        Scheme.STRANG,
        ChainBenchmark.STEP,
        steps,
        engine,
        "b.head.y");
  }

  @Setup(Level.Trial)
  public void compare() {
    try (Work both = work(200)) {
      assertThat(both.run(2)).isNotZero().isEqualTo(work(200).once());
    }
  }

  @Setup(Level.Iteration)
  public void open() {
    work = work(ChainBenchmark.STEPS);
  }

  @TearDown(Level.Iteration)
  public void close() {
    work.close();
  }

  @Benchmark
  public double step() {
    return work.run(threads);
  }
}

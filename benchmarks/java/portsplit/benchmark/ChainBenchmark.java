package portsplit.benchmark;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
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
import portsplit.system.Engine;

/** Midpoint steps of one long chain, per mass and step, beside a scalar C loop. */
@State(Scope.Thread)
@OperationsPerInvocation(ChainBenchmark.MASSES * ChainBenchmark.STEPS)
public class ChainBenchmark {
  static final int MASSES = 100_000;
  static final int STEPS = 2000;
  static final double STEP = 0x1p-9;

  /**
   * A uniform chain from a random state or from one moved mass, or one with all masses different.
   */
  @Param({"random", "pulse", "varied"})
  public String start;

  @Param({"FMU", "JAVA", "C"})
  public String engine;

  private Chain chain;
  private Map<Integer, Double> initial;
  private Work work;

  @Setup(Level.Trial)
  public void compare() {
    var random = new Random(2);
    chain =
        start.equals("varied")
            ? Chain.of(MASSES)
                .mass(random.doubles(MASSES, 0.2, 0.4).toArray())
                .stiffness(random.doubles(MASSES, 40, 60).toArray())
                .damping(random.doubles(MASSES, 0, 0.2).toArray())
            : Chain.of(MASSES).mass(0.3).stiffness(50).damping(0.1);
    initial = start.equals("pulse") ? Map.of(5, 0.1) : Work.randomState(2 * MASSES);
    Work.agree(scalarC(100).getAsDouble(), work(100).once());
  }

  private Work work(int steps) {
    Engine chosen = engine.equals("FMU") ? Engine.FMU : Engine.JAVA;
    return new Work(
        Work.network(List.of(Work.unit("a", chain, initial))),
        Scheme.MIDPOINT,
        STEP,
        steps,
        chosen,
        "a.head.y");
  }

  private DoubleSupplier scalarC(int steps) {
    Function<IntToDoubleFunction, double[]> perMass =
        value -> IntStream.range(0, MASSES).mapToDouble(value).toArray();
    Object[] arguments = {
      MASSES,
      perMass.apply(chain::massAt),
      perMass.apply(chain::stiffnessAt),
      perMass.apply(chain::dampingAt),
      perMass.apply(i -> initial.getOrDefault(2 * i, 0.0)),
      Arrays.copyOf(perMass.apply(i -> initial.getOrDefault(2 * i + 1, 0.0)), MASSES + 1),
      STEP,
      steps
    };
    return () -> Peers.function("chain_loop").invokeDouble(arguments);
  }

  private DoubleSupplier run;

  @Setup(Level.Iteration)
  public void open() {
    work = work(STEPS);
    run = engine.equals("C") ? scalarC(STEPS) : () -> work.run(1);
  }

  @TearDown(Level.Iteration)
  public void close() {
    work.close();
  }

  @Benchmark
  public double step() {
    return run.getAsDouble();
  }
}

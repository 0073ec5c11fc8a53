package portsplit.benchmark;

import java.nio.file.Path;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import portsplit.Run;
import portsplit.Simulation;
import portsplit.model.Chain;
import portsplit.system.Engine;

/** What a Java program does in a loop. */
@State(Scope.Thread)
public class LoopBenchmark {
  private static final int VARIANTS = 100;
  private static final int SAMPLES = 200_000;

  @Param({"FMU", "JAVA"})
  public Engine engine;

  private final Simulation beam = Simulation.load(Path.of("fmus/beam"));
  private double stiffness = 3000;

  /** Runs with another spring each, as an optimiser asks for them. */
  @Benchmark
  @OperationsPerInvocation(VARIANTS)
  public double variant() {
    double sum = 0;
    for (int i = 0; i < VARIANTS; i++) {
      stiffness += 0.5;
      sum += beam.engine(engine).set("spring.stiffness", stiffness).run().energy().stored();
    }
    return sum;
  }

  /** A mass under a sampled controller: read, set, advance. */
  @Benchmark
  @OperationsPerInvocation(SAMPLES)
  public double sample() {
    var plant = new Simulation().unit("m", Chain.of(1).mass(1).stiffness(4)).engine(engine);
    try (Run run = plant.step(1e-3).stop(SAMPLES * 1e-3).open()) {
      for (int k = 1; k <= SAMPLES; k++) {
        run.input("m.head", 9 * (1 - run.value("m.q[1]")) - 2 * run.value("m.head.y"));
        run.advanceTo(k * 1e-3);
      }
      return run.value("m.q[1]");
    }
  }
}

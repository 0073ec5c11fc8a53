package portsplit.benchmark;

import java.nio.file.Path;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import portsplit.Simulation;
import portsplit.system.Engine;

/** What a Java program does in a loop. */
@State(Scope.Thread)
public class LoopBenchmark {
  private static final int VARIANTS = 100;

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
}

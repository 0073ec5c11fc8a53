package portsplit.benchmark;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import portsplit.ImportedFmu;
import portsplit.Simulation;
import portsplit.model.Chain;

/** A chain under a controller at 10 kHz, beside the same system at a plain step of that length. */
@State(Scope.Thread)
@OperationsPerInvocation(SampledBenchmark.SAMPLES)
public class SampledBenchmark {
  static final int SAMPLES = 200_000;
  private static final double PERIOD = 1e-4;
  private static final double STOP = SAMPLES * PERIOD;

  /** The controller integrates the chain's velocity. */
  private static Simulation loop(ImportedFmu controller) {
    return new Simulation()
        .unit("plant", Chain.of(10).mass(1).stiffness(400).damping(0.1))
        .unit("controller", controller.parameter("y", 1.0))
        .connect("plant.head", "controller.u")
        .connect("controller.y", "plant.head")
        .inProcess()
        .interval(STOP / 500);
  }

  private static Simulation sampledLoop() {
    return loop(new ImportedFmu(Peers.TRIVIAL).step(PERIOD));
  }

  @Benchmark
  public long plain() {
    return loop(new ImportedFmu(Peers.TRIVIAL).method("hold")).step(PERIOD).run(STOP).steps();
  }

  @Benchmark
  public long sampled() {
    return sampledLoop().step(STOP / 500).run(STOP).steps();
  }

  /** With the check run, which takes twice the steps again. */
  @Benchmark
  public long controlled() {
    return sampledLoop().tolerance(1e-6).run(STOP).steps();
  }
}

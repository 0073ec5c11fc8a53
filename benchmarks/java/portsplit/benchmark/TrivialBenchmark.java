package portsplit.benchmark;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.stream.Stream;
import no.ntnu.ihb.fmi4j.importer.fmi2.CoSimulationSlave;
import no.ntnu.ihb.fmi4j.importer.fmi2.Fmu;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import portsplit.fmi.host.Hosting;
import portsplit.master.Scheme;
import portsplit.model.Network;
import portsplit.model.Place;
import portsplit.model.UnitSpec;
import portsplit.system.Engine;

/** The master's own cost: two integrator FMUs in a loop, by Jacobi steps. */
@State(Scope.Thread)
@OperationsPerInvocation(TrivialBenchmark.STEPS)
public class TrivialBenchmark {
  static final int STEPS = 2_000_000;
  private static final int HOSTED_STEPS = STEPS / 20;
  private static final double STEP = 0x1p-20;

  private Work work;
  private Work hosted;
  private Fmu fmu;
  private CoSimulationSlave a;
  private CoSimulationSlave b;

  private static Work work(int steps) {
    return work(steps, new Hosting(true, Double.POSITIVE_INFINITY));
  }

  private static Work work(int steps, Hosting hosting) {
    var start = new UnitSpec.Setting("y", 1.0, Place.NOWHERE);
    List<UnitSpec> units =
        Stream.of("a", "b")
            .<UnitSpec>map(
                name ->
                    new UnitSpec.OfFmu(
                        name,
                        Peers.TRIVIAL,
                        Place.of(Peers.TRIVIAL),
                        0,
                        List.of(start),
                        Place.NOWHERE))
            .toList();
    var connections =
        List.of(
            new Network.Connection("a.y", "b.u", 1, 0, Place.NOWHERE),
            new Network.Connection("b.y", "a.u", -1, 0, Place.NOWHERE));
    return new Work(
        new Network(units, List.of(), List.of(), connections, List.of()),
        Scheme.JACOBI,
        STEP,
        steps,
        Engine.FMU,
        "a.y",
        hosting);
  }

  /** What a longer run allocates beyond a shorter one. */
  static double bytesPerStep() {
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long[] bytes = new long[3];
    for (int i = 0; i < bytes.length; i++) {
      try (Work run = work((i + 1) * STEPS)) {
        bytes[i] = -threads.getCurrentThreadAllocatedBytes();
        run.run(1);
        bytes[i] += threads.getCurrentThreadAllocatedBytes();
      }
    }
    return (double) Math.max(0, bytes[2] - bytes[1]) / STEPS;
  }

  @Setup(Level.Trial)
  public void compare() throws IOException {
    open();
    Work.agree(fmi4j(), portsplit());
    close();
  }

  @Setup(Level.Iteration)
  public void open() throws IOException {
    work = work(STEPS);
    hosted = work(HOSTED_STEPS, Hosting.DEFAULT);
    fmu = Fmu.from(Peers.TRIVIAL.toFile());
    a = fmu.asCoSimulationFmu().newInstance("a");
    b = fmu.asCoSimulationFmu().newInstance("b");
    for (CoSimulationSlave slave : List.of(a, b)) {
      slave.writeReal(new long[] {1}, new double[] {1});
      slave.simpleSetup();
    }
  }

  @TearDown(Level.Iteration)
  public void close() {
    work.close();
    hosted.close();
    fmu.close();
  }

  @Benchmark
  public double portsplit() {
    return work.run(1);
  }

  @Benchmark
  @OperationsPerInvocation(HOSTED_STEPS)
  public double inHost() {
    return hosted.run(1);
  }

  @Benchmark
  public double fmi4j() {
    long[] u = {0};
    long[] y = {1};
    double[] ya = {1};
    double[] yb = {1};
    for (int i = 0; i < STEPS; i++) {
      yb[0] = -yb[0];
      a.writeReal(u, yb);
      b.writeReal(u, ya);
      a.doStep(i * STEP, STEP);
      b.doStep(i * STEP, STEP);
      a.readReal(y, ya);
      b.readReal(y, yb);
    }
    return ya[0];
  }
}

package portsplit.benchmark;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;
import org.ejml.ops.DConvertMatrixStruct;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import portsplit.analysis.AssembledSystem;
import portsplit.analysis.LinearSystem;
import portsplit.master.Accuracy;
import portsplit.master.Plan;
import portsplit.master.Scheme;
import portsplit.model.Matrices;
import portsplit.model.Network;
import portsplit.model.Place;
import portsplit.model.Variable;
import portsplit.system.Engine;
import portsplit.system.Session;
import portsplit.testing.Cases;

/**
 * The time to an error of 1e-6 at t = 2, factoring included. Each method takes about the fewest
 * steps that reach it, which are found beforehand.
 */
@State(Scope.Thread)
public class AccuracyBenchmark {
  private static final double STOP = 2;
  private static final double TOLERANCE = 1e-6;

  /** A run of a few milliseconds is repeated, so that it is timed warm like the long one. */
  private static final int REPEATS = 30;

  @Param({"singlerate", "multirate"})
  public String system;

  private Network network;
  private DMatrixRMaj a;
  private DMatrixRMaj start;
  private List<String> states;
  private List<Session> loaded;
  private int denseSteps;
  private int ourSteps;

  @Setup(Level.Trial)
  public void calibrate() {
    network = Work.shipped(system, "left.substeps=16", "right.substeps=16");
    LinearSystem linear = LinearSystem.of(network);
    Matrices whole = AssembledSystem.matrices(linear.units(), linear.wiring().c());
    a = DConvertMatrixStruct.convert(whole.a(), (DMatrixRMaj) null);
    states = Variable.names(whole.states());
    start = new DMatrixRMaj(a.numRows, 1);
    AssembledSystem.initial(linear.units()).forEach(start::set);
    Map<String, Double> exact = Cases.exact(network, plan(1));
    denseSteps = fewest(steps -> Cases.distance(exact, dense(steps)));
    ourSteps = fewest(steps -> Cases.distance(exact, ours(open(steps, Engine.JAVA))));
  }

  private static int fewest(IntToDoubleFunction error) {
    int steps = 4096;
    for (double found = error.applyAsDouble(steps);
        found > TOLERANCE || found < 0.98 * TOLERANCE; ) {
      steps = (int) Math.ceil(steps * Math.sqrt(found / (0.99 * TOLERANCE))); // second order
      found = error.applyAsDouble(steps);
    }
    return steps;
  }

  /** With both units fast, impulse is Strang splitting with the coupling on the outside. */
  private Plan plan(int steps) {
    Scheme scheme = system.equals("singlerate") ? Scheme.IMPULSE : Scheme.STRANG;
    return new Plan(
        scheme,
        STOP / steps,
        0,
        STOP,
        Set.of("left", "right"),
        Double.POSITIVE_INFINITY,
        List.of("*"),
        Place.NOWHERE,
        Accuracy.FIXED_STEP);
  }

  private Session open(int steps, Engine engine) {
    return new Session(network, plan(steps), engine, warning -> {});
  }

  private Map<String, Double> ours(Session session) {
    Map<String, Double> last = new HashMap<>();
    try (session) {
      session.run(row -> states.forEach(name -> last.put(name, row.value(name))), 1);
    }
    return last;
  }

  /** The paper's baseline: one LU of {@code I - h/2 A}, then a product and a solve per step. */
  private Map<String, Double> dense(int steps) {
    double h = STOP / steps;
    DMatrixRMaj identity = CommonOps_DDRM.identity(a.numRows);
    DMatrixRMaj forward = CommonOps_DDRM.add(1, identity, h / 2, a, null);
    LinearSolverDense<DMatrixRMaj> lu = LinearSolverFactory_DDRM.lu(a.numRows);
    lu.setA(CommonOps_DDRM.add(1, identity, -h / 2, a, null));
    DMatrixRMaj x = start.copy();
    DMatrixRMaj right = start.copy();
    for (int i = 0; i < steps; i++) {
      lu.solve(CommonOps_DDRM.mult(forward, x, right), x);
    }
    return IntStream.range(0, states.size()).boxed().collect(Collectors.toMap(states::get, x::get));
  }

  private double repeated(IntFunction<Session> sessions) {
    return IntStream.range(0, REPEATS).mapToDouble(i -> Cases.norm(ours(sessions.apply(i)))).sum();
  }

  @Setup(Level.Iteration)
  public void load() {
    loaded = Stream.generate(() -> open(ourSteps, Engine.FMU)).limit(REPEATS).toList();
  }

  @TearDown(Level.Iteration)
  public void unload() {
    loaded.forEach(Session::close);
  }

  @Benchmark
  public Map<String, Double> denseLu() {
    return dense(denseSteps);
  }

  @Benchmark
  @OperationsPerInvocation(REPEATS)
  public double java() {
    return repeated(i -> open(ourSteps, Engine.JAVA));
  }

  @Benchmark
  @OperationsPerInvocation(REPEATS)
  public double loadedFmus() {
    return repeated(loaded::get);
  }

  @Benchmark
  @OperationsPerInvocation(REPEATS)
  public double exportedFmus() {
    return repeated(i -> open(ourSteps, Engine.FMU));
  }
}

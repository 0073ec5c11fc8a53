package portsplit.benchmark;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.interfaces.linsol.LinearSolverSparse;
import org.ejml.sparse.FillReducing;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.ejml.sparse.csc.factory.LinearSolverFactory_DSCC;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import portsplit.algebra.Entries;
import portsplit.algebra.Sparse;
import portsplit.master.Scheme;
import portsplit.model.Matrices;
import portsplit.system.Engine;

/**
 * Midpoint steps of sparse matrix models. Our time includes ordering and factoring; EJML's does
 * not.
 */
@State(Scope.Thread)
@OperationsPerInvocation(SparseBenchmark.STEPS)
public class SparseBenchmark {
  static final int STEPS = 300;
  private static final int SIDE = 100;
  private static final double STEP = 0.01;

  @Param({"grid FMU", "grid JAVA", "grid EJML", "shuffled FMU", "shuffled JAVA"})
  public String work;

  private Matrices model;
  private Map<Integer, Double> initial;
  private DMatrixSparseCSC forward;
  private LinearSolverSparse<DMatrixSparseCSC, DMatrixRMaj> lu;
  private Work ours;

  /**
   * Unit masses in a grid, joined by springs of 50 N/m; the states are numbered by {@code place}.
   */
  private static Matrices masses(int width, int[] place) {
    int n = place.length;
    var j = new Entries(n, n);
    var r = new Entries(n, n);
    var q = new Entries(n, n);
    var b = new Entries(n, 1);
    for (int i = 0; i < n / 2; i++) {
      int p = place[2 * i];
      int own = place[2 * i + 1];
      j.add(own, p, 1);
      j.add(p, own, -1);
      r.add(p, p, 0.1);
      q.add(p, p, 1);
      for (int next : new int[] {(i + 1) % width == 0 ? n : i + 1, i + width}) {
        if (next < n / 2) {
          int other = place[2 * next + 1];
          q.add(own, own, 50);
          q.add(other, other, 50);
          q.add(own, other, -50);
          q.add(other, own, -50);
        }
      }
    }
    b.add(place[0], 0, 1);
    return Matrices.of(j.matrix(), r.matrix(), q.matrix(), b.matrix());
  }

  @Setup(Level.Trial)
  public void build() {
    List<Integer> place = new ArrayList<>(IntStream.range(0, 2 * SIDE * SIDE).boxed().toList());
    boolean grid = work.startsWith("grid");
    if (!grid) {
      Collections.shuffle(place, new Random(3));
    }
    model = masses(grid ? SIDE : SIDE * SIDE, place.stream().mapToInt(i -> i).toArray());
    initial = Work.randomState(place.size());
    if (work.endsWith("EJML")) {
      forward = Sparse.identityLess(-STEP / 2, model.a());
      lu = LinearSolverFactory_DSCC.lu(FillReducing.NONE);
      lu.setA(Sparse.identityLess(STEP / 2, model.a()));
      open();
      Work.agree(ejml(), ours.once());
    }
  }

  private double ejml() {
    var x = new DMatrixRMaj(initial.size(), 1);
    initial.forEach(x::set);
    DMatrixRMaj right = x.copy();
    for (int i = 0; i < STEPS; i++) {
      lu.solve(CommonOps_DSCC.mult(forward, x, right), x);
    }
    return x.get(0);
  }

  @Setup(Level.Iteration)
  public void open() {
    Engine engine = work.endsWith("FMU") ? Engine.FMU : Engine.JAVA;
    ours =
        new Work(
            Work.network(List.of(Work.unit("a", model, initial))),
            Scheme.MIDPOINT,
            STEP,
            STEPS,
            engine,
            "a.port1.y");
  }

  @TearDown(Level.Iteration)
  public void close() {
    ours.close();
  }

  @Benchmark
  public double step() {
    return lu != null ? ejml() : ours.run(1);
  }
}

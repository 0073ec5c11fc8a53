package portsplit.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import portsplit.algebra.Cholesky;
import portsplit.algebra.Entries;
import portsplit.algebra.Sparse;
import portsplit.algebra.Supernodes;
import portsplit.model.Matrices;
import portsplit.model.Variable;

/**
 * A small model with the equilibria of a structure, {@code K q = B u}.
 *
 * <p>For each rigid motion, a spring to the ground pins one row, and that makes K definite. Then q
 * is a sum of the responses to the ports and of the rigid motions. The small model asks that the
 * loads do no work along these, so the pins carry nothing.
 */
final class StaticCondensation {
  private static final int INVERSE_ITERATIONS = 3;

  private final int size;
  private final DMatrixSparseCSC stiffness;
  private final DMatrixSparseCSC loads;
  private final double[] diagonal;

  /** A basis of the responses to the ports, orthonormal in energy, and then the rigid motions. */
  private final List<double[]> shapes = new ArrayList<>();

  /** For each of the former, the first port whose response needs it. */
  private final List<Integer> firstPorts = new ArrayList<>();

  private final Matrices model;

  /** {@code coupled} names the ports by which other units may hold this one. */
  StaticCondensation(String unit, Matrices whole, Set<String> coupled) {
    size = whole.states().size() / 2;
    stiffness = Sparse.block(whole.q(), 0, 0, size, size);
    loads = Sparse.block(whole.b(), size, 0, size, whole.b().numCols);
    diagonal = IntStream.range(0, size).mapToDouble(i -> stiffness.get(i, i)).toArray();
    var pattern = new Supernodes(stiffness);
    double[] springs = springs(pattern);
    var factor = new Cholesky(pattern, stiffness, springs);
    if (factor.failure() != Cholesky.ALL_POSITIVE) {
      throw StaticStart.unsupported(unit);
    }
    for (int port = 0; port < loads.numCols; port++) {
      addResponse(port, factor.solve(Sparse.column(loads, port, 1)));
    }
    boolean[] loaded = new boolean[size];
    Entries.forEach(loads, (i, j, value) -> loaded[i] = true);
    List<double[]> rigid = new ArrayList<>();
    for (int row = 0; row < size; row++) {
      if (springs[row] > 0 && (diagonal[row] > 0 || loaded[row])) {
        double[] force = new double[size];
        force[row] = springs[row];
        rigid.add(factor.solve(force));
      }
    }
    IntStream.range(0, loads.numCols)
        .boxed()
        .sorted(Comparator.comparing(port -> !coupled.contains(whole.ports().get(port).name())))
        .forEach(port -> separate(rigid, port));
    model = model(whole);
  }

  /** Gram-Schmidt. The ports of a face have nearly the same response. */
  private void addResponse(int port, double[] response) {
    double whole = Sparse.dot(loads, port, response);
    shapes.forEach(shape -> subtract(response, Sparse.dot(loads, port, shape), shape));
    double rest = Sparse.dot(loads, port, response);
    if (rest > StaticStart.ROUND_OFF * whole) {
      shapes.add(Arrays.stream(response).map(q -> q / Math.sqrt(rest)).toArray());
      firstPorts.add(port);
    }
  }

  /**
   * The springs of the pins. Inverse iteration finds the rigid motions one by one, each at rest at
   * the earlier pins, and a motion is pinned where it is largest.
   */
  private double[] springs(Supernodes pattern) {
    double[] springs = Arrays.stream(diagonal).map(entry -> entry > 0 ? 0 : 1).toArray();
    double[] shift = new double[size];
    Arrays.setAll(shift, i -> springs[i] + 10 * StaticStart.ROUND_OFF * diagonal[i]);
    var shifted = new Cholesky(pattern, stiffness, shift);
    var random = new Random(1);
    List<double[]> motions = new ArrayList<>();
    List<Integer> pins = new ArrayList<>();
    while (shifted.failure() == Cholesky.ALL_POSITIVE) {
      double[] q = random.doubles(size, -1, 1).toArray();
      for (int pass = 0; pass < INVERSE_ITERATIONS; pass++) {
        double[] before = q;
        q =
            shifted.solve(
                IntStream.range(0, size).mapToDouble(i -> diagonal[i] * before[i]).toArray());
        for (int k = 0; k < pins.size(); k++) {
          subtract(q, q[pins.get(k)] / motions.get(k)[pins.get(k)], motions.get(k));
        }
      }
      double[] motion = q;
      double[] terms = new double[size];
      Arrays.setAll(terms, i -> springs[i] > 0 ? 0 : diagonal[i] * motion[i] * motion[i]);
      if (!(Sparse.carefulForm(stiffness, q)
          < StaticStart.ROUND_OFF * Arrays.stream(terms).sum())) {
        break;
      }
      int pin =
          IntStream.range(0, size).boxed().max(Comparator.comparing(i -> terms[i])).orElseThrow();
      springs[pin] = diagonal[pin];
      motions.add(q);
      pins.add(pin);
    }
    return springs;
  }

  /**
   * Takes the rigid motion that this port sees best, and leaves the others unseen by it. So the
   * motions that no coupled port sees are left exactly free, and not held by round-off.
   */
  private void separate(List<double[]> rigid, int port) {
    double[] best =
        rigid.stream().max(Comparator.comparing(q -> Math.abs(share(port, q)))).orElse(null);
    if (best != null && Math.abs(share(port, best)) > StaticStart.BALANCED) {
      rigid.remove(best);
      shapes.add(best);
      rigid.forEach(
          q -> subtract(q, Sparse.dot(loads, port, q) / Sparse.dot(loads, port, best), best));
    }
  }

  /** The work of a port along a motion, against the most that it could be. */
  private double share(int port, double[] q) {
    double largest = Arrays.stream(q).map(Math::abs).max().orElse(0);
    double load =
        Arrays.stream(loads.nz_values, loads.col_idx[port], loads.col_idx[port + 1])
            .map(Math::abs)
            .sum();
    return load > 0 ? Sparse.dot(loads, port, q) / (largest * load) : 0;
  }

  private static void subtract(double[] q, double factor, double[] other) {
    for (int i = 0; i < q.length; i++) {
      q[i] -= factor * other[i];
    }
  }

  /** Unit masses on the shapes, with no damping: neither counts at rest. */
  private Matrices model(Matrices whole) {
    int ports = loads.numCols;
    int n = shapes.size();
    var energy = new Entries(2 * n, 2 * n);
    var forces = new Entries(2 * n, ports);
    for (int i = 0; i < n; i++) {
      boolean elastic = i < firstPorts.size();
      energy.add(i, i, elastic ? 1 : 0);
      for (int port = elastic ? firstPorts.get(i) : 0; port < ports; port++) {
        if (elastic || Math.abs(share(port, shapes.get(i))) > StaticStart.BALANCED) {
          forces.add(n + i, port, Sparse.dot(loads, port, shapes.get(i)));
        }
      }
    }
    DMatrixSparseCSC identity = CommonOps_DSCC.identity(n);
    energy.add(n, n, 1, identity);
    var j = new Entries(2 * n, 2 * n);
    j.add(0, n, 1, identity);
    j.add(n, 0, -1, identity);
    return Matrices.trusted(
        j.matrix(),
        new DMatrixSparseCSC(2 * n, 2 * n),
        energy.matrix(),
        forces.matrix(),
        Variable.lazily(2 * n, i -> new Variable((i < n ? "q[" : "v[") + (i % n + 1) + "]", "")),
        whole.ports());
  }

  Matrices model() {
    return model;
  }

  /** The structure's state for an equilibrium of the small model. */
  double[] expanded(double[] small) {
    double[] q = new double[size];
    for (int k = 0; k < shapes.size(); k++) {
      subtract(q, -small[k], shapes.get(k));
    }
    return Arrays.copyOf(q, 2 * size);
  }
}

package portsplit.analysis;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.Entries;
import portsplit.algebra.Sparse;
import portsplit.algebra.SparseLu;
import portsplit.model.StateSpace;

/** {@code C (s E - A)⁻¹ b + d} at {@code s = 2π i f}, for one input and any outputs. */
final class Transfer {
  private static final int MOST_DENSE = 1500;

  /** A solution stands if a round of refinement changes no output by more than this share. */
  private static final double SETTLED = 1e-7;

  private static final double NEGLIGIBLE = 1e-10;

  private final StateSpace system;
  private final BitSet kinematic;
  private final Resolvent resolvent;
  private final Phasor load;

  Transfer(LinearisedSystem linearised) {
    system = linearised.equations;
    kinematic = linearised.kinematic;
    resolvent = new Resolvent(system.e(), system.a());
    load = Phasor.real(Sparse.column(system.b(), 0, 1));
  }

  /** The outputs at each frequency. One that grows without bound is infinite. */
  List<Phasor> at(double[] hertz) {
    Function<Complex_F64, Optional<Phasor>> quick = quickSolver(hertz);
    return Arrays.stream(hertz)
        .parallel()
        .mapToObj(f -> new Complex_F64(0, 2 * Math.PI * f))
        .map(
            s ->
                system.states() == 0
                    ? outputs(load)
                    : s.imaginary == 0 ? atRest() : quick.apply(s).orElseGet(() -> sparse(s)))
        .toList();
  }

  private Phasor outputs(Phasor x) {
    return x.mappedBy(system.c()).plus(1, 0, Phasor.real(Sparse.column(system.d(), 0, 1)));
  }

  private Phasor sparse(Complex_F64 s) {
    try {
      UnaryOperator<Phasor> solver = resolvent.at(s);
      Phasor x = solver.apply(load);
      return outputs(x.plus(1, 0, solver.apply(resolvent.residual(s, load, x))));
    } catch (SparseLu.SingularException e) {
      Phasor unbounded = Phasor.zero(system.outputs());
      Arrays.fill(unbounded.re(), Double.POSITIVE_INFINITY);
      return unbounded;
    }
  }

  /**
   * For a dense system, one Hessenberg form of {@code T = (σ E - A)⁻¹ E} serves all frequencies:
   * {@code s E - A = (σ E - A) (I + (s - σ) T)}. It gives nothing where refinement does not settle,
   * as for an output far below the states.
   */
  private Function<Complex_F64, Optional<Phasor>> quickSolver(double[] hertz) {
    long n = system.states();
    if (n < 30 || n > MOST_DENSE || hertz.length < 20) {
      return s -> Optional.empty();
    }
    double shift =
        2
            * Math.PI
            * Math.exp(Arrays.stream(hertz).filter(f -> f > 0).map(Math::log).average().orElse(0));
    SparseLu lu;
    try {
      lu = resolvent.at(shift);
    } catch (SparseLu.SingularException e) {
      return s -> Optional.empty();
    }
    if (lu.entries() < n * n / 8) {
      return s -> Optional.empty();
    }
    var form = new Hessenberg(lu.solve(system.e()));
    return s -> {
      double square = shift * shift + s.imaginary * s.imaginary;
      var z = new Complex_F64(shift / square, s.imaginary / square); // 1 / (σ - s)
      UnaryOperator<Phasor> solver =
          b -> form.solve(z, b.map(part -> solved(lu, part))).times(-z.real, -z.imaginary);
      return refined(s, solver);
    };
  }

  private static double[] solved(SparseLu lu, double[] b) {
    double[] x = b.clone();
    synchronized (lu) {
      lu.solve(x);
    }
    return x;
  }

  private Optional<Phasor> refined(Complex_F64 s, UnaryOperator<Phasor> solver) {
    Phasor x = solver.apply(load);
    for (int round = 0; round < 3; round++) {
      Phasor change = solver.apply(resolvent.residual(s, load, x));
      x = x.plus(1, 0, change);
      Phasor moved = change.mappedBy(system.c());
      Phasor y = outputs(x);
      if (IntStream.range(0, y.size()).allMatch(i -> moved.abs(i) <= SETTLED * y.abs(i))) {
        return Optional.of(y);
      }
    }
    return Optional.empty();
  }

  /** The limit at 0 Hz, where A is often singular though the output is finite. */
  private Phasor atRest() {
    List<double[]> terms = Deflation.of(system.e(), system.a(), kinematic).expansion(system.b());
    Phasor y = outputs(Phasor.real(terms.get(0)));
    double[] gains = new double[y.size()];
    Entries.forEach(system.c(), (i, j, value) -> gains[i] = Math.max(gains[i], Math.abs(value)));
    for (double[] term : terms.subList(1, terms.size())) {
      Phasor drift = Phasor.real(term);
      Phasor seen = drift.mappedBy(system.c());
      for (int i = 0; i < gains.length; i++) {
        if (seen.abs(i) > NEGLIGIBLE * gains[i] * drift.largest()) {
          y.re()[i] = Double.POSITIVE_INFINITY;
        }
      }
    }
    return y;
  }

  /** Whether any chain of entries leads from the input to each output. */
  boolean[] reaches() {
    List<DMatrixSparseCSC> links = new ArrayList<>(List.of(system.e(), system.a()));
    // Without a diagonal, equation i need not be the one that determines state i.
    if (IntStream.range(0, system.states())
        .anyMatch(i -> system.e().get(i, i) == 0 && system.a().get(i, i) == 0)) {
      links.addAll(List.of(Sparse.transposed(system.e()), Sparse.transposed(system.a())));
    }
    var reached = new BitSet();
    Entries.forEach(system.b(), (i, j, value) -> reached.set(i));
    Deque<Integer> waiting = new ArrayDeque<>(reached.stream().boxed().toList());
    while (!waiting.isEmpty()) {
      int j = waiting.remove();
      for (DMatrixSparseCSC link : links) {
        for (int k = link.col_idx[j]; k < link.col_idx[j + 1]; k++) {
          if (!reached.get(link.nz_rows[k])) {
            reached.set(link.nz_rows[k]);
            waiting.add(link.nz_rows[k]);
          }
        }
      }
    }
    boolean[] reaches = new boolean[system.outputs()];
    Entries.forEach(system.c(), (i, j, value) -> reaches[i] |= reached.get(j));
    Entries.forEach(system.d(), (i, j, value) -> reaches[i] = true);
    return reaches;
  }
}

package portsplit.analysis;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.Sparse;
import portsplit.algebra.SparseLu;
import portsplit.model.RunException;
import portsplit.model.StateSpace;

/**
 * The lowest eigenvalues λ of {@code E x' = A x} that are not 0. They are the largest of {@code (σ
 * E - A)⁻¹ E}, as {@code μ = 1 / (σ - λ)}: from the dense matrix if it is small, and else by
 * Arnoldi's method. The shift σ is 0 at first. Eigenvalues far above the lowest get a shift of
 * their own.
 */
final class Spectrum {
  /** All eigenvalues of this many states take a moment, some seconds, and a minute. */
  private static final int QUICK = 150;

  static final int MODEST = 600;
  private static final int MOST_DENSE = 1500;

  /** An eigenvalue this much above the shift has lost as many digits. */
  private static final double RANGE = 1e5;

  private static final int MOST_SHIFTS = 12;
  private static final double TOLERANCE = 1e-10;
  private static final double EQUAL = 1e-6;
  private static final int MOST_VECTORS = 600;

  final Deflation deflation;
  private final LinearisedSystem system;
  private final Resolvent resolvent;
  private final int size;
  private final int wanted;

  /** From the lowest up, with both of each complex pair. */
  private final List<Eigenpair> found = new ArrayList<>();

  private int finite = -1;
  private double error;

  /** The vector is found when it is asked for. */
  record Eigenpair(Complex_F64 value, Supplier<Phasor> vector) {
    double size() {
      return Math.hypot(value.real, value.imaginary);
    }
  }

  /** Of a system that may be unstable, all eigenvalues are found if that is soon done. */
  Spectrum(LinearisedSystem system, int count) {
    this.system = system;
    size = system.equations.states();
    deflation = Deflation.of(system.equations.e(), system.equations.a(), system.kinematic);
    resolvent = new Resolvent(deflation.e(), deflation.a());
    boolean all = size <= (system.passive() ? QUICK : MODEST);
    wanted = all ? size : count;
    double shift = 0;
    for (int k = 0; k < MOST_SHIFTS && size > deflation.removed(); k++) {
      List<Eigenpair> pass = all ? dense(shift) : iterated(shift);
      double top = top(pass, shift);
      while (found.size() < pass.size() && pass.get(found.size()).size() <= top) {
        found.add(pass.get(found.size()));
      }
      if (modes().size() >= wanted || found.size() >= finite()) {
        return;
      }
      // Beside a very low eigenvalue, the iteration may not even see the next.
      double next = found.size() < pass.size() ? pass.get(found.size()).size() : 10 * top;
      shift = Math.min(0.7 * next, top * RANGE / 10);
    }
    if (size > deflation.removed()) {
      throw new RunException("the modes cannot be found, since round-off hides the higher ones");
    }
  }

  /** The size up to which a pass is trusted. */
  private static double top(List<Eigenpair> pass, double shift) {
    return RANGE * (shift > 0 || pass.isEmpty() ? shift : pass.get(0).size());
  }

  /**
   * From the lowest up; of a complex pair, the upper one. There may be more than were asked for.
   */
  List<Eigenpair> modes() {
    return found.stream().filter(pair -> pair.value.imaginary >= 0).toList();
  }

  /** Whether the system has no others. */
  boolean complete() {
    return found.size() == finite || size == deflation.removed();
  }

  /** The relative error of the eigenvalues if the iteration has not converged; else 0. */
  double error() {
    return error;
  }

  /** The infinite eigenvalues are those at 0 once E and A have changed places. */
  private int finite() {
    if (finite < 0) {
      StateSpace whole = system.equations;
      finite =
          size - deflation.removed() - Deflation.of(whole.a(), whole.e(), new BitSet()).removed();
    }
    return finite;
  }

  private SparseLu factors(double shift) {
    try {
      return resolvent.at(shift);
    } catch (SparseLu.SingularException e) {
      throw new RunException("the modes cannot be found, since round-off hides a stiffness", e);
    }
  }

  private List<Eigenpair> dense(double shift) {
    var matrix = new Hessenberg(factors(shift).solve(deflation.e()));
    return pairs(matrix, shift).stream().limit(Math.max(0, finite())).toList();
  }

  private static List<Eigenpair> pairs(Hessenberg matrix, double shift) {
    List<Eigenpair> pairs = new ArrayList<>();
    for (Complex_F64 mu : matrix.eigenvalues()) {
      double length = Math.hypot(mu.real, mu.imaginary);
      int seed = pairs.size();
      pairs.add(
          new Eigenpair(
              length > 0
                  ? new Complex_F64(
                      shift - mu.real / length / length, mu.imaginary / length / length)
                  : new Complex_F64(Double.NEGATIVE_INFINITY, 0),
              () -> matrix.eigenvector(mu, seed)));
    }
    pairs.sort(Comparator.comparingDouble(Eigenpair::size));
    return pairs;
  }

  /** Starts anew from more vectors while there may be more equal eigenvalues than it can see. */
  private List<Eigenpair> iterated(double shift) {
    SparseLu lu = factors(shift);
    UnaryOperator<double[]> operator =
        x -> {
          double[] image = new double[size];
          Sparse.addProduct(1, deflation.e(), x, image);
          lu.solve(image);
          return image;
        };
    for (int starts = 2; ; starts *= 2) {
      List<Eigenpair> pairs =
          converged(new Arnoldi(operator, system.metric(), starts), starts, shift);
      double[] sizes =
          pairs.stream()
              .filter(pair -> pair.value.imaginary >= 0)
              .limit(wanted)
              .mapToDouble(Eigenpair::size)
              .toArray();
      if (starts >= wanted || pairs.size() == finite || !repeats(sizes, starts, 0)) {
        return pairs;
      }
    }
  }

  /** Whether this many of some rising values are equal, or differ by less than the noise. */
  static boolean repeats(double[] values, int times, double noise) {
    return IntStream.range(times - 1, values.length)
        .anyMatch(i -> values[i] - values[i + 1 - times] <= EQUAL * values[i] + noise);
  }

  private List<Eigenpair> converged(Arnoldi space, int starts, double shift) {
    double room = Runtime.getRuntime().maxMemory() / (24.0 * size);
    double most = Math.min(room, Math.max(MOST_VECTORS, 8 * wanted));
    for (int count = 4 * wanted + 6 * starts + 8; ; count += count / 2) {
      if (size <= MOST_DENSE && (2 * count > size || count > most)) {
        return dense(shift);
      }
      boolean more = space.grow(count);
      DMatrixSparseCSC projected = space.projected();
      List<Eigenpair> pairs =
          projected.numCols == 0 ? List.of() : pairs(new Hessenberg(projected), shift);
      List<Eigenpair> kept = more ? needed(pairs, shift) : pairs.stream().limit(finite()).toList();
      double top = top(pairs, shift);
      double worst =
          kept.stream()
              .filter(pair -> pair.value.imaginary >= 0 && pair.size() <= top)
              .mapToDouble(pair -> space.residual(pair.vector.get()) * distance(pair, shift))
              .max()
              .orElse(0);
      if (worst <= TOLERANCE || !more || (size > MOST_DENSE && 1.5 * count > most)) {
        error = Math.max(error, worst > TOLERANCE ? worst : 0);
        return kept.stream()
            .map(pair -> new Eigenpair(pair.value, () -> space.expanded(pair.vector.get())))
            .toList();
      }
    }
  }

  private static double distance(Eigenpair pair, double shift) {
    return Math.hypot(pair.value.real - shift, pair.value.imaginary);
  }

  /** The wanted ones, and all as near to the shift as one of that size can be far from it. */
  private List<Eigenpair> needed(List<Eigenpair> pairs, double shift) {
    double reach =
        pairs.stream()
            .filter(pair -> pair.value.imaginary >= 0)
            .limit(wanted)
            .mapToDouble(Eigenpair::size)
            .max()
            .orElse(0);
    return pairs.stream().filter(pair -> distance(pair, shift) <= shift + reach).toList();
  }
}

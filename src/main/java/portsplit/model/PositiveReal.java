package portsplit.model;

import static portsplit.algebra.Dense.above;
import static portsplit.algebra.Dense.beside;
import static portsplit.algebra.Dense.identity;
import static portsplit.algebra.Dense.inverse;
import static portsplit.algebra.Dense.norm;
import static portsplit.algebra.Dense.product;
import static portsplit.algebra.Dense.scaled;
import static portsplit.algebra.Dense.sum;
import static portsplit.algebra.Dense.symmetric;
import static portsplit.algebra.Dense.transposed;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import portsplit.algebra.Balancing;
import portsplit.algebra.Dense;

/**
 * Finds the energy {@code ½ xᵀ X x} of a small passive model in any coordinates: an X for which
 *
 * <pre>{@code
 * [ -AᵀX - XA   Cᵀ - XB ]
 * [  C - BᵀX    R       ]   is semi-definite, with R = D + Dᵀ.
 * }</pre>
 *
 * For a definite R that is a Riccati inequality. Where R is singular, {@code X B = Cᵀ} fixes a part
 * of X, and a smaller problem of the same kind is left.
 */
final class PositiveReal {
  /** The work grows as the cube of the number of states. */
  static final int MOST_STATES = 400;

  /** What counts as 0 beside the terms that it is made of. */
  private static final double ZERO = 1e-9;

  /** The gain of energy that is let through as round-off, against the fastest rate. */
  private static final double ROUND_OFF = 1e-11;

  /** Beyond this condition of X, the ledger would lose too many digits. */
  private static final double WORST_CONDITION = 1e9;

  private static final double SINGULAR = 1e13;
  private static final int MOST_DOUBLINGS = 60;

  private final DMatrixRMaj a;
  private final DMatrixRMaj b;
  private final DMatrixRMaj c;
  private final DMatrixRMaj r;

  /** No energy was found. The message says why, as a clause about the model. */
  static final class NotFound extends RuntimeException {
    private static final long serialVersionUID = 1;

    NotFound(String why) {
      super(why);
    }
  }

  private PositiveReal(DMatrixRMaj a, DMatrixRMaj b, DMatrixRMaj c, DMatrixRMaj r) {
    this.a = a;
    this.b = b;
    this.c = c;
    this.r = r;
  }

  /** X, for a model with {@code E = I} and as many inputs as outputs. */
  static DMatrixRMaj energy(StateSpace model) {
    double[] weights = Balancing.weights(model.a());
    DMatrixRMaj w = CommonOps_DDRM.diag(weights);
    DMatrixRMaj back = CommonOps_DDRM.diag(Arrays.stream(weights).map(x -> 1 / x).toArray());
    var balanced =
        new PositiveReal(
            product(w, Dense.of(model.a()), back),
            product(w, Dense.of(model.b())),
            product(Dense.of(model.c()), back),
            scaled(2, symmetric(Dense.of(model.d()))));
    DMatrixRMaj x = symmetric(balanced.solution(true));
    balanced.verify(x);
    return product(w, x, w);
  }

  /** The eigenvectors of a symmetric matrix, apart by whether their values are 0. */
  private record Split(DMatrixRMaj zero, DMatrixRMaj positive, double least) {
    /** The positive ones are scaled so that the matrix is the identity on them. */
    static Split of(DMatrixRMaj matrix) {
      int n = matrix.numRows;
      var split = new Split(new DMatrixRMaj(n, 0), new DMatrixRMaj(n, 0), 0);
      var eigen = DecompositionFactory_DDRM.eig(n, true, true);
      if (n > 0 && !(Double.isFinite(norm(matrix)) && eigen.decompose(symmetric(matrix)))) {
        throw unsolved();
      }
      for (int i = 0; i < n; i++) {
        double value = eigen.getEigenvalue(i).real;
        DMatrixRMaj vector = Objects.requireNonNull(eigen.getEigenVector(i));
        split =
            value > ZERO
                ? new Split(
                    split.zero,
                    beside(split.positive, scaled(1 / Math.sqrt(value), vector)),
                    split.least)
                : new Split(
                    beside(split.zero, vector), split.positive, Math.min(split.least, value));
      }
      return split;
    }
  }

  private static NotFound unsolved() {
    return new NotFound("is not passive, or too nearly lossless for the Riccati equation to tell");
  }

  private static NotFound active(boolean first, String why) {
    return first ? new NotFound("is not passive, since " + why) : unsolved();
  }

  private double rate() {
    return norm(a) > 0 ? norm(a) : 1;
  }

  /** The same problem in other combinations of the ports, which are the columns. */
  private PositiveReal withPorts(DMatrixRMaj ports) {
    DMatrixRMaj rows = transposed(ports);
    return new PositiveReal(a, product(b, ports), product(rows, c), product(rows, r, ports));
  }

  /** With ports whose gain is about 1 at the fastest rate. */
  private PositiveReal normalised() {
    double[] factors = new double[r.numRows];
    for (int k = 0; k < factors.length; k++) {
      double size =
          Math.abs(r.get(k, k))
              + norm(CommonOps_DDRM.extractColumn(b, k, null))
                  * norm(CommonOps_DDRM.extractRow(c, k, null))
                  / rate();
      factors[k] = size > 0 ? 1 / Math.sqrt(size) : 1;
    }
    return withPorts(CommonOps_DDRM.diag(factors));
  }

  /** {@code first} tells whether this is the model itself, of which a message can speak. */
  private DMatrixRMaj solution(boolean first) {
    if (a.numRows == 0) {
      return a;
    }
    PositiveReal problem = normalised();
    Split ports = Split.of(problem.r);
    if (ports.least < -ZERO) {
      throw active(first, "D + D' is not positive semi-definite");
    }
    PositiveReal regular = problem.withPorts(ports.positive);
    return ports.zero.numCols == 0
        ? regular.ofRegular(first)
        : regular.deflated(problem.withPorts(ports.zero), first);
  }

  /**
   * For further ports with {@code R = 0}, scaled to {@code C₂ B₂ = I}. With {@code x = V z + B₂ w}
   * and {@code C₂ V = 0}, the energy is that of z plus {@code ½ |w|²}, and w is an input to z.
   */
  private DMatrixRMaj deflated(PositiveReal singular, boolean first) {
    DMatrixRMaj gain = scaled(1 / rate(), product(singular.c, singular.b));
    Split split = Split.of(gain);
    PositiveReal idle = singular.withPorts(split.zero);
    if (split.least < -ZERO
        || norm(sum(gain, -1, transposed(gain))) > ZERO
        || norm(idle.b) > Math.sqrt(ZERO) * norm(singular.b)
        || norm(idle.c) > Math.sqrt(ZERO) * norm(singular.c)) {
      throw active(first, "C B is not symmetric and positive definite where D is 0");
    } else if (split.positive.numCols == 0) {
      return ofRegular(first);
    }
    PositiveReal fixed = singular.withPorts(scaled(1 / Math.sqrt(rate()), split.positive));
    DMatrixRMaj v = kernel(fixed.c);
    DMatrixRMaj left = sum(transposed(v), -1, product(transposed(v), fixed.b, fixed.c));
    DMatrixRMaj ca = scaled(-1, product(fixed.c, a));
    DMatrixRMaj cross = sum(transposed(product(c, fixed.b)), -1, product(fixed.c, b));
    DMatrixRMaj own = scaled(2, symmetric(product(ca, fixed.b)));
    double noise = ROUND_OFF / 100 * norm(ca) * norm(fixed.b);
    var rest =
        new PositiveReal(
            product(left, a, v),
            product(left, beside(product(a, fixed.b), b)),
            product(above(ca, c), v),
            above(
                beside(scaled(norm(own) > noise ? 1 : 0, own), cross),
                beside(transposed(cross), r)));
    return sum(
        product(transposed(left), rest.solution(false), left),
        1,
        product(transposed(fixed.c), fixed.c));
  }

  /** An orthonormal basis of what these independent rows do not see. */
  private static DMatrixRMaj kernel(DMatrixRMaj rows) {
    int n = rows.numCols;
    var qr = DecompositionFactory_DDRM.qr(n, rows.numRows);
    if (rows.numRows >= n) {
      return new DMatrixRMaj(n, 0);
    } else if (!qr.decompose(transposed(rows))) {
      throw unsolved();
    }
    return CommonOps_DDRM.extract(qr.getQ(null, false), 0, n, rows.numRows, n);
  }

  /**
   * For {@code R = I}. A port that is lossless at rest, as one that answers with a velocity is,
   * leaves the Riccati equation no margin. The model in {@code 1/s} has the same energies, and in
   * it that port has {@code R = 0}.
   */
  private DMatrixRMaj ofRegular(boolean first) {
    DMatrixRMaj slow = inverse(a);
    if (!(norm(slow) * norm(a) < SINGULAR)) {
      return swapped().ofRegular(false);
    }
    DMatrixRMaj held = product(slow, b);
    DMatrixRMaj atRest = sum(r, -2, symmetric(product(c, held)));
    double terms = 1 + norm(c) * norm(held);
    Split ports = Split.of(scaled(1 / terms, atRest));
    if (ports.least < -ZERO) {
      throw active(first, "it gives out power under a constant input");
    } else if (ports.zero.numCols > 0 && norm(b) * norm(c) > 0) {
      var reciprocal = new PositiveReal(slow, held, scaled(-1, product(c, slow)), atRest);
      PositiveReal lossless = reciprocal.withPorts(ports.zero);
      return reciprocal
          .withPorts(scaled(1 / Math.sqrt(terms), ports.positive))
          .deflated(lossless.normalised(), false);
    }
    double shift = Math.sqrt(norm(a) / norm(slow));
    double size = norm(b) * norm(c) > 0 ? norm(c) / norm(b) : 1;
    DMatrixRMaj least = riccati(shift, ROUND_OFF * size * rate()).orElseThrow(() -> unsolved());
    // The least energy is nearly singular. The more loss is asked for, the rounder it gets.
    return DoubleStream.of(1e-2, 1e-4, 1e-6, 1e-8)
        .mapToObj(margin -> riccati(shift, margin * size * rate()))
        .flatMap(Optional::stream)
        .findFirst()
        .orElse(least);
  }

  /** With inputs and outputs swapped, the energies are the same, and a pole at 0 is a zero. */
  private PositiveReal swapped() {
    var inverse = new PositiveReal(sum(a, -2, product(b, c)), b, scaled(-1, c), r);
    if (!(norm(inverse(inverse.a)) * norm(inverse.a) < SINGULAR)) {
      throw unsolved();
    }
    return inverse;
  }

  /**
   * The least X with {@code FᵀX + XF + X B Bᵀ X + CᵀC + margin · I = 0} and {@code F = A - B C}, by
   * the doubling algorithm. If there is one, the iterates rise to it.
   */
  private Optional<DMatrixRMaj> riccati(double shift, double margin) {
    DMatrixRMaj one = identity(a.numRows);
    DMatrixRMaj f = sum(sum(a, -1, product(b, c)), -shift, one);
    DMatrixRMaj back = inverse(f);
    DMatrixRMaj gain = product(back, b, transposed(b));
    DMatrixRMaj cost = sum(product(transposed(c), c), margin, one);
    DMatrixRMaj w = scaled(2 * shift, inverse(sum(transposed(f), -1, product(cost, gain))));
    DMatrixRMaj e = sum(one, 1, transposed(w));
    DMatrixRMaj g = product(gain, w);
    DMatrixRMaj x = product(w, cost, back);
    for (int k = 0; k < MOST_DOUBLINGS; k++) {
      DMatrixRMaj t = inverse(sum(one, -1, product(g, x)));
      DMatrixRMaj te = product(t, e);
      DMatrixRMaj rise = product(transposed(e), x, te);
      if (!(CommonOps_DDRM.trace(rise) >= -ZERO * norm(x)) || !(norm(rise) < 1e100)) {
        break;
      } else if (norm(rise) <= Math.ulp(norm(x))) {
        return Optional.of(x);
      }
      g = symmetric(sum(g, 1, product(e, t, g, transposed(e))));
      x = symmetric(sum(x, 1, rise));
      e = product(e, te);
    }
    return Optional.empty();
  }

  /** The guarantee rests on this check alone, made in the coordinates in which {@code X = I}. */
  private void verify(DMatrixRMaj x) {
    var cholesky = DecompositionFactory_DDRM.chol(true);
    if (!Double.isFinite(norm(x)) || !cholesky.decompose(x.copy())) {
      throw unsolved();
    }
    DMatrixRMaj root = transposed(cholesky.getT(null));
    DMatrixRMaj back = inverse(root);
    double condition = 0;
    for (int i = 0; i < x.numRows; i++) {
      condition =
          Math.max(
              condition, x.get(i, i) * Math.pow(norm(CommonOps_DDRM.extractRow(back, i, null)), 2));
    }
    if (condition > WORST_CONDITION) {
      throw new NotFound("has an energy that round-off would hide in these coordinates");
    }
    PositiveReal own =
        new PositiveReal(product(root, a, back), product(root, b), product(c, back), r)
            .normalised();
    double rate = own.rate();
    DMatrixRMaj cross = scaled(1 / Math.sqrt(rate), sum(transposed(own.c), -1, own.b));
    DMatrixRMaj loss =
        above(beside(scaled(-2 / rate, symmetric(own.a)), cross), beside(transposed(cross), own.r));
    if (!DecompositionFactory_DDRM.chol(true)
        .decompose(sum(loss, ROUND_OFF, identity(loss.numRows)))) {
      throw unsolved();
    }
  }
}

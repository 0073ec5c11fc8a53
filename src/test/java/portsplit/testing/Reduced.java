package portsplit.testing;

import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import portsplit.model.Matrices;

/**
 * A random model with two ports, beside its reduction by hand to {@code z' = A z + B u}, {@code y =
 * C z + D u}. Its states are {@code X z + Xu u}, and its energy is {@code ½ zᵀ H z}.
 */
public record Reduced(
    Matrices model,
    SimpleMatrix a,
    SimpleMatrix b,
    SimpleMatrix c,
    SimpleMatrix d,
    SimpleMatrix x,
    SimpleMatrix xu,
    SimpleMatrix h) {

  /** The kinds of models. */
  public enum Kind {
    STRUCTURE,
    FREE_BODY,
    MASSLESS_NODES,
    PORT_WITHOUT_MASS,
    FULL_E,
    FEEDTHROUGH,
    SINGULAR_E,
    SKEWED_SINGULAR_E,
    CONSTRAINT_FORCES
  }

  /** The size is the number of differential states; it is even. */
  public static Reduced of(Kind kind, int size) {
    var random = new Random(kind.name().hashCode());
    return switch (kind) {
      case STRUCTURE -> structure(random, size / 2, 0, false);
      case FREE_BODY -> structure(random, size / 2, 0, true);
      case MASSLESS_NODES -> structure(random, size / 2, 2, false);
      case PORT_WITHOUT_MASS -> dampedTip(random, size / 2);
      case FULL_E -> descriptor(random, size, 0, false, false);
      case FEEDTHROUGH -> descriptor(random, size, 0, true, false);
      case SINGULAR_E -> descriptor(random, size, 3, true, false);
      case SKEWED_SINGULAR_E -> descriptor(random, size, 3, false, true);
      case CONSTRAINT_FORCES -> constrained(random, size);
    };
  }

  private static SimpleMatrix any(Random random, int rows, int columns) {
    return SimpleMatrix.random_DDRM(rows, columns, -1, 1, random).scale(2 / Math.sqrt(rows));
  }

  private static SimpleMatrix definite(Random random, int size) {
    SimpleMatrix root = any(random, size, size);
    return root.mult(root.transpose()).plus(SimpleMatrix.identity(size));
  }

  private static SimpleMatrix skew(Random random, int size) {
    SimpleMatrix half = any(random, size, size);
    return half.minus(half.transpose());
  }

  private static SimpleMatrix zero(int rows, int columns) {
    return new SimpleMatrix(rows, columns);
  }

  private static SimpleMatrix diagonal(SimpleMatrix first, SimpleMatrix second) {
    return first.combine(first.getNumRows(), first.getNumCols(), second);
  }

  /** Nodes without mass or damping are condensed statically: {@code q = T q₁}. */
  private static Reduced structure(Random random, int n, int massless, boolean free) {
    int all = n + massless;
    SimpleMatrix k = definite(random, all).scale(3);
    SimpleMatrix damping = definite(random, n).scale(0.05);
    if (free) {
      SimpleMatrix centre = SimpleMatrix.identity(n).minus(SimpleMatrix.filled(n, n, 1.0 / n));
      k = centre.mult(k).mult(centre);
    }
    SimpleMatrix m = definite(random, n);
    SimpleMatrix b = any(random, n, 2);
    SimpleMatrix t = SimpleMatrix.identity(n);
    if (massless > 0) {
      t =
          t.concatRows(
              k.extractMatrix(n, all, n, all).solve(k.extractMatrix(n, all, 0, n)).negative());
    }
    SimpleMatrix condensed = t.transpose().mult(k).mult(t);
    return new Reduced(
        Matrices.secondOrder(
            diagonal(m, zero(massless, massless)).getDDRM(),
            diagonal(damping, zero(massless, massless)).getDDRM(),
            k.getDDRM(),
            b.concatRows(zero(massless, 2)).getDDRM()),
        zero(n, n)
            .concatColumns(SimpleMatrix.identity(n))
            .concatRows(m.solve(condensed.concatColumns(damping)).negative()),
        zero(n, 2).concatRows(m.solve(b)),
        zero(2, n).concatColumns(b.transpose()),
        zero(2, 2),
        diagonal(t, t),
        zero(2 * all, 2),
        diagonal(condensed, m));
  }

  /** The last node has dampers and both ports, but no mass, so its speed is algebraic. */
  private static Reduced dampedTip(Random random, int n) {
    int all = n + 1;
    SimpleMatrix m = diagonal(definite(random, n), zero(1, 1));
    SimpleMatrix damping = definite(random, all).scale(0.5);
    SimpleMatrix k = definite(random, all);
    SimpleMatrix b = any(random, all, 2);
    SimpleMatrix input = zero(all, 2).concatRows(b);
    return eliminated(
        Matrices.secondOrder(m.getDDRM(), damping.getDDRM(), k.getDDRM(), b.getDDRM()),
        diagonal(SimpleMatrix.identity(all), m.extractMatrix(0, n, 0, n)),
        diagonal(k, m.extractMatrix(0, n, 0, n)),
        zero(all, all)
            .concatColumns(SimpleMatrix.identity(all), zero(all, 2))
            .concatRows(k.concatColumns(damping).negative().concatColumns(b))
            .concatRows(input.transpose().concatColumns(zero(2, 2))),
        SimpleMatrix.identity(2 * all));
  }

  /**
   * Skewed, V multiplies the states and the equations, so that neither kernel of E lies along the
   * axes.
   */
  private static Reduced descriptor(
      Random random, int n, int algebraic, boolean fed, boolean skewed) {
    int all = n + algebraic;
    SimpleMatrix e = definite(random, n);
    SimpleMatrix j = skew(random, all);
    SimpleMatrix w = definite(random, all + 2).scale(0.2);
    SimpleMatrix r = w.extractMatrix(0, all, 0, all);
    SimpleMatrix p = w.extractMatrix(0, all, all, all + 2).scale(fed ? 1 : 0);
    SimpleMatrix s = w.extractMatrix(all, all + 2, all, all + 2).scale(fed ? 1 : 0);
    SimpleMatrix gyrator = skew(random, 2).scale(fed ? 1 : 0);
    SimpleMatrix b = any(random, all, 2);
    SimpleMatrix v =
        skewed ? definite(random, all).plus(skew(random, all)) : SimpleMatrix.identity(all);
    SimpleMatrix q = v.invert();
    Matrices model =
        Matrices.descriptor(
                v.mult(diagonal(e, zero(algebraic, algebraic))).mult(q).getDDRM(),
                v.mult(j).mult(v.transpose()).getDDRM(),
                v.mult(r).mult(v.transpose()).getDDRM(),
                q.transpose().mult(q).getDDRM(),
                v.mult(b).getDDRM())
            .feedthrough(v.mult(p).getDDRM(), s.getDDRM(), gyrator.getDDRM());
    return eliminated(
        model,
        e,
        e,
        j.minus(r)
            .concatColumns(b.minus(p))
            .concatRows(b.plus(p).transpose().concatColumns(s.plus(gyrator))),
        v);
  }

  /** Solves for the last states in {@code (E z', 0, y) = system · (z, those, u)}. */
  private static Reduced eliminated(
      Matrices model, SimpleMatrix e, SimpleMatrix h, SimpleMatrix system, SimpleMatrix v) {
    int n = e.getNumRows();
    int all = v.getNumRows();
    SimpleMatrix whole = zero(all + 2, n + 2); // (z, those, u) from (z, u)
    whole.insertIntoThis(0, 0, SimpleMatrix.identity(n));
    whole.insertIntoThis(all, n, SimpleMatrix.identity(2));
    if (all > n) {
      SimpleMatrix rest = system.rows(n, all).mult(whole).negative();
      whole.insertIntoThis(n, 0, system.extractMatrix(n, all, n, all).solve(rest));
    }
    SimpleMatrix rates = e.solve(system.rows(0, n).mult(whole));
    SimpleMatrix outputs = system.rows(all, all + 2).mult(whole);
    SimpleMatrix states = v.mult(whole.rows(0, all));
    return new Reduced(
        model,
        rates.cols(0, n),
        rates.cols(n, n + 2),
        outputs.cols(0, n),
        outputs.cols(n, n + 2),
        states.cols(0, n),
        states.cols(n, n + 2),
        h);
  }

  /** Index 2: {@code E x' = F x + G λ + B u} with {@code Gᵀ x = 0}, so that {@code x = T z}. */
  private static Reduced constrained(Random random, int n) {
    int all = n + 2;
    SimpleMatrix e = definite(random, all);
    SimpleMatrix j = skew(random, all);
    SimpleMatrix r = definite(random, all).scale(0.1);
    SimpleMatrix b = any(random, all, 2);
    SimpleMatrix tie = any(random, n, 2);
    SimpleMatrix t = SimpleMatrix.identity(n).concatRows(tie.transpose());
    SimpleMatrix g = tie.concatRows(SimpleMatrix.identity(2).negative());
    SimpleMatrix h = t.transpose().mult(e).mult(t);
    SimpleMatrix forces = j.minus(r).mult(t).concatColumns(b);
    SimpleMatrix rates = h.solve(t.transpose().mult(forces));
    SimpleMatrix lambda = forces.minus(e.mult(t).mult(rates)).rows(n, all);
    return new Reduced(
        Matrices.descriptor(
            diagonal(e, zero(2, 2)).getDDRM(),
            j.concatColumns(g)
                .concatRows(g.transpose().negative().concatColumns(zero(2, 2)))
                .getDDRM(),
            diagonal(r, zero(2, 2)).getDDRM(),
            null,
            b.concatRows(zero(2, 2)).getDDRM()),
        rates.cols(0, n),
        rates.cols(n, n + 2),
        b.transpose().mult(t),
        zero(2, 2),
        t.concatRows(lambda.cols(0, n)),
        zero(all, 2).concatRows(lambda.cols(n, n + 2)),
        h);
  }
}

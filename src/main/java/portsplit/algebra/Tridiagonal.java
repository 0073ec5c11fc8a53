package portsplit.algebra;

/**
 * The factors of {@code diag(ground) + L}, where L is the Laplacian of a path with the weights
 * {@code link}. Eliminating in these terms never subtracts, so a light mass between stiff springs
 * keeps all its digits at any step size.
 */
public final class Tridiagonal {
  /** One over each pivot. */
  public final double[] inverse;

  /** The share of each node that passes to the next: link over pivot. */
  public final double[] share;

  /** {@code link[i]} joins the nodes {@code i} and {@code i + 1}; the last is 0. */
  public Tridiagonal(double[] ground, double[] link) {
    inverse = new double[ground.length];
    share = new double[ground.length];
    double passed = 0;
    for (int i = 0; i < ground.length; i++) {
      double own = ground[i] + passed;
      inverse[i] = 1 / (own + link[i]);
      share[i] = link[i] * inverse[i];
      passed = share[i] * own;
    }
  }

  /** Replaces the right-hand side by the solution. */
  public void solve(double[] b) {
    for (int i = 1; i < b.length; i++) {
      b[i] += share[i - 1] * b[i - 1];
    }
    double next = 0;
    for (int i = b.length - 1; i >= 0; i--) {
      next = inverse[i] * b[i] + share[i] * next;
      b[i] = next;
    }
  }
}

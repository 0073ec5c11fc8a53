package portsplit.units;

import java.util.Arrays;

/**
 * How a Co-Simulation step is cut into equal pieces, and the weights that turn the outputs at their
 * ends into a mean.
 *
 * <p>The wiring takes the {@link #sent} mean, so by that one it does no work. The {@link #better}
 * one, of a higher order, shows the residual. An output with feedthrough has a stale first end,
 * made with the old input, which would cost the second order; its weight is 0 where there is a
 * choice.
 */
enum Quadrature {
  WHOLE(shares(1, 1), shares(1, 1), shares(1, 1), shares(1, 1)),
  /** Trapezoid against Simpson; with feedthrough the midpoint, and nothing better. */
  HALVES(shares(1, 2, 1), shares(1, 4, 1), shares(0, 1, 0), shares(0, 1, 0)),
  /** Trapezoid against Simpson's 3/8; with feedthrough the open trapezoid against Radau. */
  THIRDS(shares(1, 2, 2, 1), shares(1, 3, 3, 1), shares(0, 1, 1, 0), shares(0, 3, 0, 1));

  @SuppressWarnings("ImmutableEnumChecker") // never changed, and never handed out
  private final double[][] weights;

  Quadrature(double[]... weights) {
    this.weights = weights;
  }

  private static double[] shares(double... parts) {
    double sum = Arrays.stream(parts).sum();
    return Arrays.stream(parts).map(part -> part / sum).toArray();
  }

  /** The cheapest for an output, by whether it has feedthrough and whether it has a residual. */
  static Quadrature needed(boolean feedthrough, boolean port) {
    return feedthrough && port ? THIRDS : feedthrough || port ? HALVES : WHOLE;
  }

  int pieces() {
    return weights[0].length - 1;
  }

  double sent(boolean feedthrough, int end) {
    return weights[feedthrough ? 2 : 0][end];
  }

  double better(boolean feedthrough, int end) {
    return weights[feedthrough ? 3 : 1][end];
  }
}

package portsplit.solver;

import portsplit.model.Chain;

/**
 * Midpoint steps of a chain in O(n). With the positions eliminated, the mean velocities solve the
 * tridiagonal system {@code (m + δ/2 r + δ²/4 K) v = p - δ/2 K q + δ/2 f}.
 *
 * <p>This class handles both ends: the ports, the wall and the coupling spring. Its subclasses
 * sweep over the free chain between them.
 */
abstract class ChainSolver extends Solver {
  final Chain chain;
  final int last;
  private final boolean sprung;
  private final double coupling;
  private final double wall;

  /** The mean velocities of the first and the last mass, left by {@link #sweep}. */
  double headVelocity;

  double tailVelocity;

  ChainSolver(Chain chain, double[][] rows) {
    super(chain, rows);
    this.chain = chain;
    last = chain.masses() - 1;
    sprung = chain.coupling().isPresent();
    coupling = chain.coupling().orElse(0);
    wall = chain.stiffnessAt(last);
  }

  /** Steps the masses with no force but their springs and dampers; returns {@code Σ r v²}. */
  abstract double sweep(double step);

  /** {@code Σ p²/m + Σ k Δq²} over the masses and the springs between them. */
  abstract double twiceInnerEnergy();

  /** The spring from mass {@code i} to the next mass; 0 if there is none. */
  final double innerStiffness(int i) {
    return i < last ? chain.stiffnessAt(i) : 0;
  }

  /** What mass {@code i} puts on the diagonal, apart from its inner springs. */
  final double ground(int i, double half) {
    double springs = (i == 0 ? coupling : 0) + (i == last ? wall : 0);
    return chain.massAt(i) + half * (chain.dampingAt(i) + half * springs);
  }

  private double stretch() {
    return sprung ? state(2 * last + 2) : 0;
  }

  @Override
  public final double energy() {
    double end = state(2 * last + 1);
    return (twiceInnerEnergy() + wall * end * end + coupling * stretch() * stretch()) / 2;
  }

  @Override
  public final void output(double[] y) {
    y[0] = state(0) / chain.massAt(0);
    y[1] = state(2 * last) / chain.massAt(last);
    if (sprung) {
      y[2] = coupling * stretch();
    }
  }

  @Override
  final double step(double step, double[] u, double[] sum) {
    double half = step / 2;
    double head = state(0);
    double tail = state(2 * last);
    double pulled = sprung ? stretch() + half * u[2] : 0;
    setState(0, head + half * (u[0] - coupling * pulled));
    setState(2 * last, state(2 * last) + half * (u[1] - wall * state(2 * last + 1)));
    double loss = step * sweep(step);
    setState(0, 2 * chain.massAt(0) * headVelocity - head);
    setState(2 * last, 2 * chain.massAt(last) * tailVelocity - tail);
    sum[0] += headVelocity;
    sum[1] += tailVelocity;
    if (sprung) {
      sum[2] += coupling * (pulled + half * headVelocity);
      setState(2 * last + 2, stretch() + step * (headVelocity + u[2]));
    }
    return loss;
  }
}

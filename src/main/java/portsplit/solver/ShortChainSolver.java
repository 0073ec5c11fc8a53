package portsplit.solver;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import portsplit.algebra.Tridiagonal;
import portsplit.model.Chain;

/** One sweep along the chain and one back. The state keeps the model's order. */
final class ShortChainSolver extends ChainSolver {
  private final double[] mass;
  private final double[] stiffness;
  private final double[] damping;
  private final double[] right;
  private Tridiagonal factors = new Tridiagonal(new double[0], new double[0]);

  ShortChainSolver(Chain chain) {
    super(chain, new double[1][chain.states().size()]);
    mass = perMass(chain::massAt);
    stiffness = perMass(this::innerStiffness);
    damping = perMass(chain::dampingAt);
    right = new double[chain.masses()];
  }

  private double[] perMass(IntToDoubleFunction value) {
    return IntStream.range(0, chain.masses()).mapToDouble(value).toArray();
  }

  @Override
  void factor(double step) {
    double half = step / 2;
    factors =
        new Tridiagonal(perMass(i -> ground(i, half)), perMass(i -> half * half * stiffness[i]));
  }

  @Override
  double sweep(double step) {
    double[] x = rows[0];
    double[] inverse = factors.inverse;
    double[] share = factors.share;
    double half = step / 2;
    double before = 0;
    double passed = 0;
    for (int i = 0; i < last; i++) {
      double pull = half * stiffness[i] * (x[2 * i + 3] - x[2 * i + 1]);
      right[i] = (x[2 * i] + (pull - before)) + passed;
      passed = share[i] * right[i];
      before = pull;
    }
    right[last] = (x[2 * last] - before) + passed;
    tailVelocity = flush(inverse[last] * right[last]);
    double next = 0;
    double loss = 0;
    for (int i = last; i >= 0; i--) {
      next = inverse[i] * right[i] + share[i] * next;
      double v = flush(next);
      x[2 * i] = 2 * mass[i] * v - x[2 * i];
      x[2 * i + 1] += step * v;
      loss += damping[i] * v * v;
    }
    headVelocity = flush(next);
    return loss;
  }

  @Override
  double twiceInnerEnergy() {
    double[] x = rows[0];
    double sum = x[2 * last] * x[2 * last] / mass[last];
    for (int i = 0; i < last; i++) {
      double stretch = x[2 * i + 3] - x[2 * i + 1];
      sum += x[2 * i] * x[2 * i] / mass[i] + stiffness[i] * stretch * stretch;
    }
    return sum;
  }
}

package portsplit.solver;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import portsplit.algebra.Tridiagonal;
import portsplit.model.Chain;

/**
 * A tridiagonal sweep waits for each result before the next, so a long chain is cut into lanes that
 * are swept side by side, in loops that the compiler turns into vector instructions.
 *
 * <p>Mass {@code lane · depth + row} is kept at {@code [row][lane]}. Eliminating the rows from 1 on
 * leaves a small tridiagonal system for row 0, the lanes' first masses. Places past the last mass
 * hold loose unit masses at rest.
 */
final class LongChainSolver extends ChainSolver {
  /** Chains with more masses than this are long. */
  static final int THRESHOLD = 5000;

  private static final int LANES = 256;
  private static final double NEGLIGIBLE = 0x1p-72;

  private final int depth;
  private final double[][] mass;
  private final double[][] stiffness;
  private final double[][] damping;
  private final double[][] right;
  private final double[][] inverse;
  private final double[][] share;

  /** Each row's link to row 0. It decays along the lane, and is negligible from row `reach` on. */
  private final double[][] link;

  private int reach;
  private Tridiagonal firstRow = new Tridiagonal(new double[0], new double[0]);
  private final double[] carry = new double[LANES];
  private final double[] shifted = new double[LANES];
  private final double[] sums = new double[LANES];

  LongChainSolver(Chain chain) {
    super(chain, new double[2 * depth(chain) + 1][LANES]);
    depth = depth(chain);
    mass = table(chain::massAt, 1);
    stiffness = table(this::innerStiffness, 0);
    damping = table(chain::dampingAt, 0);
    right = new double[depth][LANES];
    inverse = new double[depth][];
    share = new double[depth][];
    link = new double[depth][];
  }

  private static int depth(Chain chain) {
    return (chain.masses() + LANES - 1) / LANES;
  }

  private double[] row(int row, IntToDoubleFunction value, double padding) {
    double[] values = new double[LANES];
    for (int lane = 0; lane < LANES; lane++) {
      int i = lane * depth + row;
      values[lane] = i <= last ? value.applyAsDouble(i) : padding;
    }
    return values;
  }

  private double[][] table(IntToDoubleFunction value, double padding) {
    double[][] table = new double[depth][];
    for (int row = 0; row < depth; row++) {
      put(table, row, row(row, value, padding));
    }
    return table;
  }

  /** Equal rows share one array, so the coefficients of a uniform chain stay in the cache. */
  private static void put(double[][] table, int row, double[] values) {
    table[row] = row > 0 && Arrays.equals(table[row - 1], values) ? table[row - 1] : values;
  }

  @Override
  public double state(int index) {
    return index / 2 > last ? rows[2 * depth][0] : rows[index % (2 * depth)][index / (2 * depth)];
  }

  @Override
  public void setState(int index, double value) {
    if (index / 2 > last) {
      rows[2 * depth][0] = value;
    } else {
      rows[index % (2 * depth)][index / (2 * depth)] = value;
    }
  }

  /** Eliminates as {@link Tridiagonal} does, with one more neighbour: the lane's first mass. */
  @Override
  void factor(double step) {
    double half = step / 2;
    double[] first = row(0, i -> ground(i, half), 1);
    double[] toFirst = row(0, i -> half * half * innerStiffness(i), 0);
    double[] passed = new double[LANES];
    inverse[0] = new double[LANES];
    share[0] = new double[LANES];
    reach = 1;
    for (int row = 1; row < depth; row++) {
      double[] ground = row(row, i -> ground(i, half), 1);
      double[] inverses = new double[LANES];
      double[] shares = new double[LANES];
      if (Arrays.stream(toFirst).anyMatch(value -> value != 0)) {
        link[reach++] = toFirst.clone();
      }
      for (int lane = 0; lane < LANES; lane++) {
        double own = ground[lane] + passed[lane];
        double next = half * half * stiffness[row][lane];
        inverses[lane] = 1 / (own + toFirst[lane] + next);
        shares[lane] = next * inverses[lane];
        passed[lane] = shares[lane] * own;
        first[lane] += toFirst[lane] * inverses[lane] * own;
        toFirst[lane] *= shares[lane];
        if (toFirst[lane] < NEGLIGIBLE * Math.min(first[lane], own)) {
          toFirst[lane] = 0;
        }
      }
      put(inverse, row, inverses);
      put(share, row, shares);
    }
    for (int lane = 1; lane < LANES; lane++) {
      first[lane] += passed[lane - 1];
    }
    firstRow = new Tridiagonal(first, toFirst);
  }

  /** The positions of the masses that follow those of this row. */
  private double[] following(int row) {
    if (row + 1 < depth) {
      return rows[2 * row + 3];
    }
    System.arraycopy(rows[1], 1, shifted, 0, LANES - 1);
    return shifted;
  }

  @Override
  double sweep(double step) {
    double[] first = right[0];
    Arrays.fill(carry, 0);
    for (int row = 0; row < depth; row++) {
      pull(step / 2, stiffness[row], rows[2 * row + 1], following(row), sums);
      eliminate(rows[2 * row], sums, share[row], carry, right[row]);
      if (row > 0 && row < reach) {
        addProducts(link[row], inverse[row], right[row], first);
      }
    }
    for (int lane = 1; lane < LANES; lane++) {
      first[lane] += carry[lane - 1];
    }
    firstRow.solve(first);
    Arrays.setAll(first, lane -> flush(first[lane]));

    double[] v = carry;
    System.arraycopy(first, 1, v, 0, LANES - 1);
    v[LANES - 1] = 0;
    Arrays.fill(sums, 0);
    for (int row = depth - 1; row >= 0; row--) {
      if (row == 0) {
        v = first;
      } else {
        if (row < reach) {
          addProducts(link[row], first, right[row]);
        }
        substitute(inverse[row], right[row], share[row], v);
      }
      move(step, mass[row], v, rows[2 * row], rows[2 * row + 1]);
      addProducts(damping[row], v, v, sums);
      if (row == last % depth) {
        tailVelocity = v[last / depth];
      }
    }
    headVelocity = first[0];
    return total(sums);
  }

  @Override
  double twiceInnerEnergy() {
    Arrays.fill(sums, 0);
    for (int row = 0; row < depth; row++) {
      addKinetic(rows[2 * row], mass[row], sums);
      addElastic(stiffness[row], rows[2 * row + 1], following(row), sums);
    }
    return total(sums);
  }

  // HotSpot vectorises only short loops that use one index for all arrays.

  private static void pull(double half, double[] k, double[] q, double[] next, double[] pull) {
    for (int l = 0; l < LANES; l++) {
      pull[l] = half * k[l] * (next[l] - q[l]);
    }
  }

  private static void eliminate(
      double[] p, double[] pull, double[] share, double[] carry, double[] right) {
    for (int l = 0; l < LANES; l++) {
      double value = flush(p[l] + (pull[l] + carry[l]));
      carry[l] = share[l] * value - pull[l];
      right[l] = value;
    }
  }

  private static void substitute(double[] inverse, double[] right, double[] share, double[] v) {
    for (int l = 0; l < LANES; l++) {
      v[l] = flush(inverse[l] * right[l] + share[l] * v[l]);
    }
  }

  private static void move(double step, double[] mass, double[] v, double[] p, double[] q) {
    for (int l = 0; l < LANES; l++) {
      double velocity = v[l];
      p[l] = 2 * mass[l] * velocity - p[l];
      q[l] += step * velocity;
    }
  }

  private static void addProducts(double[] a, double[] b, double[] sum) {
    for (int l = 0; l < LANES; l++) {
      sum[l] += a[l] * b[l];
    }
  }

  private static void addProducts(double[] a, double[] b, double[] c, double[] sum) {
    for (int l = 0; l < LANES; l++) {
      sum[l] += a[l] * b[l] * c[l];
    }
  }

  private static void addKinetic(double[] p, double[] mass, double[] sum) {
    for (int l = 0; l < LANES; l++) {
      sum[l] += p[l] * p[l] / mass[l];
    }
  }

  private static void addElastic(double[] k, double[] q, double[] next, double[] sum) {
    for (int l = 0; l < LANES; l++) {
      double stretch = next[l] - q[l];
      sum[l] += k[l] * stretch * stretch;
    }
  }

  private static double total(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum;
  }
}

package portsplit.solver;

import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import portsplit.algebra.Sparse;
import portsplit.model.Matrices;

/**
 * Many midpoint steps of a small unit as one product. With {@code z = (x, u)}, they give {@code z
 * += E z}, a sum of mean outputs {@code W z}, and a loss {@code zᵀ D z}. Repeated squaring makes E,
 * W and D from those of one step. Keeping E apart from the identity saves its digits.
 */
final class Propagator {
  /** An entry this much smaller than the largest of its row changes no result. */
  private static final double NEGLIGIBLE = 0x1p-60;

  private static final int BLOCK = 4;

  private final double step;
  private final int count;
  private final int states;
  private final int ports;

  // The rows of E, W and D in blocks of four, each with the columns that matter to it.
  private final int[] blockStart;
  private final int[] columns;
  private final double[] values;
  private final double[] z;
  private final double[] product;

  /** Whether a product beats stepping, for a unit with this many states and ports. */
  static boolean pays(int size, int count) {
    return count >= 8 && size <= 160 && 6L * count >= size;
  }

  /** Overwrites the solver's state. */
  Propagator(Solver solver, double step, int count) {
    this.step = step;
    this.count = count;
    Matrices matrices = solver.model.matrices();
    states = matrices.states().size();
    ports = matrices.ports().size();
    Steps one = Steps.single(solver, matrices, step);
    Steps all = one;
    for (int bit = Integer.highestOneBit(count) >> 1; bit > 0; bit >>= 1) {
      all = all.then(all);
      if ((count & bit) != 0) {
        all = all.then(one);
      }
    }
    double[][] rows = all.rows(Arrays.copyOf(Sparse.energyWeights(matrices.q()), states + ports));
    blockStart = new int[rows.length / BLOCK + 1];
    columns = new int[rows.length / BLOCK * (states + ports)];
    values = new double[BLOCK * columns.length];
    pack(rows);
    z = new double[states + ports];
    product = new double[rows.length];
  }

  private void pack(double[][] rows) {
    int kept = 0;
    for (int block = 0; block < rows.length / BLOCK; block++) {
      for (int column = 0; column < states + ports; column++) {
        boolean matters = false;
        for (int i = 0; i < BLOCK; i++) {
          values[BLOCK * kept + i] = rows[BLOCK * block + i][column];
          matters |= values[BLOCK * kept + i] != 0;
        }
        if (matters) {
          columns[kept++] = column;
        }
      }
      blockStart[block + 1] = kept;
    }
  }

  boolean covers(double otherStep, int otherCount) {
    return step == otherStep && count == otherCount;
  }

  /** Does what {@link Solver#stepwise} does. */
  double advance(double[] x, double[] u, double[] mean) {
    System.arraycopy(x, 0, z, 0, states);
    System.arraycopy(u, 0, z, states, ports);
    for (int block = 0; block < blockStart.length - 1; block++) {
      double a = 0;
      double b = 0;
      double c = 0;
      double d = 0;
      for (int k = blockStart[block], end = blockStart[block + 1]; k < end; k++) {
        double factor = z[columns[k]];
        a += values[BLOCK * k] * factor;
        b += values[BLOCK * k + 1] * factor;
        c += values[BLOCK * k + 2] * factor;
        d += values[BLOCK * k + 3] * factor;
      }
      product[BLOCK * block] = a;
      product[BLOCK * block + 1] = b;
      product[BLOCK * block + 2] = c;
      product[BLOCK * block + 3] = d;
    }
    for (int i = 0; i < states; i++) {
      x[i] = Solver.flush(x[i] + product[i]);
    }
    for (int port = 0; port < ports; port++) {
      mean[port] = product[states + port] / count;
    }
    double loss = 0;
    for (int i = 0; i < z.length; i++) {
      loss += z[i] * product[z.length + i];
    }
    return loss;
  }

  /** E, W and D of some number of steps. */
  private static final class Steps {
    private final double[][] e;
    private final double[][] w;
    private final double[][] d;

    Steps(double[][] e, double[][] w, double[][] d) {
      this.e = e;
      this.w = w;
      this.d = d;
    }

    static Steps single(Solver solver, Matrices matrices, double step) {
      double[] x = solver.rows[0];
      int ports = matrices.ports().size();
      int size = x.length + ports;
      DMatrixSparseCSC a = CommonOps_DSCC.transpose(matrices.a(), null, null);
      double[][] e = new double[size][size];
      double[][] w = new double[ports][size];
      double[][] effort = new double[size][size];
      double[][] resisted = new double[size][size];
      double[] mean = new double[ports];
      for (int j = 0; j < size; j++) {
        double[] start = new double[size];
        start[j] = 1;
        System.arraycopy(start, 0, x, 0, x.length);
        solver.stepwise(step, 1, Arrays.copyOfRange(start, x.length, size), mean);
        double[] middle = new double[x.length];
        for (int i = 0; i < x.length; i++) {
          middle[i] = (x[i] + start[i]) / 2;
          e[i][j] = x[i] - start[i];
        }
        if (j < x.length && Math.abs(e[j][j]) < 0.25) {
          e[j][j] = step * Sparse.dot(a, j, middle); // the same number, without cancellation
        }
        for (int port = 0; port < ports; port++) {
          w[port][j] = mean[port];
        }
        Sparse.addProduct(1, matrices.q(), middle, effort[j]);
        Sparse.addProduct(step, matrices.r(), effort[j], resisted[j]);
      }
      return new Steps(e, w, plusProduct(new double[size][size], effort, transpose(resisted)));
    }

    /** These steps, then the next: with {@code T = I + E}, add {@code E' T, W' T, Tᵀ D' T}. */
    Steps then(Steps next) {
      double[][] dt = plusProduct(next.d, next.d, e);
      return new Steps(
          plusProduct(sum(e, next.e), next.e, e),
          plusProduct(sum(w, next.w), next.w, e),
          plusProduct(sum(d, dt), transpose(e), dt));
    }

    /** The rows of E for x, of W, and of D folded onto its upper triangle; padded to blocks. */
    double[][] rows(double[] weights) {
      int size = e.length;
      double[][] rows = new double[(2 * size + BLOCK - 1) / BLOCK * BLOCK][size];
      for (int i = 0; i < size; i++) {
        rows[i] = i < size - w.length ? e[i] : w[i - size + w.length];
        for (int j = i; j < size; j++) {
          rows[size + i][j] = i == j ? d[i][i] : d[i][j] + d[j][i];
        }
      }
      for (double[] row : rows) {
        double largest = 0;
        for (int j = 0; j < size; j++) {
          largest = Math.max(largest, weights[j] > 0 ? Math.abs(row[j]) / weights[j] : 0);
        }
        for (int j = 0; j < size; j++) {
          if (Math.abs(row[j]) < NEGLIGIBLE * largest * weights[j]) {
            row[j] = 0;
          }
        }
      }
      return rows;
    }

    /** {@code c + a b}. Row by row, this vectorises and skips the many zeros of {@code a}. */
    private static double[][] plusProduct(double[][] c, double[][] a, double[][] b) {
      double[][] result = new double[c.length][];
      for (int i = 0; i < c.length; i++) {
        double[] row = c[i].clone();
        for (int k = 0; k < b.length; k++) {
          if (a[i][k] != 0) {
            addScaled(a[i][k], b[k], row);
          }
        }
        for (int j = 0; j < row.length; j++) {
          row[j] = Solver.flush(row[j]);
        }
        result[i] = row;
      }
      return result;
    }

    private static void addScaled(double factor, double[] row, double[] sum) {
      for (int j = 0; j < sum.length; j++) {
        sum[j] += factor * row[j];
      }
    }

    private static double[][] sum(double[][] a, double[][] b) {
      double[][] result = new double[a.length][];
      for (int i = 0; i < a.length; i++) {
        result[i] = a[i].clone();
        addScaled(1, b[i], result[i]);
      }
      return result;
    }

    private static double[][] transpose(double[][] a) {
      double[][] result = new double[a.length][a.length];
      for (int i = 0; i < a.length; i++) {
        for (int j = 0; j < a.length; j++) {
          result[j][i] = a[i][j];
        }
      }
      return result;
    }
  }
}

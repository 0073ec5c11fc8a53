package portsplit.solver;

import java.util.Arrays;
import portsplit.algebra.Sparse;

/** Moves a unit by a {@link Flow}, in one product that skips the flow's zeros. */
final class Propagator {
  /** An entry this much smaller than the largest of its row changes no result. */
  private static final double NEGLIGIBLE = 0x1p-60;

  private static final int BLOCK = 4;

  private final int count;
  private final int states;
  private final int inputs;

  // The rows of E, Y and D in blocks of four, each with the columns that matter to it.
  private final int[] blockStart;
  private final int[] columns;
  private final double[] values;
  private final double[] z;
  private final double[] product;

  /** Whether a product beats stepping, for a unit with this many states and ports. */
  static boolean pays(int size, int count) {
    return count >= 8 && size <= 160 && 6L * count >= size;
  }

  /** Many midpoint steps with a held input. Overwrites the solver's state. */
  static Propagator ofMidpointSteps(Solver solver, double step, int count) {
    Flow flow = Flow.ofMidpointStep(solver, step).repeated(count);
    return new Propagator(flow, count, Sparse.energyWeights(solver.model.matrices().q()));
  }

  static Propagator of(Flow flow) {
    return new Propagator(flow, 1, new double[0]);
  }

  /**
   * Packs the flow.
   *
   * @param count the number of means that its outputs are the sum of
   * @param weights of the first entries of z, by which negligible entries are found and dropped
   */
  private Propagator(Flow flow, int count, double[] weights) {
    this.count = count;
    states = flow.states();
    inputs = flow.y.length;
    double[][] rows = rows(flow, Arrays.copyOf(weights, states + inputs));
    blockStart = new int[rows.length / BLOCK + 1];
    columns = new int[rows.length / BLOCK * (states + inputs)];
    values = new double[BLOCK * columns.length];
    pack(rows);
    z = new double[states + inputs];
    product = new double[rows.length];
  }

  /** The rows of E for x, of Y, and of D folded onto its upper triangle; padded to blocks. */
  private static double[][] rows(Flow flow, double[] weights) {
    int size = flow.e.length;
    double[][] d = flow.d;
    double[][] rows = new double[(2 * size + BLOCK - 1) / BLOCK * BLOCK][size];
    for (int i = 0; i < size; i++) {
      rows[i] = (i < flow.states() ? flow.e[i] : flow.y[i - flow.states()]).clone();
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

  private void pack(double[][] rows) {
    int kept = 0;
    for (int block = 0; block < rows.length / BLOCK; block++) {
      for (int column = 0; column < states + inputs; column++) {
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

  /** Moves x, writes the moments of the output, and returns the energy lost. */
  double advance(double[] x, double[] u, double[] mean) {
    System.arraycopy(x, 0, z, 0, states);
    System.arraycopy(u, 0, z, states, inputs);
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
    for (int i = 0; i < inputs; i++) {
      mean[i] = product[states + i] / count;
    }
    double loss = 0;
    for (int i = 0; i < z.length; i++) {
      loss += z[i] * product[z.length + i];
    }
    return loss;
  }
}

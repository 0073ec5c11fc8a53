package portsplit.solver;

import java.util.Arrays;
import portsplit.algebra.DenseColumns;
import portsplit.algebra.Legendre;
import portsplit.algebra.RecentValues;
import portsplit.algebra.Sparse;
import portsplit.model.RunException;
import portsplit.model.Structure;

/**
 * The exact flow of modes that do not act on each other: {@code η'' + d η' + ω² η = f}. It is a
 * {@link Flow} for each mode, with {@code z = (η, η', the moments of f)}, so its work grows only as
 * their number. Each entry of a matrix here is an array over the modes; an empty one is 0.
 */
final class ModalFlow {
  private static final double[] ZERO = {};

  /** A step this short, times the rate, comes from a series of so many terms. */
  private static final double SERIES_REACH = 0.25;

  private static final int TERMS = 14;

  private final int count;
  private final int moments;
  private final int size;
  private final double[] squares;
  private final double[] damping;

  /** The columns of B. */
  private final double[][] loads;

  private final double rate;
  private final double precision;
  private final double[][][][] halves = new double[2][][][];
  private final RecentValues<Step> steps = new RecentValues<>(64, this::step);
  private final double[][] z;
  private final double[] sum;

  /** {@code (η, η') += E z}, the moments {@code Y z} of η', and the loss {@code zᵀ D z}. */
  @SuppressWarnings("ArrayRecordComponent") // never compared
  private record Step(double[][][] e, double[][][] y, double[][][] d) {}

  ModalFlow(Structure structure, int moments) {
    this.moments = moments;
    count = structure.size();
    size = 2 + moments;
    squares = Sparse.diagonalOf(structure.body.stiffness);
    damping = Sparse.diagonalOf(structure.damping);
    loads = new double[structure.loads.numCols][];
    Arrays.setAll(loads, port -> Sparse.column(structure.loads, port, 1));
    double fastest = 0;
    for (int i = 0; i < count; i++) {
      fastest = Math.max(fastest, Math.sqrt(squares[i]) + damping[i]);
    }
    rate = fastest;
    precision = structure.origin().orElseThrow().modes.frequencyError();
    for (int half = 0; half < 2; half++) {
      double[][] restriction = Legendre.restriction(moments, half, 2);
      halves[half] = zeros(size, size);
      for (int i = 0; i < size; i++) {
        for (int j = i; j < (i < 2 ? i + 1 : size); j++) {
          halves[half][i][j] = constant(i < 2 ? 1 : restriction[i - 2][j - 2]);
        }
      }
    }
    z = new double[size][count];
    sum = new double[count];
  }

  /** A bound on the energy norm of the flow. */
  double rate() {
    return rate;
  }

  private Step step(double span) {
    if (!Double.isFinite(span * rate)) {
      throw new RunException("a step of " + span + " s takes the matrices out of range");
    }
    return span * rate <= SERIES_REACH ? series(span) : doubled(steps.get(span / 2), span);
  }

  /** Picard's iteration, on the Legendre coefficients of η and η'. */
  private Step series(double span) {
    int stages = moments + TERMS;
    double[][][] e = zeros(2, size);
    double[][][] speeds = zeros(stages, size);
    double[][][] resisted = zeros(stages, size);
    for (int j = 0; j < size; j++) {
      double[][] position = new double[stages][count];
      double[][] speed = new double[stages][count];
      double[][] force = new double[stages][count];
      for (int term = 0; term < TERMS; term++) {
        for (int k = 0; k < stages; k++) {
          forces(k == j - 2 ? 1 : 0, position[k], speed[k], force[k]);
        }
        integrate(j == 1 ? 1 : 0, span, force, speed);
        integrate(j == 0 ? 1 : 0, span, speed, position);
      }
      e[0][j] = times(speed[0], constant(span));
      e[1][j] = times(force[0], constant(span));
      for (int k = 0; k < stages; k++) {
        speeds[k][j] = speed[k];
        resisted[k][j] = times(times(speed[k], damping), constant(span));
      }
    }
    return new Step(e, Arrays.copyOf(speeds, moments), product(transposed(speeds), resisted));
  }

  private void forces(double load, double[] position, double[] speed, double[] force) {
    for (int i = 0; i < count; i++) {
      force[i] = load - damping[i] * speed[i] - squares[i] * position[i];
    }
  }

  private void integrate(double start, double span, double[][] slope, double[][] value) {
    for (int k = 0; k < value.length; k++) {
      Arrays.fill(value[k], k == 0 ? start : 0);
      double below = k == 0 ? 0.5 : Legendre.xi(k);
      DenseColumns.addOne(value[k], count, slope[Math.max(0, k - 1)], span * below);
      if (k + 1 < value.length) {
        DenseColumns.addOne(value[k], count, slope[k + 1], -span * Legendre.xi(k + 1));
      }
    }
  }

  /** Each half has its own z, which is T times that of the whole. */
  private Step doubled(Step half, double span) {
    var whole = new Step(zeros(2, size), zeros(moments, size), zeros(size, size));
    for (int part = 0; part < 2; part++) {
      double[][][] t =
          Arrays.stream(halves[part]).map(double[][]::clone).toArray(double[][][]::new);
      double[][][] back = zeros(moments, moments);
      for (int j = 0; j < size; j++) {
        for (int i = 0; i < size; i++) {
          if (i < 2 && part == 1) {
            t[i][j] = whole.e[i][j].clone();
            DenseColumns.addOne(t[i][j], i == j ? count : 0, halves[0][i][i], 1);
          } else if (i >= 2 && j >= i) {
            back[j - 2][i - 2] = times(t[i][j], constant(0.5));
          }
        }
      }
      addProduct(half.e, t, whole.e);
      addProduct(back, product(half.y, t), whole.y);
      addProduct(transposed(t), product(half.d, t), whole.d);
    }
    turnExactly(whole.e, span);
    return whole;
  }

  /**
   * Each doubling would double the error in a swinging mode's size, so it takes the closed form.
   */
  private void turnExactly(double[][][] e, double span) {
    for (int i = 0; i < count; i++) {
      double decay = damping[i] / 2;
      double turn = Math.sqrt(squares[i] - decay * decay);
      if (turn > decay && turn * span > 1) {
        double left = Solver.flush(Math.exp(-decay * span));
        double cos = left * Math.cos(turn * span);
        double sin = left * Math.sin(turn * span) / turn;
        e[0][0][i] = cos + decay * sin - 1;
        e[0][1][i] = sin;
        e[1][0][i] = -squares[i] * sin;
        e[1][1][i] = cos - decay * sin - 1;
      }
    }
  }

  /** Writes the moments of the output. With {@code move}, it moves x and returns the loss. */
  double advance(double[] x, double span, double[] u, double[] mean, boolean move) {
    Step step = steps.get(span);
    System.arraycopy(x, 0, z[0], 0, count);
    System.arraycopy(x, count, z[1], 0, count);
    int used = 2;
    for (int k = 0; k < moments; k++) {
      Arrays.fill(z[2 + k], 0);
      for (int port = 0; port < loads.length; port++) {
        if (u[k * loads.length + port] != 0) {
          DenseColumns.addOne(z[2 + k], count, loads[port], u[k * loads.length + port]);
          used = 3 + k;
        }
      }
    }
    for (int k = 0; k < moments; k++) {
      apply(step.y[k], used);
      for (int port = 0; port < loads.length; port++) {
        mean[k * loads.length + port] = DenseColumns.dot(loads[port], sum);
      }
    }
    double loss = 0;
    for (int row = 0; move && row < used; row++) {
      apply(step.d[row], used);
      loss += DenseColumns.dot(z[row], sum);
    }
    for (int row = 0; move && row < 2; row++) {
      apply(step.e[row], used);
      for (int i = 0; i < count; i++) {
        x[row * count + i] = Solver.flush(z[row][i] + sum[i]);
      }
    }
    return loss;
  }

  /** Leaves a row times z in {@link #sum}. */
  private void apply(double[][] row, int used) {
    Arrays.fill(sum, 0);
    for (int j = 0; j < used; j++) {
      addTimes(row[j], z[j], sum);
    }
  }

  /** Writes Z and W, as {@link MomentSolver#respond} does. */
  void respond(double span, double[] response, double[] effect) {
    Step step = steps.get(span);
    for (int k = 0; k < moments; k++) {
      for (int l = 0; l < moments; l++) {
        double[] energy = times(times(step.e[0][2 + k], squares), step.e[0][2 + l]);
        addTimes(step.e[1][2 + k], step.e[1][2 + l], energy);
        atPorts(step.y[k][2 + l], k, l, response);
        atPorts(energy, k, l, effect);
      }
    }
  }

  /** Writes {@code Bᵀ diag(values) B} as one block of a matrix over the ports' moments. */
  private void atPorts(double[] values, int k, int l, double[] matrix) {
    int ports = loads.length;
    for (int i = 0; i < ports; i++) {
      double[] weighted = times(loads[i], values);
      for (int j = 0; j <= i; j++) {
        double entry = DenseColumns.dot(weighted, loads[j]);
        matrix[(k * ports + i) * moments * ports + l * ports + j] = entry;
        matrix[(k * ports + j) * moments * ports + l * ports + i] = entry;
      }
    }
  }

  /** As {@link MomentSolver#modalDrift}. */
  double drift(double[] x, double time) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
      double energy = squares[i] * x[i] * x[i] + x[count + i] * x[count + i];
      double decay = Math.max(1, time * damping[i] / 2);
      sum += energy * squares[i] / (decay * decay);
    }
    return precision * Math.sqrt(sum);
  }

  private double[] constant(double value) {
    double[] all = new double[count];
    Arrays.fill(all, value);
    return all;
  }

  private double[] times(double[] a, double[] b) {
    double[] product = new double[count];
    addTimes(a, b, product);
    return product;
  }

  private static void addTimes(double[] a, double[] b, double[] to) {
    for (int i = 0; i < to.length; i++) {
      to[i] += a[i] * b[i];
    }
  }

  private static double[][][] zeros(int rows, int columns) {
    double[][][] matrix = new double[rows][columns][];
    for (double[][] row : matrix) {
      Arrays.fill(row, ZERO);
    }
    return matrix;
  }

  private static double[][][] transposed(double[][][] a) {
    double[][][] result = new double[a[0].length][a.length][];
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < result.length; j++) {
        result[j][i] = a[i][j];
      }
    }
    return result;
  }

  private double[][][] product(double[][][] a, double[][][] b) {
    double[][][] product = zeros(a.length, b[0].length);
    addProduct(a, b, product);
    return product;
  }

  private void addProduct(double[][][] a, double[][][] b, double[][][] to) {
    for (int i = 0; i < to.length; i++) {
      for (int j = 0; j < to[i].length; j++) {
        to[i][j] = to[i][j].length == 0 ? new double[count] : to[i][j];
        for (int k = 0; k < b.length; k++) {
          if (a[i][k].length > 0 && b[k][j].length > 0) {
            addTimes(a[i][k], b[k][j], to[i][j]);
          }
        }
      }
    }
  }
}

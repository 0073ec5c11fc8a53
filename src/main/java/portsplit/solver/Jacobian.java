package portsplit.solver;

import java.util.Arrays;
import java.util.stream.IntStream;
import portsplit.algebra.Colouring;
import portsplit.algebra.Entries;
import portsplit.algebra.MinimumDegree;

/**
 * The sparse matrix {@code ∂f/∂x}, at one evaluation for each colour of its columns.
 *
 * <p>What a model says of its derivatives and their pattern is not trusted, but checked against one
 * more difference each time. Wrong derivatives give way to differences, and a pattern that lacks
 * entries is widened column by column. So a model that declares nothing gets a sparse matrix too.
 */
final class Jacobian {
  private static final double INCREMENT = 0x1p-26;

  /** The share of a row by which the check may miss. */
  private static final double MISMATCH = 0.01;

  /** The rows and the entries of each column. */
  final int[][] rows;

  final double[][] values;

  private final Dynamics model;
  private final StateScales scales;
  private final double[] point;
  private final double[] base;
  private final double[] moved;
  private final double[] shift;
  private final double[] response;
  private final double[] bound;
  private final int[] all;
  private int[][] colours = {};
  private int[] order = {};
  private double time;
  private boolean directional = true;
  private int patience;
  private int misses;

  /** Takes, for each rate, the states that it is said to depend on. */
  Jacobian(Dynamics model, StateScales scales, int[][] dependencies) {
    this.model = model;
    this.scales = scales;
    int size = dependencies.length;
    point = new double[size];
    base = new double[size];
    moved = new double[size];
    shift = new double[size];
    response = new double[size];
    bound = new double[size];
    all = IntStream.range(0, size).toArray();
    var pattern = new Entries(size, size);
    for (int i = 0; i < size; i++) {
      pattern.add(i, i, 1);
      for (int j : dependencies[i]) {
        pattern.add(i, j, 1);
      }
    }
    var matrix = pattern.matrix();
    rows = new int[size][];
    values = new double[size][];
    for (int j = 0; j < size; j++) {
      rows[j] = Arrays.copyOfRange(matrix.nz_rows, matrix.col_idx[j], matrix.col_idx[j + 1]);
      values[j] = new double[rows[j].length];
    }
    analyse();
  }

  private void analyse() {
    colours = Colouring.groups(rows);
    var pattern = new Entries(rows.length, rows.length);
    for (int j = 0; j < rows.length; j++) {
      for (int i : rows[j]) {
        pattern.add(i, j, 1);
      }
    }
    order = MinimumDegree.order(pattern.matrix());
  }

  /** The order of elimination. */
  int[] order() {
    return order;
  }

  /** The evaluations that an update takes. */
  int cost() {
    return colours.length + 2;
  }

  /** Evaluates it at this point, well enough for steps up to the given length. */
  void update(double at, double[] states, double longest) {
    time = at;
    System.arraycopy(states, 0, point, 0, point.length);
    if (!model.rates(time, point, base)) {
      return;
    }
    directional = directional && fromDerivatives();
    if (directional && holds(longest)) {
      return;
    }
    for (int[] colour : colours) {
      difference(colour);
      store(colour);
    }
    if (holds(longest)) {
      directional = false;
    } else if (++misses > patience) {
      // A kink fails the check too, and a wider pattern does not help: search less often each time.
      patience = widen() ? 0 : 2 * patience + 1;
      misses = 0;
    }
  }

  private boolean fromDerivatives() {
    for (int[] colour : colours) {
      Arrays.fill(shift, 0);
      for (int j : colour) {
        shift[j] = 1;
      }
      if (!model.directionalDerivative(shift, response) || !finite(response)) {
        return false;
      }
      store(colour);
    }
    return true;
  }

  private void store(int[] columns) {
    for (int j : columns) {
      for (int k = 0; k < rows[j].length; k++) {
        values[j][k] = response[rows[j][k]] / shift[j];
      }
    }
  }

  /** Shifts these states away from zero, or else towards it, and takes the change of the rates. */
  private void difference(int[] columns) {
    System.arraycopy(point, 0, moved, 0, point.length);
    for (int side = 1; side >= -1; side -= 2) {
      for (int j : columns) {
        double size =
            Math.max(INCREMENT * scales.typical(j, Math.abs(point[j])), 10 * scales.noise[j]);
        // The check must not repeat the shifts that made the matrix.
        size *= StateScales.jitter(columns == all ? j + all.length : j);
        moved[j] = point[j] + side * Math.copySign(size, point[j]);
        shift[j] = moved[j] - point[j];
      }
      if (model.rates(time, moved, response) && finite(response)) {
        for (int i = 0; i < base.length; i++) {
          response[i] -= base[i];
        }
        return;
      }
    }
    Arrays.fill(response, 0);
  }

  /** Whether it predicts the change of the rates when all states are perturbed at once. */
  private boolean holds(double step) {
    difference(all);
    for (int i = 0; i < bound.length; i++) {
      bound[i] = MISMATCH * Math.abs(shift[i]) / step + 16 * Math.ulp(base[i]);
    }
    for (int j = 0; j < rows.length; j++) {
      for (int k = 0; k < rows[j].length; k++) {
        response[rows[j][k]] -= values[j][k] * shift[j];
        bound[rows[j][k]] += MISMATCH * Math.abs(values[j][k] * shift[j]);
      }
    }
    for (int i = 0; i < bound.length; i++) {
      if (!(Math.abs(response[i]) <= bound[i])) {
        return false;
      }
    }
    return true;
  }

  /** Takes each column on its own. Returns whether that found new entries. */
  private boolean widen() {
    boolean wider = false;
    int[] found = new int[rows.length];
    for (int j = 0; j < rows.length; j++) {
      int[] column = {j};
      difference(column);
      int count = 0;
      int known = 0;
      for (int i = 0; i < rows.length; i++) {
        boolean listed = known < rows[j].length && rows[j][known] == i;
        known += listed ? 1 : 0;
        if (listed || response[i] != 0) {
          found[count++] = i;
        }
      }
      if (count > known) {
        wider = true;
        rows[j] = Arrays.copyOf(found, count);
        values[j] = new double[count];
      }
      store(column);
    }
    if (wider) {
      analyse();
    }
    return wider;
  }

  static boolean finite(double[] values) {
    for (double value : values) {
      if (!Double.isFinite(value)) {
        return false;
      }
    }
    return true;
  }
}

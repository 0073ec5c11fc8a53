package portsplit.model;

import static portsplit.model.StructureCheck.ROUNDING;
import static portsplit.model.StructureCheck.ROUND_OFF;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.Cholesky;
import portsplit.algebra.Entries;
import portsplit.algebra.Supernodes;
import portsplit.algebra.TooDenseException;

/**
 * Checks that a symmetric matrix is positive semi-definite, and raises its diagonal where rounding
 * left it slightly indefinite. Each connected block is scaled to a unit diagonal and judged alone,
 * so that a repair touches no other.
 */
final class SemiDefinite {
  /** The least shift is found to within this factor. */
  private static final double PRECISION = 1.1;

  private final String name;
  private final DMatrixSparseCSC matrix;
  private final double[] scale;
  private final double[] raise;

  /** The position of each index within its block, or -1 before that block is reached. */
  private final int[] local;

  private record Pivots(Supernodes shape, DMatrixSparseCSC matrix) {}

  /** {@code scale} is the diagonal, or a floor where that is larger. */
  SemiDefinite(String name, DMatrixSparseCSC matrix, double[] scale) {
    this.name = name;
    this.matrix = matrix;
    this.scale = scale;
    raise = new double[scale.length];
    local = new int[scale.length];
    Arrays.fill(local, -1);
  }

  /** The matrix itself if it needs no repair. A repair is added to {@code notes}. */
  DMatrixSparseCSC repaired(List<String> notes) {
    int n = scale.length;
    for (int i = 0; i < n; i++) {
      if (matrix.get(i, i) < -ROUNDING * scale[i]) {
        throw refusal(entry(i, i) + " is negative");
      }
    }
    Entries.forEach(matrix, this::checkPair);
    int[] members = new int[n];
    for (int i = 0; i < n; i++) {
      if (local[i] < 0) {
        checkBlock(block(i, members));
      }
    }
    int most = 0;
    var result = new Entries(n, n);
    for (int i = 0; i < n; i++) {
      result.add(i, i, raise[i]);
      most = raise[i] > raise[most] ? i : most;
    }
    if (raise[most] == 0) {
      return matrix;
    }
    Numbers.finite(name + " after its repair", matrix.get(most, most) + raise[most]);
    notes.add(
        "%s was indefinite within rounding, so its diagonal was raised, most at %s, by %s"
            .formatted(name, entry(most, most), Numbers.text(raise[most], 3)));
    result.add(0, 0, 1, matrix);
    return result.matrix();
  }

  /** The 2 × 2 minors, whose failure is the easiest to act on. */
  private void checkPair(int j, int i, double value) {
    double bound = Math.sqrt(scale[i]) * Math.sqrt(scale[j]);
    if (Math.abs(value) > bound * (1 + 2 * ROUNDING)) {
      throw refusal(
          "%s, but %s and %s allow a size of at most %s"
              .formatted(entry(i, j), entry(i, i), entry(j, j), Numbers.text(bound, 6)));
    }
  }

  /** The indices connected to {@code first}, by a breadth-first search. */
  private int[] block(int first, int[] members) {
    int size = 0;
    local[first] = size;
    members[size++] = first;
    for (int next = 0; next < size; next++) {
      for (int p = matrix.col_idx[members[next]]; p < matrix.col_idx[members[next] + 1]; p++) {
        int i = matrix.nz_rows[p];
        if (local[i] < 0) {
          local[i] = size;
          members[size++] = i;
        }
      }
    }
    return Arrays.copyOf(members, size);
  }

  private void checkBlock(int[] block) {
    if (Arrays.stream(block).allMatch(j -> isDominant(matrix, j, scale[j]))) {
      return;
    }
    if (block.length == 1) {
      raise[block[0]] = -matrix.get(block[0], block[0]);
      return;
    }
    // Rounding errors add up along a row, so a row's shift is in proportion to its norm.
    double[] norm = new double[block.length];
    var scaled = new Entries(block.length, block.length);
    for (int j : block) {
      double squares = 0;
      for (int p = matrix.col_idx[j]; p < matrix.col_idx[j + 1]; p++) {
        int i = matrix.nz_rows[p];
        double value = matrix.nz_values[p] / (Math.sqrt(scale[i]) * Math.sqrt(scale[j]));
        scaled.add(local[i], local[j], value);
        squares += value * value;
      }
      norm[local[j]] = Math.sqrt(Math.max(1, squares));
    }
    Pivots pivots;
    try {
      DMatrixSparseCSC entries = scaled.matrix();
      pivots = new Pivots(new Supernodes(entries), entries);
    } catch (TooDenseException e) {
      throw new InputException(name + " is too large: " + e.getMessage());
    }
    if (failure(pivots, norm, ROUND_OFF) == Cholesky.ALL_POSITIVE) {
      return;
    }
    int failed = failure(pivots, norm, ROUNDING);
    if (failed != Cholesky.ALL_POSITIVE) {
      double needed = leastShift(pivots, norm, ROUNDING, block.length) * norm[failed];
      throw refusal(
          "%s is too small for the entries around it; the diagonal there would have to grow by %s%%"
              .formatted(entry(block[failed], block[failed]), Numbers.text(100 * needed, 2)));
    }
    double shift = leastShift(pivots, norm, ROUND_OFF, ROUNDING);
    for (int i : block) {
      raise[i] = shift * norm[local[i]] * scale[i];
    }
  }

  /** By Gershgorin's theorem, a block of such rows needs no factorisation. */
  static boolean isDominant(DMatrixSparseCSC matrix, int j, double scale) {
    double margin = 0;
    for (int p = matrix.col_idx[j]; p < matrix.col_idx[j + 1]; p++) {
      double value = matrix.nz_values[p];
      margin += matrix.nz_rows[p] == j ? value : -Math.abs(value);
    }
    return margin >= -ROUND_OFF * scale;
  }

  private static int failure(Pivots pivots, double[] norm, double shift) {
    double[] shifts = Arrays.stream(norm).map(size -> shift * size).toArray();
    return new Cholesky(pivots.shape, pivots.matrix, shifts).failure();
  }

  /** Bisects on a logarithmic scale. */
  private static double leastShift(Pivots pivots, double[] norm, double fails, double holds) {
    while (holds > PRECISION * fails) {
      double middle = Math.sqrt(fails * holds);
      if (failure(pivots, norm, middle) == Cholesky.ALL_POSITIVE) {
        holds = middle;
      } else {
        fails = middle;
      }
    }
    return holds;
  }

  private String entry(int i, int j) {
    return Numbers.entry(name, i, j, matrix.get(i, j));
  }

  private InputException refusal(String cause) {
    return new InputException(name + " is not positive semi-definite: " + cause);
  }
}

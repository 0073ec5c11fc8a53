package portsplit.model;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.Entries;
import portsplit.algebra.Sparse;

/**
 * Checks that matrices are skew, or symmetric and positive semi-definite, and repairs what rounding
 * can explain. No verdict depends on the physical units of the states: an entry is only compared
 * with quantities that scale as it does.
 */
final class StructureCheck {
  /** One unit in the fifth digit. */
  static final double ROUNDING = 1e-4;

  /** What a computation in double precision leaves behind. */
  static final double ROUND_OFF = 1e-13;

  private final List<String> notes = new ArrayList<>();

  List<String> notes() {
    return List.copyOf(notes);
  }

  /**
   * The least scale of each row of J and R, which lets a computed zero such as {@code J(1,1) =
   * 1e-17} through. The numbers {@code √Qᵢᵢ Mᵢⱼ √Qⱼⱼ} are rates in any units, and one that is
   * round-off beside the fastest rate of its states has no effect.
   */
  static double[] floor(
      DMatrixSparseCSC e, DMatrixSparseCSC q, DMatrixSparseCSC j, DMatrixSparseCSC r) {
    double[] root = new double[q.numCols];
    for (int i = 0; i < root.length; i++) {
      root[i] = e.get(i, i) > 0 ? Math.sqrt(q.get(i, i) / e.get(i, i)) : 0;
    }
    double[] floor = new double[root.length];
    Entries.Visitor raise =
        (row, column, value) -> {
          double least = ROUND_OFF / ROUNDING * Math.abs(value) * root[column] / root[row];
          if (Double.isFinite(least)) {
            floor[row] = Math.max(floor[row], least);
          }
        };
    Entries.forEach(j, raise);
    Entries.forEach(r, raise);
    return floor;
  }

  DMatrixSparseCSC skew(String name, DMatrixSparseCSC matrix, double[] floor) {
    return mirrored(name, matrix, -1, floor);
  }

  /**
   * {@code (M - Mᵀ) / 2}. It is 0 where rounding explains it, or where only one triangle is given:
   * {@link #semiDefinite} repairs the first and refuses the second.
   */
  DMatrixSparseCSC skewPart(String name, DMatrixSparseCSC matrix) {
    DMatrixSparseCSC skew = Sparse.sum(0.5, matrix, -0.5, Sparse.transposed(matrix));
    double[] root = Sparse.energyWeights(matrix);
    boolean[] found = new boolean[3]; // more than rounding; an entry above; one below
    Entries.forEach(
        skew, (i, j, value) -> found[0] |= 2 * Math.abs(value) > ROUNDING * root[i] * root[j]);
    Entries.forEach(
        matrix,
        (i, j, value) -> {
          found[1] |= i < j;
          found[2] |= i > j;
        });
    if (!(found[0] && found[1] && found[2])) {
      return new DMatrixSparseCSC(matrix.numRows, matrix.numCols);
    }
    notes.add(name + " is not symmetric, so its skew part is taken as gyroscopic");
    return skew;
  }

  /** For a product, whose factors a repair would not reach: only round-off is let through. */
  static void requireSemiDefinite(String name, DMatrixSparseCSC matrix) {
    DMatrixSparseCSC repaired = new StructureCheck().semiDefinite(name, matrix);
    double[] root = Sparse.energyWeights(repaired);
    Entries.forEach(
        Sparse.sum(1, repaired, -1, matrix),
        (i, j, change) -> {
          if (Math.abs(change) > ROUND_OFF * root[i] * root[j]) {
            throw new InputException(
                ("%s must be symmetric and positive semi-definite to the last digits, but %s is off"
                        + " by %s; save E and Q in full precision")
                    .formatted(
                        name,
                        Numbers.entry(name, i, j, matrix.get(i, j)),
                        Numbers.text(Math.abs(change), 3)));
          }
        });
  }

  DMatrixSparseCSC semiDefinite(String name, DMatrixSparseCSC matrix) {
    return semiDefinite(name, matrix, new double[matrix.numCols]);
  }

  DMatrixSparseCSC semiDefinite(String name, DMatrixSparseCSC matrix, double[] floor) {
    if (floor.length == 0) {
      return matrix;
    }
    double[] scale = floor.clone();
    for (int i = 0; i < scale.length; i++) {
      scale[i] = Math.max(scale[i], matrix.get(i, i));
    }
    return new SemiDefinite(name, mirrored(name, matrix, 1, scale), scale).repaired(notes);
  }

  /** {@code (M + sign · Mᵀ) / 2}, if that differs from M only by rounding. */
  private DMatrixSparseCSC mirrored(
      String name, DMatrixSparseCSC matrix, int sign, double[] scale) {
    if (sign > 0 && Sparse.isSymmetric(matrix)) {
      return matrix;
    }
    int n = matrix.numCols;
    var sum = new Entries(n, n);
    sum.add(0, 0, 1, matrix);
    Entries.forEach(matrix, (row, column, value) -> sum.add(column, row, -sign * value));
    DMatrixSparseCSC defect = sum.matrix();
    if (defect.nz_length == 0) {
      return matrix;
    }
    String property = sign > 0 ? "symmetric" : "skew-symmetric";
    double[] largest = {0};
    var result = new Entries(n, n);
    Entries.forEach(
        defect,
        (column, row, amount) -> {
          double a = matrix.get(row, column);
          double b = matrix.get(column, row);
          double size = Math.sqrt(scale[row]) * Math.sqrt(scale[column]);
          if (Math.abs(amount) > ROUNDING * Math.max(size, Math.max(Math.abs(a), Math.abs(b)))) {
            throw new InputException(
                name + " is not " + property + ": " + mismatch(name, matrix, row, column, sign));
          }
          largest[0] = Math.max(largest[0], Math.abs(amount) / 2);
          result.add(row, column, a / 2 + sign * b / 2);
        });
    Entries.forEach(
        matrix,
        (row, column, value) -> result.add(row, column, defect.get(row, column) == 0 ? value : 0));
    notes.add(
        "%s was made exactly %s; no entry moved by more than %s"
            .formatted(name, property, Numbers.text(largest[0], 3)));
    return result.matrix();
  }

  private static String mismatch(String name, DMatrixSparseCSC matrix, int i, int j, int sign) {
    double a = matrix.get(i, j);
    double b = matrix.get(j, i);
    if (i == j) {
      return Numbers.entry(name, i, i, a) + ", but its diagonal must be 0";
    }
    return "%s and %s %s %s"
        .formatted(
            Numbers.entry(name, i, j, a),
            Numbers.entry(name, j, i, b),
            sign > 0 ? "differ by" : "add up to",
            Numbers.text(sign > 0 ? Math.abs(a - b) : a + b, 3));
  }
}

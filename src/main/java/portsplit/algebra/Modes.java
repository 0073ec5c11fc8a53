package portsplit.algebra;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;

/**
 * The modes of an {@link Eigenproblem} within a basis, from the lowest up. Each shape ψ is scaled
 * to {@code ψᵀ S ψ = 1}, so that one without mass has a shape too. Its mass is {@code μ = ψᵀ M ψ},
 * its stiffness {@code 1 - σ μ}, and ω² their ratio.
 */
public final class Modes {
  private static final double EPSILON = Math.ulp(1.0);

  /** Masses that differ by more than this are beyond one pass. */
  private static final double ONE_PASS_RANGE = 1e12;

  /** A second pass of no more multiplications than this is always made. */
  private static final double CHEAP = 1e7;

  /** Below this share of the largest, a mass is the square of round-off. */
  private static final double DUST = 1e-26;

  private final Eigenproblem problem;
  private final double[][] basis;
  private final double error;
  private final double frequencyError;

  /** Each shape in terms of the basis. */
  private double[][] weights;

  private double[] masses;

  /** The basis V has {@code Vᵀ S V = I} within this error, and {@code Vᵀ M V} as given. */
  Modes(Eigenproblem problem, double[][] basis, double[][] projected, double error) {
    this.problem = problem;
    this.basis = basis;
    var eigen = SymmetricEigen.of(projected);
    weights = eigen.vectors();
    masses = eigen.values();
    int count = basis.length;
    boolean again =
        count == problem.size()
            || masses[0] > ONE_PASS_RANGE * masses[count - 1]
            || count * (problem.stiffness.nz_length + (double) count * problem.size()) < CHEAP;
    if (again) {
      projectAgain();
    }
    this.error = Math.max(error, 8 * EPSILON);
    frequencyError = again ? 8 * EPSILON : Math.max(error, EPSILON * count);
  }

  /** All modes. The work grows as the cube of the size. */
  public static Modes all(Eigenproblem problem) {
    double[][] basis = new double[problem.size()][];
    Arrays.setAll(basis, problem.factor::inverseRoot);
    return new Modes(
        problem, basis, gram(basis, x -> Sparse.transposedTimes(problem.mass, x), true), 0);
  }

  /**
   * The first pass leaves errors of ε times the condition of S in the low modes, and of ε times the
   * largest mass in the high ones. In these nearly true modes both matrices are nearly diagonal, so
   * a second pass with careful products finds every frequency to nearly all its digits.
   */
  private void projectAgain() {
    double[][] shapes = shapes();
    double[][] root = inverseRoot(gram(shapes, problem::load, false));
    double[][] inertia = gram(shapes, x -> careful(problem.mass, x), true);
    var eigen =
        SymmetricEigen.byRotations(
            gram(root, x -> DenseColumns.combined(inertia, x, x.length), true));
    weights = product(weights, product(root, eigen.vectors()));
    masses = eigen.values();
    shapes = product(shapes, product(root, eigen.vectors()));
    double[] diagonal = Sparse.diagonalOf(problem.mass);
    for (int i = 0; i < masses.length; i++) {
      double terms = weighted(diagonal, shapes[i]);
      masses[i] = masses[i] > Math.max(Sparse.CANCELLED * terms, DUST * masses[0]) ? masses[i] : 0;
    }
  }

  private static double weighted(double[] diagonal, double[] x) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += diagonal[i] * x[i] * x[i];
    }
    return sum;
  }

  private static double[] careful(DMatrixSparseCSC matrix, double[] x) {
    double[] y = new double[x.length];
    Arrays.setAll(y, i -> Sparse.carefulDot(matrix, i, x, 0));
    return y;
  }

  /** {@code Xᵀ A X}. Of each pair, A acts on the one that it makes smaller: the later or not. */
  private static double[][] gram(double[][] x, UnaryOperator<double[]> matrix, boolean later) {
    double[][] gram = new double[x.length][x.length];
    IntStream.range(0, x.length)
        .parallel()
        .forEach(
            j -> {
              double[] image = matrix.apply(x[j]);
              for (int i = later ? 0 : j; i < (later ? j + 1 : x.length); i++) {
                gram[i][j] = DenseColumns.dot(x[i], image);
                gram[j][i] = gram[i][j];
              }
            });
    return gram;
  }

  /** The columns of a triangular R with {@code Rᵀ A R = I}, by Gram and Schmidt. */
  private static double[][] inverseRoot(double[][] a) {
    int n = a.length;
    double[][] columns = new double[n][n];
    for (int j = 0; j < n; j++) {
      double[] parts = new double[j];
      for (int k = 0; k < j; k++) {
        parts[k] = -DenseColumns.dot(columns[k], a[j], k + 1);
      }
      columns[j][j] = 1;
      DenseColumns.addTo(columns[j], j, columns, parts, 0, j);
      double norm = Math.sqrt(a[j][j] - DenseColumns.dot(parts, parts));
      for (int i = 0; i <= j; i++) {
        columns[j][i] /= norm;
      }
    }
    return columns;
  }

  private static double[][] product(double[][] left, double[][] right) {
    return Arrays.stream(right)
        .parallel()
        .map(column -> DenseColumns.combined(left, column, left[0].length))
        .toArray(double[][]::new);
  }

  private double[][] shapes() {
    return product(basis, weights);
  }

  public int count() {
    return masses.length;
  }

  /** Whether the basis spans all rows. */
  public boolean complete() {
    return count() == problem.size();
  }

  /** μ; 0 for a motion without mass. */
  public double mass(int mode) {
    return masses[mode];
  }

  /** {@code ψᵀ K ψ}; 0 for a rigid motion. */
  public double stiffness(int mode) {
    double stiffness = 1 - problem.shift * masses[mode];
    return stiffness > 16 * EPSILON ? stiffness : 0;
  }

  /** ψ. */
  public double[] shape(int mode) {
    return DenseColumns.combined(basis, weights[mode], problem.size());
  }

  /** The entry of each shape in this row. */
  public double[] atRow(int row) {
    return inModes(Arrays.stream(basis).mapToDouble(vector -> vector[row]).toArray());
  }

  /** {@code ψᵀ load} for each mode. */
  public double[] loads(double[] load) {
    return inModes(DenseColumns.dots(load, load.length, basis, 0, basis.length));
  }

  /** A mode of a smaller basis that this one begins with, in these modes. */
  public double[] express(Modes smaller, int mode) {
    return inModes(smaller.weights[mode]);
  }

  private double[] inModes(double[] inBasis) {
    return DenseColumns.dots(inBasis, inBasis.length, weights, 0, count());
  }

  /** {@code Ψᵀ A Ψ} for a symmetric A, or with a sign of -1 for a skew one. */
  public double[][] projected(DMatrixSparseCSC matrix, int sign) {
    if (matrix.nz_length == 0) {
      return new double[count()][count()];
    }
    double[][] gram = gram(shapes(), x -> careful(matrix, x), false);
    for (int j = 0; sign < 0 && j < gram.length; j++) {
      gram[j][j] = 0;
      for (int i = j + 1; i < gram.length; i++) {
        gram[i][j] = -gram[i][j]; // the products were with Aᵀ
      }
    }
    return gram;
  }

  /** The relative error that the solves have left in the basis. */
  public double error() {
    return error;
  }

  /** The relative error of the frequencies, as those of this basis. */
  public double frequencyError() {
    return frequencyError;
  }

  /** The norm in S of what rounding each entry of a shape does to it. */
  public double roundOff(int mode) {
    return EPSILON * Math.sqrt(weighted(Sparse.diagonalOf(problem.stiffness), shape(mode)));
  }
}

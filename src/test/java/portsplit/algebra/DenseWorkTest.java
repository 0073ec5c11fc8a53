package portsplit.algebra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.ops.DConvertMatrixStruct;
import org.junit.jupiter.api.Test;

/** The Cholesky factorisation and the product, whose inner loops are dense. */
class DenseWorkTest {
  private final Random random = new Random(5);

  @Test
  void definitenessBeginsAtTheLeastEigenvalue() {
    for (int trial = 0; trial < 60; trial++) {
      int n = 1 + random.nextInt(130);
      double density = Math.pow(n, -1.2 * random.nextDouble());
      var matrix = new DMatrixRMaj(n, n);
      for (int i = 0; i < n; i++) {
        for (int j = 0; j <= i; j++) {
          matrix.set(i, j, random.nextDouble() < density ? random.nextGaussian() : 0);
          matrix.set(j, i, matrix.get(i, j));
        }
      }
      DMatrixSparseCSC stored = sparse(matrix);
      double least = leastEigenvalue(matrix);
      assertThat(failure(stored, i -> 1e-10 - least)).isEqualTo(Cholesky.ALL_POSITIVE);
      assertThat(failure(stored, i -> -1e-10 - least)).isNotNegative();
      int lowered = random.nextInt(n);
      assertThat(failure(stored, i -> i == lowered ? -10 : 1 - least)).isEqualTo(lowered);
    }
  }

  private static int failure(DMatrixSparseCSC matrix, IntToDoubleFunction shift) {
    double[] shifts = IntStream.range(0, matrix.numCols).mapToDouble(shift).toArray();
    return new Cholesky(new Supernodes(matrix), matrix, shifts).failure();
  }

  /** A cube of nodes with three rows each, joined to their 26 neighbours. */
  private DMatrixSparseCSC solid(int side) {
    int n = 3 * side * side * side;
    var entries = new Entries(n, n);
    for (int i = 0; i < n; i++) {
      entries.add(i, i, 1);
      for (int j = Math.max(0, i - 3 * (side * side + side + 2)); j < i; j++) {
        boolean near = random.nextInt(50) > 0;
        for (int stride = 3; stride < n; stride *= side) {
          near &= Math.abs(i / stride % side - j / stride % side) <= 1;
        }
        double spring = near ? random.nextDouble() : 0;
        entries.add(i, i, spring);
        entries.add(j, j, spring);
        entries.add(i, j, -spring);
        entries.add(j, i, -spring);
      }
    }
    return entries.matrix();
  }

  @Test
  void aFactorSolves() {
    for (int side : new int[] {1, 2, 5, 14}) {
      DMatrixSparseCSC matrix = solid(side);
      double[] x = random.doubles(matrix.numCols).toArray();
      double[] b = new double[x.length];
      Sparse.addProduct(1, matrix, x, b);
      assertThat(new Cholesky(matrix).solve(b)).containsExactly(x, within(1e-11));
    }
  }

  @Test
  void dissectionFillsACubeLessThanMinimumDegreeDoes() {
    int side = 24;
    int[][] graph = new int[side * side * side][];
    Arrays.setAll(
        graph,
        i ->
            IntStream.of(1, -1, side, -side, side * side, -side * side)
                .filter(d -> Math.floorDiv(i / Math.abs(d) % side + Integer.signum(d), side) == 0)
                .map(d -> i + d)
                .toArray());
    int[] weights = IntStream.generate(() -> 1).limit(graph.length).toArray();
    int[] order = NestedDissection.order(graph);
    assertThat(IntStream.of(order).sorted())
        .isEqualTo(IntStream.range(0, graph.length).boxed().toList());
    int[] other = MinimumDegree.order(Arrays.stream(graph).map(int[]::clone).toArray(int[][]::new));
    assertThat(new EliminationTree(graph, weights, order).work)
        .isLessThan(new EliminationTree(graph, weights, other).work);
  }

  @Test
  void fullMatricesAreMultiplied() {
    DMatrixRMaj left = RandomMatrices_DDRM.rectangle(261, 203, -1, 1, random);
    DMatrixRMaj right = RandomMatrices_DDRM.rectangle(203, 230, -1, 1, random);
    DMatrixSparseCSC product = MatrixProduct.of(sparse(left), sparse(right));
    assertThat(DConvertMatrixStruct.convert(product, (DMatrixRMaj) null).data)
        .containsExactly(CommonOps_DDRM.mult(left, right, null).data, within(1e-12));
  }

  private static double leastEigenvalue(DMatrixRMaj matrix) {
    var eigen = DecompositionFactory_DDRM.eig(matrix.numRows, false, true);
    assertThat(eigen.decompose(matrix.copy())).isTrue();
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < matrix.numRows; i++) {
      least = Math.min(least, eigen.getEigenvalue(i).real);
    }
    return least;
  }

  private static DMatrixSparseCSC sparse(DMatrixRMaj matrix) {
    return DConvertMatrixStruct.convert(matrix, (DMatrixSparseCSC) null, 0);
  }
}

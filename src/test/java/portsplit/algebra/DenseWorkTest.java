package portsplit.algebra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.ops.DConvertMatrixStruct;
import org.junit.jupiter.api.Test;

/** The check of definiteness and the product, whose inner loops are dense. */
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
      var check = new DefinitenessCheck(sparse(matrix));
      double least = leastEigenvalue(matrix);
      assertThat(check.firstFailure(i -> 1e-10 - least)).isEqualTo(DefinitenessCheck.ALL_POSITIVE);
      assertThat(check.firstFailure(i -> -1e-10 - least)).isNotNegative();
      int lowered = random.nextInt(n);
      assertThat(check.firstFailure(i -> i == lowered ? -10 : 1 - least)).isEqualTo(lowered);
    }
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

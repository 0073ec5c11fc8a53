package portsplit.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Random;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.ops.DConvertMatrixStruct;
import org.junit.jupiter.api.Test;
import portsplit.algebra.Entries;

class MatricesTest {
  private static final DMatrixRMaj J = square(0, 1, -1, 0);
  private static final DMatrixRMaj B = new DMatrixRMaj(2, 2, true, 1, 0, 0, 1);

  private final Random random = new Random(7);

  @Test
  void defaultsAndNames() {
    Matrices model = Matrices.of(J, null, null, B);
    assertThat(dense(model.r()).data).containsOnly(0);
    assertThat(dense(model.q()).data).containsExactly(1, 0, 0, 1);
    assertThat(Variable.names(model.states())).containsExactly("x[1]", "x[2]");
    assertThat(model.ports("in", "out").ports())
        .extracting(Port::name)
        .containsExactly("in", "out");
    assertThat(model.ports()).extracting(Port::name).containsExactly("port1", "port2");
    assertThat(Matrices.of(J, null, null, new DMatrixRMaj(2, 0)).ports()).isEmpty();
    refused(() -> model.ports("in"), "expected 2, but got 1");
    refused(() -> model.ports("in", "in"), "two ports are named 'in'");
    refused(() -> model.ports("in", "a b"), "'a b' cannot name a port");
  }

  @Test
  void everyKindOfMatrixIsCopied() {
    DMatrixRMaj q = square(2, -1, -1, 3);
    var triplets = DConvertMatrixStruct.convert(q, (DMatrixSparseTriplet) null, 0);
    var columns = DConvertMatrixStruct.convert(q, (DMatrixSparseCSC) null, 0);
    for (DMatrix given : new DMatrix[] {q, triplets, columns}) {
      Matrices model = withQ(given);
      given.set(0, 0, 99);
      assertThat(dense(model.q()).data).containsExactly(2, -1, -1, 3);
    }
  }

  @Test
  void sizesMustAgree() {
    var wide = new DMatrixRMaj(2, 3);
    refused(() -> Matrices.of(wide, null, null, B), "J must be square, but is 2 x 3");
    refused(() -> Matrices.of(J, wide, null, B), "R is 2 x 3, but J is 2 x 2");
    refused(() -> Matrices.of(J, null, wide, B), "Q is 2 x 3, but J is 2 x 2");
    refused(() -> Matrices.of(J, null, null, new DMatrixRMaj(1, 2)), "is 1 x 2 while J is 2 x 2");
    refused(() -> Matrices.of(J, null, null, new DMatrixRMaj(2, 257)), "at most 256 ports");
    refused(() -> withQ(new DMatrixRMaj(0, 0)), "rows of J must be from 1");
  }

  @Test
  void errorsNameMatrixEntryAndAmount() {
    refused(() -> withQ(square(1, 0, Double.NaN, 1)), "Q(2,1) = NaN is not finite");
    refused(
        () -> Matrices.of(square(0, 1, -0.75, 0), null, null, B),
        "J is not skew-symmetric: J(1,2) = 1 and J(2,1) = -0.75 add up to 0.25");
    refused(() -> Matrices.of(square(0, 1, -1, 0.5), null, null, B), "J(2,2) = 0.5, but its");
    refused(
        () -> Matrices.of(J, square(1, 0.5, 0, 1), null, B),
        "R is not symmetric: R(1,2) = 0.5 and R(2,1) = 0 differ by 0.5");
    refused(() -> withQ(square(1, 3, 3, 4)), "Q(1,2) = 3, but Q(1,1) = 1 and Q(2,2) = 4 allow");
    refused(() -> withQ(square(0, 1e-9, 1e-9, 1)), "allow a size of at most 0");
    // Its least eigenvalue is 1 - 2 · 0.6, though every 2 × 2 minor is positive.
    assertThatThrownBy(() -> withQ(square(1, -.6, -.6, -.6, 1, -.6, -.6, -.6, 1)))
        .hasMessageMatching("Q is not positive semi-definite: Q\\(.,.\\) = 1 .* by 2[012]%");
  }

  @Test
  void largeEntriesHideNoDefect() {
    refused(() -> withQ(square(1e9, 0, 0, -1e-12)), "Q(2,2) = -1e-12 is negative");
    refused(() -> Matrices.of(J, square(1e9, 0, 0, -1e-12), null, B), "R(2,2) = -1e-12");
    DMatrixRMaj j = square(0, 1e9, 0, -1e9, 0, 1e-12, 0, 1e-12, 0);
    refused(() -> Matrices.of(j, null, null, new DMatrixRMaj(3, 0)), "add up to 2e-12");
    for (int trial = 0; trial < 50; trial++) {
      DMatrixRMaj q = gram(8, 5);
      IntStream.range(0, 8).forEach(i -> q.set(i, i, 0.999 * q.get(i, i)));
      refused(() -> withQ(rescaled(q)), "Q is not positive semi-definite");
    }
  }

  @Test
  void cleanSingularMatricesAreKeptBitForBit() {
    for (int trial = 0; trial < 100; trial++) {
      int n = 2 + random.nextInt(40);
      DMatrixRMaj q = rescaled(gram(n, 1 + random.nextInt(n)));
      Matrices model = withQ(q);
      assertThat(dense(model.q()).data).isEqualTo(q.data);
      assertThat(model.notes()).isEmpty();
    }
  }

  @Test
  void matricesRoundedToFiveDigitsAreRepairedByLittle() {
    for (int trial = 0; trial < 100; trial++) {
      int n = 6 + random.nextInt(30);
      DMatrixRMaj q = rescaled(gram(n, 1 + random.nextInt(n / 2)));
      CommonOps_DDRM.apply(q, x -> new BigDecimal(x).round(new MathContext(5)).doubleValue());
      Matrices model = withQ(q);
      DMatrixRMaj repaired = dense(model.q());
      double deficit = -leastScaledEigenvalue(q);
      assertThat(leastScaledEigenvalue(repaired)).isBetween(-1e-14, deficit / 2);
      assertThat(model.notes()).singleElement().asString().startsWith("Q was indefinite");
      IntStream.range(0, n).forEach(i -> repaired.set(i, i, q.get(i, i)));
      assertThat(repaired.data).isEqualTo(q.data);
    }
  }

  @Test
  void aRepairStaysWithinItsBlock() {
    Matrices model = withQ(square(1, -1.00001, 0, -1.00001, 1, 0, 0, 0, 7));
    assertThat(model.q().get(0, 0)).isBetween(1.00001, 1.000011);
    assertThat(model.q().get(2, 2)).isEqualTo(7);
  }

  @Test
  void asymmetryFromRoundingIsRemovedExactly() {
    Matrices model =
        Matrices.of(
            square(1e-17, 0.33334, -0.33333, 0),
            square(2, 1e-17, -3e-17, -1e-18),
            square(1, 0.66667, 0.66666, 1),
            B);
    assertThat(model.j().get(0, 0)).isZero();
    assertThat(model.j().get(0, 1))
        .isEqualTo(-model.j().get(1, 0))
        .isCloseTo(0.333335, within(1e-15));
    assertThat(model.q().get(0, 1))
        .isEqualTo(model.q().get(1, 0))
        .isCloseTo(0.666665, within(1e-15));
    assertThat(model.r().get(1, 1)).isBetween(0.0, 1e-18);
    assertThat(model.notes()).hasSize(4);
  }

  /** A free beam: {@code Q = DᵀD} for second differences D, which is singular and not dominant. */
  @Test
  void aLargeSparseModelIsCheckedSparsely() {
    int n = 100_000;
    double[] stencil = {1, -2, 1};
    var q = new Entries(n, n);
    for (int k = 0; k < 9 * (n - 2); k++) {
      q.add(k / 9 + k % 3, k / 9 + k / 3 % 3, stencil[k % 3] * stencil[k / 3 % 3]);
    }
    assertThat(withQ(q.matrix()).notes()).isEmpty();
    q.add(n / 2, n / 2, -1);
    refused(() -> withQ(q.matrix()), "Q is not positive semi-definite");
  }

  private static Matrices withQ(DMatrix q) {
    int n = q.getNumRows();
    return Matrices.of(new DMatrixSparseCSC(n, n), null, q, new DMatrixSparseCSC(n, 1));
  }

  private static void refused(ThrowingCallable call, String message) {
    assertThatThrownBy(call).isInstanceOf(InputException.class).hasMessageContaining(message);
  }

  private static DMatrixRMaj square(double... rows) {
    int n = (int) Math.sqrt(rows.length);
    return new DMatrixRMaj(n, n, true, rows);
  }

  private static DMatrixRMaj dense(DMatrixSparseCSC matrix) {
    return DConvertMatrixStruct.convert(matrix, (DMatrixRMaj) null);
  }

  private DMatrixRMaj gram(int n, int rank) {
    DMatrixRMaj factor = RandomMatrices_DDRM.rectangle(n, rank, -1, 1, random);
    return CommonOps_DDRM.multTransB(factor, factor, null);
  }

  /** {@code D M D}, with entries from 1e-12 to 1e9. */
  private DMatrixRMaj rescaled(DMatrixRMaj matrix) {
    return congruent(
        matrix, random.doubles(matrix.numRows, -6, 4.5).map(x -> Math.pow(10, x)).toArray());
  }

  private static DMatrixRMaj congruent(DMatrixRMaj matrix, double[] d) {
    DMatrixRMaj result = matrix.copy();
    for (int k = 0; k < result.data.length; k++) {
      result.data[k] *= d[k / d.length] * d[k % d.length];
    }
    return result;
  }

  private static double leastScaledEigenvalue(DMatrixRMaj matrix) {
    int n = matrix.numRows;
    double[] d = IntStream.range(0, n).mapToDouble(i -> 1 / Math.sqrt(matrix.get(i, i))).toArray();
    var eigen = DecompositionFactory_DDRM.eig(n, false, true);
    assertThat(eigen.decompose(congruent(matrix, d))).isTrue();
    return IntStream.range(0, n).mapToDouble(i -> eigen.getEigenvalue(i).real).min().orElseThrow();
  }
}

package portsplit.algebra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExponentialTest {
  private static DMatrixSparseCSC matrix(double[]... rows) {
    var entries = new Entries(rows.length, rows.length);
    for (int k = 0; k < rows.length * rows.length; k++) {
      entries.add(k / rows.length, k % rows.length, rows[k / rows.length][k % rows.length]);
    }
    return entries.matrix();
  }

  private static double[] of(double... values) {
    return values;
  }

  /** q'' = -ω² q from q = 1, with a mass that puts p and q up to twelve decades apart. */
  @ParameterizedTest
  @CsvSource({"0.01, 1", "3, 1", "1000, 1", "1000, 1e9", "7, 1e-12"})
  void turnsAnOscillator(double omega, double mass) {
    var exponential = new Exponential(matrix(of(0, -mass * omega * omega), of(1 / mass, 0)), 2);
    for (double t : of(0, 1e-9, 0.3, 1, 1.7, 2)) {
      double[] z = exponential.apply(t, of(0, 1));
      double roundOff = 1e-15 * (1 + omega * t);
      assertThat(z[0] / (mass * omega)).isCloseTo(-Math.sin(omega * t), within(roundOff));
      assertThat(z[1]).isCloseTo(Math.cos(omega * t), within(roundOff));
    }
  }

  /** A Jordan block has no basis of eigenvectors: exp(t A) e₃ = exp(-3t) (t²/2, t, 1). */
  @Test
  void followsADefectiveMatrix() {
    double[] z =
        new Exponential(matrix(of(-3, 1, 0), of(0, -3, 1), of(0, 0, -3)), 5)
            .apply(1.5, of(0, 0, 1));
    assertThat(Arrays.stream(z).map(v -> v * Math.exp(4.5)).toArray())
        .containsExactly(of(1.125, 1.5, 1), within(1e-13));
  }

  /** x' = -x, y' = k (x - y) from (1, 0): y = k/(k - 1) · exp(-t) once the fast mode is gone. */
  @Test
  void keepsASlowModeBesideAVeryFastOne() {
    double k = 1e12;
    double[] z = new Exponential(matrix(of(-1, 0), of(k, -k)), 1).apply(1, of(1, 0));
    assertThat(z).containsExactly(of(Math.exp(-1), k / (k - 1) * Math.exp(-1)), within(1e-15));
  }

  /** The second difference has the eigenvector sin(iθ), with the eigenvalue 2 cos θ - 2. */
  @Test
  void stepsAMatrixThatIsTooLargeToSquare() {
    int size = 5000;
    double theta = 700 * Math.PI / (size + 1);
    var entries = new Entries(size, size);
    for (int i = 0; i < size; i++) {
      entries.add(i, i, -2);
      if (i > 0) {
        entries.add(i, i - 1, 1);
        entries.add(i - 1, i, 1);
      }
    }
    double[] mode = IntStream.rangeClosed(1, size).mapToDouble(i -> Math.sin(i * theta)).toArray();
    double decay = Math.exp(7 * (2 * Math.cos(theta) - 2));
    assertThat(new Exponential(entries.matrix(), 10).apply(7, mode))
        .containsExactly(Arrays.stream(mode).map(v -> v * decay).toArray(), within(1e-12));
  }
}

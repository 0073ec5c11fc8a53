package portsplit.model;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.Eigenproblem;
import portsplit.algebra.Entries;
import portsplit.algebra.Modes;
import portsplit.algebra.RitzBasis;

/**
 * What the few digits of a file have done to K. A low mode's stiffness is a small difference of
 * large entries, so it goes first.
 */
@Internal
public final class Rounding {
  private static final int SAMPLES = 200;

  /** With more digits, only a K that is nearly singular is looked at. */
  private static final int FEW_DIGITS = 10;

  /** The share of ω², and of a radian squared over the run, that is worth a warning. */
  private static final double NOTABLE = 0.01;

  private static final int VECTORS = 8;
  private static final int BUCKETS = 1 << 12;

  private Rounding() {}

  /** The digits of the entries if most have the same number, unlike those typed by hand; else 0. */
  static int digits(DMatrixSparseCSC matrix) {
    var random = new Random(1);
    int[] counts =
        IntStream.range(0, matrix.nz_length == 0 ? 0 : SAMPLES)
            .mapToDouble(i -> Math.abs(matrix.nz_values[random.nextInt(matrix.nz_length)]))
            .distinct()
            .mapToInt(value -> BigDecimal.valueOf(value).stripTrailingZeros().precision())
            .map(count -> Math.min(count, 16))
            .toArray();
    int most = Arrays.stream(counts).max().orElse(0);
    long full = Arrays.stream(counts).filter(count -> count >= most - 1).count();
    return most >= 4 && full >= 3 && 2 * full > counts.length ? most : 0;
  }

  /** A warning, if the lowest frequency is too uncertain for a run of this length. */
  public static Optional<String> warning(Structure structure, double duration) {
    MassAndStiffness body = structure.body;
    if (body.digits == 0 || (body.digits > FEW_DIGITS && !body.knownShifted())) {
      return Optional.empty();
    }
    return body.eigenproblem().flatMap(problem -> warning(problem, body.digits, duration));
  }

  private static Optional<String> warning(Eigenproblem problem, int digits, double duration) {
    int n = problem.size();
    Modes modes = new RitzBasis(problem, List.of(), new DMatrixSparseCSC(n, n)).modes(VECTORS);
    double square = modes.stiffness(0) / modes.mass(0);
    double uncertainty =
        0.3 * Math.pow(10, 1 - digits) * spread(problem, modes.shape(0)) / modes.mass(0);
    if (!(uncertainty > NOTABLE * square && uncertainty * duration * duration > NOTABLE)) {
      return Optional.empty();
    }
    return Optional.of(
        ("K has only %s digits, and such rounding spoils the low frequencies: the lowest is %s Hz"
             + " here, but may have been anything from %s to %s Hz; the error estimate does not"
             + " count this")
                .formatted(
                    digits, hertz(square), hertz(square - uncertainty), hertz(square + uncertainty))
            + (digits < 15 ? ", so write K with more digits" : ""));
  }

  /** The root of the sum of squares of the terms of {@code ψᵀ K ψ}. Equal entries round alike. */
  private static double spread(Eigenproblem problem, double[] shape) {
    double[] sums = new double[BUCKETS];
    Entries.forEach(
        problem.stiffness,
        (i, j, value) ->
            sums[Math.floorMod(Double.hashCode(Math.abs(value)), BUCKETS - 3)] +=
                value * shape[i] * shape[j]);
    return Math.sqrt(Arrays.stream(sums).map(sum -> sum * sum).sum());
  }

  private static String hertz(double square) {
    return Numbers.text(Math.sqrt(Math.max(0, square)) / (2 * Math.PI), 3);
  }
}

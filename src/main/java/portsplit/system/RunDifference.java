package portsplit.system;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.LongPredicate;

/**
 * The largest difference between two runs in any variable, relative to that variable's range.
 *
 * @param variable the one that has it
 * @param noisy those that are left out, since they are faint and the runs share none of their
 *     digits
 */
record RunDifference(double size, String variable, List<String> noisy) {
  /** A variable that hardly varies counts as having this share of its peak for its range. */
  private static final double LEAST_RANGE = 0.01;

  /** A variable that stays below this, and below that share of the largest one, is round-off. */
  private static final double NOISE = 1e-12;

  /** So may one below this be, such as a velocity at rest, if the runs differ by that share. */
  private static final double FAINT = 1e-8;

  private static final double UNRELATED = 0.1;

  /** A difference beyond this share of the range, in a row at a jump, is that jump. */
  private static final double JUMP = 0.01;

  /** Over the instants that both runs reached; infinite if only one has a number somewhere. */
  static RunDifference between(
      Samples coarse, Samples fine, List<String> names, LongPredicate atJump) {
    double[] peaks = new double[names.size()];
    double[] ranges = ranges(fine, peaks);
    double[] sizes = new double[ranges.length];
    for (Map.Entry<Long, double[]> row : fine.byInstant().entrySet()) {
      double[] other = coarse.byInstant().getOrDefault(row.getKey(), row.getValue());
      boolean jumps = atJump.test(row.getKey());
      for (int i = 0; i < ranges.length; i++) {
        double value = row.getValue()[i];
        double size =
            Double.compare(value, other[i]) == 0 ? 0 : Math.abs(value - other[i]) / ranges[i];
        size = Double.isNaN(size) ? Double.POSITIVE_INFINITY : size;
        sizes[i] = jumps && size > JUMP ? sizes[i] : Math.max(sizes[i], size);
      }
    }
    double faint = FAINT * Math.min(1, Arrays.stream(peaks).max().orElse(0));
    List<String> noisy = new ArrayList<>();
    int worst = 0;
    for (int i = 0; i < sizes.length; i++) {
      if (sizes[i] > UNRELATED && peaks[i] + sizes[i] * ranges[i] < faint) {
        noisy.add(names.get(i));
        sizes[i] = 0;
      }
      worst = sizes[i] > sizes[worst] ? i : worst;
    }
    return new RunDifference(sizes[worst], names.get(worst), noisy);
  }

  /** A range is at most the peak, so that an error within it is within that share of the peak. */
  private static double[] ranges(Samples run, double[] peaks) {
    int count = peaks.length;
    double[] least = new double[count];
    double[] most = new double[count];
    Arrays.fill(least, Double.POSITIVE_INFINITY);
    Arrays.fill(most, Double.NEGATIVE_INFINITY);
    for (double[] row : run.byInstant().values()) {
      for (int i = 0; i < count; i++) {
        least[i] = Double.isFinite(row[i]) ? Math.min(least[i], row[i]) : least[i];
        most[i] = Double.isFinite(row[i]) ? Math.max(most[i], row[i]) : most[i];
      }
    }
    Arrays.setAll(peaks, i -> Math.max(0, Math.max(most[i], -least[i])));
    double noise = NOISE * Math.min(1, Arrays.stream(peaks).max().orElse(0));
    double[] ranges = new double[count];
    Arrays.setAll(
        ranges,
        i ->
            peaks[i] <= noise
                ? Math.max(Double.MIN_NORMAL, noise / NOISE)
                : Math.min(peaks[i], Math.max(most[i] - least[i], LEAST_RANGE * peaks[i])));
    return ranges;
  }
}

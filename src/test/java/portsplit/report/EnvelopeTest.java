package portsplit.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EnvelopeTest {
  /** Row i has the time i. */
  private static Envelope of(int points, double[]... series) {
    var envelope = new Envelope(series.length, points);
    for (int i = 0; i < series[0].length; i++) {
      int row = i;
      envelope.add(i, Arrays.stream(series).mapToDouble(values -> values[row]).toArray());
    }
    return envelope;
  }

  @Test
  void rowsThatFitAreAllKept() {
    var random = new Random(1);
    for (int rows = 1; rows <= 42; rows++) {
      double[] values = random.ints(rows, 0, 4).asDoubleStream().toArray();
      Envelope envelope = of(42, values);
      assertThat(envelope.times())
          .containsExactly(IntStream.range(0, rows).asDoubleStream().toArray());
      assertThat(envelope.values(0)).containsExactly(values);
    }
  }

  @Test
  void eachPairOfPointsIsTheExtremesOfItsRowsInTheirOrder() {
    var random = new Random(2);
    for (int trial = 0; trial < 300; trial++) {
      int rows = 3 + random.nextInt(2000);
      int points = 6 + random.nextInt(60);
      double[][] series = {random.doubles(rows).toArray(), random.doubles(rows, -9, 0).toArray()};
      Envelope envelope = of(points, series);
      double[] times = envelope.times();
      assertThat(times).isSorted().doesNotHaveDuplicates().startsWith(0).endsWith(rows - 1);
      assertThat(times.length).isBetween(Math.min(rows, points / 2 - 1), points);
      for (int s = 0; s < series.length; s++) {
        double[] kept = envelope.values(s);
        assertThat(kept).startsWith(series[s][0]).endsWith(series[s][rows - 1]);
        for (int i = 1; i < times.length - 1; i += 2) {
          int end = Math.min(i + 1, times.length - 2);
          assertThat(times[i]).as("no row is skipped").isEqualTo(times[i - 1] + 1);
          double[] bucket = Arrays.copyOfRange(series[s], (int) times[i], (int) times[end] + 1);
          var range = Arrays.stream(bucket).summaryStatistics();
          assertThat(Arrays.copyOfRange(kept, i, end + 1))
              .containsExactly(
                  Arrays.stream(bucket)
                      .filter(value -> value == range.getMin() || value == range.getMax())
                      .toArray());
        }
      }
    }
  }

  @Test
  void notANumberHidesNoPeakAndAloneLeavesAGap() {
    double[] values = new double[18];
    Arrays.fill(values, Double.NaN);
    values[2] = 7;
    values[7] = -1;
    assertThat(Arrays.toString(of(6, values).values(0)))
        .isEqualTo("[NaN, 7.0, -1.0, NaN, NaN, NaN]");
  }

  @Test
  void aSpikeSurvivesTenMillionRowsWithoutAllocation() {
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    var envelope = new Envelope(1, 1000);
    double[] row = new double[1];
    long before = threads.getCurrentThreadAllocatedBytes();
    for (int i = 0; i < 10_000_000; i++) {
      row[0] = i == 1_234_567 ? 5 : i == 1_234_568 ? -3 : 0;
      envelope.add(i, row);
    }
    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(100_000);
    assertThat(Arrays.stream(envelope.values(0)).filter(value -> value != 0))
        .containsExactly(5.0, -3.0);
  }
}

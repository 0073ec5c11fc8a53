package portsplit.report;

import java.util.Arrays;

/**
 * Thins rows as they come, in fixed memory, so that peaks survive. The first and last row are kept.
 * The others fall into buckets of equal length, which keep each series' least and greatest value in
 * the order in which they came. When the buckets run out, neighbours merge. A bucket gives two
 * points, at its first and last instant, so buckets of two rows lose nothing.
 */
final class Envelope {
  private final int series;
  private final int capacity;
  private final double[] from;
  private final double[] to;

  // By bucket, then series.
  private final double[] low;
  private final double[] high;
  private final boolean[] rising;

  private final double[] first;
  private final double[] last;
  private double firstTime;
  private double lastTime;
  private long rows;
  private int buckets;
  private long length = 2;
  private long filled = length;

  /** Gives at most this many points for each series, and needs at least 6. */
  Envelope(int series, int points) {
    this.series = series;
    capacity = (points - 2) / 4 * 2;
    from = new double[capacity];
    to = new double[capacity];
    low = new double[capacity * series];
    high = new double[capacity * series];
    rising = new boolean[capacity * series];
    first = new double[series];
    last = new double[series];
  }

  void add(double time, double[] values) {
    if (rows == 0) {
      firstTime = time;
      System.arraycopy(values, 0, first, 0, series);
    } else if (rows > 1) {
      absorbLast();
    }
    lastTime = time;
    System.arraycopy(values, 0, last, 0, series);
    rows++;
  }

  private void absorbLast() {
    if (filled == length) {
      if (buckets == capacity) {
        merge();
      }
      Arrays.fill(low, buckets * series, (buckets + 1) * series, Double.POSITIVE_INFINITY);
      Arrays.fill(high, buckets * series, (buckets + 1) * series, Double.NEGATIVE_INFINITY);
      from[buckets++] = lastTime;
      filled = 0;
    }
    filled++;
    to[buckets - 1] = lastTime;
    for (int s = 0, at = (buckets - 1) * series; s < series; s++, at++) {
      widen(at, last[s]);
    }
  }

  private void widen(int at, double value) {
    if (value < low[at]) {
      low[at] = value;
      rising[at] = false;
    }
    if (value > high[at]) {
      high[at] = value;
      rising[at] = true;
    }
  }

  private void merge() {
    buckets /= 2;
    length *= 2;
    for (int b = 0; b < buckets; b++) {
      from[b] = from[2 * b];
      to[b] = to[2 * b + 1];
      System.arraycopy(low, 2 * b * series, low, b * series, series);
      System.arraycopy(high, 2 * b * series, high, b * series, series);
      System.arraycopy(rising, 2 * b * series, rising, b * series, series);
      for (int s = 0; s < series; s++) {
        int next = (2 * b + 1) * series + s;
        widen(b * series + s, extreme(next, false));
        widen(b * series + s, extreme(next, true));
      }
    }
  }

  /** NaN if the bucket has seen nothing else. */
  private double extreme(int at, boolean later) {
    return low[at] > high[at] ? Double.NaN : rising[at] == later ? high[at] : low[at];
  }

  long rows() {
    return rows;
  }

  /** The rows in a full bucket. Up to 2, every row is kept. */
  long bucketLength() {
    return length;
  }

  double[] times() {
    double[] points = ends(firstTime, lastTime);
    for (int i = 0; i < points.length - 2; i++) {
      points[i + 1] = (i % 2 == 0 ? from : to)[i / 2];
    }
    return points;
  }

  double[] values(int index) {
    double[] points = ends(first[index], last[index]);
    for (int i = 0; i < points.length - 2; i++) {
      points[i + 1] = extreme(i / 2 * series + index, i % 2 == 1);
    }
    return points;
  }

  private double[] ends(double start, double end) {
    double[] points = new double[rows == 1 ? 1 : 2 + 2 * buckets - (filled == 1 ? 1 : 0)];
    points[0] = start;
    points[points.length - 1] = end;
    return points;
  }
}

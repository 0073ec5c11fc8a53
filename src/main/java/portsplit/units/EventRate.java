package portsplit.units;

import java.util.Arrays;

/** Tells from the times of a unit's events that they will never end. */
final class EventRate {
  /** This many events, within this share of a step, are chattering. */
  private static final int MOST_EVENTS = 10_000;

  private static final double LEAST_PROGRESS = 0.01;

  /** Periods that shrink this often in a row, to this share of a step, converge to an instant. */
  private static final int SHRINKING = 16;

  private static final double SHORTEST_PERIOD = 1e-6;

  private final double step;

  /** For each indicator, the times of its last four crossings, which are two periods. */
  private final double[][] crossings;

  private final int[] shrunk;
  private int count;
  private double since = Double.NEGATIVE_INFINITY;

  EventRate(int indicators, double step) {
    this.step = step;
    crossings = new double[indicators][4];
    Arrays.stream(crossings).forEach(times -> Arrays.fill(times, Double.NaN));
    shrunk = new int[indicators];
  }

  /** Notes an event, and says whether time has all but stopped. */
  boolean stalls(double time) {
    if (time - since >= LEAST_PROGRESS * step) {
      since = time;
      count = 0;
    }
    return ++count >= MOST_EVENTS;
  }

  /** Notes a crossing, and says whether they converge, as those of a ball that never rests do. */
  boolean converges(int indicator, double time) {
    double[] times = crossings[indicator];
    double period = time - times[2];
    shrunk[indicator] = period < times[2] - times[0] ? shrunk[indicator] + 1 : 0;
    System.arraycopy(times, 1, times, 0, 3);
    times[3] = time;
    return shrunk[indicator] >= SHRINKING && period < SHORTEST_PERIOD * step;
  }
}

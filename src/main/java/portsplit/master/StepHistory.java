package portsplit.master;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import portsplit.model.Internal;

/** The length of a run's steps over time. */
@Internal
public final class StepHistory {
  /** A step this much shorter than the one before is only the rest up to an event or a row. */
  private static final double SLIVER = 1e-3;

  /** Where each stretch of equal steps begins, and their length. */
  private double[] starts = new double[16];

  private double[] spans = new double[16];
  private int count;
  private double end;
  private boolean afterSliver;

  public void add(double time, double span) {
    end = time + span;
    boolean sliver = count > 0 && span < SLIVER * spans[count - 1] && !afterSliver;
    afterSliver = sliver;
    if (sliver || (count > 0 && span == spans[count - 1])) {
      return;
    } else if (count == starts.length) {
      starts = Arrays.copyOf(starts, 2 * count);
      spans = Arrays.copyOf(spans, 2 * count);
    }
    starts[count] = time;
    spans[count++] = span;
  }

  /** The longest step from this time that is at most half of each that it overlaps. */
  public double halved(double time) {
    double longest = Double.POSITIVE_INFINITY;
    for (int i = stretchAt(time); i < count && starts[i] < time + longest * (1 - 1e-6); i++) {
      // A stretch that is all but over does not count.
      boolean over = i + 1 < count && starts[i + 1] - time < 1e-6 * spans[i];
      longest = over ? longest : Math.min(longest, Math.max(spans[i] / 2, starts[i] - time));
    }
    return longest;
  }

  private int stretchAt(double time) {
    int found = Arrays.binarySearch(starts, 0, count, time);
    return Math.max(0, found >= 0 ? found : -found - 2);
  }

  /** The shortest step in each part of this length, from the start as far as the run has got. */
  public List<Double> shortest(double length) {
    List<Double> parts = new ArrayList<>();
    double margin = 1e-6 * length;
    for (int part = 0; count > 0 && starts[0] + part * length < end - margin; part++) {
      double from = starts[0] + part * length;
      double least = Double.POSITIVE_INFINITY;
      for (int i = stretchAt(from + margin); i < count && starts[i] < from + length - margin; i++) {
        least = Math.min(least, spans[i]);
      }
      parts.add(least);
    }
    return parts;
  }
}

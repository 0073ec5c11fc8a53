package portsplit.solver;

import java.util.Arrays;

/**
 * Chooses the steps over an interval. It is cut into equal pieces, and each step is a piece halved
 * some times. So steps end on the interval's end, and few lengths need their matrix factored.
 *
 * <p>A second pass can repeat the steps of the first, and cuts only those that then fail.
 */
final class StepGrid {
  private static final double MOST_GROWTH = 8;

  /** The very first step, in pieces. A long one could try states at which a model fails. */
  private static final double FIRST = 0x1p-10;

  private double from;
  private double to;
  private double piece;
  private double pieces;

  // In pieces, and therefore exact.
  private double position;
  private double size;

  private double proposed = Double.NaN;
  private double[] ends = new double[16];
  private double[] earlierEnds = new double[16];
  private int count;
  private int earlierCount;
  private int cursor;
  private boolean repeating;

  void begin(double start, double end, double longest) {
    earlierCount = start == from && end == to && done() ? count : 0;
    double[] free = earlierEnds;
    earlierEnds = ends;
    ends = free;
    from = start;
    to = end;
    pieces = end > start ? Math.max(1, Math.ceil((end - start) / longest * (1 - 1e-12))) : 0;
    piece = (end - start) / pieces;
    proposed = Double.isNaN(proposed) ? FIRST * longest : proposed;
    position = 0;
    count = 0;
    cursor = 0;
    repeating = earlierCount > 0;
  }

  /** Proposes at most this length for the next step. */
  void limit(double length) {
    proposed = Math.min(proposed, length);
  }

  /** Keeps the next pass from repeating this one. */
  void forget() {
    count = 0;
  }

  boolean done() {
    return position == pieces;
  }

  double time() {
    return done() ? to : from + position * piece;
  }

  /** The length of the next step. */
  double next() {
    double room = cursor < earlierCount ? earlierEnds[cursor] - position : 1;
    size = repeating ? room : Math.max(finest(), Math.min(room, proposed / piece));
    size = Math.scalb(1.0, Math.getExponent(size * (1 + 1e-9)));
    while (size > room || position / size != Math.rint(position / size)) {
      size /= 2;
    }
    return size * piece;
  }

  private double finest() {
    return Math.max(4 * Math.ulp(position), 0x1p-80);
  }

  /** Whether that step cannot be cut. */
  boolean shortest() {
    return size <= finest();
  }

  /** Whether that step is one of the pass before. */
  boolean repeating() {
    return repeating;
  }

  /** Rejects the last step, and proposes a shorter one of at most this length. */
  void reject(double length) {
    proposed = Math.min(Math.max(length, size * piece / MOST_GROWTH), size * piece / 2);
    repeating = false;
  }

  /** Accepts the step, and proposes the next length. A second pass repeats remembered steps. */
  void accept(double length, boolean remember) {
    double most = MOST_GROWTH * size * piece;
    proposed = length < most ? length : Math.max(proposed, most);
    position += size;
    if (remember) {
      ends = count < ends.length ? ends : Arrays.copyOf(ends, 2 * count);
      ends[count++] = position;
    }
    boolean onEarlier = cursor < earlierCount && position == earlierEnds[cursor];
    cursor += onEarlier ? 1 : 0;
    repeating = onEarlier && cursor < earlierCount;
  }
}

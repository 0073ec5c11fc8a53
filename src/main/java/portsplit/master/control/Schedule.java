package portsplit.master.control;

import portsplit.master.Plan;

/**
 * Where steps begin and end. The run is cut at a grid, which is the fixed step or else the rows,
 * and at known instants, such as the jumps of tables. Each piece is cut into 2ᵏ steps. So few
 * lengths occur, and each is prepared once.
 */
public final class Schedule {
  private final double start;
  private final double stop;
  private final double interval;
  private final long cells;
  private final double rounding;

  /** Instants that differ by no more than this are one. */
  private final double near;

  /** The last lengths of pieces that were no whole cell. */
  private final double[] lengths = new double[16];

  private int newest;

  /** The cell of the grid that holds the present piece. */
  private long cell;

  private double from;
  private double to;
  private boolean endsOnGrid;

  /** The piece's length; for a whole cell, exactly the interval. */
  private double length;

  private long parts = 1;
  private long done = 1;
  private double span;

  public Schedule(Plan plan) {
    start = plan.start();
    stop = plan.stop();
    rounding = plan.rounding();
    interval = plan.gridInterval();
    near = plan.resolution();
    double margin = Math.max(near, 1e-9 * interval);
    cells =
        plan.controlled()
            ? Math.max(1, (long) Math.ceil((stop - start - margin) / interval))
            : plan.steps();
    to = start;
  }

  /** Whether the first instant comes after the second, by more than rounding. */
  private boolean later(double first, double second) {
    return first > second + near;
  }

  /** The start of the present step. */
  public double time() {
    return done == parts ? to : from + done * span;
  }

  public double span() {
    return span;
  }

  public double end() {
    return done + 1 >= parts ? to : from + (done + 1) * span;
  }

  public boolean endsOnGrid() {
    return endsOnGrid && done + 1 >= parts;
  }

  /** Makes the present step as long as it can be, within this length and up to this instant. */
  public void propose(double longest, double instant) {
    if (done == parts || later(to, instant)) {
      cell += done == parts && endsOnGrid ? 1 : 0;
      cut(time(), instant);
    }
    while (parts > 1 && done % 2 == 0) {
      parts /= 2;
      done /= 2;
      span *= 2;
    }
    while (span > longest * (1 + 1e-12)) {
      halve();
    }
  }

  private void cut(double now, double instant) {
    from = now;
    endsOnGrid = !later(gridEnd(cell), instant);
    to = endsOnGrid ? gridEnd(cell) : instant;
    length = length(from, to);
    parts = 1;
    done = 0;
    span = length;
  }

  private double gridEnd(long index) {
    return index + 1 >= cells ? stop : start + (index + 1) * interval;
  }

  /**
   * Pieces that differ only by the rounding of their ends get one length, which is prepared once.
   */
  private double length(double left, double right) {
    double exact = right - left;
    if (Math.abs(exact - interval) <= 2 * rounding) {
      return interval;
    }
    for (double known : lengths) {
      if (known > 0 && Math.abs(exact - known) <= rounding / 2) {
        return known;
      }
    }
    newest = (newest + 1) % lengths.length;
    lengths[newest] = exact;
    return exact;
  }

  /** Ends the present step at this instant, if that lies within it. Returns whether it does. */
  public boolean endAt(double instant) {
    boolean within = later(instant, time()) && later(end(), instant);
    if (within) {
      cut(time(), instant);
    }
    return within;
  }

  /**
   * Whether the present step ends on the grid or at an event, and not only because it is halved.
   */
  public boolean endsPiece() {
    return done + 1 >= parts;
  }

  public void halve() {
    parts *= 2;
    done *= 2;
    span = length / parts;
  }

  /** The length that {@link #propose} will give the step after the present one. */
  public double next(double longest, double instant) {
    double next = span * Long.lowestOneBit(done + 1);
    if (done + 1 == parts && to < stop) {
      double grid = gridEnd(endsOnGrid ? cell + 1 : cell);
      next = length(to, later(grid, instant) ? instant : grid);
    } else if (done + 1 == parts) {
      return span;
    }
    while (next > longest * (1 + 1e-12)) {
      next /= 2;
    }
    return next;
  }

  /** Goes on to the end of the present step. */
  public void advance() {
    done++;
  }
}

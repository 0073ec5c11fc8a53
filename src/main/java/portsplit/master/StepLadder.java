package portsplit.master;

/**
 * The steps that error control may take. The run is cut at its rows and at the jumps of its tables,
 * and each piece into 2ᵏ steps. So few sizes occur, and each is prepared once.
 */
final class StepLadder {
  private final Plan plan;
  private final double interval;
  private final double[] jumps;
  private int jump;
  private long row;

  private double from;
  private double to;
  private boolean endsInRow = true;

  /** The piece's length; between two rows, exactly the interval. */
  private double length;

  private long steps;
  private long done;

  StepLadder(Plan plan, double[] jumps) {
    this.plan = plan;
    this.jumps = jumps;
    interval = plan.rowInterval();
    to = plan.start();
    nextPiece();
  }

  private void nextPiece() {
    from = to;
    row += endsInRow ? 1 : 0;
    double near = Math.max(plan.rounding(), 1e-13 * interval);
    double nextRow = plan.start() + row * interval;
    nextRow = nextRow > plan.stop() - Math.max(near, 1e-9 * interval) ? plan.stop() : nextRow;
    while (jump < jumps.length && jumps[jump] <= from + near) {
      jump++;
    }
    endsInRow = jump == jumps.length || jumps[jump] >= nextRow - near;
    to = endsInRow ? nextRow : jumps[jump];
    length = Math.abs(to - from - interval) <= plan.rounding() ? interval : to - from;
    steps = 1;
    done = 0;
  }

  /** The start of the present step. */
  double time() {
    return from + done * span();
  }

  double span() {
    return length / steps;
  }

  double end() {
    return done + 1 == steps ? to : from + (done + 1) * span();
  }

  boolean endsInRow() {
    return endsInRow && done + 1 == steps;
  }

  /** Halves the present step until it is no longer than this. */
  void limit(double longest) {
    while (span() > longest * (1 + 1e-12)) {
      steps *= 2;
      done *= 2;
    }
  }

  /** Goes on to the longest next step that starts on its own rung and is no longer than this. */
  void next(double longest) {
    if (end() >= plan.stop()) {
      return;
    }
    if (++done == steps) {
      nextPiece();
    }
    while (steps > 1 && done % 2 == 0) {
      steps /= 2;
      done /= 2;
    }
    limit(longest);
  }
}

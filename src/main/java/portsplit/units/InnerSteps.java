package portsplit.units;

import java.util.Arrays;
import java.util.stream.IntStream;
import portsplit.master.Plan;

/**
 * Notices an FMU that moves only in whole steps of its own: its outputs stand still to the last
 * bit, jump to new values, and stand still again, at even intervals.
 */
final class InnerSteps {
  /** This many such jumps in a row are no accident. */
  private static final int JUMPS = 12;

  /** The continuous outputs that no input moves at once, or all if there are none. */
  private final int[] watched;

  private final double[] last;
  private final double[] beforeLast;

  /** Whether the inputs may be what moves those outputs. */
  private final boolean driven;

  private double[] lastInputs = {};
  private boolean ignoredInputs;
  private boolean stoodStill;
  private int jumps;
  private double firstJump;
  private double lastJump;
  private double longestPiece;
  private double length;

  InnerSteps(CoupledVariables coupled, Plan plan) {
    int[] smooth =
        IntStream.range(0, plan.accuracy().tolerance() > 0 ? coupled.outputs.size() : 0)
            .filter(i -> coupled.outputs.get(i).continuous())
            .toArray();
    int[] calm =
        Arrays.stream(smooth)
            .filter(i -> !coupled.model.feedthrough(coupled.outputs.get(i)))
            .toArray();
    driven = calm.length == 0;
    watched = driven ? smooth : calm;
    last = new double[watched.length];
    beforeLast = new double[watched.length];
  }

  /** The length of its steps; 0 while none are seen. */
  double length() {
    return length;
  }

  /** Takes in the inputs and then the outputs of a piece of a step that counts. */
  void add(double end, double piece, double[] inputs, double[] outputs) {
    boolean pushed = driven && watched.length > 0 && !Arrays.equals(inputs, lastInputs);
    if (pushed) {
      lastInputs = lastInputs.length == inputs.length ? lastInputs : new double[inputs.length];
      System.arraycopy(inputs, 0, lastInputs, 0, inputs.length);
    }
    boolean moved = false;
    boolean fresh = false;
    for (int k = 0; k < watched.length; k++) {
      moved |= outputs[watched[k]] != last[k];
      fresh |= outputs[watched[k]] != last[k] && outputs[watched[k]] != beforeLast[k];
    }
    if (moved && length == 0) {
      // A pulse train goes back to its old value, and a smooth output moves in every piece.
      double mean = (lastJump - firstJump) / (jumps - 1);
      boolean even =
          jumps < 2 || Math.abs(end - lastJump - mean) <= 2 * Math.max(piece, longestPiece);
      // An output that just follows a held input jumps with it, and never without it.
      jumps = fresh && stoodStill && even && (!pushed || ignoredInputs) ? jumps + 1 : 0;
      firstJump = jumps == 1 ? end : firstJump;
      longestPiece = jumps <= 1 ? piece : Math.max(piece, longestPiece);
      lastJump = end;
      length = jumps == JUMPS ? (end - firstJump) / (JUMPS - 1) : 0;
      for (int k = 0; k < watched.length; k++) {
        beforeLast[k] = last[k];
        last[k] = outputs[watched[k]];
      }
    }
    stoodStill = !moved;
    ignoredInputs = !moved && (ignoredInputs || pushed);
  }
}

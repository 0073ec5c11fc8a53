package portsplit.fmi;

import com.sun.jna.ptr.PointerByReference;
import java.util.Arrays;
import portsplit.model.Method;
import portsplit.model.Numbers;

/**
 * A Co-Simulation FMU that runs its own solver, with or without rollback.
 *
 * <p>An output's mean is exact if another output integrates it, and else the mean of both ends. An
 * output with feedthrough has a stale first end, made with the old input, which would cost the
 * second order. With rollback its step is therefore taken in halves, and it is read in the middle.
 */
final class CoSimulationUnit extends ForeignUnit {
  private static final int LAST_SUCCESSFUL_TIME = 2;
  private static final int TERMINATED = 3;

  /** A step that is discarded is tried again in up to this many pieces. */
  private static final int MOST_PIECES = 256;

  private final Values stepping;
  private final boolean rollback;
  private final int[] integral;
  private final boolean[] centred;
  private final int parts;
  private final PointerByReference saved = new PointerByReference();
  private final double[] tried;
  private final double[] end;
  private final double[] before;
  private final double[] trialMean;
  private final double[] slope;
  private final double[] lastSlope;
  private boolean moved;
  private double trialStop;
  private double lastSpan;

  CoSimulationUnit(Instance instance, Terminals terminals, Method method, int substeps) {
    super(instance, terminals, method, substeps);
    stepping = new Values(instance, terminals.inputs, watched);
    rollback = method == Method.ROLLBACK;
    integral = new int[mean.length];
    centred = new boolean[mean.length];
    boolean halves = false;
    int next = mean.length;
    for (int i = 0; i < mean.length; i++) {
      Scalar output = terminals.outputs.get(i);
      integral[i] = terminals.integrals.containsKey(i) ? next++ : -1;
      centred[i] =
          rollback
              && !signature.fixedStep()
              && in.length > 0
              && integral[i] < 0
              && !held(i)
              && terminals.description.feedthrough(output)
              && !terminals.integrals.containsValue(output);
      halves |= centred[i];
    }
    parts = this.substeps * (halves ? 2 : 1);
    tried = new double[in.length];
    end = new double[y.length];
    before = new double[y.length];
    trialMean = new double[mean.length];
    slope = new double[mean.length];
    lastSlope = new double[mean.length];
    if (rollback) {
      instance.require("fmi2GetFMUstate", "fmi2SetFMUstate", "fmi2FreeFMUstate");
      instance.beforeFreeing(this::freeSaved);
    }
  }

  @Override
  void started() {
    // Co-Simulation needs nothing more before its first step.
  }

  private void freeSaved() {
    if (saved.getValue() != null) {
      instance.status("fmi2FreeFMUstate", saved);
      saved.setValue(null);
    }
  }

  @Override
  public double[] trial(double time, double span, double[] u) {
    if (!Double.isNaN(stoppedAt)) {
      return y;
    }
    System.arraycopy(u, 0, tried, 0, tried.length);
    hold(u);
    for (int pieces = parts; ; pieces *= 2) {
      if (rollback && moved) {
        instance.call("fmi2SetFMUstate", saved.getValue());
      } else if (rollback) {
        freeSaved();
        instance.call("fmi2GetFMUstate", saved);
      }
      moved = true;
      if (stepThrough(time, span, pieces)) {
        return trialMean;
      }
      if (!rollback || signature.fixedStep() || pieces >= MOST_PIECES * parts) {
        throw instance.failure(
            "fmi2DoStep",
            Instance.DISCARD,
            " at t = %s s, and %s"
                .formatted(
                    Numbers.text(time),
                    rollback
                        ? "no shorter step helps"
                        : "the step cannot be repeated; try a smaller one"));
      }
      instance.log.explanation();
    }
  }

  /** Steps in equal pieces and takes the means. Returns false if the FMU discards one. */
  private boolean stepThrough(double time, double span, int pieces) {
    double piece = span / pieces;
    trialStop = Double.NaN;
    for (int i = 0; i < y.length; i++) {
      end[i] = y[i];
    }
    for (int k = 0; k < pieces; k++) {
      for (int i = 0; i < mean.length; i++) {
        before[i] = end[i];
      }
      if (Double.isNaN(trialStop)) {
        steps++;
        if (!stepping.step(in, time + k * piece, piece, end, 0) && !asksToStop(time + k * piece)) {
          return false;
        }
      }
      for (int i = 0; i < mean.length; i++) {
        double sample = centred[i] ? (k % 2 == 0 ? end[i] : before[i]) : (before[i] + end[i]) / 2;
        trialMean[i] = (k == 0 ? 0 : trialMean[i]) + sample / pieces;
      }
    }
    for (int i = 0; i < mean.length; i++) {
      slope[i] = (end[i] - before[i]) * pieces;
      if (held(i)) {
        trialMean[i] = y[i];
      } else if (integral[i] >= 0) {
        trialMean[i] = (end[integral[i]] - y[integral[i]]) / span;
      }
    }
    return true;
  }

  /** After a discarded step: whether the FMU wants the run to end. If so, reads where it stands. */
  private boolean asksToStop(double from) {
    int[] terminated = {0};
    if (instance.status("fmi2GetBooleanStatus", TERMINATED, terminated) > Instance.WARNING
        || terminated[0] == 0) {
      return false;
    }
    double[] reached = {from};
    instance.status("fmi2GetRealStatus", LAST_SUCCESSFUL_TIME, reached);
    trialStop = reached[0];
    readWatched(end);
    return true;
  }

  @Override
  void move(double time, double span, double[] u) {
    if (!moved || !Arrays.equals(u, tried)) {
      trial(time, span, u);
    }
    moved = false;
    stoppedAt = trialStop;
    for (int i = 0; i < mean.length; i++) {
      mean[i] = trialMean[i];
      // The wiring took that mean, so it would show no residual. Its error is estimated from the
      // curvature: -1/12 of it for the mean of both ends, and +1/24 over two pieces for the middle.
      if (rollback && integral[i] < 0 && !held(i) && span == lastSpan) {
        mean[i] +=
            (slope[i] - lastSlope[i])
                / ((double) parts * parts)
                * (centred[i] ? 1.0 / 6 : -1.0 / 12);
      }
      lastSlope[i] = slope[i];
    }
    lastSpan = span;
    for (int i = 0; i < y.length; i++) {
      y[i] = end[i];
    }
  }
}

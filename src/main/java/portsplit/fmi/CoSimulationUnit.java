package portsplit.fmi;

import com.sun.jna.ptr.PointerByReference;
import java.util.Arrays;
import portsplit.master.Plan;
import portsplit.model.Method;
import portsplit.model.Numbers;
import portsplit.model.RunException;

/**
 * A Co-Simulation FMU that runs its own solver, with or without rollback. An output's mean is exact
 * if another output integrates it, and else comes from the samples of a {@link Panel}.
 */
final class CoSimulationUnit extends ForeignUnit {
  private static final int LAST_SUCCESSFUL_TIME = 2;
  private static final int TERMINATED = 3;

  /** A replay that differs by this share of an output's size is a fault, not a solver's noise. */
  private static final double FAULTY_REPLAY = 0.01;

  /** A rollback goes back to the start of the first piece, and so to before the later ones. */
  private final Values firstPiece;

  private Values laterPiece;
  private final boolean rollback;
  private final int[] integral;
  private final boolean[] feedthrough;
  private final Panel panel;
  private final int panels;
  private final PointerByReference saved = new PointerByReference();
  private final double[] tried;
  private final double[] end;
  private final double[] trialMean;
  private final double[] betterMean;
  private final double[] peak;
  private boolean piecesChecked;
  private boolean moved;
  private boolean warned;
  private double trialStop;

  CoSimulationUnit(Instance instance, Terminals terminals, Method method, int substeps, Plan plan) {
    super(instance, terminals, method, substeps, plan);
    rollback = method == Method.ROLLBACK;
    firstPiece = new Values(instance, terminals.inputs, watched);
    laterPiece = new Values(instance, terminals.inputs, watched, rollback);
    integral = new int[mean.length];
    feedthrough = new boolean[mean.length];
    Panel needed = Panel.WHOLE;
    int next = mean.length;
    for (int i = 0; i < mean.length; i++) {
      Scalar output = terminals.outputs.get(i);
      integral[i] = terminals.integrals.containsKey(i) ? next++ : -1;
      feedthrough[i] =
          in.length > 0
              && terminals.description.feedthrough(output)
              && !terminals.integrals.containsValue(output);
      Panel own = Panel.needed(feedthrough[i], i < terminals.ports.size());
      if (rollback && integral[i] < 0 && !held(i) && own.pieces() > needed.pieces()) {
        needed = own;
      }
    }
    // A fixed step is never cut, but the user's substeps can serve as the pieces.
    boolean fixed = signature.fixedStep();
    if (fixed && this.substeps % needed.pieces() != 0) {
      needed = this.substeps % 2 == 0 ? Panel.HALVES : Panel.WHOLE;
    }
    panel = needed;
    panels = fixed ? this.substeps / panel.pieces() : this.substeps;
    piecesChecked = !rollback || fixed || panels == 1;
    tried = new double[in.length];
    end = new double[y.length];
    trialMean = new double[mean.length];
    betterMean = new double[mean.length];
    peak = new double[mean.length];
    if (rollback) {
      instance.require("fmi2GetFMUstate", "fmi2SetFMUstate", "fmi2FreeFMUstate");
      instance.beforeFreeing(this::freeSaved);
    }
  }

  @Override
  void started() {
    // Co-Simulation needs nothing more before its first step.
  }

  private int freeSaved() {
    int status = saved.getValue() == null ? 0 : instance.status("fmi2FreeFMUstate", saved);
    saved.setValue(null);
    return status;
  }

  @Override
  public double[] trial(double time, double span, double[] u) {
    if (!Double.isNaN(stoppedAt)) {
      return y;
    }
    double[] earlier = moved && Arrays.equals(u, tried) ? trialMean.clone() : NOTHING;
    System.arraycopy(u, 0, tried, 0, tried.length);
    hold(u);
    for (int halvings = 0; ; halvings++) {
      if (rollback && moved) {
        instance.call("fmi2SetFMUstate", saved.getValue());
      } else if (rollback) {
        instance.check("fmi2FreeFMUstate", freeSaved());
        instance.call("fmi2GetFMUstate", saved);
      }
      checkPieces(time, span / panels / panel.pieces());
      moved = true;
      if (stepThrough(time, span, panels << halvings)) {
        checkReplay(earlier, time);
        return trialMean;
      }
      if (!rollback || signature.fixedStep() || halvings == MOST_HALVINGS) {
        throw discarded(time);
      }
      instance.log.explanation();
    }
  }

  /**
   * Some FMUs drop a step of which they are told that a rollback may pass it. Two pieces then end
   * where one does, and not where a step of twice the length does. Such an FMU is no longer told.
   */
  private void checkPieces(double time, double piece) {
    if (piecesChecked) {
      return;
    }
    double[] one = new double[y.length];
    double[] two = new double[y.length];
    boolean taken =
        step(firstPiece, time, piece, one) && step(laterPiece, time + piece, piece, two);
    instance.call("fmi2SetFMUstate", saved.getValue());
    taken = taken && step(firstPiece, time, 2 * piece, end);
    instance.call("fmi2SetFMUstate", saved.getValue());
    boolean dropped = true;
    for (int i = 0; i < y.length && taken; i++) {
      double progress = Math.abs(end[i] - one[i]);
      if (progress > Math.abs(one[i] - y[i]) / 10) {
        piecesChecked = true;
        dropped &= Math.abs(two[i] - one[i]) < progress / 10;
      }
    }
    laterPiece = piecesChecked && dropped ? firstPiece : laterPiece;
  }

  private boolean step(Values stepping, double from, double length, double[] outputs) {
    steps++;
    return stepping.step(in, from, length, outputs, 0);
  }

  private RunException discarded(double time) {
    String why = "the step cannot be repeated; try a smaller one";
    if (signature.fixedStep()) {
      why = "the FMU cannot vary its step; try a smaller one";
    } else if (rollback) {
      why = "no shorter step helps";
    } else if (terminals.description.can("canGetAndSetFMUstate")) {
      why = "only method = \"rollback\" repeats a step; try that, or a smaller step";
    }
    return instance.failure(
        "fmi2DoStep", Instance.DISCARD, " at t = %s s, and %s".formatted(Numbers.text(time), why));
  }

  private void checkReplay(double[] earlier, double time) {
    for (int i = 0; i < earlier.length && !warned; i++) {
      double size = Math.max(peak[i], Math.abs(earlier[i]));
      warned = Math.abs(trialMean[i] - earlier[i]) > FAULTY_REPLAY * size + 1e-9;
      if (warned) {
        instance.log.warn(
            ("repeating the step at t = %s s turned %s from %s into %s, so its saved state cannot"
                    + " be trusted; try method = \"extrapolation\"")
                .formatted(
                    Numbers.text(time),
                    watched.get(i).name(),
                    Numbers.text(earlier[i], 4),
                    Numbers.text(trialMean[i], 4)));
      }
    }
  }

  /**
   * Steps through equal panels and takes the means. Returns false if the FMU discards a piece.
   *
   * <p>In a lone panel each sample is a step of its own from the saved state. The step that counts
   * is then uncut, and no rollback passes the start of a step.
   */
  private boolean stepThrough(double time, double span, int count) {
    int pieces = count * panel.pieces();
    double piece = span / pieces;
    boolean afresh = count == 1 && !signature.fixedStep();
    trialStop = Double.NaN;
    System.arraycopy(y, 0, end, 0, y.length);
    Arrays.fill(trialMean, 0);
    Arrays.fill(betterMean, 0);
    for (int k = 0; k < pieces; k++) {
      int position = k % panel.pieces();
      if (position == 0) {
        weigh(0, count);
      }
      if (Double.isNaN(trialStop)) {
        if (afresh && k > 0) {
          instance.call("fmi2SetFMUstate", saved.getValue());
        }
        double from = afresh ? time : time + k * piece;
        double length = afresh ? span * ((k + 1.0) / pieces) : piece;
        if (!step(afresh || k == 0 ? firstPiece : laterPiece, from, length, end)
            && !asksToStop(from)) {
          return false;
        }
      }
      weigh(position + 1, count);
    }
    for (int i = 0; i < mean.length; i++) {
      if (held(i) || integral[i] >= 0) {
        trialMean[i] = held(i) ? y[i] : (end[integral[i]] - y[integral[i]]) / span;
        betterMean[i] = trialMean[i];
      }
    }
    return true;
  }

  private void weigh(int position, int count) {
    for (int i = 0; i < mean.length; i++) {
      trialMean[i] += panel.sent(feedthrough[i], position) * end[i] / count;
      betterMean[i] += panel.better(feedthrough[i], position) * end[i] / count;
    }
  }

  /** After a discarded step: whether the FMU wants the run to end. If so, reads where it stands. */
  private boolean asksToStop(double from) {
    int[] terminated = {0};
    if (!instance.attempt("fmi2GetBooleanStatus", TERMINATED, terminated) || terminated[0] == 0) {
      return false;
    }
    double[] reached = {from};
    boolean known = instance.attempt("fmi2GetRealStatus", LAST_SUCCESSFUL_TIME, reached);
    trialStop = known && Double.isFinite(reached[0]) ? reached[0] : from;
    readWatched(end);
    return true;
  }

  /** What a trial and its acceptance come to when a stage is one step that is never repeated. */
  private void stepOnce(double time, double span, double[] u) {
    hold(u);
    if (!step(firstPiece, time, span, end)) {
      if (!asksToStop(time)) {
        throw discarded(time);
      }
      stoppedAt = trialStop;
    }
    for (int i = 0; i < y.length; i++) {
      if (i < mean.length) { // the integrals come after the outputs, so they are still the old ones
        int sum = integral[i];
        mean[i] = held(i) ? y[i] : sum >= 0 ? (end[sum] - y[sum]) / span : (y[i] + end[i]) / 2;
      }
      y[i] = end[i];
    }
  }

  @Override
  void move(double time, double span, double[] u) {
    if (!rollback && panels == 1) {
      stepOnce(time, span, u);
      return;
    }
    if (!moved || !Arrays.equals(u, tried)) {
      trial(time, span, u);
    }
    moved = false;
    stoppedAt = trialStop;
    for (int i = 0; i < mean.length; i++) {
      mean[i] = betterMean[i];
      peak[i] = Math.max(peak[i], Math.abs(mean[i]));
    }
    System.arraycopy(end, 0, y, 0, y.length);
  }
}

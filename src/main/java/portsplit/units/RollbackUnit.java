package portsplit.units;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import portsplit.fmi.description.ScalarVariable;
import portsplit.fmi.instance.Instance;
import portsplit.fmi.instance.SavedState;
import portsplit.fmi.instance.VariableAccess;
import portsplit.master.Plan;
import portsplit.model.Method;

/**
 * A Co-Simulation FMU whose steps are repeated from a saved state. An output's mean is exact if
 * another output integrates it, and else comes from the samples of a {@link Quadrature}.
 */
final class RollbackUnit extends CoSimulationUnit {
  /** A rollback goes back to the start of the first piece, and so to before the later ones. */
  private VariableAccess laterPiece;

  private final boolean[] feedthrough;
  private final Quadrature quadrature;
  private final int panels;
  private final SavedState saved;
  private final double[] tried;
  private final double[] trialMean;
  private final double[] betterMean;
  private final List<ScalarVariable> checked = new ArrayList<>();
  private ReplayCheck replay;
  private boolean piecesChecked;
  private boolean moved;
  private double triedSpan;

  RollbackUnit(
      Instance instance, CoupledVariables coupled, Method method, int substeps, Plan plan) {
    super(instance, coupled, method, substeps, plan);
    boolean forks = method == Method.SNAPSHOT; // the FMU then knows of no rollback
    laterPiece = forks ? stepping : new VariableAccess(instance, coupled.inputs, watched, true);
    feedthrough = new boolean[mean.length];
    Quadrature needed = Quadrature.WHOLE;
    for (int i = 0; i < mean.length; i++) {
      ScalarVariable output = coupled.outputs.get(i);
      feedthrough[i] =
          in.length > 0
              && coupled.model.feedthrough(output)
              && !coupled.integrals.containsValue(output);
      Quadrature own = Quadrature.needed(feedthrough[i], i < coupled.ports.size());
      if (integral[i] < 0 && !held(i) && own.pieces() > needed.pieces()) {
        needed = own;
      }
    }
    // A fixed step is never cut, but the user's substeps can serve as the pieces.
    boolean fixed = description.fixedStep();
    if (fixed && this.substeps % needed.pieces() != 0) {
      needed = this.substeps % 2 == 0 ? Quadrature.HALVES : Quadrature.WHOLE;
    }
    quadrature = needed;
    panels = fixed ? this.substeps / quadrature.pieces() : this.substeps;
    piecesChecked = forks || fixed || panels == 1;
    tried = new double[in.length];
    trialMean = new double[mean.length];
    betterMean = new double[mean.length];
    checked.addAll(watched);
    replay = replayCheck();
    saved = forks ? SavedState.inFork(instance) : SavedState.inFmu(instance);
  }

  private ReplayCheck replayCheck() {
    return new ReplayCheck(instance, description.name(), coupled.model, checked, in.length);
  }

  @Override
  void recording(List<ScalarVariable> variables) {
    // The outputs are checked anyway, and what is set cannot be lost.
    if (checked.addAll(variables.stream().filter(v -> v.causality().equals("local")).toList())) {
      replay = replayCheck();
    }
  }

  @Override
  public double[] attempt(double time, double span, double[] u) {
    if (!Double.isNaN(stoppedAt)) {
      return y;
    }
    boolean first = !moved;
    if (first) {
      replay.beginStage();
    } else if (span != triedSpan) {
      replay.abandon();
    } else if (Arrays.equals(u, tried)) {
      replay.suspect(); // the master repeats a trial only when its iteration stalls
    }
    repeat(time, span, u);
    if (first && Double.isNaN(stopRequest)) {
      replay.keep(u);
    }
    return trialMean;
  }

  private void repeat(double time, double span, double[] u) {
    System.arraycopy(u, 0, tried, 0, tried.length);
    triedSpan = span;
    hold(u);
    for (int halvings = 0; ; halvings++) {
      if (moved) {
        saved.restore();
      } else {
        saved.save();
      }
      checkPieces(time, span / panels / quadrature.pieces());
      moved = true;
      if (stepThrough(time, span, panels << halvings)) {
        return;
      }
      if (description.fixedStep() || halvings == MOST_HALVINGS) {
        throw discarded(time, "no shorter step helps");
      }
      instance.explanation();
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
    boolean taken = step(stepping, time, piece, one) && step(laterPiece, time + piece, piece, two);
    saved.restore();
    taken = taken && step(stepping, time, 2 * piece, end);
    saved.restore();
    boolean dropped = true;
    for (int i = 0; i < y.length && taken; i++) {
      double progress = Math.abs(end[i] - one[i]);
      if (progress > Math.abs(one[i] - y[i]) / 10) {
        piecesChecked = true;
        dropped &= Math.abs(two[i] - one[i]) < progress / 10;
      }
    }
    laterPiece = piecesChecked && dropped ? stepping : laterPiece;
  }

  /**
   * Steps through equal panels and takes the means. Returns false if the FMU discards a piece.
   *
   * <p>In a lone panel each sample is a step of its own from the saved state. The step that counts
   * is then uncut, and no rollback passes the start of a step.
   */
  private boolean stepThrough(double time, double span, int count) {
    int pieces = count * quadrature.pieces();
    double piece = span / pieces;
    boolean afresh = count == 1 && !description.fixedStep();
    stopRequest = Double.NaN;
    System.arraycopy(y, 0, end, 0, y.length);
    Arrays.fill(trialMean, 0);
    Arrays.fill(betterMean, 0);
    for (int k = 0; k < pieces; k++) {
      int position = k % quadrature.pieces();
      if (position == 0) {
        weigh(0, count);
      }
      if (Double.isNaN(stopRequest)) {
        if (afresh && k > 0) {
          saved.restore();
        }
        double from = afresh ? time : time + k * piece;
        double length = afresh ? span * ((k + 1.0) / pieces) : piece;
        if (!step(afresh || k == 0 ? stepping : laterPiece, from, length, end)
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
      trialMean[i] += quadrature.sent(feedthrough[i], position) * end[i] / count;
      betterMean[i] += quadrature.better(feedthrough[i], position) * end[i] / count;
    }
  }

  @Override
  public void announce(double time, double span, double[] u) {
    // The last trial has mostly taken the step already.
  }

  @Override
  void move(double time, double span, double[] u) {
    if (!moved) {
      attempt(time, span, u);
    }
    if (replay.due()) {
      repeat(time, span, replay.inputs());
      replay.compare(time);
    }
    if (!Arrays.equals(u, tried)) {
      attempt(time, span, u);
    }
    moved = false;
    stoppedAt = stopRequest;
    for (int i = 0; i < mean.length; i++) {
      mean[i] = betterMean[i];
    }
    System.arraycopy(end, 0, y, 0, y.length);
  }
}

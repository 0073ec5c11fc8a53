package portsplit.units;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import portsplit.fmi.description.ScalarVariable;
import portsplit.fmi.instance.ModelInstance;
import portsplit.fmi.instance.SavedState;
import portsplit.fmi.instance.VariableAccess;
import portsplit.master.Plan;
import portsplit.master.unit.Capabilities;
import portsplit.master.unit.Capabilities.Trait;
import portsplit.master.unit.Refusal;
import portsplit.model.Method;
import portsplit.model.RunException;

/**
 * A Co-Simulation FMU whose steps are repeated from a saved state. An output's mean is exact if
 * another output integrates it, and else comes from the samples of a {@link Quadrature}. Several
 * moments pass as {@link Stairs}.
 */
final class RollbackUnit extends CoSimulationUnit {
  /**
   * After stairs, an output with feedthrough would show the last stair. So this last share of the
   * step is taken with the inputs of its end.
   */
  private static final double LANDING = 0x1p-26;

  /** A rollback goes back to the start of the first piece, and so to before the later ones. */
  private VariableAccess laterPiece;

  private final boolean[] feedthrough;
  private final Quadrature quadrature;
  private final int panels;
  private final @Nullable Stairs stairs;

  /** Whether any output needs samples within the stairs, and whether a step ends in a landing. */
  private final boolean sampled;

  private boolean lands;
  private final double[] stairInputs;
  private final double[] stairStart;

  /** The outputs after each piece of the stairs, for {@link InnerSteps}. */
  private final double[][] pieces;

  private final boolean forks;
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
      ModelInstance instance, CoupledVariables coupled, Method method, int substeps, Plan plan) {
    super(instance, coupled, method, substeps, plan);
    forks = method == Method.SNAPSHOT; // the FMU then knows of no rollback
    laterPiece = forks ? stepping : new VariableAccess(instance, coupled.inputs, watched, true);
    feedthrough = new boolean[outputs];
    Quadrature needed = Quadrature.WHOLE;
    for (int i = 0; i < coupled.used; i++) {
      feedthrough[i] = coupled.feedthrough(i);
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
    stairs = moments > 1 ? new Stairs(moments) : null;
    sampled = IntStream.range(0, coupled.used).anyMatch(this::needsSamples);
    lands =
        in.length > 0
            && coupled.model.scalars().stream()
                .anyMatch(scalar -> scalar.output() && coupled.model.feedthrough(scalar));
    stairInputs = new double[in.length];
    stairStart = new double[y.length];
    pieces = new double[3 * moments][y.length];
    piecesChecked = forks || fixed || (panels == 1 && stairs == null);
    tried = new double[moments * in.length];
    trialMean = new double[mean.length];
    betterMean = new double[mean.length];
    checked.addAll(watched);
    replay = replayCheck();
    saved = instance.savedState(forks);
  }

  private boolean needsSamples(int output) {
    return output < coupled.used && !held(output) && (integral[output] < 0 || feedthrough[output]);
  }

  @Override
  public Capabilities capabilities() {
    return super.capabilities().with(Trait.STAIRS, stairs != null);
  }

  /** Some FMUs lose values in every rollback, parameters among them, so no replay would show it. */
  @Override
  void started() {
    super.started();
    if (forks) {
      return;
    }
    var before = new VariableValues(instance, coupled.model);
    saved.save();
    saved.restore();
    List<VariableValues.Change> changes = before.changes();
    if (!changes.isEmpty()) {
      VariableValues.Change change = changes.get(0);
      throw new RunException(
          "unit %s: restoring its state turned %s from %s into %s, so its saved state is incomplete"
              .formatted(description.name(), change.name(), change.from(), change.to()));
    }
  }

  private ReplayCheck replayCheck() {
    return new ReplayCheck(instance, description.name(), coupled.model, checked, tried.length);
  }

  @Override
  void recording(List<ScalarVariable> variables) {
    lands |=
        in.length > 0
            && variables.stream().anyMatch(v -> v.continuous() && v.causality().equals("local"));
    // The outputs are checked anyway, and what is set cannot be lost.
    if (checked.addAll(variables.stream().filter(v -> v.causality().equals("local")).toList())) {
      replay = replayCheck();
    }
  }

  /** Whether the last attempt was this step. */
  private boolean attempted(double span, double[] u) {
    return moved && span == triedSpan && Arrays.equals(u, tried);
  }

  @Override
  public double[] attempt(double time, double span, double[] u) {
    if (!Double.isNaN(stoppedAt)) {
      Arrays.fill(trialMean, 0);
      System.arraycopy(y, 0, trialMean, 0, outputs);
      return trialMean;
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

  @Override
  public void abandon() {
    if (moved) {
      replay.abandon();
      saved.restore();
      moved = false;
      triedSpan = Double.NaN;
    }
  }

  private void repeat(double time, double span, double[] u) {
    System.arraycopy(u, 0, tried, 0, tried.length);
    triedSpan = Double.NaN;
    hold(u);
    for (int halvings = 0; ; halvings++) {
      if (moved) {
        saved.restore();
      } else {
        saved.save();
      }
      checkPieces(time, span / panels / (stairs == null ? quadrature.pieces() : moments));
      interruptions.first = Double.POSITIVE_INFINITY;
      stopRequest = Double.NaN;
      System.arraycopy(y, 0, end, 0, y.length);
      Arrays.fill(trialMean, 0);
      Arrays.fill(betterMean, 0);
      moved = true;
      if (stairs == null
          ? stepThrough(time, span, panels << halvings)
          : climb(stairs, time, span - landing(time, span), u, panels << halvings)) {
        triedSpan = span;
        return;
      }
      if (description.fixedStep() || halvings == MOST_HALVINGS) {
        throw new Refusal(discarded(time, "no shorter step helps"));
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
    boolean taken =
        solver.step(stepping, time, piece, one)
            && solver.step(laterPiece, time + piece, piece, two);
    saved.restore();
    taken = taken && solver.step(stepping, time, 2 * piece, end);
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
    int all = count * quadrature.pieces();
    double piece = span / all;
    boolean afresh = count == 1 && !description.fixedStep();
    for (int k = 0; k < all; k++) {
      int position = k % quadrature.pieces();
      if (position == 0) {
        weigh(0, count);
      }
      if (Double.isNaN(stopRequest)) {
        if (afresh && k > 0) {
          saved.restore();
        }
        double from = afresh ? time : time + k * piece;
        double length = afresh ? span * ((k + 1.0) / all) : piece;
        if (!solver.step(afresh || k == 0 ? stepping : laterPiece, from, length, end)
            && !asksToStop(from)) {
          return false;
        }
      }
      weigh(position + 1, count);
    }
    for (int i = 0; i < outputs; i++) {
      if (held(i) || integral[i] >= 0) {
        trialMean[i] = held(i) ? y[i] : (end[integral[i]] - y[integral[i]]) / span;
        betterMean[i] = trialMean[i];
      }
    }
    return true;
  }

  private double landing(double time, double span) {
    double length = Math.max(LANDING * span, 64 * Math.ulp(time + span));
    return lands && length < span / 1024 ? length : 0;
  }

  /**
   * Steps through the stairs, each piece in so many steps, and takes the moments. Returns false if
   * the FMU discards a step.
   */
  private boolean climb(Stairs cut, double time, double span, double[] u, int count) {
    double from = time;
    for (int stair = 0; stair < cut.count; stair++) {
      cut.hold(stair, u, stairInputs);
      hold(stairInputs);
      System.arraycopy(end, 0, stairStart, 0, end.length);
      for (int point = sampled ? 0 : 2; point <= 2; point++) {
        double to = time + span * cut.point(stair, point);
        if (!stepTo(from == time, from, to, count)) {
          return false;
        }
        System.arraycopy(end, 0, pieces[3 * stair + point], 0, end.length);
        from = to;
      }
      for (int i = 0; i < outputs; i++) {
        addStair(cut, stair, i, span);
      }
    }
    for (int i = 0; i < outputs; i++) {
      trialMean[i] = held(i) ? y[i] : trialMean[i];
      betterMean[i] = held(i) ? y[i] : betterMean[i];
    }
    return true;
  }

  private boolean stepTo(boolean first, double from, double to, int count) {
    double piece = (to - from) / count;
    for (int k = 0; k < count && Double.isNaN(stopRequest) && piece > 0; k++) {
      double at = from + k * piece;
      if (!solver.step(first && k == 0 ? stepping : laterPiece, at, piece, end)
          && !asksToStop(at)) {
        return false;
      }
    }
    return true;
  }

  /** The ledger takes the moments that give the true work, and the wiring those of order 4. */
  private void addStair(Stairs cut, int stair, int i, double span) {
    if (held(i)) {
      return;
    }
    double[] first = sampled ? pieces[3 * stair] : stairStart;
    double[] second = sampled ? pieces[3 * stair + 1] : end;
    double area =
        integral[i] >= 0
            ? (end[integral[i]] - stairStart[integral[i]]) / span
            : cut.width(stair) * (first[i] + second[i]) / 2;
    cut.addIntegral(stair, area, betterMean, i);
    if (needsSamples(i)) {
      cut.addSample(stair, 0, first[i], trialMean, i);
      cut.addSample(stair, 1, second[i], trialMean, i);
    } else {
      cut.addIntegral(stair, area, trialMean, i);
    }
  }

  /** Ends the stairs that count: notes how the FMU has moved, and takes the landing. */
  private void land(Stairs cut, double time, double span, double[] u) {
    double landing = landing(time, span);
    double from = time;
    for (int piece = sampled ? 0 : 2; piece < pieces.length; piece += sampled ? 1 : 3) {
      double to = time + (span - landing) * cut.point(piece / 3, piece % 3);
      cut.hold(piece / 3, u, stairInputs);
      solver.innerSteps.add(to, to - from, stairInputs, pieces[piece]);
      from = to;
    }
    if (landing > 0) {
      cut.atEnd(u, stairInputs);
      hold(stairInputs);
      if (!stepTo(false, from, time + span, 1)) {
        throw discarded(time, "no shorter step helps");
      }
    }
  }

  @Override
  double work(double span, double[] u) {
    double power = stairs == null ? power(mean) : 0;
    for (int k = 0; k < moments && stairs != null; k++) {
      for (int port = 0; port < coupled.ports.size(); port++) {
        power += u[k * in.length + port] * mean[k * outputs + port];
      }
    }
    return span * power;
  }

  private void weigh(int position, int count) {
    for (int i = 0; i < outputs; i++) {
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
    if (!moved || span != triedSpan) {
      attempt(time, span, u);
    }
    if (replay.due()) {
      repeat(time, span, replay.inputs());
      replay.compare(time);
    }
    if (!attempted(span, u)) {
      attempt(time, span, u);
    }
    if (stairs != null) {
      land(stairs, time, span, u);
    } else {
      hold(u);
      solver.innerSteps.add(time + span, span, in, end);
    }
    moved = false;
    stoppedAt = stopRequest;
    for (int i = 0; i < mean.length; i++) {
      mean[i] = betterMean[i];
    }
    System.arraycopy(end, 0, y, 0, y.length);
  }
}

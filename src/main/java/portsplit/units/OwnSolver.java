package portsplit.units;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import portsplit.fmi.description.ScalarVariable;
import portsplit.fmi.instance.VariableAccess;
import portsplit.master.Plan;

/** The one path to a Co-Simulation FMU's {@code doStep}, with what some exporters need on it. */
final class OwnSolver {
  /**
   * 20-sim begins a step with the rates from before the inputs were set. So its FMUs first take
   * this share of the step, after which their rates are fresh.
   */
  private static final double PRELUDE = 1e-6;

  /** A sliver's share of the step. */
  private static final double SLIVER = 0x1p-30;

  /** At one instant. A chain needs one, and a loop may never come to rest. */
  private static final int MOST_SLIVERS = 3;

  /** The time at which the FMU's clock shows 0. */
  final double clockOrigin;

  final InnerSteps innerSteps;
  private final ForeignUnit unit;

  /** For an FMU that needs a short step to feel new inputs: that step, and the rest. */
  private final @Nullable VariableAccess prelude;

  private final @Nullable VariableAccess remainder;
  private double[] startInputs = ForeignUnit.NOTHING;
  boolean inputsVary;
  private boolean needsNudge;

  /** The inputs that slivers pass on, and the values that the last step had for them. */
  private int[] relayed;

  private double[] felt;
  private final double sliver;

  /** Where the last step ends, so that slivers fit in before the stop time. */
  private final double lastEnd;

  // The instant of the last slivers, their number, and the time to which they have taken the FMU.
  private double instant = Double.NaN;
  private int slivers;
  private double passedTo = Double.NEGATIVE_INFINITY;

  OwnSolver(ForeignUnit unit, int[] relayed, Plan plan) {
    this.relayed = relayed;
    felt = new double[relayed.length];
    sliver = Math.max(SLIVER * plan.gridInterval(), 16 * plan.rounding());
    lastEnd = plan.stop() - MOST_SLIVERS * sliver;
    this.unit = unit;
    CoupledVariables coupled = unit.coupled;
    clockOrigin = ExperimentSetup.clockOrigin(coupled.model, plan);
    innerSteps = new InnerSteps(coupled, plan);
    needsNudge = coupled.model.exportedBy("Dymola");
    boolean stale =
        coupled.model.exportedBy("20-sim")
            && coupled.model.scalars().stream().anyMatch(ScalarVariable::input)
            && coupled.period == 0
            && !unit.description.fixedStep();
    prelude = stale ? new VariableAccess(unit.instance, coupled.inputs, List.of(), true) : null;
    remainder = stale ? new VariableAccess(unit.instance, List.of(), unit.watched, true) : null;
  }

  void started() {
    startInputs = unit.in.clone();
    noteInputs();
  }

  /** Passes these inputs on too. */
  void relay(int[] more) {
    relayed = IntStream.concat(Arrays.stream(relayed), Arrays.stream(more)).distinct().toArray();
    felt = new double[relayed.length];
    noteInputs();
  }

  boolean relays() {
    return relayed.length > 0;
  }

  private double input(int k) {
    return unit.coupled.inputs.get(relayed[k]).type().nearest(unit.in[relayed[k]]);
  }

  private void noteInputs() {
    for (int k = 0; k < felt.length; k++) {
      felt[k] = input(k);
    }
  }

  /** Whether the unit now holds inputs that its outputs do not show yet. */
  boolean wantsSliver(double time) {
    boolean changed = false;
    for (int k = 0; k < felt.length; k++) {
      changed |= felt[k] != input(k);
    }
    return changed && (time != instant || slivers < MOST_SLIVERS);
  }

  /**
   * Co-Simulation allows no get after a set without a step. So this takes a sliver of the next
   * step, after which the outputs show the inputs. Returns false if the FMU discards it.
   */
  boolean sliver(VariableAccess access, double time, double[] outputs) {
    slivers = time == instant ? slivers + 1 : 1;
    instant = time;
    double from = Math.max(passedTo, Math.min(time, lastEnd));
    passedTo = from + sliver;
    return take(access, from, sliver, outputs);
  }

  /** May queue the calls of the next {@link #step}, to be made with those of other FMUs. */
  void announce(VariableAccess access, double time, double length) {
    if (prelude == null && !relays()) {
      nudgeInputs();
      access.begin(unit.in, time - clockOrigin, length);
    }
  }

  /** Steps with the inputs that the unit holds. Returns false if the FMU discards the step. */
  boolean step(VariableAccess access, double time, double length, double[] outputs) {
    if (!relays() || (time >= passedTo && time + length <= lastEnd)) {
      return take(access, time, length, outputs);
    }
    double from = Math.max(time, passedTo);
    double to = Math.min(time + length, lastEnd);
    if (to > from) {
      return take(access, from, to - from, outputs);
    }
    unit.readWatched(outputs);
    return true;
  }

  private boolean take(VariableAccess access, double time, double length, double[] outputs) {
    noteInputs();
    double from = time - clockOrigin;
    nudgeInputs();
    unit.steps++;
    double first = Math.max(PRELUDE * length, 64 * Math.ulp(from));
    inputsVary = inputsVary || (prelude != null && !Arrays.equals(unit.in, startInputs));
    boolean taken;
    if (prelude == null || remainder == null || !inputsVary || first > length / 2) {
      taken = access.step(unit.in, from, length, outputs, 0);
    } else {
      unit.steps++;
      taken =
          prelude.step(unit.in, from, first, ForeignUnit.NOTHING, 0)
              && remainder.step(ForeignUnit.NOTHING, from + first, length - first, outputs, 0);
    }
    return taken;
  }

  /**
   * Dymola's solver starts from the state that it had on entering initialisation, before the inputs
   * were set, unless an input changes after it.
   */
  private void nudgeInputs() {
    if (!needsNudge) {
      return;
    }
    needsNudge = false;
    double[] nudged = unit.in.clone();
    for (int i = 0; i < nudged.length; i++) {
      ScalarVariable input = unit.coupled.inputs.get(i);
      nudged[i] =
          input.clamp(nudged[i] < input.max() ? Math.nextUp(nudged[i]) : Math.nextDown(nudged[i]));
    }
    new VariableAccess(unit.instance, unit.coupled.inputs, List.of())
        .exchange(nudged, ForeignUnit.NOTHING, 0);
  }
}

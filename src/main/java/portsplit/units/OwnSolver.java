package portsplit.units;

import java.util.Arrays;
import java.util.List;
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

  OwnSolver(ForeignUnit unit, Plan plan) {
    this.unit = unit;
    CoupledVariables coupled = unit.coupled;
    clockOrigin = ExperimentSetup.clockOrigin(coupled.model, plan);
    innerSteps = new InnerSteps(coupled, plan);
    needsNudge = coupled.model.exportedBy("Dymola");
    boolean stale =
        coupled.model.exportedBy("20-sim")
            && coupled.model.scalars().stream().anyMatch(ScalarVariable::input)
            && !unit.description.fixedStep();
    prelude = stale ? new VariableAccess(unit.instance, coupled.inputs, List.of(), true) : null;
    remainder = stale ? new VariableAccess(unit.instance, List.of(), unit.watched, true) : null;
  }

  void started() {
    startInputs = unit.in.clone();
  }

  /** May queue the calls of the next {@link #step}, to be made with those of other FMUs. */
  void announce(VariableAccess access, double time, double length) {
    if (prelude == null) {
      nudgeInputs();
      access.begin(unit.in, time - clockOrigin, length);
    }
  }

  /** Steps with the inputs that the unit holds. Returns false if the FMU discards the step. */
  boolean step(VariableAccess access, double time, double length, double[] outputs) {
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

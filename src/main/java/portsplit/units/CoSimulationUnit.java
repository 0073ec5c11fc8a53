package portsplit.units;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import portsplit.fmi.description.ScalarVariable;
import portsplit.fmi.instance.Instance;
import portsplit.fmi.instance.VariableAccess;
import portsplit.master.Plan;
import portsplit.model.Method;
import portsplit.model.Numbers;
import portsplit.model.RunException;

/**
 * A Co-Simulation FMU that runs its own solver. An output's mean is exact if another output
 * integrates it, and else comes from the trapezoid rule.
 */
sealed class CoSimulationUnit extends ForeignUnit permits RollbackUnit {
  /**
   * 20-sim begins a step with the rates from before the inputs were set. So its FMUs first take
   * this share of the step, after which their rates are fresh.
   */
  private static final double PRELUDE = 1e-6;

  final VariableAccess stepping;

  /** For each output, where its integral stands in {@link #y}; -1 if it has none. */
  final int[] integral;

  /** What {@link #y} is after the last step. */
  final double[] end;

  /** When the FMU asked to stop in the last step, or NaN. */
  double stopRequest = Double.NaN;

  private final double[] before;
  private final double clockOrigin;

  /** For an FMU that needs a short step to feel new inputs: that step, and the rest. */
  private final @Nullable VariableAccess prelude;

  private final VariableAccess remainder;
  private double[] startInputs = NOTHING;
  private boolean inputsVary;
  private boolean announced;

  CoSimulationUnit(
      Instance instance, CoupledVariables coupled, Method method, int substeps, Plan plan) {
    super(instance, coupled, method, substeps, plan);
    stepping = new VariableAccess(instance, coupled.inputs, watched);
    integral = new int[mean.length];
    int next = mean.length;
    for (int i = 0; i < mean.length; i++) {
      integral[i] = coupled.integrals.containsKey(i) ? next++ : -1;
    }
    end = new double[y.length];
    before = new double[mean.length];
    clockOrigin = ExperimentSetup.clockOrigin(coupled.model, plan);
    boolean stale = coupled.model.exportedBy("20-sim") && in.length > 0 && !description.fixedStep();
    prelude = stale ? new VariableAccess(instance, coupled.inputs, List.of(), true) : null;
    remainder = stale ? new VariableAccess(instance, List.of(), watched, true) : stepping;
  }

  @Override
  final void started() {
    startInputs = in.clone();
  }

  /** Returns false if the FMU discards the step. */
  final boolean step(VariableAccess access, double time, double length, double[] outputs) {
    double from = time - clockOrigin;
    if (steps++ == 0 && coupled.model.exportedBy("Dymola")) {
      nudgeInputs();
    }
    if (prelude == null) {
      return access.step(in, from, length, outputs, 0);
    }
    double first = Math.max(PRELUDE * length, 64 * Math.ulp(from));
    inputsVary = inputsVary || !Arrays.equals(in, startInputs);
    if (!inputsVary || first > length / 2) {
      return access.step(in, from, length, outputs, 0);
    }
    steps++;
    return prelude.step(in, from, first, NOTHING, 0)
        && remainder.step(NOTHING, from + first, length - first, outputs, 0);
  }

  /**
   * Dymola's solver starts from the state that it had on entering initialisation, before the inputs
   * were set, unless an input changes after it.
   */
  private void nudgeInputs() {
    double[] nudged = in.clone();
    for (int i = 0; i < in.length; i++) {
      ScalarVariable input = coupled.inputs.get(i);
      nudged[i] = input.clamp(in[i] < input.max() ? Math.nextUp(in[i]) : Math.nextDown(in[i]));
    }
    new VariableAccess(instance, coupled.inputs, List.of()).exchange(nudged, NOTHING, 0);
  }

  /** After a discarded step: whether the FMU wants the run to end. If so, reads where it stands. */
  final boolean asksToStop(double from) {
    stopRequest = clockOrigin + instance.stopRequest(from - clockOrigin).orElse(Double.NaN);
    if (Double.isNaN(stopRequest)) {
      return false;
    }
    readWatched(end);
    return true;
  }

  final RunException discarded(double time, String why) {
    return instance.discardedStep(
        " at t = %s s, and %s"
            .formatted(
                Numbers.text(time),
                description.fixedStep() ? "the FMU cannot vary its step; try a smaller one" : why));
  }

  @Override
  public void announce(double time, double span, double[] u) {
    if (prelude == null && Double.isNaN(stopRequest)) {
      hold(u);
      stepping.begin(in, time, substeps == 1 ? span : span / substeps);
      announced = true;
    }
  }

  @Override
  void move(double time, double span, double[] u) {
    if (!announced) {
      hold(u);
    }
    announced = false;
    if (substeps == 1) {
      take(time, time, span);
    } else {
      takePieces(time, span / substeps);
    }
    stoppedAt = stopRequest;
    for (int i = 0; i < y.length; i++) {
      if (i < mean.length) { // the integrals come after the outputs, so they are still the old ones
        int sum = integral[i];
        double trapezoid = substeps == 1 ? (y[i] + end[i]) / 2 : mean[i] / substeps;
        mean[i] = held(i) ? y[i] : sum >= 0 ? (end[sum] - y[sum]) / span : trapezoid;
      }
      y[i] = end[i];
    }
  }

  /** Leaves the sum of the pieces' means in {@link #mean}. */
  private void takePieces(double time, double piece) {
    for (int i = 0; i < mean.length; i++) {
      before[i] = y[i];
      mean[i] = 0;
    }
    for (int k = 0; k < substeps; k++) {
      take(time, time + k * piece, piece);
      for (int i = 0; i < mean.length; i++) {
        mean[i] += (before[i] + end[i]) / 2;
        before[i] = end[i];
      }
    }
  }

  private void take(double time, double from, double piece) {
    if (Double.isNaN(stopRequest) && !step(stepping, from, piece, end) && !asksToStop(from)) {
      throw discarded(
          time,
          coupled.model.savesState()
              ? "only method = \"rollback\" repeats a step; try that, or a smaller step"
              : "the step cannot be repeated; try a smaller one, or method = \"snapshot\"");
    }
  }
}

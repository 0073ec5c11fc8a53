package portsplit.units;

import java.util.stream.IntStream;
import portsplit.fmi.description.ScalarVariable;
import portsplit.fmi.instance.Interruptions;
import portsplit.fmi.instance.ModelInstance;
import portsplit.fmi.instance.VariableAccess;
import portsplit.master.Plan;
import portsplit.master.unit.Capabilities;
import portsplit.master.unit.Capabilities.Trait;
import portsplit.model.Method;
import portsplit.model.Numbers;
import portsplit.model.RunException;

/**
 * A Co-Simulation FMU that runs its own solver. An output's mean is exact if another output
 * integrates it, and else comes from the trapezoid rule.
 */
sealed class CoSimulationUnit extends ForeignUnit permits RollbackUnit, SampledUnit {
  final OwnSolver solver;
  final VariableAccess stepping;
  final Interruptions interruptions;

  /** For each output, where its integral stands in {@link #y}; -1 if it has none. */
  final int[] integral;

  /** What {@link #y} is after the last step. */
  final double[] end;

  /** When the FMU asked to stop in the last step, or NaN. */
  double stopRequest = Double.NaN;

  private final double[] before;

  /** Whether an attempt has already taken the step. */
  private boolean led;

  CoSimulationUnit(
      ModelInstance instance, CoupledVariables coupled, Method method, int substeps, Plan plan) {
    super(instance, coupled, method, substeps, coupled.stairs(method), plan);
    stepping = new VariableAccess(instance, coupled.inputs, watched);
    integral = new int[outputs];
    int next = outputs;
    for (int i = 0; i < outputs; i++) {
      integral[i] = coupled.integrals.containsKey(i) ? next++ : -1;
    }
    end = new double[y.length];
    before = new double[outputs];
    solver = new OwnSolver(this, coupled.relayed(method), plan);
    interruptions = instance.interruptions;
  }

  @Override
  public Capabilities capabilities() {
    boolean discrete = IntStream.range(0, in.length).anyMatch(i -> instantaneous[i]);
    return super.capabilities()
        .with(Trait.EVENTS, coupled.model.can("hasEventMode") || discrete || solver.relays())
        .with(Trait.INTERRUPTS, coupled.model.can("mightReturnEarlyFromDoStep"));
  }

  @Override
  void started() {
    solver.started();
  }

  /** After a discarded step: whether the FMU wants the run to end. If so, reads where it stands. */
  final boolean asksToStop(double from) {
    double origin = solver.clockOrigin;
    stopRequest = origin + instance.stopRequest(from - origin).orElse(Double.NaN);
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
  public double nextEventTime() {
    return Double.isNaN(stoppedAt) ? interruptions.due() : Double.POSITIVE_INFINITY;
  }

  @Override
  public double eventTime() {
    return interruptions.first;
  }

  @Override
  public double innerStep() {
    return solver.innerSteps.length();
  }

  @Override
  public boolean takeEvent(double[] u) {
    sample(u);
    if (!Double.isNaN(stoppedAt) || !stepping.takeEvent(in, now, y)) {
      return false;
    }
    stoppedAt = instance.stopRequest(now).orElse(Double.NaN);
    return true;
  }

  @Override
  void setUnwired(ScalarVariable input, VariableAccess setting, double[] value) {
    solver.inputsVary = true;
    if (setting.takeEvent(value, now, NOTHING)) {
      readWatched(y);
    }
    setting.exchange(value, NOTHING, 0);
  }

  @Override
  public final boolean relays() {
    return solver.relays();
  }

  @Override
  public final boolean readAtInstants(int output, boolean bySample) {
    int[] inputs = coupled.awaited(output, description.method(), bySample);
    if (coupled.takesSlivers()) {
      solver.relay(inputs);
    }
    return inputs.length == 0 || coupled.takesSlivers();
  }

  @Override
  public final boolean passOn(double[] u) {
    if (!solver.relays() || !Double.isNaN(stoppedAt)) {
      return false;
    }
    sample(u);
    if (!solver.wantsSliver(now)) {
      return false;
    }
    if (!solver.sliver(stepping, now, end) && !asksToStop(now)) {
      throw discarded(
          now,
          "it was a very short one, to pass its inputs on; method = \"extrapolation\" takes none");
    }
    stoppedAt = stopRequest;
    System.arraycopy(end, 0, y, 0, y.length);
    return true;
  }

  @Override
  public void announce(double time, double span, double[] u) {
    if (!led && Double.isNaN(stopRequest) && Double.isNaN(stoppedAt)) {
      hold(u);
      solver.announce(stepping, time, span / substeps);
    }
  }

  /** It cannot go back, so this takes the step, as far as its first early return. */
  @Override
  public double[] attempt(double time, double span, double[] u) {
    if (Double.isNaN(stoppedAt)) {
      interruptions.endStep = true;
      move(time, span, u);
      interruptions.endStep = false;
      led = true;
    }
    return mean;
  }

  @Override
  boolean movesBeforeCommit() {
    return led;
  }

  @Override
  void move(double time, double span, double[] u) {
    if (led) {
      led = false;
      return;
    }
    hold(u);
    interruptions.first = Double.POSITIVE_INFINITY;
    System.arraycopy(y, 0, before, 0, outputs);
    double piece = span / substeps;
    double taken = span;
    int count = 0;
    for (; count < substeps && taken == span; count++) {
      take(time, time + count * piece, piece);
      taken = interruptions.endStep ? Math.min(span, interruptions.first - time) : span;
      double share = taken == span ? 1 : taken / piece - count;
      for (int i = 0; i < outputs; i++) {
        mean[i] = (count == 0 ? 0 : mean[i]) + share * (before[i] + end[i]) / 2;
        before[i] = end[i];
      }
    }
    stoppedAt = stopRequest;
    for (int i = 0; i < outputs; i++) {
      int sum = integral[i];
      double trapezoid = mean[i] / (taken == span ? substeps : taken / piece);
      mean[i] = held(i) ? y[i] : sum >= 0 ? (end[sum] - y[sum]) / taken : trapezoid;
    }
    System.arraycopy(end, 0, y, 0, y.length);
  }

  private void take(double time, double from, double piece) {
    if (Double.isNaN(stopRequest)
        && !solver.step(stepping, from, piece, end)
        && !asksToStop(from)) {
      throw discarded(
          time,
          coupled.model.savesState()
              ? "only method = \"rollback\" repeats a step; try that, or a smaller step"
              : "the step cannot be repeated; try a smaller one, or method = \"snapshot\"");
    }
    solver.innerSteps.add(from + piece, piece, in, end);
  }
}

package portsplit.master.coupling;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import portsplit.algebra.RecentValues;
import portsplit.master.joint.JointSolver;
import portsplit.master.unit.Refusal;
import portsplit.model.Names;
import portsplit.model.RunException;

/** Finds the inputs of a coupled stage: those for which {@code u = C ȳ(u) + u_ext}. */
public final class CoupledStage {
  private final Wiring wiring;
  private final double[] outputs;
  private final WiredUnit[] extrapolated;
  private final @Nullable NewtonIteration iteration;
  private final RecentValues<PortSystem> systems;
  private final @Nullable JointSolver joints;
  private boolean moved;
  private boolean unlearnt;
  private double time;
  private double span = Double.NaN;

  public CoupledStage(Wiring wiring) {
    this.wiring = wiring;
    outputs = new double[wiring.size];
    joints = JointSolver.of(wiring);
    systems =
        RecentValues.ofSteps(
            2 * wiring.responseSize(),
            size -> new PortSystem(wiring, this::response, "", "Try another step"));
    iteration =
        Arrays.stream(wiring.units).anyMatch(WiredUnit::iterated)
            ? new NewtonIteration(
                wiring,
                WiredUnit::iterated,
                this::response,
                wired -> wired.attempt(time, span),
                joints,
                "Try method = \"extrapolation\" for the units in its loop")
            : null;
    extrapolated =
        Arrays.stream(wiring.units)
            .filter(wired -> wired.exchanging && !wired.extrapolator.idle())
            .toArray(WiredUnit[]::new);
  }

  /** What the run fails with, when no shorter step helps against this refusal. */
  public RunException failure(Refusal refusal) {
    for (WiredUnit wired : wiring.units) {
      if (wired.description.name().equals(refusal.unit())) {
        return wired.blamed(refusal.failure());
      }
    }
    // A loop that has never been solved may only be declared, with a delay hidden in an FMU.
    List<String> loop =
        iteration == null || !moved
            ? List.of()
            : new Feedthroughs(wiring).loopThrough(iteration.worstOutput());
    return loop.isEmpty()
        ? refusal.failure()
        : new RunException(
                "the algebraic loop through %s has no solution, even in the shortest step: %s"
                    .formatted(Names.some(loop, 6), refusal.failure().finding()))
            .advising("If one of its units delays its output, give it method = \"extrapolation\"")
            .inherent();
  }

  /** Call this when the units' responses have changed. */
  public void forget() {
    systems.clear();
    span = Double.NaN;
  }

  /** Call this once the units have moved with the solution. */
  public void learn() {
    moved = true;
    unlearnt = true;
    learn(false);
  }

  /** Call this after the event iteration, before which a unit that relays shows old inputs. */
  public void learnFromInstant() {
    if (unlearnt) {
      learn(true);
    }
    unlearnt = false;
  }

  private void learn(boolean relaying) {
    for (WiredUnit wired : extrapolated) {
      if (wired.unit.relays() == relaying) {
        wired.extrapolator.learn(wired.present(), span);
      }
    }
  }

  private double[] response(WiredUnit wired) {
    return wired.response(span);
  }

  /** Leaves the solution in each unit's {@code u}. */
  public void solve(double stageTime, double stageSpan) {
    boolean resized = stageSpan != span;
    time = stageTime;
    span = stageSpan;
    for (WiredUnit wired : wiring.units) {
      if (wired.sent.length > 0) {
        wired.send(wired.expectedMean(time, span), outputs);
      }
    }
    if (iteration != null) {
      iteration.solve(outputs, time, span, resized);
      return;
    }
    PortSystem system = systems.get(span);
    if (joints != null) {
      joints.clearForces(outputs); // a stiff law's present force would swamp the digits of the rest
    }
    double[] free = system.stiff ? outputs.clone() : outputs;
    system.addDrives(time, span, outputs);
    system.solve(outputs);
    if (joints != null) {
      joints.solve(system, outputs, time, span);
      joints.copyForces(outputs, free);
    }
    wiring.feed(outputs, time, span);
    if (system.stiff) {
      system.refine(free, outputs);
    }
  }
}

package portsplit.master;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import portsplit.model.RunException;

/** Finds the inputs of a coupled stage: those for which {@code u = C ȳ(u) + u_ext}. */
final class CoupledStage {
  private final Wiring wiring;
  private final double[] outputs;
  private final WiredUnit[] extrapolated;
  private final @Nullable NewtonIteration iteration;
  private @Nullable PortSystem system;
  private double time;
  private double span = Double.NaN;

  CoupledStage(Wiring wiring) {
    this.wiring = wiring;
    outputs = new double[wiring.size];
    iteration =
        Arrays.stream(wiring.units).anyMatch(WiredUnit::iterated)
            ? new NewtonIteration(
                wiring,
                WiredUnit::iterated,
                this::response,
                this::trial,
                "Try a smaller step, or method = \"extrapolation\" for the units in its loop")
            : null;
    extrapolated =
        Arrays.stream(wiring.units)
            .filter(wired -> !wired.extrapolator.idle())
            .toArray(WiredUnit[]::new);
  }

  private double[] trial(WiredUnit wired) {
    try {
      return ((RepeatableUnit) wired.unit).trial(time, span, wired.u);
    } catch (RunException e) {
      throw wired.blamed(e);
    }
  }

  /** Call this once the units have moved with the solution. */
  void learn() {
    for (WiredUnit wired : extrapolated) {
      wired.extrapolator.learn(wired.unit.output(), span);
    }
  }

  private double[] response(WiredUnit wired) {
    return wired.response(span);
  }

  /** Leaves the solution in each unit's {@code u}. */
  void solve(double stageTime, double stageSpan) {
    boolean resized = stageSpan != span;
    time = stageTime;
    span = stageSpan;
    for (WiredUnit wired : wiring.units) {
      if (wired.sent.length > 0) {
        wired.send(wired.expectedMean(span), outputs);
      }
    }
    if (iteration != null) {
      iteration.solve(outputs, time, span, resized);
      return;
    }
    if (system == null || resized) {
      system = new PortSystem(wiring, this::response, "; try another step");
    }
    for (int m = 0; wiring.drives.length > 0 && m < wiring.units.length; m++) {
      for (Wiring.Drive drive : wiring.units[m].drives) {
        system.addResponse(m, drive.input, drive.value(time, span), outputs);
      }
    }
    system.solve(outputs);
    wiring.feed(outputs, time, span);
  }
}

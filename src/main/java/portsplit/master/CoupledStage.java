package portsplit.master;

import java.util.Arrays;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds the inputs of a coupled stage: those for which {@code u = C ȳ(u) + u_ext}. */
final class CoupledStage {
  private final Wiring wiring;
  private final double[] outputs;
  private final @Nullable NewtonIteration iteration;
  private @Nullable PortSystem system;
  private double time;
  private double span = Double.NaN;

  CoupledStage(Wiring wiring) {
    this.wiring = wiring;
    outputs = new double[wiring.size];
    Predicate<WiredUnit> iterated =
        wired -> wired.unit instanceof RepeatableUnit && wired.sent.length > 0;
    iteration =
        Arrays.stream(wiring.units).anyMatch(iterated)
            ? new NewtonIteration(
                wiring,
                iterated,
                this::response,
                m -> ((RepeatableUnit) m.unit).trial(time, span, m.u),
                "Try a smaller step, method = \"extrapolation\" for the units in its loop, or the"
                    + " scheme jacobi")
            : null;
  }

  private double[] response(WiredUnit wired) {
    return wired.response(span);
  }

  /** Leaves the solution in each unit's {@code u}. */
  void solve(double stageTime, double stageSpan) {
    boolean resized = stageSpan != span;
    time = stageTime;
    span = stageSpan;
    double middle = time + span / 2;
    for (WiredUnit wired : wiring.units) {
      if (wired.sent.length > 0) {
        wired.send(wired.expectedMean(span), outputs);
      }
    }
    if (iteration != null) {
      iteration.solve(outputs, middle, time, resized);
      return;
    }
    if (system == null || resized) {
      system = new PortSystem(wiring, this::response, "; try another step");
    }
    for (int m = 0; wiring.drives.length > 0 && m < wiring.units.length; m++) {
      for (Wiring.Drive drive : wiring.units[m].drives) {
        system.addResponse(m, drive.input, drive.factor * drive.signal.at(middle), outputs);
      }
    }
    system.solve(outputs);
    wiring.feed(outputs, middle);
  }
}

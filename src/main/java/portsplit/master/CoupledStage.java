package portsplit.master;

import java.util.Arrays;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds the inputs of a coupled stage: those for which {@code u = C ȳ(u) + u_ext}. */
final class CoupledStage {
  private final Wiring wiring;
  private final double[] outputs;
  private final @Nullable Iteration iteration;
  private @Nullable PortSystem system;
  private double time;
  private double span = Double.NaN;

  CoupledStage(Wiring wiring) {
    this.wiring = wiring;
    outputs = new double[wiring.wired];
    Predicate<Member> iterated = member -> member.signature.iterated() && member.wired.length > 0;
    iteration =
        Arrays.stream(wiring.members).anyMatch(iterated)
            ? new Iteration(
                wiring,
                iterated,
                this::response,
                m -> m.unit.trial(time, span, m.u),
                "Try a smaller step, method = \"extrapolation\" for the units in its loop, or the"
                    + " scheme jacobi")
            : null;
  }

  private double[] response(Member member) {
    return member.unit.response(member.move(), span);
  }

  /** Leaves the solution in each member's {@code u}. */
  void solve(double stageTime, double stageSpan) {
    boolean resized = stageSpan != span;
    time = stageTime;
    span = stageSpan;
    double middle = time + span / 2;
    for (Member member : wiring.members) {
      if (member.wired.length > 0) {
        member.send(member.unit.freeMean(member.move(), span), outputs);
      }
    }
    if (iteration != null) {
      iteration.solve(outputs, middle, time, resized);
      return;
    }
    if (system == null || resized) {
      system = new PortSystem(wiring, this::response, "; try another step");
    }
    for (int m = 0; wiring.drives.length > 0 && m < wiring.members.length; m++) {
      for (Wiring.Drive drive : wiring.members[m].drives) {
        system.addResponse(m, drive.input, drive.factor * drive.signal.at(middle), outputs);
      }
    }
    system.solve(outputs);
    wiring.feed(outputs, middle);
  }
}

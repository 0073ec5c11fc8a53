package portsplit.master.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import portsplit.algebra.Legendre;
import portsplit.master.Plan;
import portsplit.master.coupling.Wiring;

/**
 * The coupling error that can be seen in a signal to or from a unit that tells nothing in advance.
 * It is known only after a step. If the polynomial misses the signal by the share r of its peak,
 * the step's error is about r² for each radian that the signal turns; a wrongly predicted mean adds
 * its own share.
 */
final class SignalError {
  /** A signal that has never been larger than this may be all round-off. */
  private static final double NOISE = 1e-9;

  /** The same for all signals of one link. */
  final int group;

  /** The feeds of its moments, by degree. */
  private final Wiring.Feed[] feeds;

  private final double duration;
  private double last;
  private double lastChange;
  private double peak = NOISE;

  // The sums of the steps' errors, times the third and the second power of the peak.
  private double unresolved;
  private double mispredicted;

  private SignalError(int group, List<? extends Wiring.Feed> feeds, Plan plan) {
    this.group = group;
    this.feeds = feeds.toArray(Wiring.Feed[]::new);
    duration = plan.stop() - plan.start();
    last = value(plan.start());
  }

  /** One for each continuous signal that {@link CouplingError} does not judge. */
  static SignalError[] of(Wiring wiring, Plan plan) {
    List<SignalError> all = new ArrayList<>();
    for (Wiring.Link link : wiring.links) {
      int group = all.size();
      int count = CouplingError.covers(link) ? 0 : link.terms().size() / link.moments();
      for (int first = 0; first < count; first++) {
        Wiring.Term term = link.terms().get(first);
        if (!term.source.output(term.output).discrete()) {
          int entry = first;
          all.add(
              new SignalError(
                  group,
                  IntStream.range(0, link.moments())
                      .mapToObj(k -> link.terms().get(entry + k * count))
                      .toList(),
                  plan));
        }
      }
    }
    for (Wiring.Drive drive : wiring.drives) {
      if (drive.degree == 0 && drive.moments != null && drive.target.capabilities.bound() == null) {
        all.add(
            new SignalError(
                all.size(),
                Arrays.stream(drive.target.drives)
                    .filter(other -> other.moments == drive.moments)
                    .toList(),
                plan));
      }
    }
    return all.toArray(SignalError[]::new);
  }

  private double value(double time) {
    return feeds[0] instanceof Wiring.Term term
        ? term.gain * term.source.present()[term.output]
        : ((Wiring.Drive) feeds[0]).value(time, 0);
  }

  /** Takes in a step, and returns the length at which its error would be this much a second. */
  double add(double time, double span, double allowed) {
    double now = value(time + span);
    double change = Math.abs(now - last);
    double gap = now;
    for (int k = 0; k < feeds.length; k++) {
      gap -= Legendre.atEnd(k) * feeds[k].applied;
    }
    double miss = 0;
    if (feeds[0] instanceof Wiring.Term term) {
      // An output with feedthrough lags behind a held input, but its change is true.
      gap = feeds.length == 1 ? change / 2 : gap;
      miss = term.source.predicted(term.output) ? Math.abs(term.applied - (last + now) / 2) : 0;
    } else if (feeds[0] instanceof Wiring.Drive drive && drive.moments != null) {
      gap = drive.factor * drive.moments.unresolved(time, span);
    }
    peak = Math.max(peak, Math.max(Math.abs(now), Math.abs(feeds[0].applied)));
    // A lone jump is no turn.
    double turn = Math.max(Math.min(change, lastChange), peak * span / duration);
    last = now;
    lastChange = change;
    unresolved += gap * gap * turn;
    mispredicted += miss * turn;
    double error = (gap * gap / peak + miss) * turn / (peak * peak);
    return span * Math.pow(allowed * span / error, 0.5 / feeds.length);
  }

  /** The error so far, relative to the signal's peak. */
  double estimate() {
    return (unresolved / peak + mispredicted) / (peak * peak);
  }

  String name() {
    return feeds[0].target.inputName(feeds[0].input);
  }
}

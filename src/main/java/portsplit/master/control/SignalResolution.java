package portsplit.master.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import portsplit.master.Plan;
import portsplit.master.coupling.WiredUnit;
import portsplit.master.coupling.Wiring;

/**
 * Judges a step by how well its polynomials resolve the signals whose error has no bound. The last
 * of {@code p} moments is about {@code (ω h)ᵖ⁻¹} of a signal's peak, and the error about {@code (ω
 * h)} to the order. This only places the steps; the check run measures what they achieve.
 */
final class SignalResolution {
  /** A signal that has never been larger than this may be all round-off. */
  private static final double NOISE = 1e-12;

  /** A step shorter than this share of the run may err by more, in proportion. */
  private static final double BRIEF = 1.0 / 256;

  /** The error is about this share of the power of the last moment. */
  private static final double ERROR_CONSTANT = 0.1;

  private final double duration;
  private final int moments;
  private final double exponent;

  /** The units whose outputs are judged, and the peak of each. */
  private final WiredUnit[] units;

  private final double[][] peaks;

  /** The feeds of the last moment that are judged, with those of their means. */
  private final Wiring.Feed[] lasts;

  private final Wiring.Feed[] means;
  private final double[] feedPeaks;

  /** Whether some signal has only its mean, which shows nothing before the step is taken. */
  final boolean blind;

  SignalResolution(Wiring wiring, Plan plan) {
    duration = plan.stop() - plan.start();
    moments = plan.exchangedMoments();
    int order =
        Arrays.stream(wiring.units).mapToInt(w -> w.order(plan)).filter(o -> o > 2).min().orElse(2);
    exponent = order / Math.max(1.0, moments - 1);
    List<Wiring.Feed> first = new ArrayList<>();
    List<Wiring.Feed> last = new ArrayList<>();
    boolean held = false;
    for (List<? extends Wiring.Feed> signal : unbounded(wiring)) {
      held |= signal.size() == 1;
      if (signal.size() > 1) {
        first.add(signal.get(0));
        last.add(signal.get(signal.size() - 1));
      }
    }
    blind = held;
    means = first.toArray(Wiring.Feed[]::new);
    lasts = last.toArray(Wiring.Feed[]::new);
    feedPeaks = new double[lasts.length];
    units =
        Arrays.stream(wiring.units)
            .filter(wired -> wired.iterated() && wired.moments > 1 && !wired.joined)
            .toArray(WiredUnit[]::new);
    peaks =
        Arrays.stream(units)
            .map(wired -> new double[wired.description.outputs().size()])
            .toArray(double[][]::new);
  }

  /** The feeds of each continuous signal that {@link CouplingError} does not judge, by degree. */
  private static List<List<? extends Wiring.Feed>> unbounded(Wiring wiring) {
    List<List<? extends Wiring.Feed>> signals = new ArrayList<>();
    for (Wiring.Link link : wiring.links) {
      for (Wiring.Term term : CouplingError.covers(link) ? List.<Wiring.Term>of() : link.terms()) {
        if (term.degree == 0
            && !term.joined
            && !term.target.unit.sampled(term.target.input(term.input).variable())
            && !term.source.output(term.output).discrete()) {
          int stride = link.terms().size() / link.moments();
          int entry = link.terms().indexOf(term);
          List<Wiring.Term> own = new ArrayList<>();
          for (int k = 0; k < link.moments(); k++) {
            own.add(link.terms().get(entry + k * stride));
          }
          signals.add(own);
        }
      }
    }
    for (Wiring.Drive drive : wiring.drives) {
      if (drive.degree == 0
          && drive.moments != null
          && !drive.sampled()
          && drive.target.capabilities.bound() == null) {
        signals.add(
            Arrays.stream(drive.target.drives).filter(d -> d.moments == drive.moments).toList());
      }
    }
    return signals;
  }

  /** The error of the step that the wiring is solved for, to be compared with the tolerance. */
  double error(double span) {
    double share = 0;
    for (int i = 0; i < lasts.length; i++) {
      share = Math.max(share, share(lasts[i].applied, means[i].applied, feedPeaks, i));
    }
    // An output that feeds nothing may show a contact that the wired ones have missed.
    for (int m = 0; m < units.length; m++) {
      double[] attempted = units[m].attempted;
      int count = peaks[m].length;
      for (int i = 0; i < count; i++) {
        double last = attempted[(moments - 1) * count + i];
        share = Math.max(share, share(last, attempted[i], peaks[m], i));
      }
    }
    return ERROR_CONSTANT * Math.pow(share, exponent) * Math.min(1, span / (BRIEF * duration));
  }

  /**
   * A step that is rejected raises the peak too. It looks ahead, and so spares a signal that starts
   * from rest many short steps.
   */
  private static double share(double last, double mean, double[] peaks, int i) {
    peaks[i] = Math.abs(mean) > peaks[i] ? Math.abs(mean) : peaks[i];
    double share = Math.abs(last) / (peaks[i] + Math.abs(last) + NOISE);
    return Double.isNaN(share) ? 0 : share;
  }

  /** By how much the error grows if the step is doubled. */
  double growth() {
    return Math.pow(2, exponent * (moments - 1));
  }
}

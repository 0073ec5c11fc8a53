package portsplit.master.control;

import java.util.Arrays;
import portsplit.master.coupling.Wiring;
import portsplit.master.unit.Capabilities.Trait;

/**
 * Notices jumps in the signals that are held over a step. Their neighbours feel such a jump only at
 * the step's end, and half that step may well have the same end.
 */
final class HeldJumps {
  /** A jump is this many times the change of the step before, and this share of the peak. */
  private static final double SUDDEN = 10;

  private static final double NOTABLE = 0.01;

  /** With more, their timing errors differ enough from run to run. */
  private static final int MOST_RARE = 200;

  private final Wiring.Term[] terms;
  private final double[] last;
  private final double[] lastChange;
  private final double[] peak;
  private int count;

  /** The units must have started. */
  HeldJumps(Wiring wiring) {
    terms =
        wiring.links.stream()
            .filter(link -> link.moments() == 1 && !link.joined())
            .flatMap(link -> link.terms().stream())
            .filter(term -> term.source.foreign() && term.source.capabilities.equations() == null)
            .filter(term -> !term.source.capabilities.has(Trait.INTERRUPTS))
            .filter(
                term ->
                    !term.sampled()
                        && !term.source.unit.sampled(term.source.output(term.output).variable()))
            .toArray(Wiring.Term[]::new);
    last = Arrays.stream(terms).mapToDouble(HeldJumps::value).toArray();
    lastChange = new double[terms.length];
    peak = new double[terms.length];
  }

  private static double value(Wiring.Term term) {
    return term.source.present()[term.output];
  }

  /** Whether any signal is watched. */
  boolean any() {
    return terms.length > 0;
  }

  /** Call this after each step. */
  boolean happened() {
    boolean jumped = false;
    for (int i = 0; i < terms.length; i++) {
      double now = value(terms[i]);
      double change = Math.abs(now - last[i]);
      peak[i] = Math.max(peak[i], Math.abs(now));
      jumped |= change > SUDDEN * lastChange[i] && change > NOTABLE * peak[i];
      last[i] = now;
      lastChange[i] = change;
    }
    count += jumped ? 1 : 0;
    return jumped;
  }

  boolean rare() {
    return count <= MOST_RARE;
  }
}

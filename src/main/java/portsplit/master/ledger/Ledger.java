package portsplit.master.ledger;

import java.util.Arrays;
import java.util.function.Predicate;
import portsplit.master.Energy;
import portsplit.master.Plan;
import portsplit.master.coupling.WiredUnit;
import portsplit.master.coupling.Wiring;
import portsplit.model.Numbers;
import portsplit.model.RunException;

/** Keeps the energy balance: the units report their own share, and the links' work is summed. */
public final class Ledger {
  /** A port's input or output of this size, in SI units, may be mere round-off. */
  private static final double SIGNAL_NOISE = 1e-12;

  /** Less than the thermal energy of a molecule, in joules. */
  private static final double NO_ENERGY = 1e-21;

  /** However few the rows, other tools' meters are read about this often in a run. */
  private static final int AUDITS = 200;

  public final EnergyGrowth growth;
  public final UnitAudit[] audits;
  private final Wiring wiring;
  private final Wiring.Term[] terms;
  private final Wiring.Term[] signals;
  private final Wiring.Drive[] drives;
  private final Wiring.Link[] dampers;
  private final WiredUnit[] fed;
  private final WiredUnit[] measured;
  private final double[] damperLoss;
  private final double auditInterval;
  private double nextAudit;
  private double initial = Double.NaN;
  private double stored;
  private double supplied;
  private double dissipated;
  private double residual;
  private double largestRise;
  private double turnover;
  private double peak;
  private double lowest = Double.POSITIVE_INFINITY;
  private double risen;
  private double signalArea;

  public Ledger(Wiring wiring, Plan plan) {
    this.wiring = wiring;
    growth = new EnergyGrowth(plan);
    auditInterval = (plan.stop() - plan.start()) / AUDITS;
    audits = Arrays.stream(wiring.units).map(UnitAudit::new).toArray(UnitAudit[]::new);
    terms = powered(link -> !link.joined());
    signals = powered(link -> link.kind() == Wiring.Kind.CONNECTION);
    drives =
        Arrays.stream(wiring.drives).filter(Wiring.Drive::powered).toArray(Wiring.Drive[]::new);
    dampers =
        wiring.links.stream()
            .filter(link -> link.kind() == Wiring.Kind.DAMPER)
            .toArray(Wiring.Link[]::new);
    fed =
        Arrays.stream(wiring.units)
            .filter(m -> m.terms.length + m.drives.length > 0)
            .toArray(WiredUnit[]::new);
    measured =
        Arrays.stream(fed)
            .filter(wired -> wired.foreign() && !wired.description.ports().isEmpty())
            .toArray(WiredUnit[]::new);
    damperLoss = new double[dampers.length];
  }

  private Wiring.Term[] powered(Predicate<Wiring.Link> which) {
    return wiring.links.stream()
        .filter(which)
        .flatMap(link -> link.terms().stream())
        .filter(Wiring.Term::powered)
        .toArray(Wiring.Term[]::new);
  }

  /**
   * Books a stage in which the units moved with their inputs held: {@code τ uᵀ ȳ}, term by term.
   */
  public void book(double span) {
    for (WiredUnit wired : fed) {
      wired.mean = wired.unit.mean();
    }
    for (WiredUnit wired : measured) {
      for (int port = 0; port < wired.description.ports().size(); port++) {
        signalArea += span * (Math.abs(wired.u[port]) + Math.abs(wired.mean[port]));
      }
    }
    for (Wiring.Term term : terms) {
      term.work += span * term.applied * term.target.mean[term.conjugate];
    }
    for (Wiring.Drive drive : drives) {
      drive.work += drive.joined ? 0 : span * drive.applied * drive.target.mean[drive.conjugate];
    }
    for (int d = 0; d < dampers.length; d++) {
      if (dampers[d].joined()) {
        damperLoss[d] = -dampers[d].work(); // its ends see each other at every instant
        continue;
      }
      Wiring.End a = dampers[d].a();
      Wiring.End b = dampers[d].b();
      for (int k = 0; k < dampers[d].moments(); k++) {
        double slip =
            a.wired().mean[a.wired().outputSlot(a.index(), k)]
                - b.wired().mean[b.wired().outputSlot(b.index(), k)];
        damperLoss[d] += span * dampers[d].gain() * slip * slip;
      }
    }
  }

  /** After a step with no row: finds energy that a unit makes, and loses again before the next. */
  public void audit(double time) {
    if (time < nextAudit) {
      return;
    }
    nextAudit = time + auditInterval;
    for (UnitAudit audit : audits) {
      if (audit.wired.foreign() && audit.wired.description.metered()) {
        double[] own = audit.wired.unit.ledger();
        if (Double.isFinite(own[0] + own[1] + own[2])) {
          peak = Math.max(peak, Math.abs(own[0]));
          audit.add(own);
        }
      }
    }
  }

  /** Draws the balance for a row, once the units' ledgers are read. */
  public void balance(double time) {
    for (WiredUnit wired : wiring.units) {
      if (!Double.isFinite(wired.ledger[0] + wired.ledger[1] + wired.ledger[2])) {
        throw wired.blamed(
            new RunException(
                "the energy of unit %s is no longer a finite number at t = %s s"
                    .formatted(wired.description.name(), Numbers.text(time))));
      }
    }
    nextAudit = time + auditInterval;
    double before = stored - supplied;
    stored = 0;
    supplied = 0;
    dissipated = 0;
    double received = 0;
    double size = 0;
    double released = 0;
    for (WiredUnit wired : wiring.units) {
      double[] own = wired.ledger;
      stored += own[0];
      dissipated += own[2];
      received += own[1];
      // What a unit without ports takes in does not come through the wiring.
      supplied += wired.description.ports().isEmpty() ? own[1] : 0;
      size += wired.description.metered() ? 0 : Math.abs(own[0]);
      released += wired.description.metered() ? 0 : Math.max(0, -own[0]);
    }
    for (Wiring.Drive drive : drives) {
      supplied += drive.work;
    }
    for (Wiring.Term signal : signals) {
      supplied += signal.work;
    }
    residual = received - supplied;
    for (double loss : damperLoss) {
      dissipated += loss;
      residual += loss;
    }
    if (Double.isNaN(initial)) {
      initial = stored + impacts();
    } else {
      largestRise = Math.max(largestRise, stored - supplied - before);
    }
    lowest = Math.min(lowest, stored - supplied);
    risen = Math.max(risen, stored - supplied - lowest);
    peak = Math.max(peak, Math.abs(stored));
    for (UnitAudit audit : audits) {
      audit.add(audit.wired.ledger);
    }
    growth.add(time, Math.max(size, stored));
    // A unit without a meter has held at least what it has given out.
    turnover = Math.max(turnover, Math.abs(initial) + Math.abs(supplied) + released);
  }

  /** What the joints have taken. Before the first row, that is the loss in sharing a momentum. */
  private double impacts() {
    return Arrays.stream(wiring.units)
        .filter(WiredUnit::isJoint)
        .mapToDouble(wired -> wired.ledger[2])
        .sum();
  }

  public void read(double[] values, int at) {
    values[at] = stored;
    values[at + 1] = supplied;
    values[at + 2] = dissipated;
    values[at + 3] = residual;
  }

  public Energy energy() {
    return new Energy(initial, stored, supplied, dissipated, residual, largestRise);
  }

  /** The most energy that was rightly in play: what a residual is to be compared with. */
  public double turnover() {
    return turnover;
  }

  /** The largest rise of stored less supplied energy, from any row to a later one. */
  public double risen() {
    return risen;
  }

  /** Whether this energy is more than a share of that in play, and more than round-off at rest. */
  public boolean exceeds(double energy, double share) {
    return Math.abs(energy) > share * turnover + noise();
  }

  /** Like {@link #exceeds}, for a fault that may itself have put the energy in play. */
  public boolean exceedsPeak(double energy, double share) {
    return exceeds(energy, share) && Math.abs(energy) > share * peak;
  }

  /** The work of a load at rest on a velocity that is round-off. */
  public double noise() {
    return SIGNAL_NOISE * signalArea + NO_ENERGY;
  }

  /** The energy that each link has created; NaN for connections, whose work counts as supplied. */
  public double[] residuals() {
    double[] residuals = new double[wiring.links.size()];
    int damper = 0;
    for (int i = 0; i < residuals.length; i++) {
      Wiring.Link link = wiring.links.get(i);
      double work = link.work();
      residuals[i] =
          switch (link.kind()) {
            case COUPLING -> work;
            case DAMPER -> work + damperLoss[damper++];
            case CONNECTION -> Double.NaN;
          };
    }
    return residuals;
  }
}

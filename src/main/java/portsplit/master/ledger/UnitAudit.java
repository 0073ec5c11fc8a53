package portsplit.master.ledger;

import portsplit.master.coupling.WiredUnit;
import portsplit.master.coupling.Wiring;

/** Follows one unit's own ledger over the whole run, for energy that comes from nowhere. */
public final class UnitAudit {
  public final WiredUnit wired;

  /** The largest rise of stored less supplied energy, from any reading to a later one. */
  public double created;

  /** The most by which its stored, supplied and dissipated energy failed to add up. */
  public double unaccounted;

  /** The most by which its intake differed from the work of the wiring. */
  public double misreported;

  private double first = Double.NaN;
  private double lowest = Double.POSITIVE_INFINITY;

  UnitAudit(WiredUnit wired) {
    this.wired = wired;
  }

  /** Takes in the unit's ledger of one instant. */
  void add(double[] ledger) {
    double net = ledger[0] - ledger[1];
    lowest = Math.min(lowest, net);
    created = Math.max(created, net - lowest);
    first = Double.isNaN(first) ? net + ledger[2] : first;
    unaccounted = Math.max(unaccounted, Math.abs(net + ledger[2] - first));
    if (!wired.foreign()) {
      double work = 0;
      for (Wiring.Term term : wired.terms) {
        work += term.work;
      }
      for (Wiring.Drive drive : wired.drives) {
        work += drive.work;
      }
      misreported = Math.max(misreported, Math.abs(ledger[1] - work));
    }
  }
}

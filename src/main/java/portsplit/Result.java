package portsplit;

import java.util.List;
import portsplit.master.Energy;
import portsplit.master.ErrorEstimate;
import portsplit.master.Summary;

/** What a finished run has to say. */
public final class Result {
  private final Summary summary;

  Result(Summary summary) {
    this.summary = summary;
  }

  /** The number of steps taken. */
  public long steps() {
    return summary.steps();
  }

  /** The energy ledger at the end. */
  public Energy energy() {
    return summary.energy();
  }

  /** Whether the scheme and the units rule out that energy is created. */
  public boolean guaranteed() {
    return summary.guaranteed();
  }

  /** A sentence on what is guaranteed or only measured, and why. */
  public String verdict() {
    return summary.verdict();
  }

  /** What the master and the FMUs warned of. */
  public List<String> warnings() {
    return summary.warnings();
  }

  /** The estimated error, in the terms of {@link Simulation#tolerance}; NaN for a fixed step. */
  public double errorEstimate() {
    ErrorEstimate error = summary.error();
    return error == null ? Double.NaN : error.estimate();
  }
}

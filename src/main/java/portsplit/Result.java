package portsplit;

import java.util.List;
import java.util.stream.Stream;
import portsplit.master.Energy;
import portsplit.master.ErrorEstimate;
import portsplit.master.Summary;
import portsplit.model.InputException;
import portsplit.model.Internal;
import portsplit.system.Engine;
import portsplit.system.RunInfo;

/** What a finished run has to say. */
public final class Result {
  private final RunInfo run;
  private final Summary summary;
  private final KeptRows rows;

  Result(RunInfo run, Summary summary, KeptRows rows) {
    this.run = run;
    this.summary = summary;
    this.rows = rows;
  }

  /** The names of the recorded variables, as {@code unit.variable}. */
  public List<String> names() {
    return rows.names();
  }

  /**
   * The instant of each row, in seconds, as a new array.
   *
   * @throws InputException if the rows were too many to {@link Simulation#keep}
   */
  public double[] times() {
    return rows.times();
  }

  /**
   * A recorded variable at the {@link #times}, as a new array.
   *
   * @throws InputException if it was not recorded, or the rows were too many to {@link
   *     Simulation#keep}
   */
  public double[] column(String name) {
    return rows.column(name);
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
    return Stream.concat(Engine.note().stream(), summary.warnings().stream()).toList();
  }

  /**
   * The estimated error, in the terms of {@link Simulation#tolerance}; NaN if it is not known, as
   * for a fixed step.
   */
  public double errorEstimate() {
    ErrorEstimate error = summary.error();
    return error == null ? Double.NaN : error.estimate();
  }

  @Internal
  public RunInfo run() {
    return run;
  }

  @Internal
  public Summary summary() {
    return summary;
  }
}

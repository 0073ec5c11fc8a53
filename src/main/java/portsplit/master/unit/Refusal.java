package portsplit.master.unit;

import portsplit.model.RunException;

/** An attempt that has failed, and may succeed with a shorter step. */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final RunException failure;
  private final String unit;

  public Refusal(RunException failure) {
    this(failure, "");
  }

  private Refusal(RunException failure, String unit) {
    super(failure.getMessage(), failure, false, false);
    this.failure = failure;
    this.unit = unit;
  }

  /** This refusal, as that of a unit, unless it has one already. */
  public Refusal by(String name) {
    return unit.isEmpty() ? new Refusal(failure, name) : this;
  }

  /** The unit that has refused; empty if the iteration has failed. */
  public String unit() {
    return unit;
  }

  /** What the run fails with if no shorter step helps. */
  public RunException failure() {
    return failure;
  }
}

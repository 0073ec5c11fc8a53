package portsplit.fmi.host;

import java.util.Optional;

/** The cause of a failure that is the end of a host. */
public final class HostLoss extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String unit;
  private final boolean byItself;

  HostLoss(String unit, boolean byItself) {
    super("the FMUs' process has ended", null, false, false);
    this.unit = unit;
    this.byItself = byItself;
  }

  /** The loss that led to a failure, if one did. */
  public static Optional<HostLoss> behind(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof HostLoss loss) {
        return Optional.of(loss);
      }
    }
    return Optional.empty();
  }

  /** The unit in whose call it happened; "" if in none. */
  public String unit() {
    return unit;
  }

  /** Whether an FMU crashed or exited, as against a timeout, an interruption or a kill. */
  public boolean byItself() {
    return byItself;
  }
}

package portsplit.fmi.host;

import portsplit.model.InputException;
import portsplit.model.Numbers;

/**
 * Where the user wants FMUs from files to run.
 *
 * @param inProcess in our own process, rather than in a host
 * @param timeout the seconds that one call may take; infinite for no limit
 */
public record Hosting(boolean inProcess, double timeout) {
  public static final Hosting DEFAULT = new Hosting(false, Double.POSITIVE_INFINITY);

  public Hosting {
    if (!(timeout > 0)) {
      throw new InputException("the timeout must be above 0 s, but is " + Numbers.text(timeout));
    } else if (inProcess && Double.isFinite(timeout)) {
      throw new InputException(
          "a timeout cannot end a call in Portsplit's own process; leave out one of the two"
              + " options");
    }
  }
}

package portsplit.master;

import portsplit.model.Internal;

/**
 * The number of a unit's own steps in an advance: the user's, or more if error control needs it.
 */
@Internal
public final class Substeps {
  private final int least;
  double longest = Double.POSITIVE_INFINITY;

  public Substeps(int least) {
    this.least = least;
  }

  /** Whether error control asks for more than the user did. */
  public boolean raised(double span) {
    return in(span) > least;
  }

  public int in(double span) {
    int count = least;
    while (span / count > longest) {
      count *= 2;
    }
    return count;
  }
}

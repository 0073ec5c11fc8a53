package portsplit.master.unit;

/**
 * The number of a unit's own steps in an advance: the user's, or more if error control needs it.
 */
public final class Substeps {
  private final int least;
  public double longest = Double.POSITIVE_INFINITY;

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

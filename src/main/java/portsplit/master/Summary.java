package portsplit.master;

import java.util.List;
import org.jspecify.annotations.Nullable;
import portsplit.model.Internal;
import portsplit.model.Method;

/**
 * What a finished run has to say.
 *
 * @param energy the ledger at the end
 * @param measured whether any unit has a port or tells its energy; if not, the ledger is all 0
 * @param guaranteed whether the scheme and the units rule out that energy is created
 * @param verdict one sentence on energy
 * @param links the couplings, dampers and connections, in that order
 * @param error null unless the run had a tolerance
 * @param seconds the wall time of the stepping, with recording and without opening the units
 */
@Internal
public record Summary(
    long steps,
    Energy energy,
    boolean measured,
    boolean guaranteed,
    String verdict,
    List<Link> links,
    List<UnitResult> units,
    List<String> warnings,
    double seconds,
    @Nullable ErrorEstimate error) {

  /** With this verdict, and no guarantee. */
  public Summary withVerdict(String other) {
    return new Summary(
        steps, energy, measured, false, other, links, units, warnings, seconds, error);
  }

  public Summary withError(ErrorEstimate other) {
    return new Summary(
        steps, energy, measured, guaranteed, verdict, links, units, warnings, seconds, other);
  }

  public Summary withWarnings(List<String> all) {
    return new Summary(
        steps, energy, measured, guaranteed, verdict, links, units, all, seconds, error);
  }

  /**
   * What holds for one link between units.
   *
   * @param kind "coupling", "damper" or "connection"
   * @param order the most that its coupling can have
   * @param residual the energy that it created, in joules; NaN if it carries no known power
   */
  public record Link(
      String kind,
      String a,
      String b,
      boolean guaranteed,
      String reason,
      double residual,
      int order) {}

  /**
   * How one unit took part.
   *
   * @param metered whether it tells its stored energy; if not, its net intake is counted instead
   * @param steps the steps that it was asked to take, repeated ones included
   */
  public record UnitResult(
      String name, Method method, List<String> ports, boolean metered, long steps) {}
}

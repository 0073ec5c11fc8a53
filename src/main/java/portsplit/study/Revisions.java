package portsplit.study;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import portsplit.fmi.archive.Fmu;
import portsplit.master.Plan;
import portsplit.model.Network;
import portsplit.model.Place;
import portsplit.model.Signal;
import portsplit.model.UnitSpec;
import portsplit.model.Version;

/**
 * Says which revision of the methods a network's results come from. A sweep reuses the cases that
 * an earlier release stored, unless this release would compute them differently.
 */
final class Revisions {
  /** For contract units with constant and sine inputs. Change it when their results change. */
  private static final String UNCHANGED = "0.1.0";

  /** Since then, tables, plain connections and other tools' FMUs have had other methods. */
  private static final String CURRENT = Version.NUMBER + ", revision 2";

  /** Since that, other tools' FMUs have had events, samples and feedthrough at their instants. */
  private static final String FOREIGN = Version.NUMBER + ", revision 3";

  private final Map<Place, Boolean> meetsContract = new ConcurrentHashMap<>();

  String of(Network network, Plan plan) {
    boolean contract = network.units().stream().allMatch(this::meetsContract);
    boolean unchanged =
        network.connections().isEmpty()
            && network.inputs().stream().noneMatch(input -> input.signal() instanceof Signal.Table)
            && contract;
    // Under a tolerance too, extremes were once those of the rows.
    boolean interpolated = !plan.record().isEmpty() && plan.accuracy().tolerance() > 0;
    return (unchanged ? UNCHANGED : contract ? CURRENT : FOREIGN)
        + (interpolated ? ", extremes between rows" : "");
  }

  private boolean meetsContract(UnitSpec unit) {
    return !(unit instanceof UnitSpec.OfFmu imported)
        || meetsContract.computeIfAbsent(
            imported.origin(),
            origin -> Fmu.describe(imported.file(), origin).contract().isPresent());
  }
}

package portsplit.study;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import portsplit.fmi.archive.Fmu;
import portsplit.master.Plan;
import portsplit.model.Network;
import portsplit.model.Place;
import portsplit.model.Signal;
import portsplit.model.Structure;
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
  private static final String SECOND = "0.1.0, revision 2";

  /** And since then other tools' FMUs again, measured errors, and structures left to the master. */
  private static final String CURRENT = Version.NUMBER + ", revision 3";

  private final Map<Place, Boolean> meetsContract = new ConcurrentHashMap<>();

  String of(Network network, Plan plan) {
    boolean contract = network.units().stream().allMatch(this::meetsContract);
    boolean unchanged =
        network.connections().isEmpty()
            && network.inputs().stream().noneMatch(input -> input.signal() instanceof Signal.Table)
            && contract;
    // Under a tolerance too, extremes were once those of the rows.
    boolean interpolated = !plan.record().isEmpty() && plan.accuracy().tolerance() > 0;
    boolean tolerant = plan.accuracy().tolerance() > 0;
    boolean changedAgain =
        !contract
            || (tolerant && !network.connections().isEmpty())
            || ((tolerant || plan.accuracy().free())
                && network.units().stream().anyMatch(Revisions::isStructure));
    return (changedAgain ? CURRENT : unchanged ? UNCHANGED : SECOND)
        + (interpolated ? ", extremes between rows" : "");
  }

  private static boolean isStructure(UnitSpec unit) {
    return unit instanceof UnitSpec.OfModel own && Structure.of(own.model()).isPresent();
  }

  private boolean meetsContract(UnitSpec unit) {
    return !(unit instanceof UnitSpec.OfFmu imported)
        || meetsContract.computeIfAbsent(
            imported.origin(),
            origin -> Fmu.describe(imported.file(), origin).contract().isPresent());
  }
}

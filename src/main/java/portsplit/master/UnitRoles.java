package portsplit.master;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import portsplit.master.coupling.WiredUnit;
import portsplit.master.unit.Unit;
import portsplit.model.Network;

/** Decides which units a run splits, and which it integrates together. */
final class UnitRoles {
  private UnitRoles() {}

  /** The stage is the scheme's first. */
  static List<WiredUnit> of(Network network, List<Unit> units, Plan plan, Stage stage) {
    Map<String, List<String>> sources = network.sources();
    Set<String> unsplit = network.rigidlyJoined(); // a free half step would tear them apart
    List<WiredUnit> all = new ArrayList<>();
    for (Unit unit : units) {
      String name = unit.description().name();
      boolean split =
          switch (stage.split()) {
            case ALL -> true;
            case FAST -> plan.fast().contains(name);
            case NONE -> false;
          };
      var wired =
          new WiredUnit(
              unit, split && !unsplit.contains(name), sources.getOrDefault(name, List.of()));
      wired.joined = plan.controlled() && wired.capabilities.joins();
      plan.checkStepOf(unit.description(), units);
      all.add(wired);
    }
    return all;
  }
}

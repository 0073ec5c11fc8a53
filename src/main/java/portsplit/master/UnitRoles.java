package portsplit.master;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import portsplit.master.coupling.WiredUnit;
import portsplit.master.unit.Unit;
import portsplit.model.Network;
import portsplit.model.UnitSpec;

/** Decides which units a run splits, and which it integrates together. */
final class UnitRoles {
  private UnitRoles() {}

  /** The stage is the scheme's first. */
  static List<WiredUnit> of(Network network, List<Unit> units, Plan plan, Stage stage) {
    Map<String, List<String>> sources = network.sources();
    Set<String> unsplit = network.rigidlyJoined(); // a free half step would tear them apart
    Set<String> free =
        network.units().stream()
            .filter(unit -> unit instanceof UnitSpec.OfFmu fmu && fmu.method() == null)
            .map(UnitSpec::name)
            .collect(Collectors.toSet());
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
      wired.joined =
          wired.capabilities.joins()
              && (plan.controlled() || (plan.unconstrained() && free.contains(name)));
      plan.checkStepOf(unit.description(), units);
      all.add(wired);
    }
    return all;
  }
}

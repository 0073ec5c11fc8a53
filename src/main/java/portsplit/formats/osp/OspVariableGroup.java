package portsplit.formats.osp;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * The ends that one side of a connection names.
 *
 * @param type its element in an OspModelDescription; empty if it has none
 */
record OspVariableGroup(String name, String type, List<End> ends, List<OspVariableGroup> groups) {
  /** The types of port whose product is a power, with the type of the effort in each. */
  private static final Map<String, String> EFFORTS =
      Map.of(
          "LinearMechanicalPort", "Force",
          "AngularMechanicalPort", "Torque",
          "ElectromagneticPort", "Voltage",
          "HydraulicPort", "Pressure");

  static OspVariableGroup of(String name, List<End> ends) {
    return new OspVariableGroup(name, "", ends, List.of());
  }

  /** For a power port, which of its two groups is the effort; else -1. */
  int effort() {
    String effort = EFFORTS.get(type);
    return effort == null || groups.size() != 2
        ? -1
        : groups.stream().map(OspVariableGroup::type).toList().indexOf(effort);
  }

  /** Its ends, and those of all groups within it, as one group. */
  OspVariableGroup flat() {
    List<End> all = new ArrayList<>(ends);
    groups.forEach(group -> all.addAll(group.flat().ends));
    return of(name, all);
  }
}

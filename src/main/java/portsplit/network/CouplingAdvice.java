package portsplit.network;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import portsplit.fmi.description.ModelDescription;
import portsplit.model.Network;
import portsplit.model.Spring;
import portsplit.model.UnitSpec;
import portsplit.network.PortKinds.Kind;

/** Finds the couplings that were probably meant as joints, and are not what a joint would be. */
public final class CouplingAdvice {
  private CouplingAdvice() {}

  /** A gain other than 1 shows that a gyrator or a lever is meant. */
  public static List<String> on(Network network, Map<String, ModelDescription> models) {
    var kinds = new PortKinds(network, models);
    Map<String, UnitSpec> units = new HashMap<>();
    network.units().forEach(unit -> units.put(unit.name(), unit));
    List<String> warnings = new ArrayList<>();
    Object warned = null;
    for (Network.Coupling link : network.couplings()) {
      // An SSP or OSP's XML gives its signals one by one, and has no joints.
      boolean written =
          link.oriented() && !link.place().text().matches("(?is).*\\.(ss[pd]|xml)\\b.*");
      Kind a = written && link.gain() == 1 ? kinds.find(link.a()) : null;
      Kind b = a == null ? null : kinds.find(link.b());
      if (a == null || b == null || !a.known() || !b.known() || !a.fits(b)) {
        continue;
      }
      Kind follower = a.takesForce() ? b : a;
      boolean spring =
          units.get(Network.unitOf(follower.name())) instanceof UnitSpec.OfModel own
              && own.model() instanceof Spring;
      String fault = "";
      if (a.takesForce() == b.takesForce()) {
        fault =
            "%s and %s both take %s, so this is a gyrator, not a joint"
                .formatted(
                    a.name(), b.name(), a.takes() == null ? "a force" : a.takes().inputUnit());
      } else if (a.takesForce() != follower.orientation() > 0 && !spring) {
        fault =
            "this acts like a lever that reverses the motion, so unit %s sees %s mirrored"
                .formatted(Network.unitOf(follower.name()), (a.takesForce() ? a : b).name());
      }
      List<?> entry = List.of(link.place(), list(a), list(b));
      if (!fault.isEmpty() && !entry.equals(warned)) {
        warned = entry;
        warnings.add(
            link.place()
                .says(
                    "%s; to join them, write [[joints]] with ports = [\"%s\", \"%s\"]"
                        .formatted(fault, a.name(), b.name())));
      }
    }
    return warnings;
  }

  /** The list of ports that this one is a row of. */
  private static String list(Kind port) {
    return port.name().replaceFirst("\\[[0-9]+]$", "");
  }
}

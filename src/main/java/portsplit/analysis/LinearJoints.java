package portsplit.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import portsplit.algebra.Sparse;
import portsplit.model.JointLaw;
import portsplit.model.JointSpec;
import portsplit.model.Names;
import portsplit.model.Network;
import portsplit.model.Port;
import portsplit.model.PortPosition;
import portsplit.model.Quantity;
import portsplit.model.Spring;
import portsplit.model.Structure;
import portsplit.model.UnitSpec;
import portsplit.network.JointSigns;

/** Writes joints as the couplings, springs and dampers that they equal, where they are linear. */
public final class LinearJoints {
  private LinearJoints() {}

  /** The network with only those joints left that have no such equal. */
  public static Network expanded(Network given) {
    if (given.joints().isEmpty()
        || given.units().stream().anyMatch(UnitSpec.OfFmu.class::isInstance)) {
      return given;
    }
    Network network = JointSigns.apply(given, Map.of());
    List<UnitSpec> units = new ArrayList<>(network.units());
    List<Network.Coupling> couplings = new ArrayList<>(network.couplings());
    List<Network.Damper> dampers = new ArrayList<>(network.dampers());
    List<JointSpec> left = new ArrayList<>();
    for (JointSpec joint : network.joints()) {
      JointLaw law = joint.law();
      if (law == null || obstacle(joint).isPresent()) {
        left.add(joint);
        continue;
      }
      for (int i = 0; i < joint.rows().size(); i++) {
        List<JointSpec.End> ends = joint.rows().get(i);
        if (law.damping() > 0) {
          dampers.add(
              new Network.Damper(
                  ends.get(0).port(), ends.get(1).port(), law.damping(), joint.place()));
        }
        if (law.stiffness() == 0) {
          continue;
        }
        String name = joint.name() + (joint.rows().size() == 1 ? "" : "_" + (i + 1));
        double stretch = 0;
        for (JointSpec.End end : ends) {
          stretch += end.sign() * position(network, end.port());
          String own = name + (end.sign() > 0 ? ".tail" : ".head");
          couplings.add(new Network.Coupling(own, end.port(), 1, joint.place()));
        }
        Spring spring = Spring.of(law.stiffness()).rotational(joint.force() == Quantity.TORQUE);
        stretch = joint.stretch() == null ? stretch : joint.stretch();
        units.add(
            new UnitSpec.OfModel(
                name,
                spring,
                1,
                stretch == 0 ? Map.of() : Map.of(0, stretch),
                new Names.OneOf(Set.of()),
                joint.place()));
      }
    }
    return new Network(
        units,
        couplings,
        dampers,
        left,
        network.connections(),
        network.inputs(),
        network.remarks());
  }

  /** Why a joint with its rows has no equal of that kind; empty if it has. */
  static Optional<String> obstacle(JointSpec joint) {
    JointLaw law = joint.law();
    String why = "";
    if (law == null) {
      why = " is rigid";
    } else if (!law.linear()) {
      why = " is not linear";
    } else if (law.damping() > 0 && joint.ports().size() == 1) {
      why = " has a damper to the ground";
    } else if (joint.force() == Quantity.CURRENT && law.stiffness() != 0) {
      why = " is an inductor";
    }
    return why.isEmpty() ? Optional.empty() : Optional.of(joint.place().says(joint.title() + why));
  }

  /** Where a port is at the start; 0 if it tells no position. */
  private static double position(Network network, String end) {
    double sum = 0;
    for (UnitSpec unit : network.units()) {
      if (unit instanceof UnitSpec.OfModel own && own.name().equals(Network.unitOf(end))) {
        int port =
            own.model().ports().stream().map(Port::name).toList().indexOf(Network.restOf(end));
        double[] x = own.startState();
        Structure structure = Structure.of(own.model()).orElse(null);
        if (structure != null) {
          return Sparse.dot(structure.loads, port, structure.start(own.initial(), false));
        }
        for (var term : PortPosition.states(own.model()).get(port).entrySet()) {
          sum += term.getValue() * x[term.getKey()];
        }
      }
    }
    return sum;
  }
}

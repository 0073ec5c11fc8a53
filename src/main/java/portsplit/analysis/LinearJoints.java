package portsplit.analysis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import portsplit.algebra.Sparse;
import portsplit.model.JointLaw;
import portsplit.model.JointSpec;
import portsplit.model.Matrices;
import portsplit.model.Names;
import portsplit.model.Network;
import portsplit.model.Port;
import portsplit.model.PortPosition;
import portsplit.model.Structure;
import portsplit.model.UnitSpec;
import portsplit.model.Variable;
import portsplit.network.JointSigns;

/**
 * Writes joints as the units, couplings and dampers that they equal, where they are linear. Such a
 * unit has the joint's name, and a port for each row, which takes its speed and gives its force.
 */
final class LinearJoints {
  private LinearJoints() {}

  /** The network with only those joints left that are not linear. */
  static Network expanded(Network given) {
    if (given.units().stream().anyMatch(UnitSpec.OfFmu.class::isInstance)) {
      return given;
    }
    Network network = JointSigns.apply(given, Map.of());
    for (JointSpec joint : network.joints()) {
      JointLaw law = joint.law();
      if (law == null) {
        network = withRigid(network, joint);
      } else if (law.linear()) {
        network = withLaw(network, joint, law);
      }
    }
    return network;
  }

  /** The force is an algebraic state, whose equation is {@code 0 = w}. */
  static Network withRigid(Network network, JointSpec joint) {
    int rows = joint.rows().size();
    var zero = new DMatrixSparseCSC(rows, rows);
    Matrices model =
        model(joint, "force", CommonOps_DSCC.identity(rows))
            .with(new Matrices.Descriptor(zero, zero, zero, false));
    return with(network, joint, model, Map.of());
  }

  /** With a spring of its own stiffness in each row. */
  static Network withSprings(Network network, JointSpec joint, double[] stiffness) {
    return with(network, joint, model(joint, "stretch", CommonOps_DSCC.diag(stiffness)), Map.of());
  }

  /** A damper between two ports stays a link, since an SSP can hold no feedthrough. */
  private static Network withLaw(Network network, JointSpec joint, JointLaw law) {
    int rows = joint.rows().size();
    boolean grounded = joint.ports().size() == 1;
    DMatrixSparseCSC identity = CommonOps_DSCC.identity(rows);
    var zero = new DMatrixSparseCSC(rows, rows);
    DMatrixSparseCSC damping = Sparse.sum(grounded ? law.damping() : 0, identity, 0, zero);
    Matrices model =
        model(joint, "stretch", Sparse.sum(law.stiffness(), identity, 0, zero))
            .with(new Matrices.Descriptor(identity, zero, damping, false));
    Map<Integer, Double> stretches = new HashMap<>();
    List<Network.Damper> dampers = new ArrayList<>(network.dampers());
    for (int i = 0; i < rows; i++) {
      List<JointSpec.End> ends = joint.rows().get(i);
      stretches.put(i, joint.stretch(i, apart(network, ends)));
      if (law.damping() > 0 && !grounded) {
        dampers.add(
            new Network.Damper(
                ends.get(0).port(), ends.get(1).port(), law.damping(), joint.place()));
      }
    }
    stretches.values().removeIf(stretch -> stretch == 0);
    return with(network.withDampers(dampers), joint, model, stretches);
  }

  private static Matrices model(JointSpec joint, String state, DMatrixSparseCSC q) {
    int rows = q.numCols;
    var zero = new DMatrixSparseCSC(rows, rows);
    return Matrices.trusted(
        zero,
        zero,
        q,
        CommonOps_DSCC.identity(rows),
        Variable.lazily(rows, i -> new Variable(joint.variable(state, i), "")),
        IntStream.range(0, rows)
            .mapToObj(i -> new Port(joint.variable("row", i), "", ""))
            .toList());
  }

  private static Network with(
      Network network, JointSpec joint, Matrices model, Map<Integer, Double> initial) {
    List<UnitSpec> units = new ArrayList<>(network.units());
    units.add(
        new UnitSpec.OfModel(
            joint.name(), model, 1, initial, new Names.OneOf(Set.of()), joint.place()));
    List<Network.Coupling> couplings = new ArrayList<>(network.couplings());
    couplings.addAll(joint.couplings());
    return network
        .withUnits(units)
        .withCouplings(couplings)
        .withJoints(network.joints().stream().filter(other -> !other.equals(joint)).toList());
  }

  /** How far the ends of a row are apart at the start. */
  static double apart(Network network, List<JointSpec.End> ends) {
    return ends.stream().mapToDouble(end -> end.sign() * position(network, end.port())).sum();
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

package portsplit.analysis;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import portsplit.master.coupling.PortWiring;
import portsplit.model.InputException;
import portsplit.model.Matrices;
import portsplit.model.Model;
import portsplit.model.Network;
import portsplit.model.UnitSpec;
import portsplit.network.JointSigns;
import portsplit.units.JavaUnit;

/** A network whose matrices are all known, so that it can be assembled or coupled ahead of time. */
public record LinearSystem(List<UnitSpec.OfModel> units, PortWiring wiring) {
  /** What keeps a network from being one, as a sentence with its place; empty if nothing does. */
  public static Optional<String> obstacle(Network network) {
    Stream<String> joints =
        LinearJoints.expanded(network).joints().stream()
            .map(joint -> joint.place().says(joint.title() + " is not linear"));
    return Stream.concat(
            network.units().stream()
                .filter(unit -> unit instanceof UnitSpec.OfFmu)
                .map(
                    unit ->
                        unit.place()
                            .says(
                                "unit "
                                    + unit.name()
                                    + " is an FMU, whose matrices are not known")),
            network.connections().stream()
                .map(c -> c.place().says("a plain connection is not a link between ports")))
        .findFirst()
        .or(joints::findFirst);
  }

  /** The same for what steps the units one by one, or needs all their states. */
  public static Optional<String> obstacleApart(Network network) {
    return obstacle(network)
        .or(
            () ->
                JointSigns.apply(network, Map.of()).joints().stream()
                    .filter(joint -> joint.law() == null)
                    .map(joint -> joint.place().says(joint.title() + " is rigid"))
                    .findFirst());
  }

  /** For a network with no {@link #obstacle}. */
  public static LinearSystem of(Network given) {
    Network network = LinearJoints.expanded(given);
    if (!network.joints().isEmpty()) {
      throw new InputException(obstacle(network).orElseThrow());
    }
    List<UnitSpec.OfModel> units =
        network.units().stream().map(UnitSpec.OfModel.class::cast).toList();
    return new LinearSystem(
        units, PortWiring.of(network, units.stream().map(LinearSystem::ports).toList()));
  }

  /** The wiring needs only the ports of a rigid joint's unit, which cannot be stepped alone. */
  private static JavaUnit ports(UnitSpec.OfModel unit) {
    if (unit.model() instanceof Matrices own && !own.secondOrder() && own.e().nz_length == 0) {
      Model plain = Matrices.trusted(own.j(), own.r(), own.q(), own.b(), own.states(), own.ports());
      return new JavaUnit(
          new UnitSpec.OfModel(unit.name(), plain, 1, Map.of(), unit.expose(), unit.place()));
    }
    return new JavaUnit(unit);
  }
}

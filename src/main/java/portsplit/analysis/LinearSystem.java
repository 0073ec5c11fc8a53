package portsplit.analysis;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import portsplit.master.coupling.PortWiring;
import portsplit.model.InputException;
import portsplit.model.Network;
import portsplit.model.UnitSpec;
import portsplit.units.JavaUnit;

/** A network whose matrices are all known, so that it can be assembled or coupled ahead of time. */
public record LinearSystem(List<UnitSpec.OfModel> units, PortWiring wiring) {
  /** What keeps a network from being one, as a sentence with its place; empty if nothing does. */
  public static Optional<String> obstacle(Network network) {
    Stream<String> joints =
        LinearJoints.expanded(network).joints().stream()
            .flatMap(joint -> LinearJoints.obstacle(joint).stream());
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

  /** For a network with no {@link #obstacle}. */
  public static LinearSystem of(Network given) {
    Network network = LinearJoints.expanded(given);
    if (!network.joints().isEmpty()) {
      throw new InputException(obstacle(network).orElseThrow());
    }
    List<UnitSpec.OfModel> units =
        network.units().stream().map(UnitSpec.OfModel.class::cast).toList();
    return new LinearSystem(
        units, PortWiring.of(network, units.stream().map(JavaUnit::new).toList()));
  }
}

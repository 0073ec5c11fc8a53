package portsplit.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import portsplit.fmi.description.ModelDescription;
import portsplit.fmi.description.PhysicalUnit;
import portsplit.model.InputException;
import portsplit.model.Matrices;
import portsplit.model.Names;
import portsplit.model.Network;
import portsplit.model.Port;
import portsplit.model.PortPosition;
import portsplit.model.Quantity;
import portsplit.model.Structure;
import portsplit.model.UnitSpec;
import portsplit.units.PortUnits;

/** What each port takes, by {@code takes} or by its physical units, and which way it counts. */
final class PortKinds {
  /**
   * One port.
   *
   * @param takes null if it is not known
   * @param onRows whether it loads the rows of a structure, and so takes a force or a torque
   * @param orientation -1 if it takes minus the velocity, and gives the force that it exerts
   * @param positionScale the SI value of 1 in its position
   * @param inSi false if the master has its numbers in other units
   * @param advice how to say what it takes
   */
  record Kind(
      String name,
      @Nullable Quantity takes,
      boolean onRows,
      double orientation,
      double positionScale,
      boolean inSi,
      String advice) {
    boolean known() {
      return takes != null || onRows;
    }

    boolean takesForce() {
      return takes == null ? onRows : takes == takes.force();
    }

    /** The force of its domain; null if that is not known. */
    @Nullable Quantity force() {
      return takes == null ? null : takes.force();
    }

    /** Whether the two may be of one domain. */
    boolean fits(Kind other) {
      return (takes != null && other.takes != null)
          ? force() == other.force()
          : force() != Quantity.CURRENT && other.force() != Quantity.CURRENT;
    }

    @Override
    public String toString() {
      return name + " takes " + (takes == null ? "a force" : takes.withArticle());
    }
  }

  private final Map<String, UnitSpec> units = new LinkedHashMap<>();
  private final Map<String, ModelDescription> models;
  private final Map<String, Map<String, Kind>> found = new LinkedHashMap<>();

  PortKinds(Network network, Map<String, ModelDescription> models) {
    network.units().forEach(unit -> units.put(unit.name(), unit));
    this.models = models;
  }

  /** The port, or null if there is none of that name. */
  @Nullable Kind find(String end) {
    UnitSpec unit = units.get(Network.unitOf(end));
    return unit == null ? null : ports(unit).get(Network.restOf(end));
  }

  /** The port, or the rows of a list of ports. */
  List<Kind> rows(String end) {
    UnitSpec unit = units.get(Network.unitOf(end));
    if (unit == null) {
      throw new InputException(Names.unknown("unit", Network.unitOf(end), units.keySet()));
    }
    Map<String, Kind> ports = ports(unit);
    List<Kind> rows = new ArrayList<>();
    for (String name : Port.rows(ports.keySet(), Network.restOf(end))) {
      Kind kind = ports.get(name);
      if (kind == null) {
        throw new InputException(
            Names.unknown("port", name, ports.keySet()) + " (in '" + end + "')");
      }
      rows.add(kind);
    }
    return rows;
  }

  private Map<String, Kind> ports(UnitSpec unit) {
    return found.computeIfAbsent(
        unit.name(),
        name -> {
          Map<String, Kind> ports = new LinkedHashMap<>();
          List<Kind> all =
              unit instanceof UnitSpec.OfModel own ? of(own) : of((UnitSpec.OfFmu) unit);
          all.forEach(kind -> ports.put(Network.restOf(kind.name), kind));
          return ports;
        });
  }

  private static List<Kind> of(UnitSpec.OfModel unit) {
    boolean onRows = Structure.of(unit.model()).isPresent();
    double orientation = unit.model() instanceof Matrices ? 1 : -1;
    return unit.model().ports().stream()
        .map(
            port ->
                new Kind(
                    unit.name() + "." + port.name(),
                    port.takes().orElse(null),
                    onRows,
                    orientation,
                    1,
                    true,
                    "give unit %s the key takes = { %s = \"force\" }"
                        .formatted(unit.name(), port.name().replaceFirst("\\[.*", ""))))
        .toList();
  }

  private List<Kind> of(UnitSpec.OfFmu unit) {
    ModelDescription model = models.get(unit.name());
    List<Kind> kinds = new ArrayList<>();
    if (model == null) {
      return kinds;
    }
    for (UnitSpec.DeclaredPort port : unit.ports()) {
      PortUnits own = PortUnits.of(port, model);
      Quantity takes =
          port.takes() != null
              ? port.takes()
              : quantity(
                  PortUnits.unit(model.find(port.input())),
                  PortUnits.unit(model.find(port.output())));
      if (takes != null && !fits(takes, own.input(), own.output())) {
        throw port.place()
            .error(
                "port %s is said to take %s, but it %s"
                    .formatted(port.name(), takes.withArticle(), own));
      }
      // Where the power flows out, it is the force that is counted the other way.
      kinds.add(
          new Kind(
              unit.name() + "." + port.name(),
              takes,
              false,
              port.sign(),
              own.integralFactor(),
              true,
              unit.subsystem() == null
                  ? "add takes = \"force\" to that port"
                  : "have its takes() say Quantity.FORCE"));
    }
    for (var port :
        kinds.isEmpty()
            ? model.contract().orElse(List.of())
            : List.<ModelDescription.ContractPort>of()) {
      PhysicalUnit input = PortUnits.unit(model.find(port.name() + ".u"));
      PhysicalUnit output = PortUnits.unit(model.find(port.name() + ".y"));
      boolean ourSpring = port.kicks().keySet().stream().anyMatch(PortPosition::isStretch);
      kinds.add(
          new Kind(
              unit.name() + "." + port.name(),
              quantity(input, output),
              !input.known() && !port.position().isEmpty(),
              ourSpring ? -1 : 1,
              1,
              input.factor() == 1 && output.factor() == 1,
              "export it with takes, or declare the port, with takes = \"force\""));
    }
    return kinds;
  }

  /** What a port takes whose variables have these physical units; null if they do not tell. */
  static @Nullable Quantity quantity(PhysicalUnit input, PhysicalUnit output) {
    return Arrays.stream(Quantity.values())
        .filter(takes -> (input.known() || output.known()) && fits(takes, input, output))
        .findFirst()
        .orElse(null);
  }

  private static boolean fits(Quantity takes, PhysicalUnit input, PhysicalUnit output) {
    return !input.conflictsWith(PhysicalUnit.named(takes.inputUnit()))
        && !output.conflictsWith(PhysicalUnit.named(takes.outputUnit()));
  }
}

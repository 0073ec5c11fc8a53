package portsplit.network;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import portsplit.fmi.description.ModelDescription;
import portsplit.fmi.description.PhysicalUnit;
import portsplit.fmi.description.ScalarVariable;
import portsplit.model.JointSpec;
import portsplit.model.Network;
import portsplit.model.Numbers;
import portsplit.model.Place;
import portsplit.model.Port;
import portsplit.model.Signal;
import portsplit.model.UnitSpec;
import portsplit.units.PortUnits;

/** Rewrites a network's links for the physical units at their ends (docs/reference/units.md). */
public final class LinkConversion {
  /**
   * A port.
   *
   * @param inSi whether the master has it in SI units, and not in those of its variables
   */
  private record End(String name, PortUnits units, boolean inSi, double sign) {
    double in() {
      return units.input().factor();
    }

    double out() {
      return units.output().factor();
    }

    boolean passesSi() {
      return inSi || (in() == 1 && out() == 1);
    }

    boolean sharesUnits(End other) {
      return same(in(), other.in()) && same(out(), other.out());
    }

    @Override
    public String toString() {
      return name + " " + units;
    }
  }

  private final Map<String, UnitSpec> specs = new HashMap<>();
  private final Map<String, ModelDescription> models;
  private final Function<String, PhysicalUnit> common = PhysicalUnit.among(List.of());
  private final Consumer<String> warnings;
  private final List<Network.Input> inputs;

  /** What the user's constant inputs add to each end. */
  private final Map<String, Double> constants = new HashMap<>();

  /** The ports whose numbers pass as they are, since their links convert by themselves. */
  private final Set<String> asWritten = new HashSet<>();

  private LinkConversion(
      Network network, Map<String, ModelDescription> models, Consumer<String> warnings) {
    network.units().forEach(unit -> specs.put(unit.name(), unit));
    this.models = models;
    this.warnings = warnings;
    inputs = new ArrayList<>(network.inputs());
    for (Network.Input input : inputs) {
      if (input.signal() instanceof Signal.Constant constant) {
        constants.merge(input.target(), constant.value(), Double::sum);
      }
    }
  }

  /** The network as the master needs it. An end that does not exist is left for it to refuse. */
  public static Network apply(
      Network network, Map<String, ModelDescription> models, Consumer<String> warnings) {
    var links = new LinkConversion(network, models, warnings);
    network.units().forEach(links::check);
    links.findPortsAsWritten(network);
    return new Network(
        network.units().stream().map(links::convert).toList(),
        network.couplings().stream().map(links::convert).toList(),
        network.dampers().stream().map(links::convert).toList(),
        network.joints(),
        network.connections().stream().map(links::convert).toList(),
        links.inputs,
        network.remarks());
  }

  @SuppressWarnings("AnnotateFormatMethod") // the annotation would be one more dependency
  private void warn(Place place, String format, Object... arguments) {
    warnings.accept(place.says(String.format(format, arguments)));
  }

  private void check(UnitSpec unit) {
    ModelDescription model = models.get(unit.name());
    if (model == null || !(unit instanceof UnitSpec.OfFmu fmu)) {
      return;
    }
    for (UnitSpec.DeclaredPort port : fmu.ports()) {
      PortUnits units = PortUnits.of(port, model);
      String name = unit.name() + "." + port.name();
      if (units.input().times(units.output(), 1).conflictsWith(common.apply("W"))) {
        warn(
            port.place(),
            "%s %s, whose product is no power, so its work is not in joules",
            name,
            units);
      }
      if (units.integralConflicts()) {
        warn(
            port.place(),
            "%s gives %s, so its integral cannot be in %s",
            name,
            units.output().name(),
            units.integral().name());
      }
      if (units.input().unusual() || units.output().unusual()) {
        warn(
            port.place(),
            "%s %s, which the FMU defines in an unusual way; its definitions apply",
            name,
            units);
      }
    }
    PhysicalUnit energy = PortUnits.unit(Optional.ofNullable(fmu.energy()).flatMap(model::find));
    if (energy.conflictsWith(common.apply("J"))) {
      warn(
          fmu.place(),
          "the energy of %s is in %s, which is no unit of energy",
          unit.name(),
          energy.name());
    }
  }

  /**
   * Some links have no equal in SI units that conserves power. Their ports keep their own numbers,
   * and so do all that are linked to those.
   */
  private void findPortsAsWritten(Network network) {
    Set<String> found = new HashSet<>();
    for (Network.Coupling link : network.couplings()) {
      if (!ours(link.a(), link.b())
          && convertsOneWay(link.gain(), port(link.a()), port(link.b()))) {
        warn(
            link.place(),
            "%s, and %s; the gain applies to their numbers as they are, so it converts one way"
                + " only, and their work may not be in joules; leave it out to have both ways"
                + " converted",
            port(link.a()),
            port(link.b()));
        found.addAll(List.of(link.a(), link.b()));
      }
    }
    for (Network.Damper link : network.dampers()) {
      if (!ours(link.a(), link.b()) && cannotConvert(port(link.a()), port(link.b()))) {
        warn(
            link.place(),
            "%s, and %s; a damper cannot convert a port of the port contract, so it applies to"
                + " their numbers as they are; declare that port to have it converted",
            port(link.a()),
            port(link.b()));
        found.addAll(List.of(link.a(), link.b()));
      }
    }
    List<List<String>> pairs =
        Stream.concat(
                network.couplings().stream().map(link -> List.of(link.a(), link.b())),
                network.dampers().stream().map(link -> List.of(link.a(), link.b())))
            .toList();
    for (boolean grew = !found.isEmpty(); grew; ) {
      grew = false;
      for (List<String> pair : pairs) {
        grew |= pair.stream().anyMatch(found::contains) && found.addAll(pair);
      }
    }
    asWritten.addAll(found);
    for (JointSpec joint : network.joints()) {
      if (joint.ends().anyMatch(end -> found.contains(end.port()))) {
        throw joint
            .place()
            .error(
                joint.title()
                    + " needs its ports in SI units, but another link on them keeps their numbers"
                    + " as they are");
      }
    }
  }

  /** Where a unit is unknown, any gain but ±1 may be the conversion. */
  private static boolean convertsOneWay(double gain, End a, End b) {
    double size = Math.abs(gain);
    return size != 1
        && !same(a.units.watts(), b.units.watts())
        && (!a.units.known()
            || !b.units.known()
            || SignalConversion.roughly(size * a.in() / b.out(), 1)
            || SignalConversion.roughly(size * b.in() / a.out(), 1));
  }

  private static boolean cannotConvert(End a, End b) {
    return !(a.passesSi() && b.passesSi()) && (!a.sharesUnits(b) || a.passesSi() || b.passesSi());
  }

  private UnitSpec convert(UnitSpec unit) {
    if (!(unit instanceof UnitSpec.OfFmu fmu)) {
      return unit;
    }
    return fmu.withPorts(
        fmu.ports().stream()
            .map(
                port ->
                    asWritten.contains(fmu.name() + "." + port.name()) ? port.unconverted() : port)
            .toList());
  }

  private Optional<UnitSpec.DeclaredPort> declared(String unit, String port) {
    return specs.get(unit) instanceof UnitSpec.OfFmu fmu
        ? fmu.ports().stream().filter(own -> own.name().equals(port)).findFirst()
        : Optional.empty();
  }

  private End port(String end) {
    String unit = Network.unitOf(end);
    String name = Network.restOf(end);
    ModelDescription model = models.get(unit);
    UnitSpec.DeclaredPort declared = declared(unit, name).orElse(null);
    PortUnits units = PortUnits.NONE;
    if (asWritten.contains(end)) {
      return new End(end, units, false, 1);
    } else if (model != null && declared != null) {
      return new End(end, PortUnits.of(declared, model), true, declared.sign());
    } else if (model != null) {
      units =
          new PortUnits(
              PortUnits.unit(model.find(name + ".u")),
              PortUnits.unit(model.find(name + ".y")),
              PhysicalUnit.NONE);
    } else if (specs.get(unit) instanceof UnitSpec.OfModel own) {
      for (Port port : own.model().ports()) {
        if (port.name().equals(name)) {
          units =
              new PortUnits(
                  common.apply(port.inputUnit()),
                  common.apply(port.outputUnit()),
                  PhysicalUnit.NONE);
        }
      }
    }
    return new End(end, units, false, 1);
  }

  private Network.Connection convert(Network.Connection link) {
    return SignalConversion.of(
        link,
        quantity(link.from(), false),
        quantity(link.to(), true),
        constants.getOrDefault(link.to(), 0.0),
        warnings);
  }

  /** A connection's end is a port, its {@code u} or {@code y}, or a variable. */
  private SignalConversion.Quantity quantity(String end, boolean input) {
    String unit = Network.unitOf(end);
    String name = Network.restOf(end);
    String port = name.replaceFirst(input ? "\\.u$" : "\\.y$", "");
    ModelDescription model = models.get(unit);
    if (model != null && (port.equals(name) || declared(unit, port).isEmpty())) {
      ScalarVariable variable = model.find(name).orElse(null);
      if (variable != null) {
        return new SignalConversion.Quantity(variable.physicalUnit(), variable.relativeQuantity());
      }
    } else if (specs.get(unit) instanceof UnitSpec.OfModel own
        && own.model().stateIndex(name) >= 0) {
      String state = own.model().states().get(own.model().stateIndex(name)).unit();
      return new SignalConversion.Quantity(common.apply(state), false);
    }
    PortUnits units = port(unit + "." + port).units;
    return new SignalConversion.Quantity(input ? units.input() : units.output(), false);
  }

  private static boolean same(double x, double y) {
    return Math.abs(x - y) <= 1e-9 * Math.abs(y);
  }

  private boolean ours(String a, String b) {
    return !models.containsKey(Network.unitOf(a)) && !models.containsKey(Network.unitOf(b));
  }

  private Network.Coupling convert(Network.Coupling link) {
    if (ours(link.a(), link.b())) {
      return link;
    }
    End a = port(link.a());
    End b = port(link.b());
    boolean plain = Math.abs(link.gain()) == 1;
    boolean conflict =
        a.units.input().conflictsWith(b.units.output())
            || b.units.input().conflictsWith(a.units.output());
    if (plain && conflict) {
      warn(link.place(), "%s, but %s: their dimensions differ", a, b);
    } else if (plain
        && (a.units.input().mayDifferByTurns(b.units.output())
            || b.units.input().mayDifferByTurns(a.units.output()))) {
      warn(link.place(), "%s, and %s; no factor of 2π is applied", a, b);
    }
    if (plain) {
      shift(a, b, -link.gain(), link.place());
      shift(b, a, link.gain(), link.place());
    }
    double gain =
        same(a.in(), b.out()) && same(b.in(), a.out())
            ? link.gain()
            : gainInSi(link, a, b, conflict);
    return new Network.Coupling(
        link.a(), link.b(), gain * (b.inSi ? 1 : b.out()) / (a.inSi ? 1 : a.in()), link.place());
  }

  /** Ports are scaled as differences, so offsets such as that of °C arrive as an input. */
  private void shift(End to, End from, double gain, Place place) {
    PhysicalUnit input = to.units.input();
    PhysicalUnit output = from.units.output();
    double offset = gain * output.offset() - to.sign * input.offset();
    if (input.offset() != output.offset()
        && input.known()
        && output.known()
        && !input.conflictsWith(output)) {
      inputs.add(new Network.Input(to.name, Signal.constant(offset / input.factor()), place));
    }
  }

  /**
   * Between the variables' own numbers, one gain can convert both ways only if both products are
   * the same power. There it is taken as written, unless it is ±1.
   */
  private double gainInSi(Network.Coupling link, End a, End b, boolean conflict) {
    double gain = link.gain();
    boolean plain = Math.abs(gain) == 1;
    boolean known = a.units.known() && b.units.known();
    double forth = gain * a.in() / b.out();
    if (plain && known && !conflict) {
      return gain;
    } else if (same(a.units.watts(), b.units.watts())) {
      if (!conflict && !SignalConversion.roughly(Math.abs(forth), 1)) {
        warn(
            link.place(),
            "%s, and %s; the gain applies to their numbers as they are, which is a ratio of %s in"
                + " SI units",
            a,
            b,
            Numbers.text(forth, 6));
      }
      return forth;
    }
    if (!plain || !known) {
      warn(
          link.place(),
          "%s, and %s; the gain applies in SI units%s",
          a,
          b,
          known ? "" : ", in which a variable without a known unit is taken to be");
    }
    return gain;
  }

  /** The damping is in the ports' units if they share them, and else in SI units. */
  private Network.Damper convert(Network.Damper link) {
    if (ours(link.a(), link.b())) {
      return link;
    }
    End a = port(link.a());
    End b = port(link.b());
    boolean shared = a.sharesUnits(b);
    if (a.units.input().conflictsWith(b.units.input())
        || a.units.output().conflictsWith(b.units.output())) {
      warn(link.place(), "%s, but %s: their dimensions differ", a, b);
    } else if (!shared && !(a.units.known() && b.units.known())) {
      warn(
          link.place(),
          "%s, and %s; a variable without a known unit is taken to be in SI units",
          a,
          b);
    }
    double slip = a.units.output().offset() - b.units.output().offset();
    double damping = shared && a.passesSi() ? link.damping() * a.in() / a.out() : link.damping();
    if (slip != 0 && a.units.known() && b.units.known()) {
      inputs.add(
          new Network.Input(a.name, Signal.constant(-damping * slip / a.in()), link.place()));
      inputs.add(new Network.Input(b.name, Signal.constant(damping * slip / b.in()), link.place()));
    }
    return new Network.Damper(link.a(), link.b(), damping, link.place());
  }
}

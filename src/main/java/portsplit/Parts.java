package portsplit;

import static portsplit.model.Place.NOWHERE;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import portsplit.formats.toml.Overrides;
import portsplit.master.Accuracy;
import portsplit.master.Plan;
import portsplit.master.Scheme;
import portsplit.model.InputException;
import portsplit.model.JointSpec;
import portsplit.model.Model;
import portsplit.model.Names;
import portsplit.model.Network;
import portsplit.model.Place;
import portsplit.model.Signal;
import portsplit.model.Subsystem;
import portsplit.model.SubsystemSource;
import portsplit.model.UnitSpec;

/** The units, links and inputs that were given in Java. */
final class Parts {
  final Map<String, Integer> substeps = new HashMap<>();
  final List<Network.Coupling> couplings = new ArrayList<>();
  final List<Network.Damper> dampers = new ArrayList<>();
  final List<JointSpec> joints = new ArrayList<>();
  final List<Network.Connection> connections = new ArrayList<>();
  final Map<String, Network.Input> inputs = new LinkedHashMap<>();
  private final Map<String, Function<String, UnitSpec>> units = new LinkedHashMap<>();
  private final Map<String, Map<String, Double>> initial = new HashMap<>();

  void unit(String name, Model model) {
    add(
        name,
        unit -> {
          Map<Integer, Double> states = new TreeMap<>();
          initial
              .getOrDefault(unit, Map.of())
              .forEach((state, value) -> states.put(UnitSpec.OfModel.state(model, state), value));
          return new UnitSpec.OfModel(
              unit,
              model,
              substeps.getOrDefault(unit, 1),
              states,
              new Names.OneOf(Set.of()),
              NOWHERE);
        });
  }

  void unit(String name, ImportedFmu fmu) {
    add(
        name,
        unit ->
            fmu.spec(unit, substeps.getOrDefault(unit, 0), initial.getOrDefault(unit, Map.of())));
  }

  void unit(String name, Supplier<? extends Subsystem> maker) {
    var source = new SubsystemSource(name, maker);
    add(
        name,
        unit -> source.spec(substeps.getOrDefault(unit, 0), initial.getOrDefault(unit, Map.of())));
  }

  void input(String target, Signal signal) {
    Signal named =
        signal instanceof Signal.Formula formula
            ? new Signal.Formula(formula.function(), target)
            : signal;
    inputs.put(target, new Network.Input(target, named, NOWHERE));
  }

  private void add(String name, Function<String, UnitSpec> spec) {
    if (units.putIfAbsent(Names.unit(name), spec) != null) {
      throw new InputException("there is already a unit '" + name + "'");
    }
  }

  boolean has(String unit) {
    return units.containsKey(unit);
  }

  void initial(String unit, String state, double value) {
    initial.computeIfAbsent(unit, name -> new LinkedHashMap<>()).put(state, value);
  }

  /** These parts alone. */
  Network network() {
    return addedTo(new Network(List.of(), List.of(), List.of(), List.of(), List.of()));
  }

  /** These parts after those of a file. An input replaces the file's on the same target. */
  Network addedTo(Network file) {
    for (Set<String> named : List.of(substeps.keySet(), initial.keySet())) {
      for (String unit : named) {
        if (!has(unit)) {
          throw new InputException(Names.unknown("unit", unit, units.keySet()));
        }
      }
    }
    for (UnitSpec unit : file.units()) {
      if (has(unit.name())) {
        throw unit.place().error("there is already a unit '" + unit.name() + "'");
      }
    }
    Set<String> driven =
        inputs.keySet().stream().map(target -> variable(target, file)).collect(Collectors.toSet());
    List<Network.Input> kept = new ArrayList<>(file.inputs());
    kept.removeIf(input -> !driven.isEmpty() && driven.contains(variable(input.target(), file)));
    return new Network(
        both(file.units(), units.entrySet().stream().map(u -> u.getValue().apply(u.getKey()))),
        both(file.couplings(), couplings.stream()),
        both(file.dampers(), dampers.stream()),
        both(file.joints(), joints.stream()),
        both(file.connections(), connections.stream()),
        both(kept, inputs.values().stream()),
        file.remarks());
  }

  private static <T> List<T> both(List<T> first, Stream<T> second) {
    return Stream.concat(first.stream(), second).toList();
  }

  /** One name for a port, its {@code u}, and the FMU's variable behind it. */
  private static String variable(String target, Network file) {
    String name = Network.unitOf(target);
    for (UnitSpec unit : file.units()) {
      if (unit instanceof UnitSpec.OfFmu fmu && fmu.name().equals(name)) {
        for (UnitSpec.DeclaredPort port : fmu.ports()) {
          if (port.name().equals(Network.restOf(port(target)))) {
            return port(name + "." + port.input());
          }
        }
      }
    }
    return port(target);
  }

  /** {@code left.head} for {@code left.head.u}, and any other target as it is. */
  static String port(String target) {
    return Network.restOf(target).endsWith(".u")
        ? target.substring(0, target.length() - ".u".length())
        : target;
  }

  /** The run of a system built by hand, with the defaults of a system file. */
  static Plan plan(Overrides given, double start, Set<String> fast) {
    Integer order = given.order();
    Double tolerance = given.tolerance();
    Scheme scheme = given.scheme() == null ? null : Scheme.named(given.scheme());
    Accuracy accuracy = order == null ? Accuracy.FIXED_STEP : Accuracy.FIXED_STEP.withOrder(order);
    if (tolerance != null || given.step() == null) {
      accuracy =
          accuracy.withTolerance(Objects.requireNonNullElse(tolerance, Accuracy.DEFAULT_TOLERANCE));
    }
    boolean moments = order != null || accuracy.tolerance() > 0;
    Scheme chosen = Objects.requireNonNullElse(scheme, moments ? Scheme.MOMENTS : Scheme.STRANG);
    if (order != null && chosen != Scheme.MOMENTS) {
      throw new InputException("only moments has an order to choose, but the scheme is " + chosen);
    }
    double end = Objects.requireNonNullElse(given.stop(), start + 1);
    double longest = Objects.requireNonNullElse(given.step(), end > start ? end - start : 1);
    accuracy = scheme == null && !moments ? accuracy.freed() : accuracy;
    return new Plan(chosen, longest, start, end, fast, 0, List.of(), Place.NOWHERE, accuracy);
  }
}

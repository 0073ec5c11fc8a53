package portsplit.system;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import portsplit.master.Plan;
import portsplit.master.Scheme;
import portsplit.model.JointSpec;
import portsplit.model.Matrices;
import portsplit.model.Model;
import portsplit.model.Names;
import portsplit.model.Network;
import portsplit.model.Numbers;
import portsplit.model.Signal;
import portsplit.model.Spring;
import portsplit.model.Structure;
import portsplit.model.UnitSpec;
import portsplit.network.LightPorts;

/** Things in a system that are allowed, but that its author should know of. */
final class SystemWarnings {
  private SystemWarnings() {}

  static List<String> on(Network network, Plan plan) {
    List<String> remarks = new ArrayList<>(network.remarks());
    Map<String, Double> directions = new HashMap<>();
    Map<String, Model> models = new HashMap<>();
    for (UnitSpec unit : network.units()) {
      if (unit instanceof UnitSpec.OfModel own) {
        models.put(own.name(), own.model());
      }
    }
    Set<List<?>> couplings = new HashSet<>();
    for (Network.Coupling coupling : network.couplings()) {
      if (!couplings.add(List.of(coupling.a(), coupling.b(), coupling.gain()))) {
        remarks.add(
            coupling
                .place()
                .says(
                    "%s and %s are coupled twice, which doubles the gain"
                        .formatted(coupling.a(), coupling.b())));
      }

      directions.put(coupling.a(), Math.signum(coupling.gain()));
      directions.put(coupling.b(), -Math.signum(coupling.gain()));
    }
    for (UnitSpec unit : network.units()) {
      Model model = models.get(unit.name());
      if (model instanceof Matrices matrices) {
        matrices.notes().forEach(note -> remarks.add(unit.place().says(note)));
      }
      if (unit instanceof UnitSpec.OfModel own && own.model().constrained()) {
        onStartValues(own, remarks);
      }
      double ends =
          directions.getOrDefault(unit.name() + ".head", 0.0)
              * directions.getOrDefault(unit.name() + ".tail", 0.0);
      if (model instanceof Spring && ends < 0) {
        remarks.add(
            unit.place()
                .says(
                    "spring "
                        + unit.name()
                        + " acts like a lever that reverses the motion; for a plain spring, name"
                        + " its port first in both couplings, or write them as [[joints]]"));
      }
    }
    network.joints().forEach(joint -> onModalDamping(joint, models, remarks));
    if (plan.scheme() == Scheme.IMPULSE && plan.fast().isEmpty()) {
      remarks.add(
          plan.place()
              .says(
                  "no unit is listed in fast, so impulse takes two midpoint steps of half the"
                      + " size"));
    }
    remarks.addAll(LightPorts.warnings(network, plan));
    network.inputs().forEach(input -> onInput(input, plan, remarks));
    return remarks;
  }

  /** A rigid joint changes the modes, but not the damping matrix that was made for them. */
  private static void onModalDamping(
      JointSpec joint, Map<String, Model> models, List<String> remarks) {
    List<String> parts =
        joint.ports().stream()
            .map(Network::unitOf)
            .filter(
                name ->
                    Optional.ofNullable(models.get(name))
                        .flatMap(Structure::of)
                        .filter(structure -> structure.options.modalDamping() > 0)
                        .isPresent())
            .toList();
    if (joint.law() == null && !parts.isEmpty() && joint.rows().size() > 1) {
      remarks.add(
          joint
              .place()
              .says(
                  "the modalDamping of %s is that of its modes without %s, and the system's may have far less; portsplit modes shows it, and rayleigh does not depend on joints"
                      .formatted(parts.get(0), joint.title())));
    }
  }

  static void onStartValues(UnitSpec.OfModel unit, List<String> remarks) {
    double[] x = unit.startState();
    List<String> moved = new ArrayList<>();
    unit.initial()
        .forEach(
            (state, value) -> {
              double size =
                  value == 0 ? Arrays.stream(x).map(Math::abs).max().orElse(0) : Math.abs(value);
              if (Math.abs(x[state] - value) > 1e-9 * size) {
                moved.add(
                    "%s from %s to %s"
                        .formatted(
                            unit.model().states().get(state).name(),
                            Numbers.text(value),
                            Numbers.text(x[state])));
              }
            });
    if (!moved.isEmpty()) {
      remarks.add(
          unit.place()
              .says(
                  "the constraints of unit %s move the start value of %s%s"
                      .formatted(
                          unit.name(),
                          Names.some(moved, 4),
                          unit.model().feedsThrough() ? ", before the inputs act" : "")));
    }
  }

  private static void onInput(Network.Input input, Plan plan, List<String> remarks) {
    if (input.signal() instanceof Signal.Sine sine
        && plan.accuracy().tolerance() == 0
        && sine.frequency() * plan.step() >= 0.5) {
      remarks.add(
          input
              .place()
              .says(
                  "a step of %s s cannot follow the sine of %s Hz on %s"
                      .formatted(
                          Numbers.text(plan.step()),
                          Numbers.text(sine.frequency()),
                          input.target())));
    } else if (input.signal() instanceof Signal.Table table) {
      double[] times = table.times();
      if (times[0] > plan.start() || times[times.length - 1] < plan.stop()) {
        remarks.add(
            input
                .place()
                .says(
                    "the table for %s covers only %s to %s s; outside, its first or last value holds"
                        .formatted(
                            input.target(),
                            Numbers.text(times[0]),
                            Numbers.text(times[times.length - 1]))));
      }
    }
  }
}

package portsplit.network;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import portsplit.fmi.archive.Fmu;
import portsplit.fmi.description.InterfaceType;
import portsplit.fmi.description.ModelDescription;
import portsplit.fmi.description.ScalarVariable;
import portsplit.fmi.host.CallQueue;
import portsplit.fmi.host.Hosts;
import portsplit.fmi.instance.ModelInstance;
import portsplit.fmi.instance.VariableAccess;
import portsplit.master.Plan;
import portsplit.model.Network;
import portsplit.model.RunException;
import portsplit.model.UnitSpec;
import portsplit.units.ExperimentSetup;
import portsplit.units.Importer;

/**
 * Finds which way power counts on couplings whose file does not say. A passive port has {@code ∫ Δu
 * Δy dt ≥ 0}, so raising its input first raises its output. Each FMU is tried alone, in instances
 * that are thrown away. Turning a coupling round negates its gain and both signs, which changes the
 * ledger but no signal.
 */
public final class PortOrientation {
  /** Some FMUs show the effect of an input a step or two late. */
  private static final int STEPS = 3;

  private static final double NUDGE = 0.1;
  private static final double ROUNDING = 1e-12;

  private final Plan plan;
  private final Hosts hosts;

  /** 1 for a port that responds as its sign says, -1 for the opposite; absent if it does not. */
  private final Map<String, Double> responses = new HashMap<>();

  private PortOrientation(Plan plan, Hosts hosts) {
    this.plan = plan;
    this.hosts = hosts;
  }

  public static Network apply(
      Network network,
      Map<String, ModelDescription> models,
      Plan plan,
      Hosts hosts,
      Consumer<String> warnings) {
    Set<String> units = new HashSet<>();
    for (Network.Coupling link : network.couplings()) {
      if (!link.oriented()) {
        units.addAll(List.of(Network.unitOf(link.a()), Network.unitOf(link.b())));
      }
    }
    if (units.isEmpty()) {
      return network;
    }
    var orientation = new PortOrientation(plan, hosts);
    for (UnitSpec unit : network.units()) {
      ModelDescription model = models.get(unit.name());
      if (units.contains(unit.name())
          && unit instanceof UnitSpec.OfFmu fmu
          && model != null
          && model.coSimulation().isPresent()) {
        orientation.probe(fmu);
      }
    }
    return orientation.turn(network, warnings);
  }

  /** By port, the sign with which its input times its output flows in; absent if none shows. */
  static Map<String, Double> signs(UnitSpec.OfFmu unit, Plan plan, Hosts hosts) {
    var orientation = new PortOrientation(plan, hosts);
    orientation.probe(unit);
    return orientation.responses;
  }

  private Network turn(Network network, Consumer<String> warnings) {
    Set<String> turned = new HashSet<>();
    List<Network.Coupling> couplings = new ArrayList<>();
    for (Network.Coupling link : network.couplings()) {
      double votes =
          link.oriented()
              ? 1
              : responses.getOrDefault(link.a(), 0.0) + responses.getOrDefault(link.b(), 0.0);
      if (votes < 0) {
        turned.addAll(List.of(link.a(), link.b()));
      } else if (votes == 0) {
        warnings.accept(
            link.place()
                .says(
                    "the FMUs do not show which way power flows, so the ledger counts input·output as going from %s to %s; if that is wrong, so are the signs of their energies, but no signal"
                        .formatted(link.a(), link.b())));
      }
      double gain = votes < 0 ? -link.gain() : link.gain();
      couplings.add(new Network.Coupling(link.a(), link.b(), gain, link.place()));
    }
    return network
        .withCouplings(couplings)
        .withUnits(network.units().stream().map(unit -> turn(unit, turned)).toList());
  }

  private static UnitSpec turn(UnitSpec unit, Set<String> turned) {
    return unit instanceof UnitSpec.OfFmu fmu
        ? fmu.withPorts(
            fmu.ports().stream()
                .map(p -> turned.contains(unit.name() + "." + p.name()) ? p.turned() : p)
                .toList())
        : unit;
  }

  private void probe(UnitSpec.OfFmu spec) {
    int count = spec.ports().size();
    double[] calm = outputs(spec, -1);
    for (int port = 0; port < count && calm.length > 0; port++) {
      double[] nudged = outputs(spec, port);
      for (int i = port; i < nudged.length; i += count) {
        double change = nudged[i] - calm[i];
        if (Math.abs(change) > ROUNDING * Math.abs(calm[i])) {
          UnitSpec.DeclaredPort declared = spec.ports().get(port);
          responses.put(spec.name() + "." + declared.name(), Math.signum(change) * declared.sign());
          break;
        }
      }
    }
  }

  /** The ports' outputs after each step, with one input raised; none if the FMU fails. */
  private double[] outputs(UnitSpec.OfFmu spec, int nudged) {
    try (Fmu fmu = Importer.unpack(spec);
        CallQueue queue = hosts.foreign(true);
        var instance =
            ModelInstance.open(
                spec.name(), fmu, InterfaceType.CO_SIMULATION, () -> queue, warning -> {})) {
      ModelDescription model = fmu.description();
      List<ScalarVariable> inputs =
          spec.ports().stream().map(p -> model.scalar(p.input())).toList();
      List<ScalarVariable> outputs =
          spec.ports().stream().map(p -> model.scalar(p.output())).toList();
      double[] in = inputs.stream().mapToDouble(ScalarVariable::start).toArray();
      if (nudged >= 0) {
        in[nudged] =
            inputs.get(nudged).clamp(in[nudged] + NUDGE * Math.max(1, Math.abs(in[nudged])));
      }
      ExperimentSetup.begin(instance, model, spec, plan);
      instance.exitInitialization();
      var access = new VariableAccess(instance, inputs, outputs);
      double start = plan.start() - ExperimentSetup.clockOrigin(model, plan);
      double length = plan.stop() - plan.start();
      double step = Math.min(plan.step(), length / STEPS);
      double[] out = new double[STEPS * outputs.size()];
      for (int k = 0; k < STEPS; k++) {
        if (!access.step(in, start + k * step, step, out, k * outputs.size())) {
          return new double[0];
        }
      }
      instance.terminate();
      return out;
    } catch (RunException e) {
      return new double[0]; // alone it may fail, and yet run in the system
    }
  }
}

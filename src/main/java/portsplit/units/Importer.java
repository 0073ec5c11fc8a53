package portsplit.units;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import portsplit.fmi.archive.Fmu;
import portsplit.fmi.description.InterfaceType;
import portsplit.fmi.description.ModelDescription;
import portsplit.fmi.description.ScalarVariable;
import portsplit.fmi.host.Hosts;
import portsplit.fmi.instance.Instance;
import portsplit.fmi.instance.ModelInstance;
import portsplit.fmi.instance.Tokens;
import portsplit.master.Plan;
import portsplit.master.Scheme;
import portsplit.master.unit.Unit;
import portsplit.master.unit.UnitDescription;
import portsplit.model.Method;
import portsplit.model.Network;
import portsplit.model.Numbers;
import portsplit.model.SubsystemSource;
import portsplit.model.UnitSpec;

/** Opens FMUs as the units of one run, each by the best method that it allows. */
public final class Importer {
  private final Plan plan;
  private final Hosts hosts;
  private final MethodChoice methods;
  private final Function<String, UnitConnections> connections;
  private final Consumer<String> warnings;
  private final Tokens tokens = new Tokens();
  private Set<String> exact = Set.of();

  public Importer(
      Network network, Plan plan, MethodChoice methods, Hosts hosts, Consumer<String> warnings) {
    this.methods = methods;
    this.plan = plan;
    this.hosts = hosts;
    this.warnings = warnings;
    connections = UnitConnections.of(network);
  }

  /** Names the ends of the connections that keep all 64 bits of an integer. */
  public void keepDigitsOf(Set<String> ends) {
    exact = ends;
  }

  /** The unit's FMU, with its arrays at the sizes that the unit's settings give them. */
  public static Fmu unpack(UnitSpec.OfFmu spec) {
    SubsystemSource subsystem = spec.subsystem();
    return subsystem != null
        ? Fmu.of(subsystem, spec.origin())
        : Fmu.unpack(spec.file(), spec.origin()).configure(spec.values());
  }

  /** The description of that FMU alone. */
  public static ModelDescription describe(UnitSpec.OfFmu spec) {
    SubsystemSource subsystem = spec.subsystem();
    return subsystem != null
        ? ModelDescription.of(subsystem, spec.origin())
        : Fmu.describe(spec.file(), spec.origin()).configured(spec.values());
  }

  /** Opens an FMU that this build has exported for this run. */
  public Unit openOwn(UnitSpec.OfFmu spec, Fmu fmu) {
    return open(spec, fmu, true);
  }

  /** Opens a unit, which then owns the FMU. If that fails, the FMU is closed. */
  public Unit open(UnitSpec.OfFmu spec, Fmu fmu) {
    return open(spec, fmu, false);
  }

  private Unit open(UnitSpec.OfFmu spec, Fmu fmu, boolean own) {
    ModelInstance instance = null;
    try {
      ModelDescription model = fmu.description();
      Method chosen = spec.method();
      boolean onlyExchange =
          chosen == null && spec.implementation() == UnitSpec.Implementation.MODEL_EXCHANGE;
      boolean offered = !onlyExchange && spec.ports().isEmpty() && model.contract().isPresent();
      if (spec.period() == 0 && (chosen == Method.CONTRACT || (chosen == null && offered))) {
        List<UnitSpec.Setting> settings = contractSettings(spec, model);
        fmu.place().blame(() -> lostInputs(spec, model)).forEach(warnings);
        UnitDescription description =
            fmu.place()
                .blame(
                    () ->
                        ContractUnit.description(spec.name(), model, Math.max(1, spec.substeps())));
        Instance slave =
            Instance.of(
                spec.name(),
                fmu,
                InterfaceType.CO_SIMULATION,
                own
                    ? hosts.own(description.heavy())
                    : hosts.foreign(spec.name(), fmu, description.heavy()),
                warnings);
        instance = slave;
        ExperimentSetup.begin(slave, model, spec.withSettings(settings), plan);
        boolean moments = plan.scheme() == Scheme.MOMENTS && model.contractVersion() >= 2;
        return fmu.place()
            .blame(
                () ->
                    moments
                        ? new MomentContractUnit(
                            description, model, slave, Math.max(1, spec.substeps()), plan)
                        : new ContractUnit(description, model, slave));
      }
      var coupled = new CoupledVariables(spec, model, connections.apply(spec.name()), plan);
      Method method = method(spec, fmu, coupled);
      checkOffered(spec, model, method);
      boolean exchange =
          onlyExchange || method == Method.MODEL_EXCHANGE || model.coSimulation().isEmpty();
      if (exchange) {
        checkContinuousPorts(spec, coupled);
      }
      if (method.rollsBack() && plan.controlled()) {
        coupled.watchStates();
      }
      InterfaceType side = exchange ? InterfaceType.MODEL_EXCHANGE : InterfaceType.CO_SIMULATION;
      instance =
          ModelInstance.open(
              spec.name(),
              fmu,
              side,
              () -> hosts.foreign(spec.name(), fmu, method == Method.SNAPSHOT),
              warnings);
      instance.share(
          tokens,
          Stream.concat(coupled.inputs.stream(), coupled.outputs.stream())
              .filter(scalar -> exact.contains(spec.name() + "." + scalar.name()))
              .toList());
      if (model.isFmi1() && hosts.timed()) {
        instance.warn(
            "the timeout has no effect on it, since an FMI 1.0 FMU runs in Portsplit's own"
                + " process");
      }
      ExperimentSetup.begin(instance, model, spec, plan);
      ForeignUnit unit = unit(instance, coupled, method, spec.substeps());
      unit.coupleBy(method);
      return unit;
    } catch (RuntimeException e) {
      if (instance != null) {
        instance.close();
      }
      fmu.close();
      throw e;
    }
  }

  private ForeignUnit unit(
      ModelInstance instance, CoupledVariables coupled, Method method, int substeps) {
    if (instance.exchange) {
      return new ModelExchangeUnit((Instance) instance, coupled, substeps, plan);
    } else if (method.rollsBack()) {
      return new RollbackUnit(instance, coupled, method, substeps, plan);
    }
    return coupled.period > 0
        ? new SampledUnit(instance, coupled, substeps, plan)
        : new CoSimulationUnit(instance, coupled, method, substeps, plan);
  }

  private static void checkContinuousPorts(UnitSpec.OfFmu spec, CoupledVariables coupled) {
    for (ScalarVariable input : coupled.inputs.subList(0, coupled.ports.size())) {
      if (!input.continuous()) {
        throw spec.place()
            .error(
                "with model-exchange a port's input must be continuous, but "
                    + input.name()
                    + " is not");
      }
    }
  }

  /** Chooses the method, and leaves the period among the coupled variables. */
  private Method method(UnitSpec.OfFmu spec, Fmu fmu, CoupledVariables coupled) {
    if (spec.period() > 0) {
      coupled.period = Periods.given(spec, coupled, plan, warnings);
      return methods.sampled(spec.name(), coupled.period);
    }
    Method method = methods.of(spec, fmu, coupled, plan);
    boolean ownSolver =
        method != Method.MODEL_EXCHANGE
            && coupled.model.coSimulation().isPresent()
            && spec.implementation() != UnitSpec.Implementation.MODEL_EXCHANGE;
    coupled.period = ownSolver ? Periods.byDefault(spec, coupled, method, plan, warnings) : 0;
    return coupled.period > 0 ? methods.sampled(spec.name(), coupled.period) : method;
  }

  /** The master drives every port, so a start value such as that of {@code --whole} is lost. */
  private List<String> lostInputs(UnitSpec.OfFmu spec, ModelDescription model) {
    Set<String> driven = connections.apply(spec.name()).inputs().keySet();
    List<String> lost = new ArrayList<>();
    for (ModelDescription.ContractPort port : model.contract().orElseThrow()) {
      ScalarVariable input = model.scalar(port.name() + ".u");
      if (input.start() != 0 && !driven.contains(port.name()) && !driven.contains(input.name())) {
        lost.add(
            spec.place()
                .says(
                    "%s.%s has the start value %s, which is not used; give it in [inputs]"
                        .formatted(spec.name(), input.name(), Numbers.text(input.start()))));
      }
    }
    return lost;
  }

  private static List<UnitSpec.Setting> contractSettings(
      UnitSpec.OfFmu spec, ModelDescription model) {
    checkOffered(spec, model, Method.CONTRACT);
    List<UnitSpec.Setting> settings = new ArrayList<>(spec.settings());
    for (UnitSpec.Setting setting : settings) {
      if (model.find(setting.variable()).filter(ScalarVariable::input).isPresent()) {
        throw setting
            .place()
            .error(setting.variable() + " is set by the master; to drive a port, use [inputs]");
      }
    }
    if (spec.substeps() > 0) {
      settings.add(new UnitSpec.Setting("substeps", (long) spec.substeps(), spec.place()));
    }
    return settings;
  }

  private static void checkOffered(UnitSpec.OfFmu spec, ModelDescription model, Method method) {
    String lack = "";
    if (method == Method.MODEL_EXCHANGE) {
      lack = model.modelExchange().isEmpty() ? "Model Exchange" : "";
    } else if (model.coSimulation().isEmpty()
        && (method.rollsBack() || method == Method.CONTRACT)) {
      lack = "Co-Simulation";
    } else if (method == Method.ROLLBACK && !model.savesState()) {
      lack = "saved states (canGetAndSetFMUstate)";
    } else if (method == Method.CONTRACT && model.contract().isEmpty()) {
      lack = "the port contract";
    }
    if (!lack.isEmpty()) {
      throw spec.place()
          .error(
              "the method %s needs %s, which %s does not offer"
                  .formatted(method, lack, spec.file().getFileName()));
    }
  }
}

package portsplit.fmi;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import portsplit.master.Plan;
import portsplit.master.Signature;
import portsplit.master.Unit;
import portsplit.model.Method;
import portsplit.model.Network;
import portsplit.model.Numbers;
import portsplit.model.UnitSpec;

/** Opens FMUs as the units of one run, each by the best method that it allows. */
public final class Importer {
  /**
   * Past this many states, the dense Jacobian of Model Exchange is slower than the FMU's solver.
   */
  private static final int MOST_EXCHANGE_STATES = 500;

  private final Plan plan;
  private final Function<String, Ends> ends;
  private final Consumer<String> warnings;
  private @Nullable CallQueue shared;
  private @Nullable Path runtime;

  public Importer(Network network, Plan plan, Consumer<String> warnings) {
    this.plan = plan;
    this.warnings = warnings;
    ends = Ends.of(network);
  }

  /**
   * Opens an FMU that this build has just exported. All of those have one binary, with no global
   * state, and a thousand copies of it would not fit the processor's caches.
   */
  public Unit openOwn(UnitSpec.OfFmu spec, Fmu fmu) {
    Path binary = fmu.binary(fmu.description().coSimulation().orElseThrow());
    if (runtime == null) {
      runtime = binary;
    } else {
      Binary.share(runtime, binary);
    }
    return open(spec, fmu);
  }

  /** Opens a unit, which then owns the FMU. If that fails, the FMU is closed. */
  public Unit open(UnitSpec.OfFmu spec, Fmu fmu) {
    Instance instance = null;
    try {
      ModelDescription description = fmu.description();
      Method chosen = spec.method();
      if (chosen == Method.CONTRACT
          || (chosen == null && spec.ports().isEmpty() && description.contract().isPresent())) {
        List<UnitSpec.Setting> settings = contractSettings(spec, description);
        fmu.place().blame(() -> lostInputs(spec, description)).forEach(warnings);
        Signature signature =
            fmu.place()
                .blame(
                    () ->
                        ContractUnit.signature(
                            spec.name(), description, Math.max(1, spec.substeps())));
        Instance slave =
            new Instance(
                spec.name(),
                fmu,
                Method.CONTRACT,
                signature.heavy() ? new CallQueue() : shared(),
                warnings);
        instance = slave;
        slave.begin(settings, plan);
        return fmu.place().blame(() -> new ContractUnit(signature, description, slave));
      }
      var terminals = new Terminals(spec, description, ends.apply(spec.name()));
      Method method = chosen == null ? best(terminals) : chosen;
      checkOffered(spec, description, method);
      for (Scalar input : terminals.inputs.subList(0, terminals.ports.size())) {
        if (method == Method.MODEL_EXCHANGE && !input.continuous()) {
          throw spec.place()
              .error(
                  "with model-exchange a port's input must be continuous, but "
                      + input.name()
                      + " is not");
        }
      }
      instance = new Instance(spec.name(), fmu, method, shared(), warnings);
      instance.begin(spec.settings(), plan);
      return method == Method.MODEL_EXCHANGE
          ? new ModelExchangeUnit(instance, terminals, spec.substeps(), plan)
          : new CoSimulationUnit(instance, terminals, method, spec.substeps(), plan);
    } catch (RuntimeException e) {
      if (instance != null) {
        instance.close();
      }
      fmu.close();
      throw e;
    }
  }

  /** The master drives every port, so a start value such as that of {@code --whole} is lost. */
  private List<String> lostInputs(UnitSpec.OfFmu spec, ModelDescription description) {
    Set<String> driven = ends.apply(spec.name()).inputs().keySet();
    List<String> lost = new ArrayList<>();
    for (ModelDescription.ContractPort port : description.contract().orElseThrow()) {
      Scalar input = description.scalar(port.name() + ".u");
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

  private CallQueue shared() {
    if (shared == null) {
      shared = new CallQueue();
    }
    return shared;
  }

  private static List<UnitSpec.Setting> contractSettings(
      UnitSpec.OfFmu spec, ModelDescription description) {
    checkOffered(spec, description, Method.CONTRACT);
    List<UnitSpec.Setting> settings = new ArrayList<>(spec.settings());
    for (UnitSpec.Setting setting : settings) {
      if (description.find(setting.variable()).filter(Scalar::input).isPresent()) {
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

  /**
   * An FMU whose outputs feed nothing, or feed a scheme that holds them, just runs its own solver.
   */
  private Method best(Terminals terminals) {
    ModelDescription description = terminals.description;
    if (description.coSimulation().isEmpty()) {
      return Method.MODEL_EXCHANGE;
    }
    boolean useful =
        terminals.wired && plan.scheme().dissipative() && description.selfCouplingStep().isEmpty();
    return useful
        ? best(description, Stream.concat(terminals.inputs.stream(), terminals.outputs.stream()))
        : Method.EXTRAPOLATION;
  }

  /** The best method for an FMU without the port contract, when these variables are coupled. */
  public static Method best(ModelDescription description, Stream<Scalar> coupled) {
    boolean smooth =
        description.eventIndicators() == 0
            && description.states() > 0
            && description.states() <= MOST_EXCHANGE_STATES
            && coupled.allMatch(Scalar::continuous);
    if (description.modelExchange().isPresent()
        && (smooth || description.coSimulation().isEmpty())) {
      return Method.MODEL_EXCHANGE;
    }
    return description.can("canGetAndSetFMUstate") ? Method.ROLLBACK : Method.EXTRAPOLATION;
  }

  private static void checkOffered(
      UnitSpec.OfFmu spec, ModelDescription description, Method method) {
    String lack = "";
    if (method == Method.MODEL_EXCHANGE) {
      lack = description.modelExchange().isEmpty() ? "Model Exchange" : "";
    } else if (description.coSimulation().isEmpty()) {
      lack = "Co-Simulation";
    } else if (method == Method.ROLLBACK && !description.can("canGetAndSetFMUstate")) {
      lack = "saved states (canGetAndSetFMUstate)";
    } else if (method == Method.CONTRACT && description.contract().isEmpty()) {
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

package portsplit.units;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import portsplit.fmi.description.Clock;
import portsplit.fmi.description.Encoding;
import portsplit.fmi.description.ModelDescription;
import portsplit.fmi.description.ScalarVariable;
import portsplit.master.Plan;
import portsplit.master.unit.Unit;
import portsplit.master.unit.UnitDescription;
import portsplit.model.InputException;
import portsplit.model.Method;
import portsplit.model.UnitSpec;
import portsplit.model.Variable;

/**
 * The variables of an FMU without the port contract that the system uses: ports first, then
 * signals.
 */
final class CoupledVariables {
  private static final int MOST_WATCHED = 32;

  final ModelDescription model;
  final List<String> ports = new ArrayList<>();
  final List<ScalarVariable> inputs = new ArrayList<>();

  /** Those of ports are got in SI units, as are the integrals and the ledger. */
  final List<ScalarVariable> outputs = new ArrayList<>();

  /**
   * What each input variable is, times its channel: a sign, and for a port the factor from SI
   * units.
   */
  final List<Double> signs = new ArrayList<>();

  /** For the outputs that have one, by position, the variable that integrates it. */
  final Map<Integer, ScalarVariable> integrals = new LinkedHashMap<>();

  /** The variables that hold the energy stored, supplied and dissipated; the first, all or none. */
  final List<ScalarVariable> ledger = new ArrayList<>();

  /** Whether some output feeds some input. */
  final boolean wired;

  /** How many of the first outputs the system uses. Any others are only watched. */
  final int used;

  /** The relative tolerance for integrating its equations; NaN for the default. */
  final double tolerance;

  /** The time between its samples; 0 if it follows the master's steps. Set before it is opened. */
  double period;

  /** Whether neither its method nor the scheme has been named. */
  private final boolean unconstrained;

  private final String name;
  private final Plan plan;

  CoupledVariables(
      UnitSpec.OfFmu spec, ModelDescription model, UnitConnections connections, Plan plan) {
    this.model = model;
    name = spec.name();
    unconstrained = spec.method() == null && plan.unconstrained();
    this.plan = plan;
    // Under error control, the tolerance of the run speaks for the integration.
    tolerance =
        plan.controlled() && spec.tolerance() == null
            ? Double.NaN
            : ExperimentSetup.tolerance(spec, model, plan);
    for (UnitSpec.DeclaredPort port : spec.ports()) {
      port.place()
          .blame(
              () ->
                  addPort(
                      port.name(),
                      port.input(),
                      port.output(),
                      port.integral(),
                      port.sign(),
                      PortUnits.of(port, model)));
    }
    if (ports.isEmpty()) {
      model
          .contract()
          .orElse(List.of())
          .forEach(
              port ->
                  addPort(
                      port.name(),
                      port.name() + ".u",
                      port.name() + ".y",
                      null,
                      1,
                      PortUnits.NONE));
    }
    connections.inputs().forEach((variable, place) -> place.blame(() -> addSignal(variable, true)));
    connections
        .outputs()
        .forEach((variable, place) -> place.blame(() -> addSignal(variable, false)));
    used = outputs.size();
    checkClocks(spec, connections);
    wired =
        connections.linked()
            || connections.outputs().keySet().stream()
                .anyMatch(output -> model.find(output).filter(ScalarVariable::parameter).isEmpty());
    String energy = spec.energy();
    if (energy != null) {
      ScalarVariable stored = spec.place().blame(() -> real(energy, "the energy"));
      ledger.add(stored.times(stored.physicalUnit().factor()));
    } else if (model.selfCouplingStep().isPresent() || model.contract().isPresent()) {
      Unit.LEDGER.forEach(variable -> ledger.add(model.scalar(variable.name())));
    }
  }

  private void checkClocks(UnitSpec.OfFmu spec, UnitConnections connections) {
    for (Clock clock : model.variables.clocks) {
      String clockName = name + "." + clock.variable().name();
      boolean fed =
          inputs.stream().anyMatch(input -> input.reference() == clock.variable().reference());
      if (clock.needsTrigger() && !fed) {
        throw spec.place()
            .error(
                "nothing drives the clock "
                    + clockName
                    + "; connect a clock or a Boolean to it, or give it a table in [inputs]");
      } else if (fed && !clock.needsTrigger()) {
        throw connections
            .inputs()
            .getOrDefault(clock.variable().name(), spec.place())
            .error("the clock " + clockName + " ticks by its interval, so nothing can feed it");
      }
    }
  }

  boolean connectsClocks() {
    return Stream.concat(inputs.stream(), outputs.stream())
        .anyMatch(scalar -> scalar.storage().encoding() == Encoding.CLOCK);
  }

  /** Whether a Co-Simulation step keeps for input {@code i} the value of the instant before it. */
  boolean instantaneous(int i) {
    return period > 0
        || (plan.scheme().dissipative() && i >= ports.size() && !inputs.get(i).continuous());
  }

  /**
   * The inputs that an instant passes on to the outputs by a {@linkplain OwnSolver#sliver sliver}
   * of a step. A rollback finds continuous feedthrough itself, and Event Mode that of discrete
   * inputs.
   */
  int[] relayed(Method method) {
    return IntStream.range(ports.size(), unconstrained && takesSlivers() ? inputs.size() : 0)
        .filter(this::waitsForStep)
        .filter(
            i ->
                outputs.subList(ports.size(), used).stream()
                    .anyMatch(
                        output ->
                            model.declaresDependency(output, inputs.get(i))
                                && !model.ticks(output)
                                && !(method.rollsBack()
                                    && output.type() == ScalarVariable.Type.REAL
                                    && inputs.get(i).continuous())))
        .toArray();
  }

  /**
   * The inputs that must be passed on if an output is read at an instant. A dependency that is not
   * declared is often none, so only a sample waits for it, or an FMU that is cut up anyway.
   */
  int[] awaited(int output, Method method, boolean bySample) {
    ScalarVariable read = outputs.get(output);
    boolean asked = (bySample || unconstrained) && period == 0 && !model.ticks(read);
    boolean assumed = takesSlivers() && (bySample || method.rollsBack()) && feedthrough(output);
    return IntStream.range(0, asked ? inputs.size() : 0)
        .filter(this::waitsForStep)
        .filter(
            i ->
                assumed
                    ? model.depends(read, inputs.get(i))
                    : model.declaresDependency(read, inputs.get(i)))
        .toArray();
  }

  boolean takesSlivers() {
    return period == 0
        && model.internalStep() == 0
        && model.selfCouplingStep().isEmpty()
        && model.can("canHandleVariableCommunicationStepSize");
  }

  private boolean waitsForStep(int input) {
    return inputs.get(input).continuous() || !model.can("hasEventMode");
  }

  /** Adds the other outputs that show how its state moves, for error control to watch. */
  void watchStates() {
    List<String> taken = outputs.stream().map(ScalarVariable::name).toList();
    model.scalars().stream()
        .filter(scalar -> scalar.output() && scalar.continuous() && !model.feedthrough(scalar))
        .filter(scalar -> !taken.contains(scalar.name()))
        .limit(MOST_WATCHED)
        .forEach(outputs::add);
  }

  /** How many moments it takes as a Co-Simulation FMU that is coupled by this method. */
  int stairs(Method method) {
    return method.rollsBack() && model.can("canHandleVariableCommunicationStepSize")
        ? plan.exchangedMoments()
        : 1;
  }

  /** Whether an input may change output {@code i} at once. An integral never jumps. */
  boolean feedthrough(int i) {
    ScalarVariable output = outputs.get(i);
    boolean tuned = !output.parameter() && inputs.stream().anyMatch(ScalarVariable::parameter);
    return !inputs.isEmpty()
        && (tuned || model.feedthrough(output))
        && !integrals.containsValue(output);
  }

  private ScalarVariable real(String variable, String role) {
    ScalarVariable scalar = model.scalar(variable);
    if (scalar.type() != ScalarVariable.Type.REAL) {
      throw new InputException(
          "%s must be a Real variable, but %s is %s".formatted(role, variable, scalar.type()));
    }
    return scalar;
  }

  private boolean addPort(
      String port,
      String inputName,
      String outputName,
      @Nullable String integral,
      double sign,
      PortUnits units) {
    ScalarVariable input = checked(real(inputName, "a port's input"), true);
    if (inputs.contains(input)) {
      throw new InputException(input.name() + " is the input of two ports");
    }
    if (integral != null) {
      integrals.put(
          ports.size(), real(integral, "a port's integral").times(units.integralFactor()));
    }
    inputs.add(input);
    signs.add(sign / units.input().factor());
    outputs.add(checked(real(outputName, "a port's output"), false).times(units.output().factor()));
    return ports.add(port);
  }

  private boolean addSignal(String variable, boolean input) {
    List<ScalarVariable> side = input ? inputs : outputs;
    for (String port : ports) {
      if (variable.equals(port + (input ? ".u" : ".y"))
          || (variable.equals(port) && model.find(port).isEmpty())) {
        return false;
      }
    }
    ScalarVariable scalar = checked(model.scalar(variable), input);
    if (side.stream().anyMatch(other -> other.name().equals(variable))) {
      return false;
    }
    if (input) {
      signs.add(1.0);
    }
    return side.add(scalar);
  }

  private ScalarVariable checked(ScalarVariable scalar, boolean input) {
    boolean readable =
        scalar.output()
            || scalar.parameter()
            || scalar.causality().equals("local")
            || scalar.storage().encoding() == Encoding.CLOCK;
    if (input && scalar.causality().equals("parameter") && !model.tunable(scalar)) {
      throw new InputException(
          "%s.%s must be an input or a tunable parameter, but it is a fixed parameter"
              .formatted(name, scalar.name()));
    } else if (input ? !scalar.input() && !model.tunable(scalar) : !readable) {
      throw new InputException(
          "%s.%s must be an %s, but its causality is %s"
              .formatted(name, scalar.name(), input ? "input" : "output", scalar.causality()));
    }
    return scalar;
  }

  /**
   * Whether output {@code i} is held at its value from the start of a stage. Some exporters declare
   * every Real discrete, so that is believed only where believing the opposite invents values.
   */
  boolean held(int i, Method method) {
    ScalarVariable output = outputs.get(i);
    return period > 0
        || model.ticks(output)
        || output.type() != ScalarVariable.Type.REAL
        || (!method.rollsBack() && !output.continuous() && i >= ports.size());
  }

  UnitDescription description(Method method) {
    boolean exchange = method == Method.MODEL_EXCHANGE;
    List<UnitDescription.Input> in = new ArrayList<>();
    for (int i = 0; i < inputs.size(); i++) {
      ScalarVariable input = inputs.get(i);
      double sign = signs.get(i);
      in.add(
          new UnitDescription.Input(
              variable(input, i, ".u"),
              input.name(),
              Math.signum(sign),
              1 / Math.abs(sign),
              exchange ? !input.continuous() : input.type() != ScalarVariable.Type.REAL,
              !input.continuous() && i >= ports.size(),
              Math.min(input.min() / sign, input.max() / sign),
              Math.max(input.min() / sign, input.max() / sign)));
    }
    List<UnitDescription.Output> out = new ArrayList<>();
    for (int i = 0; i < outputs.size(); i++) {
      ScalarVariable output = outputs.get(i);
      out.add(
          new UnitDescription.Output(
              variable(output, i, ".y"),
              output.name(),
              output.scale(),
              held(i, method),
              exchange || (integrals.containsKey(i) && !(stairs(method) > 1 && feedthrough(i))),
              IntStream.range(0, inputs.size())
                  .filter(k -> model.depends(output, inputs.get(k)))
                  .boxed()
                  .toList()));
    }
    boolean fixedStep =
        !exchange && period == 0 && !model.can("canHandleVariableCommunicationStepSize");
    return new UnitDescription(
        name,
        method,
        ports,
        in,
        out,
        !ledger.isEmpty(),
        fixedStep,
        model.selfCouplingStep().isPresent(),
        false);
  }

  private Variable variable(ScalarVariable scalar, int i, String suffix) {
    return i < ports.size()
        ? new Variable(ports.get(i) + suffix, scalar.unit())
        : scalar.variable();
  }
}

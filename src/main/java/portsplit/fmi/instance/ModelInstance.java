package portsplit.fmi.instance;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import portsplit.fmi.archive.Fmu;
import portsplit.fmi.description.InterfaceType;
import portsplit.fmi.description.ModelDescription;
import portsplit.fmi.description.ScalarVariable;
import portsplit.fmi.host.CallQueue;
import portsplit.model.RunException;

/**
 * A running model whose variables a model description lists: an FMU that we call ourselves, or a
 * Java subsystem. It owns the FMU. A call that fails throws.
 */
public abstract sealed class ModelInstance implements AutoCloseable
    permits Instance, SubsystemInstance {
  /** Whether it is the Model Exchange side. */
  public final boolean exchange;

  public final Interruptions interruptions = new Interruptions();

  final String unit;
  final ModelDescription model;

  /**
   * The seconds in one unit of the FMU's time. All times here are in seconds until they are passed.
   */
  final double timeUnit;

  Tokens tokens = new Tokens();

  /** The 64-bit integers that pass as tokens, by {@link ScalarVariable#identity}. */
  private Set<List<Object>> exact = Set.of();

  Runnable afterInitialization = () -> {};
  double startTime;
  double stopTime = Double.POSITIVE_INFINITY;
  double tolerance = Double.NaN;

  ModelInstance(String unit, ModelDescription model, InterfaceType type) {
    this.unit = unit;
    this.model = model;
    timeUnit = model.timeUnit();
    exchange = type == InterfaceType.MODEL_EXCHANGE;
  }

  /** Instantiates one side of an FMU. The queue is asked for only if there are native calls. */
  public static ModelInstance open(
      String name,
      Fmu fmu,
      InterfaceType type,
      Supplier<CallQueue> queue,
      Consumer<String> warnings) {
    return fmu.subsystem().isPresent() || fmu.description().isFmi1()
        ? new SubsystemInstance(name, fmu, warnings)
        : Instance.of(name, fmu, type, queue.get(), warnings);
  }

  /** Asks for the FMU's warnings and errors. */
  public void enableLogging() {}

  /** Tells it the span of the run, and its relative tolerance unless that is NaN. */
  public void setUpExperiment(double tolerance, double start, double stop) {
    this.tolerance = tolerance;
    startTime = start;
    stopTime = stop;
  }

  /**
   * Where a step is to begin so that rounding does not take it past the stop time. Moving it keeps
   * its length, which some FMUs need exactly.
   */
  final double stepStart(double time, double step) {
    double from = time;
    while (from + step > stopTime && from > startTime) {
      from = Math.max(startTime, Math.min(Math.nextDown(from), from - (from + step - stopTime)));
    }
    return from;
  }

  /** The length of a step that begins there: shorter only if it spans the whole run. */
  final double stepLength(double from, double step) {
    double length = step;
    while (from + length > stopTime) {
      length = Math.min(Math.nextDown(length), stopTime - from);
    }
    return length;
  }

  /** Sets what to do as soon as initialisation has ended. */
  public final void afterInitialization(Runnable action) {
    afterInitialization = action;
  }

  public abstract void enterInitialization();

  public abstract void exitInitialization();

  /** Sets a variable to a value as the user wrote it. Returns false if the FMU refuses. */
  public abstract boolean set(ScalarVariable scalar, Object value);

  /**
   * A variable's value, as {@link ScalarVariable#valueOf} gives it; empty if the FMU gives none.
   */
  public abstract Optional<Object> get(ScalarVariable scalar);

  /** Has its Strings, its Binary values and these 64-bit integers pass as tokens of these. */
  public void share(Tokens shared, List<ScalarVariable> integers) {
    tokens = shared;
    exact = integers.stream().map(ScalarVariable::identity).collect(Collectors.toSet());
  }

  public Tokens tokens() {
    return tokens;
  }

  /** Whether a {@link VariableAccess} takes and gives a token for this variable's value. */
  public boolean hasToken(ScalarVariable scalar) {
    return scalar.type() == ScalarVariable.Type.STRING
        || (scalar.storage().encoding().wide() && exact.contains(scalar.identity()));
  }

  /** Sets a value that an FMU or the wiring has given. */
  final void put(ScalarVariable scalar, Object value) {
    if (!assign(scalar, value)) {
      throw new RunException(
          "unit %s refuses a value for %s%s".formatted(unit, scalar.name(), explanation()));
    }
  }

  /** Like {@link #set}, for a value that needs no checks. */
  boolean assign(ScalarVariable scalar, Object value) {
    return set(scalar, value);
  }

  /** Like {@link #get}, but asks the FMU even for a clocked variable. */
  Optional<Object> fetch(ScalarVariable scalar) {
    return get(scalar);
  }

  /** Has a clocked variable read whenever its clock ticks. */
  void follow(ScalarVariable variable) {}

  /** Takes the value for a clocked input, or the signal that triggers a clock. */
  void giveClocked(ScalarVariable input, Object value) {}

  /** Whether it is a Co-Simulation whose discrete inputs change only in Event Mode. */
  boolean usesEventMode() {
    return false;
  }

  /** The stop time in the FMU's unit, with room for the rounding of that conversion. */
  final double ownStopTime() {
    double stop = stopTime / timeUnit;
    return timeUnit == 1 ? stop : stop + 4 * Math.ulp(stop);
  }

  /** A {@link #transfer} for variables of any kind. */
  final VariableAccess.Transfer access(
      List<ScalarVariable> set, List<ScalarVariable> get, boolean undone) {
    return IndirectTransfer.places(this, set, true).length
                + IndirectTransfer.places(this, get, true).length
            == 0
        ? transfer(set, get, undone)
        : new IndirectTransfer(this, set, get, undone);
  }

  /** With {@code undone}, a rollback may go back to before the start of its step. */
  abstract VariableAccess.Transfer transfer(
      List<ScalarVariable> set, List<ScalarVariable> get, boolean undone);

  /** After a discarded step that began at this time: when the FMU asked to stop, if it did. */
  public abstract OptionalDouble stopRequest(double from);

  /** The failure of a step that the FMU discarded; the text follows the name of the status. */
  public abstract RunException discardedStep(String text);

  /** A state to go back to: one that it saves itself, or a fork of its host, which has no other. */
  public abstract SavedState savedState(boolean fork);

  /** The FMU's last messages, for the end of an error's text. They are then forgotten. */
  public abstract String explanation();

  /** Passes on a warning in this instance's name. */
  public abstract void warn(String message);

  /** Ends a run that went well. */
  public abstract void terminate();

  @Override
  public abstract void close();
}

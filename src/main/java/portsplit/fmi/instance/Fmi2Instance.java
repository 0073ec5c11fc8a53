package portsplit.fmi.instance;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import portsplit.fmi.archive.Fmu;
import portsplit.fmi.description.InterfaceType;
import portsplit.fmi.description.ScalarVariable;
import portsplit.fmi.host.Block;
import portsplit.fmi.host.BridgeFunction;
import portsplit.fmi.host.Call;
import portsplit.fmi.host.CallQueue;
import portsplit.fmi.host.Guest;

/** The calls in which FMI 2 has its own way. */
final class Fmi2Instance extends Instance {
  private static final int LAST_SUCCESSFUL_TIME = 2;
  private static final int TERMINATED = 3;

  Fmi2Instance(
      String name, Fmu fmu, InterfaceType type, CallQueue queue, Consumer<String> warnings) {
    super(name, fmu, type, queue, warnings);
  }

  @Override
  Call instantiation(boolean logging) {
    require(
        "FreeInstance",
        "SetupExperiment",
        "EnterInitializationMode",
        "ExitInitializationMode",
        "Terminate",
        "GetReal",
        "SetReal",
        exchange ? "GetDerivatives" : "DoStep");
    CallQueue queue = guest.queue;
    long[] callbacks = {
      queue.address(BridgeFunction.LOG_FORMATTED),
      queue.address(BridgeFunction.ALLOCATE),
      queue.address(BridgeFunction.RELEASE),
      0,
      guest.address
    };
    // Some FMUs keep the pointers to their name, GUID and resources rather than copies.
    return guest.call(
        "fmi2Instantiate",
        queue.memory.copy(guest.name),
        exchange ? 0 : 1,
        queue.memory.copy(fmu.description().root().text("guid")),
        queue.memory.copy(fmu.resources().toUri().toASCIIString().replaceFirst("/$", "")),
        queue.memory.copy(callbacks),
        false,
        logging);
  }

  @Override
  public void setUpExperiment(double relative, double start, double stop) {
    super.setUpExperiment(relative, start, stop);
    boolean given = !Double.isNaN(relative);
    call("SetupExperiment", given, given ? relative : 0.0, start / timeUnit, true, ownStopTime());
  }

  @Override
  public void enterInitialization() {
    call("EnterInitializationMode");
  }

  @Override
  public boolean set(ScalarVariable scalar, Object given) {
    Object value = scalar.valueOf(given);
    Object values =
        switch (scalar.type()) {
          case REAL -> new double[] {(Double) value};
          case INTEGER -> new int[] {(Integer) value};
          case BOOLEAN -> new int[] {(Boolean) value ? 1 : 0};
          case STRING -> new String[] {(String) value};
        };
    int status = status("Set" + scalar.type(), new int[] {scalar.reference()}, 1L, values);
    return status == 0 || status == Guest.WARNING;
  }

  @Override
  public Optional<Object> get(ScalarVariable scalar) {
    double[] real = {0};
    int[] whole = {0};
    long[] text = {0};
    Object values =
        switch (scalar.type()) {
          case REAL -> real;
          case INTEGER, BOOLEAN -> whole;
          case STRING -> text;
        };
    if (!gives("Get" + scalar.type(), new int[] {scalar.reference()}, 1L, values)) {
      return Optional.empty();
    }
    return switch (scalar.type()) {
      case REAL -> Optional.of(real[0]);
      case INTEGER -> Optional.of(whole[0]);
      case BOOLEAN -> Optional.of(whole[0] != 0);
      case STRING -> text[0] == 0 ? Optional.empty() : Optional.of(guest.text(text[0]));
    };
  }

  @Override
  public OptionalDouble stopRequest(double from) {
    int[] terminated = {0};
    if (!attempt("GetBooleanStatus", TERMINATED, terminated) || terminated[0] == 0) {
      return OptionalDouble.empty();
    }
    double[] reached = {from / timeUnit};
    boolean known = attempt("GetRealStatus", LAST_SUCCESSFUL_TIME, reached);
    return OptionalDouble.of(known && Double.isFinite(reached[0]) ? reached[0] * timeUnit : from);
  }

  @Override
  VariableAccess.Transfer transfer(
      List<ScalarVariable> set, List<ScalarVariable> get, boolean undone) {
    return new Fmi2Transfer(this, set, get, undone);
  }

  @Override
  Object[] eventInfo(Block block) {
    return new Object[] {block};
  }

  @Override
  boolean hearsOfSteps() {
    return !fmu.description()
        .modelExchange()
        .orElseThrow()
        .flag("completedIntegratorStepNotNeeded");
  }

  @Override
  Object @Nullable [] directional(int[] unknowns, int[] knowns, double[] seed, double[] product) {
    return fmu.description().modelExchange().orElseThrow().flag("providesDirectionalDerivative")
        ? new Object[] {unknowns, unknowns.length, knowns, knowns.length, seed, product}
        : null;
  }
}

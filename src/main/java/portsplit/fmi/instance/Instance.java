package portsplit.fmi.instance;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import portsplit.fmi.archive.Fmu;
import portsplit.fmi.description.Fmi3Variables;
import portsplit.fmi.description.InterfaceType;
import portsplit.fmi.description.ModelDescription;
import portsplit.fmi.description.ScalarVariable;
import portsplit.fmi.host.Block;
import portsplit.fmi.host.Call;
import portsplit.fmi.host.CallQueue;
import portsplit.fmi.host.FmuLog;
import portsplit.fmi.host.Guest;
import portsplit.model.RunException;

/**
 * One instance of an FMU, which it owns. A call that fails throws; after that, closing makes only
 * the calls that the standard still allows.
 */
public abstract sealed class Instance extends ModelInstance implements Slave
    permits Fmi2Instance, Fmi3Instance {
  private static final List<String> STATUS =
      List.of("OK", "Warning", "Discard", "Error", "Fatal", "Pending");

  final Guest guest;

  final Fmu fmu;

  final Clocks clocks;

  private final String prefix;
  private long component;
  private Runnable beforeFreeing = () -> {};

  /** Loads the binary. The subclass then instantiates it. */
  Instance(String name, Fmu fmu, InterfaceType type, CallQueue queue, Consumer<String> warnings) {
    super(name, fmu.description(), type);
    clocks = new Clocks(this, fmu.description());
    this.fmu = fmu;
    ModelDescription description = fmu.description();

    prefix = "fmi" + description.version().charAt(0);
    Path file =
        fmu.binaryOrBuild(
            (exchange ? description.modelExchange() : description.coSimulation()).orElseThrow(),
            warnings);
    var log = new FmuLog(name, description, warnings);
    guest =
        new Guest(
            name,
            file,
            fmu.place(),
            queue,
            log,
            STATUS.stream().map(status -> prefix + status).toList());
  }

  /** Instantiates one side of an FMU. */
  public static Instance of(
      String name, Fmu fmu, InterfaceType type, CallQueue queue, Consumer<String> warnings) {
    Instance instance =
        fmu.description().variables instanceof Fmi3Variables variables
            ? new Fmi3Instance(name, fmu, variables, type, queue, warnings)
            : new Fmi2Instance(name, fmu, type, queue, warnings);
    try {
      // With no category for them, warnings can be had only with all logging on.
      boolean logging = instance.statusCategories().length == 0;
      while (instance.component == 0) {
        Call call = instance.instantiation(logging);
        instance.component = instance.guest.invoke(call);
        if (instance.component == 0 && !instance.asksForLess()) {
          throw new RunException(
              "unit " + name + ": " + call.name() + " failed" + instance.explanation());
        }
      }
      return instance;
    } catch (RuntimeException e) {
      instance.guest.close();
      throw e;
    }
  }

  /**
   * Refuses a binary that lacks what every run needs, and else gives the call that makes an
   * instance.
   */
  abstract Call instantiation(boolean logging);

  /** After a failed instantiation: gives up an optional feature, if there is one to give up. */
  boolean asksForLess() {
    return false;
  }

  /** This version's name of a function that FMI 2 calls so, after its prefix. */
  String name(String function) {
    return prefix + function;
  }

  final boolean has(String function) {
    return guest.binary.has(name(function));
  }

  @Override
  public void enableLogging() {
    String[] categories = statusCategories();
    if (categories.length > 0) {
      attempt("SetDebugLogging", 1, (long) categories.length, categories);
    }
  }

  private String[] statusCategories() {
    return fmu.description().root().all("LogCategories", "Category").stream()
        .map(category -> category.text("name"))
        .filter(category -> category.matches("logStatus(Warning|Discard|Error|Fatal)"))
        .toArray(String[]::new);
  }

  @Override
  public void setUpExperiment(double tolerance, double start, double stop) {
    super.setUpExperiment(tolerance, start, stop);
    guest.time = start;
  }

  @Override
  public SavedState savedState(boolean fork) {
    return fork ? new Snapshot(this) : new FmuState(this);
  }

  /** Whether a call that may be refused, or whose function may be missing, gave its values. */
  final boolean gives(String function, Object... arguments) {
    int status = has(function) ? status(function, arguments) : Guest.DISCARD;
    if (guest.lost()) {
      throw guest.failure(name(function), status, "");
    }
    return status <= Guest.WARNING;
  }

  /** The arguments with which the FMU fills this block of {@link Events}. */
  abstract Object[] eventInfo(Block block);

  /** Whether its Model Exchange side must be told of every accepted step. */
  abstract boolean hearsOfSteps();

  /** The arguments for a directional derivative; null if the FMU declares none. */
  abstract Object @Nullable [] directional(
      int[] unknowns, int[] knowns, double[] seed, double[] product);

  @Override
  public RunException discardedStep(String text) {
    return guest.failure(name("DoStep"), Guest.DISCARD, text);
  }

  @Override
  public String explanation() {
    return guest.log.explanation();
  }

  @Override
  public void warn(String message) {
    guest.log.warn(message);
  }

  /** A call of an FMI function on this instance, to be made later. */
  Call bind(String function, Object... arguments) {
    Object[] all = new Object[arguments.length + 1];
    all[0] = component;
    System.arraycopy(arguments, 0, all, 1, arguments.length);
    return guest.call(name(function), all);
  }

  /** Calls an FMI function on this instance. */
  int status(String function, Object... arguments) {
    return guest.status(bind(function, arguments));
  }

  /** Like {@link #status}, but anything worse than a warning fails the run. */
  void call(String function, Object... arguments) {
    check(function, status(function, arguments));
  }

  /** Like {@link #call}, but returns false if the FMU discards it. */
  boolean attempt(String function, Object... arguments) {
    int status = status(function, arguments);
    if (status != Guest.DISCARD) {
      check(function, status);
    }
    return status != Guest.DISCARD;
  }

  /** Calls a function that takes an array and its length, unless that is 0. */
  void vector(String function, double[] values) {
    if (values.length > 0) {
      call(function, values, (long) values.length);
    }
  }

  void check(String function, int status) {
    if (status != 0 && status != Guest.WARNING) {
      throw guest.failure(name(function), status, "");
    }
  }

  /** Refuses an FMU that lacks one of these functions. */
  void require(String... functions) {
    Arrays.stream(functions).map(this::name).forEach(guest.binary::function);
  }

  /**
   * Sets what to release before the instance is terminated or freed, if calls are still allowed
   * then.
   */
  void beforeFreeing(Runnable action) {
    beforeFreeing = action;
  }

  @Override
  public Exchange exchange(int[] set, int[] get) {
    return new NativeExchange(this, set, get, false, List.of(), List.of());
  }

  @Override
  public void exitInitialization() {
    clocks.start();
    call("ExitInitializationMode");
    initialized();
    afterInitialization.run();
  }

  /** What this version asks for between initialisation and the first step. */
  void initialized() {}

  @Override
  public void terminate() {
    guest.queue.flush();
    // FMI lets a state be freed later too, but some FMUs refuse that, such as OpenModelica's.
    guest.queue.afterResults(beforeFreeing);
    if (!guest.lost()) {
      guest.queue.afterResults(() -> call("Terminate"));
    }
  }

  @Override
  public void close() {
    guest.close(beforeFreeing, () -> guest.invoke(bind("FreeInstance")));
    fmu.close();
  }

  @Override
  void follow(ScalarVariable variable) {
    clocks.follow(variable);
  }

  @Override
  void giveClocked(ScalarVariable input, Object value) {
    clocks.give(input, value);
  }

  /** Converts rates from the FMU's unit of time. */
  final void perSecond(double[] rates) {
    for (int i = 0; timeUnit != 1 && i < rates.length; i++) {
      rates[i] /= timeUnit;
    }
  }
}

package portsplit.fmi;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import portsplit.model.RunException;

/**
 * One instance of an FMU, which it owns. A call that fails throws; after that, closing makes only
 * the calls that the standard still allows.
 */
public final class Instance implements Slave {
  private static final int LAST_SUCCESSFUL_TIME = 2;
  private static final int TERMINATED = 3;
  private static final List<String> STATUS =
      List.of("fmi2OK", "fmi2Warning", "fmi2Discard", "fmi2Error", "fmi2Fatal", "fmi2Pending");
  private static final List<String> COMMON =
      List.of(
          "fmi2FreeInstance",
          "fmi2SetupExperiment",
          "fmi2EnterInitializationMode",
          "fmi2ExitInitializationMode",
          "fmi2Terminate",
          "fmi2GetReal",
          "fmi2SetReal");

  final Guest guest;

  private final Fmu fmu;
  private final long component;
  private Runnable beforeFreeing = () -> {};
  private Runnable afterInitialization = () -> {};
  private double startTime;
  private double stopTime = Double.POSITIVE_INFINITY;

  public Instance(
      String name, Fmu fmu, InterfaceType type, CallQueue queue, Consumer<String> warnings) {
    this.fmu = fmu;
    ModelDescription description = fmu.description();
    boolean exchange = type == InterfaceType.MODEL_EXCHANGE;
    Path file =
        fmu.binaryOrBuild(
            (exchange ? description.modelExchange() : description.coSimulation()).orElseThrow(),
            warnings);
    var log = new FmuLog(name, description, warnings);
    guest = new Guest(name, file, fmu.place(), queue, log, STATUS);
    try {
      COMMON.forEach(guest.binary::function);
      guest.binary.function(exchange ? "fmi2GetDerivatives" : "fmi2DoStep");
      component = instantiate(exchange);
    } catch (RuntimeException e) {
      guest.close();
      throw e;
    }
  }

  private long instantiate(boolean exchange) {
    CallQueue queue = guest.queue;
    long[] callbacks = {
      queue.address(Service.LOG_FORMATTED),
      queue.address(Service.ALLOCATE),
      queue.address(Service.RELEASE),
      0,
      guest.address
    };
    // Some FMUs keep the pointers to their name, GUID and resources rather than copies.
    Call call =
        guest.call(
            "fmi2Instantiate",
            queue.memory.copy(guest.name),
            exchange ? 0 : 1,
            queue.memory.copy(fmu.description().root().text("guid")),
            queue.memory.copy(fmu.resources()),
            queue.memory.copy(callbacks),
            false,
            // With no category for them, warnings can be had only with all logging on.
            statusCategories().length == 0);
    long made = guest.invoke(call);
    if (made == 0) {
      throw new RunException("unit " + guest.name + ": fmi2Instantiate failed" + explanation());
    }
    return made;
  }

  /** Asks for the FMU's warnings and errors. */
  public void enableLogging() {
    String[] categories = statusCategories();
    if (categories.length > 0) {
      attempt("fmi2SetDebugLogging", 1, (long) categories.length, categories);
    }
  }

  private String[] statusCategories() {
    return fmu.description().root().all("LogCategories", "Category").stream()
        .map(category -> category.text("name"))
        .filter(category -> category.matches("logStatus(Warning|Discard|Error|Fatal)"))
        .toArray(String[]::new);
  }

  /** Tells the FMU the span of the run, and its relative tolerance unless that is NaN. */
  public void setUpExperiment(double tolerance, double start, double stop) {
    boolean given = !Double.isNaN(tolerance);
    guest.time = start;
    call("fmi2SetupExperiment", given ? 1 : 0, given ? tolerance : 0.0, start, 1, stop);
    startTime = start;
    stopTime = stop;
  }

  /**
   * Where a step is to begin so that rounding does not take it past the stop time. Moving it keeps
   * its length, which some FMUs need exactly.
   */
  double stepStart(double time, double step) {
    double from = time;
    while (from + step > stopTime && from > startTime) {
      from = Math.max(startTime, Math.min(Math.nextDown(from), from - (from + step - stopTime)));
    }
    return from;
  }

  /** The length of a step that begins there: shorter only if it spans the whole run. */
  double stepLength(double from, double step) {
    double length = step;
    while (from + length > stopTime) {
      length = Math.min(Math.nextDown(length), stopTime - from);
    }
    return length;
  }

  /** Sets what to do as soon as initialisation has ended. */
  public void afterInitialization(Runnable action) {
    afterInitialization = action;
  }

  public void enterInitialization() {
    call("fmi2EnterInitializationMode");
  }

  /** Sets a variable to a value as the user wrote it. Returns false if the FMU refuses. */
  public boolean set(ScalarVariable scalar, Object value) {
    Object values = ValueEncoding.encode(scalar, value);
    int status = status("fmi2Set" + scalar.type(), new int[] {scalar.reference()}, 1L, values);
    return status == 0 || status == Guest.WARNING;
  }

  /** A variable's value as a Double, Integer, Boolean or String; empty if the FMU gives none. */
  public Optional<Object> get(ScalarVariable scalar) {
    String function = "fmi2Get" + scalar.type();
    double[] real = {0};
    int[] whole = {0};
    long[] text = {0};
    Object values =
        switch (scalar.type()) {
          case REAL -> real;
          case INTEGER, BOOLEAN -> whole;
          case STRING -> text;
        };
    int status =
        guest.binary.has(function)
            ? status(function, new int[] {scalar.reference()}, 1L, values)
            : Guest.DISCARD;
    if (guest.lost()) {
      throw guest.failure(function, status, "");
    } else if (status > Guest.WARNING) {
      return Optional.empty();
    }
    return switch (scalar.type()) {
      case REAL -> Optional.of(real[0]);
      case INTEGER -> Optional.of(whole[0]);
      case BOOLEAN -> Optional.of(whole[0] != 0);
      case STRING -> text[0] == 0 ? Optional.empty() : Optional.of(guest.text(text[0]));
    };
  }

  /** After a discarded step that began at this time: when the FMU asked to stop, if it did. */
  public OptionalDouble stopRequest(double from) {
    int[] terminated = {0};
    if (!attempt("fmi2GetBooleanStatus", TERMINATED, terminated) || terminated[0] == 0) {
      return OptionalDouble.empty();
    }
    double[] reached = {from};
    boolean known = attempt("fmi2GetRealStatus", LAST_SUCCESSFUL_TIME, reached);
    return OptionalDouble.of(known && Double.isFinite(reached[0]) ? reached[0] : from);
  }

  /** The failure of a step that the FMU discarded; the text follows the name of the status. */
  public RunException discardedStep(String text) {
    return guest.failure("fmi2DoStep", Guest.DISCARD, text);
  }

  /** The FMU's last messages, for the end of an error's text. They are then forgotten. */
  public String explanation() {
    return guest.log.explanation();
  }

  /** Passes on a warning in this instance's name. */
  public void warn(String message) {
    guest.log.warn(message);
  }

  /** A call of an FMI function on this instance, to be made later. */
  Call bind(String function, Object... arguments) {
    Object[] all = new Object[arguments.length + 1];
    all[0] = component;
    System.arraycopy(arguments, 0, all, 1, arguments.length);
    return guest.call(function, all);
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
      throw guest.failure(function, status, "");
    }
  }

  /** Refuses an FMU that lacks one of these functions. */
  void require(String... functions) {
    Arrays.stream(functions).forEach(guest.binary::function);
  }

  /** Sets what to release before the instance is freed, if calls are still allowed then. */
  void beforeFreeing(Runnable action) {
    beforeFreeing = action;
  }

  @Override
  public Exchange exchange(int[] set, int[] get) {
    return new NativeExchange(this, set, get, false, List.of(), List.of());
  }

  @Override
  public void exitInitialization() {
    call("fmi2ExitInitializationMode");
    afterInitialization.run();
  }

  @Override
  public void terminate() {
    guest.queue.flush();
    guest.queue.afterResults(() -> call("fmi2Terminate"));
  }

  @Override
  public void close() {
    guest.close(beforeFreeing, () -> guest.invoke(bind("fmi2FreeInstance")));
    fmu.close();
  }
}

package portsplit.fmi;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import com.sun.jna.StringArray;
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
  static final int WARNING = 1;
  static final int DISCARD = 2;
  private static final int FATAL = 4;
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

  private final FmuLog log;
  private final String name;
  private final Fmu fmu;
  private final InterfaceType type;
  private final CallQueue queue;
  private final SharedLibrary binary;
  private final Memory callbacks;

  /** Some FMUs keep the pointers to their name, GUID and resources rather than copies. */
  private final StringArray texts;

  private final Pointer component;
  private Runnable beforeFreeing = () -> {};
  private Runnable afterInitialization = () -> {};
  private double startTime;
  private double stopTime = Double.POSITIVE_INFINITY;
  private boolean lost;

  public Instance(
      String name, Fmu fmu, InterfaceType type, CallQueue queue, Consumer<String> warnings) {
    this.name = name;
    this.fmu = fmu;
    this.type = type;
    this.queue = queue;
    ModelDescription description = fmu.description();
    boolean exchange = type == InterfaceType.MODEL_EXCHANGE;
    Path file =
        fmu.binary(
            (exchange ? description.modelExchange() : description.coSimulation()).orElseThrow());
    texts =
        new StringArray(
            new String[] {name, description.root().text("guid"), fmu.resources()}, "UTF-8");
    binary = new SharedLibrary(file, fmu.place());
    log = new FmuLog(name, description, warnings);
    try {
      callbacks = Bridge.callbacks(log.environment);
      COMMON.forEach(binary::function);
      binary.function(exchange ? "fmi2GetDerivatives" : "fmi2DoStep");
      // With no category for them, warnings can be had only with all logging on.
      int logging = statusCategories().length == 0 ? 1 : 0;
      Pointer[] text = texts.getPointerArray(0, 3);
      Object[] arguments = {text[0], exchange ? 0 : 1, text[1], text[2], callbacks, 0, logging};
      component = binary.function("fmi2Instantiate").invokePointer(arguments);
      if (component == null) {
        throw new RunException("unit " + name + ": fmi2Instantiate failed" + log.explanation());
      }
    } catch (RuntimeException e) {
      log.close();
      binary.close();
      throw e;
    }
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
    return status == 0 || status == WARNING;
  }

  /** A variable's value as a Double, Integer, Boolean or String; empty if the FMU gives none. */
  public Optional<Object> get(ScalarVariable scalar) {
    String function = "fmi2Get" + scalar.type();
    double[] real = {0};
    int[] whole = {0};
    Pointer[] text = new Pointer[1];
    Object values =
        switch (scalar.type()) {
          case REAL -> real;
          case INTEGER, BOOLEAN -> whole;
          case STRING -> text;
        };
    int status =
        binary.has(function)
            ? status(function, new int[] {scalar.reference()}, 1L, values)
            : DISCARD;
    if (lost) {
      throw failure(function, status, "");
    } else if (status > WARNING) {
      return Optional.empty();
    }
    return switch (scalar.type()) {
      case REAL -> Optional.of(real[0]);
      case INTEGER -> Optional.of(whole[0]);
      case BOOLEAN -> Optional.of(whole[0] != 0);
      case STRING -> Optional.ofNullable(text[0]).map(pointer -> pointer.getString(0, "UTF-8"));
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
    return failure("fmi2DoStep", DISCARD, text);
  }

  /** The FMU's last messages, for the end of an error's text. They are then forgotten. */
  public String explanation() {
    return log.explanation();
  }

  /** Passes on a warning in this instance's name. */
  public void warn(String message) {
    log.warn(message);
  }

  /** Calls an FMI function on this instance. Pass each size_t as a Long. */
  int status(String function, Object... arguments) {
    queue.flush();
    Object[] all = new Object[arguments.length + 1];
    all[0] = component;
    System.arraycopy(arguments, 0, all, 1, arguments.length);
    int status = binary.function(function).invokeInt(all);
    note(status);
    return status;
  }

  /** After fmi2Fatal no call is allowed, and a pending step may still be running. */
  private void note(int status) {
    lost |= status >= FATAL || status < 0;
  }

  /** Like {@link #status}, but anything worse than a warning fails the run. */
  void call(String function, Object... arguments) {
    check(function, status(function, arguments));
  }

  /** Like {@link #call}, but returns false if the FMU discards it. */
  boolean attempt(String function, Object... arguments) {
    int status = status(function, arguments);
    if (status != DISCARD) {
      check(function, status);
    }
    return status != DISCARD;
  }

  /** Calls a function that takes an array and its length, unless that is 0. */
  void vector(String function, double[] values) {
    if (values.length > 0) {
      call(function, values, (long) values.length);
    }
  }

  void check(String function, int status) {
    if (status != 0 && status != WARNING) {
      throw failure(function, status, "");
    }
  }

  RunException failure(String function, int status, String when) {
    note(status);
    String returned =
        status >= 0 && status < STATUS.size() ? STATUS.get(status) : "the invalid status " + status;
    return new RunException(
        "unit %s: %s returned %s%s%s".formatted(name, function, returned, when, log.explanation()));
  }

  /** Refuses an FMU that lacks one of these functions. */
  void require(String... functions) {
    Arrays.stream(functions).forEach(binary::function);
  }

  long address(String function) {
    boolean unused = type == InterfaceType.MODEL_EXCHANGE && function.equals("fmi2DoStep");
    return unused ? 0 : Pointer.nativeValue(binary.function(function));
  }

  long component() {
    return Pointer.nativeValue(component);
  }

  /** Sets what to release before the instance is freed, if calls are still allowed then. */
  void beforeFreeing(Runnable action) {
    beforeFreeing = action;
  }

  @Override
  public Exchange exchange(int[] set, int[] get) {
    return exchange(set, get, false);
  }

  NativeExchange exchange(int[] set, int[] get, boolean undone) {
    return new NativeExchange(this, queue, set, get, undone);
  }

  @Override
  public void exitInitialization() {
    call("fmi2ExitInitializationMode");
    afterInitialization.run();
  }

  @Override
  public void terminate() {
    call("fmi2Terminate");
  }

  @Override
  public void close() {
    queue.drop();
    if (!lost) {
      beforeFreeing.run();
    }
    if (!lost) {
      binary.function("fmi2FreeInstance").invokeVoid(new Object[] {component});
      binary.close();
      callbacks.close();
      texts.close();
    }
    log.close();
    fmu.close();
  }
}

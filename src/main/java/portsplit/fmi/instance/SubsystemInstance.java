package portsplit.fmi.instance;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import portsplit.fmi.archive.Fmu;
import portsplit.fmi.description.InterfaceType;
import portsplit.fmi.description.ScalarVariable;
import portsplit.fmi.host.Call;
import portsplit.fmi.host.CallSequence;
import portsplit.model.InputException;
import portsplit.model.RunException;
import portsplit.model.Subsystem;

/**
 * A {@link Subsystem} as a running model: a user's, or an FMI 1 FMU. Neither can be read before its
 * start, so it is started at the first reading, with the inputs that it has by then.
 */
final class SubsystemInstance extends ModelInstance {
  private final String name;
  private final Fmu fmu;
  private final Subsystem subsystem;

  /** The same object, if it is an FMU, which also has text and parameters. */
  private final @Nullable Fmi1Subsystem fmi1;

  private final Consumer<String> warnings;

  /** The inputs of a user's subsystem, which is asked only for its outputs. */
  private final Map<String, Double> inputs = new HashMap<>();

  private boolean started;
  private boolean closed;
  private double now = Double.NaN;

  SubsystemInstance(String name, Fmu fmu, Consumer<String> warnings) {
    super(name, fmu.description(), InterfaceType.CO_SIMULATION);
    this.name = name;
    this.fmu = fmu;
    this.warnings = warnings;
    if (fmu.subsystem().isPresent()) {
      fmi1 = null;
      subsystem = fmu.subsystem().get().fresh();
    } else {
      try {
        fmi1 = new Fmi1Subsystem(name, fmu);
      } catch (NoClassDefFoundError e) {
        throw new InputException(
            fmu.place()
                .says(
                    "is an FMI 1.0 FMU, which needs info.laht.fmi4j:fmi-import on the class path"),
            e);
      }
      subsystem = fmi1;
    }
  }

  private RunException failure(String method, RuntimeException cause) {
    String when = CallSequence.at(now);
    return fmi1 != null && cause instanceof RunException
        ? new RunException("unit " + name + ": " + cause.getMessage() + when)
        : new RunException("unit %s: %s threw%s: %s".formatted(name, method, when, cause), cause)
            .inherent();
  }

  private void guarded(String method, Runnable call) {
    try {
      call.run();
    } catch (RuntimeException e) {
      throw failure(method, e);
    }
  }

  @Override
  public void setUpExperiment(double relative, double start, double stop) {
    super.setUpExperiment(relative, start, stop);
    now = start;
  }

  @Override
  public void enterInitialization() {}

  private void start() {
    if (!started) {
      started = true;
      guarded("start", () -> subsystem.start(startTime, stopTime));
    }
  }

  @Override
  public void exitInitialization() {
    start();
    afterInitialization.run();
  }

  private void write(ScalarVariable scalar, double value) {
    try {
      subsystem.set(scalar.name(), value);
    } catch (RuntimeException e) {
      throw failure("set", e);
    }
    if (fmi1 == null) {
      inputs.put(scalar.name(), value);
    }
  }

  private double read(ScalarVariable scalar) {
    start();
    try {
      return fmi1 == null && scalar.input()
          ? inputs.getOrDefault(scalar.name(), 0.0)
          : subsystem.get(scalar.name());
    } catch (RuntimeException e) {
      throw failure("get", e);
    }
  }

  @Override
  public boolean set(ScalarVariable scalar, Object given) {
    Object value = scalar.valueOf(given);
    if (fmi1 != null) {
      return fmi1.accepts(scalar, value);
    }
    write(scalar, ((Number) value).doubleValue());
    return true;
  }

  @Override
  public Optional<Object> get(ScalarVariable scalar) {
    start();
    return fmi1 == null ? Optional.of(read(scalar)) : fmi1.value(scalar);
  }

  @Override
  VariableAccess.Transfer transfer(
      List<ScalarVariable> set, List<ScalarVariable> get, boolean undone) {
    return new VariableAccess.Transfer() {
      @Override
      public boolean step(double[] in, double time, double step, double[] out, int at) {
        write(in);
        if (step > 0) {
          advance(time, step);
        }
        read(out, at);
        return true;
      }

      @Override
      public List<Call> calls() {
        return List.of();
      }

      @Override
      public void write(double[] in) {
        for (int i = 0; i < set.size(); i++) {
          SubsystemInstance.this.write(set.get(i), in[i]);
        }
      }

      @Override
      public void read(double[] out, int at) {
        for (int i = 0; i < get.size(); i++) {
          out[at + i] = get.get(i).scale() * SubsystemInstance.this.read(get.get(i));
        }
      }
    };
  }

  private void advance(double time, double step) {
    double from = stepStart(time, step);
    now = time;
    try {
      subsystem.step(from, stepLength(from, step));
    } catch (RuntimeException e) {
      throw failure("step", e);
    }
    now = time + step;
  }

  @Override
  public OptionalDouble stopRequest(double from) {
    return OptionalDouble.empty();
  }

  @Override
  public RunException discardedStep(String text) {
    return new RunException("unit " + name + " has discarded a step" + text);
  }

  @Override
  public SavedState savedState(boolean fork) {
    if (fork || !(subsystem instanceof Subsystem.Repeatable repeatable)) {
      throw new InputException(
          "unit "
              + name
              + ": the method snapshot needs the host process, in which no FMI 1.0 FMU runs");
    }
    return new SavedState() {
      private Runnable back = () -> {};
      private double time;

      @Override
      public void save() {
        time = now;
        guarded("save", () -> back = repeatable.save());
      }

      @Override
      public void restore() {
        now = time;
        guarded("the return to a saved state", back);
      }
    };
  }

  @Override
  public String explanation() {
    return "";
  }

  @Override
  public void warn(String message) {
    warnings.accept(name + ": " + message);
  }

  @Override
  public void terminate() {
    if (fmi1 != null) {
      guarded("terminate", fmi1::terminate);
    } else {
      closed = true;
      guarded("close", subsystem::close);
    }
  }

  /** After a failure, a second one must neither hide it nor keep other units open. */
  @Override
  public void close() {
    try (fmu) {
      if (!closed && (started || fmi1 != null)) {
        closed = true;
        subsystem.close();
      }
    } catch (RuntimeException e) {
      warn("close threw " + e);
    }
  }
}

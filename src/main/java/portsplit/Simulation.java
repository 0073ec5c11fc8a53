package portsplit;

import static portsplit.model.Place.NOWHERE;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import portsplit.fmi.host.Hosting;
import portsplit.formats.SystemFile;
import portsplit.formats.toml.Overrides;
import portsplit.master.Accuracy;
import portsplit.master.Plan;
import portsplit.master.Row;
import portsplit.master.Scheme;
import portsplit.model.FrequencyResponse;
import portsplit.model.InputException;
import portsplit.model.Internal;
import portsplit.model.Joint;
import portsplit.model.Limits;
import portsplit.model.Model;
import portsplit.model.NaturalModes;
import portsplit.model.Network;
import portsplit.model.Numbers;
import portsplit.model.Place;
import portsplit.model.RunException;
import portsplit.model.Signal;
import portsplit.model.Subsystem;
import portsplit.system.Engine;
import portsplit.system.ExportOption;
import portsplit.system.Forecast;
import portsplit.system.PilotObserver;
import portsplit.system.ResultFormat;
import portsplit.system.RunInfo;
import portsplit.system.SystemAnalysis;
import portsplit.system.SystemExport;

/**
 * Loads or builds a system of units, changes it, and runs or exports it. Ports and variables are
 * named {@code unit.name}.
 *
 * <p>A bad value throws an {@link InputException} at once; an unknown name, and what is wrong in a
 * file or with {@link #set}, when the run or the export starts. A run that fails throws a {@link
 * RunException}. A simulation can be changed and run again; each run starts afresh. It holds no
 * files open in between, and is not for several threads at once.
 */
public final class Simulation {
  private final @Nullable LoadedSystem loaded;
  private final Parts parts = new Parts();
  private final Recording recording = new Recording();
  private @Nullable Scheme scheme;
  private Set<String> fast = Set.of();
  private @Nullable Integer order;
  private @Nullable Double tolerance;
  private @Nullable Double step;
  private @Nullable Double stop;
  private double start;
  private Engine engine = Engine.FMU.usable();
  private Hosting hosting = Hosting.DEFAULT;

  private @Nullable Consumer<String> waiting;
  private PilotObserver watch = PilotObserver.NONE;

  /** An empty system, to be run by Strang splitting through FMUs. */
  public Simulation() {
    loaded = null;
  }

  private Simulation(LoadedSystem loaded) {
    this.loaded = loaded;
  }

  /**
   * The system in a system file or its folder, an FMU, an SSP or SSD, or OSP's XML, with the
   * settings for its run. Each run and export sees the files as they are then, with the changes
   * made so far.
   *
   * @throws InputException if there is no such file
   */
  public static Simulation load(Path path) {
    return new Simulation(new LoadedSystem(path));
  }

  /**
   * Changes a value of a loaded system as {@code --set} does, such as {@code left.mass} or {@code
   * couplings[2].gain}.
   *
   * @param value a Number, Boolean or Path, an array or List, or a String as it would be typed
   */
  public Simulation set(String name, Object value) {
    if (loaded == null) {
      throw new InputException(
          "cannot set "
              + name
              + ": set changes a loaded system; in one built by hand, give values in the models,"
              + " or with initial, substeps and input");
    }
    String key = name.strip();
    loaded.requireNoInput(key, parts.inputs.keySet());
    loaded.set(key, value);
    if (key.equalsIgnoreCase("run.fast")) {
      fast = Set.of();
    }
    return this;
  }

  /** Adds a unit. Its name has letters, digits, {@code _} and {@code -}. */
  public Simulation unit(String name, Model model) {
    parts.unit(name, model);
    return this;
  }

  /** Adds a unit that is an FMU. */
  public Simulation unit(String name, ImportedFmu fmu) {
    parts.unit(name, fmu);
    return this;
  }

  /** Adds a unit that is a Java class. The supplier makes a new object for each run. */
  public Simulation unit(String name, Supplier<? extends Subsystem> maker) {
    parts.unit(name, maker);
    return this;
  }

  /** Sets the start value of a state, such as {@code left.q[3]}. The others are 0, or as loaded. */
  public Simulation initial(String state, double value) {
    Numbers.finite(state, value);
    String unit = Network.unitOf(state);
    if (loaded == null || parts.has(unit)) {
      parts.initial(unit, Network.restOf(state), value);
    } else if (Network.restOf(state).isEmpty()) {
      throw new InputException("expected UNIT.STATE, such as left.q[3], but got '" + state + "'");
    } else {
      loaded.set(unit + ".initial." + Network.restOf(state), value);
    }
    return this;
  }

  /** Makes each advance of a unit this many steps of its solver. */
  public Simulation substeps(String unit, int count) {
    Numbers.count("substeps", count, Limits.SUBSTEPS);
    if (loaded == null || parts.has(unit)) {
      parts.substeps.put(unit, count);
    } else {
      loaded.set(unit + ".substeps", count);
    }
    return this;
  }

  /** Joins ports, rigidly or by a law. */
  public Simulation joint(Joint joint) {
    parts.joints.add(joint.spec(NOWHERE));
    return this;
  }

  /** Couples two ports with a gain of 1. */
  public Simulation couple(String a, String b) {
    return couple(a, b, 1);
  }

  /** Couples two ports without loss: {@code u_a -= gain · y_b}, {@code u_b += gain · y_a}. */
  public Simulation couple(String a, String b, double gain) {
    parts.couplings.add(new Network.Coupling(a, b, Numbers.finite("gain", gain), NOWHERE));
    return this;
  }

  /** Puts a damper between two ports: {@code u_a -= damping · (y_a - y_b)}, and likewise for b. */
  public Simulation damper(String a, String b, double damping) {
    parts.dampers.add(new Network.Damper(a, b, Numbers.nonNegative("damping", damping), NOWHERE));
    return this;
  }

  /** Feeds an output to an input as a plain signal. */
  public Simulation connect(String from, String to) {
    parts.connections.add(new Network.Connection(from, to, 1, 0, NOWHERE));
    return this;
  }

  /** Drives a port, or an FMU's input variable. It replaces an earlier or a loaded signal. */
  public Simulation input(String target, Signal signal) {
    parts.input(target, signal);
    if (loaded != null) {
      loaded.unsetInput(target);
    }
    return this;
  }

  /** Chooses the scheme, and for {@link Scheme#IMPULSE} its fast units, if not the loaded ones. */
  public Simulation scheme(Scheme chosen, String... fastUnits) {
    scheme = chosen;
    fast = new LinkedHashSet<>(List.of(fastUnits));
    return unset("scheme");
  }

  /** Sets the order of {@link Scheme#MOMENTS}, which it implies: 2, 4, 6 or, by default, 8. */
  public Simulation order(int order) {
    this.order = Accuracy.FIXED_STEP.withOrder(order).order();
    return unset("order");
  }

  /**
   * Has the master choose the steps, to keep the error within this share of the largest state so
   * far, in the energy norm. It implies {@link Scheme#MOMENTS} unless a {@link #scheme} is chosen,
   * and sets a loaded step aside.
   */
  public Simulation tolerance(double error) {
    tolerance = Accuracy.FIXED_STEP.withTolerance(error).tolerance();
    return unset("tolerance");
  }

  /**
   * Sets the step, in seconds, and a loaded tolerance aside. Beside a {@link #tolerance}, it is the
   * longest step.
   */
  public Simulation step(double seconds) {
    step = Numbers.positive("step", seconds);
    return unset("step");
  }

  /** Sets the time at which the run ends. */
  public Simulation stop(double time) {
    stop = Numbers.finite("stop", time);
    return unset("stop");
  }

  private Simulation unset(String key) {
    if (loaded != null) {
      loaded.unsetRun(key);
    }
    return this;
  }

  /** Chooses where the units with a model run. Without a native part, that is always Java. */
  public Simulation engine(Engine chosen) {
    engine = chosen.usable();
    return this;
  }

  /** Loads FMUs into this JVM instead of a host process. One that crashes then ends the JVM. */
  public Simulation inProcess() {
    hosting = new Hosting(true, hosting.timeout());
    return this;
  }

  /** Makes the run fail when one call of an FMU takes longer than this many seconds. */
  public Simulation timeout(double seconds) {
    hosting = new Hosting(hosting.inProcess(), seconds);
    return this;
  }

  /** Sets the time at which the run starts, instead of 0 or the loaded one. */
  public Simulation start(double time) {
    start = Numbers.finite("start", time);
    return loaded == null ? this : set("run.start", time);
  }

  /**
   * Records the variables that match these patterns, with {@code *} and {@code ?}, instead of
   * ports, energies and the positions at ports. They replace the patterns of an earlier call.
   */
  public Simulation record(String... globs) {
    recording.patterns = List.of(globs);
    return this;
  }

  /**
   * Records a row only this often, in seconds, instead of at every step. The first and last always
   * are.
   */
  public Simulation interval(double seconds) {
    recording.interval =
        seconds == Double.POSITIVE_INFINITY ? seconds : Numbers.nonNegative("interval", seconds);
    return this;
  }

  /**
   * Adds an observer, which gets each row on the thread that called {@link #run}. If the run may be
   * made again, as one with other tools' FMUs may, it gets the rows of the last run at its end.
   */
  public Simulation observe(Consumer<Row> added) {
    recording.observe(added);
    return this;
  }

  /**
   * Sets how many numbers a {@link Result} may hold for its columns: by default ten million, and at
   * most an eighth of the heap. Of a run that records more it holds none; observers and {@link
   * #out} still get every row.
   */
  public Simulation keep(long numbers) {
    Numbers.nonNegative("keep", (double) numbers);
    recording.kept = numbers;
    return this;
  }

  /** Has each run write results.csv, summary.json and report.html into this folder. */
  public Simulation out(Path folder) {
    recording.out = folder;
    return this;
  }

  /** With {@link ResultFormat#MAT}, {@link #out} also gets results.mat, which OMEdit opens. */
  public Simulation format(ResultFormat chosen) {
    recording.format = chosen;
    return this;
  }

  /**
   * Has a run that will take more than a minute tell this listener within ten seconds how long, and
   * what would shorten it. The listener is called on another thread.
   */
  public Simulation onLongWait(Consumer<String> notice) {
    waiting = notice;
    return this;
  }

  /** Hands on each warning as it arises, and each master while it runs. */
  @Internal
  public Simulation attend(Consumer<String> warnings, PilotObserver runs) {
    recording.listener = warnings;
    watch = runs;
    return this;
  }

  /** What results and exports call the system. */
  @Internal
  public String name() {
    return loaded == null ? "system" : SystemFile.nameOf(loaded.file);
  }

  /**
   * Runs as loaded and changed. A system built by hand needs a {@link #stop}. With neither a step
   * nor a tolerance, the tolerance is 1e-6.
   */
  public Result run() {
    return run(toTheStop());
  }

  /** Starts the run that {@link #run()} would make, for you to advance. Close it. */
  public Run open() {
    Overrides changes = toTheStop();
    SystemFile file = loaded == null ? null : loaded.read(changes, parts);
    Runnable release = file == null ? () -> {} : file::close;
    try {
      return recording.open(described(changes, file), hosting, release);
    } catch (RuntimeException e) {
      release.run();
      throw e;
    }
  }

  private Overrides toTheStop() {
    if (loaded == null && stop == null) {
      throw new InputException("a system built by hand has no end; call stop first, or run(stop)");
    }
    return changes(step, stop);
  }

  /** Runs as {@link #run()} does, with a {@link #stop} for this run only. */
  public Result run(double stop) {
    return run(changes(step, stop).without("stop"));
  }

  /** Runs with a {@link #step} and a {@link #stop} for this run only. */
  public Result run(double step, double stop) {
    return run(changes(step, stop).without("step").without("stop"));
  }

  private Result run(Overrides changes) {
    if (waiting == null) {
      return using(changes, system -> recording.run(system, hosting, watch));
    }
    try (var forecast = Forecast.start(waiting)) {
      return using(
          changes, system -> recording.run(system, hosting, forecast.following(system, watch)));
    }
  }

  /**
   * Writes each unit with a model as an FMU, and what the options add: all files or none. Their
   * default experiment is the run; if a system built by hand has no {@link #stop}, it lasts 1 s.
   */
  public Exported export(Path folder, ExportOption... options) {
    List<String> warnings = new ArrayList<>();
    List<String> notes = new ArrayList<>();
    List<Path> files =
        using(
            changes(step, stop),
            system ->
                new SystemExport(
                        system.name(),
                        loaded == null ? NOWHERE : Place.of(loaded.file),
                        system.network(),
                        system.plan(),
                        hosting,
                        notes::add,
                        recording.listener.andThen(warnings::add))
                    .write(folder, Set.copyOf(List.of(options))));
    return new Exported(files, warnings, notes);
  }

  /** The lowest modes of the coupled system. FMUs are linearised at the start. */
  public NaturalModes modes(int count) {
    return analysed(analysis -> recording.written(name(), analysis.modes(count)));
  }

  /**
   * How variables follow a sine on an input, at these frequencies in Hz. With none, they are chosen
   * so that no resonance is missed.
   */
  public FrequencyResponse response(String input, List<String> outputs, double... hertz) {
    return analysed(system -> recording.written(name(), system.response(input, outputs, hertz)));
  }

  private <T> T analysed(Function<SystemAnalysis, T> work) {
    return using(changes(step, stop), run -> work.apply(recording.analysis(run, hosting)));
  }

  private Overrides changes(@Nullable Double step, @Nullable Double stop) {
    return new Overrides(
        scheme == null ? null : scheme.toString(),
        step,
        stop,
        order,
        tolerance,
        loaded == null ? List.of() : loaded.settings());
  }

  /** Gives the work the system as it is now, and then frees what was unpacked for it. */
  private <T> T using(Overrides changes, Function<RunInfo, T> work) {
    try (SystemFile file = loaded == null ? null : loaded.read(changes, parts)) {
      return work.apply(described(changes, file));
    }
  }

  private RunInfo described(Overrides changes, @Nullable SystemFile file) {
    if (file == null) {
      return new RunInfo(
          name(), parts.network(), Parts.plan(changes, start, fast), engine, List.of());
    }
    Plan plan = fast.isEmpty() ? file.plan() : LoadedSystem.withFastUnits(file.plan(), fast);
    return new RunInfo(name(), file.network(parts::addedTo), plan, engine, changes.settings());
  }
}

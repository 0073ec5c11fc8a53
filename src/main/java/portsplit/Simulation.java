package portsplit;

import static portsplit.model.Place.NOWHERE;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import portsplit.fmi.Hosting;
import portsplit.master.Accuracy;
import portsplit.master.Plan;
import portsplit.master.Row;
import portsplit.master.Scheme;
import portsplit.model.InputException;
import portsplit.model.Limits;
import portsplit.model.Model;
import portsplit.model.Names;
import portsplit.model.Network;
import portsplit.model.Numbers;
import portsplit.model.RunException;
import portsplit.model.Signal;
import portsplit.model.UnitSpec;
import portsplit.system.Attempts;
import portsplit.system.Engine;

/**
 * Builds a system of units, and runs it. Ports and variables are named {@code unit.name}.
 *
 * <p>A bad value throws an {@link InputException} at once, and an unknown name when the run starts.
 * A run that fails throws a {@link RunException}. A simulation can be changed and run again; each
 * run starts afresh. It is not for several threads at once.
 */
public final class Simulation {
  private final Map<String, Function<String, UnitSpec>> units = new LinkedHashMap<>();
  private final Map<String, Integer> substeps = new HashMap<>();
  private final Map<String, Map<String, Double>> initial = new HashMap<>();
  private final List<Network.Coupling> couplings = new ArrayList<>();
  private final List<Network.Damper> dampers = new ArrayList<>();
  private final List<Network.Connection> connections = new ArrayList<>();
  private final Map<String, Network.Input> inputs = new LinkedHashMap<>();
  private Consumer<Row> observer = row -> {};
  private @Nullable Scheme scheme;
  private Set<String> fast = Set.of();
  private Engine engine = Engine.FMU;
  private Hosting hosting = Hosting.DEFAULT;
  private List<String> patterns = List.of();
  private boolean ordered;
  private double interval;
  private double start;
  private Accuracy accuracy = Accuracy.FIXED_STEP;

  /** An empty system, to be run by Strang splitting through FMUs. */
  public Simulation() {}

  /** Adds a unit. Its name has letters, digits, {@code _} and {@code -}. */
  public Simulation unit(String name, Model model) {
    return add(
        name,
        unit -> {
          Map<Integer, Double> states = new TreeMap<>();
          initial
              .getOrDefault(unit, Map.of())
              .forEach((state, value) -> states.put(UnitSpec.OfModel.state(model, state), value));
          return new UnitSpec.OfModel(
              unit,
              model,
              substeps.getOrDefault(unit, 1),
              states,
              new Names.OneOf(Set.of()),
              NOWHERE);
        });
  }

  /** Adds a unit that is an FMU. */
  public Simulation unit(String name, ImportedFmu fmu) {
    return add(
        name,
        unit ->
            fmu.spec(unit, substeps.getOrDefault(unit, 0), initial.getOrDefault(unit, Map.of())));
  }

  private Simulation add(String name, Function<String, UnitSpec> spec) {
    if (units.putIfAbsent(Names.unit(name), spec) != null) {
      throw new InputException("there is already a unit '" + name + "'");
    }
    return this;
  }

  /** Sets the start value of a state, such as {@code left.q[3]}. The others are 0. */
  public Simulation initial(String state, double value) {
    initial
        .computeIfAbsent(Network.unitOf(state), unit -> new LinkedHashMap<>())
        .put(Network.restOf(state), Numbers.finite(state, value));
    return this;
  }

  /** Makes each advance of a unit this many steps of its solver. */
  public Simulation substeps(String unit, int count) {
    substeps.put(unit, Numbers.count("substeps", count, Limits.SUBSTEPS));
    return this;
  }

  /** Couples two ports with a gain of 1. */
  public Simulation couple(String a, String b) {
    return couple(a, b, 1);
  }

  /** Couples two ports without loss: {@code u_a -= gain · y_b}, {@code u_b += gain · y_a}. */
  public Simulation couple(String a, String b, double gain) {
    couplings.add(new Network.Coupling(a, b, Numbers.finite("gain", gain), NOWHERE));
    return this;
  }

  /** Puts a damper between two ports: {@code u_a -= damping · (y_a - y_b)}, and likewise for b. */
  public Simulation damper(String a, String b, double damping) {
    dampers.add(new Network.Damper(a, b, Numbers.nonNegative("damping", damping), NOWHERE));
    return this;
  }

  /** Feeds an output to an input as a plain signal. */
  public Simulation connect(String from, String to) {
    connections.add(new Network.Connection(from, to, 1, 0, NOWHERE));
    return this;
  }

  /** Drives a port, or an FMU's input variable. It replaces an earlier signal of the same name. */
  public Simulation input(String target, Signal signal) {
    inputs.put(target, new Network.Input(target, signal, NOWHERE));
    return this;
  }

  /** Chooses the scheme, and for {@link Scheme#IMPULSE} its fast units. */
  public Simulation scheme(Scheme chosen, String... fastUnits) {
    scheme = chosen;
    fast = new LinkedHashSet<>(List.of(fastUnits));
    return this;
  }

  /** Sets the order of {@link Scheme#MOMENTS}, which it implies: 2, 4, 6 or, by default, 8. */
  public Simulation order(int order) {
    accuracy = accuracy.withOrder(order);
    ordered = true;
    return this;
  }

  /**
   * Has the master choose the steps, to keep the error within this share of the largest state so
   * far, in the energy norm. It implies {@link Scheme#MOMENTS} unless a scheme is chosen.
   */
  public Simulation tolerance(double error) {
    accuracy = accuracy.withTolerance(error);
    return this;
  }

  /** Chooses where the units with a model run. */
  public Simulation engine(Engine chosen) {
    engine = chosen;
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

  /** Sets the time at which the run starts, instead of 0. */
  public Simulation start(double time) {
    start = Numbers.finite("start", time);
    return this;
  }

  /**
   * Records the variables that match these patterns, with {@code *} and {@code ?}, instead of ports
   * and energies.
   */
  public Simulation record(String... globs) {
    patterns = List.of(globs);
    return this;
  }

  /**
   * Records a row only this often, in seconds, instead of at every step. The first and last always
   * are.
   */
  public Simulation interval(double seconds) {
    interval =
        seconds == Double.POSITIVE_INFINITY ? seconds : Numbers.nonNegative("interval", seconds);
    return this;
  }

  /** Adds an observer, which gets each row on the thread that called {@link #run}. */
  public Simulation observe(Consumer<Row> added) {
    observer = observer.andThen(added);
    return this;
  }

  /** Runs until {@code stop} to the {@link #tolerance}, by default 1e-6. */
  public Result run(double stop) {
    return run(
        stop > start ? stop - start : 1,
        stop,
        accuracy.tolerance() > 0 ? accuracy : accuracy.withTolerance(Accuracy.DEFAULT_TOLERANCE));
  }

  /**
   * Runs with this step, in seconds, and ends exactly at {@code stop}. With a {@link #tolerance},
   * it is the longest step.
   */
  public Result run(double step, double stop) {
    return run(step, stop, accuracy);
  }

  private Result run(double step, double stop, Accuracy wanted) {
    Scheme chosen =
        scheme != null
            ? scheme
            : ordered || wanted.tolerance() > 0 ? Scheme.MOMENTS : Scheme.STRANG;
    if (ordered && chosen != Scheme.MOMENTS) {
      throw new InputException("only moments has an order to choose, but the scheme is " + chosen);
    }
    for (Set<String> named : List.of(substeps.keySet(), initial.keySet())) {
      for (String unit : named) {
        if (!units.containsKey(unit)) {
          throw new InputException(Names.unknown("unit", unit, units.keySet()));
        }
      }
    }
    List<UnitSpec> specs =
        units.entrySet().stream().map(unit -> unit.getValue().apply(unit.getKey())).toList();
    var network = new Network(specs, couplings, dampers, connections, List.copyOf(inputs.values()));
    var plan = new Plan(chosen, step, start, stop, fast, interval, patterns, NOWHERE, wanted);
    double[] seen = {Double.NEGATIVE_INFINITY};
    // An observer cannot take rows back, so a run that starts again goes on where it was.
    Consumer<Row> onwards =
        row -> {
          if (row.time() > seen[0]) {
            seen[0] = row.time();
            observer.accept(row);
          }
        };
    return new Result(
        Attempts.run(
            network, plan, engine, hosting, warning -> {}, session -> session.run(onwards)));
  }
}

package portsplit.master;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;
import portsplit.master.coupling.WiredUnit;
import portsplit.master.coupling.Wiring;
import portsplit.master.ledger.Ledger;
import portsplit.master.unit.Capabilities.Trait;
import portsplit.master.unit.Unit;
import portsplit.model.InputException;
import portsplit.model.Internal;
import portsplit.model.Network;
import portsplit.model.Numbers;
import portsplit.model.Place;
import portsplit.model.Signal;

/** Advances a started master piece by piece, and reads and sets variables between the pieces. */
@Internal
public final class Steering {
  /** Of the grid's interval: a time this near to the grid is on it, as a sum of periods is. */
  private static final double NEAR = 1e-6;

  private final Master master;
  private final Plan plan;
  private final Wiring wiring;
  private final Map<String, DoubleSupplier> readers = new HashMap<>();
  private final Map<String, DoubleConsumer> writers = new HashMap<>();

  /** Values for inputs that are not wired. An FMU may not be read between a set and its step. */
  private final Set<Unwired> waiting = new LinkedHashSet<>();

  /** Whether the units show the present instant, with the present inputs. */
  private boolean shown = true;

  private boolean inputsChanged;

  /** Whether a unit must see new inputs at their instant, and not only in its next step. */
  private final boolean feelsJumps;

  private final Ledger ledger;

  private static final class Unwired {
    final DoubleConsumer setter;
    double value;

    Unwired(DoubleConsumer setter) {
      this.setter = setter;
    }
  }

  /** The master's network must be {@link #settable}. */
  public Steering(Master master) {
    this.master = master;
    Findings findings = master.findings();
    plan = findings.plan();
    wiring = findings.wiring();
    ledger = findings.ledger();
    feelsJumps =
        Arrays.stream(wiring.units)
            .anyMatch(
                wired ->
                    wired.capabilities.has(Trait.EVENTS)
                        || wired.capabilities.equations() != null
                        || wired.unit.period() > 0);
  }

  /** The network with every signal replaceable, and with a signal of 0 on every port. */
  public static Network settable(Network network, List<? extends Unit> units) {
    List<Network.Input> inputs = new ArrayList<>();
    for (Network.Input given : network.inputs()) {
      inputs.add(
          new Network.Input(given.target(), new Signal.Settable(given.signal()), given.place()));
    }
    for (Unit unit : units) {
      for (String port : unit.description().ports()) {
        String target = unit.description().name() + "." + port + ".u";
        inputs.add(
            new Network.Input(target, new Signal.Settable(Signal.constant(0)), Place.NOWHERE));
      }
    }
    return new Network(
        network.units(),
        network.couplings(),
        network.dampers(),
        network.joints(),
        network.connections(),
        inputs,
        network.remarks());
  }

  /** The instant that a wanted time stands for. Refuses one that the run cannot reach. */
  public double reachable(double wanted) {
    double interval = plan.gridInterval();
    double near = Math.max(NEAR * interval, plan.resolution());
    double grid =
        plan.start()
            + Math.rint((Numbers.finite("the time", wanted) - plan.start()) / interval) * interval;
    double time =
        Math.abs(wanted - plan.stop()) <= near
            ? plan.stop()
            : Math.abs(wanted - grid) <= near ? grid : wanted;
    if (time < master.reached() - plan.resolution()) {
      throw new InputException(
          "cannot go back to t = %s s: the run is at %s s"
              .formatted(Numbers.text(wanted), Numbers.text(master.reached())));
    } else if (time > plan.stop()) {
      throw new InputException(
          "cannot advance to t = %s s: the run stops at %s s; set a later stop before you open it"
              .formatted(Numbers.text(wanted), Numbers.text(plan.stop())));
    }
    for (WiredUnit wired : wiring.units) {
      if (time != grid
          && time != plan.stop()
          && (wired.description.fixedStep() || wired.description.selfCoupling())) {
        throw new InputException(
            "cannot advance to t = %s s: unit %s cannot vary its step, which is %s s"
                .formatted(Numbers.text(wanted), wired.description.name(), Numbers.text(interval)));
      }
    }
    return time;
  }

  /** Steps to a {@link #reachable} time, or until a unit asks to stop. */
  public void advanceTo(double time) {
    if (master.over() || time <= master.reached() + plan.resolution()) {
      return;
    }
    if (inputsChanged && feelsJumps) {
      master.iterateEvents(master.reached());
    }
    inputsChanged = false;
    if (!waiting.isEmpty()) {
      waiting.forEach(input -> input.setter.accept(input.value));
      waiting.clear();
    }
    master.known.pause = time;
    while (!master.over() && master.reached() < time - plan.resolution()) {
      master.step();
    }
    shown = master.recorder.time() == master.reached();
  }

  /** Writes a last row, if the present instant has none. */
  public void end() {
    if (master.recorder.time() != master.reached()) {
      show();
      master.record(master.reached());
    }
  }

  /** Whether any input has been set. */
  public boolean steered() {
    return !writers.isEmpty();
  }

  /** What reads a variable now. Refuses an unknown name. */
  public DoubleSupplier reader(String name) {
    DoubleSupplier known = readers.get(name);
    if (known == null) {
      var single = new Recorder(wiring, ledger, List.of(full(name)), (unit, message) -> {});
      int column = single.names().indexOf(full(name));
      if (column < 0) {
        throw new InputException("'" + name + "' is a pattern; name one variable");
      }
      known =
          () -> {
            show();
            return single.read(master.reached()).value(column);
          };
      readers.put(name, known);
    }
    return known;
  }

  /** Where there is only one unit, a name may leave it out. */
  private String full(String name) {
    String unit = wiring.units[0].description.name();
    return wiring.units.length > 1 || Network.unitOf(name).equals(unit) ? name : unit + "." + name;
  }

  private void show() {
    if (!shown) {
      master.iterateEvents(master.reached());
      master.readLedgers();
      shown = true;
    }
  }

  /** What sets an input from now on. Refuses a name that is none, or that a connection feeds. */
  public DoubleConsumer writer(String name) {
    DoubleConsumer known = writers.get(name);
    if (known == null) {
      String end = full(name);
      known =
          wiring
              .unitOf(end)
              .unit
              .unwiredInput(Network.restOf(end))
              .map(setter -> unwired(name, setter))
              .orElseGet(() -> wired(end));
      writers.put(name, known);
    }
    return known;
  }

  private DoubleConsumer unwired(String name, DoubleConsumer setter) {
    if (wiring.unitOf(full(name)).capabilities.equations() != null) {
      return value -> {
        setter.accept(value);
        changed();
      };
    }
    var input = new Unwired(setter);
    DoubleSupplier fromUnit = reader(name);
    readers.put(name, () -> waiting.contains(input) ? input.value : fromUnit.getAsDouble());
    return value -> {
      input.value = value;
      waiting.add(input);
    };
  }

  private DoubleConsumer wired(String name) {
    Wiring.End end = wiring.channel(name, true);
    Wiring.Drive[] drives =
        Arrays.stream(end.wired().drives)
            .filter(drive -> drive.input == end.index() && drive.settable != null)
            .toArray(Wiring.Drive[]::new);
    if (drives.length == 0) {
      throw new InputException("cannot set " + name + ": a connection feeds it");
    }
    // The first takes the value, in the units in which its target was named, and the rest give 0.
    double factor = end.factor() / drives[0].factor;
    return value -> {
      for (Wiring.Drive drive : drives) {
        Objects.requireNonNull(drive.settable).value = 0;
      }
      Objects.requireNonNull(drives[0].settable).value = factor * value;
      changed();
    };
  }

  private void changed() {
    shown = false;
    inputsChanged = true;
  }
}

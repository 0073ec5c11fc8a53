package portsplit.fmi.instance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import portsplit.fmi.description.Clock;
import portsplit.fmi.description.Clock.Timing;
import portsplit.fmi.description.Encoding;
import portsplit.fmi.description.Fmi3Variables;
import portsplit.fmi.description.ModelDescription;
import portsplit.fmi.description.ScalarVariable;
import portsplit.model.Limits;
import portsplit.model.Numbers;
import portsplit.model.RunException;

/**
 * Ticks an instance's input clocks, and counts the ticks of all. A clocked variable may be set or
 * got only while its clock is active, so its value is kept here in between.
 */
final class Clocks {
  /** fmi3IntervalChanged. */
  private static final int CHANGED = 2;

  /** A clock's next tick is {@code origin + intervals · interval}, so that no rounding adds up. */
  private static final class State {
    final Clock clock;
    double origin = Double.POSITIVE_INFINITY;
    double interval;
    long intervals;
    long ticks;

    /** The last value of the signal that triggers it. */
    double level;

    boolean active;

    State(Clock clock) {
      this.clock = clock;
    }

    double next() {
      return origin + intervals * interval;
    }

    void plan(double from, double length, long count) {
      origin = from;
      interval = length;
      intervals = count;
    }

    State copy() {
      var copy = new State(clock);
      copy.plan(origin, interval, intervals);
      copy.ticks = ticks;
      copy.level = level;
      return copy;
    }
  }

  private final Instance instance;
  private final ModelDescription model;

  /** The clocked variables that are read at each tick. */
  private final Set<ScalarVariable> followed = new LinkedHashSet<>();

  private final Map<ScalarVariable, Object> inputs = new LinkedHashMap<>();
  private final Map<ScalarVariable, Object> values = new HashMap<>();
  private final List<State> states = new ArrayList<>();
  private Map<ScalarVariable, Object> savedValues = Map.of();
  private List<State> savedStates = List.of();
  private boolean initialising = true;

  /** Whether the event that ends initialisation is over. Before that, no input clock ticks. */
  private boolean running;

  private boolean warnedOfDelay;
  private boolean warnedOfLoss;

  Clocks(Instance instance, ModelDescription model) {
    this.instance = instance;
    this.model = model;
    model.variables.clocks.forEach(clock -> states.add(new State(clock)));
  }

  private State state(int reference) {
    return states.stream()
        .filter(state -> state.clock.variable().reference() == reference)
        .findFirst()
        .orElseThrow();
  }

  private static boolean isClock(ScalarVariable variable) {
    return variable.storage().encoding() == Encoding.CLOCK;
  }

  private boolean active(ScalarVariable clocked) {
    return model.clocksOf(clocked).stream().anyMatch(clock -> state(clock).active);
  }

  /** Has a variable read whenever its clock ticks, if it is a clocked one. */
  void follow(ScalarVariable variable) {
    if (model.ticks(variable) && !isClock(variable)) {
      followed.add(variable);
    }
  }

  /** A clock's number of ticks, or a clocked variable's last value. */
  Optional<Object> value(ScalarVariable variable) {
    if (isClock(variable)) {
      return Optional.of(state(variable.reference()).ticks);
    } else if (initialising
        && model.variables instanceof Fmi3Variables all
        && (variable.settable() || all.initialUnknown(variable))) {
      read(variable);
    }
    return Optional.ofNullable(values.get(variable));
  }

  private void read(ScalarVariable variable) {
    instance.fetch(variable).ifPresent(value -> values.put(variable, value));
  }

  /** Takes a clocked input's value, or the signal whose every rise triggers a clock. */
  void give(ScalarVariable input, Object value) {
    if (isClock(input)) {
      State state = state(input.reference());
      double level = Math.rint(input.number(value));
      if (level > state.level + 1 && !warnedOfLoss) {
        warnedOfLoss = true;
        instance.warn(
            "the signal of the clock %s rises by %s at once, which is one tick; if it counts another clock's ticks, the rest are lost, so try a shorter step"
                .formatted(input.name(), Numbers.text(level - state.level)));
      }
      state.origin = level > state.level ? Double.NEGATIVE_INFINITY : state.origin;
      state.level = level;
      return;
    }
    inputs.put(input, value);
    if (initialising) {
      instance.put(input, value);
    }
  }

  /** At the end of Initialization Mode: plans the first ticks. */
  void start() {
    followed.forEach(this::value);
    initialising = false;
    double start = instance.startTime;
    for (State state : states) {
      Clock clock = state.clock;
      if (!clock.periodic()) {
        replan(state, start);
        continue;
      }
      boolean declared = !Double.isNaN(clock.interval());
      double interval = declared ? clock.interval() * instance.timeUnit : askInterval(clock, true);
      double[] shift = {Double.isNaN(clock.shift()) ? 0 : clock.shift()};
      if (!declared && instance.has("GetShiftDecimal")) {
        instance.call("GetShiftDecimal", new int[] {clock.variable().reference()}, 1, shift);
      }
      state.plan(start + shift[0] * instance.timeUnit, checked(clock, interval), 0);
    }
  }

  /** The FMU's interval for this clock, in seconds; NaN if it has none, or no new one is wanted. */
  private double askInterval(Clock clock, boolean evenUnchanged) {
    double[] interval = {Double.NaN};
    int[] qualifier = {0};
    instance.call(
        "GetIntervalDecimal", new int[] {clock.variable().reference()}, 1, interval, qualifier);
    return qualifier[0] == CHANGED || (evenUnchanged && qualifier[0] != 0)
        ? interval[0] * instance.timeUnit
        : Double.NaN;
  }

  private double checked(Clock clock, double interval) {
    double least = clock.periodic() ? (instance.stopTime - instance.startTime) / Limits.STEPS : 0;
    if (!(interval >= least) || Double.isInfinite(interval)) {
      throw new RunException(
          "unit %s: the clock %s cannot tick with an interval of %s s"
              .formatted(instance.guest.name, clock.variable().name(), Numbers.text(interval)));
    }
    return interval;
  }

  /** Asks for an interval that may have changed. A new one counts from this time. */
  private void replan(State state, double time) {
    Clock clock = state.clock;
    boolean tunable = clock.timing() == Timing.TUNABLE && Double.isNaN(clock.interval());
    boolean changing =
        clock.timing() == Timing.CHANGING
            && (state.active || (!running && state.next() == Double.POSITIVE_INFINITY));
    if (tunable || changing || clock.timing() == Timing.COUNTDOWN) {
      double interval = askInterval(clock, false);
      if (!Double.isNaN(interval) && !(tunable && interval == state.interval)) {
        state.plan(time, checked(clock, interval), 1);
      }
    }
  }

  /** The time of the next tick, which may have passed; infinite if none is known. */
  double due() {
    double first = Double.POSITIVE_INFINITY;
    for (int i = 0; i < states.size(); i++) {
      first = Math.min(first, states.get(i).next());
    }
    return first;
  }

  /** On entering Event Mode: activates the input clocks that are due, and sets their inputs. */
  void tick(double time) {
    double near = 2 * instance.interruptions.resolution;
    int[] due =
        states.stream()
            .filter(state -> running && state.next() <= time + near)
            .mapToInt(state -> activate(state, time, near))
            .toArray();
    if (due.length > 0) {
      byte[] ticking = new byte[due.length];
      Arrays.fill(ticking, (byte) 1);
      instance.call("SetClock", due, due.length, ticking);
    }
  }

  private int activate(State state, double time, double near) {
    Clock clock = state.clock;
    if (!clock.needsTrigger() && state.next() < time - 4 * near && !warnedOfDelay) {
      warnedOfDelay = true;
      instance.warn(
          "the clock %s is due at t = %s s, but ticks at %s s, since no step can end between them"
              .formatted(clock.variable().name(), Numbers.text(state.next()), Numbers.text(time)));
    }
    state.active = true;
    state.ticks++;
    if (clock.periodic() || clock.timing() == Timing.CHANGING) {
      state.intervals++;
    } else {
      state.plan(Double.POSITIVE_INFINITY, 0, 0);
    }
    return clock.variable().reference();
  }

  /** Before each update of the discrete states, which deactivates the clocks. */
  void beforeUpdate(double time) {
    if (states.isEmpty()) {
      return;
    }
    setInputs();
    for (State state : states) {
      ScalarVariable clock = state.clock.variable();
      if (clock.output() && (model.clocksOf(clock).isEmpty() || active(clock))) {
        byte[] active = {0};
        instance.call("GetClock", new int[] {clock.reference()}, 1, active);
        state.active = active[0] != 0;
        state.ticks += state.active ? 1 : 0;
      }
    }
    inputs.forEach(
        (input, value) -> {
          if (model.clocksOf(input).stream()
              .map(this::state)
              .anyMatch(state -> state.active && state.clock.variable().output())) {
            instance.put(input, value);
          }
        });
    followed.stream().filter(this::active).forEach(this::read);
    states.stream()
        .filter(state -> state.clock.timing() != Timing.TUNABLE)
        .forEach(state -> replan(state, time));
  }

  private void setInputs() {
    inputs.forEach(
        (input, value) -> {
          if (active(input)) {
            instance.put(input, value);
          }
        });
  }

  /** After that update, in which the FMU may have computed its next intervals. */
  void afterUpdate(double time) {
    for (State state : states) {
      replan(state, time);
      state.active = false;
    }
    running = true;
  }

  /** Goes with a saved state of the FMU. */
  void save() {
    if (!states.isEmpty()) {
      savedStates = states.stream().map(State::copy).toList();
      savedValues = Map.copyOf(values);
    }
  }

  void restore() {
    if (!states.isEmpty()) {
      states.clear();
      savedStates.forEach(state -> states.add(state.copy()));
      values.clear();
      values.putAll(savedValues);
    }
  }
}

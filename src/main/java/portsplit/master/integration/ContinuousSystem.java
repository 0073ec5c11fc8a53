package portsplit.master.integration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import portsplit.master.Plan;
import portsplit.master.coupling.Group;
import portsplit.master.coupling.WiredUnit;
import portsplit.master.coupling.Wiring;
import portsplit.master.unit.Capabilities.Trait;
import portsplit.master.unit.Equations;
import portsplit.master.unit.Refusal;
import portsplit.model.RunException;
import portsplit.solver.IntegrationException;
import portsplit.solver.Radau;

/**
 * Steps the units that offer their equations, by {@link Radau}, with one root finder for all.
 *
 * <p>Neither an event nor a completed step can be undone. So an attempt completes nothing, and
 * passes over events, of which it reports the first. The commit takes the attempt's steps again. An
 * event at its end is left to the master; any other is handled among the members alone.
 */
public final class ContinuousSystem implements Group {
  /** Tight enough that a lossless oscillation loses under 2e-10 of its energy a period. */
  private static final double DEFAULT_TOLERANCE = 1e-8;

  /** Radau's estimate has order 3 and its solution order 5, so it needs less than other solvers. */
  private static final double LOOSER = 4;

  private final JoinedEquations model;
  private final Member[] members;
  private final WiredUnit[] units;
  private final Radau radau;
  private final boolean cutAtEvents;
  private final boolean remembers;
  private final boolean eventful;
  private final int substeps;
  private final double resolution;
  private final double overshoot;

  /** At the last completed step or event. */
  private final double[] states;

  private final double[] nominals;
  private final double[] sides;
  private long events;

  /** The span of the last attempt, while the members' moments are its result. */
  private double attempted = Double.NaN;

  /** Whether that attempt can stand for the commit. */
  private boolean keepable;

  /** Whether the step has been taken before the commit, by {@link #lead}. */
  private boolean led;

  private double eventTime = Double.POSITIVE_INFINITY;

  private ContinuousSystem(List<WiredUnit> wired, Plan plan, boolean cutAtEvents) {
    this.cutAtEvents = cutAtEvents;
    units = wired.toArray(WiredUnit[]::new);
    model = new JoinedEquations(wired, plan, cutAtEvents);
    members = model.members;
    states = new double[model.point.length];
    nominals = new double[states.length];
    sides = new double[model.indicators];
    resolution = plan.resolution();
    overshoot = plan.eventTolerance() / 2;
    List<Equations> all = Arrays.stream(members).map(member -> member.equations).toList();
    remembers = all.stream().anyMatch(Equations::remembersSteps);
    eventful = wired.stream().anyMatch(unit -> unit.capabilities.has(Trait.EVENTS));
    substeps = all.stream().mapToInt(Equations::substeps).max().orElse(1);
    double tolerance =
        all.stream()
            .mapToDouble(Equations::tolerance)
            .filter(given -> given > 0)
            .min()
            .orElse(
                plan.controlled()
                    ? LOOSER * plan.innerTolerance(1)
                    : plan.innerTolerance(DEFAULT_TOLERANCE));
    radau =
        new Radau(
            model,
            model.dependencies(),
            new Radau.Observed(model.outputs, model.observed, plan.exchangedMoments()),
            model.indicators,
            tolerance);
    if (plan.controlled() && wired.stream().noneMatch(WiredUnit::iterated)) {
      radau.solveRoughly();
    }
    wired.forEach(unit -> unit.moveWith(this));
  }

  /** One system for the units that the wiring has joined, and one for each other that needs it. */
  public static List<ContinuousSystem> of(Wiring wiring, Plan plan, boolean cutAtEvents) {
    List<ContinuousSystem> systems = new ArrayList<>();
    List<WiredUnit> joined = Arrays.stream(wiring.units).filter(wired -> wired.joined).toList();
    if (!joined.isEmpty()) {
      systems.add(new ContinuousSystem(joined, plan, cutAtEvents));
    }
    for (WiredUnit wired : wiring.units) {
      if (!wired.joined && wired.capabilities.equations() != null) {
        systems.add(new ContinuousSystem(List.of(wired), plan, cutAtEvents));
      }
    }
    return systems;
  }

  @Override
  public WiredUnit[] members() {
    return units;
  }

  /** Whether it is all of this wiring, so that it can {@link #lead}. */
  public boolean closed(Wiring wiring) {
    return units.length == wiring.units.length && !model.driven();
  }

  /** Call this when the wiring has been solved for the instant at which the next step begins. */
  public void noteInstant() {
    for (Member member : members) {
      member.noteInstant();
    }
  }

  @Override
  public double eventTime() {
    return eventTime;
  }

  @Override
  public void attempt(double time, double span) {
    if (isAttempted(span)) {
      return;
    }
    attempted = Double.NaN;
    keepable = false;
    begin(time, span, true);
    try {
      boolean timed = nextStop(time, span) < span;
      radau.start(0, span, states);
      int count = 0;
      for (; !radau.done(); count++) {
        radau.step();
      }
      keepable = !timed && !radau.eventful() && (count == 1 || !remembers);
    } catch (IntegrationException e) {
      if (!radau.eventful() && radau.time() < nextStop(time, span)) {
        throw new Refusal(model.failure(e, radau.time()))
            .by(model.culprit(e.state()).description().name());
      }
    }
    // Past an event the equations need not hold any more.
    radau.holdOutputs();
    eventTime = time + radau.firstEvent() + overshoot;
    attempted = span;
    publish(span);
  }

  private boolean isAttempted(double span) {
    for (Member member : members) {
      if (!Arrays.equals(member.wired.u, member.moments)) {
        return false;
      }
    }
    return span == attempted;
  }

  /** Takes the step for good, but only up to its first event. Returns where it has ended. */
  public double lead(double time, double span) {
    led = true;
    return time + integrate(time, span, true);
  }

  @Override
  public void commit(double time, double span) {
    if (keepable && isAttempted(span) && (cutAtEvents || !eventful)) {
      radau.keepTrial();
      eventTime = Double.POSITIVE_INFINITY;
      if (complete()) {
        model.iterateEvents(span, states);
      }
    } else if (!led) {
      integrate(time, span, false);
    }
    led = false;
    attempted = Double.NaN;
    double[] integrals = radau.integrals();
    for (int i = 0; i < model.powered.length; i++) {
      model.powered[i].work += integrals[model.observed - model.powered.length + i];
    }
  }

  private void begin(double time, double span, boolean trial) {
    model.begin(time, span);
    radau.begin(span, substeps, trial);
    readStates();
  }

  /** An event may have changed the states, their nominal values and the indicators' signs. */
  private void readStates() {
    long count = 0;
    int side = 0;
    for (Member member : members) {
      Equations own = member.equations;
      System.arraycopy(own.states, 0, states, member.first, own.states.length);
      System.arraycopy(own.nominals, 0, nominals, member.first, own.states.length);
      System.arraycopy(own.sides, 0, sides, side, own.sides.length);
      side += own.sides.length;
      count += own.events;
    }
    if (count != events) {
      events = count;
      radau.afterEvent(nominals, sides);
    }
  }

  /** Returns how far it has got: to the span, or if it leads, to the first event. */
  private double integrate(double time, double span, boolean leading) {
    begin(time, span, false);
    eventTime = Double.POSITIVE_INFINITY;
    double from = 0;
    // A crossing that no event follows is noise. It is ignored for this long, and longer each time.
    double deaf = 0;
    boolean ignoring = false;
    try {
      if (!cutAtEvents) {
        iterateEvents(0); // the held inputs are those of this instant too
      }
      while (from < span) {
        double stop = Math.max(from, nextStop(time, span));
        double to = ignoring ? Math.min(stop, from + deaf) : stop;
        // What an attempt has found here is passed over, as it was there.
        radau.passOverFrom(cutAtEvents && !leading ? span - 4 * overshoot : span);
        boolean crossed = radau.start(from, to, states);
        boolean asked = !crossed && radau.done() && complete();
        while (!crossed && !asked && !radau.done()) {
          crossed = radau.step();
          asked = complete();
        }
        from = radau.time();
        if (ignoring) {
          radau.heedCrossings(sides);
          ignoring = false;
        }
        boolean due = crossed || (from == stop && stop < span);
        if (due && leading && from > resolution) {
          publish(from);
          return from;
        } else if (asked || (due && from < span)) {
          eventTime = due && from > resolution ? Math.min(eventTime, time + from) : eventTime;
          if (!iterateEvents(from) && crossed) {
            radau.ignoreCrossing();
            ignoring = true;
            deaf = Math.max(overshoot, 4 * deaf);
          }
        }
      }
    } catch (IntegrationException e) {
      RunException failure = model.failure(e, radau.time());
      throw model.culprit(e.state()).wired.blamed(failure);
    }
    publish(span);
    return span;
  }

  private boolean iterateEvents(double at) {
    boolean taken = model.iterateEvents(at, states);
    readStates();
    return taken;
  }

  private boolean complete() {
    System.arraycopy(radau.states(), 0, states, 0, states.length);
    return model.complete(radau.time(), states);
  }

  /** The next time event or the step's end, from the step's start. */
  private double nextStop(double time, double span) {
    double due = span;
    for (WiredUnit wired : units) {
      due = Math.min(due, wired.unit.nextEventTime() - time);
    }
    return due < span - resolution ? Math.max(0, due) : span;
  }

  /** Hands each member its moments and its energies. A discrete output is held. */
  private void publish(double span) {
    double[] integrals = radau.integrals();
    int first = 0;
    for (int m = 0; m < members.length; m++) {
      Equations own = members[m].equations;
      double[] held = units[m].unit.output();
      int count = own.outputs.length;
      for (int slot = 0; slot < own.mean.length; slot++) {
        int degree = slot / count;
        int output = slot % count;
        own.mean[slot] =
            units[m].description.outputs().get(output).discrete()
                ? (degree == 0 ? held[output] : 0)
                : integrals[degree * model.observed + first + output] / span;
      }
      first += count;
      own.supplied = integrals[model.outputs + 2 * m];
      own.dissipated = integrals[model.outputs + 2 * m + 1];
      own.steps = radau.attempts();
    }
  }
}

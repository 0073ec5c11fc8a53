package portsplit.master.integration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import portsplit.algebra.Legendre;
import portsplit.master.Plan;
import portsplit.master.coupling.InstantValues;
import portsplit.master.coupling.WiredUnit;
import portsplit.master.coupling.Wiring;
import portsplit.master.unit.Equations;
import portsplit.master.unit.Refusal;
import portsplit.model.Names;
import portsplit.model.Numbers;
import portsplit.model.RunException;
import portsplit.solver.Dynamics;
import portsplit.solver.IntegrationException;

/**
 * The equations of some units as one system, with the wiring between them solved at every point.
 * Times count from the start of the master's step.
 *
 * <p>The integrator observes the members' outputs, then each member's power and loss, and then the
 * power of each feed inside the system.
 */
final class JoinedEquations implements Dynamics {
  final Member[] members;
  final int outputs;
  final int observed;
  final int indicators;

  /** The feeds on ports inside the system, as the run's wiring has them. */
  final Wiring.Feed[] powered;

  /** The present point. */
  final double[] point;

  double time;

  private final Wiring inside;
  private final InstantValues instant;

  /** The {@link #powered} feeds as the wiring inside has them. */
  private final Wiring.Feed[] applied;

  private final Equations[] poweredTargets;
  private final double[] legendre;

  /** Whether the indicators see inputs that begin where the last step ended. */
  private final boolean reconstructs;

  private final double margin;
  private double origin;
  private double span;

  /** Why an algebraic loop had no solution at the last point; null if it had one. */
  private @Nullable RunException unsolved;

  JoinedEquations(List<WiredUnit> units, Plan plan, boolean cutAtEvents) {
    members = new Member[units.size()];
    int states = 0;
    for (int m = 0; m < members.length; m++) {
      members[m] = new Member(units.get(m), states, this);
      states += members[m].equations.states.length;
    }
    point = new double[states];
    inside = Wiring.inside(units, List.of(members));
    instant = new InstantValues(inside);
    powered = poweredFeeds(units.stream(), true);
    applied = poweredFeeds(Arrays.stream(inside.units), false);
    poweredTargets =
        Arrays.stream(powered)
            .map(f -> f.target.capabilities.equations())
            .toArray(Equations[]::new);
    outputs = Arrays.stream(members).mapToInt(member -> member.equations.outputs.length).sum();
    indicators = Arrays.stream(members).mapToInt(member -> member.equations.sides.length).sum();
    observed = outputs + 2 * members.length + powered.length;
    legendre = new double[plan.exchangedMoments() + 1];
    reconstructs = cutAtEvents && indicators > 0 && driven();
    margin = 2 * plan.resolution();
  }

  private static Wiring.Feed[] poweredFeeds(Stream<WiredUnit> units, boolean joined) {
    return units
        .flatMap(wired -> Arrays.stream(wired.feeds))
        .filter(feed -> feed.joined == joined && feed.powered())
        .toArray(Wiring.Feed[]::new);
  }

  /** Whether any input comes from outside. */
  boolean driven() {
    return Arrays.stream(members).anyMatch(Member::driven);
  }

  /** What the members declare. The integrator finds what the wiring adds. */
  int[][] dependencies() {
    List<int[]> all = new ArrayList<>();
    for (Member member : members) {
      for (int[] own : member.equations.dependencies()) {
        all.add(Arrays.stream(own).map(state -> member.first + state).toArray());
      }
    }
    return all.toArray(int[][]::new);
  }

  /** Begins a step of the master, with the inputs from outside that the members now hold. */
  void begin(double from, double length) {
    origin = from;
    span = length;
    for (Member member : members) {
      System.arraycopy(member.wired.u, 0, member.moments, 0, member.moments.length);
    }
    instant.guess();
  }

  /** Sets a point, and returns the time at which its signals are read. */
  private double moveTo(double at, double[] states, boolean continuous) {
    time = origin + at;
    System.arraycopy(states, 0, point, 0, point.length);
    Legendre.values(at / span, legendre);
    for (Member member : members) {
      member.follow(legendre, continuous);
      member.undefined = false;
    }
    // A table that jumps at either end of the step has its value from within the step.
    double inset = Math.min(margin, span / 2);
    return origin + Math.max(inset, Math.min(span - inset, at));
  }

  private boolean evaluate(double at, double[] states, boolean whole, boolean continuous) {
    double now = moveTo(at, states, continuous);
    unsolved = null;
    try {
      instant.solve(now);
      for (int m = 0; m < members.length; m++) {
        members[m].evaluate(inside.units[m].u, whole || inside.units[m].sent.length > 0);
      }
      return true;
    } catch (Member.Undefined e) {
      instant.guess();
    } catch (Refusal e) {
      unsolved = e.failure();
      instant.guess();
    }
    return false;
  }

  @Override
  public boolean rates(double at, double[] states, double[] rates) {
    if (!evaluate(at, states, false, false)) {
      return false;
    }
    for (Member member : members) {
      double[] own = member.equations.rates;
      System.arraycopy(own, 0, rates, member.first, own.length);
    }
    return true;
  }

  @Override
  public boolean directionalDerivative(double[] seed, double[] product) {
    return members.length == 1
        && inside.size == 0
        && members[0].equations.directionalDerivative(seed, product);
  }

  @Override
  public boolean observe(double at, double[] states, double[] values, double[] signs) {
    if (reconstructs && !evaluate(at, states, true, true)) {
      return false;
    } else if (reconstructs) {
      readIndicators(signs);
    }
    if (!evaluate(at, states, true, false)) {
      return false;
    } else if (!reconstructs) {
      readIndicators(signs);
    }
    int next = 0;
    for (int m = 0; m < members.length; m++) {
      Equations own = members[m].equations;
      System.arraycopy(own.outputs, 0, values, next, own.outputs.length);
      next += own.outputs.length;
      values[outputs + 2 * m] = own.power;
      values[outputs + 2 * m + 1] = own.loss;
    }
    for (int i = 0; i < applied.length; i++) {
      values[observed - applied.length + i] =
          applied[i].applied * poweredTargets[i].outputs[applied[i].conjugate];
    }
    return true;
  }

  private void readIndicators(double[] signs) {
    int next = 0;
    for (Member member : members) {
      double[] own = member.equations.indicators;
      System.arraycopy(own, 0, signs, next, own.length);
      next += own.length;
    }
  }

  /** Ends an accepted step of the integrator. Returns whether a member asks for an event. */
  boolean complete(double at, double[] states) {
    boolean asked = false;
    evaluate(at, states, true, false);
    for (Member member : members) {
      try {
        asked |= member.equations.complete(time, point, member.first, member.inputs);
      } catch (RunException e) {
        throw member.wired.blamed(e);
      }
    }
    return asked;
  }

  /** The event iteration among the members, for an event that does not end the master's step. */
  boolean iterateEvents(double at, double[] states) {
    return instant.iterateEvents(moveTo(at, states, reconstructs), true);
  }

  /** Why the integrator gave up at this time of the step, in the members' names. */
  RunException failure(IntegrationException failure, double at) {
    String when = Numbers.text(origin + at, 12);
    if (unsolved != null) {
      List<String> names = Arrays.stream(members).map(m -> m.description().name()).toList();
      return new RunException(
              "an algebraic loop among the units %s has no solution after t = %s s: %s"
                  .formatted(Names.some(names, 6), when, unsolved.finding()))
          .inherent();
    }
    Member member = culprit(failure.state());
    String cause;
    if (member.undefined) {
      cause = "the FMU discards even the shortest step" + member.equations.whyUndefined();
    } else {
      String state = member.equations.stateName(failure.state() - member.first);
      cause =
          switch (failure.kind()) {
            case UNDEFINED -> "the derivative of %s is not a finite number".formatted(state);
            case DIVERGES -> "%s changes too fast for even the shortest step".formatted(state);
            case CHATTERS ->
                "the derivative of %s keeps jumping without an event, and time hardly advances"
                    .formatted(state);
          };
    }
    String advice =
        failure.kind() == IntegrationException.Kind.CHATTERS
            ? "Try a larger tolerance, or the FMU's own solver if it has one"
            : "";
    return new RunException(
            "unit %s: the step at t = %s s fails: %s"
                .formatted(member.description().name(), when, cause),
            failure)
        .advising(advice);
  }

  /** The member that had no value at the last point, or else the one with this state. */
  Member culprit(int state) {
    Member owner = members[0];
    for (Member member : members) {
      if (member.undefined) {
        return member;
      }
      owner = member.first <= state && member.equations.states.length > 0 ? member : owner;
    }
    return owner;
  }
}

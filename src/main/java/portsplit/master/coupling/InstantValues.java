package portsplit.master.coupling;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Consumer;
import portsplit.master.unit.Capabilities.Trait;
import portsplit.master.unit.Refusal;
import portsplit.model.Names;
import portsplit.model.Numbers;
import portsplit.model.RunException;

/**
 * Makes inputs and outputs agree across all links at one instant: the consistent initial values,
 * and between steps the algebraic loops and the event iteration.
 */
public final class InstantValues {
  /** An event iteration with this many events for each unit has no end. */
  private static final int MOST_EVENTS = 100;

  private enum Change {
    NONE,
    EVENT,
    PASSED_ON
  }

  private final Wiring wiring;
  private final Feedthroughs graph;
  private final double[] outputs;
  private final double[] before;

  /** The units with feedthrough, in the order in which they take events. */
  private final WiredUnit[] units;

  /** Those that feed others, sources first. */
  private final WiredUnit[] feeders;

  private final NewtonIteration loop;
  private boolean started = true;
  private String lastChanged = "";

  /** Whether the last instant needed Newton's method, and that found its solution. */
  private boolean loopSolved;

  public InstantValues(Wiring wiring) {
    this.wiring = wiring;
    graph = new Feedthroughs(wiring);
    outputs = new double[wiring.size];
    before = new double[wiring.size];
    units = graph.eventOrder().toArray(WiredUnit[]::new);
    feeders = graph.feeders().toArray(WiredUnit[]::new);
    loop =
        new NewtonIteration(
            wiring, wired -> wired.feedsThrough, wired -> new double[0], this::evaluate, null, "");
  }

  /** Starts the units. Those whose start needs no inputs start first. */
  public void start(double time, double horizon) {
    started = false;
    Arrays.fill(outputs, Double.NaN);
    for (WiredUnit wired : wiring.units) {
      if (!wired.feedsThrough || wired.capabilities.response() != null) {
        wired.unit.start(wired.split != null || wired.sent.length == 0 ? 0 : horizon);
        wired.send(wired.present(), outputs);
      }
    }
    // An output is passed on only once its inputs are set, so that no unit sees a stale value.
    for (Feedthroughs.Source source : graph.sorted) {
      Wiring.feed(source.wired(), outputs, time, 0);
      outputs[source.column()] = evaluate(source.wired())[source.output()];
    }
    try {
      solve(time);
    } catch (Refusal e) {
      throw e.failure()
          .advising(
              "The start values form an algebraic loop; give its inputs start values near a"
                  + " solution");
    }
    for (WiredUnit wired : units) {
      evaluate(wired);
      try {
        if (wired.capabilities.response() == null) {
          wired.unit.start(0);
        }
      } catch (RunException e) {
        throw wired.blamed(e);
      }
    }
    started = true;
    loopSolved = false;
  }

  /**
   * After the start. A sample or an event acts on the value of one instant, so no shorter step
   * would mend an output that shows its inputs from before a jump.
   */
  public void askForFreshOutputs(Consumer<String> warn) {
    for (Feedthroughs.Source source : graph.reaching(Wiring.Term::sampled)) {
      if (!readAtInstants(source, true)) {
        warn.accept(
            "%s is sampled before it shows its new inputs, since its FMU cannot take a short step; that can delay it by a whole period"
                .formatted(source.name()));
      }
    }
    graph.reaching(InstantValues::causesEvents).forEach(source -> readAtInstants(source, false));
  }

  private static boolean readAtInstants(Feedthroughs.Source source, boolean bySample) {
    return source.wired().unit.readAtInstants(source.wired().outputOf(source.output()), bySample);
  }

  private static boolean causesEvents(Wiring.Term term) {
    WiredUnit reader = term.target;
    return !term.powered()
        && (reader.input(term.input).stepwise()
            || Double.isFinite(reader.unit.nextEventTime())
            || (reader.capabilities.has(Trait.EVENTS) && reader.capabilities.equations() != null));
  }

  /** Takes the units' present outputs for the first guess of the next {@link #solve}. */
  public void guess() {
    for (WiredUnit wired : wiring.units) {
      wired.shown = wired.present();
      wired.send(wired.shown, outputs);
    }
  }

  /**
   * Leaves the inputs of this instant in each unit's {@code u}, and takes no event.
   *
   * @throws Refusal if an algebraic loop has no solution
   */
  public void solve(double time) {
    if (loopSolved || !substitute(time)) {
      boolean fresh = !loopSolved;
      loopSolved = false;
      loop.solve(outputs, time, 0, fresh);
      loop.solution(outputs);
      loopSolved = true;
    }
  }

  /**
   * Between steps: the event iteration. Leaves the inputs of this instant in each unit's {@code u},
   * and its outputs in {@code shown}. Returns whether there was an event.
   *
   * @param toTheEnd false to go on after a few events, as a master that holds its inputs would
   */
  public boolean iterateEvents(double time, boolean toTheEnd) {
    guess();
    if (units.length == 0) {
      wiring.feed(outputs, time, 0);
      return false;
    }
    int events = 0;
    agree(time);
    while (toTheEnd || events < 2 * units.length) {
      Change change = changeFirst();
      if (change == Change.NONE) {
        break;
      }
      agree(time);
      if (change == Change.EVENT && ++events == MOST_EVENTS * units.length) {
        throw endless(time);
      }
    }
    for (WiredUnit wired : units) {
      wired.shown = evaluate(wired);
    }
    return events > 0;
  }

  /** Names the outputs that go on changing. */
  private RunException endless(double time) {
    Set<String> changing = new LinkedHashSet<>();
    Set<String> busy = new LinkedHashSet<>();
    for (int event = 0; event < 4 * units.length; event++) {
      double[] earlier = outputs.clone();
      changeFirst();
      agree(time);
      busy.add("unit " + lastChanged);
      for (int k = 0; k < outputs.length; k++) {
        if (outputs[k] != earlier[k]) {
          changing.add(PortSystem.outputName(wiring, k));
        }
      }
    }
    return new RunException(
            "events follow each other without end at t = %s s, and keep changing %s"
                .formatted(
                    Numbers.text(time, 12), Names.some(changing.isEmpty() ? busy : changing, 6)))
        .advising("Give that loop a hysteresis, a lag or a delay")
        .inherent();
  }

  private void agree(double time) {
    try {
      solve(time);
    } catch (Refusal e) {
      // A loop through a switch may have no solution before its event. One pass then stands for it.
      wiring.feed(outputs, time, 0);
    }
  }

  /** One at a time and sources first, since an event changes the inputs of those that follow. */
  private Change changeFirst() {
    for (WiredUnit wired : units) {
      try {
        if (wired.unit.takeEvent(wired.u)) {
          lastChanged = wired.description.name();
          return Change.EVENT;
        } else if (wired.unit.passOn(wired.u)) {
          return Change.PASSED_ON;
        }
      } catch (RunException e) {
        throw wired.blamed(e);
      }
    }
    return Change.NONE;
  }

  private double[] evaluate(WiredUnit wired) {
    try {
      return wired.slots(
          started ? wired.unit.outputAt(wired.u) : wired.unit.initialOutput(wired.u));
    } catch (RunException e) {
      throw wired.blamed(e);
    }
  }

  /**
   * Passes values on until none changes. In an algebraic loop that fails, and leaves the outputs as
   * they were.
   */
  private boolean substitute(double time) {
    System.arraycopy(outputs, 0, before, 0, outputs.length);
    for (int pass = 0; pass <= wiring.size + 1; pass++) {
      boolean changed = false;
      for (WiredUnit wired : feeders) {
        Wiring.feed(wired, outputs, time, 0);
        double[] own = evaluate(wired);
        for (int k = 0; k < wired.sent.length; k++) {
          changed |= Double.compare(outputs[wired.firstSent + k], own[wired.sent[k]]) != 0;
        }
        wired.send(own, outputs);
      }
      if (!changed) {
        wiring.feed(outputs, time, 0);
        return true;
      }
    }
    System.arraycopy(before, 0, outputs, 0, outputs.length);
    return false;
  }
}

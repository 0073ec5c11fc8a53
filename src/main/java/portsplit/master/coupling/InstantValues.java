package portsplit.master.coupling;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import portsplit.master.unit.Capabilities;
import portsplit.model.RunException;

/** Makes inputs and outputs agree across all links at one instant: at the start, and in a row. */
public final class InstantValues {
  private final Wiring wiring;
  private final double[] outputs;
  private final double[] before;

  /** Those of the {@link #units} with feedthrough that feed others, sources first. */
  private final WiredUnit[] order;

  private final WiredUnit[] units;
  private final NewtonIteration loop;
  private boolean started;
  private boolean loopSolved;

  public InstantValues(Wiring wiring) {
    this.wiring = wiring;
    outputs = new double[wiring.size];
    before = new double[wiring.size];
    units =
        Arrays.stream(wiring.units).filter(InstantValues::feedsThrough).toArray(WiredUnit[]::new);
    order = sorted().stream().map(Source::wired).distinct().toArray(WiredUnit[]::new);
    loop =
        new NewtonIteration(
            wiring,
            InstantValues::feedsThrough,
            wired -> new double[0],
            this::evaluate,
            "The start values form an algebraic loop; give its inputs start values near a"
                + " solution");
  }

  /** A wired output. */
  private record Source(WiredUnit wired, int output) {
    int column() {
      return wired.column(output);
    }

    /** The outputs that feed through to it. */
    Iterator<Source> dependencies() {
      List<Integer> inputs = wired.output(output).dependencies();
      return Arrays.stream(wired.terms)
          .filter(term -> feedsThrough(term.source) && inputs.contains(term.input))
          .map(term -> new Source(term.source, term.output))
          .iterator();
    }
  }

  private static boolean feedsThrough(WiredUnit wired) {
    return wired.capabilities.has(Capabilities.Trait.FEEDTHROUGH);
  }

  /** The outputs, each after those that it depends on. A loop is cut where the search closes it. */
  private List<Source> sorted() {
    List<Source> sorted = new ArrayList<>();
    Set<Source> seen = new HashSet<>();
    Deque<Source> path = new ArrayDeque<>();
    Deque<Iterator<Source>> waiting = new ArrayDeque<>();
    waiting.push(
        Arrays.stream(units)
            .flatMap(wired -> Arrays.stream(wired.sent).mapToObj(i -> new Source(wired, i)))
            .toList()
            .iterator());
    while (!path.isEmpty() || waiting.element().hasNext()) {
      if (!waiting.element().hasNext()) {
        waiting.pop();
        sorted.add(path.pop());
        continue;
      }
      Source next = waiting.element().next();
      if (seen.add(next)) {
        path.push(next);
        waiting.push(next.dependencies());
      }
    }
    return sorted;
  }

  /**
   * Starts the units. Those that need no inputs for that start first; the others get consistent
   * initial values first.
   */
  public void start(double time, double horizon) {
    Arrays.fill(outputs, Double.NaN);
    for (WiredUnit wired : wiring.units) {
      if (!feedsThrough(wired) || wired.capabilities.response() != null) {
        wired.unit.start(wired.split != null || wired.sent.length == 0 ? 0 : horizon);
        wired.send(wired.present(), outputs);
      }
    }
    // An output is passed on only once its inputs are set, so that no unit sees a stale value.
    for (Source source : sorted()) {
      Wiring.feed(source.wired, outputs, time, 0);
      outputs[source.column()] = evaluate(source.wired)[source.output];
    }
    if (!substitute(time)) {
      loop.solve(outputs, time, 0, true);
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
  }

  /**
   * Leaves the inputs of this instant in each unit's {@code u}, and its outputs in {@code shown}.
   */
  public void row(double time) {
    show(time, true);
  }

  /** The same, but it takes no event, so that the run goes on as if nobody had looked. */
  public void look(double time) {
    show(time, false);
  }

  private void show(double time, boolean withEvents) {
    for (WiredUnit wired : wiring.units) {
      wired.shown = wired.present();
      wired.send(wired.shown, outputs);
    }
    if (units.length == 0) {
      wiring.feed(outputs, time, 0);
      return;
    }
    // A relay that feeds itself could switch without end.
    int events = 0;
    do {
      agree(time);
    } while (withEvents && events++ < 2 * order.length && takeFirstEvent());
    for (WiredUnit wired : units) {
      if (withEvents && wired.sent.length == 0) {
        takeEvent(wired);
      }
      wired.shown = evaluate(wired);
    }
  }

  /** Solves for the instant's values, with no event. */
  private void agree(double time) {
    if (!substitute(time)) {
      try {
        loop.solve(outputs, time, 0, !loopSolved);
        loopSolved = true;
      } catch (RunException e) {
        // A loop through a switch may have no solution at an instant. The row then shows one pass.
        loopSolved = false;
        wiring.feed(outputs, time, 0);
        if (Arrays.stream(units).anyMatch(wired -> wired.failed)) {
          throw e;
        }
      }
    }
  }

  /** One at a time and sources first, since an event changes the inputs of those that follow. */
  private boolean takeFirstEvent() {
    for (WiredUnit wired : order) {
      if (takeEvent(wired)) {
        return true;
      }
    }
    return false;
  }

  private boolean takeEvent(WiredUnit wired) {
    try {
      return wired.unit.takeEvent(wired.u);
    } catch (RunException e) {
      throw wired.blamed(e);
    }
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
      for (WiredUnit wired : order) {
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

package portsplit.master;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import portsplit.model.Internal;
import portsplit.model.Network;
import portsplit.model.Numbers;
import portsplit.model.PortPosition;
import portsplit.model.RunException;
import portsplit.model.UnitSpec;
import portsplit.model.Variable;

/** Runs a scheme's table of stages over open units, once. The caller closes the units. */
@Internal
public final class Master {
  private final Plan plan;
  private final Network network;
  private final Stage[] stages;
  private final Wiring wiring;
  private final WiredUnit[] split;
  private final WiredUnit[] foreign;
  private final Ledger ledger;
  private final Recorder recorder;
  private final CoupledStage coupled;
  private final InstantValues instant;
  private final InputChecks inputs;
  private final Verdict verdict;
  private final List<String> notes = new ArrayList<>();
  private final long steps;
  private final double lastStep;
  private long done;

  /** The bits of the time that the run has reached. */
  private final AtomicLong reached = new AtomicLong();

  private @Nullable StepControl control;
  private volatile boolean cancelled;

  /** Wires the units, and refuses a network or plan that does not fit them. */
  public Master(Network network, List<? extends Unit> units, Plan plan) {
    this.plan = plan;
    this.network = network;
    stages = plan.scheme().stages().toArray(Stage[]::new);
    reached.set(Double.doubleToRawLongBits(plan.start()));
    steps = plan.steps();
    lastStep = plan.lastStep();
    Map<String, List<String>> sources = network.sources();
    List<WiredUnit> all = new ArrayList<>();
    for (Unit unit : units) {
      UnitDescription description = unit.description();
      all.add(
          new WiredUnit(
              unit, isSplit(description), sources.getOrDefault(description.name(), List.of())));
      if (description.fixedStep() && plan.controlled()) {
        throw plan.place()
            .error(
                "unit %s cannot vary its step, so give a step instead of a tolerance"
                    .formatted(description.name()));
      }
      if (description.fixedStep() && steps > 1 && lastStep != plan.step()) {
        throw plan.place()
            .error(
                "unit %s cannot vary its step, so the run must be a whole number of steps; set stop to %s"
                    .formatted(
                        description.name(), Numbers.text(plan.start() + steps * plan.step(), 14)));
      }
    }
    wiring =
        new Wiring(network, all, plan.scheme() == Scheme.MOMENTS ? plan.exchangedMoments() : 0);
    split = all.stream().filter(wired -> wired.split != null).toArray(WiredUnit[]::new);
    foreign = all.stream().filter(WiredUnit::foreign).toArray(WiredUnit[]::new);
    ledger = new Ledger(wiring, plan);
    recorder = new Recorder(wiring, ledger, plan.record(), this::notFinite);
    instant = new InstantValues(wiring);
    inputs = new InputChecks(wiring, plan, notes::add);
    coupled = new CoupledStage(wiring);
    verdict = new Verdict(plan, wiring);
  }

  private boolean isSplit(UnitDescription unit) {
    return switch (stages[0].split()) {
      case ALL -> true;
      case FAST -> plan.fast().contains(unit.name());
      case NONE -> false;
    };
  }

  /**
   * A recorded value that is not finite gets a warning. But our extrapolation may have left the
   * unit's domain, as under a square root, so then the attempt fails and gives way to holding.
   */
  private void notFinite(WiredUnit wired, String message) {
    for (UnitSpec spec : network.units()) {
      if (spec instanceof UnitSpec.OfFmu fmu
          && fmu.method() == null
          && Arrays.stream(wired.terms)
              .map(term -> term.source)
              .filter(source -> source != wired && source.extrapolator.acted())
              .anyMatch(source -> source.description.name().equals(fmu.name()))) {
        throw wired.blamed(new RunException(message));
      }
    }
    notes.add(message);
  }

  /** The recorded variables, in the order of each row. */
  public List<Variable> columns() {
    return recorder.columns();
  }

  /** The ports whose position this recorded variable is. */
  public List<PortPosition> positionsIn(String column) {
    return recorder.positionsIn(column);
  }

  /** Reads the last row's stored, supplied and dissipated energy, and its coupling residual. */
  public Unit.Probe balance() {
    return ledger::read;
  }

  /** What can be said without running: a summary with no steps and no residuals. */
  public Summary outlook() {
    return verdict.summary(ledger, 0, List.of(), 0, null);
  }

  /** What can be said of a run that failed with this message, up to its last row. */
  public Summary failure(String message) {
    return summary(0).withVerdict("Failed: " + message);
  }

  /** After a failure: the units in whose calls it arose. None if it was the wiring's. */
  public List<String> suspects() {
    return Arrays.stream(wiring.units)
        .filter(wired -> wired.failed)
        .map(wired -> wired.description.name())
        .toList();
  }

  /** The units whose outputs have been extrapolated so far. */
  public List<String> extrapolated() {
    return Arrays.stream(wiring.units)
        .filter(wired -> wired.extrapolator.acted())
        .map(wired -> wired.description.name())
        .toList();
  }

  public boolean cancelled() {
    return cancelled;
  }

  /** The share of the run that is done. Any thread may ask. */
  public double progress() {
    return (reached() - plan.start()) / (plan.stop() - plan.start());
  }

  /** Makes the run fail after the present step. Any thread may call this. */
  public void cancel() {
    cancelled = true;
  }

  /** Runs from start to stop on at most this many threads, and hands each row to the observer. */
  public Summary run(Consumer<Row> observer, int threads) {
    instant.start(
        plan.start(),
        plan.scheme().dissipative() && !plan.controlled() ? stages[0].length() * length(0) : 0);
    List<WiredUnit> others =
        Arrays.stream(wiring.units).filter(wired -> wired.split == null).toList();
    long began = System.nanoTime();
    try (var free = new UnitThreads(List.of(split), threads);
        var driven = new UnitThreads(others, threads)) {
      record(observer, plan.start(), free, driven);
      inputs.check(plan.start());
      if (plan.controlled()) {
        controlledLoop(observer, free, driven);
      } else {
        loop(observer, free, driven);
      }
    } catch (RunException e) {
      throw blewUp(e)
          ? e.followedBy(
              plan.scheme() + " has created energy without bound; use strang, or a smaller step.")
          : e;
    }
    double seconds = (System.nanoTime() - began) * 1e-9;
    for (WiredUnit wired : wiring.units) {
      if (!Double.isNaN(wired.unit.stoppedAt())) {
        notes.add(
            "unit %s asked to stop at t = %s s, so the run ends at t = %s s"
                .formatted(
                    wired.description.name(),
                    Numbers.text(wired.unit.stoppedAt()),
                    Numbers.text(reached())));
      }
      wired.unit.finish();
    }
    if (control != null) {
      control.shortfall().ifPresent(notes::add);
    }
    return summary(seconds);
  }

  private Summary summary(double seconds) {
    return verdict.summary(
        ledger, done, notes, seconds, control == null ? null : control.estimate());
  }

  private double reached() {
    return Double.longBitsToDouble(reached.getOpaque());
  }

  private void stepped(double end) {
    inputs.check(end);
    done++;
    reached.setOpaque(Double.doubleToRawLongBits(end));
  }

  private void record(Consumer<Row> observer, double time, UnitThreads free, UnitThreads driven) {
    free.readLedgers();
    driven.readLedgers();
    ledger.balance(time);
    instant.row(time);
    observer.accept(recorder.read(time));
    if (cancelled) {
      throw new RunException("interrupted at t = " + Numbers.text(time) + " s");
    }
  }

  private void controlledLoop(Consumer<Row> observer, UnitThreads free, UnitThreads driven) {
    var chooser = new StepControl(network, wiring, coupled, plan);
    control = chooser;
    StepLadder ladder = chooser.ladder;
    for (boolean ending = stopAsked(); !ending; ) {
      chooser.choose();
      double time = ladder.time();
      double span = ladder.span();
      double end = ladder.end();
      boolean row = ladder.endsInRow();
      driven.advance(time, span, 1, chooser.next());
      coupled.learn();
      ledger.book(span);
      chooser.observe(time, span);
      stepped(end);
      ending = end == plan.stop() || stopAsked();
      if (row || ending || cancelled) {
        record(observer, end, free, driven);
      } else {
        ledger.audit(end);
      }
    }
  }

  private boolean blewUp(RunException failure) {
    return failure.getCause() == null
        && !cancelled
        && !plan.scheme().dissipative()
        && ledger.energy().couplingResidual() > 1e6 * ledger.turnover();
  }

  private void loop(Consumer<Row> observer, UnitThreads free, UnitThreads driven) {
    double nextRow = nextRow(plan.start());
    boolean joinable = stages.length > 1 && stages[0].kind() == Stage.Kind.FREE;
    boolean joined = false;
    boolean ending = stopAsked();
    for (long i = 0; !ending; i++) {
      double time = time(i);
      double h = length(i);
      double end = time(i + 1);
      boolean row = false;
      for (int s = joined ? 1 : 0; s < stages.length; s++) {
        boolean last = s == stages.length - 1;
        if (last) {
          row = end >= nextRow || i + 1 == steps || cancelled || stopAsked();
          // With no row between them, the free halves of two steps are one call.
          joined = joinable && !row && length(i + 1) == h;
        }
        Stage stage = stages[s];
        double from = time + stage.from() * h;
        double span = stage.length() * h;
        if (stage.kind() == Stage.Kind.FREE) {
          free.advance(from, span, last && joined ? 2 : 1, 0);
        } else {
          couple(stage, driven, from, span, stage.length() * (last ? length(i + 1) : h));
        }
      }
      stepped(end);
      ending = i + 1 == steps || stopAsked();
      if (row || ending) {
        record(observer, end, free, driven);
        nextRow = nextRow(end);
      } else {
        ledger.audit(end);
      }
    }
  }

  private void couple(Stage stage, UnitThreads driven, double time, double span, double horizon) {
    if (stage.kind() == Stage.Kind.COUPLED) {
      coupled.solve(time, span);
      for (WiredUnit wired : split) {
        Objects.requireNonNull(wired.split).kick(span, wired.u);
      }
      driven.advance(time, span, 1, horizon);
      coupled.learn();
    } else if (stage.kind() == Stage.Kind.HELD) {
      wiring.feed(wiring.presentOutputs(), time, span);
      driven.advance(time, span, 1, 0);
    } else {
      double[] outputs = wiring.presentOutputs();
      for (WiredUnit wired : wiring.units) {
        Wiring.feed(wired, outputs, time, span);
        wired.unit.advance(time, span, wired.u, 0);
        wired.send(wired.present(), outputs);
      }
    }
    ledger.book(span);
  }

  private double time(long step) {
    return step >= steps ? plan.stop() : plan.start() + step * plan.step();
  }

  private double length(long step) {
    return step >= steps - 1 ? lastStep : plan.step();
  }

  /** The first multiple of the interval after this time, less a margin for rounding. */
  private double nextRow(double time) {
    if (plan.interval() <= plan.step()) {
      return time;
    }
    double margin = Math.max(plan.rounding(), 1e-9 * plan.step());
    double rows = Math.floor((time - plan.start() + margin) / plan.interval()) + 1;
    return plan.start() + rows * plan.interval() - margin;
  }

  private boolean stopAsked() {
    for (WiredUnit wired : foreign) {
      if (!Double.isNaN(wired.unit.stoppedAt())) {
        return true;
      }
    }
    return false;
  }
}

package portsplit.master;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import portsplit.master.control.ErrorControl;
import portsplit.master.control.KnownInstants;
import portsplit.master.control.Schedule;
import portsplit.master.control.StepControl;
import portsplit.master.coupling.CoupledStage;
import portsplit.master.coupling.InputChecks;
import portsplit.master.coupling.InstantValues;
import portsplit.master.coupling.UnitThreads;
import portsplit.master.coupling.WiredUnit;
import portsplit.master.coupling.Wiring;
import portsplit.master.ledger.Ledger;
import portsplit.master.unit.Unit;
import portsplit.master.unit.UnitDescription;
import portsplit.model.Internal;
import portsplit.model.Network;
import portsplit.model.Numbers;
import portsplit.model.PortPosition;
import portsplit.model.RunException;
import portsplit.model.UnitSpec;
import portsplit.model.Variable;

/**
 * Steps open units from a plan's start to its stop, once: {@link #start}, {@link #step} until that
 * is over, and {@link #finish}. The caller closes the units.
 */
@Internal
public final class Master implements AutoCloseable {
  /** Other tools' FMUs may take far more steps than their motion needs, and are slow to read. */
  private static final int FOREIGN_SAMPLES = 16_000;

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
  private final Schedule schedule;
  private final KnownInstants known;
  private final List<String> notes = new ArrayList<>();

  private long done;

  /** The bits of the time that the run has reached. */
  private final AtomicLong reached = new AtomicLong();

  private StepControl control = StepControl.FIXED;
  private Consumer<Row> observer = row -> {};

  /** The units that the scheme splits, and the others. */
  private UnitThreads free = UnitThreads.NONE;

  private UnitThreads driven = UnitThreads.NONE;
  private double nextRow;
  private @Nullable Extremes extremes;
  private double nextSample;

  /** Whether the split units have already taken the first free half of the next step. */
  private boolean ahead;

  private boolean over;
  private long began;
  private double seconds;
  private volatile boolean cancelled;

  /** Wires the units, and refuses a network or plan that does not fit them. */
  public Master(Network network, List<? extends Unit> units, Plan plan) {
    this.plan = plan;
    this.network = network;
    stages = plan.scheme().stages().toArray(Stage[]::new);
    reached.set(Double.doubleToRawLongBits(plan.start()));

    Map<String, List<String>> sources = network.sources();
    List<WiredUnit> all = new ArrayList<>();
    for (Unit unit : units) {
      UnitDescription description = unit.description();
      all.add(
          new WiredUnit(
              unit, isSplit(description), sources.getOrDefault(description.name(), List.of())));
      plan.checkStepOf(description);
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
    schedule = new Schedule(plan);
    known = new KnownInstants(wiring, plan, schedule);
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

  /** Has the run follow the extremes of its columns. Call it before the start. */
  public Extremes extremes() {
    extremes =
        extremes == null
            ? new Extremes(columns(), recorder.tables(), !plan.rowsShowAll())
            : extremes;
    return extremes;
  }

  /** What the run has come to so far. */
  public Findings findings() {
    return new Findings(
        plan, wiring, ledger, done, List.copyOf(notes), seconds, control.estimate());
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
  public void run(Consumer<Row> rows, int threads) {
    try {
      start(rows, threads);
      while (!over) {
        step();
      }
      finish();
    } finally {
      close();
    }
  }

  /** Finds consistent initial values, and writes the first row. */
  public void start(Consumer<Row> rows, int threads) {
    observer = rows;
    schedule.propose(Double.POSITIVE_INFINITY, known.after(plan.start()));
    boolean solving = plan.scheme().dissipative() && !plan.controlled();
    instant.start(plan.start(), solving ? stages[0].length() * schedule.span() : 0);
    began = System.nanoTime();
    free = new UnitThreads(List.of(split), threads);
    driven =
        new UnitThreads(
            Arrays.stream(wiring.units).filter(wired -> wired.split == null).toList(), threads);
    record(plan.start());
    inputs.check(plan.start());
    if (plan.controlled()) {
      control = new ErrorControl(network, wiring, coupled, plan, schedule);
    }
    over = stopAsked();
  }

  /** Whether the run has reached its stop, or a unit has asked to end it. */
  public boolean over() {
    return over;
  }

  /** Takes one step through the scheme's table of stages, and writes a row if one is due. */
  public void step() {
    schedule.propose(control.proposed(), known.after(schedule.time()));
    for (int s = ahead ? 1 : 0; s < stages.length; s++) {
      Stage stage = stages[s];
      boolean last = s == stages.length - 1;
      if (stage.kind() == Stage.Kind.FREE) {
        // With no row between them, the free halves of two steps are one call.
        ahead = last && !rowDue() && nextSpan() == schedule.span();
        free.advance(from(stage), span(stage), ahead ? 2 : 1, 0);
      } else if (stage.kind() == Stage.Kind.COUPLED) {
        couple(stage, last);
      } else {
        exchange(stage);
      }
    }
    double end = schedule.end();
    control.observe(schedule.time(), schedule.span());
    inputs.check(end);
    done++;
    reached.setOpaque(Double.doubleToRawLongBits(end));
    over = end == plan.stop() || stopAsked();
    if (!ahead && rowDue()) {
      record(end);
    } else {
      ledger.audit(end);
      sample(end);
    }
    schedule.advance();
  }

  /** Solves the wiring, for ever shorter steps until one is accepted, and has all units commit. */
  private void couple(Stage stage, boolean last) {
    StepControl.Judgement judgement;
    do {
      coupled.solve(from(stage), span(stage));
      judgement = control.judge();
      if (judgement == StepControl.Judgement.REJECTED) {
        schedule.halve();
      }
    } while (judgement != StepControl.Judgement.ACCEPTED);
    double span = span(stage);
    for (WiredUnit wired : split) {
      Objects.requireNonNull(wired.split).kick(span, wired.u);
    }
    driven.advance(from(stage), span, 1, last ? stage.length() * nextSpan() : span);
    coupled.learn();
    ledger.book(span);
  }

  /** A stage of Jacobi or Gauss-Seidel, whose inputs hold old outputs. */
  private void exchange(Stage stage) {
    double time = from(stage);
    double span = span(stage);
    double[] outputs = wiring.presentOutputs();
    if (stage.kind() == Stage.Kind.HELD) {
      wiring.feed(outputs, time, span);
      driven.advance(time, span, 1, 0);
    } else {
      for (WiredUnit wired : wiring.units) {
        Wiring.feed(wired, outputs, time, span);
        wired.unit.commit(time, span, wired.u, 0);
        wired.send(wired.present(), outputs);
      }
    }
    ledger.book(span);
  }

  private double from(Stage stage) {
    return schedule.time() + stage.from() * schedule.span();
  }

  private double span(Stage stage) {
    return stage.length() * schedule.span();
  }

  private double nextSpan() {
    return schedule.next(control.proposed(), known.after(schedule.end()));
  }

  private boolean rowDue() {
    double end = schedule.end();
    return (schedule.endsOnGrid() && end >= nextRow)
        || end == plan.stop()
        || cancelled
        || stopAsked();
  }

  private void record(double time) {
    free.readLedgers();
    driven.readLedgers();
    ledger.balance(time);
    instant.row(time);
    observer.accept(read(time));
    if (cancelled) {
      throw new RunException("interrupted at t = " + Numbers.text(time) + " s");
    }
    nextRow = plan.rowAfter(time);
  }

  /** Under a tolerance, steps are short where the motion is fast, so the extremes see each. */
  private void sample(double time) {
    if (extremes != null && plan.controlled() && time >= nextSample) {
      driven.readLedgers();
      instant.look(time);
      read(time);
    }
  }

  private Row read(double time) {
    Row row = recorder.read(time);
    if (extremes != null) {
      extremes.add(row);
      nextSample =
          foreign.length > 0 ? time + (plan.stop() - plan.start()) / FOREIGN_SAMPLES : time;
    }
    return row;
  }

  /** Ends a run that went well. */
  public void finish() {
    close();
    seconds = (System.nanoTime() - began) * 1e-9;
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
    control.shortfall().ifPresent(notes::add);
  }

  /** The time that the run has reached. Any thread may ask. */
  public double reached() {
    return Double.longBitsToDouble(reached.getOpaque());
  }

  private boolean stopAsked() {
    for (WiredUnit wired : foreign) {
      if (!Double.isNaN(wired.unit.stoppedAt())) {
        return true;
      }
    }
    return false;
  }

  /** Ends its threads. */
  @Override
  public void close() {
    free.close();
    driven.close();
  }
}

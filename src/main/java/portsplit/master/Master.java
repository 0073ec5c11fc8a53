package portsplit.master;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import portsplit.master.control.ErrorControl;
import portsplit.master.control.KnownInstants;
import portsplit.master.control.Schedule;
import portsplit.master.control.StepAttempts;
import portsplit.master.control.StepControl;
import portsplit.master.coupling.CoupledStage;
import portsplit.master.coupling.InputChecks;
import portsplit.master.coupling.InstantValues;
import portsplit.master.coupling.StiffLinks;
import portsplit.master.coupling.UnitThreads;
import portsplit.master.coupling.WiredUnit;
import portsplit.master.coupling.Wiring;
import portsplit.master.integration.ContinuousSystem;
import portsplit.master.joint.Joints;
import portsplit.master.ledger.Ledger;
import portsplit.master.unit.Capabilities.Trait;
import portsplit.master.unit.Refusal;
import portsplit.master.unit.Unit;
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

  private final Plan plan;
  private final Network network;
  private final Stage[] stages;
  private final Wiring wiring;
  private final WiredUnit[] split;
  private final WiredUnit[] foreign;
  private final Joints joints;
  private final Ledger ledger;
  final Recorder recorder;
  private final RowWriter rows;
  private final CoupledStage coupled;
  private final InstantValues instant;
  private final InputChecks inputs;
  private final StiffLinks stiff;
  private final Schedule schedule;
  final KnownInstants known;
  private final StepAttempts attempts;
  private final ContinuousSystem[] systems;

  /** Whether steps end at events. Jacobi's do not, nor those of a unit that cannot vary them. */
  private final boolean cutAtEvents;

  /** Whether an instant's inputs may cause an event, so that every step ends in a look for one. */
  private final boolean eventful;

  private final List<String> notes = new ArrayList<>();

  private long done;

  /** The bits of the time that the run has reached. */
  private final AtomicLong reached = new AtomicLong();

  private StepControl control = StepControl.FIXED;

  /** The units that the scheme splits, and the others. */
  private UnitThreads free = UnitThreads.NONE;

  private UnitThreads driven = UnitThreads.NONE;
  private @Nullable ComparedValues compared;

  /** Whether the split units have already taken the first free half of the next step. */
  private boolean ahead;

  private boolean over;
  private long began;
  private double seconds;
  private volatile boolean cancelled;

  /** Wires the units, and refuses a network or plan that does not fit them. */
  public Master(Network given, List<? extends Unit> opened, Plan plan) {
    this.plan = plan;
    joints = new Joints(given, opened, plan);
    network = joints.wired(given);
    List<Unit> units = Stream.<Unit>concat(opened.stream(), joints.units.stream()).toList();
    cutAtEvents =
        plan.scheme().dissipative()
            && units.stream()
                .map(Unit::description)
                .noneMatch(unit -> unit.fixedStep() || unit.selfCoupling());
    // A free half step cannot be taken back, so nothing is split where an event may cut a step.
    boolean whole = cutAtEvents && Trait.INTERRUPTS.inAny(units);
    stages = (whole ? Scheme.MIDPOINT : plan.scheme()).stages().toArray(Stage[]::new);
    eventful = Trait.EVENTS.inAny(units);
    reached.set(Double.doubleToRawLongBits(plan.start()));

    List<WiredUnit> all = UnitRoles.of(network, units, plan, stages[0]);
    wiring =
        new Wiring(network, all, plan.scheme() == Scheme.MOMENTS ? plan.exchangedMoments() : 0);
    systems = ContinuousSystem.of(wiring, plan, cutAtEvents).toArray(ContinuousSystem[]::new);
    split = all.stream().filter(wired -> wired.split != null).toArray(WiredUnit[]::new);
    foreign = all.stream().filter(WiredUnit::foreign).toArray(WiredUnit[]::new);
    ledger = new Ledger(wiring, plan);
    recorder = new Recorder(wiring, ledger, plan.record(), this::notFinite);
    rows = new RowWriter(plan, recorder, foreign.length > 0);
    instant = new InstantValues(wiring);
    inputs = new InputChecks(wiring, plan, cutAtEvents, notes::add);
    stiff = new StiffLinks(wiring, plan, notes::add);
    coupled = new CoupledStage(wiring);
    schedule = new Schedule(plan);
    known = new KnownInstants(wiring, plan, cutAtEvents);
    attempts = new StepAttempts(wiring, plan, schedule, coupled, List.of(systems), cutAtEvents);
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
    return rows.extremes();
  }

  /** Whether error control bounds this run's error. If not, only another run can measure it. */
  public boolean bounded() {
    return ErrorControl.bounds(wiring);
  }

  /** What such another run is to be compared by. Call it before the start. */
  public ComparedValues compared() {
    compared = compared == null ? new ComparedValues(plan, wiring, recorder) : compared;
    return compared;
  }

  /** The steps that such another run is to halve. */
  public StepHistory stepsToRefine() {
    return control.toRefine();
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
  public void run(Consumer<Row> observer, int threads) {
    try {
      start(observer, threads);
      while (!over) {
        step();
      }
      finish();
    } finally {
      close();
    }
  }

  /** Finds consistent initial values, and writes the first row. */
  public void start(Consumer<Row> observer, int threads) {
    rows.observer = observer;
    schedule.propose(Double.POSITIVE_INFINITY, known.after(plan.start()));
    boolean solving = plan.scheme().dissipative() && !plan.controlled();
    instant.start(plan.start(), solving ? stages[0].length() * schedule.span() : 0);
    instant.askForFreshOutputs(notes::add);
    began = System.nanoTime();
    free = new UnitThreads(List.of(split), threads);
    driven =
        new UnitThreads(
            Arrays.stream(wiring.units).filter(wired -> wired.split == null).toList(), threads);
    joints.start(wiring, notes::add);
    iterateEvents(plan.start());
    if (joints.findForces(wiring, coupled, schedule.span())) {
      iterateEvents(plan.start());
    }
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
    schedule.propose(control.proposed(schedule.time()), known.after(schedule.time()));
    for (int s = ahead ? 1 : 0; s < stages.length; s++) {
      Stage stage = stages[s];
      boolean last = s == stages.length - 1;
      if (stage.kind() == Stage.Kind.FREE) {
        // With no row between them, the free halves of two steps are one call.
        ahead =
            last
                && !instantNeeded()
                && schedule.end() < known.pause - plan.resolution()
                && nextSpan() == schedule.span();
        free.advance(from(stage), span(stage), ahead ? 2 : 1, 0);
      } else if (stage.kind() == Stage.Kind.COUPLED) {
        couple(stage, last);
      } else {
        exchange(stage);
      }
    }
    double end = schedule.end();
    if (control.taken() && compared != null) {
      compared.noteJump(schedule.time(), end);
    }
    inputs.check(end);
    done++;
    reached.setOpaque(Double.doubleToRawLongBits(end));
    if (!ahead && instantNeeded()) {
      iterateEvents(end);
    }
    over = end == plan.stop() || stopAsked();
    if (!ahead && rowDue()) {
      record(end);
    } else {
      ledger.audit(end);
      if (rows.sampleDue(end)) {
        driven.readLedgers();
        rows.sample(end);
      }
    }
    schedule.advance();
  }

  private void couple(Stage stage, boolean last) {
    if (stages.length == 1) {
      attempts.find(control);
      commit(schedule.time(), schedule.span(), nextSpan());
    } else {
      coupleWithin(from(stage), span(stage), last ? stage.length() * nextSpan() : span(stage));
    }
  }

  /** Among other stages the step's end is settled, so a refusal halves only this stage. */
  private void coupleWithin(double time, double span, double horizon) {
    try {
      coupled.solve(time, span);
    } catch (Refusal refusal) {
      attempts.checkHalving(span, refusal);
      coupleWithin(time, span / 2, span / 2);
      coupleWithin(time + span / 2, span / 2, horizon);
      return;
    }
    commit(time, span, horizon);
  }

  private void commit(double time, double span, double horizon) {
    for (WiredUnit wired : split) {
      Objects.requireNonNull(wired.split).kick(span, wired.u);
    }
    driven.advance(time, span, 1, joints.kicks() ? 0 : horizon);
    coupled.learn();
    ledger.book(span);
    joints.afterStep();
    inputs.checkEvents(time + span);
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
        wired.commit(time, span, 0);
        wired.send(wired.present(), outputs);
      }
    }
    ledger.book(span);
    inputs.checkEvents(time + span);
  }

  private double from(Stage stage) {
    return schedule.time() + stage.from() * schedule.span();
  }

  private double span(Stage stage) {
    return stage.length() * schedule.span();
  }

  private double nextSpan() {
    return schedule.next(control.proposed(schedule.end()), known.after(schedule.end()));
  }

  private boolean instantNeeded() {
    double end = schedule.end();
    return eventful || rowDue() || rows.sampleDue(end) || known.eventDue(end);
  }

  void iterateEvents(double time) {
    // Every run has a time event at the same instant, so a row there is compared like any other.
    boolean timed = compared != null && known.eventDue(time);
    if (!instant.iterateEvents(time, cutAtEvents)) {
      stiff.check(time);
    } else if (compared != null && !timed) {
      compared.noteJump(time, time);
    }
    coupled.learnFromInstant();
    for (ContinuousSystem system : systems) {
      system.noteInstant();
    }
  }

  private boolean rowDue() {
    return rows.due(schedule) || cancelled || stopAsked();
  }

  void readLedgers() {
    free.readLedgers();
    driven.readLedgers();
  }

  void record(double time) {
    readLedgers();
    ledger.balance(time);
    rows.write(time);
    if (cancelled) {
      throw new RunException("interrupted at t = " + Numbers.text(time) + " s");
    }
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

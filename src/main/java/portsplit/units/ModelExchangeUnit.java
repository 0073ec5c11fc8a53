package portsplit.units;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import portsplit.algebra.Legendre;
import portsplit.fmi.description.ScalarVariable;
import portsplit.fmi.instance.ContinuousStates.Request;
import portsplit.fmi.instance.Events;
import portsplit.fmi.instance.Instance;
import portsplit.fmi.instance.VariableAccess;
import portsplit.master.Plan;
import portsplit.master.unit.Capabilities;
import portsplit.model.Method;
import portsplit.model.Numbers;
import portsplit.model.RunException;
import portsplit.solver.IntegrationException;
import portsplit.solver.Radau;

/**
 * A Model Exchange FMU, integrated by {@link Radau}.
 *
 * <p>Neither an event nor a completed step can be undone, so a trial passes over events and
 * completes nothing. The move that follows takes the trial's steps again, completes each and stops
 * at each event. What that changes in the mean output shows in the residual.
 */
final class ModelExchangeUnit extends ForeignUnit {
  /** Tight enough that a lossless oscillation loses under 2e-10 of its energy a period. */
  private static final double DEFAULT_TOLERANCE = 1e-8;

  /** This many events, within this share of a stage, are taken for endless. */
  private static final int MOST_EVENTS = 10_000;

  private static final double LEAST_PROGRESS = 0.01;

  private final Plan plan;
  private final Events events;
  private final ExchangeDynamics model;
  private final Radau radau;

  /** The states at the last completed step. */
  private final double[] x;

  private final double[] nominals;
  private final double[] tried;
  private final double[] trialMean;
  private final double[] movedMean;
  private final int moments;

  /** The inputs' moments over the stage, and the stage's span; 0 while the inputs are held. */
  private final double[] polynomial;

  private double polynomialSpan;
  private double followedTo;
  private final double[] followed;
  private final double[] legendre;
  private final double[] instant;

  /** The outputs that are not held. */
  private final int[] integrated;

  private final Inputs continuous;
  private final Inputs discrete;

  /** The span of the last trial, if that can stand for the move. */
  private double keptSpan = Double.NaN;

  private boolean hasTrial;
  private boolean warned;

  /** Some of the inputs, with the values that they were last given. */
  private final class Inputs {
    final int[] chosen;
    final double[] values;
    final VariableAccess access;

    Inputs(boolean smooth) {
      List<ScalarVariable> all = coupled.inputs;
      chosen =
          IntStream.range(0, in.length).filter(i -> all.get(i).continuous() == smooth).toArray();
      values = new double[chosen.length];
      access =
          new VariableAccess(
              instance, Arrays.stream(chosen).mapToObj(all::get).toList(), List.of());
    }

    /** Takes the held values, and says whether any has changed. */
    boolean pick() {
      boolean changed = false;
      for (int i = 0; i < chosen.length; i++) {
        changed |= values[i] != in[chosen[i]];
        values[i] = in[chosen[i]];
      }
      return changed;
    }

    void set() {
      access.exchange(values, NOTHING, 0);
    }
  }

  ModelExchangeUnit(Instance instance, CoupledVariables coupled, int substeps, Plan plan) {
    super(instance, coupled, Method.MODEL_EXCHANGE, substeps, plan);
    this.plan = plan;
    x = new double[coupled.model.states()];
    nominals = new double[x.length];
    moments = plan.exchangedMoments();
    tried = new double[moments * in.length];
    polynomial = new double[tried.length];
    followed = new double[in.length];
    legendre = new double[moments];
    trialMean = new double[moments * mean.length];
    movedMean = new double[trialMean.length];
    instant = new double[y.length];
    continuous = new Inputs(true);
    discrete = new Inputs(false);
    integrated = IntStream.range(0, mean.length).filter(i -> !held(i)).toArray();
    events = new Events(instance, description.name());
    var outputs = Arrays.stream(integrated).mapToObj(coupled.outputs::get).toList();
    model =
        new ExchangeDynamics(instance, coupled.model, events, outputs, plan.stop(), this::follow);
    radau =
        new Radau(
            model,
            model.derivatives.dependencies(),
            integrated.length,
            moments,
            coupled.model.eventIndicators(),
            Double.isNaN(coupled.tolerance) ? defaultTolerance(plan) : coupled.tolerance);
  }

  private static double defaultTolerance(Plan plan) {
    double run = plan.accuracy().tolerance();
    return run > 0 ? Math.max(1e-12, Math.min(DEFAULT_TOLERANCE, run / 10)) : DEFAULT_TOLERANCE;
  }

  @Override
  public Capabilities capabilities() {
    return super.capabilities().withMoments(moments);
  }

  /** Sets the continuous inputs to their polynomials' values at this time of the stage. */
  private void follow(double time) {
    if (polynomialSpan == 0 || time == followedTo) {
      return;
    }
    followedTo = time;
    Legendre.values(time / polynomialSpan, legendre);
    Arrays.fill(followed, 0);
    for (int slot = 0; slot < polynomial.length; slot++) {
      followed[slot % in.length] += polynomial[slot] * legendre[slot / in.length];
    }
    hold(followed);
    continuous.pick();
    continuous.set();
  }

  @Override
  public double[] mean() {
    if (!running()) {
      System.arraycopy(mean, 0, movedMean, 0, mean.length);
    }
    return movedMean;
  }

  @Override
  double power(int port, double[] u) {
    double power = moments == 1 ? super.power(port, u) : 0;
    for (int k = 0; k < moments && moments > 1; k++) {
      power += u[k * in.length + port] * mean()[k * mean.length + port];
    }
    return power;
  }

  private boolean running() {
    return Double.isNaN(stoppedAt);
  }

  @Override
  void started() {
    discrete.pick();
    model.origin = plan.start();
    model.completed = plan.start();
    try {
      settleEvent();
    } catch (IntegrationException e) {
      throw failure(e, plan.start());
    }
  }

  private void handleEvent() {
    events.enterEventMode();
    settleEvent();
  }

  private void settleEvent() {
    if (events.settle(model.completed)) {
      model.states.get(x);
      model.states.nominals(nominals);
      radau.settle(ExchangeDynamics.COMPLETED, x, nominals);
    } else {
      stoppedAt = model.completed;
    }
  }

  /**
   * Sets the inputs, and says whether discrete ones caused an event. Those are set only once in a
   * stage.
   */
  private boolean takeInputs(double[] u, double span) {
    polynomialSpan = moments > 1 && in.length > 0 ? span : 0;
    followedTo = Double.NaN;
    System.arraycopy(u, 0, polynomial, 0, polynomial.length);
    hold(u);
    boolean switched = !hasTrial && running() && discrete.pick();
    if (switched) {
      events.enterEventMode();
      discrete.set();
      settleEvent();
    }
    if (running()) {
      continuous.pick();
      continuous.set();
    }
    return switched;
  }

  @Override
  public double[] outputAt(double[] u) {
    polynomialSpan = 0;
    hold(u);
    if (running()) {
      continuous.pick();
      continuous.set();
    }
    readWatched(instant);
    return instant;
  }

  @Override
  public boolean takeEvent(double[] u) {
    try {
      boolean switched = takeInputs(u, 0);
      if (running() && radau.crossedAt(ExchangeDynamics.COMPLETED, x)) {
        handleEvent();
        return true;
      }
      return switched;
    } catch (IntegrationException e) {
      throw failure(e, model.completed);
    }
  }

  @Override
  public double[] attempt(double time, double span, double[] u) {
    keptSpan = Double.NaN;
    model.origin = time;
    radau.begin(span, substeps, true);
    boolean timed = false;
    try {
      takeInputs(u, span);
      if (!running()) {
        return held(trialMean);
      }
      hasTrial = true;
      timed = nextStop(span) < span;
      radau.start(0, span, x);
      int count = 0;
      for (; !radau.done(); count++) {
        radau.step();
      }
      if (!timed && !radau.eventful() && (count == 1 || !model.states.hearsOfSteps())) {
        keptSpan = span;
        System.arraycopy(u, 0, tried, 0, tried.length);
      }
    } catch (IntegrationException e) {
      if (!radau.eventful() && !(timed && radau.time() >= nextStop(span))) {
        throw failure(e, time + radau.time());
      }
      // Past an event the equations need not hold any more.
      radau.holdOutputs();
    }
    return means(span, trialMean);
  }

  private double[] means(double span, double[] means) {
    steps = radau.attempts();
    held(means);
    for (int k = 0; k < moments; k++) {
      for (int i = 0; i < integrated.length; i++) {
        means[k * mean.length + integrated[i]] =
            radau.integrals()[k * integrated.length + i] / span;
      }
    }
    return means;
  }

  /** The moments of outputs that stay as they are. */
  private double[] held(double[] means) {
    Arrays.fill(means, 0);
    System.arraycopy(y, 0, means, 0, mean.length);
    return means;
  }

  @Override
  void move(double time, double span, double[] u) {
    model.origin = time;
    try {
      if (span == keptSpan && Arrays.equals(u, tried)) {
        radau.keepTrial();
        complete(false);
      } else {
        radau.begin(span, substeps, false);
        takeInputs(u, span);
        stepThroughEvents(span);
      }
    } catch (IntegrationException e) {
      throw failure(e, model.completed);
    }
    hasTrial = false;
    keptSpan = Double.NaN;
    System.arraycopy(means(span, movedMean), 0, mean, 0, mean.length);
    readWatched(y);
    for (int i : integrated) {
      if (!Double.isFinite(mean[i])) {
        y[i] = mean[i]; // to be reported, though the output has recovered since
      }
    }
  }

  /** The next time event or the stage's end, from the stage's start. */
  private double nextStop(double span) {
    double due = events.due() - model.origin;
    return due < span - plan.rounding() ? Math.max(0, due) : span;
  }

  private void stepThroughEvents(double span) {
    double from = 0;
    double counted = 0;
    for (int count = 1; from < span && running(); count++) {
      if (count % MOST_EVENTS == 0) {
        if (from - counted < LEAST_PROGRESS * span) {
          throw new RunException(
              "unit %s: events follow each other without end at t = %s s"
                  .formatted(description.name(), Numbers.text(model.completed)));
        }
        counted = from;
      }
      if (from > plan.rounding() && from < span - plan.rounding() && coupled.wired && !warned) {
        warned = true;
        instance.warn(
            "an event at t = %s s falls inside a step; that can make the coupling first order"
                .formatted(Numbers.text(model.completed)));
      }
      boolean event = radau.start(from, Math.max(from, nextStop(span)), x);
      if (event) {
        handleEvent();
      } else if (radau.done()) {
        complete(false);
      }
      while (!event && !radau.done()) {
        event = complete(radau.step());
      }
      from = radau.time();
    }
  }

  /** Accepts the integrator's last step. Returns whether it ended in an event or a stop. */
  private boolean complete(boolean crossed) {
    boolean timed =
        radau.done() && events.due() <= model.origin + radau.time() + 2 * plan.rounding();
    model.completed = timed ? events.due() : model.clock(radau.time());
    System.arraycopy(radau.states(), 0, x, 0, x.length);
    follow(radau.time());
    Request request = model.states.completeStep(model.completed, x);
    if (request == Request.STOP) {
      stoppedAt = model.completed;
    } else if (crossed || timed || request == Request.EVENT) {
      handleEvent();
    } else {
      return false;
    }
    return true;
  }

  private RunException failure(IntegrationException failure, double time) {
    return new RunException(
            "unit %s: the step at t = %s s fails: %s"
                .formatted(description.name(), Numbers.text(time, 12), model.cause(failure)),
            failure)
        .advising(
            failure.kind() == IntegrationException.Kind.CHATTERS
                ? "Try a larger tolerance, or the FMU's own solver if it has one"
                : "");
  }
}

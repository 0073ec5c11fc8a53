package portsplit.units;

import java.util.List;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;
import portsplit.fmi.description.ModelDescription;
import portsplit.fmi.description.ScalarVariable;
import portsplit.fmi.instance.ContinuousStates;
import portsplit.fmi.instance.Events;
import portsplit.fmi.instance.Instance;
import portsplit.fmi.instance.StateDerivatives;
import portsplit.fmi.instance.VariableAccess;
import portsplit.solver.Dynamics;
import portsplit.solver.IntegrationException;

/** A Model Exchange FMU as the integrator sees it, with times that count from a stage's start. */
final class ExchangeDynamics implements Dynamics {
  /** A time that stands for {@link #completed}, since the clock never goes back further. */
  static final double COMPLETED = Double.NEGATIVE_INFINITY;

  final ContinuousStates states;
  final StateDerivatives derivatives;

  /** The start of the stage. */
  double origin;

  /** The time of the last completed step or event, before which the FMU must not be set. */
  double completed;

  private final Instance instance;
  private final Events events;
  private final VariableAccess getOutputs;
  private final double stop;

  /** Sets the inputs for a time in the stage. */
  private final DoubleConsumer inputs;

  /** What the FMU said when it last discarded a point; null if it has not discarded the last. */
  private @Nullable String discarded;

  ExchangeDynamics(
      Instance instance,
      ModelDescription model,
      Events events,
      List<ScalarVariable> outputs,
      double stop,
      DoubleConsumer inputs) {
    this.inputs = inputs;
    this.instance = instance;
    this.events = events;
    this.stop = stop;
    states = new ContinuousStates(instance, model);
    derivatives = new StateDerivatives(instance, model);
    getOutputs = new VariableAccess(instance, List.of(), outputs);
  }

  /** The FMU's time. It stays short of a time event, where the equations may already differ. */
  double clock(double time) {
    double latest = Math.min(stop, Math.nextDown(events.due()));
    return Math.max(completed, Math.min(origin + time, latest));
  }

  @Override
  public boolean rates(double time, double[] x, double[] rates) {
    inputs.accept(clock(time) - origin);
    return accepted(states.derivatives(clock(time), x, rates));
  }

  @Override
  public boolean directionalDerivative(double[] seed, double[] product) {
    return derivatives.directional(seed, product);
  }

  /** Sets the point anew: OpenModelica's outputs stay stale once its derivatives were asked for. */
  @Override
  public boolean observe(double time, double[] x, double[] outputs, double[] indicators) {
    inputs.accept(clock(time) - origin);
    if (!accepted(states.indicators(clock(time), x, indicators))) {
      return false;
    }
    if (outputs.length > 0) {
      getOutputs.exchange(ForeignUnit.NOTHING, outputs, 0);
    }
    return true;
  }

  private boolean accepted(boolean point) {
    discarded = point ? null : instance.explanation();
    return point;
  }

  /** Why the integrator gave up, in the FMU's names. */
  String cause(IntegrationException failure) {
    if (discarded != null) {
      return "the FMU discards even the shortest step" + discarded;
    }
    String state = derivatives.stateName(failure.state());
    return switch (failure.kind()) {
      case UNDEFINED -> "the derivative of %s is not a finite number".formatted(state);
      case DIVERGES -> "%s changes too fast for even the shortest step".formatted(state);
      case CHATTERS ->
          "the derivative of %s keeps jumping without an event, and time hardly advances"
              .formatted(state);
    };
  }
}

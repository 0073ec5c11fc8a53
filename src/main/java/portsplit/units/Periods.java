package portsplit.units;

import java.util.function.Consumer;
import portsplit.fmi.description.ModelDescription;
import portsplit.master.Plan;
import portsplit.model.Limits;
import portsplit.model.Method;
import portsplit.model.Numbers;
import portsplit.model.UnitSpec;

/** Decides which FMUs are sampled, and how often (docs/reference/sampling.md). */
final class Periods {
  private Periods() {}

  /** The period that the user has given; an error if the unit cannot have it. */
  static double given(
      UnitSpec.OfFmu spec, CoupledVariables coupled, Plan plan, Consumer<String> warnings) {
    Method method = spec.method();
    String obstacle = "";
    if (coupled.model.coSimulation().isEmpty()
        || spec.implementation() == UnitSpec.Implementation.MODEL_EXCHANGE) {
      obstacle = "that needs Co-Simulation";
    } else if (method != null && method != Method.HOLD && method != Method.EXTRAPOLATION) {
      obstacle = "its outputs would be held, so leave out the method " + method;
    } else if (coupled.connectsClocks()) {
      obstacle = "its connected clocks would tick between its samples";
    }
    if (!obstacle.isEmpty()) {
      throw spec.place()
          .error("unit %s cannot have a step of its own: %s".formatted(spec.name(), obstacle));
    }
    if (spec.period() > plan.stop() - plan.start() + plan.resolution()) {
      warnings.accept(
          "the step of unit %s, %s s, is longer than the run, so its outputs never change"
              .formatted(spec.name(), Numbers.text(spec.period())));
    }
    return checked(spec.period(), spec, plan);
  }

  /**
   * The period of a Co-Simulation FMU that cannot take the master's steps; else 0. One with power
   * ports gets none, since holding those would create energy.
   */
  static double byDefault(
      UnitSpec.OfFmu spec,
      CoupledVariables coupled,
      Method method,
      Plan plan,
      Consumer<String> warnings) {
    ModelDescription model = coupled.model;
    if (spec.method() != null
        || !coupled.ports.isEmpty()
        || !plan.scheme().dissipative()
        || model.selfCouplingStep().isPresent()
        || coupled.connectsClocks()) {
      return 0;
    }
    double internal = model.internalStep();
    double period = 0;
    boolean plant = false;
    String reason = "cannot vary its step";
    if (!model.can("canHandleVariableCommunicationStepSize") && plan.unconstrained()) {
      double declared = model.experiment("stepSize", 0);
      period = declared > 0 ? declared : plan.controlled() ? internal : plan.step();
      // A plant is coupled more accurately by its mean inputs than by samples.
      if (model.states() > 0
          && !plan.controlled()
          && (method.rollsBack() || period == plan.step())) {
        period = plan.step();
        plant = true;
      }
    } else if (internal > 0 && (plan.controlled() || !Plan.isMultiple(plan.step(), internal))) {
      period = plan.controlled() ? internal : plan.step();
      reason = "has a fixedInternalStepSize of " + Numbers.text(internal) + " s";
    }
    if (internal > 0 && period > 0 && !Plan.isMultiple(period, internal)) {
      period = Math.max(1, Math.floor(period / internal)) * internal;
    }
    if (plant && period == plan.step()) {
      return 0;
    } else if (period > 0 && (plan.controlled() || period != plan.step())) {
      warnings.accept(
          "unit %s %s, so it is sampled every %s s%s; give it a step to choose another period"
              .formatted(
                  spec.name(),
                  reason,
                  Numbers.text(period),
                  plan.controlled() ? ", and the tolerance does not cover what that changes" : ""));
    }
    return period > 0 ? checked(period, spec, plan) : 0;
  }

  private static double checked(double period, UnitSpec.OfFmu spec, Plan plan) {
    double duration = plan.stop() - plan.start();
    if (duration / period > Limits.STEPS || period < 16 * plan.resolution()) {
      throw spec.place()
          .error(
              "the step of unit %s, %s s, is too short for a run of %s s"
                  .formatted(spec.name(), Numbers.text(period), Numbers.text(duration)));
    }
    return period;
  }
}

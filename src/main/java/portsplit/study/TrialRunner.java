package portsplit.study;

import java.util.Arrays;
import java.util.List;
import portsplit.master.Energy;
import portsplit.master.Plan;
import portsplit.master.Summary;
import portsplit.model.InputException;
import portsplit.model.Network;
import portsplit.model.RunException;
import portsplit.model.UnitSpec;
import portsplit.system.Samples;
import portsplit.system.Session;

/** Runs one network by different plans, for its final values and the time that it takes. */
final class TrialRunner {
  private static final long WARM_UP_NANOSECONDS = 700_000_000;

  /** A run shorter than this is timed three times, and the least time counts. */
  private static final double SHORT_SECONDS = 0.2;

  private final StudyRunner runner;
  private final Network network;
  private final List<String> names;
  private final List<String> patterns;

  /** The names are those of the variables to compare, as {@code unit.variable}. */
  TrialRunner(StudyRunner runner, Network network, List<String> names) {
    this.runner = runner;
    this.network = network;
    this.names = names;
    patterns = names.stream().map(name -> Network.unitOf(name) + ".*").distinct().toList();
  }

  /** Whether {@link #withSubsteps} would change nothing. */
  boolean hasSubsteps(int count) {
    return network.units().stream()
        .allMatch(unit -> unit instanceof UnitSpec.OfFmu || unit.substeps() == count);
  }

  /** The same, with this many substeps in each unit that has a model. */
  TrialRunner withSubsteps(int count) {
    List<UnitSpec> units =
        network.units().stream()
            .map(unit -> unit instanceof UnitSpec.OfModel own ? own.withSubsteps(count) : unit)
            .toList();
    return new TrialRunner(runner, network.withUnits(units), names);
  }

  /** Runs the plans in turn for a moment, so that none is timed while Java still compiles. */
  void warmUp(List<Plan> plans) {
    long began = System.nanoTime();
    for (int i = 0; System.nanoTime() - began < WARM_UP_NANOSECONDS; i++) {
      once(plans.get(i % plans.size()));
    }
  }

  Trial timed(Plan plan) {
    Trial best = once(plan);
    for (int i = 1; i < 3 && best.seconds() < SHORT_SECONDS; i++) {
      Trial again = once(plan);
      best = again.seconds() < best.seconds() ? again : best;
    }
    return best;
  }

  Trial once(Plan plan) {
    try {
      Plan ends = plan.recording(Double.POSITIVE_INFINITY, patterns);
      return runner.with(network, ends, warning -> {}, session -> run(session, ends));
    } catch (InputException | RunException e) {
      return Trial.failed(plan, runner.reason(e));
    }
  }

  private Trial run(Session session, Plan plan) {
    var samples = new Samples(plan, session.master().columns(), names);
    Summary summary = session.run(samples);
    if (!samples.reachedStop()) {
      return Trial.failed(plan, "a unit asked to stop before the end");
    }
    double[] values = samples.last();
    if (!Arrays.stream(values).allMatch(Double::isFinite)) {
      return Trial.failed(plan, "the final values are not finite numbers");
    }
    Energy energy = summary.energy();
    boolean bounded =
        summary.measured() && energy.stored() <= energy.initial() + Math.abs(energy.supplied());
    double residual = summary.measured() ? energy.couplingResidual() : Double.NaN;
    return new Trial(plan, values, residual, bounded, summary.seconds(), "");
  }
}

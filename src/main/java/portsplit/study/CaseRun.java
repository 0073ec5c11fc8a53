package portsplit.study;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import portsplit.master.Energy;
import portsplit.master.ErrorEstimate;
import portsplit.master.Extremes;
import portsplit.master.Plan;
import portsplit.master.Summary;
import portsplit.model.Names;
import portsplit.model.Network;
import portsplit.system.Session;

/**
 * One run of a sweep's case.
 *
 * @param troubled whether a warning is more than what FMUs have printed
 */
record CaseRun(
    Summary summary,
    List<String> warnings,
    boolean troubled,
    FinalValues last,
    List<Extremes.Range> ranges) {
  static final List<String> LEDGER =
      List.of(
          "energy.initial",
          "energy.final",
          "energy.supplied",
          "energy.dissipated",
          "energy.couplingResidual",
          "energy.largestRise");

  /** Rows that miss an extreme by more than this share get a warning. */
  private static final double MISSED = 0.01;

  private static final int MOST_ROWS = 512 * Plan.DEFAULT_ROWS;

  /**
   * Runs a case. At a fixed step, its extremes are those of its rows. Under a tolerance they are
   * the motion's: unless the rows are given, it runs again with closer ones, until each extreme is
   * resolved or has stopped changing.
   */
  static CaseResult result(Network network, Plan plan, StudyRunner runner) {
    CaseRun run = of(network, plan, runner);
    if (plan.accuracy().tolerance() == 0) {
      return run.result(run.ranges.stream().filter(CaseRun::missedByRows).toList(), plan);
    }
    List<Extremes.Range> open = run.ranges.stream().filter(range -> !range.resolved()).toList();
    double interval = plan.rowInterval();
    double least = 0.99 * (plan.stop() - plan.start()) / MOST_ROWS;
    while (plan.interval() == 0 && !open.isEmpty() && interval / 2 > least) {
      double span = open.stream().mapToDouble(Extremes.Range::span).min().orElseThrow();
      do {
        interval /= 2;
      } while (interval > span / 3 && interval / 2 > least);
      CaseRun closer = of(network, plan.recording(interval, plan.record()), runner);
      open = closer.changedFrom(run, interval < span / 1.5);
      run = closer;
    }
    return run.result(open, plan);
  }

  private static boolean missedByRows(Extremes.Range range) {
    double missed = Math.max(range.max() - range.sampledMax(), range.sampledMin() - range.min());
    return missed + range.uncertainty() > MISSED * range.size();
  }

  private static CaseRun of(Network network, Plan plan, StudyRunner runner) {
    return runner.with(network, plan, warning -> {}, session -> of(session, plan));
  }

  private static CaseRun of(Session session, Plan plan) {
    int remarks = session.warnings().size(); // the sweep's check has shown these
    Extremes extremes = plan.record().isEmpty() ? null : session.master().extremes();
    int columns = extremes == null ? 0 : session.master().columns().size();
    var last = new FinalValues(columns);
    Summary summary = session.run(last, 1);
    List<String> warnings = summary.warnings().subList(remarks, summary.warnings().size());
    return new CaseRun(
        summary,
        warnings,
        session.troubled(warnings),
        last,
        extremes == null ? List.of() : extremes.ranges());
  }

  /** The unresolved extremes, less those that a run with fewer samples has found too. */
  private List<Extremes.Range> changedFrom(CaseRun earlier, boolean fewerSamples) {
    return IntStream.range(0, ranges.size())
        .filter(i -> !(fewerSamples && agree(ranges.get(i), earlier.ranges.get(i))))
        .mapToObj(ranges::get)
        .filter(range -> !range.resolved())
        .toList();
  }

  private static boolean agree(Extremes.Range a, Extremes.Range b) {
    return Math.max(Math.abs(a.min() - b.min()), Math.abs(a.max() - b.max()))
        <= Extremes.RESOLVED * a.size();
  }

  private CaseResult result(List<Extremes.Range> open, Plan plan) {
    Map<String, Double> values = ledger();
    boolean fixed = plan.accuracy().tolerance() == 0;
    for (int i = 0; i < ranges.size(); i++) {
      Extremes.Range range = ranges.get(i);
      String name = StudyRunner.oneLine(range.variable().name());
      values.put(("final(" + name + ")").intern(), last.of(i));
      values.put(("min(" + name + ")").intern(), fixed ? range.sampledMin() : range.min());
      values.put(("max(" + name + ")").intern(), fixed ? range.sampledMax() : range.max());
    }
    List<String> reasons = new ArrayList<>(warnings);
    if (!open.isEmpty()) {
      reasons.add(Extremes.warning(open, plan));
    }
    return new CaseResult(
        troubled || !open.isEmpty() ? CaseResult.Status.WARNING : CaseResult.Status.OK,
        StudyRunner.oneLine(Names.some(reasons, 3)),
        values);
  }

  private Map<String, Double> ledger() {
    Energy e = summary.energy();
    double[] joules = {
      e.initial(), e.stored(), e.supplied(), e.dissipated(), e.couplingResidual(), e.largestRise()
    };
    Map<String, Double> values = new LinkedHashMap<>();
    for (int i = 0; i < joules.length; i++) {
      values.put(LEDGER.get(i), summary.measured() ? joules[i] : Double.NaN);
    }
    ErrorEstimate error = summary.error();
    if (error != null) {
      values.put("error.estimate", error.estimate());
    }
    return values;
  }
}

package portsplit.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import portsplit.formats.SystemFile;
import portsplit.master.Plan;
import portsplit.master.Scheme;
import portsplit.model.Numbers;
import portsplit.model.UnitSpec;
import portsplit.report.Page;
import portsplit.report.Plot;

/** A step study: each scheme at each step, against one reference. */
public final class Convergence {
  private final StudyRunner runner;
  private final SystemFile system;
  private final List<List<Plan>> plans;
  private final List<List<Trial>> curves = new ArrayList<>();
  private final ComparedVariables compared;
  private final TrialRunner trials;
  private @Nullable ReferenceSolution reference;
  private @Nullable ToleranceSearch search;
  private volatile double progress;

  /** Refuses a system that does not open, and warns of what it finds there. */
  public Convergence(
      StudyRunner runner,
      SystemFile system,
      List<Scheme> schemes,
      List<Double> steps,
      Consumer<String> warn) {
    this.runner = runner;
    this.system = system;
    List<Double> falling = steps.stream().distinct().sorted(Comparator.reverseOrder()).toList();
    plans =
        schemes.stream()
            .distinct()
            .map(scheme -> falling.stream().map(step -> system.plan().with(scheme, step)).toList())
            .toList();
    boolean stepped = system.plan().accuracy().tolerance() == 0;
    runner.check(system.network(), stepped ? system.plan() : plans.get(0).get(0), warn);
    compared = new ComparedVariables(system.network());
    trials = new TrialRunner(runner, system.network(), compared.names());
  }

  /** The share of the present task that is done. Any thread may ask. */
  public double progress() {
    return progress;
  }

  public void run() {
    Plan finest = system.plan().with(system.plan().scheme(), last(plans.get(0)).step());
    reference = ReferenceSolution.of(system.network(), trials, finest, comparesMoments());
    trials.warmUp(plans.stream().map(curve -> curve.get(curve.size() / 2)).toList());
    double total = plans.stream().flatMap(List::stream).mapToDouble(Plan::steps).sum();
    double done = 0;
    for (List<Plan> own : plans) {
      List<Trial> curve = new ArrayList<>();
      for (Plan plan : own) {
        curve.add(trials.timed(plan));
        done += (double) plan.steps();
        progress = done / total;
      }
      curves.add(curve);
    }
  }

  private boolean comparesMoments() {
    return plans.stream().anyMatch(curve -> curve.get(0).scheme() == Scheme.MOMENTS);
  }

  private static <T> T last(List<T> items) {
    return items.get(items.size() - 1);
  }

  private ReferenceSolution reference() {
    return Objects.requireNonNull(reference, "the study has not run");
  }

  /** After {@link #run}: searches for the cheapest run that meets the tolerance. */
  public ToleranceSearch search(double tolerance, double budgetSeconds) {
    var found = new ToleranceSearch(reference(), tolerance, budgetSeconds);
    found.run(
        trials, curves.stream().map(c -> c.get(0).plan()).toList(), share -> progress = share);
    search = found;
    return found;
  }

  /** What the errors are, and what they are measured against. */
  public List<String> explanation() {
    List<String> lines = new ArrayList<>();
    lines.add(
        "The error is the 2-norm over %s final values at t = %s s; their own norm is %s."
            .formatted(
                reference().values().length,
                Numbers.text(system.plan().stop()),
                Numbers.text(reference().norm(), 3)));
    lines.add("The reference is " + reference().description() + ".");
    if (system.network().units().stream().anyMatch(UnitSpec.OfFmu.class::isInstance)) {
      lines.add("An error of an FMU's own solver is seen only if it shrinks with the step.");
    }
    lines.addAll(compared.notes());
    if (comparesMoments()) {
      lines.add(
          "The order of moments is %s, where all links allow it."
              .formatted(system.plan().accuracy().order()));
    }
    return lines;
  }

  public StudyTable table() {
    var table =
        new StudyTable(
            List.of(
                new StudyTable.Column("scheme"),
                new StudyTable.Column("step", Numbers::text),
                new StudyTable.Column("error", "%.3e"),
                new StudyTable.Column("order", "%.2f"),
                new StudyTable.Column("couplingResidual", "%.1e"),
                new StudyTable.Column("seconds", "%.5f"),
                new StudyTable.Column("note")));
    double[] values = reference().values();
    for (List<Trial> curve : curves) {
      for (int i = 0; i < curve.size(); i++) {
        Trial trial = curve.get(i);
        boolean comparable = i > 0 && note(trial).isEmpty() && note(curve.get(i - 1)).isEmpty();
        table.add(
            List.of(
                trial.plan().scheme(),
                trial.plan().step(),
                trial.error(values),
                comparable ? trial.order(curve.get(i - 1), values) : Double.NaN,
                trial.residual(),
                trial.seconds(),
                note(trial)));
      }
    }
    return table;
  }

  /** The energy must have grown too, since any error is large beside a reference near 0. */
  private boolean blewUp(Trial trial) {
    return !trial.plan().scheme().dissipative()
        && !trial.bounded()
        && trial.error(reference().values()) > 10 * reference().norm();
  }

  private String note(Trial trial) {
    if (!trial.finished()) {
      return "failed: " + trial.failure();
    } else if (blewUp(trial)) {
      return "blew up";
    }
    double error = trial.error(reference().values());
    if (error <= reference().roundOff(trial.plan().steps())) {
      return "round-off";
    }
    return error < 10 * reference().uncertainty() ? "near the reference's own error" : "";
  }

  /** Writes the table and the plots, and returns the files' names. */
  public List<String> write(Path folder) {
    Page page = new Page("Step study of " + system.name());
    page.paragraph(String.join(" ", explanation()));
    var work = new Plot("Work and precision", "time of the stepping (s)", "error");
    var order = new Plot("Convergence", "step (s)", "error");
    for (List<Trial> curve : curves) {
      String name = curve.get(0).plan().scheme().toString();
      double[] errors =
          StudyTable.values(
              curve, trial -> blewUp(trial) ? Double.NaN : trial.error(reference().values()));
      work.series(name, StudyTable.values(curve, Trial::seconds), errors);
      order.series(name, StudyTable.values(curve, trial -> trial.plan().step()), errors);
    }
    if (search != null) {
      page.paragraph(search.verdict());
      search.mark(work, curves.stream().flatMap(List::stream).toList());
    }
    page.plot(work.logX().logY().markers()).plot(order.logX().logY().markers());
    page.note(
        "Engine: " + runner.engine() + ". Runs that failed or blew up are only in the table.");
    return table().write(folder, "converge", page);
  }
}

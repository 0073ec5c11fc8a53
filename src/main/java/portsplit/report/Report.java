package portsplit.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import portsplit.master.Energy;
import portsplit.master.ErrorEstimate;
import portsplit.master.Extremes;
import portsplit.master.Master;
import portsplit.master.Plan;
import portsplit.master.Row;
import portsplit.master.Summary;
import portsplit.model.Numbers;
import portsplit.system.RunInfo;
import portsplit.system.Session;

/** Watches a run in bounded memory, and makes report.html (docs/report.md). */
public final class Report implements Consumer<Row> {
  private static final int MOST_LINKS = 50;
  private static final int MOST_EXTREMES = 50;
  private static final int MOST_WARNINGS = 6;

  private final RunInfo run;
  private final Session session;
  private final Master master;
  private final Extremes extremes;
  private final Charts charts;
  private final JointPlots joints;
  private final HeatMaps heatMaps;
  private boolean begun;

  public Report(Session session, RunInfo run) {
    this.run = run;
    this.session = session;
    master = session.master();
    extremes = master.extremes();
    charts = new Charts(master);
    joints = new JointPlots(run.network().joints(), master.columns());
    heatMaps = new HeatMaps(session, run, charts::shows);
  }

  @Override
  public void accept(Row row) {
    begun = true;
    charts.add(row);
    joints.add(row);
    heatMaps.add(row.time());
  }

  public Page page(Summary summary) {
    Plan plan = run.plan();
    var page = new Page(run.name());
    page.paragraph(
        "%s · %s · t = %s to %s s · %s engine"
            .formatted(
                RunInfo.method(plan, summary),
                plan.describe(summary.steps()),
                Numbers.text(plan.start()),
                Numbers.text(plan.stop()),
                run.engine()));
    if (!run.settings().isEmpty()) {
      page.paragraph("Changed: " + String.join(", ", run.settings()));
    }
    verdict(page, summary);
    run.accuracy(summary).forEach(page::paragraph);
    warnings(page, summary.warnings());
    links(page, summary.links());
    if (begun) {
      charts.addTo(page, summary);
      joints.addTo(page);
      extremes(page);
      steps(page, summary.error());
    }
    Diagram.addTo(page, run.network(), summary);
    if (begun) {
      heatMaps.addTo(page);
    }
    return page;
  }

  private void extremes(Page page) {
    List<Extremes.Range> all = extremes.ranges();
    if (all.isEmpty()) {
      return;
    }
    List<List<String>> rows = new ArrayList<>();
    for (Extremes.Range range : first(all, MOST_EXTREMES)) {
      rows.add(
          List.of(
              range.variable().name(),
              range.variable().unit(),
              Numbers.text(range.min(), 5),
              Numbers.text(range.minTime(), 5),
              Numbers.text(range.max(), 5),
              Numbers.text(range.maxTime(), 5),
              range.resolved() ? "" : "± " + Numbers.text(range.uncertainty(), 2)));
    }
    page.heading("Extremes");
    List<Extremes.Range> open = all.stream().filter(range -> !range.resolved()).toList();
    if (!open.isEmpty()) {
      page.warning("Warning: " + Extremes.warning(open, run.plan()));
    }
    page.table(
        List.of("variable", "unit", "least", "at (s)", "greatest", "at (s)", "uncertainty"), rows);
    if (!run.plan().rowsShowAll()) {
      page.note("These include the peaks between rows, which the plots do not show.");
    }
    if (all.size() > MOST_EXTREMES) {
      page.note(
          leftOut(MOST_EXTREMES, master.columns().size(), "variables") + " See summary.json.");
    }
  }

  /** The step over time, where the master chose it. */
  private void steps(Page page, @Nullable ErrorEstimate error) {
    Plan plan = run.plan();
    if (error == null || !plan.controlled() || error.steps().isEmpty()) {
      return;
    }
    List<Double> parts = error.steps();
    double length = master.progress() * (plan.stop() - plan.start()) / parts.size();
    double[] times = new double[parts.size() + 1];
    double[] steps = new double[times.length];
    Arrays.setAll(times, i -> plan.start() + i * length);
    Arrays.setAll(steps, i -> parts.get(Math.min(i, parts.size() - 1)));
    page.heading("Error control");
    page.plot(
        Plot.overTime("Step over time", "step (s)").logY().series("shortest step", times, steps));
  }

  private void verdict(Page page, Summary summary) {
    boolean failed = summary.verdict().startsWith("Failed");
    String unguaranteed =
        failed || session.troubled(summary.warnings()) ? "verdict bad" : "verdict unsure";
    page.open(
        "section",
        summary.guaranteed()
            ? "verdict good"
            : summary.measured() || failed ? unguaranteed : "verdict");
    // A verdict reads "Finding: why."
    String verdict = summary.verdict();
    int colon = verdict.indexOf(": ");
    page.element("h2", "", colon < 0 ? "Energy" : verdict.substring(0, colon));
    page.paragraph(verdict.substring(colon + 1).strip());
    if (summary.measured()) {
      Energy energy = summary.energy();
      page.open("dl", "");
      joules(page, "initial energy", energy.initial(), 6);
      joules(page, "+ supplied", energy.supplied(), 6);
      joules(page, "− dissipated", energy.dissipated(), 6);
      joules(page, "+ coupling residual", energy.couplingResidual(), 3);
      joules(page, "= final energy", energy.stored(), 6);
      joules(page, "largest rise between rows", energy.largestRise(), 3);
      page.close("dl");
    }
    page.close("section");
  }

  private static void joules(Page page, String label, double value, int digits) {
    page.open("div", "").element("dt", "", label);
    page.element("dd", "", Numbers.text(value, digits) + " J").close("div");
  }

  private static void warnings(Page page, List<String> warnings) {
    for (String warning : first(warnings, MOST_WARNINGS)) {
      page.warning("Warning: " + warning);
    }
    if (warnings.size() > MOST_WARNINGS) {
      page.note(leftOut(MOST_WARNINGS, warnings.size(), "warnings") + " All are in summary.json.");
    }
  }

  /** Those without a guarantee come first, and among them those with the largest residual. */
  private static void links(Page page, List<Summary.Link> all) {
    List<Summary.Link> links = new ArrayList<>(all);
    links.sort(Comparator.comparingDouble(Report::concern).reversed());
    List<List<String>> rows = new ArrayList<>();
    for (Summary.Link link : first(links, MOST_LINKS)) {
      boolean signal = Double.isNaN(link.residual());
      rows.add(
          List.of(
              link.kind(),
              link.a() + (signal ? " → " : " ↔ ") + link.b(),
              signal ? "" : link.guaranteed() ? "guaranteed" : "measured",
              link.reason(),
              signal ? "" : Numbers.text(link.residual(), 3) + " J"));
    }
    if (!rows.isEmpty()) {
      page.table(List.of("link", "ends", "energy", "why", "residual"), rows);
    }
    if (links.size() > MOST_LINKS) {
      page.note(leftOut(MOST_LINKS, links.size(), "links") + " All are in summary.json.");
    }
  }

  private static double concern(Summary.Link link) {
    return link.guaranteed() ? -2 : Double.isNaN(link.residual()) ? -1 : Math.abs(link.residual());
  }

  static <T> List<T> first(List<T> all, int most) {
    return all.subList(0, Math.min(all.size(), most));
  }

  static String leftOut(int shown, int all, String things) {
    return "Only %s of the %s %s are shown.".formatted(shown, all, things);
  }
}

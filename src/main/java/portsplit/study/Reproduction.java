package portsplit.study;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import portsplit.formats.SystemFile;
import portsplit.formats.toml.Overrides;
import portsplit.master.Plan;
import portsplit.master.Scheme;
import portsplit.model.Numbers;
import portsplit.model.RunException;
import portsplit.report.Page;
import portsplit.report.Plot;

/** The 20 points of Figures 2 and 3 in Lorenz et al., arXiv:2406.17311, computed anew. */
public final class Reproduction {
  /** The largest relative difference from the paper that counts as agreement. */
  public static final double TOLERANCE = 1e-4;

  /** The step of each curve's first point; it halves from one point to the next. */
  private static final double FIRST_STEP = 0x1p-9;

  /** One curve of a figure, with the errors that the paper plots. */
  record Curve(String system, Scheme scheme, List<Double> published) {}

  static final List<Curve> PAPER =
      List.of(
          new Curve(
              "singlerate",
              Scheme.STRANG,
              List.of(
                  5.37617824238258e-4,
                  1.34373232465437e-4,
                  3.35913561788482e-5,
                  8.39771703253692e-6,
                  2.09942160358329e-6)),
          new Curve(
              "singlerate",
              Scheme.MIDPOINT,
              List.of(
                  2.12805618433164e-3,
                  5.3151015544051e-4,
                  1.32846015933926e-4,
                  3.32095333563289e-5,
                  8.30226017128028e-6)),
          new Curve(
              "multirate",
              Scheme.IMPULSE,
              List.of(
                  9.80234845749832e-5,
                  2.45257815076803e-5,
                  6.13268983702911e-6,
                  1.53325052659882e-6,
                  3.83314825551436e-7)),
          new Curve(
              "multirate",
              Scheme.MIDPOINT,
              List.of(
                  8.73248585642608e-3,
                  2.38426570135564e-3,
                  6.08553864477967e-4,
                  1.52916929958133e-4,
                  3.82778526477199e-5)));

  record Point(Curve curve, double step, double error, double paper, double order, double seconds) {
    double difference() {
      return Math.abs(error - paper) / paper;
    }
  }

  private final StudyRunner runner;
  private final List<Curve> curves;
  private final List<Point> points = new CopyOnWriteArrayList<>();

  public Reproduction(StudyRunner runner) {
    this(runner, PAPER);
  }

  Reproduction(StudyRunner runner, List<Curve> curves) {
    this.runner = runner;
    this.curves = curves;
  }

  /** The share of the work that is done. Any thread may ask. */
  public double progress() {
    return (double) points.size() / curves.stream().mapToInt(c -> c.published.size()).sum();
  }

  public void run() {
    for (Curve curve : curves) {
      try (SystemFile system = shipped(curve.system)) {
        var exact = new ExactSolution(system.network(), system.plan());
        var trials = new TrialRunner(runner, system.network(), exact.names());
        // The paper's midpoint rule is single-rate.
        TrialRunner own = curve.scheme == Scheme.MIDPOINT ? trials.withSubsteps(1) : trials;
        follow(curve, own, system.plan(), exact.finalState());
      }
    }
  }

  private void follow(Curve curve, TrialRunner trials, Plan plan, double[] exact) {
    trials.warmUp(List.of(plan.with(curve.scheme, FIRST_STEP / 16)));
    Trial coarser = null;
    double step = FIRST_STEP;
    for (double published : curve.published) {
      Trial trial = trials.timed(plan.with(curve.scheme, step));
      if (!trial.finished()) {
        throw new RunException(curve.system + " by " + curve.scheme + ": " + trial.failure());
      }
      double order = coarser == null ? Double.NaN : trial.order(coarser, exact);
      points.add(new Point(curve, step, trial.error(exact), published, order, trial.seconds()));
      coarser = trial;
      step /= 2;
    }
  }

  /** The build copies the system files of fmus/ into the jar. */
  private static SystemFile shipped(String name) {
    String file = name + "/system.toml";
    try (InputStream in = Objects.requireNonNull(Reproduction.class.getResourceAsStream(file))) {
      String text = new String(in.readAllBytes(), StandardCharsets.UTF_8);
      return SystemFile.parse(name, text, Path.of(file), Overrides.NONE);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public StudyTable table() {
    var table =
        new StudyTable(
            List.of(
                new StudyTable.Column("system"),
                new StudyTable.Column("scheme"),
                new StudyTable.Column("step", step -> "2^" + Math.getExponent(step)),
                new StudyTable.Column("error", "%.7e"),
                new StudyTable.Column("paper", "%.7e"),
                new StudyTable.Column("difference", "%.1e"),
                new StudyTable.Column("order", "%.3f"),
                new StudyTable.Column("seconds", "%.5f")));
    for (Point p : points) {
      table.add(
          List.of(
              p.curve.system,
              p.curve.scheme,
              p.step,
              p.error,
              p.paper,
              p.difference(),
              p.order,
              p.seconds));
    }
    return table;
  }

  private long disagreeing() {
    return points.stream().filter(point -> !(point.difference() <= TOLERANCE)).count();
  }

  public boolean agrees() {
    return disagreeing() == 0;
  }

  public String verdict() {
    String largest =
        Numbers.text(points.stream().mapToDouble(Point::difference).max().orElse(0), 2);
    return agrees()
        ? "All %s points agree with the paper; the largest relative difference is %s."
            .formatted(points.size(), largest)
        : "%s of %s points differ from the paper by more than %s relative; the largest by %s."
            .formatted(disagreeing(), points.size(), Numbers.text(TOLERANCE), largest);
  }

  /** Writes the table and the figures, and returns the files' names. */
  public List<String> write(Path folder) {
    Page page = new Page("The paper's experiments").paragraph(verdict());
    page.note(
        "Lorenz et al., arXiv:2406.17311. The paper counts operations where these plots have the"
            + " measured time. The error is the 2-norm against the matrix exponential.");
    int figure = 2;
    for (String system : curves.stream().map(Curve::system).distinct().toList()) {
      var work = new Plot("Work and precision", "time of the stepping (s)", "error at t = 2 s");
      var order = new Plot("Beside the paper's points", "step (s)", "error at t = 2 s");
      for (Curve curve : curves.stream().filter(c -> c.system.equals(system)).toList()) {
        List<Point> own = points.stream().filter(point -> point.curve.equals(curve)).toList();
        double[] steps = StudyTable.values(own, Point::step);
        double[] errors = StudyTable.values(own, Point::error);
        work.series(curve.scheme.toString(), StudyTable.values(own, Point::seconds), errors);
        order.series(curve.scheme.toString(), steps, errors);
        order.guide(curve.scheme + " in the paper", steps, StudyTable.values(own, Point::paper));
      }
      page.heading("Figure " + figure++ + ": " + system);
      page.plot(work.logX().logY().markers()).plot(order.logX().logY().markers());
    }
    return table().write(folder, "reproduce", page.heading("All points"));
  }
}

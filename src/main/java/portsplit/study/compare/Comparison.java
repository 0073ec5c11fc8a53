package portsplit.study.compare;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import portsplit.model.InputException;
import portsplit.model.Names;
import portsplit.model.Numbers;
import portsplit.report.Page;
import portsplit.report.Plot;

/** The largest difference of each pair of variables in two results, as a table and as plots. */
public final class Comparison {
  public static final List<String> HEADER =
      List.of("variable", "largest difference", "relative", "at time", "instants", "");

  private static final int MOST_PLOTS = 20;
  private static final int NAMES_SHOWN = 4;

  /** Starts or stops within this share of the duration are equal, as in single precision. */
  private static final double SAME_END = 1e-6;

  /**
   * What was found for a pair.
   *
   * @param relative the largest difference, as a share of the variable's largest magnitude
   * @param shift the longest time between matching jumps, and {@code shiftShare} that of the run
   */
  private record Finding(
      Pair pair,
      Difference.Point largest,
      double relative,
      double shift,
      double shiftShare,
      long instants) {
    String remark() {
      List<String> remarks = new ArrayList<>();
      if (largest.value() != 0 && 2 * largest.uncertainty() >= Math.abs(largest.value())) {
        remarks.add("may be from interpolation");
      }
      if (shift > 0) {
        remarks.add("jumps up to " + Numbers.text(shift, 2) + " s apart");
      }
      return String.join("; ", remarks);
    }
  }

  private final ResultFile a;
  private final ResultFile b;
  private final List<Finding> findings = new ArrayList<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private final List<String> notes = new ArrayList<>();

  /** The pairs are as for {@code --pair}. With none, variables are paired by name. */
  public Comparison(Path first, Path second, List<String> given) {
    a = new ResultFile(first);
    b = new ResultFile(second);
    List<Pair> pairs =
        given.isEmpty()
            ? Pair.byName(a, b)
            : given.stream().map(text -> Pair.parse(text, a, b)).toList();
    pairs.forEach(this::compare);
    findings.sort(
        Comparator.comparingDouble((Finding f) -> Math.max(f.relative, f.shiftShare)).reversed());
    notes.add("A is %s, and B is %s.".formatted(a.path, b.path));
    if (given.isEmpty()) {
      noteUnpaired("A", a, pairs, Pair::a);
      noteUnpaired("B", b, pairs, Pair::b);
    }
  }

  private void compare(Pair pair) {
    Curve x = a.curve(pair.a(), 1);
    Curve y = b.curve(pair.b(), pair.sign());
    double shared = Math.min(x.stop(), y.stop()) - Math.max(x.start(), y.start());
    double apart = Math.max(Math.abs(x.start() - y.start()), Math.abs(x.stop() - y.stop()));
    if (apart > SAME_END * shared) {
      String spans = span(a, x) + ", and " + span(b, y);
      if (shared <= 0) {
        throw new InputException("the results have no time in common: " + spans);
      }
      warnings.add("only the time in common is compared: " + spans);
    }
    var difference = new Difference(x, y);
    Difference.Point largest = difference.largest();
    double shift = difference.largestShift();
    findings.add(
        new Finding(
            pair,
            largest,
            difference.relative(largest.value()),
            shift,
            difference.share(shift),
            difference.instants()));
  }

  private static String span(ResultFile file, Curve curve) {
    return "%s runs from %s to %s s"
        .formatted(file.path, Numbers.text(curve.start(), 7), Numbers.text(curve.stop(), 7));
  }

  private void noteUnpaired(
      String side, ResultFile file, List<Pair> pairs, Function<Pair, String> name) {
    Set<String> rest = new LinkedHashSet<>(file.names());
    pairs.forEach(pair -> rest.remove(name.apply(pair)));
    if (!rest.isEmpty()) {
      notes.add("Only in %s, and not compared: %s.".formatted(side, Names.some(rest, NAMES_SHOWN)));
    }
  }

  public List<String> notes() {
    return List.copyOf(notes);
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** A row for each pair, the largest relative difference first. */
  public List<List<String>> rows() {
    return findings.stream()
        .map(
            f ->
                List.of(
                    f.pair.label(),
                    Numbers.text(Math.abs(f.largest.value()), 3),
                    Numbers.text(f.relative, 3),
                    Numbers.text(f.largest.time(), 6),
                    String.valueOf(f.instants),
                    f.remark()))
        .toList();
  }

  /** The pairs that differ by more than both tolerances, or whose jumps lie too far apart. */
  public List<String> beyond(double relative, double absolute) {
    return findings.stream()
        .filter(
            f ->
                (f.relative > relative && Math.abs(f.largest.value()) > absolute)
                    || f.shiftShare > Math.max(relative, Curve.SAME_INSTANT))
        .map(f -> f.pair.label())
        .toList();
  }

  /** The outcome is a sentence on the tolerance, or empty. */
  public Page page(String outcome) {
    var page = new Page("Comparison");
    notes.forEach(page::paragraph);
    warnings.forEach(warning -> page.warning("Warning: " + warning));
    if (!outcome.isEmpty()) {
      page.paragraph(outcome);
    }
    page.table(HEADER, rows());
    findings.stream().limit(MOST_PLOTS).forEach(finding -> plot(page, finding.pair));
    if (findings.size() > MOST_PLOTS) {
      page.note("Only the first " + MOST_PLOTS + " are plotted. Choose others with --pair.");
    }
    return page;
  }

  private void plot(Page page, Pair pair) {
    Curve x = a.curve(pair.a(), 1);
    Curve y = b.curve(pair.b(), pair.sign());
    var both = new Plot("A and B", "time (s)", pair.a());
    add(both, "A", x);
    add(both, "B", y);
    List<Difference.Point> points = new Difference(x, y).points();
    page.heading(pair.label()).plot(both);
    page.plot(
        new Plot("Difference", "time (s)", "A − B")
            .thinned(
                "A − B",
                points.stream().mapToDouble(Difference.Point::time).toArray(),
                points.stream().mapToDouble(Difference.Point::value).toArray()));
  }

  /** A jump gives two points, so that it stands upright. */
  private static void add(Plot plot, String name, Curve curve) {
    int[] ends =
        IntStream.range(0, 2 * curve.times.length)
            .filter(k -> k % 2 == 0 || curve.jumpsAt(k / 2))
            .toArray();
    plot.thinned(
        name,
        IntStream.of(ends).mapToDouble(k -> curve.times[k / 2]).toArray(),
        IntStream.of(ends)
            .mapToDouble(k -> (k % 2 == 0 ? curve.before : curve.after)[k / 2])
            .toArray());
  }
}

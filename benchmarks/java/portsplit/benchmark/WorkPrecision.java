package portsplit.benchmark;

import com.sun.jna.Function;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import portsplit.benchmark.Contender.Sundials;
import portsplit.model.Numbers;
import portsplit.model.RunException;

/**
 * Time over error, beside solvers of the assembled system. The settings are found by search and are
 * too many for a JVM each, so all take turns in this one.
 */
final class WorkPrecision {
  static final double GOAL = 1e-9;

  private static final int SETTINGS_PER_DECADE = 8;
  private static final int DECADES = 14;
  private static final double WARM_UP = 1; // seconds for each contender
  private static final double TURN = 0.01; // seconds for each point in each turn
  private static final int TURNS = 2 * Benchmarks.ROUNDS + 1;

  /** A contender at one setting. */
  static final class Point {
    final Contender contender;
    final double setting;
    final double error;
    private final List<Double> times = new ArrayList<>();

    /** Setting number 0 is 0.5, and each next one is tighter. */
    Point(Problem problem, Contender contender, int number) {
      this.contender = contender;
      setting = Math.min(0.5, Math.pow(10, -(double) number / SETTINGS_PER_DECADE));
      double found;
      try (Contender.Run run = contender.open().apply(setting)) {
        found = problem.error(run.get());
      } catch (RunException e) {
        found = Double.NaN; // the tolerance cannot be met
      }
      error = found;
    }

    /** Runs again and again for this long, and returns the median time. */
    private double repeat(double seconds) {
      List<Double> own = new ArrayList<>();
      for (long end = System.nanoTime() + (long) (seconds * 1e9); System.nanoTime() < end; ) {
        try (Contender.Run run = contender.open().apply(setting)) {
          long began = System.nanoTime();
          run.get();
          own.add((System.nanoTime() - began) * 1e-9);
        }
      }
      return median(own);
    }

    double seconds() {
      return median(times);
    }

    @Override
    public String toString() {
      return (contender.fixedStep()
              ? Contender.steps(setting) + " steps"
              : "tolerance " + Numbers.text(setting, 2))
          + ", error "
          + Numbers.text(error, 2);
    }
  }

  /** A contender's points for the plot, and that at the loosest setting which reaches the goal. */
  record Curve(List<Point> points, Point goal) {
    String name() {
      return goal.contender.name();
    }
  }

  private WorkPrecision() {}

  private static double median(List<Double> values) {
    return values.stream().sorted().toList().get(values.size() / 2);
  }

  private static Curve search(Problem problem, Contender contender) {
    List<Point> points = new ArrayList<>();
    Point goal = null;
    int decades = contender.fixedStep() ? 3 * DECADES : DECADES;
    for (int decade = 0; decade <= decades; decade++) {
      int number = decade * SETTINGS_PER_DECADE;
      var point = new Point(problem, contender, number);
      if (goal == null && point.error <= GOAL) {
        goal =
            IntStream.rangeClosed(Math.max(0, number - SETTINGS_PER_DECADE + 1), number)
                .mapToObj(finer -> new Point(problem, contender, finer))
                .filter(finer -> finer.error <= GOAL)
                .findFirst()
                .orElseThrow();
      }
      if (point.error <= PrecisionPlot.LEAST_ERROR) {
        break;
      } else if (point.error <= PrecisionPlot.MOST_ERROR) {
        points.add(point);
      }
    }
    if (goal == null) {
      throw new AssertionError(contender.name() + " misses the error on " + problem.name);
    }
    return new Curve(points, goal);
  }

  private static void time(List<Point> points) {
    for (int turn = 0; turn < TURNS; turn++) {
      points.forEach(point -> point.times.add(point.repeat(TURN)));
    }
  }

  /** Ours, then ARKODE, Hipparchus, and CVODE in its fastest configuration. */
  private static List<Curve> curves(Problem problem, Function integrate, List<Sundials> cvodes) {
    List<Curve> curves = new ArrayList<>();
    for (boolean fixedStep : List.of(false, true)) {
      curves.add(search(problem, Contender.loaded(problem, fixedStep)));
    }
    for (boolean fixedStep : List.of(false, true)) {
      curves.add(search(problem, Contender.exported(problem, fixedStep)));
    }
    curves.add(search(problem, Contender.sundials(problem, Sundials.ARKODE_8, integrate)));
    curves.add(search(problem, Contender.hipparchus(problem)));
    List<Curve> candidates =
        cvodes.stream()
            .map(method -> search(problem, Contender.sundials(problem, method, integrate)))
            .toList();
    curves.add(
        candidates.stream()
            .map(curve -> Map.entry(curve, curve.goal.repeat(10 * TURN)))
            .min(Comparator.comparing(Map.Entry::getValue))
            .orElseThrow()
            .getKey());
    curves.forEach(curve -> curve.goal.repeat(WARM_UP));
    List<Point> all = new ArrayList<>();
    curves.forEach(curve -> all.add(curve.goal));
    curves.forEach(curve -> all.addAll(curve.points));
    time(all);
    return curves;
  }

  static void measure(Ratios ratios) throws Exception {
    Function integrate = Peers.sundials();
    List<Sundials> cvodes = Arrays.asList(Sundials.values()).subList(1, 4);
    var plot = new PrecisionPlot();
    for (Problem problem :
        List.of(
            new Problem("singlerate", Work.shipped("singlerate")),
            new Problem("multirate", Work.shipped("multirate")),
            new Problem("stiff", Work.shipped("singlerate", "left.mass=1e-4", "left.damping=2")))) {
      List<Curve> curves = curves(problem, integrate, cvodes);
      plot.add(problem.name, curves);
      for (Curve ours : curves.subList(0, 4)) {
        for (Curve peer : curves.subList(4, 7)) {
          ratios.faster(
              problem.name + " to 1e-9, " + ours.name(),
              peer.name(),
              ours.goal.seconds(),
              peer.goal.seconds(),
              ours.name().endsWith("exporting") ? 1 : peer.name().startsWith("CVODE") ? 50 : 3);
        }
      }
      curves.forEach(
          curve -> ratios.note(problem.name + ", " + curve.name(), curve.goal.toString()));
    }
    Path file = Files.writeString(Work.FOLDER.resolve("work-precision.svg"), plot.toString());
    System.err.println("drew " + file);
  }
}

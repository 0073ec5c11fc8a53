package portsplit.benchmark;

import com.sun.jna.Function;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import portsplit.benchmark.Contender.Kind;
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
  private static final int WARM_UPS = 500; // runs
  private static final double LONGEST_WARM_UP = 1; // seconds of them
  private static final int PLOT_TURNS = Benchmarks.ROUNDS;

  private static final double TURN = 0.01; // seconds for each point in each turn
  private static final int TURNS = 2 * Benchmarks.ROUNDS + 5;

  /** So that our runs too follow each other, with no loading between them to empty the caches. */
  private static final int LOADED_AT_ONCE = 8;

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
      long end = System.nanoTime() + (long) (seconds * 1e9);
      while (own.isEmpty() || System.nanoTime() < end) {
        List<Contender.Run> runs =
            Stream.generate(() -> contender.open().apply(setting)).limit(batch()).toList();
        for (Contender.Run run : runs) {
          long began = System.nanoTime();
          run.get();
          own.add((System.nanoTime() - began) * 1e-9);
        }
        runs.forEach(Contender.Run::close);
      }
      return median(own);
    }

    private int batch() {
      return contender.kind() == Kind.LOADED ? LOADED_AT_ONCE : 1;
    }

    private void warmUp() {
      double spent = 0;
      for (int runs = 0; runs < WARM_UPS && spent < LONGEST_WARM_UP; runs += batch()) {
        spent += batch() * repeat(0);
      }
    }

    double seconds() {
      return median(times);
    }

    @Override
    public String toString() {
      return Ratios.time(seconds())
          + ", "
          + (contender.fixedStep()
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

  private static void time(List<Point> points, int turns) {
    for (int turn = 0; turn < turns; turn++) {
      points.forEach(point -> point.times.add(point.repeat(TURN)));
    }
  }

  private static void compare(
      Problem problem, Function integrate, Ratios ratios, PrecisionPlot plot) {
    List<Curve> ours =
        Stream.of(
                Contender.loaded(problem, false),
                Contender.loaded(problem, true),
                Contender.exported(problem, false),
                Contender.exported(problem, true))
            .map(contender -> search(problem, contender))
            .toList();
    Curve hipparchus = search(problem, Contender.hipparchus(problem));
    Map<Sundials, Curve> sundials = new EnumMap<>(Sundials.class);
    for (Sundials method : Sundials.values()) {
      sundials.put(method, search(problem, Contender.sundials(problem, method, integrate)));
    }
    List<Curve> all = new ArrayList<>(ours);
    all.add(hipparchus);
    all.addAll(sundials.values());
    all.forEach(curve -> curve.goal.warmUp());
    time(all.stream().map(Curve::goal).toList(), TURNS);
    all.forEach(
        curve -> ratios.note(problem.name + " to 1e-9, " + curve.name(), curve.goal.toString()));

    Curve arkode = sundials.remove(Sundials.ARKODE_8);
    Curve cvode =
        Collections.min(sundials.values(), Comparator.comparing(curve -> curve.goal.seconds()));
    List<Curve> peers = List.of(arkode, hipparchus, cvode);
    for (Curve own : ours.subList(0, 2)) {
      for (Curve peer : peers) {
        ratios.faster(
            problem.name + " to 1e-9, " + own.name(),
            peer.name(),
            own.goal.seconds(),
            peer.goal.seconds(),
            peer.equals(cvode) ? 50 : 3);
      }
    }
    List<Curve> drawn = Stream.concat(ours.stream(), peers.stream()).toList();
    time(drawn.stream().flatMap(curve -> curve.points.stream()).toList(), PLOT_TURNS);
    plot.add(problem.name, drawn);
  }

  static void measure(Ratios ratios) throws Exception {
    Function integrate = Peers.sundials("sundials");
    var plot = new PrecisionPlot();
    for (Problem problem :
        List.of(
            new Problem("singlerate", Work.shipped("singlerate")),
            new Problem("multirate", Work.shipped("multirate")),
            new Problem("stiff", Work.shipped("singlerate", "left.mass=2e-4", "left.damping=2")))) {
      compare(problem, integrate, ratios, plot);
    }
    Path file = Files.writeString(Work.FOLDER.resolve("work-precision.svg"), plot.toString());
    System.err.println("drew " + file);
  }
}

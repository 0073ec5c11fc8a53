package portsplit.benchmark;

import com.sun.jna.Function;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.DoubleFunction;
import portsplit.master.Accuracy;
import portsplit.master.Plan;
import portsplit.master.Refinement;
import portsplit.master.Scheme;
import portsplit.model.Numbers;
import portsplit.model.Place;
import portsplit.model.Variable;
import portsplit.system.Engine;
import portsplit.system.Session;

/**
 * The time to an error of 1e-6 with a stop and friction. Each contender gets the loosest tolerance
 * that reaches it, and runs once: the peers do not check their error either.
 */
final class JointRace {
  private static final double GOAL = 1e-6;
  private static final String OURS = "Portsplit";

  /** Seconds for which each contender runs in a round, and before the first. */
  private static final double TURN = 1;

  /** A contender whose run takes more seconds than this, and misses, is given up. */
  private static final int PATIENCE = 5;

  private JointRace() {}

  static void measure(Ratios ratios) throws Exception {
    Function cvode = Peers.sundials("rattle");
    race(Rattling.chains(), cvode, 3, ratios);
    race(Rattling.structure(), cvode, 10, ratios);
  }

  private static void race(Rattling problem, Function cvode, double target, Ratios ratios) {
    Map<String, DoubleFunction<double[]>> all = new LinkedHashMap<>();
    all.put(OURS, tolerance -> ours(problem, tolerance));
    all.put("CVODE, Adams", tolerance -> problem.cvode(cvode, false, tolerance));
    all.put("CVODE, BDF", tolerance -> problem.cvode(cvode, true, tolerance));
    all.put("Hipparchus, order 8", problem::hipparchus);
    double[] right = problem.hipparchus(1e-13);
    Map<String, Double> settings = new LinkedHashMap<>();
    all.forEach(
        (name, solver) -> {
          for (double tolerance = 0.1; tolerance > 1e-14; tolerance /= Math.sqrt(10)) {
            long began = System.nanoTime();
            if (problem.distance(solver.apply(tolerance), right) <= GOAL) {
              settings.put(name, tolerance);
              return;
            } else if (System.nanoTime() - began > PATIENCE * 1e9) {
              break;
            }
          }
          ratios.note(problem.name + ", " + name, "gives no 1e-6 in " + PATIENCE + " s");
        });
    Map<String, Double> seconds = new LinkedHashMap<>();
    for (int round = 0; round <= Benchmarks.ROUNDS; round++) {
      settings.forEach(
          (name, tolerance) ->
              seconds.merge(
                  name, fastest(Objects.requireNonNull(all.get(name)), tolerance), Math::min));
    }
    settings.forEach(
        (name, tolerance) ->
            ratios.note(
                problem.name + ", " + name,
                Ratios.time(seconds.getOrDefault(name, Double.NaN))
                    + ", tolerance "
                    + Numbers.text(tolerance, 2)));
    double ours = Objects.requireNonNull(seconds.remove(OURS), "Portsplit does not reach 1e-6");
    if (seconds.isEmpty()) {
      return;
    }
    var best = seconds.entrySet().stream().min(Map.Entry.comparingByValue()).orElseThrow();
    ratios.faster(
        problem.name + " with a stop and friction", best.getKey(), ours, best.getValue(), target);
  }

  private static double fastest(DoubleFunction<double[]> solver, double tolerance) {
    long least = Long.MAX_VALUE;
    long end = System.nanoTime() + (long) (TURN * 1e9);
    do {
      long began = System.nanoTime();
      solver.apply(tolerance);
      least = Math.min(least, System.nanoTime() - began);
    } while (System.nanoTime() < end);
    return least * 1e-9;
  }

  /** Opening the units and preparing their steps count too. */
  private static double[] ours(Rattling problem, double tolerance) {
    var plan =
        new Plan(
            Scheme.MOMENTS,
            Rattling.STOP,
            0,
            Rattling.STOP,
            Set.of(),
            Double.POSITIVE_INFINITY,
            List.of("*"),
            Place.NOWHERE,
            Accuracy.FIXED_STEP.withTolerance(tolerance).with(Refinement.UNCHECKED));
    try (var session = new Session(problem.network, plan, Engine.JAVA, warning -> {})) {
      List<String> names = Variable.names(session.master().columns());
      int[] columns = problem.states.stream().mapToInt(names::indexOf).toArray();
      double[] x = new double[columns.length];
      session.run(row -> Arrays.setAll(x, i -> problem.scales[i] * row.value(columns[i])), 1);
      return x;
    }
  }
}

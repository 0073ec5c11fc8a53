package portsplit.testing;

import java.util.LinkedHashMap;
import java.util.Map;
import portsplit.Result;
import portsplit.Simulation;

/** A run through the Java API, with its last row. */
public record Outcome(Result result, Map<String, Double> last) {
  /** Runs, and records every variable at this interval. */
  public static Outcome of(Simulation simulation, double step, double stop, double interval) {
    Map<String, Double> last = new LinkedHashMap<>();
    boolean[] open = {true}; // the simulation keeps its observers for later runs
    simulation
        .record("*")
        .interval(interval)
        .observe(
            row -> {
              for (int i = 0; open[0] && row.time() == stop && i < row.names().size(); i++) {
                last.put(row.names().get(i), row.value(i));
              }
            });
    Result result = simulation.run(step, stop);
    open[0] = false;
    return new Outcome(result, last);
  }

  /** Runs with no rows between the first and the last. */
  public static Outcome of(Simulation simulation, double step, double stop) {
    return of(simulation, step, stop, Double.POSITIVE_INFINITY);
  }
}

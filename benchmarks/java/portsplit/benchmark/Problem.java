package portsplit.benchmark;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import portsplit.algebra.Entries;
import portsplit.analysis.AssembledSystem;
import portsplit.analysis.LinearSystem;
import portsplit.master.Accuracy;
import portsplit.master.Plan;
import portsplit.master.Scheme;
import portsplit.model.Matrices;
import portsplit.model.Network;
import portsplit.model.Place;
import portsplit.model.Variable;
import portsplit.testing.Cases;

/**
 * A network of chains, and the same system assembled as {@code x' = A x} for a monolithic solver.
 * The states are in the order of their distance from one end, which makes A a narrow band.
 */
final class Problem {
  static final double STOP = 2;

  final String name;
  final Network network;
  final List<String> states;
  final double[] initial;

  // A, row by row.
  final int[] start;
  final int[] column;
  final double[] value;

  private final double[] exact;

  Problem(String name, Network network) {
    this.name = name;
    this.network = network;
    LinearSystem linear = LinearSystem.of(network);
    Matrices whole = AssembledSystem.matrices(linear.units(), linear.wiring().c());
    List<String> names = Variable.names(whole.states());
    List<Map<Integer, Double>> rows = new ArrayList<>();
    names.forEach(state -> rows.add(new TreeMap<>()));
    Entries.forEach(whole.a(), (i, j, entry) -> rows.get(i).put(j, entry));
    List<Integer> order = breadthFirst(rows);
    states = order.stream().map(names::get).toList();
    Map<Integer, Double> given = AssembledSystem.initial(linear.units());
    initial = order.stream().mapToDouble(i -> given.getOrDefault(i, 0.0)).toArray();
    start = new int[order.size() + 1];
    for (int i = 0; i < order.size(); i++) {
      start[i + 1] = start[i] + rows.get(order.get(i)).size();
    }
    var entries = order.stream().flatMap(i -> rows.get(i).entrySet().stream()).toList();
    column = entries.stream().mapToInt(entry -> order.indexOf(entry.getKey())).toArray();
    value = entries.stream().mapToDouble(Map.Entry::getValue).toArray();
    exact = states.stream().mapToDouble(Cases.exact(network, plan(STOP, 0))::get).toArray();
  }

  private static List<Integer> breadthFirst(List<Map<Integer, Double>> rows) {
    List<Integer> order = new ArrayList<>(List.of(rows.size() - 1));
    for (int k = 0; k < order.size(); k++) {
      rows.get(order.get(k)).keySet().stream()
          .filter(j -> !order.contains(j))
          .toList()
          .forEach(order::add);
    }
    return order;
  }

  /** A run at order 8 that records the states at both ends. A tolerance of 0 fixes the step. */
  static Plan plan(double step, double tolerance) {
    return new Plan(
        Scheme.MOMENTS,
        step,
        0,
        STOP,
        Set.of(),
        Double.POSITIVE_INFINITY,
        List.of("*"),
        Place.NOWHERE,
        new Accuracy(Accuracy.HIGHEST_ORDER, tolerance));
  }

  /** The 2-norm of a final state's error, against the matrix exponential. */
  double error(double[] x) {
    return Math.sqrt(
        IntStream.range(0, x.length).mapToDouble(i -> Math.pow(x[i] - exact[i], 2)).sum());
  }
}

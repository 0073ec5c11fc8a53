package portsplit.benchmark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import portsplit.fmi.host.Hosting;
import portsplit.formats.SystemFile;
import portsplit.formats.toml.Overrides;
import portsplit.master.Accuracy;
import portsplit.master.Plan;
import portsplit.master.Scheme;
import portsplit.model.Model;
import portsplit.model.Network;
import portsplit.model.Place;
import portsplit.model.UnitSpec;
import portsplit.system.Engine;
import portsplit.system.Session;
import portsplit.testing.Cases;

/** The systems that are measured, and one run of Portsplit on them. */
final class Work implements AutoCloseable {
  static final Path FOLDER = Path.of("target/benchmarks").toAbsolutePath();

  private final Session session;
  private double last;

  /** Opens the units, to record one variable at both ends of the run. */
  Work(Network network, Scheme scheme, double step, long steps, Engine engine, String variable) {
    this(network, scheme, step, steps, engine, variable, Hosting.DEFAULT);
  }

  Work(
      Network network,
      Scheme scheme,
      double step,
      long steps,
      Engine engine,
      String variable,
      Hosting hosting) {
    var plan =
        new Plan(
            scheme,
            step,
            0,
            steps * step,
            Set.of(),
            Double.POSITIVE_INFINITY,
            List.of(variable),
            Place.NOWHERE,
            Accuracy.FIXED_STEP);
    session = new Session(network, plan, engine, hosting, warning -> {});
  }

  /** Runs, and returns the variable's last value. */
  double run(int threads) {
    session.run(row -> last = row.value(0), threads);
    return last;
  }

  /** Runs on one thread, and closes. */
  double once() {
    try (session) {
      return run(1);
    }
  }

  @Override
  public void close() {
    session.close();
  }

  static Network shipped(String name, String... settings) {
    try (SystemFile system =
        SystemFile.read(Cases.system(name), Overrides.NONE.and(List.of(settings)))) {
      return system.network();
    }
  }

  static UnitSpec unit(String name, Model model, Map<Integer, Double> initial) {
    return new UnitSpec.OfModel(name, model, 1, initial, state -> false, Place.NOWHERE);
  }

  /** A network of these units, with couplings between the named ports, two by two. */
  static Network network(List<UnitSpec> units, String... ports) {
    List<Network.Coupling> couplings =
        IntStream.range(0, ports.length / 2)
            .mapToObj(i -> new Network.Coupling(ports[2 * i], ports[2 * i + 1], 1, Place.NOWHERE))
            .toList();
    return new Network(units, couplings, List.of(), List.of(), List.of());
  }

  static Map<Integer, Double> randomState(int states) {
    var random = new Random(1);
    Map<Integer, Double> initial = new HashMap<>();
    IntStream.range(0, states).forEach(i -> initial.put(i, random.nextDouble(-1, 1)));
    return initial;
  }

  /** A peer that computes something else proves nothing. */
  static void agree(double peer, double ours) {
    assertThat(ours).isNotZero().isCloseTo(peer, withinPercentage(1e-4));
  }
}

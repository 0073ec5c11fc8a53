package portsplit.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import portsplit.formats.SystemFile;
import portsplit.formats.toml.Overrides;
import portsplit.master.Plan;
import portsplit.model.Network;
import portsplit.study.ExactSolution;

/** The final states of the shipped systems, from a dense computation outside this project. */
public final class Cases {
  private Cases() {}

  public static Path system(String name) {
    return Path.of("fmus", name, "system.toml");
  }

  public static Map<String, Double> finalState(String name, String scheme) throws IOException {
    Map<String, Double> state = new LinkedHashMap<>();
    for (String line : Files.readAllLines(Path.of("src/test/resources/cases/final-states.csv"))) {
      String[] fields = line.split(",");
      if (fields[0].equals(name) && fields[1].equals(scheme)) {
        state.put(fields[2], Double.valueOf(fields[3]));
      }
    }
    assertThat(state).isNotEmpty();
    return state;
  }

  /** The final state by the matrix exponential. */
  public static Map<String, Double> exact(Network network, Plan plan) {
    var solution = new ExactSolution(network, plan);
    double[] values = solution.finalState();
    return IntStream.range(0, solution.names().size())
        .boxed()
        .collect(Collectors.toMap(solution.names()::get, i -> values[i]));
  }

  /** That of a shipped system. */
  public static Map<String, Double> exact(String name) {
    try (SystemFile system = SystemFile.read(system(name), Overrides.NONE)) {
      return exact(system.network(), system.plan());
    }
  }

  /** The 2-norm of the difference, over the expected names. */
  public static double distance(Map<String, Double> expected, Map<String, Double> actual) {
    assertThat(actual).containsKeys(expected.keySet().toArray(String[]::new));
    return Math.sqrt(
        expected.keySet().stream()
            .mapToDouble(name -> Math.pow(expected.get(name) - actual.get(name), 2))
            .sum());
  }

  public static double norm(Map<String, Double> state) {
    return Math.sqrt(state.values().stream().mapToDouble(value -> value * value).sum());
  }
}

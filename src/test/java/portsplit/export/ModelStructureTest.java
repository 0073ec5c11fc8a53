package portsplit.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import portsplit.model.Chain;
import portsplit.model.Spring;
import portsplit.testing.DenseUnit;
import portsplit.testing.Host;

/** What an FMU says of its own derivatives, against finite differences of what it computes. */
class ModelStructureTest {
  @TempDir Path folder;

  static Stream<Named<byte[]>> fmus() {
    var random = new Random(5);
    Chain perMass = Chain.of(3).mass(1, 2, 3).stiffness(4, 5, 6).damping(0, 1, 2);
    return Stream.of(
        Named.of("chain", Samples.fmu(Chain.of(4).couplingStiffness(3))),
        Named.of("values per mass", Samples.fmu(perMass)),
        Named.of("no wall", Samples.fmu(perMass.wall(false))),
        Named.of("one free mass", Samples.fmu(Chain.of(1).wall(false))),
        Named.of("spring", Samples.fmu(Spring.of(7))),
        Named.of("sparse", Samples.fmu(DenseUnit.random(random, 12, 3, 0.12, 10).model())),
        Named.of("dense", Samples.fmu(DenseUnit.random(random, 5, 2, 1, 5).model())),
        Named.of("whole", Samples.network(1, 1, 1).whole()));
  }

  /** Gives random values to all that can be set, and returns the names of those that matter. */
  private static List<String> scramble(Host host) {
    var random = new Random(6);
    List<String> knowns =
        host.variables.stream()
            .filter(v -> v.first("Real").map(real -> real.optional("start")).isPresent())
            .filter(v -> !v.text("variability", "").equals("tunable"))
            .map(v -> v.text("name"))
            .filter(name -> !name.endsWith(".impulse") && !name.equals("advances"))
            .toList();
    host.call("fmi2EnterInitializationMode");
    knowns.forEach(name -> host.set(name, random.nextDouble(1, 2)));
    return knowns;
  }

  /** Exact for states and inputs, in which nothing is more than quadratic. */
  private static double slope(Host host, String unknown, String known) {
    double value = host.get(known);
    double above = host.set(known, value + 0.5).get(unknown);
    double below = host.set(known, value - 0.5).get(unknown);
    host.set(known, value);
    return above - below;
  }

  private static String nameAt(Host host, String index) {
    return host.variables.get(Integer.parseInt(index) - 1).text("name");
  }

  private static List<String> withoutParameters(List<String> names) {
    return names.stream()
        .filter(name -> !name.matches("(mass|stiffness|damping|couplingStiffness|start\\.).*"))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("fmus")
  void dependenciesAreExact(byte[] fmu) throws IOException {
    try (var host = new Host(fmu, Host.EXCHANGE, folder)) {
      List<String> all = scramble(host);
      for (String list : List.of("Outputs", "Derivatives", "InitialUnknowns")) {
        List<String> knowns = list.equals("InitialUnknowns") ? all : withoutParameters(all);
        assertThat(host.description.all("ModelStructure", list, "Unknown"))
            .isNotEmpty()
            .allSatisfy(
                unknown -> {
                  String name = nameAt(host, unknown.text("index"));
                  Stream<String> declared =
                      Stream.of(unknown.text("dependencies").split(" "))
                          .filter(index -> !index.isEmpty())
                          .map(index -> nameAt(host, index));
                  assertThat(declared)
                      .as(list + " " + name)
                      .containsExactlyElementsOf(
                          knowns.stream()
                              .filter(known -> Math.abs(slope(host, name, known)) > 1e-11)
                              .toList());
                });
      }
    }
  }

  @ParameterizedTest
  @MethodSource("fmus")
  void directionalDerivativesAreTheSlopes(byte[] fmu) throws IOException {
    try (var host = new Host(fmu, Host.EXCHANGE, folder)) {
      String[] knowns = withoutParameters(scramble(host)).toArray(String[]::new);
      host.call("fmi2ExitInitializationMode").call("fmi2EnterContinuousTimeMode");
      String[] unknowns =
          Stream.of("Outputs", "Derivatives")
              .flatMap(list -> host.description.all("ModelStructure", list, "Unknown").stream())
              .map(unknown -> nameAt(host, unknown.text("index")))
              .toArray(String[]::new);
      double[] direction = new Random(7).doubles(knowns.length, -1, 1).toArray();
      double[] changes = new double[unknowns.length];
      host.call(
          "fmi2GetDirectionalDerivative",
          host.references(unknowns),
          (long) unknowns.length,
          host.references(knowns),
          (long) knowns.length,
          direction,
          changes);
      for (int i = 0; i < unknowns.length; i++) {
        double expected = 0;
        for (int j = 0; j < knowns.length; j++) {
          expected += direction[j] * slope(host, unknowns[i], knowns[j]);
        }
        assertThat(changes[i]).as(unknowns[i]).isCloseTo(expected, within(1e-9));
      }
    }
  }
}

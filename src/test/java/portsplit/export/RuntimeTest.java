package portsplit.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.master.Scheme;
import portsplit.model.Chain;
import portsplit.model.Model;
import portsplit.model.Spring;
import portsplit.testing.Cases;
import portsplit.testing.DenseSystem;
import portsplit.testing.DenseUnit;
import portsplit.testing.Host;
import portsplit.testing.Zips;

/** The FMU's behaviour as a model. Its conduct as a C library is tested in src/test/c. */
class RuntimeTest {
  private static final Path FORMATS = Path.of("src/test/resources/formats");

  /** One mass of 2 kg on a spring of 8 N/m, so that ω = 2. */
  private static final Chain OSCILLATOR = Chain.of(1).mass(2).stiffness(8);

  @TempDir Path folder;

  private Host host(Model model) throws IOException {
    return new Host(Samples.fmu(model), Host.CO_SIMULATION, folder);
  }

  /** The oscillator's position under a force of 1 N: a midpoint step turns it by 2 atan(ω h/2). */
  private static double position(double... steps) {
    return (1 - Math.cos(Arrays.stream(steps).map(h -> 2 * Math.atan(h)).sum())) / 8;
  }

  @Test
  void parametersAndStartValuesTakeEffect() throws IOException {
    DenseUnit wanted =
        DenseUnit.chain(new double[] {2, 3}, new double[] {5, 5}, new double[] {1, 1}, true, 7);
    var dense = new DenseSystem().unit("unit", wanted, 3).initial("unit.q[2]", 0.5);
    try (Host host = host(Chain.of(2).mass(2, 9).couplingStiffness(1))) {
      assertThat(host.get("energy")).isZero(); // computed with the old parameters
      host.set("mass[2]", 3).set("stiffness", 5).set("damping", 1).set("couplingStiffness", 7);
      host.set("q[2]", 0.5).substeps(3);
      Map<String, Double> actual = host.start(0).steps(20, 0.05).values("unit.");
      assertThat(Cases.distance(dense.reference(Scheme.STRANG, "", 0.1, 1), actual))
          .isLessThan(1e-13);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "mass, 0",
    "mass, -1",
    "mass, NaN",
    "stiffness, -1e-9",
    "stiffness, Infinity",
    "damping, -1",
    "couplingStiffness, -1"
  })
  void aParameterThatBreaksPassivityIsRefused(String name, double value) throws IOException {
    try (Host host = host(OSCILLATOR.couplingStiffness(1))) {
      assertThatThrownBy(() -> host.set(name, value))
          .hasMessageContainingAll("status 3", name + " must be finite", "passive");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"mass", "q[1]", "supplied", "head.y", "energy"})
  void onlyInputsCanBeSetWhileRunning(String name) throws IOException {
    try (Host host = host(OSCILLATOR).start(0)) {
      assertThatThrownBy(() -> host.set(name, 1))
          .hasMessageMatching(".*(only before initialization ends|cannot be set)");
    }
  }

  @Test
  void stepsMayVaryAndResetStartsAfresh() throws IOException {
    double[] steps = {0.1, 0.7, 1e-9, 0.1, 3};
    try (Host host = host(OSCILLATOR)) {
      host.set("mass", 5).set("q[1]", 1).start(0).set("tail.u", 3).steps(3, 0.1);
      host.call("fmi2Terminate").call("fmi2Reset").start(-1).set("head.u", 1);
      double time = -1;
      for (double step : steps) {
        host.step(time, step);
        time += step;
      }
      assertThat(host.get("q[1]")).isCloseTo(position(steps), within(1e-15));
      assertThat(host.get("supplied")).isCloseTo(position(steps), within(1e-15));
    }
  }

  @Test
  void aSavedStateCarriesParametersAndInputsToAnotherInstance() throws IOException {
    try (Host first = host(Chain.of(1));
        Host second = host(Chain.of(1)).start(0).steps(1, 0.2)) {
      first.set("mass", 2).set("stiffness", 8).start(0).set("head.u", 1).steps(2, 0.2);
      second.restore(first.save()).step(0.4, 0.2);
      assertThat(second.get("q[1]")).isCloseTo(position(0.2, 0.2, 0.2), within(1e-15));
    }
  }

  @Test
  void aForeignStateIsRefused() throws IOException {
    try (Host host = host(OSCILLATOR);
        Host other = host(OSCILLATOR.mass(3));
        var exchange = new Host(Samples.fmu(OSCILLATOR), Host.EXCHANGE, folder)) {
      assertThatThrownBy(() -> host.restore(other.save())).hasMessageContaining("another model");
      assertThatThrownBy(() -> host.restore(exchange.save())).hasMessageContaining("interface");
    }
  }

  /** This FMU with a stored model.bin. Those files are never to be written again. */
  private Host withStoredModel(byte[] fmu, String name) throws IOException {
    byte[] model = Files.readAllBytes(FORMATS.resolve(name));
    String guid = new String(model, 12, 38, StandardCharsets.US_ASCII);
    Map<String, byte[]> files = Zips.files(fmu);
    String description = new String(files.get("modelDescription.xml"), StandardCharsets.UTF_8);
    files.put("resources/model.bin", model);
    files.put(
        "modelDescription.xml",
        description.replaceFirst("\\{.{36}}", guid).getBytes(StandardCharsets.UTF_8));
    return new Host(Zip.of(files, false), Host.CO_SIMULATION, folder);
  }

  /** The states are the oscillator's, after two steps of 0.2 s at 1 N. */
  @ParameterizedTest
  @ValueSource(strings = {"state-1.bin", "state-2.bin"})
  void olderVersionsOfBothFormatsAreStillRead(String state) throws IOException {
    try (Host host = withStoredModel(Samples.fmu(Chain.of(1)), "model-1.bin")) {
      host.start(0).set("head.u", 1).step(0, 0.5);
      assertThat(host.get("q[1]")).isCloseTo(position(0.5), within(1e-15));
      host.set("moments", 4); // which those states do not know, and so set back
      host.restore(Files.readAllBytes(FORMATS.resolve(state))).step(0.4, 0.3);
      assertThat(host.get("q[1]")).isCloseTo(position(0.2, 0.2, 0.3), within(1e-15));
    }
  }

  /** A spring of 3 N/m that is stretched at 2 m/s, in steps of 0.1 s. */
  @Test
  void aSelfCouplingModelOfVersion1IsStillRead() throws IOException {
    try (Host host = withStoredModel(Samples.fmu(Spring.of(1)), "self-coupling-1.bin")) {
      assertThat(host.start(0).steps(10, 0.1).get("head.y")).isCloseTo(6, within(1e-14));
    }
  }

  /**
   * A force of 1 N on the head of a long undamped chain gives the first mass the velocity ∫ 2 J₁(2
   * ω s) / (2 ω s m) ds, with ω² = k/m, until the wave returns. The run's own step is far too long.
   */
  @ParameterizedTest
  @ValueSource(ints = {25, 6000})
  void theDefaultExperimentIsAccurateWithOnlyAnInputSet(int masses) throws IOException {
    try (Host host = host(Chain.of(masses).mass(0.3).stiffness(50))) {
      double step = host.experiment("stepSize");
      assertThat(step).isBetween(1e-4, 1e-2);
      host.set("head.u", 1).start(host.experiment("startTime"));
      host.steps((int) Math.round(host.experiment("stopTime") / step), step);
      // The same integral, as a sum over the modes of a chain without end.
      double expected =
          IntStream.range(0, 1000)
              .mapToDouble(
                  i -> {
                    double angle = (i + 0.5) * Math.PI / 2000;
                    double frequency = 2 * Math.sqrt(50 / 0.3) * Math.sin(angle);
                    return 2 * Math.pow(Math.cos(angle), 2) * Math.sin(frequency) / frequency / 0.3;
                  })
              .average()
              .orElseThrow();
      assertThat(host.get("head.y")).isCloseTo(expected, withinPercentage(0.001));
    }
  }
}

package portsplit.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.model.Chain;
import portsplit.model.Spring;
import portsplit.testing.Host;

/** Our FMUs under the calls of the model that OpenModelica's importFMU writes, in their order. */
class ModelicaImportTest {
  @TempDir Path folder;

  /** The wrapper model. It sets every parameter, whether or not a modifier has changed it. */
  private static final class Wrapper {
    private final Host host;
    private final List<String> inputs;
    private final int size;
    private final Map<String, Double> given;

    Wrapper(Host host, Map<String, Double> given) {
      this.host = host;
      this.given = given;
      inputs = host.names("input");
      size = host.description.all("ModelStructure", "Derivatives", "Unknown").size();
      assertThat(host.names()).containsAll(given.keySet());
    }

    private double value(String name) {
      return given.getOrDefault(name, host.declaredStart(name));
    }

    private void setReals(List<String> names) {
      host.call(
          "fmi2SetReal",
          host.references(names.toArray(String[]::new)),
          (long) names.size(),
          names.stream().mapToDouble(this::value).toArray());
    }

    private void setParameters() {
      setReals(host.names("parameter").stream().filter(n -> !n.equals("substeps")).toList());
      host.substeps((int) value("substeps"));
    }

    /** Version 1.25 sets the parameters late; newer sources set them in Initialization Mode. */
    double[] initialize(double time, boolean late) {
      host.call("fmi2SetupExperiment", 0, 0.0, time, 0, 0.0).call("fmi2EnterInitializationMode");
      if (late) {
        host.call("fmi2ExitInitializationMode");
        setParameters();
      } else {
        setParameters();
        host.call("fmi2ExitInitializationMode");
      }
      double[] x = new double[size];
      host.call("fmi2GetContinuousStates", x, (long) size);
      put(x);
      event();
      return x;
    }

    private void put(double[] x) {
      setReals(inputs);
      host.call("fmi2SetContinuousStates", x, (long) size);
      host.call("fmi2GetEventIndicators", new double[1], 0L).values("");
    }

    void event() {
      host.call("fmi2EnterEventMode");
      setReals(inputs);
      host.call("fmi2NewDiscreteStates", new double[4]).call("fmi2EnterContinuousTimeMode");
    }

    /** {@code x + span · x'}, with the rates taken at another state. */
    double[] move(double[] x, double span, double time, double[] at) {
      host.call("fmi2SetTime", time);
      put(at);
      double[] rates = new double[size];
      host.call("fmi2GetDerivatives", rates, (long) size);
      host.call("fmi2CompletedIntegratorStep", 1, new int[1], new int[1]);
      return IntStream.range(0, size).mapToDouble(i -> x[i] + span * rates[i]).toArray();
    }

    /** For a second. With constant inputs, this is the Taylor series of degree 10. */
    void simulate(double start, boolean late) {
      double step = 0.125;
      double[] x = initialize(start, late);
      for (int i = 0; i < 8; i++) {
        double[] next = x;
        for (int term = 10; term > 0; term--) {
          next = move(x, step / term, start + i * step, next);
        }
        x = next;
      }
      move(x, 0, start + 1, x);
      event();
      host.call("fmi2Terminate");
    }
  }

  private Host exchange(byte[] fmu) throws IOException {
    return new Host(fmu, Host.EXCHANGE, folder);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void modifiersReachAChain(boolean late) throws IOException {
    try (Host host = exchange(Samples.fmu(Chain.of(1)))) {
      new Wrapper(
              host,
              Map.of(
                  "mass",
                  2.0,
                  "stiffness",
                  8.0,
                  "start.q[1]",
                  0.5,
                  "start.p[1]",
                  1.0,
                  "head.u",
                  2.0,
                  "substeps",
                  3.0))
          .simulate(-3, late);
      // ω = 2, about the rest position 1/4
      double position = 0.25 + 0.25 * Math.cos(2) + 0.25 * Math.sin(2);
      assertThat(host.get("q[1]")).isCloseTo(position, within(1e-12));
      assertThat(host.get("energy")).isCloseTo(1.25 + 2 * (position - 0.5), within(1e-12));
      assertThat(host.get("start.q[1]")).isEqualTo(0.5);
    }
  }

  @Test
  void modifiersReachASpring() throws IOException {
    try (Host host = exchange(Samples.fmu(Spring.of(1)))) {
      new Wrapper(host, Map.of("stiffness", 4.0, "start.stretch", 0.5, "head.u", 0.25))
          .simulate(0, true);
      assertThat(host.get("head.y")).isCloseTo(4 * 0.75, within(1e-14));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"x[4]", "a.x[4]", "c.q[2]", "d.stretch"})
  void oneStartValueChangesAndTheOthersStay(String state) throws IOException {
    Samples system = Samples.network(1, 1, 1);
    try (Host host = exchange(state.contains(".") ? system.whole() : system.first())) {
      new Wrapper(host, Map.of("start." + state, 7.0)).initialize(0, true);
      assertThat(host.names("output").stream().filter(n -> n.matches(".*(\\]|stretch)")))
          .contains(state)
          .allSatisfy(
              name ->
                  assertThat(host.get(name))
                      .isNotZero()
                      .isEqualTo(name.equals(state) ? 7 : host.declaredStart(name)));
    }
  }

  @Test
  void aValueGivenToAStateSurvivesTheUnchangedParameters() throws IOException {
    try (Host host = exchange(Samples.fmu(Chain.of(1)))) {
      host.set("q[1]", 0.75);
      assertThat(new Wrapper(host, Map.of()).initialize(0, true)).containsExactly(0, 0.75, 0, 0);
    }
  }

  @Test
  void parametersMayComeOneAtATimeBetweenOtherCalls() throws IOException {
    try (Host host = exchange(Samples.fmu(Chain.of(2).mass(1, 1).stiffness(1))).start(2)) {
      assertThat(host.set("start.q[2]", 0.5).get("der(p[2])")).isEqualTo(-1);
      host.call("fmi2NewDiscreteStates", new double[4]).call("fmi2SetTime", 2.0);
      assertThat(host.set("stiffness", 6).get("der(p[2])")).isEqualTo(-6);
      assertThat(host.set("start.p[2]", 1).get("tail.y")).isEqualTo(1);
      host.call("fmi2EnterContinuousTimeMode").call("fmi2EnterEventMode").set("mass[2]", 4);
      assertThat(host.get("tail.y")).isEqualTo(0.25);
      assertThat(host.get("tail.M[2]")).isEqualTo(0.25);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"mass", "start.q[1]", "substeps"})
  void laterAParameterCanOnlyKeepItsValue(String name) throws IOException {
    byte[] fmu = Samples.fmu(Chain.of(1));
    try (Host moving = exchange(fmu).start(0).call("fmi2EnterContinuousTimeMode");
        Host atAnEvent = exchange(fmu).start(0).call("fmi2EnterContinuousTimeMode");
        Host stepping = new Host(fmu, Host.CO_SIMULATION, folder).start(0)) {
      atAnEvent.call("fmi2SetTime", 0.5).call("fmi2EnterEventMode");
      for (Host host : List.of(moving, atAnEvent, stepping)) {
        set(host, name, host.declaredStart(name));
        assertThatThrownBy(() -> set(host, name, 5))
            .hasMessageContainingAll("status 3", "only before initialization ends");
      }
    }
  }

  private static void set(Host host, String name, double value) {
    if (name.equals("substeps")) {
      host.substeps((int) value);
    } else {
      host.set(name, value);
    }
  }

  @Test
  void startValuesAreSavedAndReset() throws IOException {
    try (Host host = exchange(Samples.fmu(Chain.of(1)))) {
      byte[] before = host.save();
      byte[] after = host.set("start.q[1]", 0.5).save();
      assertThat(host.restore(before).set("start.q[1]", 0.5).get("q[1]")).isEqualTo(0.5);
      assertThat(host.call("fmi2Reset").values("")).containsEntry("start.q[1]", 0.0);
      assertThat(host.restore(after).get("start.q[1]")).isEqualTo(0.5);
    }
  }

  @Test
  void aLargeUnitOffersTheStartValuesOfTheStatesThatItShows() throws IOException {
    var unit = Samples.spec("unit", Chain.of(6000).mass(2), 1, Map.of(11_998, 1.0));
    byte[] fmu = Exporter.forThisMachine(Samples.plan(0.1, 1)).fmu(unit);
    try (var host = new Host(fmu, Host.CO_SIMULATION, folder)) {
      assertThat(host.names())
          .filteredOn(n -> n.startsWith("start."))
          .containsExactly("start.q[1]", "start.p[6000]", "start.q[6000]");
      assertThat(host.set("start.p[6000]", 3).start(0).get("tail.y")).isEqualTo(1.5);
    }
  }
}

package portsplit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import portsplit.master.Scheme;
import portsplit.model.Chain;
import portsplit.model.InputException;
import portsplit.model.Signal;
import portsplit.model.Spring;
import portsplit.system.Engine;
import portsplit.system.ExportOption;
import portsplit.testing.Cli;
import portsplit.testing.TinyFmu;

/** Loading, changing and exporting from Java. The file's oscillator has {@code q = cos 2t}. */
class LoadedSimulationTest {
  private static final String OSCILLATOR =
      """
      [run]
      scheme = "strang"
      step = 0.125
      stop = 1
      [units.a]
      model = "msd-chain"
      masses = 1
      mass = 1
      stiffness = 4
      initial = { "q[1]" = 1 }
      """;

  @TempDir Path folder;
  private Path file;

  @BeforeEach
  void writeSystem() throws IOException {
    file = Files.writeString(folder.resolve("system.toml"), OSCILLATOR);
  }

  private Simulation load() {
    return Simulation.load(folder).engine(Engine.JAVA).record("a.q[1]");
  }

  private static double last(double[] values) {
    return values[values.length - 1];
  }

  private static void assertEndsAt(Simulation simulation, double position) {
    assertThat(last(simulation.tolerance(1e-10).run().column("a.q[1]")))
        .isCloseTo(position, within(1e-9));
  }

  private static void refused(Supplier<?> action, String... words) {
    assertThatThrownBy(action::get)
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(words);
  }

  /** Each half step of the midpoint rule turns the oscillator by {@code 2 atan(ωh/4)}. */
  @Test
  void aRunHasTheLoadedSettings() {
    Result result = load().run();
    assertThat(result.names()).containsExactly("a.q[1]");
    assertThat(result.times()).hasSize(9);
    for (int i = 0; i < 9; i++) {
      assertThat(result.times()[i]).isEqualTo(i / 8.0);
      assertThat(result.column("a.q[1]")[i])
          .isCloseTo(Math.cos(4 * i * Math.atan(0.0625)), within(1e-14));
    }
    refused(() -> result.column("a.p[1]"), "not recorded", "a.q[1]");
  }

  @Test
  void itCanBeChangedAndRunAgain() {
    Simulation simulation = load();
    assertEndsAt(simulation.set("a.stiffness", 9), Math.cos(3));
    refused(() -> simulation.set("a.mass", -1).run(), "a.mass=-1", "mass must be");
    assertEndsAt(simulation.set("a.mass", new double[] {9}), Math.cos(1));
    assertEndsAt(simulation.set("a.stiffness", List.of(36f)), Math.cos(2));
    assertEndsAt(simulation.set("a.wall", false), 1);
    assertEndsAt(simulation.set("inputs.a.head", "18"), 2);
  }

  @Test
  void theLaterOfTwoValuesHolds() {
    Simulation simulation = load().set("a.q[1]", 2).initial("a.q[1]", 3);
    assertEndsAt(simulation, 3 * Math.cos(2));
    assertEndsAt(simulation.set("a.q[1]", 4), 4 * Math.cos(2));
    assertEndsAt(simulation.stop(5).set("run.stop", 2), 4 * Math.cos(4));
    assertThat(last(simulation.run(3).times())).isEqualTo(3);
    assertEndsAt(simulation, 4 * Math.cos(4));
    assertEndsAt(simulation.stop(5).start(4.5), 4 * Math.cos(1));
    assertThat(load().set("run.step", 0.5).run(0.25, 1).steps()).isEqualTo(4);
    assertThat(load().set("run.step", 0.5).step(0.25).run().steps()).isEqualTo(4);
    assertThat(load().set("run.scheme", Scheme.JACOBI).run().verdict()).contains("jacobi");
    assertThat(load().set("run.scheme", "jacobi").scheme(Scheme.MIDPOINT).run().verdict())
        .contains("midpoint");
  }

  @Test
  void aChangeMayCompleteTheFile() throws IOException {
    Files.writeString(file, OSCILLATOR.replace("stop = 1", ""));
    refused(() -> load().run(), "system.toml", "'stop'");
    assertEndsAt(load().stop(2), Math.cos(4));
  }

  @Test
  void aSettingFailsAsTheFlagDoes() {
    Map<String, Object> mistakes =
        Map.of("a.mas", 1, "b.mass", 1, "mass", 1, "a.mass", "heavy", "a.q[2]", 0.5, "a.wall", 2);
    mistakes.forEach(
        (name, value) -> {
          Cli cli =
              Cli.run("run", file, "--out", folder, "--set", name + "=" + value)
                  .fails(2, "--set " + name);
          assertThatThrownBy(() -> load().set(name, value).run())
              .isInstanceOf(InputException.class)
              .hasMessage(cli.err().strip().substring("portsplit: ".length()));
        });
  }

  @Test
  void whatCannotHoldIsRefused() {
    Spring spring = Spring.of(1);
    refused(() -> Simulation.load(folder.resolve("sytem.toml")), "no such file", "system.toml");
    refused(() -> Simulation.load(folder.resolve("a.ssp")), "a.ssp: no such file");
    refused(() -> load().set("a.mass", spring), "a.mass to a Spring");
    refused(() -> load().set("a.mass=2", 1), "apart");
    refused(() -> load().set("a.mass", new double[] {Double.NaN}).run(), "NaN");
    refused(() -> load().unit("a", spring).run(), "system.toml:5", "already a unit 'a'");
    refused(() -> load().unit("b", spring).set("b.stiffness", 2).run(), "b is not from the file");
    refused(() -> load().initial("b.stretch", 1).unit("b", spring).run(), "once it is added");
    refused(() -> load().initial("q[1]", 1), "UNIT.STATE");
    refused(() -> load().initial("a.mass", 1).run(), "unknown state 'mass'");
    refused(() -> load().substeps("b", 2).run(), "unknown unit 'b'");
    refused(() -> load().scheme(Scheme.IMPULSE, "b").run(), "fast: unknown unit 'b'");
    refused(
        () -> load().input("a.head", Signal.sine(1, 1)).set("inputs.a.head.frequency", 2),
        "call input again");
    refused(() -> new Simulation().unit("a", spring).set("a.stiffness", 2), "built by hand");
    refused(() -> new Simulation().unit("a", spring).run(), "call stop");
  }

  @Test
  void partsAreAddedToTheFiles() {
    Simulation spring = load().unit("b", Spring.of(5)).couple("b.head", "a.head");
    // The new spring is slack at q = 1, so the rest position is 5/9.
    assertEndsAt(spring, (5 + 4 * Math.cos(3)) / 9);
    // A damper to a mass that hardly moves is one to the ground: critical damping.
    assertEndsAt(
        load().unit("b", Chain.of(1).mass(1e14)).damper("a.head", "b.head", 4), 3 * Math.exp(-2));
    assertThat(last(load().substeps("a", 2).run().column("a.q[1]")))
        .isCloseTo(Math.cos(64 * Math.atan(0.03125)), within(1e-14));
  }

  /** A force of 4 N holds the mass at {@code q = 1}. */
  @Test
  void anInputReplacesTheFilesUnderEitherName() throws IOException {
    Files.writeString(file, OSCILLATOR + "[inputs]\n\"a.head\" = 100\n");
    assertEndsAt(load().input("a.head", Signal.constant(4)), 1);
    assertEndsAt(load().set("inputs.a.head", 7).input("a.head.u", Signal.constant(4)), 1);
  }

  @Test
  void aSingleFmuTakesValuesAndSignals() throws IOException {
    Path fmu =
        new TinyFmu("gain")
            .parameter("k", 1)
            .parameter("label", "")
            .type("String")
            .input("u", 1)
            .output("y", "u")
            .output("letters")
            .equations("y = k * u; letters = strlen(TEXT)")
            .pack(folder);
    Simulation simulation = Simulation.load(fmu).step(0.5).set("k", 3).set("u", 2);
    assertThat(simulation.run().column("gain.y")).containsExactly(6, 6, 6);
    assertThat(simulation.input("gain.u", Signal.constant(5)).run().column("gain.y")).endsWith(15);
    refused(() -> simulation.set("u", 1), "call input again");
    for (String text : List.of("1e3", " a \"b\" \\\n")) {
      assertThat(simulation.set("label", text).run().column("gain.letters"))
          .endsWith(text.length());
    }
  }

  @Test
  void aSystemBuiltByHandGivesTheFilesOfItsSystemFile() throws IOException {
    Simulation simulation =
        new Simulation().unit("a", Chain.of(1).stiffness(4)).initial("a.q[1]", 1);
    assertThat(simulation.export(folder.resolve("plain")).files())
        .singleElement()
        .matches(Files::exists);
    simulation.step(0.125).stop(1).out(folder.resolve("java")).run();
    Exported exported = simulation.export(folder.resolve("java"), ExportOption.WHOLE);
    assertThat(exported.files())
        .containsExactly(folder.resolve("java/a.fmu"), folder.resolve("java/system.fmu"));
    Cli.ok("run", file, "--out", folder);
    Cli.ok("export", file, "--whole", "--out", folder);
    for (String name : List.of("results.csv", "a.fmu", "system.fmu")) {
      assertThat(folder.resolve("java/" + name)).hasSameBinaryContentAs(folder.resolve(name));
    }
    assertThat(Cli.summary(folder.resolve("java")).get("system").asText()).isEqualTo("system");
  }

  @Test
  void anExportsWarningsAndNotesReachTheCaller() {
    Exported exported = load().scheme(Scheme.JACOBI).export(folder, ExportOption.SSP);
    assertThat(exported.warnings()).singleElement().asString().contains("rather than jacobi");
    Simulation mixed = load().unit("b", new ImportedFmu(folder.resolve("a.fmu")));
    assertThat(mixed.export(folder.resolve("mixed")).notes())
        .anyMatch(note -> note.contains("Skipped b"));
  }

  @Test
  void rowsAreKeptWholeOrNotAtAll() throws IOException {
    List<Double> seen = new ArrayList<>();
    Simulation simulation =
        load().step(0x1p-11).out(folder).observe(row -> seen.add(row.value("a.q[1]")));
    double[] kept = simulation.keep(2 * 2049).run().column("a.q[1]");
    assertThat(kept).containsExactly(seen.stream().mapToDouble(value -> value).toArray());
    Result result = simulation.keep(2 * 2049 - 1).run();
    refused(result::times, "4098 numbers", "limit is 4097");
    assertThat(seen).hasSize(2 * 2049);
    assertThat(Cli.results(folder).get("a.q[1]")).containsExactly(kept);
  }

  @Test
  void theHeadlineNamesTheOrderThatTheLinksHave() throws IOException {
    Files.writeString(file, OSCILLATOR + "[[connections]]\nfrom = \"a.q[1]\"\nto = \"a.head\"\n");
    assertThat(Cli.ok("run", file, "--order", 8, "--out", folder).out())
        .contains("by moments of order 2", "The order is 2, not 8");
  }
}

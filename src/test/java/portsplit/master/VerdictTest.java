package portsplit.master;

import static org.assertj.core.api.Assertions.assertThat;
import static portsplit.testing.TinyFmu.Hook.ON_START;
import static portsplit.testing.TinyFmu.Hook.ON_STEP;

import java.io.IOException;
import java.nio.file.Files;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import portsplit.Simulation;
import portsplit.system.Engine;
import portsplit.testing.Cases;
import portsplit.testing.ForeignRuns;
import portsplit.testing.TinyFmu;

/** The verdict names a unit whose energy is wrong, and keeps quiet about round-off. */
class VerdictTest extends ForeignRuns {
  private static final String CHEAT = "[units.cheat]\nfmu = \"cheat.fmu\"\n";

  /** A unit mass at 1 m/s that claims the port contract, and does this too in each step. */
  private void cheat(String more) throws IOException {
    var fmu = new TinyFmu("cheat").parameter("substeps", 1).type("Integer").input("advances", 1);
    Stream.of("p.u", "p.impulse", "horizon").forEach(name -> fmu.input(name, 0));
    Stream.of("p.y", "energy", "supplied", "dissipated").forEach(fmu::output);
    Stream.of("p.mean", "p.a", "p.M[1]", "p.Z[1]", "v")
        .forEach(name -> fmu.computed(name, "local"));
    fmu.equations("p_y = p_a = v; energy = v * v / 2; p_M_1_ = 1; p_Z_1_ = horizon / 2")
        .hook(ON_START, "v = 1")
        .hook(
            ON_STEP,
            "double was = v * v / 2; v += p_impulse + STEP * p_u; p_mean = v - STEP / 2 * p_u;"
                + " supplied += v * v / 2 - was; was = v * v / 2;"
                + more)
        .element(
            "<VendorAnnotations><Tool name=\"Portsplit\"><PortContract version=\"1\"><Port"
                + " name=\"p\"/></PortContract></Tool></VendorAnnotations>")
        .pack(folder);
  }

  @Test
  void onlyARunAtAGivenStepSaysThatItsErrorIsNotKnown() {
    var system = Simulation.load(Cases.system("singlerate")).engine(Engine.JAVA);
    assertThat(system.run().guaranteed()).isTrue();
    assertThat(system.run().verdict())
        .startsWith("Guaranteed: strang")
        .contains("is not known", "give a tolerance");
    assertThat(system.tolerance(1e-2).run().verdict()).doesNotContain("not known");
    assertThat(system.scheme(Scheme.STRANG).run().verdict()).doesNotContain("not known");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "v *= 1 + 1e-6 * STEP; dissipated += was - v * v / 2 | unit cheat made energy",
        "v *= 1 - 0.1 * STEP                                 | ledger of unit cheat does not close",
        "supplied += 0.1 * STEP; dissipated += 0.1 * STEP    | off the work at its ports"
      })
  void aUnitThatBreaksTheContractIsNamed(String fault, String words) throws IOException {
    cheat(fault);
    // The chain loses far more than the cheat makes.
    String lossy =
        "[units.c]\n"
            + "model = \"msd-chain\"\n"
            + "masses = 1\n"
            + "mass = 1\n"
            + "stiffness = 1\n"
            + "damping = 1\n"
            + "initial = { \"p[1]\" = 1 }";
    run(CHEAT + lossy, "--step 0.001").fails(0, words, "Broken");
    assertThat(summary("/guaranteed").asBoolean()).isFalse();
  }

  @Test
  void aUnitThatKeepsItGetsTheGuarantee() throws IOException {
    cheat("");
    assertThat(ok(CHEAT + "[inputs]\n\"cheat.p\" = 1", "--step 0.001").err()).isEmpty();
    assertThat(summary("/guaranteed").asBoolean()).isTrue();
  }

  @Test
  void aForeignUnitThatMakesEnergyIsNamed() throws IOException {
    new TinyFmu("engine")
        .input("F", 0)
        .state("v", 1)
        .output("E")
        .equations("der_v = F + 0.2 * v; E = v * v / 2")
        .pack(folder);
    // 0.5 (e^0.8 - 1) = 0.613
    run(
            "[units.engine]\n"
                + "fmu = \"engine.fmu\"\n"
                + "energy = \"E\"\n"
                + "ports.p = { input = \"F\", output = \"v\" }",
            "")
        .fails(0, "unit engine made energy", "0.613 J");
  }

  @Test
  void energyMadeAndLostBetweenTwoRowsIsSeen() throws IOException {
    new TinyFmu("engine").output("E").equations("E = 2 - fabs(TIME - 1)").pack(folder);
    run("[units.engine]\nfmu = 'engine.fmu'\nenergy = 'E'", "--interval 2")
        .fails(0, "unit engine made energy", "rose by 1 J");
  }

  @Test
  void roundOffUnderALoadAtRestRaisesNoAlarm() throws IOException {
    new TinyFmu("mass")
        .input("F", 0)
        .output("v")
        .equations("v = 1e-17 * exp(5 * TIME) * (2 + sin(40 * TIME))")
        .pack(folder);
    new TinyFmu("spring").input("v", 0).output("F").equations("F = 1000").pack(folder);
    String system =
        """
        [units]
        mass = { fmu = "mass.fmu", ports.p = { input = "F", output = "v" } }
        spring = { fmu = "spring.fmu", ports.p = { input = "v", output = "F" } }
        [[couplings]]
        ports = ["spring.p", "mass.p"]
        """;
    assertThat(ok(system, "").err()).isEmpty();
  }

  @Test
  void aFailedRunWritesItsReportUnderThePartialName() throws IOException {
    new TinyFmu("a")
        .parameter("end", 9)
        .state("x", 0)
        .equations("der_x = 1")
        .hook(ON_STEP, "if (TIME > end) return 3")
        .pack(folder);
    String system = "[units.a]\nfmu = \"a.fmu\"\n";
    ok(system, "");
    String earlier = Files.readString(out().resolve("report.html"));
    run(system, "--set a.end=1").fails(1, "report.partial.html");
    assertThat(out().resolve("report.html")).hasContent(earlier);
    assertThat(out().resolve("report.partial.html"))
        .content()
        .contains(">Failed<", "fmi2DoStep returned fmi2Error", "a.x");
  }
}

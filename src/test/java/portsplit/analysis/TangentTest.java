package portsplit.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static portsplit.analysis.ModesTest.chain;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import portsplit.ImportedFmu;
import portsplit.Result;
import portsplit.Simulation;
import portsplit.model.FrequencyResponse;
import portsplit.model.Matrices;
import portsplit.model.Mode;
import portsplit.model.NaturalModes;
import portsplit.model.Spring;
import portsplit.testing.TinyFmu;

/** FMUs, linearised at their start. */
class TangentTest {
  @TempDir Path folder;

  private ImportedFmu pendulum(double angle, String more) throws IOException {
    return new ImportedFmu(
        new TinyFmu("pendulum")
            .input("g", 4)
            .state("x", angle)
            .state("v", 0)
            .computed("height", "local")
            .equations("der_x = v; height = -cos(x); der_v = -g * sin(x)" + more)
            .modelExchange()
            .savingState()
            .pack(folder));
  }

  @Test
  void aPendulumSwingsOrFallsByItsStart() throws IOException {
    Mode hanging = new Simulation().unit("p", pendulum(1, "")).modes(5).modes().get(0);
    assertThat(hanging.frequency()).isCloseTo(Math.sqrt(Math.cos(1)) / Math.PI, within(1e-10));
    assertThat(hanging.damping()).isZero();
    NaturalModes upright = new Simulation().unit("p", pendulum(Math.PI, "")).modes(5);
    assertThat(upright.modes()).extracting(Mode::damping).containsExactlyInAnyOrder(-1.0, 1.0);
    assertThat(upright.warnings()).singleElement().asString().contains("doubles in 0.347 s");
  }

  /** At rest {@code g cos x δx = -sin x δg}, with g at its start value. */
  @Test
  void aPlainInputReachesALocalVariable() throws IOException {
    FrequencyResponse response =
        new Simulation().unit("p", pendulum(1, "")).response("g", List.of("height"), 0);
    assertThat(response.magnitude("height")[0])
        .isCloseTo(Math.sin(1) * Math.tan(1) / 4, within(1e-9));
    assertThat(response.phase("height")[0]).isEqualTo(180);
  }

  @Test
  void aSteepLawGetsItsSlopeAndAKinkAWarning() throws IOException {
    NaturalModes steep =
        new Simulation().unit("p", pendulum(0, " - 1e-6 * tanh(v / 1e-6) - v * fabs(v)")).modes(1);
    assertThat(steep.modes().get(0).damping()).isCloseTo(0.25, within(1e-6));
    assertThat(steep.warnings()).isEmpty();
    assertThat(new Simulation().unit("p", pendulum(0, " - fmax(x, 0)")).modes(1).warnings())
        .singleElement()
        .asString()
        .contains("p is not smooth in x");
  }

  /** As in {@link ModesTest#sharesAreThoseOfTheEnergy}, with our own FMU for the spring. */
  @Test
  void exportedAndForeignUnitsJoinOurs() throws IOException {
    new Simulation().unit("k", Spring.of(12)).export(folder);
    Path mass =
        new TinyFmu("mass")
            .input("F", 0)
            .state("x", 7)
            .state("v", 0.3)
            .equations("der_x = v; der_v = F / 3")
            .onlyModelExchange()
            .pack(folder);
    List<Mode> modes =
        new Simulation()
            .unit("a", chain(1).mass(1).wall(false))
            .unit("b", new ImportedFmu(mass).port("head", "F", "v", "x", 1))
            .unit("k", new ImportedFmu(folder.resolve("k.fmu")))
            .couple("k.head", "a.head")
            .couple("k.tail", "b.head")
            .modes(10)
            .modes();
    assertThat(modes).hasSize(2);
    assertThat(modes.get(0).frequency()).isZero();
    assertThat(modes.get(1).frequency()).isCloseTo(2 / Math.PI, within(1e-11));
    assertThat(modes.get(1).shares().get("b")).isCloseTo(0.125, within(1e-7));
  }

  /** A lag of ours behind an FMU's decay: {@code y = t exp(-t)}. */
  @Test
  void aStateSpaceUnitRunsBesideAnFmu() throws IOException {
    Path decay =
        new TinyFmu("decay").state("x", 1).equations("der_x = -x").onlyModelExchange().pack(folder);
    Matrices lag =
        Matrices.stateSpace(
            new DMatrixRMaj(1, 1, true, -1),
            new DMatrixRMaj(1, 1, true, 1),
            new DMatrixRMaj(2, 1, true, 0, 1),
            null,
            null);
    Result result =
        new Simulation()
            .unit("f", new ImportedFmu(decay))
            .unit("s", lag)
            .connect("f.x", "s.port1")
            .record("*")
            .run(1);
    for (String name : List.of("s.port2.y", "s.x[1]")) {
      assertThat(result.column(name)[500]).isCloseTo(1 / Math.E, within(1e-7));
    }
    assertThat(result.summary().guaranteed()).isFalse();
    assertThat(result.summary().warnings()).isEmpty();
  }
}

package portsplit.export.modelica;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import portsplit.Simulation;
import portsplit.model.Chain;
import portsplit.model.Signal;
import portsplit.testing.Cases;
import portsplit.testing.Cli;

/** The coupled system in the package, against {@code u = C y + u_ext}. */
class ExampleTest {
  @TempDir Path folder;

  private static Simulation pair() {
    return new Simulation().unit("a", Chain.of(1).couplingStiffness(1)).unit("b", Chain.of(1));
  }

  private Generated shipped(String name) throws IOException {
    Cli.ok("export", Cases.system(name), "--modelica", "--out", folder);
    return Generated.in(folder.resolve(name.replace('-', '_')));
  }

  @Test
  void aSpringOnAMassIsAJoint() throws IOException {
    Generated generated = shipped("singlerate");
    assertThat(generated.equations("Example")).containsExactly("connect(left.spring, right.head)");
    assertThat(generated.model("Example"))
        .contains(".singlerate.left left", "experiment(StartTime = 0, StopTime = 2,");
  }

  @Test
  void aVoiceCoilDrivesBothItsPorts() throws IOException {
    Generated generated = shipped("shaker");
    assertThat(generated.model("Example"))
        .contains(
            "Sine circuit_source_signal(amplitude = 0.5, f = 6)",
            "circuit_coil_sum(y = -4.5*table.head_y)",
            "table_head_sum(y = 4.5*circuit.coil_y)",
            "load_tail_sum(y = -0.25)",
            "SignalVoltage circuit_coil_drive",
            "Force table_head_drive");
    assertThat(generated.equations("Example"))
        .contains(
            "connect(circuit_source_signal.y, circuit_source_drive.v)",
            "connect(circuit_source_drive.p, circuit.source)",
            "connect(circuit_source_drive.n, circuit_source_ground.p)",
            "connect(table_head_sum.y, table_head_drive.f)",
            "connect(table_head_drive.flange, table.head)");
  }

  @Test
  void theRoadMovesTheEndOfTheTyre() throws IOException {
    Generated generated = shipped("quarter-car");
    assertThat(generated.model("Example"))
        .contains(
            "Damper damper1(d = 1000",
            "wheel_spring_sum(y = -wheel_spring_signal.y[1])",
            "Speed wheel_spring_drive(exact = true)",
            "modelica://quarter_car/Resources/Data/input1.txt");
  }

  @Test
  void signalsHoldBeforeTheTimeZero() throws IOException {
    Simulation system =
        pair()
            .start(-0.25)
            .input("a.head", Signal.sine(2, 1))
            .input("b.head", Signal.table(new double[] {-1, 0.5, 0.5}, new double[] {1, 2, 1e-9}));
    Generated generated = Generated.of(system, folder);
    assertThat(generated.model("Example"))
        .contains(
            "startTime = -0.25, phase = " + -Math.PI / 2,
            "startTime = -Modelica.Constants.inf, shiftTime = 0",
            "HoldLastPoint");
    assertThat(generated.folder().resolve("Resources/Data/input1.txt"))
        .hasContent("#1\ndouble input(3, 2)\n-1 1\n0.5 2\n0.5 1e-9\n");
  }

  @Test
  void theEndOfASpringWithNoLinkIsHeld() throws IOException {
    assertThat(Generated.of(pair(), folder).model("Example"))
        .contains("a_spring_sum(y = 0)", "connect(a_spring_drive.flange, a.spring)")
        .doesNotContain("head");
  }

  @Test
  void aJointKeepsTheStretchAtTheStart() throws IOException {
    Simulation system =
        pair().couple("a.spring", "b.head").initial("a.stretch", 0.5).initial("b.q[1]", 2);
    assertThat(Generated.of(system, folder).model("Example")).contains("a(stretch0 = 2.5)");
  }

  @Test
  void onlyWhatAConnectionSaysBecomesOne() throws IOException {
    assertThat(Generated.of(pair().couple("b.head", "a.spring", -1), folder).equations("Example"))
        .containsExactly("connect(a.spring, b.head)");
    assertThat(Generated.of(pair().couple("b.head", "a.spring"), folder).model("Example"))
        .contains("a_spring_sum(y = -b.head_y)", "b_head_sum(y = -a.spring_y)");
    // Velocities that add up are in series, which no junction of flanges is.
    Simulation twice = pair().couple("a.spring", "b.head").input("a.spring", Signal.constant(3));
    assertThat(Generated.of(twice, folder).model("Example"))
        .contains("a_spring_sum(y = b.head_y - 3)", "b_head_sum(y = a.spring_y)");
  }

  @Test
  void otherDampersAndConnectionsAreTerms() throws IOException {
    Simulation system =
        pair()
            .damper("a.spring", "b.head", 2)
            .connect("a.q[1]", "b.head.u")
            .connect("a.energy", "b.tail")
            .connect("a.tail.y", "b.tail");
    assertThat(Generated.of(system, folder).model("Example"))
        .contains(
            "a_spring_sum(y = 2*a.spring_y - 2*b.head_y)",
            "b_head_sum(y = 2*a.spring_y - 2*b.head_y + a.q[1])",
            "b_tail_sum(y = a.energy + a.tail_y)");
  }
}

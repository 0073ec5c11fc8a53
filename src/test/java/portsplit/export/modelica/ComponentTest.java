package portsplit.export.modelica;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.Simulation;
import portsplit.model.Chain;
import portsplit.model.Matrices;
import portsplit.model.Model;
import portsplit.model.Quantity;
import portsplit.model.Signal;
import portsplit.model.Spring;
import portsplit.testing.DenseUnit;

/** The components' connectors and equations. The power that enters a connector must be u y. */
class ComponentTest {
  @TempDir Path folder;

  /** One state with Q = 2, B = 3: y = 6 x. */
  private static Matrices store() {
    return Matrices.of(matrix(1, 0), null, matrix(1, 2), matrix(1, 3)).ports("a");
  }

  private static DMatrixRMaj matrix(int rows, double... entries) {
    return new DMatrixRMaj(rows, entries.length / rows, true, entries);
  }

  private Generated export(Model model) throws IOException {
    return Generated.of(new Simulation().unit("unit", model), folder);
  }

  @Test
  void aChainHasFlangesParametersStartValuesAndEnergies() throws IOException {
    var chain = Chain.of(4).mass(1, 2, 3, 4).stiffness(5).damping(0.25).couplingStiffness(7);
    Generated generated =
        Generated.of(
            new Simulation()
                .unit("unit", chain)
                .initial("unit.q[1]", 0.5)
                .initial("unit.p[3]", -2)
                .initial("unit.stretch", 0.125),
            folder);
    assertThat(generated.model("unit"))
        .contains(
            "SI.Mass mass[4](each min = 0) = {1, 2, 3, 4}",
            "SI.TranslationalSpringConstant stiffness(min = 0) = 5",
            "SI.TranslationalDampingConstant damping(min = 0) = 0.25",
            "SI.Position q_start[4] = {0.5, 0, 0, 0}",
            "SI.Momentum p_start[4] = {0, 0, -2, 0}",
            "q[4](start = q_start, each fixed = true",
            "checkStart(getInstanceName() + \".q\", q, q_start)",
            "stretch0 = -0.375",
            "Internal.entry(fmu, 9, 1, 4), Internal.entry(fmu, 9, 1, 9), Internal.entry(fmu, 9, 3,"
                + " 2),",
            "Translational.Interfaces.Flange_a head",
            "Translational.Interfaces.Flange_b tail",
            "Translational.Interfaces.Flange_a spring",
            "SI.Energy energy",
            "Icon(")
        .doesNotContain("impulse", "horizon");
    assertThat(generated.equations("unit"))
        .contains(
            "x[2*i] = q[i]",
            "p[i] = mass[i]*v[i]",
            "der(p[1]) = A[1]*p[1] + A[2]*q[1] + A[3]*q[2] + A[4]*stretch + head.f",
            "der(p[2]) = A[5]*q[1] + A[6]*p[2] + A[7]*q[2] + A[8]*q[3]",
            "der(p[4]) = A[13]*q[3] + A[14]*p[4] + A[15]*q[4] + tail.f",
            "head.s = q[1]",
            "tail.s = q[4]",
            "stretch = stretch0 + q[1] - spring.s",
            "x[9] = stretch",
            "spring.f = -spring_y",
            "supplied = energy - energy0 + dissipated")
        .noneMatch(equation -> equation.contains("der(stretch)"));
  }

  @Test
  void oneMassTakesBothForcesAndADampingThatIsSetLater() throws IOException {
    assertThat(export(Chain.of(1)).equations("unit"))
        .contains("der(p[1]) = A[1]*p[1] + A[2]*q[1] + head.f + tail.f", "p[i] = mass*v[i]");
  }

  @Test
  void aSpringPullsItsEndsTogether() throws IOException {
    assertThat(export(Spring.of(3)).equations("unit"))
        .contains(
            "stretch = stretch0 + tail.s - head.s",
            "head_y = stiffness*stretch",
            "head.f = -head_y",
            "tail_y = -head_y",
            "tail.f = -tail_y");
  }

  @ParameterizedTest
  @CsvSource({
    "FORCE, Translational.Interfaces.Flange_a, a.f, der(a.s), Velocity",
    "VELOCITY, Translational.Interfaces.Flange_a, der(a.s), a.f, Force",
    "TORQUE, Rotational.Interfaces.Flange_a, a.tau, der(a.phi), AngularVelocity",
    "ANGULAR_VELOCITY, Rotational.Interfaces.Flange_a, der(a.phi), a.tau, Torque",
    "VOLTAGE, Analog.Interfaces.PositivePin, a.v, a.i, Current",
    "CURRENT, Analog.Interfaces.PositivePin, a.i, a.v, Voltage"
  })
  void aPortGetsTheConnectorOfWhatItTakes(
      Quantity takes, String connector, String u, String y, String type) throws IOException {
    Generated generated = export(store().takes("a", takes));
    assertThat(generated.model("unit"))
        .contains(connector + " a ", "SI." + type + " a_y", "gain[1] = fill(6, 1)");
    assertThat(generated.equations("unit"))
        .contains("der(x[1]) = 3*" + u, "a_y = gain[1]*x[1]", y + " = a_y");
  }

  @Test
  void anyOtherPortIsASignalPairWhoseInputMayStayOpen() throws IOException {
    Generated generated = export(store().feedthrough(null, matrix(1, 5), null));
    assertThat(generated.model("unit"))
        .contains(
            "RealInput a_u",
            "RealOutput a_y",
            "gain[2] = {6, 5}",
            "a_y = gain[1]*x[1] + gain[2]*a_u;",
            "if cardinality(a_u) == 0 then a_u = 0; end if",
            "Internal.ledger(fmu, x, {a_u})");
  }

  @Test
  void aStructureIsPushedThroughItsInverseMass() throws IOException {
    // M⁻¹ B = (1, -0.5), and the port sits on the first row.
    var structure =
        Matrices.secondOrder(
            matrix(2, 1.25, 0.5, 0.5, 1), null, matrix(2, 1, 0, 0, 1), matrix(2, 1, 0));
    assertThat(export(structure.takes("port1", Quantity.FORCE)).equations("unit"))
        .contains(
            "der(q) = v",
            "der(v[1]) = A[1]*q[1] + A[2]*q[2] + port1.f",
            "der(v[2]) = A[3]*q[1] + A[4]*q[2] - 0.5*port1.f",
            "port1.s = q[1]",
            "port1_y = v[1]");
  }

  @Test
  void aDenseUnitAsksItsFmuAtEachStep() throws IOException {
    Generated generated = export(DenseUnit.random(new Random(1), 40, 1, 1, 40).model());
    assertThat(generated.model("unit")).doesNotContain("A[");
    assertThat(generated.equations("unit"))
        .anyMatch(equation -> equation.startsWith("der(x[40]) = Internal.rate(fmu, 40, x) "));
  }

  @Test
  void nominalValuesFollowTheSizeOfTheMotion() throws IOException {
    var system = new Simulation().unit("unit", Chain.of(1).mass(2).stiffness(200));
    // At 1e-4 J, ½ k q² gives q = 1 mm.
    assertThat(Generated.of(system, folder).model("unit"))
        .contains("nominal = fill(0.001, 1)) \"Positions");
    // 2 nN for 1 s give 2 kg at most 1e-18 J.
    system.input("unit.head", Signal.sine(-2e-9, 1));
    assertThat(Generated.of(system, folder).model("unit"))
        .contains("nominal = fill(1e-12, 1)) \"Positions", "nominal = 1e-22)");
  }

  @Test
  void aSmallCapacitorsNominalChargeIsThatOfOneVolt() throws IOException {
    var capacitor = Matrices.of(matrix(1, 0), null, matrix(1, 1 / 2e-9), matrix(1, 1));
    assertThat(export(capacitor).model("unit")).contains("nominal = fill(2e-9, 1))");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, -3, 0.1, 1e-7, -2.5e-300, 4e9, 123456789012.0, Double.MAX_VALUE})
  void numbersKeepTheirDigitsAndNoIntegerOverflows(double value) {
    assertThat(Double.parseDouble(Literals.number(value))).isEqualTo(value);
    assertThat(Literals.number(value)).matches("-?(\\d{1,9}|\\d+\\.\\d+|\\d(\\.\\d+)?e-?\\d+)");
  }
}

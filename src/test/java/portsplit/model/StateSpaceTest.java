package portsplit.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import portsplit.ImportedFmu;
import portsplit.Result;
import portsplit.Simulation;
import portsplit.algebra.Entries;
import portsplit.master.Scheme;
import portsplit.system.Engine;
import portsplit.system.ExportOption;
import portsplit.testing.Cli;

class StateSpaceTest {
  @TempDir Path folder;

  private static SimpleMatrix matrix(int rows, double... values) {
    return new SimpleMatrix(rows, values.length / rows, true, values);
  }

  private static Matrices model(SimpleMatrix a, SimpleMatrix b, SimpleMatrix c, double d) {
    return Matrices.stateSpace(
        a.getDDRM(),
        b.getDDRM(),
        c.getDDRM(),
        d == 0 ? null : SimpleMatrix.identity(c.getNumRows()).scale(d).getDDRM(),
        null);
  }

  /** A mass of 2 on a spring of 8, with these rows of C for its position and velocity. */
  private static Matrices oscillator(double damping, int outputs, double... c) {
    return model(matrix(2, 0, 1, -4, -damping / 2), matrix(2, 0, 0.5), matrix(outputs, c), 0);
  }

  private static Simulation pushed(Matrices model) {
    return new Simulation().unit("s", model).input("s.port1", Signal.constant(1)).record("*");
  }

  private static double last(Result result, String name) {
    double[] column = result.column(name);
    return column[column.length - 1];
  }

  @ParameterizedTest
  @EnumSource(Engine.class)
  void secondOrderHasItsEnergy(Engine engine) {
    Result result = pushed(oscillator(0, 1, 0, 1)).engine(engine).run(1);
    assertThat(result.summary().guaranteed()).isTrue();
    assertThat(last(result, "s.port1.y")).isCloseTo(Math.sin(2) / 4, within(1e-12));
    assertThat(last(result, "s.energy")).isCloseTo((1 - Math.cos(2)) / 8, within(1e-12));
  }

  @ParameterizedTest
  @EnumSource(Engine.class)
  void outputsMayOutnumberInputs(Engine engine) {
    Result result = pushed(oscillator(0, 2, 1e9, 0, 0, 1e-9)).engine(engine).run(1);
    assertThat(result.summary().guaranteed()).isFalse();
    assertThat(result.summary().verdict()).contains("s has other numbers of inputs and outputs");
    assertThat(result.summary().warnings()).isEmpty();
    assertThat(last(result, "s.port1.y") / 1e9).isCloseTo((1 - Math.cos(2)) / 8, within(1e-12));
    assertThat(last(result, "s.port2.y") * 1e9).isCloseTo(Math.sin(2) / 4, within(1e-12));
    assertThat(last(result, "s.x[2]")).isCloseTo(Math.sin(2) / 4, within(1e-12));
  }

  @Test
  void aMissingInputCannotBeFed() {
    Simulation simulation = pushed(oscillator(0, 2, 1, 0, 0, 1));
    assertThatThrownBy(() -> simulation.input("s.port2", Signal.constant(1)).run(1))
        .hasMessageContaining("s.port2 is an output only");
  }

  @ParameterizedTest
  @EnumSource(Engine.class)
  void anUnstableModelGrowsAsItShould(Engine engine) {
    Result result =
        pushed(model(matrix(1, 3), matrix(1, 1), matrix(1, 1), 0)).engine(engine).run(2);
    assertThat(result.summary().guaranteed()).isFalse();
    assertThat(last(result, "s.port1.y")).isCloseTo(Math.expm1(6) / 3, within(1e-9));
  }

  @Test
  void aSlightGainIsNotRepaired() {
    assertThat(oscillator(-1e-7, 1, 0, 1).whyMeasured()).isNotEmpty();
    assertThat(oscillator(1e-7, 1, 0, 1).whyMeasured()).isEmpty();
    assertThat(oscillator(1, 1, 0, -1).whyMeasured()).contains("C B");
  }

  @Test
  void exportsKeepTheReason() {
    pushed(oscillator(0, 1, 1, 0)).export(folder, ExportOption.WHOLE);
    for (String[] file : new String[][] {{"s.fmu", "u.port1"}, {"system.fmu", "u.s.port1"}}) {
      Result result =
          new Simulation()
              .unit("u", new ImportedFmu(folder.resolve(file[0])))
              .input(file[1], Signal.constant(1))
              .run(1);
      assertThat(result.summary().guaranteed()).isFalse();
      assertThat(result.summary().verdict()).contains("is not passive");
      assertThat(last(result, file[1] + ".y")).isCloseTo((1 - Math.cos(2)) / 8, within(1e-10));
    }
  }

  /** Random masses and springs, with a force at the first ports, in random coordinates. */
  @ParameterizedTest
  @CsvSource({
    "4, 1, 1, 0.01, 1",
    "4, 1, 1, 0, 1",
    "9, 2, 0.1, 0, 1",
    "9, 3, 0.1, 2, 1",
    "3, 1, 0, 0, 1",
    "4, 2, 1, 0, -1",
    "4, 1, 1, -0.001, 1"
  })
  void findsTheEnergyInAnyCoordinates(int n, int ports, double damping, double d, double sign) {
    for (int seed = 0; seed < 4; seed++) {
      var random = new Random(seed);
      SimpleMatrix inverseMass = definite(n, random).invert();
      var a = new SimpleMatrix(2 * n, 2 * n);
      a.insertIntoThis(0, n, SimpleMatrix.identity(n));
      a.insertIntoThis(n, 0, inverseMass.mult(definite(n, random)).scale(-100));
      a.insertIntoThis(n, n, inverseMass.mult(definite(n, random)).scale(-damping * sign));
      var b = new SimpleMatrix(2 * n, ports);
      b.insertIntoThis(n, 0, inverseMass.cols(0, ports));
      SimpleMatrix c = SimpleMatrix.identity(2 * n).rows(n, n + ports);
      SimpleMatrix t = definite(2 * n, random);
      Matrices model = model(t.solve(a.mult(t)), t.solve(b), c.mult(t), d);
      boolean passive = sign > 0 && d >= 0;
      assertThat(model.whyMeasured().isEmpty()).as(seed + model.whyMeasured()).isEqualTo(passive);
      Result mixed = pushed(model).engine(Engine.JAVA).scheme(Scheme.STRANG).run(0.25, 1);
      Result plain =
          pushed(model(a, b, c, d)).engine(Engine.JAVA).scheme(Scheme.STRANG).run(0.25, 1);
      assertThat(mixed.summary().guaranteed()).isEqualTo(passive);
      if (passive && d > 0) { // both take whole midpoint steps, which do not depend on coordinates
        assertThat(last(mixed, "s.port1.y")).isCloseTo(last(plain, "s.port1.y"), within(1e-11));
      }
    }
  }

  private static SimpleMatrix definite(int n, Random random) {
    SimpleMatrix root = SimpleMatrix.random_DDRM(n, n, -1, 1, random);
    return root.mult(root.transpose()).plus(SimpleMatrix.identity(n));
  }

  /** Too large for the Riccati equation, with each equation divided by its mass. */
  @Test
  void findsTheMassesOfALongChain() {
    int n = 500;
    var a = new Entries(2 * n, 2 * n);
    for (int i = 0; i < n; i++) {
      a.add(2 * i, 2 * i + 1, 1);
      a.add(2 * i + 1, 2 * i + 1, -0.1);
      for (int j = Math.max(0, i - 1); j < Math.min(n, i + 2); j++) {
        a.add(2 * i + 1, 2 * j, (i == j ? -2.0 : 1) / (3 + i % 7));
      }
    }
    var b = new DMatrixRMaj(2 * n, 1);
    var c = new DMatrixRMaj(1, 2 * n);
    b.set(1, 0, 1.0 / 3);
    c.set(0, 1, 1);
    Matrices model = Matrices.stateSpace(a.matrix(), b, c, null, null);
    assertThat(model.whyMeasured()).isEmpty();
    assertThat(model.h().get(2 * n - 1, 2 * n - 1)).isCloseTo(3 + (n - 1) % 7, within(1e-10));
  }

  /** {@code x₁' = -x₁ + u} and {@code x₂ = 2 x₁ + u}, in equations that are mixed up. */
  @ParameterizedTest
  @EnumSource(Engine.class)
  void takesASingularEWithoutSymmetry(Engine engine) {
    SimpleMatrix mix = matrix(2, 1, 2, -3, 1);
    Matrices model =
        Matrices.stateSpace(
            mix.mult(matrix(2, -1, 0, 2, -1)).getDDRM(),
            mix.mult(matrix(2, 1, 1)).getDDRM(),
            matrix(1, 0, 1).getDDRM(),
            null,
            mix.mult(matrix(2, 1, 0, 0, 0)).getDDRM());
    assertThat(last(pushed(model).engine(engine).run(1), "s.port1.y"))
        .isCloseTo(3 - 2 * Math.exp(-1), within(1e-10));
  }

  private Cli check(String keys) throws IOException {
    Path system = folder.resolve("system.toml");
    return Cli.run("check", Files.writeString(system, "[run]\nstop = 1\n[units.s]\n" + keys));
  }

  private void write(String name, int rows, int columns) throws IOException {
    Files.writeString(
        folder.resolve(name + ".mtx"),
        "%%%%MatrixMarket matrix coordinate real general\n%s %s 1\n1 1 -1\n"
            .formatted(rows, columns));
  }

  @Test
  void namesSizesThatDisagree() throws IOException {
    write("A", 1, 1);
    write("B", 1, 2);
    write("C", 3, 1);
    assertThat(check("matrices = '.'").out()).contains("port1, port2, port3", "Measured");
    write("D", 2, 3);
    check("matrices = '.'").fails(2, "D is 2 x 3, but must be 3 x 2");
    write("C", 1, 3);
    check("matrices = { A = 'A.mtx', B = 'B.mtx', C = 'C.mtx' }").fails(2, "C needs", "1 x 3");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "* filter~R1 in out 1k~C1 out 0 1u~.end | a SPICE netlist",
        "filter~R1 in out 1k~C1 out 0 1u~ | a SPICE netlist",
        "model M~  Real x;~end M; | Modelica source",
        "*NODE, NSET=ALL~1, 0, 0, 0 | input deck"
      })
  void callsOtherFilesWhatTheyAre(String text, String kind) throws IOException {
    Path file = Files.writeString(folder.resolve("model.txt"), text.replace('~', '\n'));
    check("matrices = 'model.txt'").fails(2, "model.txt", kind);
    Cli.run("check", file).fails(2, kind);
  }
}

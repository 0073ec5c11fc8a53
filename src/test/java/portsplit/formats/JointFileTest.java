package portsplit.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import portsplit.Simulation;
import portsplit.model.Chain;
import portsplit.model.Joint;
import portsplit.model.Mode;
import portsplit.testing.Cli;

/** {@code [[joints]]} through the commands: what is read, refused, warned of and exported. */
class JointFileTest {
  private static final String UNITS =
      """
      [run]
      stop = 1
      [units]
      a = { model = "msd-chain", masses = 1, mass = 1, stiffness = 100, initial = { "p[1]" = 1 } }
      b = { model = "msd-chain", masses = 1, mass = 2, stiffness = 50, couplingStiffness = 0 }
      shaft = { model = "msd-chain", masses = 1, mass = 1, stiffness = 1, rotational = true }
      left = { matrices = { M = "I.mtx", K = "I.mtx" }, ports = { face = [1, 2] }, initial = { "v[2]" = 1 } }
      right = { matrices = { M = "I.mtx", K = "I.mtx" }, ports = { face = [2, 1] } }
      """;

  @TempDir Path folder;

  private Path system(String links) throws IOException {
    Files.writeString(
        folder.resolve("I.mtx"),
        "%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 1\n2 2 1\n");
    Files.writeString(folder.resolve("wrong.csv"), "speed,force\n-1,-1\n0,0\n1,-2\n2,3\n");
    Files.writeString(folder.resolve("mm.csv"), "x (mm),F (N)\n0,0\n1,2\n");
    Files.writeString(folder.resolve("turned.csv"), "force,x\n0,0\n1,2\n");
    Files.writeString(folder.resolve("offset.csv"), "v (m/s),F (N)\n-1,-1\n1,2\n");
    Files.writeString(folder.resolve("falling.csv"), "x,force\n-1,-1\n0,0\n1,2\n2,1\n");
    return Files.writeString(folder.resolve("system.toml"), UNITS + links.replace(";", "\n"));
  }

  private Cli run(String links, String... more) throws IOException {
    var line = new ArrayList<Object>();
    line.addAll(List.of("run", system(links), "--out", folder, "--engine", "java"));
    line.addAll(List.of(more));
    return Cli.run(line.toArray());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ['a.head'];stiffness = -1                           | stiffness is -1
          ['a.head'];cubic = -1                               | without bound
          ['a.head'];damping = -1                             | damping
          ['a.head'];exponent = 2                             | needs the key 'damping'
          ['a.head'];damper = { table = 'wrong.csv' }         | row 3 has the force -2
          ['a.head'];damper = { table = 'offset.csv' }        | at the speed 0
          ['a.head'];damper = { table = 'falling.csv' }       | from row 3 to row 4
          ['a.head'];spring = { table = 'mm.csv' }            | not in SI units
          ['a.head'];spring = { table = 'turned.csv' }        | must come first
          ['a.head'];spring = { table = 'falling.csv' }       | last row
          ['a.head'];stop = { above = 0, below = 1, stiffness = 1 } | below is 1
          ['a.head'];stop = { stiffness = 1 }                 | 'above' or 'below'
          ['a.head'];name = 'b'                               | already a unit
          ['a.head', 'shaft.head']                            | takes a torque
          ['a.head', 'left.face']                             | left.face has 2
          ['a.head', 'a.head']                                | named twice
          ['a.head', 'b.hed']                                 | head
          ['a.head', 'b.spring'];stiffness = 1                | takes a velocity
          ['a.head', 'b.head', 'b.tail'];stiffness = 1        | between two ports
          ['a.head', 'a.tail']                                | not determined
          ['a.head'];[[joints]];ports = ['b.head'];[[joints]];ports = ['b.head', 'a.head'] | already
          """)
  void badJointsAreRefusedWithTheirPlace(String joint, String words) throws IOException {
    run("[[joints]];ports = " + joint).fails(2, "system.toml:", words);
  }

  @Test
  void portsOfSeveralRowsAreBoltedRowByRow() throws IOException {
    assertThat(run("[[joints]];ports = ['left.face', 'right.face']").status()).isZero();
    Map<String, double[]> columns = Cli.results(folder);
    assertThat(columns.get("right.q[1]")[500]).isCloseTo(Math.sin(1) / 2, within(1e-9));
    assertThat(columns.get("right.q[2]")).containsOnly(0);
    assertThat(columns).containsKey("joint1.force[2]");
  }

  @Test
  void aJointIsSetByItsNameAndDrawn() throws IOException {
    String joint = "[[joints]];name = 'j';ports = ['a.head'];stop = { above = 9, stiffness = 300 }";
    run(joint, "--set", "j.stop.above=0", "--stop", "0.1");
    assertThat(Cli.results(folder).get("j.force")[500]).isCloseTo(15 * Math.sin(2), within(1e-6));
    assertThat(folder.resolve("report.html")).content().contains("Force of j over its stretch");
  }

  @Test
  void couplingsThatWereMeantAsJointsAreNamedOnce() throws IOException {
    assertThat(run("[[couplings]];ports = ['left.face', 'right.face']").err())
        .containsOnlyOnce("gyrator")
        .contains("[[joints]]");
    assertThat(run("[[couplings]];ports = ['a.head', 'b.spring']").err()).contains("mirrored");
    assertThat(run("[[couplings]];ports = ['b.spring', 'a.head']").err()).isEmpty();
  }

  @Test
  void checkPrintsTheLinksAsEquations() throws IOException {
    Path file =
        system(
            "[[joints]];ports = ['a.head', 'b.spring'];"
                + "[[joints]];name = 'j';ports = ['a.head', 'b.head'];stiffness = 3;cubic = 4");
    assertThat(Cli.ok("check", file).out())
        .contains(
            "b.spring.u = -a.head.y",
            "a.head.u = b.spring.y - j.force",
            "der(j.stretch) = a.head.y - b.head.y",
            "j.force = 3*j.stretch + 4*j.stretch^3");
  }

  @Test
  void aStaticStartSeesALinearJoint() throws IOException {
    String links =
        "[[joints]];name = 'j';ports = ['a.head', 'b.head'];stiffness = 50;[inputs];'a.head' = 125";
    assertThat(run(links, "--set", "run.initial=static").err()).isEmpty();
    assertThat(Cli.results(folder).get("j.force")[0]).isCloseTo(25, within(1e-9));
  }

  @Test
  void modesSeeAJointAsItIsAtTheStart() {
    Simulation system =
        new Simulation()
            .unit("a", Chain.of(1).stiffness(0))
            .initial("a.q[1]", 0.1)
            .stop(1)
            .joint(Joint.of("a.head").cubic(1e4).stop(-1, 0.05, 100, 0))
            .joint(Joint.of("a.head").damping(4));
    Mode mode = system.modes(1).modes().get(0);
    assertThat(mode.frequency()).isCloseTo(20 / (2 * Math.PI), within(1e-9));
    assertThat(mode.damping()).isCloseTo(0.1, within(1e-9));
  }

  @Test
  void whatCannotTakeAJointNamesIt() throws IOException {
    String joint = "[[joints]];name = 'j';ports = ['a.head'];cubic = 1";
    Cli.run("export", system(joint), "--out", folder, "--whole").fails(2, "joint j", "not linear");
    run("[[joints]];ports = ['a.head']", "--scheme", "jacobi", "--step", "0.1").fails(2, "rigid");
  }
}

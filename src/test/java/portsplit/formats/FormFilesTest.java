package portsplit.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import portsplit.testing.Cases;
import portsplit.testing.Cli;
import portsplit.testing.Host;

/** Second-order and descriptor units in system files. In a matrix, a slash ends a row. */
class FormFilesTest {
  @TempDir Path folder;

  /** A mass of 2 on two springs of 4 in series, with nothing at their joint: ω = 1. */
  @BeforeEach
  void writeAnOscillator() throws IOException {
    Files.createDirectory(folder.resolve("m"));
    write("m/M", "0 0/0 2");
    write("m/K", "8 -4/-4 4");
    write("zero", "0");
    write("one", "1");
    write("two", "2");
  }

  private void write(String name, String rows) throws IOException {
    String[][] entries =
        Arrays.stream(rows.split("/")).map(row -> row.split(" ")).toArray(String[][]::new);
    var text = new StringBuilder("%%MatrixMarket matrix array real general\n");
    text.append(entries.length).append(' ').append(entries[0].length).append('\n');
    for (int j = 0; j < entries[0].length; j++) {
      for (String[] row : entries) {
        text.append(row[j]).append('\n');
      }
    }
    Files.writeString(folder.resolve(name + ".mtx"), text);
  }

  private Path system(String text) throws IOException {
    return Files.writeString(
        folder.resolve("system.toml"),
        "run = {step = 0.125, stop = 1, scheme = 'moments'}\n[units.m]\n" + text);
  }

  private Path pushed() throws IOException {
    return system("matrices = 'm'\nports = {tip = 2}\n[inputs]\n'm.tip' = 2");
  }

  @Test
  void filesByNameWithRayleighDamping() throws IOException {
    Path system =
        system(
            """
            matrices = {M = 'two.mtx', K = 'two.mtx', C = 'one.mtx'}
            ports = {tip = 1}
            rayleigh = {mass = 0.5, stiffness = 1}
            initial = {'q[1]' = 1}
            """);
    assertThat(Cli.ok("run", system, "--record", "*", "--out", folder).err()).isEmpty();
    assertThat(Cli.lastRow(folder).get("m.q[1]")).isCloseTo(2 / Math.E, within(1e-13)); // critical
  }

  @Test
  void theOutputMatrixOfTheFirstOrderFormIsNoDamping() throws IOException {
    write("m/D", "0 0/0 4");
    write("m/C", "0 1 0 0/0 0 0 1");
    assertThat(Cli.ok("run", pushed(), "--record", "*", "--out", folder).err())
        .contains("y1 to y2 from the positions and then the velocities");
    assertThat(Cli.lastRow(folder).get("m.y1")).isCloseTo(1 - 2 / Math.E, within(1e-10));
    assertThat(Cli.lastRow(folder).get("m.y2")).isCloseTo(1 / Math.E, within(1e-10));
    assertThat(Cli.lastRow(folder).get("m.q[2]")).isCloseTo(1 - 2 / Math.E, within(1e-10));
  }

  @Test
  void whatGoesUnreadIsNamed() throws IOException {
    write("m/E", "1 0/0 1");
    write("m/C", "0 1");
    write("m/B", "0/1");
    assertThat(Cli.ok("check", pushed()).err())
        .contains("no damping; not read: E.mtx", "y1 from the positions", "B is not read");
    write("m/J", "0 1/-1 0");
    write("m/R", "1 0/0 1");
    write("m/Q", "1 0/0 1");
    assertThat(Cli.ok("check", system("matrices = 'm'")).err()).contains("C.mtx, K.mtx", "M.mtx");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          K | 8 -4/-3 4 | {tip = 2} | K is not symmetric: K(1,2) = -4 and K(2,1) = -3 differ by 1
          M | 1 2/2 1 | {tip = 2} | M is not positive semi-definite: M(1,2) = 2
          C | 1 0/0 -1 | {tip = 2} | C(2,2) = -1 is negative
          D | 1 | {tip = 2} | D is 1 x 1, but M is 2 x 2
          B | 1/1/1 | ['tip'] | is 3 x 1 while M is 2 x 2
          D | 1 0/0 1 | {tip = 3} | system.toml:4: port tip is on row 3, but the matrices have only 2
          K | 0 0/0 4 | {tip = 1} | port tip acts on row 1, which has neither mass nor stiffness
          D | 0 0/0 1 | {tip = 1} | port tip moves row 1 against neither mass nor damping
          """)
  void badInputIsRefusedWithItsCause(String name, String rows, String ports, String message)
      throws IOException {
    write("m/" + name, rows);
    Cli.run("check", system("matrices = 'm'\nports = " + ports)).fails(2, message);
  }

  @Test
  void theExportedFmuMakesItsStartValuesConsistent() throws IOException {
    Cli.ok("export", pushed(), "--out", folder);
    byte[] fmu = Files.readAllBytes(folder.resolve("m.fmu"));
    try (Host host = new Host(fmu, Host.CO_SIMULATION, folder)) {
      assertThat(host.names()).doesNotContain("der(q[1])");
      assertThat(host.set("start.q[2]", 3).start(0).get("q[1]")).isEqualTo(1.5);
      byte[] saved = host.save();
      assertThat(host.steps(1000, 1e-3).get("v[1]")).isCloseTo(-1.5 * Math.sin(1), within(1e-6));
      assertThat(host.restore(saved).get("energy")).isEqualTo(9);
    }
    Cli.ok("export", pushed(), "--out", folder, "--ssp");
    Cli.ok("run", folder.resolve("system.ssp"), "--out", folder, "--record", "*");
    assertThat(Cli.lastRow(folder).get("m.q[2]")).isCloseTo(1 - Math.cos(1), within(1e-10));
  }

  /** {@code 2 x' = -x + u / 2} and {@code y = 3 x / 2 + 2 u}, with a damper to a free unit mass. */
  private Path fedThrough(String more) throws IOException {
    write("half", "0.5");
    return system(
        "matrices = {E = 'two.mtx', R = 'one.mtx', B = 'one.mtx', P = 'half.mtx', S = 'two.mtx'}\n"
            + more);
  }

  @Test
  void modelExchangeHasTheFeedthroughAndTheLoss() throws IOException {
    Cli.ok("export", fedThrough("initial = {'x[1]' = 3}"), "--out", folder);
    byte[] fmu = Files.readAllBytes(folder.resolve("m.fmu"));
    try (Host host = new Host(fmu, Host.EXCHANGE, folder).start(0).set("port1.u", 4)) {
      assertThat(host.get("port1.y")).isEqualTo(12.5);
      assertThat(host.get("der(x[1])")).isEqualTo(-0.5);
      assertThat(host.get("der(supplied)")).isEqualTo(50);
      assertThat(host.get("der(dissipated)")).isEqualTo(9 + 12 + 32);
    }
    Cli.run("export", fedThrough(""), "--out", folder, "--ssp").fails(2, "feedthrough", "--whole");
  }

  @Test
  void theWholeSystemAndTheExactSolutionCloseTheLoop() throws IOException {
    Path system =
        fedThrough(
            """
            [units.w]
            model = 'msd-chain'
            masses = 1
            mass = 1
            stiffness = 1
            [[dampers]]
            ports = ['m.port1', 'w.head']
            damping = 3
            [inputs]
            'm.port1' = 1
            """);
    Cli.ok("run", system, "--record", "*", "--out", folder, "--scheme", "midpoint");
    Map<String, Double> run = Cli.lastRow(folder);
    Cli.ok("export", system, "--out", folder, "--whole");
    byte[] fmu = Files.readAllBytes(folder.resolve("system.fmu"));
    try (Host whole = new Host(fmu, Host.CO_SIMULATION, folder).start(0).steps(8, 0.125)) {
      for (String name : new String[] {"m.x[1]", "w.q[1]", "m.port1.y"}) {
        assertThat(whole.get(name)).isCloseTo(run.get(name), within(1e-13));
      }
    }
    assertThat(Cli.ok("converge", system, "--out", folder, "--scheme", "midpoint").out())
        .contains("exact", "2.00");
  }

  /** The value is from the matrix exponential of the assembled dense system. */
  @Test
  void theBeamOfTheExamples() throws IOException {
    assertThat(
            Cli.ok(
                    "run",
                    Cases.system("beam"),
                    "--record",
                    "beam.q*",
                    "--interval",
                    0.002,
                    "--out",
                    folder)
                .err())
        .isEmpty();
    assertThat(Cli.results(folder).get("beam.q[15]")[150])
        .isCloseTo(-1.280714556e-03, within(1e-8));
  }
}

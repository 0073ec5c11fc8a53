package portsplit.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static portsplit.input.Samples.refused;
import static portsplit.input.Samples.rows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.algebra.Sparse;
import portsplit.formats.toml.Overrides;
import portsplit.model.Matrices;
import portsplit.model.Network;
import portsplit.model.Port;
import portsplit.model.UnitSpec;
import portsplit.testing.Cli;

/** The rows are 7.1, 7.3 and 12.3, with M = [2 0 0; 0 2 1; 0 1 4] and K = 8 I. */
class PortsByNodeTest {
  private static final String CALCULIX = "{ M = 'part.mas', K = 'part.sti' }";

  @TempDir Path folder;

  @BeforeEach
  void writeTheMatrices() throws IOException {
    write("part.mas", "1 1 2.0/1 2 0.0/2 2 2.0/2 3 1.0/3 3 4.0");
    write("part.sti", "1 1 8.0/2 2 8.0/3 3 8.0");
    write("part.dof", "7.1/7.3/12.3");
    write("M.mtx", "12,3,12,3,4.0/7,1,7,1,2.0/7,3,7,3,2.0/12,3,7,3,1.0");
    write("K.mtx", "7,1,7,1,8.0/7,3,7,3,8.0/12,3,12,3,8.0");
    write(
        "se.pch",
        "DMIG,KAAX,0,6,2/DMIG,KAAX,7,1,,7,1,8./DMIG,KAAX,7,3,,7,3,8./DMIG,KAAX,12,3,,12,3,8./"
            + "DMIG,MAAX,0,6,2/DMIG,MAAX,7,1,,7,1,2./DMIG,MAAX,7,3,,7,3,2./"
            + "DMIG,MAAX,12,3,,7,3,1.,,+/+,12,3,4.");
    write(
        "cb.op4",
        "3 3 6 1KAA/1 1 1/8.0/2 2 1/8.0/3 3 1/8.0/4 1 1/1.0/"
            + "3 3 6 1MAA/1 1 1/2.0/2 2 2/2.0 1.0/3 2 2/1.0 4.0/4 1 1/1.0");
    write("cb.pch", "BEGIN SUPER 1/EXTRN          7      13      12       3");
  }

  @ParameterizedTest
  @ValueSource(strings = {CALCULIX, "{ M = 'M.mtx', K = 'K.mtx' }", "'se.pch'", "'cb.op4'"})
  void everySolverNamesTheSameRows(String matrices) throws IOException {
    Matrices model =
        model(unit("s", matrices, "tip = '12.3', face = [1, '7.3'], ground = { base = 3 }"));
    assertThat(model.ports())
        .map(Port::name)
        .containsExactly("tip", "face[1]", "face[2]", "ground");
    assertThat(rows(Sparse.block(model.b(), 3, 0, 3, 4)))
        .containsExactly(0, 1, 0, 0, 0, 0, 1, -3, 1, 0, 0, -5);
    assertThat(model(unit("s", matrices, "tip = '12.3'")).notes()).isEmpty();
  }

  @Test
  void aBaseAlongSeveralDirectionsGetsANote() throws IOException {
    Matrices model = model(unit("s", CALCULIX, "ground = { base = 'all' }"));
    assertThat(rows(model.b())).endsWith(-2, -3, -5);
    assertThat(model.notes()).singleElement().asString().contains("base = 1, 2 or 3");
  }

  @Test
  void aNodeNeedsNoQuotesOnTheCommandLine() throws IOException {
    Path file = write("system.toml", "[run]/stop = 1/" + unit("s", CALCULIX, "tip = 1"));
    try (var system = SystemFile.read(file, Overrides.NONE.and(List.of("s.ports.tip=12.3")))) {
      var unit = (UnitSpec.OfModel) system.network().units().get(0);
      assertThat(rows(unit.model().matrices().b())).endsWith(0, 0, 1);
    }
  }

  @Test
  void facesWhoseDirectionsCrossAreNamed() throws IOException {
    String first = unit("a", CALCULIX, "face = ['7.1', '7.3']");
    String joint = "[[joints]]/ports = ['a.face', 'b.face']";
    assertThat(network(first + unit("b", CALCULIX, "face = ['12.3', '7.1']") + joint).remarks())
        .singleElement()
        .asString()
        .contains("a.face and b.face list their directions in different orders");
    assertThat(network(first + unit("b", CALCULIX, "face = ['7.1', '12.3']") + joint).remarks())
        .isEmpty();
  }

  @Test
  void listsAreLinkedRowByRow() throws IOException {
    String units =
        unit("a", CALCULIX, "face = [1, 2], tip = 3") + unit("b", CALCULIX, "face = [2, 3]");
    String damper = "[[dampers]]/damping = 1/ports = ['%s', 'b.face']";
    assertThat(network(units + damper.formatted("a.face")).linkedPorts())
        .containsExactly("a.face[1]", "b.face[1]", "a.face[2]", "b.face[2]");
    refused(() -> network(units + damper.formatted("a.tip")), "a.tip has 1 and b.face has 2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"java", "fmu"})
  void anInputOnAListActsOnEachRow(String engine) throws IOException {
    String unit = unit("s", CALCULIX, "face = ['7.1', '7.1']") + "takes = { face = 'force' }/";
    Path file = write("system.toml", "[run]/stop = 1/" + unit + "[inputs]/'s.face' = 4");
    Cli.ok("run", file, "--engine", engine, "--out", folder);
    Map<String, Double> last = Cli.lastRow(folder);
    assertThat(last.get("s.face[2].y")).isCloseTo(2 * Math.sin(2), within(1e-6));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '`',
      textBlock =
          """
          tip = '9.3' => port tip: unknown node 9; choose one of the matrices' nodes
          tip = ['7.1', '7.2'] => port tip[2]: node 7 has no direction 2
          tip = 12.3 => a node and a direction in quotes
          tip = '12' => a node and a direction in quotes
          tip = [] => needs at least one row or node
          tip = [1, 4] => port tip[2] is on row 4, but the matrices have only 3 rows
          g = { base = 2 } => no row has the direction 2; the rows have [1, 3]
          g = { base = 5 } => base must be the direction 1, 2 or 3
          """)
  void refusalsNameThePortAndTheRemedy(String ports, String message) {
    refused(() -> model(unit("s", CALCULIX, ports)), "system.toml:5", message);
  }

  @Test
  void theFileOfNodesMustFit() throws IOException {
    String unit = unit("s", CALCULIX, "tip = '7.1'");
    write("part.dof", "7.1/7.3");
    refused(() -> model(unit), "part.dof: names the nodes of 2 rows, but the matrices have 3");
    write("part.dof", "7.1/7.3/7.1");
    refused(() -> model(unit), "part.dof:3: 7.1 names two rows");
    Files.delete(folder.resolve("part.dof"));
    refused(() -> model(unit), "put a file part.dof beside them", "or give a row");
  }

  private static String unit(String name, String matrices, String ports) {
    return "[units.%s]/matrices = %s/ports = { %s }/".formatted(name, matrices, ports);
  }

  private Matrices model(String unit) throws IOException {
    return ((UnitSpec.OfModel) network(unit).units().get(0)).model().matrices();
  }

  private Network network(String rest) throws IOException {
    try (var system =
        SystemFile.read(write("system.toml", "[run]/stop = 1/" + rest), Overrides.NONE)) {
      return system.network();
    }
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text.replace('/', '\n'));
  }
}

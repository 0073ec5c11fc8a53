package portsplit.formats.osp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import portsplit.testing.Cli;
import portsplit.testing.TinyFmu;

class OspReaderTest {
  private static final String PORTS =
      "<VariableGroupConnection><VariableGroup simulator='mass' name='a port'/><VariableGroup"
          + " simulator='damper' name='a port'/></VariableGroupConnection>";
  private static final String BOND =
      """
      <VariableConnection powerBond='b'><Variable simulator='mass' name='v'/><Variable simulator='damper' name='v'/></VariableConnection>
      <VariableConnection powerBond='b'><Variable simulator='mass' name='F'/><Variable simulator='damper' name='F'/></VariableConnection>
      """;
  private static final String FUNCTIONS =
      """
      <StartTime>1</StartTime><EndTime> 2 </EndTime><BaseStepSize>0.125</BaseStepSize><Simulators>
      <Simulator name='a' source='add.fmu' stepSize='0.25'><InitialValues><InitialValue variable='k'><Real value='3'/></InitialValue>
      <InitialValue variable='u'><Real value='1'/></InitialValue></InitialValues></Simulator>
      <Simulator name='b' source='add.fmu' stepSize='0.26'/><Simulator name='c' source='add.fmu' stepSize='0.5'/></Simulators>
      <Functions><LinearTransformation name='line' factor='2' offset='5'/><Sum name='sum' inputCount='2'/>
      <VectorSum name='vector' inputCount='2' dimension='1'/></Functions><Connections>
      <SignalConnection><Variable simulator='a' name='y'/><Signal function='line' name='in'/></SignalConnection>
      <SignalConnection><Signal function='line' name='out'/><Signal function='sum' name='in[0]'/></SignalConnection>
      <SignalConnection><Signal function='sum' name='in[1]'/><Variable simulator='a' name='y'/></SignalConnection>
      <SignalConnection><Signal function='sum' name='out'/><Variable simulator='b' name='u'/></SignalConnection>
      <SignalGroupConnection><VariableGroup simulator='a' name='out'/><SignalGroup function='vector' name='in[0]'/></SignalGroupConnection>
      <SignalGroupConnection><VariableGroup simulator='b' name='out'/><SignalGroup function='vector' name='in[1]'/></SignalGroupConnection>
      <SignalGroupConnection><VariableGroup simulator='c' name='in'/><SignalGroup function='vector' name='out'/></SignalGroupConnection>
      </Connections>
      """;

  @TempDir static Path folder;

  @BeforeAll
  static void buildFmus() throws IOException {
    new TinyFmu("add")
        .parameter("k", 0)
        .input("u", 0)
        .output("y", "u")
        .equations("y = k + u")
        .pack(folder);
    groups(
        "add",
        "<Generic name='all'><Generic name='in'><Variable ref='u'/></Generic></Generic><Generic"
            + " name='out'><Variable ref='y'/></Generic>");
    // With side = -1, F is the force on the damper, not that on the mass.
    new TinyFmu("mass")
        .parameter("side", 1)
        .input("F", 0)
        .state("v", 1)
        .equations("der_v = side * F")
        .pack(folder);
    new TinyFmu("damper")
        .parameter("side", 1)
        .input("v", 0)
        .output("F", "v")
        .equations("F = -side * v")
        .pack(folder);
    String port =
        "<LinearMechanicalPort name='a port'><Force name='f'><Variable"
            + " ref='F'/></Force><LinearVelocity name='v'><Variable"
            + " ref='v'/></LinearVelocity></LinearMechanicalPort>";
    groups("mass", port);
    groups("damper", port);
  }

  private static void groups(String model, String groups) throws IOException {
    Files.writeString(
        folder.resolve(model + "_OspModelDescription.xml"),
        "<OspModelDescription><VariableGroups>"
            + groups
            + "</VariableGroups></OspModelDescription>");
  }

  private static Cli run(String body, String scheme) throws IOException {
    Files.writeString(
        folder.resolve("OspSystemStructure.xml"),
        "<OspSystemStructure version='0.1'>" + body + "</OspSystemStructure>");
    return Cli.run("run", folder, "--scheme", scheme, "--record", "*", "--out", folder);
  }

  private static String damped(int side, String connections) {
    String value =
        "<InitialValues><InitialValue variable='side'><Real value='%s'/></InitialValue></InitialValues>"
            .formatted(side);
    return "<BaseStepSize>0.01</BaseStepSize><Simulators><Simulator name='mass' source='mass.fmu'>%s</Simulator><Simulator name='damper' source='damper.fmu'>%s</Simulator></Simulators><Connections>%s</Connections>"
        .formatted(value, value, connections);
  }

  @Test
  void functionsValuesAndTimesAreThoseOfTheFile() throws IOException {
    run(FUNCTIONS, "strang").fails(0, "");
    Map<String, double[]> results = Cli.results(folder);
    assertThat(results.get("time")).containsExactly(1, 1.25, 1.5, 1.75, 2);
    assertThat(Cli.lastRow(folder))
        .containsEntry("a.y", 4.0)
        .containsEntry("b.y", 2 * 4 + 5 + 4.0)
        .containsEntry("c.y", 4 + 17.0);
  }

  @ParameterizedTest
  @CsvSource({"1, true", "-1, true", "1, false", "-1, false"})
  void powerIsCountedTheRightWayWhicheverWayTheForceIs(int side, boolean groups)
      throws IOException {
    Cli cli = run(damped(side, groups ? PORTS : BOND), "strang");
    assertThat(cli.status()).as(cli.err()).isZero();
    assertThat(cli.err()).doesNotContain("which way");
    Map<String, double[]> results = Cli.results(folder);
    String port = "damper." + (groups ? "a_port" : "b");
    Map<String, Double> last = Cli.lastRow(folder);
    assertThat(last.get("mass.v")).isCloseTo(Math.exp(-1), within(5e-3));
    // What flows into the damper is v², whichever sign its force has.
    assertThat(results).containsKeys(port + ".u", port + ".y");
    assertThat(last.getOrDefault(port + ".u", 0.0) * last.getOrDefault(port + ".y", 0.0))
        .isCloseTo(Math.exp(-2), within(5e-3));
  }

  @Test
  void portsGiveTheSameSignalsAsPlainConnections() throws IOException {
    run(damped(-1, BOND.replace("powerBond='b'", "")), "jacobi");
    double[] plain = Cli.results(folder).get("mass.v");
    assertThat(run(damped(-1, PORTS), "jacobi").status()).isZero();
    assertThat(Cli.results(folder).get("mass.v")).containsExactly(plain);
  }

  @Test
  void aDirectionThatTheFmusDoNotShowIsSaidToBeAGuess() throws IOException {
    assertThat(run(damped(0, PORTS), "strang").err()).contains("which way power flows");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          <StartTime>1</StartTime> | <Start>1</Start>          | unknown element 'Start'
          <StartTime>1</StartTime> | <Algorithm>x</Algorithm>  | unknown algorithm 'x'
          0.125                    | 0,125                     | BaseStepSize must be a number
          variable='k'             | variable='q'              | unknown variable 'q'
          'sum' inputCount='2'     | 'sum' inputCount='3'      | nothing is connected to sum.in[2]
          'sum' name='in[1]'       | 'sum' name='in[2]'        | sum has no signal 'in[2]'
          'sum' name='in[1]'       | 'sum' name='in[0]'        | two incoming connections
          'b' name='u'             | 'b' name='y'              | are outputs
          'c' name='in'            | 'c' name='none'           | unknown variable group of c
          dimension='1'            | dimension='2'             | has 1 variables
          <Variable simulator='a' name='y'/><Signal | <Signal function='sum' name='out'/><Signal | run in a circle
          """)
  void aFaultIsNamedWithItsPlace(String right, String wrong, String cause) throws IOException {
    run(FUNCTIONS.replace(right, wrong), "strang").fails(2, "OspSystemStructure.xml:", cause);
  }
}

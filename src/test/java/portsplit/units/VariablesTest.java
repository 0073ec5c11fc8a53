package portsplit.units;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.testing.Cases;
import portsplit.testing.Cli;
import portsplit.testing.ForeignFmu;
import portsplit.testing.ForeignRuns;

/** Parameters, inputs, signals and start values of FMUs, and an FMU run alone. */
class VariablesTest extends ForeignRuns {
  @Test
  void parametersOfEveryTypeArrive() throws IOException {
    packed("extrapolation");
    ok(unit("a", "offset = 0.25, whole = 3, colour = 'grün', integrates = true, text = 'né'"), "");
    // The digest counts the text's bytes in thousands, the Boolean in hundreds, the item in tens.
    assertThat(last()).containsEntry("a.out", 0.25).containsEntry("a.digest", 3123.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          whole = 1.5     | whole is of the type Integer
          whole = 3e9     | whole is of the type Integer
          bounces = 1     | bounces is of the type Boolean
          mass = "heavy"  | mass is of the type Real
          text = 3        | text is of the type String
          colour = "blue" | item of colour
          colour = 7      | colour has no item with the value 7
          energy = 1      | energy is computed by the FMU
          masss = 1       | mass
          """)
  void aWrongParameterIsNamed(String parameter, String cause) throws IOException {
    packed("extrapolation");
    run(unit("a", parameter), "").fails(2, "system.toml:6", cause);
  }

  @Test
  void aWrongEndIsNamed() throws IOException {
    packed("rollback");
    run(MASS + connection("a.force", "a.in"), "").fails(2, "a.force must be an output");
    run(MASS + connection("a.out", "a.mass"), "").fails(2, "a.mass must be an input");
    run(MASS + connection("a.out", "a.text"), "").fails(2, "a.out cannot feed a.text");
    run(PAIR.replace("\"v\"", "\"ticks\""), "").fails(2, "must be a Real variable");
    run(PAIR.replace("integral = \"x\"", "sign = 2"), "").fails(2, "sign must be 1 or -1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"model-exchange", "rollback", "extrapolation"})
  void integersAndBooleansPassWhole(String method) throws IOException {
    packed(method);
    String wires = connection("a.ticks", "b.nIn") + connection("a.odd", "b.bIn");
    ok(unit("a", "period = 0.25") + unit("b", "") + wires, "");
    double[] ticks = column("a.ticks");
    double[] echo = column("b.nOut");
    double[] flag = column("b.bOut");
    for (int i = 1; i < ticks.length; i++) {
      assertThat(ticks[i]).isEqualTo(Math.floor(i / 2.0));
      double passed = ticks[method.equals("model-exchange") ? i : i - 1];
      assertThat(echo[i]).isEqualTo(passed);
      assertThat(flag[i]).isEqualTo(passed % 2);
    }
    assertThat(last()).containsEntry("b.edges", 4.0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"model-exchange", "rollback", "extrapolation"})
  void startValuesPassAlongAChainInAnyOrder(String method) throws IOException {
    packed(method);
    String units = unit("c", "gain = 5") + unit("b", "gain = 3") + unit("a", "x0 = 2");
    ok(units + connection("b.out", "c.in") + connection("a.x", "b.in"), "");
    assertThat(column("c.out")[0]).isEqualTo(30);
  }

  @ParameterizedTest
  @CsvSource({
    "model-exchange, -3, 0, 0.25",
    "rollback, -3, 0, 0.25",
    "extrapolation, 0.5, 0, 2",
    "rollback, 0, -0.75, 0.666666666667"
  })
  void algebraicLoopsAreSolvedBeforeTheFirstRow(
      String method, double gain, double square, double root) throws IOException {
    packed(method);
    String first = unit("a", "offset = 1, gain = " + gain + ", square = " + square);
    String wires = connection("a.out", "b.in") + connection("b.out", "a.in");
    ok(first + unit("b", "gain = 1") + wires, "");
    assertThat(column("a.out")[0]).isCloseTo(root, within(1e-9));
    assertThat(column("b.out")[0]).isCloseTo(root, within(1e-9));
    assertThat(last().get("a.out")).isCloseTo(root, within(1e-8));
  }

  @Test
  void aLoopWithNoSolutionIsNamed() throws IOException {
    packed("extrapolation");
    String loop = connection("a.out", "a.in");
    run(unit("a", "jump = 1") + loop, "").fails(1, "a.out", "t = 0 s", "algebraic loop");
    run(unit("a", "offset = 1, square = 1") + loop, "").fails(1, "a.out");
  }

  @Test
  void namesStayText() throws IOException {
    ForeignFmu.best(file(), "rollback")
        .describe(
            xml ->
                xml.replace("\"out\"", "\"&lt;/script&gt;\"")
                    .replace("\"in\"", "\"a,b\"")
                    .replace("\"work\"", "\"=1+1\""))
        .pack();
    ok(unit("a", "") + connection("a.</script>", "a.a,b") + connection("a.=1+1", "a.force"), "");
    assertThat(Files.readAllLines(out().resolve("results.csv")).get(0))
        .contains(",a.</script>,", ",a.=1+1,", ",\"a.a,b\"");
    assertThat(summary("/couplings/0/ports/0").asText()).isEqualTo("a.</script>");
    assertThat(summary("/couplings/0/ports/1").asText()).isEqualTo("a.a,b");
    assertThat(summary("/couplings/1/ports/0").asText()).isEqualTo("a.=1+1");
  }

  @Test
  void aForeignFmuRunsAloneWithItsDefaultExperiment() throws IOException {
    packed("rollback");
    Cli cli = ok(file(), "--set stiffness=4 --set force=8 --set nIn=5 --set bIn=true");
    assertThat(cli.out()).contains("16 steps of 0.125 s", "Not measured");
    assertThat(last().get("a.x")).isCloseTo(2 * (1 - Math.cos(4)), within(1e-8));
    assertThat(last()).containsEntry("a.nOut", 5.0).containsEntry("a.bOut", 1.0);
    assertThat(summary("/units/a/steps").asInt()).isEqualTo(16);
  }

  @Test
  void aloneItsNamesNeedNoUnitAndItsInputsKeepTheirTypes() throws IOException {
    ForeignFmu.best(file(), "rollback")
        .describe(xml -> xml.replace("stopTime=\"2\"", "stopTime=\"0\""))
        .pack();
    ok(file(), "--set v0=3 --record x --record a.v");
    assertThat(last()).containsOnlyKeys("time", "a.x", "a.v").containsEntry("time", 1.0);
    assertThat(summary("/measured").asBoolean(true)).isFalse();
    run(file(), "--set nIn=3.5").fails(2, "nIn is of the type Integer");
    run(file(), "--set bIn=0.3").fails(2, "bIn is of the type Boolean");
  }

  @Test
  void aStepStudyLeavesOutWhatLags() throws IOException {
    packed("rollback");
    ok(PAIR, "");
    String out = Cli.ok("converge", folder, "--scheme=strang", "--levels=3", "--out", out()).out();
    assertThat(out).contains("extrapolated at order 2", "left out are a.pull, a.out");
  }

  @Test
  void ourFmusRunAlone() throws IOException {
    Cli.ok("export", Cases.system("singlerate"), "--whole", "--out", folder);
    ok(folder.resolve("system.fmu"), "--step 0.001953125 --record *");
    Map<String, Double> whole = new HashMap<>();
    last().forEach((name, value) -> whole.put(name.replaceFirst("^system\\.", ""), value));
    assertThat(Cases.distance(Cases.finalState("singlerate", "midpoint"), whole)).isLessThan(1e-10);

    Cli cli = ok(folder.resolve("right.fmu"), "--set head.u=2 --record *");
    assertThat(cli.out()).contains("Guaranteed");
    assertThat(summary("/energy/supplied").asDouble())
        .isPositive()
        .isCloseTo(2 * last().get("right.q[1]"), within(1e-10));
  }

  @Test
  void checkSaysWhatAnFmuOffers() throws IOException {
    packed("rollback");
    assertThat(Cli.ok("check", file()).out())
        .contains("Co-Simulation", "force, xLink", "not guaranteed", "for coupling is rollback");
    ok(PAIR, "");
    assertThat(Cli.ok("check", folder).out()).contains("method: rollback", "its own solver");
  }
}

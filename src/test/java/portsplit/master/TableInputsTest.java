package portsplit.master;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import portsplit.Simulation;
import portsplit.model.Chain;
import portsplit.model.Signal;
import portsplit.system.Engine;
import portsplit.testing.ForeignRuns;
import portsplit.testing.TinyFmu;

/** A table gives a Real input its mean over a stage, and any other its last point. */
class TableInputsTest extends ForeignRuns {
  @ParameterizedTest
  @EnumSource(Scheme.class)
  void aBlowWithinAStepGivesItsWholeImpulse(Scheme scheme) {
    // A triangle of 1 N s, and a block of 0.5 N s across the end of a step.
    double[] times = {0.101, 0.102, 0.103, 0.199, 0.199, 0.201, 0.201};
    double[] forces = {0, 1000, 0, 0, 250, 250, 0};
    double[] momentum = {0};
    new Simulation()
        .engine(Engine.JAVA)
        .scheme(scheme)
        .unit("m", Chain.of(1).mass(1).stiffness(0))
        .input("m.head", Signal.table(times, forces))
        .record("m.p[1]")
        .observe(row -> momentum[0] = row.value(0))
        .run(0.01, 1);
    assertThat(momentum[0]).isCloseTo(1.5, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({"Integer, 5", "Boolean, 1", "Real, 5"})
  void anInputThatOnlyJumpsIsHeld(String type, double high) throws IOException {
    new TinyFmu("box")
        .input("gear", 0)
        .type(type)
        .state("x", 0)
        .equations("der_x = gear")
        .describe(
            xml ->
                xml.replace(
                    "\"input\" variability=\"continuous\"", "\"input\" variability=\"discrete\""))
        .pack(folder);
    Files.writeString(folder.resolve("gear.csv"), "time,gear\n0,0\n0.9," + high + "\n3,0\n");
    ok(
        "[units.box]\nfmu = \"box.fmu\"\n[inputs]\n\"box.gear\" = { table = \"gear.csv\" }",
        "--step 0.3 --stop 1.5");
    assertThat(column("box.gear")).containsExactly(0, 0, 0, high, high, high);
    assertThat(last().get("box.x")).isCloseTo(0.6 * high, within(1e-12));
  }

  @Test
  void aBriefValueEndsStepsOrElseGetsAWarning() throws IOException {
    new TinyFmu("box")
        .input("on", false)
        .type("Boolean")
        .state("x", 0)
        .equations("der_x = on")
        .pack(folder);
    Files.writeString(folder.resolve("on.csv"), "time,on\n0,0\n1.01,1\n1.02,0\n2,0\n");
    String system = "[units.box]\nfmu = \"box.fmu\"\n[inputs]\n\"box.on\" = { table = \"on.csv\" }";
    assertThat(ok(system, "").err()).isEmpty();
    assertThat(last().get("box.x")).isCloseTo(0.01, within(1e-12));
    assertThat(column("time")).contains(1.01, 1.02);
    run(system, "--scheme jacobi").fails(0, "box.on has a value at t = 1.01 s");
  }
}

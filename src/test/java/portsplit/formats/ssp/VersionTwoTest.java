package portsplit.formats.ssp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static portsplit.formats.ssp.Ssd.binding;
import static portsplit.formats.ssp.Ssd.component;
import static portsplit.formats.ssp.Ssd.connection;
import static portsplit.formats.ssp.Ssd.elements;
import static portsplit.formats.ssp.Ssd.launch;
import static portsplit.formats.ssp.Ssd.parameter;
import static portsplit.formats.ssp.Ssd.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import portsplit.formats.ssp.Ssd.Outcome;
import portsplit.testing.Cli;
import portsplit.testing.ClockedFmu;
import portsplit.testing.TinyFmu;

/** The types, kinds and arrays of SSP 2.0. */
class VersionTwoTest {
  private static final String PAIR =
      elements(
          component(
              "a", "pair", binding(parameter("k", "<Float64 value='3 4'/><Dimension size='2'/>"))),
          component("b", "pair"));

  @TempDir static Path folder;

  @BeforeAll
  static void buildFmus() throws IOException {
    var fmu = new TinyFmu("pair");
    for (String i : new String[] {"[2]", "[1]"}) {
      fmu.parameter("k" + i, 0).input("u" + i, 0).output("y" + i, "u" + i);
    }
    fmu.equations("y_1_ = k_1_ + u_1_; y_2_ = k_2_ + u_2_").pack(folder);
  }

  private static String array(String name, String kind, String unit, String size) {
    return "<Connectors><Connector name='%s' kind='%s'><Float32 unit='%s'/><Dimension %s/></Connector></Connectors>"
        .formatted(name, kind, unit, size);
  }

  @Test
  void wholeArraysAreBoundAndConnectedElementByElement() throws IOException {
    Outcome outcome = run(folder, PAIR + connection("a.y", "b.u"));
    assertThat(outcome.row()).containsEntry("b.y[1]", 3.0).containsEntry("b.y[2]", 4.0);
  }

  @Test
  void indicesPickOneElement() throws IOException {
    Outcome outcome =
        run(folder, PAIR + connection("a.y", "b.u", "startIndices='2' endIndices='1'", ""));
    assertThat(outcome.row()).containsEntry("b.y[1]", 4.0).containsEntry("b.y[2]", 0.0);
    assertThat(outcome.warnings()).contains("they count from 1");
  }

  @Test
  void aSystemsArrayPassesItsValuesOnInTheRightUnit() throws IOException {
    String system =
        array("p", "structuralParameter", "m", "size='2'")
            + binding(parameter("p", "<Int64 value='1 2'/>"))
            + elements(component("a", "pair", array("k", "parameter", "mm", "sizeConnector='n'")))
            + connection(".p", "a.k");
    assertThat(run(folder, system).row()).containsEntry("a.y[1]", 1e3).containsEntry("a.y[2]", 2e3);
  }

  @Test
  void whatDoesNotFitIsNamed() throws IOException {
    launch(folder, PAIR + connection("a.y", "b.u[1]"), "").fails(2, "2 elements, but the other 1");
    launch(folder, PAIR + connection("a.y", "b.u", "startIndices='0'", ""), "")
        .fails(2, "count from 1");
    launch(folder, PAIR.replace("3 4", "3"), "").fails(2, "k needs 2 values, but has 1");
    launch(folder, array("p", "input", "m", "") + PAIR, "").fails(2, "without a size");
    launch(folder, PAIR.replace("name='b'", "name='b' implementation='ScheduledExecution'"), "")
        .fails(2, "Scheduled Execution is not supported");
  }

  @Test
  void aBoundSizeReachesArraysThroughTheSystem() throws IOException {
    ClockedFmu.pack(folder.resolve("sized.fmu"), ClockedFmu.ARRAYS);
    String open = "sizeConnector='n'";
    String system =
        "<Connectors><Connector name='n'"
            + " kind='structuralParameter'><UInt64/></Connector></Connectors>"
            + array("k", "parameter", "m", open)
            + binding(
                parameter("n", "<UInt64 value='3'/>"), parameter("k", "<Float64 value='1 2 3'/>"))
            + elements(
                component("a", "sized", array("y", "output", "m", open)), component("b", "sized"))
            + connection(".n", "a.n")
            + connection(".n", "b.n")
            + connection(".k", "a.k")
            + connection("a.y", "b.v");
    assertThat(run(folder, system).row()).containsEntry("b.y[1]", 1.0).containsEntry("b.y[3]", 3.0);
  }

  @Test
  void aLocalFeedsAnInputAndASettingAnOpenConnector() throws IOException {
    new TinyFmu("inner")
        .input("u", 0)
        .attributes("unit='mm'")
        .computed("w", "local")
        .state("x", 0)
        .equations("der_x = u; w = 3")
        .pack(folder);
    String system =
        Ssd.connector("drive", "input", "m")
            + elements(
                component("a", "inner", Ssd.connector("w", "local", "")), component("b", "pair"))
            + connection(".drive", "a.u")
            + connection("a.w", "b.u[1]");
    assertThat(run(folder, system).row()).containsEntry("b.y[1]", 3.0);
    Files.writeString(folder.resolve("u.csv"), "time,u\n0,0\n1,4\n");
    for (String setting : List.of("drive=2", "inputs.drive.table=u.csv", "a.u=2000")) {
      Cli.ok(
          "run",
          folder.resolve("s.ssd"),
          "--in-process",
          "--step",
          0.25,
          "--set",
          setting,
          "--out",
          folder);
      assertThat(Cli.lastRow(folder).get("a.x")).as(setting).isCloseTo(2000, within(1e-9));
    }
  }
}

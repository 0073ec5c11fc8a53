package portsplit.formats.ssp;

import static org.assertj.core.api.Assertions.assertThat;
import static portsplit.formats.ssp.Ssd.binding;
import static portsplit.formats.ssp.Ssd.component;
import static portsplit.formats.ssp.Ssd.connection;
import static portsplit.formats.ssp.Ssd.elements;
import static portsplit.formats.ssp.Ssd.launch;
import static portsplit.formats.ssp.Ssd.parameter;
import static portsplit.formats.ssp.Ssd.run;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import portsplit.formats.ssp.Ssd.Outcome;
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
}

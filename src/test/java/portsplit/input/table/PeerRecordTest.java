package portsplit.input.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static portsplit.input.Samples.refused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.model.Signal;
import portsplit.testing.Cli;

/** In the texts of this test, a slash stands for a line end. */
class PeerRecordTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "NPTS=      4, DT=   .1000 SEC,/  .1000000E-01  -.2000000E-01   .3E-01/ -.4000000E-01",
        "4    0.1000    NPTS, DT/ 0.100000E-01-0.200000E-01 0.300000E-01-0.400000E-01",
        "NPTS=4, dt= 0.1/0.01 -0.02/0.03 -0.04/*** the end ***"
      })
  void samplesFollowAtTheInterval(String text) throws IOException {
    var table = (Signal.Table) TableFile.read(write(text), null);
    assertThat(table.times()).containsExactly(0, 0.1, 0.2, 0.3);
    assertThat(table.values()).containsExactly(0.01, -0.02, 0.03, -0.04);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          NPTS= 3, DT= .01 SEC/.1 .2 => AT2:4: NPTS is 3, but 2 samples follow
          NPTS= 1, DT= .01 SEC/.1 .2 => AT2:4: NPTS is 1, but 2 samples follow
          NPTS= 2, DT= .00 SEC/.1 .2 => DT must be positive
          NPTS= 2, DT= .01 SEC/.1/**** => AT2:6: expected a finite number
          """)
  void refusalsNameThePlaceAndTheCause(String text, String message) {
    refused(() -> TableFile.read(write(text), null), message);
  }

  @Test
  void aScaleTurnsTheRecordIntoAForce() throws IOException {
    write("NPTS= 3, DT= .5 SEC/0 1 0");
    Path system =
        Files.writeString(
            folder.resolve("system.toml"),
            """
            run = { stop = 1 }
            units.m = { model = "msd-chain", masses = 1, mass = 1, stiffness = 0 }
            inputs."m.head" = { table = "quake.AT2", scale = -9.81 }
            """);
    Cli.ok("run", system, "--engine", "java", "--out", folder);
    assertThat(Cli.lastRow(folder).get("m.head.y")).isCloseTo(-9.81 / 2, within(1e-9));
  }

  private Path write(String rest) throws IOException {
    String text = "A RECORD/Made up, 90/ACCELERATION TIME SERIES IN UNITS OF G/" + rest;
    return Files.writeString(folder.resolve("quake.AT2"), text.replace('/', '\n'));
  }
}

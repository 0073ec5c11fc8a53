package portsplit.fmi.instance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.testing.ClockedFmu;
import portsplit.testing.ForeignRuns;
import portsplit.testing.TinyFmu;

/** FMI 3's clocks, on an FMU that fails the run if a clocked variable is touched between ticks. */
class ClocksTest extends ForeignRuns {
  private static final String RAMP =
      "[units.a]\nfmu = 'a.fmu'\n[inputs]\n'a.u' = { table = 'ramp.csv' }\n";
  private static final String TRIGGERED = "intervalVariability='triggered'";

  private void pack(String attributes) throws IOException {
    ClockedFmu.pack(file(), ClockedFmu.clock(attributes));
    Files.writeString(folder.resolve("ramp.csv"), "time,u\n0,0\n2,2\n");
  }

  /** Its input is the time, so {@code a.sum} adds up the instants of the ticks. */
  private String timed(String attributes) throws IOException {
    pack(attributes);
    new TinyFmu("time").output("t").equations("t = TIME").pack(folder);
    return "[units.time]\nfmu = 'time.fmu'\n"
        + connection("time.t", "a.u")
        + "[units.a]\nfmu = 'a.fmu'\n";
  }

  @ParameterizedTest
  @CsvSource({
    // 0.1, 0.4, ..., 1.9
    "constant, intervalDecimal='0.3' shiftDecimal='0.1', '', 7, 7.0",
    "constant, intervalCounter='3' shiftCounter='1' resolution='10', --scheme jacobi --step 0.1, 7,"
        + " 7.0",
    // 0, 0.45, ..., 1.8
    "fixed, , --set a.interval=0.45, 5, 4.5",
    "fixed, , --set a.interval=0.45 --tolerance 1e-3, 5, 4.5",
    // 0.25, 0.6, 1.05, 1.6
    "changing, , --set a.growth=0.1, 4, 3.5",
    "countdown, , --set a.growth=0.1, 4, 3.5"
  })
  void aClockTicksAtItsInstants(
      String timing, String more, String options, double ticks, double sum) throws IOException {
    String system =
        timed("intervalVariability='%s' %s".formatted(timing, more == null ? "" : more));
    for (String method : List.of("extrapolation", "model-exchange")) {
      ok(system, "--in-process --record * --set a.method=" + method + " " + options);
      assertThat(last())
          .as(method)
          .containsEntry("a.tick", ticks)
          .containsEntry("a.second", Math.floor(ticks / 2));
      assertThat(last().get("a.sum")).as(method).isCloseTo(sum, within(1e-9));
    }
  }

  @Test
  void aTunableIntervalCountsFromItsChange() throws IOException {
    String system = timed("intervalVariability='tunable'");
    Files.writeString(folder.resolve("slower.csv"), "time,interval\n0,0.25\n0.6,0.5\n2,0.5\n");
    ok(system + "[inputs]\n'a.interval' = { table = 'slower.csv' }", "--in-process");
    assertThat(last().get("a.sum")).isCloseTo(0.25 + 0.5 + 1.1 + 1.6, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(strings = {"extrapolation", "model-exchange"})
  void aClockTriggersAnotherWithTheValuesOfItsTick(String method) throws IOException {
    String system = timed("intervalVariability='constant' intervalDecimal='0.3'");
    ClockedFmu.pack(folder.resolve("b.fmu"), ClockedFmu.clock(TRIGGERED));
    ok(
        "[units.b]\nfmu = 'b.fmu'\n"
            + system
            + connection("a.second", "b.tick")
            + connection("a.sum", "b.u"),
        "--in-process --set a.method=%1$s --set b.method=%1$s".formatted(method));
    // a's sums at 0.3, 0.9 and 1.5 s
    assertThat(last().get("b.sum")).isCloseTo(0.3 + 1.8 + 4.5, within(1e-9));
  }

  @Test
  void eachRiseOfATableIsATick() throws IOException {
    String system = timed(TRIGGERED);
    Files.writeString(folder.resolve("go.csv"), "time,go\n0,0\n0.3,1\n0.7,0\n1.1,1\n2,1\n");
    ok(system + "[inputs]\n'a.tick' = { table = 'go.csv' }", "--in-process");
    assertThat(last().get("a.sum")).isCloseTo(1.4, within(1e-9));
  }

  @Test
  void ticksThatArriveTogetherAreNamed() throws IOException {
    String system = timed(TRIGGERED);
    Files.writeString(folder.resolve("go.csv"), "time,go\n0,0\n0.3,3\n2,3\n");
    run(system + "[inputs]\n'a.tick' = { table = 'go.csv' }", "--in-process")
        .fails(0, "the clock tick rises by 3 at once");
  }

  @Test
  void whatCannotTickIsNamed() throws IOException {
    pack(TRIGGERED);
    run(RAMP, "").fails(2, "nothing drives the clock a.tick");
    pack("intervalVariability='constant' intervalDecimal='0'");
    run(RAMP, "").fails(2, "the interval of the clock tick must be above 0");
    pack("intervalVariability='fixed'");
    run(RAMP + "'a.tick' = 1", "").fails(2, "a.tick ticks by its interval");
    run(RAMP, "--in-process --set a.interval=0")
        .fails(1, "the clock tick cannot tick with an interval of 0 s");
  }
}

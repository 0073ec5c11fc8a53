package portsplit.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import portsplit.fmi.host.Hosting;
import portsplit.formats.SystemFile;
import portsplit.formats.toml.Overrides;
import portsplit.testing.Cases;

/** The clock is the test's own, and ticks once a second. */
class ForecastTest {
  private final List<String> said = new ArrayList<>();
  private int now;
  private final Forecast forecast = new Forecast(() -> now, line -> said.add(now + ": " + line));

  private void pass(int seconds) {
    for (int k = 0; k < seconds; k++) {
      now++;
      forecast.look();
    }
  }

  private void run(int seconds, DoubleUnaryOperator share, boolean mayRepeat) {
    int began = now;
    forecast.follow(() -> share.applyAsDouble(now - began), "hurry", mayRepeat);
    pass(seconds);
  }

  @ParameterizedTest
  @CsvSource({"67, 60 s", "607, 10 min", "10807, 3 h"})
  void aLongRunIsAnnouncedOnceAndEarly(int seconds, String left) {
    run(seconds, t -> t / seconds, false);
    assertThat(said)
        .containsExactly(
            "7: at this pace, this will take about " + left + " more. To shorten it, hurry.");
  }

  @Test
  void aRunOfUnderAMinuteIsNotEvenIfItStartsSlowly() {
    run(55, t -> t < 3 ? 1e-6 * t : (t - 3) / 52, false);
    assertThat(said).isEmpty();
  }

  @Test
  void aRunThatSlowsDownIsAnnouncedWhenItHas() {
    run(9, t -> t < 3 ? t / 6 : 0.5 + (t - 3) / 1000, false);
    assertThat(said).singleElement().asString().startsWith("7: ").contains("about 8 min");
  }

  @Test
  void aLongPreparationIsAnnouncedAndThenTheRun() {
    pass(20);
    run(10, t -> t / 302, false);
    assertThat(said).hasSize(2);
    assertThat(said.get(0)).startsWith("9: this may take").contains("still being read");
    assertThat(said.get(1)).startsWith("22: ").contains("about 5 min more");
  }

  @Test
  void aStepThatNeverEndsIsAnnounced() {
    run(100, t -> 0.1, false);
    assertThat(said).singleElement().asString().startsWith("9: ").contains("too little is done");
  }

  @Test
  void runsThatDoubleAreAnnouncedBeforeAnyOneOfThemIsLong() {
    for (int seconds : new int[] {1, 2, 5, 10, 20, 40}) {
      run(seconds, t -> t / seconds, true);
    }
    assertThat(said).hasSize(2);
    assertThat(said.get(0))
        .startsWith("7: this may take more than a minute")
        .contains("run 3 needs about 1 s more, and a next one would take about 10 s");
    assertThat(said.get(1)).startsWith("40: this will take").contains("run 6 needs about 38 s");
  }

  @Test
  void nothingIsSaidAfterTheEnd() {
    forecast.close();
    pass(100);
    assertThat(said).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({", this will take about, a longer step", "1e-2, several times, loosen the tolerance"})
  void aMasterIsFollowedWithAdviceThatFitsItsPlan(Double tolerance, String pace, String advice) {
    var changes = new Overrides("strang", null, null, null, tolerance, List.of());
    try (SystemFile file = SystemFile.read(Cases.system("singlerate"), changes)) {
      var run = new RunInfo("", file.network(), file.plan(), Engine.JAVA, List.of());
      Attempts.run(
          run.network(),
          run.plan(),
          Engine.JAVA,
          Hosting.DEFAULT,
          warning -> {},
          forecast.following(run, PilotObserver.NONE),
          session -> session.run(row -> pass(1)));
    }
    assertThat(said).first().asString().contains(pace, advice);
  }
}

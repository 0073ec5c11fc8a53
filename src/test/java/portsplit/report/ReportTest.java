package portsplit.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.testing.Cases;
import portsplit.testing.Cli;

class ReportTest {
  @TempDir Path folder;

  private String report(Object system, Object... options) throws IOException {
    return Files.readString(Pages.report(folder, system, options));
  }

  private static List<Integer> masses(JsonNode map) {
    List<Integer> masses = new ArrayList<>();
    map.get("masses").forEach(mass -> masses.add(mass.asInt()));
    return masses;
  }

  @Test
  void plotsTheColumnsOfTheResultsByPhysicalUnit() throws IOException {
    JsonNode data = Pages.data(report(Cases.system("singlerate")));
    Map<String, double[]> results = Cli.results(folder);
    List<String> plotted = new ArrayList<>(List.of("time"));
    for (int plot : new int[] {0, 1, 3, 4, 5}) {
      for (JsonNode series : data.get("figures").get(plot).get("series")) {
        String name = series.get("name").asText();
        plotted.add(name);
        assertThat(Pages.numbers(data, series.get("x"))).containsExactly(results.get("time"));
        assertThat(Pages.numbers(data, series.get("y")))
            .containsExactly(results.get(name), within(1e-8));
      }
    }
    assertThat(plotted).containsExactlyInAnyOrderElementsOf(results.keySet());
    assertThat(data.at("/figures/3/y/label").asText()).isEqualTo("force (N)");
    assertThat(data.at("/figures/3").findValuesAsText("name"))
        .containsExactly(
            "left.head.u", "left.tail.u", "left.spring.y", "right.head.u", "right.tail.u");
  }

  @Test
  void theCarsPositionsComeFirstAndOnlyOnce() throws IOException {
    String html = report(Cases.system("quarter-car"), "--stop", 0.5);
    JsonNode figures = Pages.data(html).get("figures");
    assertThat(figures.at("/0/y/label").asText()).isEqualTo("position (m)");
    assertThat(figures.get(0).findValuesAsText("name")).containsExactly("body.q[1]", "wheel.q[1]");
    assertThat(figures.at("/1/y/label").asText()).isEqualTo("stretch (m)");
    assertThat(figures.get(1).findValuesAsText("name"))
        .containsExactly("suspension.stretch", "wheel.stretch");
    assertThat(html).doesNotContain("Single masses");
    assertThat(report(Cases.system("quarter-car"), "--stop", 0.5, "--record", "*.y"))
        .contains("Single masses")
        .doesNotContain("Positions at the ports");
  }

  @Test
  void aPositionIsToldWithItsPort() throws IOException {
    assertThat(report(Cases.system("beam"), "--stop", 0.01, "--engine", "java"))
        .contains("beam.q[7] is at middle, beam.q[15] is at tip.");
  }

  @ParameterizedTest
  @ValueSource(strings = {"fmu", "java"})
  void heatMapsEndInTheFinalStateOfMassesThatAreNotRecorded(String engine) throws IOException {
    JsonNode data = Pages.data(report(Cases.system("singlerate"), "--engine", engine));
    Map<String, Double> expected = Cases.finalState("singlerate", "strang");
    List<JsonNode> maps = data.get("figures").findParents("masses");
    for (int chain = 0; chain < 2; chain++) {
      double[] positions = Pages.numbers(data, maps.get(chain).get("positions"));
      for (int i = 1; i <= 25; i++) {
        double q = expected.get((chain == 0 ? "left" : "right") + ".q[" + i + "]");
        assertThat(positions[positions.length - 26 + i])
            .isCloseTo(q, within(1e-12 + 0x1p-13 * Math.abs(q)));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"fmu", "java"})
  void aLongChainIsWatchedCloselyWhereItsMotionStarts(String engine) throws IOException {
    String chain = Pages.chain("long", 100_000, "initial = { 'q[3]' = 0.5, 'p[61234]' = 1 }");
    JsonNode data =
        Pages.data(report(Pages.system(folder, chain), "--engine", engine, "--stop", 0.05));
    JsonNode map = data.get("figures").findParent("masses");
    List<Integer> masses = masses(map);
    assertThat(masses)
        .isSorted()
        .hasSizeBetween(150, 200)
        .startsWith(1, 2, 3, 4, 5, 6, 7, 8)
        .containsSequence(61_232, 61_233, 61_234, 61_235, 61_236)
        .endsWith(99_999, 100_000);
    assertThat(Pages.numbers(data, map.get("positions"))).startsWith(0, 0, 0.5, 0);
  }

  @Test
  void anImportedChainHasAHeatMapToo() throws IOException {
    Cli.ok("export", Cases.system("singlerate"), "--out", folder);
    JsonNode data = Pages.data(report(Pages.system(folder, "[units.a]\nfmu = 'left.fmu'")));
    JsonNode map = data.get("figures").findParent("masses");
    assertThat(masses(map)).isEqualTo(IntStream.rangeClosed(1, 25).boxed().toList());
    assertThat(Pages.numbers(data, map.get("positions"))[2]).isCloseTo(0.1, within(2e-5));
  }

  @Test
  void aPageAtAllItsLimitsIsSmallAndSaysWhatIsLeftOut() throws IOException {
    var text = new StringBuilder();
    for (int i = 0; i < 60; i++) {
      text.append(Pages.chain("u" + i, i < 2 ? 200 : 2, "couplingStiffness = 1"));
      if (i > 0) {
        text.append("[[couplings]]\nports = ['u%s.spring', 'u%s.tail']\n".formatted(i, i - 1));
      }
    }
    // 1,050 rows fill the 524 buckets that 100 series get.
    String html =
        report(Pages.system(folder, text.toString()), "--engine", "java", "--stop", 10.49);
    assertThat(html.length()).isBetween(1_100_000, 1_500_000);
    assertThat(html)
        .contains(
            "Only 96 of the 720 recorded variables",
            "Only 50 of the 59 links",
            "Only 40 of the 60 units",
            "Chains after the first 2 are left out");
  }
}

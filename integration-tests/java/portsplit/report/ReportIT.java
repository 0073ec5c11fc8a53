package portsplit.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import portsplit.testing.Cases;
import portsplit.testing.Cli;
import portsplit.testing.Programs;

/** Uses the pages in Chromium, with real mouse events. Any script error fails a test. */
class ReportIT {
  private static final String BLUE = "32,104,184";
  private static final String GREEN = "28,148,104";

  private static Browser browser;

  @TempDir Path folder;

  @BeforeAll
  static void start(@TempDir Path profile) throws Exception {
    Programs.need("chromium", Programs.onPath("chromium"));
    browser = new Browser(profile);
    browser.connect(profile);
  }

  @AfterAll
  static void stop() throws InterruptedException {
    if (browser != null) {
      browser.close();
    }
  }

  @BeforeEach
  void reset() throws Exception {
    browser.errors.clear();
    theme("light");
  }

  @AfterEach
  void noErrors() {
    assertThat(browser.errors).isEmpty();
  }

  private static void theme(String name) throws Exception {
    var feature = Map.of("name", "prefers-color-scheme", "value", name);
    browser.call("Emulation.setEmulatedMedia", Map.of("features", List.of(feature)));
  }

  private static String figure(int index) {
    return "document.querySelectorAll('figure')[" + index + "]";
  }

  private static String area(int figure) {
    return figure(figure) + ".chart.over";
  }

  private static List<String> texts(String root, String selector) throws Exception {
    List<String> texts = new ArrayList<>();
    browser
        .value("[...%s.querySelectorAll('%s')].map(e => e.textContent)".formatted(root, selector))
        .forEach(text -> texts.add(text.asText()));
    return texts;
  }

  /** How many pixels of a figure have about this colour. */
  private static int pixels(int figure, String rgb) throws Exception {
    String count =
        """
        (({ctx}) => ctx.getImageData(0, 0, ctx.canvas.width, ctx.canvas.height).data.filter(
          (alpha, i, all) => i %% 4 == 3 && alpha > 60
            && [%s].every((part, k) => Math.abs(all[i - 3 + k] - part) < 6)).length)(%s.chart)
        """;
    return browser.value(count.formatted(rgb, figure(figure))).asInt();
  }

  private static void assertShows(int figure, double from, double to) throws Exception {
    String scale = figure(figure) + ".chart.scales.x";
    assertThat(browser.value(scale + ".min").asDouble()).isCloseTo(from, within(0.01));
    assertThat(browser.value(scale + ".max").asDouble()).isCloseTo(to, within(0.01));
  }

  private static double number(String text) {
    return Double.parseDouble(text.replace('−', '-'));
  }

  @Test
  void mergingOptionsCannotChangeEveryObject() throws Exception {
    browser.open(Pages.report(folder, Cases.system("singlerate")));
    String merge = "uPlot.assign({}, JSON.parse('{\"__proto__\": {\"stray\": 1}}')), 'stray' in {}";
    assertThat(browser.value("(" + merge + ")").asBoolean(true)).isFalse();
  }

  @Test
  void drawsEveryPartInBothThemes() throws Exception {
    browser.open(Pages.report(folder, Cases.system("shaker")));
    assertThat(texts("document", "h2"))
        .containsExactly(
            "Guaranteed",
            "Positions at the ports",
            "Energy balance",
            "Port signals",
            "Recorded variables",
            "Extremes",
            "System",
            "Positions in the chains");
    assertThat(texts("document", ".unit .name")).containsExactly("circuit", "table", "load");
    assertThat(texts("document", ".wire text"))
        .containsExactly("coupling × 4.5", "joint", "sine of 0.5 at 6 Hz", "constant -0.25");
    assertThat(pixels(0, BLUE)).isGreaterThan(500);
    assertThat(pixels(10, "28,86,168")).as("the load is pulled back").isGreaterThan(10_000);
    // The page hears of a new theme some frames later, and its own listeners come before this one.
    browser.value("!(window.changed = new Promise(done => darkScheme.onchange = () => done()))");
    theme("dark");
    browser.value("window.changed");
    assertThat(pixels(0, BLUE)).isZero();
    assertThat(pixels(0, "98,165,240")).isGreaterThan(500);
  }

  @Test
  void zoomsAllChartsTogether() throws Exception {
    browser.open(Pages.report(folder, Cases.system("singlerate")));
    browser.drag(area(0), 0.25, 0.5);
    for (int figure : new int[] {0, 2, 8}) {
      assertShows(figure, 0.5, 1);
    }
    browser.click(area(2), 2);
    assertShows(0, 0, 2);
    browser.drag(area(7), 0.5, 0.75);
    assertShows(0, 1, 1.5);
    browser.click(figure(0) + ".querySelector('.reset')", 1);
    assertShows(7, 0, 2);
  }

  @Test
  void hoverShowsTheValuesOfThatInstant() throws Exception {
    // One undamped mass, let go at 1 m: q = cos 10t.
    String mass = Pages.chain("a", 1, "initial = { 'q[1]' = 1 }");
    String still = Pages.chain("b", 3, "initial = { 'q[3]' = 0.25 }");
    Path system = Pages.system(folder, mass + still);
    browser.open(Pages.report(folder, system, "--set=a.substeps=100", "--set=b.stiffness=0"));
    browser.hover(area(3), 0.3, 0.5);
    assertThat(texts(figure(3), "output")).containsExactly("t = 0.3 s");
    assertThat(texts(figure(3), ".name").get(0)).isEqualTo("a.head.y");
    assertThat(number(texts(figure(3), ".value").get(0)))
        .isCloseTo(-10 * Math.sin(3), within(1e-4));
    browser.hover(area(6), 0.5, 0.1);
    assertThat(texts(figure(6), "output")).containsExactly("q[3] = 0.25 m at t = 0.5 s");
  }

  @Test
  void aClickOnItsNameTurnsASeriesOffAndOn() throws Exception {
    browser.open(Pages.report(folder, Cases.system("singlerate")));
    String stored = figure(2) + ".querySelector('.legend button')";
    browser.click(stored, 1);
    assertThat(pixels(2, BLUE)).isZero();
    assertThat(pixels(2, GREEN)).isGreaterThan(500);
    browser.click(stored, 1);
    assertThat(pixels(2, BLUE)).isGreaterThan(500);
  }

  @Test
  void aRunThatBlowsUpHasCurvesAndAxes() throws Exception {
    browser.open(
        Pages.report(
            folder, Cases.system("singlerate"), "--scheme=jacobi", "--step=0.03125", "--stop=400"));
    assertThat(texts("document", ".verdict.bad h2")).containsExactly("Measured, not guaranteed");
    assertThat(texts("document", ".warning").get(0)).contains("created energy");
    JsonNode ticks = browser.value(figure(2) + ".chart.axes[1]._values");
    assertThat(ticks).extracting(JsonNode::asText).contains("1", "1e100");
    assertThat(browser.value(figure(3) + ".chart.axes[1]._values").size()).isGreaterThan(1);
    assertThat(pixels(3, "200,64,79")).isGreaterThan(500);
  }

  @Test
  void oneStepIsALine() throws Exception {
    browser.open(Pages.report(folder, Cases.system("singlerate"), "--step", 2));
    assertShows(2, 0, 2);
    assertThat(pixels(2, BLUE)).isGreaterThan(500);
  }

  @Test
  void oddNamesInAnFmuWithoutPortsStayText() throws Exception {
    Path system = Pages.system(folder, Pages.chain("a", 6, "initial = { 'p[1]' = 1 }"));
    Cli.ok("export", system, "--out", folder);
    try (var fmu = FileSystems.newFileSystem(folder.resolve("a.fmu"))) {
      Path description = fmu.getPath("modelDescription.xml");
      String xml =
          Files.readString(description)
              .replaceAll("(?s)<VendorAnnotations>.*</VendorAnnotations>", "");
      for (int i = 0; i < Pages.ODD_NAMES.size(); i++) {
        String name = Pages.ODD_NAMES.get(i).replace("&", "&amp;").replace("<", "&lt;");
        xml = xml.replace("\"q[" + (i + 1) + "]\"", "'" + name + "'");
      }
      Files.writeString(description, xml);
    }
    browser.open(Pages.report(folder, Pages.system(folder, "[units.a]\nfmu = 'a.fmu'")));
    assertThat(texts("document", "h2"))
        .containsExactly("Not measured", "Recorded variables", "Extremes", "System");
    assertThat(texts("document", ".legend .name"))
        .containsAll(Pages.ODD_NAMES.stream().map(name -> "a." + name).toList());
    assertThat(texts("document", "img")).isEmpty();
  }

  @Test
  void eachSeriesOfAPlotHasItsOwnPoints() throws Exception {
    Plot plot = new Plot("Error", "step (s)", "error").logX().logY().markers();
    plot.series("falling x", new double[] {1, 0.1, 0.01}, new double[] {3, 0.03, 3e-4});
    plot.series("with a gap", new double[] {0.02, 0.5, 1}, new double[] {0.2, 0, 9});
    try (var out = Files.newOutputStream(folder.resolve("page.html"))) {
      new Page("Study").plot(plot).plot(new Plot("Empty", "x", "y")).writeTo(out);
    }
    browser.open(folder.resolve("page.html"));
    browser.hover(area(0), 0.5, 0.5);
    assertThat(texts(figure(0), ".value")).containsExactly("0.03 at 0.1", "0.2 at 0.02");
    assertThat(pixels(0, BLUE)).isGreaterThan(500);
    assertThat(pixels(0, "221,112,24")).as("two markers and no line").isBetween(20, 150);
  }
}

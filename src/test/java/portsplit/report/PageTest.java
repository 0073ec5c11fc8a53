package portsplit.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import portsplit.report.PageData.Packed;

class PageTest {
  private static String html(Page page) throws IOException {
    var out = new ByteArrayOutputStream();
    page.writeTo(out);
    return out.toString(StandardCharsets.UTF_8);
  }

  private static String everywhere(String text) throws IOException {
    double[] one = {1};
    return html(
        new Page(text)
            .heading(text)
            .paragraph(text)
            .note(text)
            .warning(text)
            .table(List.of(text), List.of(List.of(text)))
            .plot(new Plot(text, text, text).series(text, one, one)));
  }

  @ParameterizedTest
  @FieldSource("portsplit.report.Pages#ODD_NAMES")
  void textAddsNoMarkupAndReachesTheScriptUnchanged(String text) throws IOException {
    String html = everywhere(text);
    assertThat(html.split("<")).hasSameSizeAs(everywhere("plain").split("<"));
    assertThat(Pages.data(html).at("/figures/0/series/0/name").asText()).isEqualTo(text);
  }

  @Test
  void anEntityStaysText() throws IOException {
    assertThat(html(new Page("&lt; <"))).contains("<h1>&amp;lt; &lt;</h1>");
  }

  @Test
  void carriesTheLicenceOfItsPlottingLibrary() throws IOException {
    assertThat(html(new Page("empty"))).contains("Leon Sorokin", "Permission is hereby granted");
  }

  @Test
  void packedNumbersKeepTheirRangeAndAreStoredOnce() throws IOException {
    double[] values = {Math.PI, -1.2345678e300, 9.87654321e-300, 0, Double.NEGATIVE_INFINITY};
    Packed cut = Packed.of(values, 5);
    var figure = new Figure("plot", "", Map.of("a", cut, "b", cut, "c", Packed.exactly(values)));
    JsonNode data = Pages.data(html(new Page("").figure(figure)));
    assertThat(data.get("arrays")).hasSize(2);
    assertThat(Pages.numbers(data, data.at("/figures/0/c"))).containsExactly(values);
    double[] read = Pages.numbers(data, data.at("/figures/0/b"));
    for (int i = 0; i < values.length; i++) {
      assertThat(read[i]).isCloseTo(values[i], withinPercentage(100 * 0x1p-29));
    }
  }
}

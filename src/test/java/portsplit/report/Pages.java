package portsplit.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import portsplit.testing.Cli;

/** Makes reports, and reads the data in a page. */
final class Pages {
  static final List<String> ODD_NAMES =
      List.of("</script>", "a,b", "=1+1", "<!--<script>", "<img src=x>", "&amp; \"ü\"");

  private Pages() {}

  /** Runs a system into the folder. */
  static Path report(Path folder, Object system, Object... options) {
    Cli.ok(Stream.concat(Stream.of("run", system, "--out", folder), Stream.of(options)).toArray());
    return folder.resolve("report.html");
  }

  /** A system file of 100 steps, with this text after its [run] table. */
  static Path system(Path folder, String text) throws IOException {
    return Files.writeString(
        folder.resolve("system.toml"), "[run]\nscheme = 'strang'\nstep = 0.01\nstop = 1\n" + text);
  }

  static String chain(String name, int masses, String more) {
    return "[units.%s]\nmodel = 'msd-chain'\nmasses = %s\nmass = 1\nstiffness = 100\n%s\n"
        .formatted(name, masses, more);
  }

  static JsonNode data(String html) throws IOException {
    int start = html.indexOf("id=\"data\">") + "id=\"data\">".length();
    return new ObjectMapper().readTree(html.substring(start, html.indexOf('<', start)));
  }

  static double[] numbers(JsonNode data, JsonNode reference) {
    JsonNode array = data.get("arrays").get(reference.get("array").asInt());
    int size = array.get(0).asInt();
    byte[] bytes = Base64.getDecoder().decode(array.get(1).asText());
    return IntStream.range(0, bytes.length / size)
        .mapToDouble(i -> ByteBuffer.allocate(8).put(bytes, i * size, size).getDouble(0))
        .toArray();
  }
}

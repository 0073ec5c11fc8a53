package portsplit.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import portsplit.cli.Main;

/** One run of the command, in this JVM. */
public record Cli(int status, String out, String err) {
  /** Runs it with each argument's text. */
  public static Cli run(Object... arguments) {
    var out = new StringWriter();
    var err = new StringWriter();
    String[] args = Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new);
    int status = Main.execute(new PrintWriter(out), new PrintWriter(err), args);
    return new Cli(status, out.toString(), err.toString());
  }

  /** Runs it in a JVM of its own, with these options, and with all its output as {@code err}. */
  public static Cli apart(
      Map<String, String> environment, List<String> options, Object... arguments)
      throws IOException, InterruptedException {
    List<Object> line = new ArrayList<>();
    line.add(Path.of(System.getProperty("java.home"), "bin/java"));
    line.addAll(
        List.of(
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-cp",
            System.getProperty("java.class.path")));
    line.addAll(options);
    line.add(Main.class.getName());
    line.addAll(List.of(arguments));
    Programs.Exit exit = Programs.run(Path.of("."), environment, line);
    return new Cli(exit.status(), "", exit.output());
  }

  /** Runs it, and expects success. */
  public static Cli ok(Object... arguments) {
    Cli cli = run(arguments);
    assertThat(cli.status).as(cli.err).isZero();
    return cli;
  }

  /** Expects this status and these words in the message, and no stack trace. */
  public Cli fails(int expected, String... words) {
    assertThat(status).as(out + err).isEqualTo(expected);
    assertThat(err).contains(words).doesNotContain("\tat ", "Exception", "internal error");
    return this;
  }

  public static JsonNode summary(Path folder) throws IOException {
    return new ObjectMapper().readTree(folder.resolve("summary.json").toFile());
  }

  /** The columns of results.csv by name. No name may hold a comma. */
  public static Map<String, double[]> results(Path folder) throws IOException {
    List<String[]> rows =
        Files.readAllLines(folder.resolve("results.csv")).stream()
            .map(line -> line.split(","))
            .toList();
    Map<String, double[]> columns = new LinkedHashMap<>();
    for (int i = 0; i < rows.get(0).length; i++) {
      int column = i;
      columns.put(
          rows.get(0)[i],
          rows.stream().skip(1).mapToDouble(row -> Double.parseDouble(row[column])).toArray());
    }
    return columns;
  }

  /** The last row of results.csv. */
  public static Map<String, Double> lastRow(Path folder) throws IOException {
    Map<String, Double> last = new LinkedHashMap<>();
    results(folder).forEach((name, values) -> last.put(name, values[values.length - 1]));
    return last;
  }
}

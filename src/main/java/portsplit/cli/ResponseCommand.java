package portsplit.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import portsplit.Simulation;
import portsplit.model.FrequencyResponse;
import portsplit.model.InputException;
import portsplit.model.Numbers;
import portsplit.model.Place;
import portsplit.results.AnalysisFiles;
import portsplit.system.SystemAnalysis;

@Command(
    name = "response",
    description = "Find how variables of the coupled system follow a sine, as a Bode plot.",
    footer = {
      "  portsplit response fmus/singlerate --input left.head --output 'right.q[1]'",
      "  portsplit response fmus/beam --input beam.tip --output beam.tip.y --frequencies"
          + " 1:500:400:log"
    })
final class ResponseCommand implements Runnable {
  @Mixin private AnalysisOptions source;
  @Mixin private Terminal terminal;

  @Option(
      names = "--input",
      required = true,
      paramLabel = "PORT",
      order = 1,
      description = "The port, or an FMU's input, that the sine is added to.")
  private String input = "";

  @Option(
      names = "--output",
      required = true,
      paramLabel = "VARIABLE",
      order = 2,
      description = "A variable, as a run records it. Repeatable.")
  private List<String> outputs = new ArrayList<>();

  @Option(
      names = "--frequencies",
      paramLabel = "FROM:TO:COUNT[:log]",
      order = 3,
      description = "In Hz; by default, chosen so that no resonance is missed.")
  private @Nullable String range;

  @Override
  @SuppressWarnings("try") // the bar works by being open
  public void run() {
    try (var bar = terminal.preparing()) {
      double[] hertz = range == null ? new double[0] : frequencies(range);
      Simulation simulation = source.load(terminal);
      FrequencyResponse result = simulation.response(input, outputs, hertz);
      terminal.say(
          "The response of %s to %s, at %s frequencies\n"
              .formatted(simulation.name(), input, result.frequencies().length));
      terminal.table(peaks(result));
      result.notes().forEach(note -> terminal.say("\n" + note));
      terminal.wrote(AnalysisFiles.RESPONSE, source.folder(simulation));
    }
  }

  private static List<List<String>> peaks(FrequencyResponse result) {
    List<List<String>> rows =
        new ArrayList<>(List.of(List.of("output", "largest magnitude", "at (Hz)")));
    for (String output : result.outputs()) {
      double[] sizes = result.magnitude(output);
      int peak =
          IntStream.range(0, sizes.length).reduce((i, j) -> sizes[j] > sizes[i] ? j : i).orElse(0);
      rows.add(
          List.of(
              output, Numbers.text(sizes[peak], 6), Numbers.text(result.frequencies()[peak], 6)));
    }
    return rows;
  }

  private static double[] frequencies(String range) {
    var place = new Place("--frequencies " + range);
    String[] parts = range.strip().split("\\s*:\\s*", -1);
    boolean log = parts.length == 4 && parts[3].equalsIgnoreCase("log");
    InputException malformed =
        place.error("expected FROM:TO:COUNT or FROM:TO:COUNT:log, in Hz, such as 1:100:200:log");
    if (parts.length != 3 && !log) {
      throw malformed;
    }
    try {
      return place.blame(
          () ->
              spread(
                  Double.parseDouble(parts[0]),
                  Double.parseDouble(parts[1]),
                  Long.parseLong(parts[2]),
                  log));
    } catch (NumberFormatException e) {
      throw malformed;
    }
  }

  private static double[] spread(double from, double to, long given, boolean log) {
    int count = Numbers.count("COUNT", given, SystemAnalysis.MOST_FREQUENCIES);
    double first =
        log ? Numbers.positive("with log, FROM", from) : Numbers.nonNegative("FROM", from);
    if (count == 1 ? to != from : Numbers.finite("TO", to) <= from) {
      throw new InputException(
          count == 1 ? "one frequency needs FROM = TO" : "TO must be above FROM");
    }
    double[] hertz = new double[count];
    Arrays.setAll(
        hertz,
        k ->
            log
                ? first * Math.pow(to / first, k / (count - 1.0))
                : first + (to - first) * k / (count - 1));
    hertz[count - 1] = to;
    return hertz;
  }
}

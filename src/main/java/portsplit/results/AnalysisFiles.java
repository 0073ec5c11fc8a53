package portsplit.results;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import portsplit.export.StagedFiles;
import portsplit.model.FrequencyResponse;
import portsplit.model.Mode;
import portsplit.model.NaturalModes;
import portsplit.report.AnalysisPages;
import portsplit.report.Page;

/** Writes modes or a frequency response as CSV and as a page: both files or neither. */
public final class AnalysisFiles {
  public static final List<String> MODES = List.of("modes.csv", "modes.html");
  public static final List<String> RESPONSE = List.of("response.csv", "response.html");

  private AnalysisFiles() {}

  /** A unit's share is in the column {@code UNIT.share}. */
  public static void write(Path folder, String name, NaturalModes result) {
    List<Mode> modes = result.modes();
    List<String> lines = new ArrayList<>();
    lines.add(
        modes.stream()
            .limit(1)
            .flatMap(mode -> mode.shares().keySet().stream())
            .map(unit -> "," + unit + ".share")
            .collect(Collectors.joining("", "mode,frequency,damping", "")));
    for (Mode mode : modes) {
      DoubleStream shares = mode.shares().values().stream().mapToDouble(share -> share);
      lines.add(
          lines.size()
              + ","
              + fields(
                  DoubleStream.concat(DoubleStream.of(mode.frequency(), mode.damping()), shares)));
    }
    write(folder, MODES, lines, AnalysisPages.of(name, result));
  }

  /** Several outputs follow each other, and a fourth column names them. */
  public static void write(Path folder, String name, FrequencyResponse result) {
    boolean several = result.outputs().size() > 1;
    List<String> lines =
        new ArrayList<>(List.of("frequency,magnitude,phase" + (several ? ",output" : "")));
    double[] hertz = result.frequencies();
    for (String output : result.outputs()) {
      double[] magnitude = result.magnitude(output);
      double[] phase = result.phase(output);
      String end = several ? "," + CsvWriter.field(output) : "";
      for (int i = 0; i < hertz.length; i++) {
        lines.add(fields(DoubleStream.of(hertz[i], magnitude[i], phase[i])) + end);
      }
    }
    write(folder, RESPONSE, lines, AnalysisPages.of(name, result));
  }

  private static String fields(DoubleStream values) {
    return values
        .mapToObj(value -> NumberOutput.toString(value, true))
        .collect(Collectors.joining(","));
  }

  private static void write(Path folder, List<String> names, List<String> lines, Page page) {
    try (var files = new StagedFiles(folder)) {
      files.write(
          names.get(0),
          out -> {
            for (String line : lines) {
              out.write((line + "\n").getBytes(StandardCharsets.UTF_8));
            }
          });
      files.write(names.get(1), page::writeTo);
      files.commit();
    }
  }
}

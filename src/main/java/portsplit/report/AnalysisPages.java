package portsplit.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import portsplit.model.FrequencyResponse;
import portsplit.model.Mode;
import portsplit.model.NaturalModes;
import portsplit.model.Numbers;

/** The pages of a system's modes and of its frequency response. */
public final class AnalysisPages {
  /** The units that a table or a plot shows: those with the largest shares. */
  private static final int MOST_UNITS = 8;

  private AnalysisPages() {}

  /** The header and a row for each mode, as people see them. */
  public static List<List<String>> table(List<Mode> modes) {
    List<String> units = leadingUnits(modes);
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        Stream.concat(
                Stream.of("mode", "frequency (Hz)", "damping (%)"),
                units.stream().map(unit -> unit + " (%)"))
            .toList());
    for (Mode mode : modes) {
      List<String> row =
          new ArrayList<>(
              List.of(
                  rows.size() + (mode.unstable() ? ", unstable" : ""),
                  Numbers.text(mode.frequency(), 6),
                  Numbers.text(100 * mode.damping(), 4)));
      for (String unit : units) {
        double share = mode.shares().getOrDefault(unit, Double.NaN);
        row.add(Double.isNaN(share) ? "" : String.format(Locale.ROOT, "%.1f", 100 * share));
      }
      rows.add(row);
    }
    return rows;
  }

  /** In their own order; none if there is only one. */
  private static List<String> leadingUnits(List<Mode> modes) {
    Map<String, Double> most = new LinkedHashMap<>();
    modes.forEach(
        mode ->
            mode.shares()
                .forEach((unit, share) -> most.merge(unit, share > 0 ? share : 0, Math::max)));
    List<String> leading =
        most.entrySet().stream()
            .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
            .limit(most.size() > 1 ? MOST_UNITS : 0)
            .map(Map.Entry::getKey)
            .toList();
    return most.keySet().stream().filter(leading::contains).toList();
  }

  public static Page of(String name, NaturalModes result) {
    var page = new Page("Modes of " + name);
    result.warnings().forEach(page::warning);
    result.notes().forEach(page::paragraph);
    List<Mode> modes = result.modes();
    List<List<String>> table = table(modes);
    page.table(table.get(0), table.subList(1, table.size()));
    if (modes.isEmpty()) {
      return page;
    }
    double[] frequencies = modes.stream().mapToDouble(Mode::frequency).toArray();
    var overview = new Plot("Damping over frequency", "frequency (Hz)", "damping (%)").markers();
    page.plot(
        overview.series(
            "modes",
            frequencies,
            modes.stream().mapToDouble(mode -> 100 * mode.damping()).toArray()));
    List<String> units = leadingUnits(modes);
    if (!units.isEmpty()) {
      var shares = new Plot("Where the energy is", "mode", "share (%)").markers();
      double[] numbers = IntStream.rangeClosed(1, modes.size()).asDoubleStream().toArray();
      for (String unit : units) {
        shares.series(
            unit,
            numbers,
            modes.stream()
                .mapToDouble(mode -> 100 * mode.shares().getOrDefault(unit, 0.0))
                .toArray());
      }
      page.plot(shares);
    }
    return shapes(page, result, units);
  }

  private static Page shapes(Page page, NaturalModes result, List<String> units) {
    Map<Integer, Plot> plots = new LinkedHashMap<>();
    for (NaturalModes.Curve curve : result.curves()) {
      if (units.isEmpty() || units.contains(curve.unit())) {
        String title =
            "Mode %s, at %s Hz"
                .formatted(
                    curve.mode(),
                    Numbers.text(result.modes().get(curve.mode() - 1).frequency(), 5));
        Plot plot =
            plots.computeIfAbsent(curve.mode(), mode -> new Plot(title, "coordinate", "amplitude"));
        (curve.values().length < 50 ? plot.markers() : plot)
            .series(curve.unit(), curve.coordinates(), curve.values());
      }
    }
    page.heading("Shapes")
        .note(
            "Each unit's positions q[i] over i, or else its states, at the instant when the largest"
                + " is at its peak. Of a large unit, some are shown.");
    plots.values().forEach(page::plot);
    return page;
  }

  public static Page of(String name, FrequencyResponse result) {
    var page = new Page("Frequency response of " + name);
    result.warnings().forEach(page::warning);
    page.paragraph("The steady response to a sine of amplitude 1 on " + result.input() + ".");
    result.notes().forEach(page::paragraph);
    double[] hertz = result.frequencies();
    var magnitude = new Plot("Magnitude", "frequency (Hz)", "output / input").logY();
    var phase = new Plot("Phase", "frequency (Hz)", "phase (°)");
    for (String output : result.outputs()) {
      magnitude.series(output, hertz, result.magnitude(output));
      phase.series(output, hertz, unwrapped(result.phase(output)));
    }
    int last = hertz.length - 1;
    boolean even =
        last > 1
            && Math.abs(hertz[1] - hertz[0] - (hertz[last] - hertz[0]) / last) < 1e-9 * hertz[last];
    for (Plot plot : List.of(magnitude, phase)) {
      Plot scaled = even ? plot : plot.logX();
      page.plot(last < 30 ? scaled.markers() : scaled);
    }
    return page;
  }

  /** Without jumps of a whole turn. */
  private static double[] unwrapped(double[] degrees) {
    double last = 0;
    for (int i = 0; i < degrees.length; i++) {
      degrees[i] -= 360 * Math.rint((degrees[i] - last) / 360);
      last = Double.isNaN(degrees[i]) ? last : degrees[i];
    }
    return degrees;
  }
}

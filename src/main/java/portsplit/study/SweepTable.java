package portsplit.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import portsplit.report.Page;
import portsplit.report.Plot;

/** A whole sweep as a table and as plots. It holds no times, so it is the same however it ran. */
public final class SweepTable {
  private static final int MOST_PLOTS = 20;
  private static final int MOST_LINES = 12;
  private static final int TERMINAL_ROWS = 30;
  private static final int TERMINAL_VALUES = 5;

  private final ParameterGrid grid;
  private final List<CaseResult> outcomes;

  /** The ledger, then what was recorded in any case. */
  private final List<String> columns;

  /** What was recorded, then the final and the dissipated energy. */
  private final List<String> notable;

  SweepTable(ParameterGrid grid, List<CaseResult> outcomes) {
    this.grid = grid;
    this.outcomes = outcomes;
    Set<String> names = new LinkedHashSet<>(CaseRun.LEDGER);
    outcomes.forEach(outcome -> names.addAll(outcome.values().keySet()));
    columns = List.copyOf(names);
    notable =
        Stream.concat(
                columns.stream().skip(CaseRun.LEDGER.size()),
                Stream.of("energy.final", "energy.dissipated"))
            .toList();
  }

  public boolean allFailed() {
    return outcomes.stream().allMatch(CaseResult::failed);
  }

  /** A line for each kind of trouble, with its first case. */
  public List<String> troubles() {
    List<String> lines = new ArrayList<>();
    for (CaseResult.Status status : List.of(CaseResult.Status.FAILED, CaseResult.Status.WARNING)) {
      int[] found =
          IntStream.range(0, grid.size()).filter(i -> outcomes.get(i).status() == status).toArray();
      if (found.length > 0) {
        lines.add(
            "%s of %s cases %s; the first is case %s: %s"
                .formatted(
                    found.length,
                    grid.size(),
                    status == CaseResult.Status.FAILED ? "failed" : "gave a warning",
                    found[0] + 1,
                    outcomes.get(found[0]).reason()));
      }
    }
    return lines;
  }

  private double value(int index, String column) {
    return outcomes.get(index).values().getOrDefault(column, Double.NaN);
  }

  private StudyTable table(List<String> shown, int rows) {
    List<String> header = new ArrayList<>(List.of("case"));
    grid.axes().forEach(axis -> header.add(axis.name()));
    header.add("status");
    header.addAll(shown);
    header.add("reason");
    var table = new StudyTable(header.stream().map(StudyTable.Column::new).toList());
    for (int i = 0; i < Math.min(rows, grid.size()); i++) {
      List<Object> row = new ArrayList<>(List.of(i + 1));
      row.addAll(grid.values(i));
      row.add(outcomes.get(i).status());
      for (String column : shown) {
        row.add(value(i, column));
      }
      row.add(outcomes.get(i).reason());
      table.add(row);
    }
    return table;
  }

  /** As much of the table as suits a terminal, without the reasons. */
  public List<List<String>> excerpt() {
    List<List<String>> lines = new ArrayList<>();
    for (List<String> line :
        table(notable.stream().limit(TERMINAL_VALUES).toList(), TERMINAL_ROWS).lines()) {
      lines.add(line.subList(0, line.size() - 1));
    }
    if (grid.size() > TERMINAL_ROWS) {
      lines.add(List.of("..."));
    }
    return lines;
  }

  /** Writes the table and the plots, and returns the files' names. */
  public List<String> write(Path folder, String system) {
    Page page = new Page("Sweep of " + system);
    troubles().forEach(page::warning);
    int along = along();
    Map<String, List<Integer>> lines = lines(along);
    if (lines.size() > MOST_LINES || notable.size() > MOST_PLOTS) {
      page.note(
          "Drawn are %s of %s lines in %s of %s plots; sweep.csv has all values."
              .formatted(
                  Math.min(lines.size(), MOST_LINES),
                  lines.size(),
                  Math.min(notable.size(), MOST_PLOTS),
                  notable.size()));
    }
    notable.stream()
        .filter(
            column ->
                IntStream.range(0, grid.size()).anyMatch(i -> !Double.isNaN(value(i, column))))
        .limit(MOST_PLOTS)
        .forEach(column -> page.plot(plot(column, along, lines)));
    return table(columns, grid.size()).write(folder, "sweep", page);
  }

  /** The axis to plot along: the numeric one with the most values, if there is one. */
  private int along() {
    Comparator<VariedParameter> order =
        Comparator.comparing(VariedParameter::numeric).thenComparing(axis -> axis.values().size());
    return grid.axes().indexOf(Collections.max(grid.axes(), order));
  }

  /** The cases, grouped by their values on the other axes. */
  private Map<String, List<Integer>> lines(int along) {
    Map<String, List<Integer>> lines = new LinkedHashMap<>();
    for (int i = 0; i < grid.size(); i++) {
      List<String> others = new ArrayList<>(grid.settings(i));
      others.remove(along);
      lines.computeIfAbsent(String.join(", ", others), name -> new ArrayList<>()).add(i);
    }
    return lines;
  }

  private Plot plot(String column, int along, Map<String, List<Integer>> lines) {
    VariedParameter axis = grid.axes().get(along);
    boolean numeric = axis.numeric();
    ToDoubleFunction<Integer> x =
        i -> numeric ? Double.parseDouble(grid.values(i).get(along)) : i + 1;
    var plot =
        new Plot(
            column,
            numeric ? axis.name() : "case",
            CaseRun.LEDGER.contains(column) ? "energy (J)" : column);
    List<String> names = List.copyOf(lines.keySet());
    int drawn = Math.min(names.size(), MOST_LINES);
    for (int k = 0; k < drawn; k++) {
      String name = names.get(k * (names.size() - 1) / Math.max(1, drawn - 1)); // evenly spread
      List<Integer> own =
          lines.getOrDefault(name, List.of()).stream()
              .sorted(Comparator.comparingDouble(x))
              .toList();
      plot.series(
          name.isEmpty() ? column : name,
          StudyTable.values(own, x),
          StudyTable.values(own, i -> value(i, column)));
    }
    if (axis.logarithmic()) {
      plot.logX();
    }
    return axis.values().size() <= 100 ? plot.markers() : plot;
  }
}

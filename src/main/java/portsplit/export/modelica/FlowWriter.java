package portsplit.export.modelica;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import portsplit.algebra.Entries;
import portsplit.model.Matrices;
import portsplit.model.Pencil;

/**
 * Writes {@code der(x) = A x + B u}, where the FMU has A. Equations that are written out show a
 * tool that they are sparse and linear, which a steady start or an inverse model uses. A dense A
 * has too many entries for that, so there the FMU gives {@code A x} at each step.
 */
final class FlowWriter {
  private static final int FEW_ENTRIES = 1000;
  private static final int ENTRIES_PER_STATE = 8;
  private static final int ENTRIES_PER_LINE = 3;

  private final Component component;
  private final Sections text;
  private final States states;
  private final int size;

  /** The right side for each of the states, by its index among all. */
  private final Map<Integer, Literals.Sum> rates = new TreeMap<>();

  private record Entry(int row, int column) {}

  FlowWriter(Component component, Sections text, States states) {
    this.component = component;
    this.text = text;
    this.states = states;
    size = component.unit.model().states().size();
    IntStream.range(0, states.count()).forEach(i -> rates.put(states.index(i), new Literals.Sum()));
  }

  void write(Matrices pattern) {
    entries(pattern.pencil()).ifPresentOrElse(this::writeOut, this::call);
    Entries.forEach(
        component.unit.model().inputMatrix(),
        (row, port, gain) -> add(row, gain, component.connectors.get(port).taken()));
    rates.forEach((row, rate) -> text.equate("der(" + component.state(row) + ") = " + rate));
  }

  private void add(int row, double factor, String symbol) {
    Literals.Sum rate = rates.get(row);
    if (rate != null) {
      rate.add(factor, symbol);
    }
  }

  /** Where A has entries in these rows; empty if they are too many. */
  private Optional<List<Entry>> entries(Pencil pencil) {
    List<Entry> entries = new ArrayList<>();
    for (int column = 0; column < size; column++) {
      double[] unit = new double[size];
      unit[column] = 1;
      double[] flow = pencil.flow(unit);
      for (int i = 0; i < states.count(); i++) {
        if (flow[states.index(i)] != 0) {
          entries.add(new Entry(states.index(i), column));
        }
      }
      if (entries.size() > FEW_ENTRIES + ENTRIES_PER_STATE * size) {
        return Optional.empty();
      }
    }
    entries.sort(Comparator.comparingInt(Entry::row));
    return Optional.of(entries);
  }

  private void writeOut(List<Entry> entries) {
    var values = new StringBuilder();
    for (int k = 0; k < entries.size(); k++) {
      Entry entry = entries.get(k);
      values.append(k == 0 ? "" : ",").append(k % ENTRIES_PER_LINE == 0 ? "\n    " : " ");
      values.append(
          "Internal.entry(fmu, %s, %s, %s)".formatted(size, entry.row + 1, entry.column + 1));
      add(entry.row, 1, "A[" + (k + 1) + "]*" + component.state(entry.column));
    }
    if (!entries.isEmpty()) {
      text.hide(
          "parameter Real A[%s] = {%s}\n    \"Entries of the FMU's matrix\""
              .formatted(entries.size(), values));
    }
  }

  private void call() {
    rates.forEach((row, rate) -> rate.add(1, "Internal.rate(fmu, " + (row + 1) + ", x)"));
  }
}

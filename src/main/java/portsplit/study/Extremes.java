package portsplit.study;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import portsplit.master.Row;
import portsplit.model.Numbers;
import portsplit.model.RunException;
import portsplit.model.Variable;

/** Follows the final, least and greatest value of a run's first columns. */
final class Extremes implements Consumer<Row> {
  private final List<Variable> variables;
  private final double[] last;
  private final double[] least;
  private final double[] greatest;

  Extremes(List<Variable> variables) {
    this.variables = variables;
    last = new double[variables.size()];
    least = new double[last.length];
    greatest = new double[last.length];
    Arrays.fill(least, Double.POSITIVE_INFINITY);
    Arrays.fill(greatest, Double.NEGATIVE_INFINITY);
  }

  @Override
  public void accept(Row row) {
    for (int i = 0; i < last.length; i++) {
      last[i] = row.value(i);
      if (!Double.isFinite(last[i])) {
        throw new RunException(
            "%s is no longer a finite number at t = %s s"
                .formatted(variables.get(i).name(), Numbers.text(row.time())));
      }
      least[i] = Math.min(least[i], last[i]);
      greatest[i] = Math.max(greatest[i], last[i]);
    }
  }

  /** Adds the columns {@code final(NAME)}, {@code min(NAME)} and {@code max(NAME)}. */
  void addTo(Map<String, Double> values) {
    for (int i = 0; i < last.length; i++) {
      String name = StudyRunner.oneLine(variables.get(i).name());
      values.put(("final(" + name + ")").intern(), last[i]);
      values.put(("min(" + name + ")").intern(), least[i]);
      values.put(("max(" + name + ")").intern(), greatest[i]);
    }
  }
}

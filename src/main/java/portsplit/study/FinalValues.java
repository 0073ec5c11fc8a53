package portsplit.study;

import java.util.function.Consumer;
import portsplit.master.Row;
import portsplit.model.Numbers;
import portsplit.model.RunException;

/** Keeps the last value of a run's first columns, and fails the run if one is not finite. */
final class FinalValues implements Consumer<Row> {
  private final double[] last;

  FinalValues(int columns) {
    last = new double[columns];
  }

  @Override
  public void accept(Row row) {
    for (int i = 0; i < last.length; i++) {
      last[i] = row.value(i);
      if (!Double.isFinite(last[i])) {
        throw new RunException(
            "%s is no longer a finite number at t = %s s"
                .formatted(row.names().get(i), Numbers.text(row.time())));
      }
    }
  }

  double of(int column) {
    return last[column];
  }
}

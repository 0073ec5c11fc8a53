package portsplit.system;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import portsplit.master.Plan;
import portsplit.master.Row;
import portsplit.model.Internal;
import portsplit.model.Variable;

/**
 * Observes a run, and keeps some of its variables at instants that runs with other steps reach too:
 * evenly spread ones, more near the start, where the state may still be small, and the stop.
 */
@Internal
public final class Samples implements Consumer<Row> {
  private static final int FEWEST_INSTANTS = 50;
  private static final double KEPT_VALUES = 4e6;
  private static final long STOP = Long.MAX_VALUE;

  private final Plan plan;
  private final int[] columns;
  private final double interval;
  private final long stride;
  private final SortedMap<Long, double[]> values = new TreeMap<>();

  /**
   * For a run by this plan.
   *
   * @param plan the instants are among its rows
   * @param recorded the run's columns
   * @param names those to keep, as {@code unit.variable}
   */
  public Samples(Plan plan, List<Variable> recorded, List<String> names) {
    this(plan, positions(recorded, names));
  }

  private static int[] positions(List<Variable> recorded, List<String> names) {
    Map<String, Integer> positions = new HashMap<>();
    for (int i = 0; i < recorded.size(); i++) {
      positions.put(recorded.get(i).name(), i);
    }
    return names.stream()
        .mapToInt(name -> Objects.requireNonNull(positions.get(name), name))
        .toArray();
  }

  Samples(Plan plan, int[] columns) {
    this.plan = plan;
    this.columns = columns;
    interval = plan.rowInterval();
    double instants = Math.max(32, Math.min(1000, KEPT_VALUES / columns.length));
    stride = (long) Math.ceil((plan.stop() - plan.start()) / interval / instants);
  }

  /** A time between rows that divides the plan's own, and gives enough instants to compare. */
  static double interval(Plan plan) {
    double rows = plan.rowInterval();
    return rows / Math.ceil(FEWEST_INSTANTS * rows / (plan.stop() - plan.start()) - 1e-9);
  }

  @Override
  public void accept(Row row) {
    add(row.time(), row::value);
  }

  void add(double time, IntToDoubleFunction row) {
    double position = (time - plan.start()) / interval;
    long index = Math.round(position);
    boolean last = time >= plan.stop() - plan.rounding();
    boolean onGrid = Math.abs(position - index) * interval <= 2 * plan.rounding();
    if (last || (onGrid && (index % stride == 0 || Long.bitCount(index) == 1))) {
      double[] kept = new double[columns.length];
      Arrays.setAll(kept, i -> row.applyAsDouble(columns[i]));
      values.put(last ? STOP : index, kept);
    }
  }

  /** The values by instant, in the order of time. Equal keys are equal instants in every run. */
  SortedMap<Long, double[]> byInstant() {
    return values;
  }

  public boolean reachedStop() {
    return values.containsKey(STOP);
  }

  /** The values at the last instant that was kept. */
  public double[] last() {
    return Objects.requireNonNull(values.get(values.lastKey()));
  }
}

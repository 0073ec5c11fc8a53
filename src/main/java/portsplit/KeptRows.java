package portsplit;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import portsplit.master.Row;
import portsplit.model.InputException;
import portsplit.model.Names;

/** The rows of a run in memory: all of them, or none once they exceed a limit. */
final class KeptRows implements Consumer<Row> {
  /** The numbers in one block of rows. Blocks are never copied, so the limit holds at all times. */
  private static final int BLOCK = 1024;

  private final List<String> names;
  private final long limit;
  private final int width;
  private final int rowsPerBlock;
  private final ArrayList<double[]> blocks = new ArrayList<>();
  private long rows;

  KeptRows(List<String> names, long limit) {
    this.names = List.copyOf(names);
    this.limit = limit;
    width = 1 + names.size();
    rowsPerBlock = Math.max(1, BLOCK / width);
  }

  /** Ten million numbers, but no more than an eighth of the heap. */
  static long defaultLimit() {
    return Math.min(10_000_000, Runtime.getRuntime().maxMemory() / 8 / Double.BYTES);
  }

  @Override
  public void accept(Row row) {
    long index = rows++;
    if (rows * width > limit) {
      blocks.clear();
      blocks.trimToSize();
      return;
    }
    int at = (int) (index % rowsPerBlock) * width;
    if (at == 0) {
      blocks.add(new double[rowsPerBlock * width]);
    }
    double[] block = blocks.get(blocks.size() - 1);
    block[at] = row.time();
    for (int i = 1; i < width; i++) {
      block[at + i] = row.value(i - 1);
    }
  }

  List<String> names() {
    return names;
  }

  double[] times() {
    return column(0);
  }

  double[] column(String name) {
    int position = names.indexOf(name);
    if (position < 0) {
      throw new InputException(
          "not recorded, see Simulation.record: " + Names.unknown("column", name, names));
    }
    return column(1 + position);
  }

  private double[] column(int position) {
    if (rows * width > limit) {
      throw new InputException(
          ("the rows were not kept: they hold %s numbers, and the limit is %s; record less with"
                  + " record or interval, or raise the limit with keep")
              .formatted(rows * width, limit));
    }
    double[] values = new double[Math.toIntExact(rows)];
    for (int i = 0; i < values.length; i++) {
      values[i] = blocks.get(i / rowsPerBlock)[i % rowsPerBlock * width + position];
    }
    return values;
  }
}

package portsplit.input.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import portsplit.input.DataFile;
import portsplit.input.matlab.MatFile;
import portsplit.input.matlab.MatV4;
import portsplit.model.InputException;
import portsplit.model.Names;
import portsplit.model.Place;
import portsplit.model.Signal;

/**
 * The result of Dymola or OpenModelica. For each variable in {@code name}, {@code dataInfo} gives
 * the k of a matrix {@code data_k} and its column there, negative for the negated column. The first
 * column of each is the time; parameters are in {@code data_1}.
 */
final class ModelicaResult {
  static final String MARK = "Aclass";

  private final MatV4 file;
  private final boolean transposed;
  private final List<String> names;

  /** Version 1.0 has one matrix and no aliases. */
  private final boolean plain;

  private ModelicaResult(Path path) throws IOException {
    file = new MatV4(path);
    List<String> kind = new Block(file.variable(MARK), false).texts();
    if (!kind.get(0).equals("Atrajectory")) {
      throw new InputException("holds " + DataFile.quote(kind.get(0)) + ", not values over time");
    }
    transposed = kind.contains("binTrans");
    plain = file.names().contains("names");
    names = block(plain ? "names" : "name").texts();
  }

  /** A matrix as the layout binNormal has it; binTrans stores its transpose. */
  private record Block(MatV4.Variable stored, boolean transposed) {
    double get(int row, int column) {
      return transposed ? stored.get(column, row) : stored.get(row, column);
    }

    int rows() {
      return transposed ? stored.columns() : stored.rows();
    }

    int columns() {
      return transposed ? stored.rows() : stored.columns();
    }

    double[] column(int column, int sign) throws IOException {
      if (column < 0 || column >= columns()) {
        throw new IOException("there is no column " + column);
      }
      return IntStream.range(0, rows()).mapToDouble(row -> sign * get(row, column) + 0.0).toArray();
    }

    List<String> texts() {
      return IntStream.range(0, columns() == 0 ? 0 : rows()).mapToObj(this::text).toList();
    }

    private String text(int row) {
      byte[] bytes = new byte[columns()];
      for (int k = 0; k < bytes.length; k++) {
        bytes[k] = (byte) get(row, k);
      }
      return new String(bytes, UTF_8).trim();
    }
  }

  static Signal read(Path file, TableChoice choice) {
    return MatFile.guarded(Place.of(file), () -> new ModelicaResult(file).signal(choice));
  }

  private Signal signal(TableChoice choice) throws IOException {
    if (choice.table() != null) {
      throw new InputException(TableChoice.NAMELESS);
    }
    choice.refuseTime();
    Trajectory trajectory = trajectory(variable(names, choice.column()));
    return Signal.table(trajectory.times(), trajectory.values());
  }

  /** Every variable but the time. Each is read only when it is asked for. */
  static Map<String, Supplier<Trajectory>> readAll(Path file) {
    Place place = Place.of(file);
    ModelicaResult result = MatFile.guarded(place, () -> new ModelicaResult(file));
    Map<String, Supplier<Trajectory>> all = new LinkedHashMap<>();
    for (int k = 1; k < result.names.size(); k++) {
      int index = k;
      all.put(result.names.get(k), () -> MatFile.guarded(place, () -> result.trajectory(index)));
    }
    return all;
  }

  private Trajectory trajectory(int index) throws IOException {
    String matrix = "data";
    int column = index + 1;
    if (!plain) {
      Block info = block("dataInfo");
      int k = (int) info.get(index, 0);
      matrix = "data_" + (k == 0 ? 2 : k); // 0 marks the time itself
      column = (int) info.get(index, 1);
    }
    Block data = block(matrix);
    double[] values = data.column(Math.abs(column) - 1, Integer.signum(column));
    return new Trajectory(times(data), values, matrix.equals("data_1"));
  }

  private Block block(String name) throws IOException {
    return new Block(file.variable(name), transposed);
  }

  private static double[] times(Block data) throws IOException {
    double[] times = data.column(0, 1);
    for (int k = 1; k < times.length; k++) {
      if (Trajectory.fallsByRounding(times[k - 1], times[k])) {
        times[k] = times[k - 1];
      }
    }
    return times;
  }

  private static int variable(List<String> names, Column column) {
    String name = column.name();
    if (name == null && (column.isStated() || names.size() != 2)) {
      throw new InputException("choose a variable by name with 'column': " + Names.some(names, 12));
    }
    if (name != null && !names.contains(name)) {
      throw new InputException(Names.unknown("variable", name, names));
    }
    return name == null ? 1 : names.indexOf(name);
  }
}

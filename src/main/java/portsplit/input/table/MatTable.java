package portsplit.input.table;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import portsplit.input.NamedMatrices;
import portsplit.model.InputException;
import portsplit.model.Names;
import portsplit.model.Place;
import portsplit.model.Signal;

/**
 * A signal in a MATLAB file: values beside a vector of times, as Simulink logs them, or a matrix
 * with the times in its first column (Modelica) or its first row (Simulink's To File).
 */
final class MatTable {
  /** So many rising numbers in a first row are no accident. */
  private static final int SURELY_SAMPLES = 10;

  private MatTable() {}

  static Signal read(NamedMatrices file, TableChoice choice) {
    Place place = Place.of(file.file());
    List<String> tables = tables(file, choice);
    if (tables.isEmpty()) {
      throw place.error(
          "holds no table of numbers; from Simulink, save an Array or a Structure With Time, not"
              + " a Timeseries or a Dataset");
    }
    String name = place.blame(() -> choice.among(tables));
    Column column = choice.within(name);
    DMatrixSparseCSC matrix = file.read(name);
    Optional<String> clock = place.blame(() -> clock(file.names(), name, choice.time()));
    if (clock.isEmpty()) {
      return place.blame(() -> withOwnTimes(name, matrix, column, choice));
    }
    DMatrixSparseCSC times = file.read(clock.get());
    return place.blame(() -> beside(clock.get(), times, name, matrix, column));
  }

  /** Every vector that stands beside a vector of as many times. */
  static Map<String, Supplier<Trajectory>> readAll(NamedMatrices file) {
    Map<String, Supplier<Trajectory>> all = new LinkedHashMap<>();
    Place place = Place.of(file.file());
    for (String name : tables(file, new TableChoice(null, Column.ANY, Column.UNSTATED))) {
      Optional<String> clock = place.blame(() -> clock(file.names(), name, Column.UNSTATED));
      if (clock.isPresent() && length(file.read(name)) == length(file.read(clock.get()))) {
        var table =
            (Signal.Table) read(file, new TableChoice(name, Column.UNSTATED, Column.UNSTATED));
        all.put(name, () -> new Trajectory(table.times(), table.values(), false));
      }
    }
    return all;
  }

  /** That of a vector; -1 for any other matrix. */
  private static int length(DMatrixSparseCSC matrix) {
    return matrix.numRows == 1 ? matrix.numCols : matrix.numCols == 1 ? matrix.numRows : -1;
  }

  /** What could be a signal. The one that is asked for spares reading the others. */
  private static List<String> tables(NamedMatrices file, TableChoice choice) {
    String asked = choice.table() == null ? choice.column().name() : choice.table();
    if (asked != null && file.names().contains(asked)) {
      return List.of(asked);
    }
    return file.names().stream()
        .filter(name -> !isClock(name) && !name.equals(choice.time().name()))
        .filter(
            name -> file.ifMatrix(name).filter(m -> (long) m.numRows * m.numCols > 1).isPresent())
        .toList();
  }

  /** The vector of times in the struct of the values, or in the nearest one around it. */
  private static Optional<String> clock(List<String> names, String values, Column time) {
    String stated = time.name();
    if (stated != null && !names.contains(stated)) {
      throw new InputException(Names.unknown("variable", stated, names));
    }
    if (time.isStated()) {
      return Optional.ofNullable(stated);
    }
    for (String inner = values; !inner.isEmpty(); inner = struct(inner)) {
      String around = struct(inner);
      List<String> clocks =
          names.stream()
              .filter(name -> isClock(name) && struct(name).equals(around) && !name.equals(values))
              .toList();
      if (clocks.size() > 1) {
        throw new InputException(
            "the time could be any of " + String.join(", ", clocks) + "; choose one with 'time'");
      }
      if (clocks.size() == 1) {
        return Optional.of(clocks.get(0));
      }
    }
    return Optional.empty();
  }

  private static Signal beside(
      String clock, DMatrixSparseCSC vector, String name, DMatrixSparseCSC matrix, Column column) {
    DMatrixSparseCSC times = vector.numCols == 1 ? vector : transposed(vector);
    DMatrixSparseCSC values = matrix.numRows == times.numRows ? matrix : transposed(matrix);
    if (times.numCols != 1 || values.numRows != times.numRows) {
      throw new InputException(
          "%s is %s x %s, which does not fit the times in %s, %s x %s; choose others with 'time'"
              .formatted(
                  name, matrix.numRows, matrix.numCols, clock, vector.numRows, vector.numCols));
    }
    Heading.TimeUnit unit = heading(clock).scale();
    double[] seconds = column(times, 0);
    for (int k = 0; unit != null && k < seconds.length; k++) {
      seconds[k] = unit.seconds(seconds[k]);
    }
    return Signal.table(seconds, column(values, column.besides(-1, values.numCols)));
  }

  private static Signal withOwnTimes(
      String name, DMatrixSparseCSC matrix, Column column, TableChoice choice) {
    if (Math.min(matrix.numRows, matrix.numCols) < 2) {
      throw new InputException(name + " has no times; name their variable with 'time'");
    }
    boolean inRows = !choice.time().isStated() && timesInFirstRow(name, matrix);
    DMatrixSparseCSC table = inRows ? transposed(matrix) : matrix;
    int time = choice.timeIndex(table.numCols);
    return Signal.table(column(table, time), column(table, column.besides(time, table.numCols)));
  }

  private static boolean timesInFirstRow(String name, DMatrixSparseCSC matrix) {
    if (!TableColumns.rises(column(transposed(matrix), 0))) {
      return false;
    }
    boolean wide = matrix.numCols > matrix.numRows;
    // To File calls its variable ans unless told otherwise.
    if (name.equals("ans")
        || !TableColumns.rises(column(matrix, 0))
        || (wide && matrix.numCols >= SURELY_SAMPLES)) {
      return true;
    }
    if (wide) {
      throw new InputException(
          "the times of %s could be its first row or its first column; time = 1 takes the column"
              .formatted(name));
    }
    return false;
  }

  private static boolean isClock(String name) {
    Heading heading = heading(name);
    return heading.saysTime() || List.of("t", "tout").contains(heading.name());
  }

  private static Heading heading(String name) {
    return Heading.of(name.substring(name.lastIndexOf('.') + 1));
  }

  private static String struct(String name) {
    return name.substring(0, Math.max(0, name.lastIndexOf('.')));
  }

  private static DMatrixSparseCSC transposed(DMatrixSparseCSC matrix) {
    return CommonOps_DSCC.transpose(matrix, null, null);
  }

  private static double[] column(DMatrixSparseCSC matrix, int j) {
    double[] column = new double[matrix.numRows];
    for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
      column[matrix.nz_rows[k]] = matrix.nz_values[k];
    }
    return column;
  }
}

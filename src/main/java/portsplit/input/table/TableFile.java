package portsplit.input.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import portsplit.input.DataFile;
import portsplit.input.TextFile;
import portsplit.input.matlab.MatFile;
import portsplit.model.Limits;
import portsplit.model.Signal;

/** Reads signals over time from a file, in the format that its content shows. */
public final class TableFile {
  private TableFile() {}

  /** {@code column} may be null if there is only one besides the time. */
  static Signal read(Path file, @Nullable String column) {
    return choose(file, new TableChoice(null, new Column(column, 0), Column.UNSTATED));
  }

  public static Signal choose(Path file, TableChoice choice) {
    return DataFile.read(file, () -> signal(file, choice));
  }

  /** The variables of a simulation's result in CSV or MAT, by name and in the file's order. */
  public static Map<String, Supplier<Trajectory>> readAll(Path file) {
    return DataFile.read(
        file,
        () -> {
          String start = DataFile.start(file);
          if (!MatFile.recognises(start)) {
            return CsvTable.readAll(file, TextFile.read(file, Limits.DATA_FILE_BYTES));
          }
          var variables = new MatFile(file);
          return isModelicaResult(start, variables)
              ? ModelicaResult.readAll(file)
              : MatTable.readAll(variables);
        });
  }

  private static boolean isModelicaResult(String start, MatFile variables) {
    return MatFile.isV4(start) && variables.names().contains(ModelicaResult.MARK);
  }

  private static Signal signal(Path file, TableChoice choice) throws IOException {
    String start = DataFile.start(file);
    if (MatFile.recognises(start)) {
      var variables = new MatFile(file);
      return isModelicaResult(start, variables)
          ? ModelicaResult.read(file, choice)
          : MatTable.read(variables, choice);
    }
    if (SpiceRaw.recognises(start)) { // it may be binary after its header
      DataFile.requireAtMost(file, Files.size(file), Limits.DATA_FILE_BYTES);
      return SpiceRaw.read(file, Files.readString(file, ISO_8859_1), choice);
    }
    String text = TextFile.read(file, Limits.DATA_FILE_BYTES);
    if (SpiceRaw.recognises(text)) {
      return SpiceRaw.read(file, text, choice);
    }
    if (PeerRecord.recognises(text)) {
      return PeerRecord.read(file, text, choice);
    }
    return ModelicaTable.recognises(text)
        ? ModelicaTable.read(file, text, choice)
        : CsvTable.read(file, text, choice);
  }
}

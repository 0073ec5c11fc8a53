package portsplit.study;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Reads a study's CSV file back with another's parser. */
final class Tables {
  private Tables() {}

  static List<NamedCsvRecord> rows(Path file) throws IOException {
    try (var reader = CsvReader.builder().ignoreDifferentFieldCount(false).ofNamedCsvRecord(file)) {
      return reader.stream().toList();
    }
  }

  static double number(NamedCsvRecord row, String column) {
    return Double.parseDouble(row.getField(column));
  }
}

package portsplit.results;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import portsplit.master.Row;
import portsplit.model.Failures;

/** Streams rows as CSV: a header, commas, and the fewest digits that give each number back. */
public final class CsvWriter implements Consumer<Row>, AutoCloseable {
  private static final int LONGEST_NUMBER = 32;

  private final OutputStream out;
  private final Path file;
  private final int columns;
  private final byte[] buffer = new byte[1 << 16];
  private int used;

  /** Takes over the stream. The path is for messages. */
  CsvWriter(OutputStream out, Path file, List<String> names) {
    this.out = out;
    this.file = file;
    columns = names.size();
    String header =
        Stream.concat(Stream.of("time"), names.stream())
            .map(CsvWriter::field)
            .collect(Collectors.joining(",", "", "\n"));
    put(header);
  }

  /** Text as one field that a spreadsheet neither splits nor takes for a formula. */
  public static String field(String text) {
    String safe = !text.isEmpty() && "=+-@\t\r".indexOf(text.charAt(0)) >= 0 ? "'" + text : text;
    boolean plain = safe.chars().noneMatch(c -> c == ',' || c == ';' || c == '"' || c <= ' ');
    return plain ? safe : '"' + safe.replace("\"", "\"\"") + '"';
  }

  @Override
  public void accept(Row row) {
    put(row.time());
    for (int i = 0; i < columns; i++) {
      buffer[used++] = ',';
      String text = row.text(i);
      if (text == null) {
        put(row.value(i));
      } else {
        put(Double.isNaN(row.value(i)) ? field(text) : text);
      }
    }
    buffer[used++] = '\n';
  }

  private void put(String text) {
    for (byte b : text.getBytes(StandardCharsets.UTF_8)) {
      makeRoom();
      buffer[used++] = b;
    }
    makeRoom();
  }

  private void put(double value) {
    makeRoom();
    String text = NumberOutput.toString(value, true);
    for (int i = 0; i < text.length(); i++) {
      buffer[used++] = (byte) text.charAt(i);
    }
  }

  private void makeRoom() {
    if (used > buffer.length - LONGEST_NUMBER) {
      int count = used;
      used = 0;
      try {
        out.write(buffer, 0, count);
      } catch (IOException e) {
        throw Failures.writing(file, e);
      }
    }
  }

  @Override
  public void close() {
    try (out) {
      out.write(buffer, 0, used);
    } catch (IOException e) {
      throw Failures.writing(file, e);
    }
  }
}

package portsplit.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import portsplit.master.Row;
import portsplit.model.Failures;
import portsplit.model.Variable;

/**
 * Streams rows as a result of Dymola or OpenModelica: MATLAB's version 4, which no library of ours
 * writes, in the layout binTrans, where each row of the run is a column of {@code data_2}.
 */
@SuppressWarnings("ByteBufferBackingArray") // all are allocated here
final class MatWriter implements Consumer<Row>, AutoCloseable {
  private static final int DOUBLES = 0;
  private static final int INTEGERS = 20;
  private static final int TEXT = 51;

  /** Readers ignore the third line, so it can mark the file as ours. */
  private static final byte[] START = kind("Atrajectory", "1.1", "Portsplit", "binTrans");

  private final OutputStream out;
  private final Path file;
  private final ByteBuffer values;
  private final int width;
  private final int extentOffset;
  private int rows;
  private double start;
  private double stop;

  /** Takes over the stream, which must write this file. */
  MatWriter(OutputStream stream, Path file, List<Variable> columns) {
    out = new BufferedOutputStream(stream, 1 << 16);
    this.file = file;
    width = columns.size() + 1;
    values = buffer(Double.BYTES * width);
    List<Variable> all = new ArrayList<>(columns);
    all.add(0, new Variable("time", "s"));
    var head = new ByteArrayOutputStream();
    head.writeBytes(START);
    texts(head, "name", Variable.names(all));
    texts(
        head,
        "description",
        all.stream().map(v -> v.unit().isEmpty() ? "" : "[" + v.unit() + "]").toList());
    head.writeBytes(header("dataInfo", INTEGERS, 4, width));
    for (int k = 0; k < width; k++) {
      // The matrix (0 for the time), the place in it, linear interpolation, undefined outside.
      head.writeBytes(buffer(16).putInt(k == 0 ? 0 : 2).putInt(k + 1).putInt(0).putInt(-1).array());
    }
    extentOffset = head.size();
    head.writeBytes(extent());
    write(head.toByteArray());
  }

  /** Deletes the file if this class wrote it. */
  static void deleteOwn(Path file) {
    if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
      return;
    }
    try {
      byte[] first;
      try (InputStream in = Files.newInputStream(file)) {
        first = in.readNBytes(START.length);
      }
      if (Arrays.equals(first, START)) {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw Failures.writing(file, e);
    }
  }

  private static ByteBuffer buffer(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static byte[] header(String name, int type, int rows, int columns) {
    ByteBuffer header = buffer(21 + name.length()).putInt(type).putInt(rows).putInt(columns);
    return header.putInt(0).putInt(name.length() + 1).put(name.getBytes(UTF_8)).array();
  }

  /** Aclass is the one matrix that is not transposed. */
  private static byte[] kind(String... lines) {
    var bytes = new ByteArrayOutputStream();
    bytes.writeBytes(header("Aclass", TEXT, lines.length, lines[0].length()));
    for (int k = 0; k < lines[0].length(); k++) {
      for (String line : lines) {
        bytes.write(k < line.length() ? line.charAt(k) : 0);
      }
    }
    return bytes.toByteArray();
  }

  private static void texts(ByteArrayOutputStream to, String name, List<String> texts) {
    List<byte[]> encoded = texts.stream().map(text -> text.getBytes(UTF_8)).toList();
    int length = 1 + encoded.stream().mapToInt(text -> text.length).max().orElse(0);
    to.writeBytes(header(name, TEXT, length, encoded.size()));
    encoded.forEach(text -> to.writeBytes(Arrays.copyOf(text, length)));
  }

  /**
   * What is known only at the end: data_1, with the first and last time, and the size of data_2.
   */
  private byte[] extent() {
    var bytes = new ByteArrayOutputStream();
    bytes.writeBytes(header("data_1", DOUBLES, 1, 2));
    bytes.writeBytes(buffer(16).putDouble(start).putDouble(stop).array());
    bytes.writeBytes(header("data_2", DOUBLES, width, rows));
    return bytes.toByteArray();
  }

  @Override
  public void accept(Row row) {
    if (rows == Integer.MAX_VALUE) {
      throw Failures.writing(file, new IOException("the format holds no more rows"));
    }
    stop = row.time();
    start = rows++ == 0 ? stop : start;
    values.clear().putDouble(stop);
    for (int i = 0; i < width - 1; i++) {
      values.putDouble(row.value(i));
    }
    write(values.array());
  }

  private void write(byte[] bytes) {
    try {
      out.write(bytes);
    } catch (IOException e) {
      throw Failures.writing(file, e);
    }
  }

  @Override
  public void close() {
    try {
      out.close();
      try (var written = new RandomAccessFile(file.toFile(), "rw")) {
        written.seek(extentOffset);
        written.write(extent());
      }
    } catch (IOException e) {
      throw Failures.writing(file, e);
    }
  }
}

package portsplit.input.matrix;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.regex.Pattern;
import portsplit.input.MatrixSize;
import portsplit.input.matrix.Op4File.Matrix;
import portsplit.model.InputException;
import portsplit.model.Place;

/**
 * Reads the records of {@link Op4File} as Fortran writes them unformatted: each between two copies
 * of its length. Words have four or eight bytes, in either order.
 */
final class Op4Binary {
  /** The first record, a header of six words. */
  private static final Pattern START =
      Pattern.compile("(?s)(\\x18\0{3}|\0{3}\\x18).{24}\\1|(\\x30\0{3}|\0{3}\\x30).{48}\\2");

  private static final int HEADER_WORDS = 6;

  private final Path file;
  private final ByteBuffer all;
  private final int word;
  private int recordStart;

  private Op4Binary(Path file, byte[] bytes) {
    this.file = file;
    all = ByteBuffer.wrap(bytes);
    all.order(bytes[0] == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    word = all.getInt(0) / HEADER_WORDS;
  }

  static boolean recognises(String start) {
    return START.matcher(start).lookingAt();
  }

  static Op4File read(Path file, byte[] bytes) {
    var reader = new Op4Binary(file, bytes);
    var matrices = new ArrayList<Matrix>();
    while (reader.all.hasRemaining()) {
      matrices.add(reader.matrix());
    }
    return new Op4File(file, matrices);
  }

  private Matrix matrix() {
    ByteBuffer header = record("the header of a matrix");
    if (header.remaining() != HEADER_WORDS * word) {
      throw error("is not the header of a matrix");
    }
    long columns = whole(header);
    long rows = whole(header);
    long form = whole(header);
    long type = whole(header);
    String written = ISO_8859_1.decode(header).toString().replaceAll("[^!-~]", "");
    String name = written.isEmpty() ? "unnamed" : written;
    if (type < 1 || type > 4) {
      throw error("gives " + name + " the type " + type + ", but the types are 1 to 4");
    }
    MatrixSize size = Place.of(file).blame(() -> MatrixSize.of(name, Math.abs(rows), columns));
    var matrix = new Matrix(name, size, form, type > 2, size.entries());
    int valueBytes = type % 2 == 1 ? word : Double.BYTES;
    boolean packed = rows >= 0 && rows < Op4File.PACKED_ROWS;
    for (long before = 0; before <= columns; ) {
      ByteBuffer record = record("the end of " + name);
      long column = whole(record);
      if (column <= before || column > columns + 1) {
        throw error("has column %s of %s after column %s".formatted(column, name, before));
      } else if (column <= columns && !matrix.complex()) {
        column(record, matrix, (int) column - 1, valueBytes, packed);
      }
      before = column;
    }
    return matrix;
  }

  private void column(ByteBuffer record, Matrix matrix, int j, int valueBytes, boolean packed) {
    long row = whole(record);
    long words = whole(record);
    if (words * word != record.remaining()) {
      throw error("announces %s words, but %s bytes follow".formatted(words, record.remaining()));
    } else if (row != 0) {
      run(record, matrix, row, j, words, valueBytes);
    }
    while (record.hasRemaining()) {
      long first = whole(record);
      long length = (packed ? first / Op4File.PACKED_ROWS : first) - 1;
      long top = packed ? first % Op4File.PACKED_ROWS : whole(record);
      run(record, matrix, top, j, length, valueBytes);
    }
  }

  private void run(ByteBuffer record, Matrix matrix, long row, int j, long words, int valueBytes) {
    if (words < 0 || words > record.remaining() / word || words * word % valueBytes != 0) {
      throw error("has a run of " + words + " words, which does not fit it");
    }
    long count = words * word / valueBytes;
    if (row < 1 || row - 1 > matrix.size().rows() - count) {
      throw error(
          "has %s values from row %s, but %s has the rows 1 to %s"
              .formatted(count, row, matrix.name(), matrix.size().rows()));
    }
    for (int k = 0; k < count; k++) {
      double value = valueBytes == Float.BYTES ? record.getFloat() : record.getDouble();
      matrix.entries().add((int) row - 1 + k, j, value);
    }
  }

  private ByteBuffer record(String expected) {
    recordStart = all.position();
    int length = all.remaining() < 2 * Integer.BYTES ? -1 : all.getInt();
    if (length < 0 || length > all.remaining() - Integer.BYTES) {
      throw Place.of(file).error("the file ends before " + expected);
    }
    ByteBuffer record = all.slice(all.position(), length).order(all.order());
    if (all.position(all.position() + length).getInt() != length) {
      throw error("is damaged: it does not end with its length");
    }
    return record;
  }

  private long whole(ByteBuffer record) {
    if (record.remaining() < word) {
      throw error("is too short");
    }
    return word == Integer.BYTES ? record.getInt() : record.getLong();
  }

  private InputException error(String cause) {
    return Place.of(file).error("the record at byte " + recordStart + " " + cause);
  }
}

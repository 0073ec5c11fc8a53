package portsplit.input.matlab;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.channels.FileChannel.MapMode;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;
import portsplit.algebra.Entries;
import portsplit.input.MatrixSize;

/**
 * MATLAB's version 4. Each variable is five integers (type, rows, columns, whether it is complex,
 * length of the name), the name, and the numbers column by column. The decimal digits of the type
 * are the byte order, 0, the precision and the kind.
 */
public final class MatV4 implements MatFile.Version {
  private static final int HEADER_BYTES = 20;
  private static final int LONGEST_NAME = 4096;
  private static final int[] BYTES_OF_PRECISION = {8, 4, 4, 2, 2, 1};
  private static final int TEXT = 1;
  private static final int SPARSE = 2;

  private final Map<String, Variable> variables = new LinkedHashMap<>();

  /** An array as it is stored, read from the file only where it is asked for. */
  public record Variable(ByteBuffer data, int type, int rows, int columns, boolean complex) {
    public double get(int row, int column) {
      int precision = type / 10 % 10;
      int at = (column * rows + row) * BYTES_OF_PRECISION[precision];
      return switch (precision) {
        case 0 -> data.getDouble(at);
        case 1 -> data.getFloat(at);
        case 2 -> data.getInt(at);
        case 3 -> data.getShort(at);
        case 4 -> Short.toUnsignedInt(data.getShort(at));
        default -> Byte.toUnsignedInt(data.get(at));
      };
    }
  }

  /** Maps the file, since one signal is a small part of a simulation's result. */
  public MatV4(Path file) throws IOException {
    ByteBuffer in;
    try (FileChannel channel = FileChannel.open(file)) {
      in = channel.map(MapMode.READ_ONLY, 0, channel.size());
    }
    while (in.hasRemaining()) {
      ByteOrder order = order(in);
      if (order == null) {
        throw new IOException("no variable starts at byte " + in.position());
      }
      int type = in.order(order).getInt();
      int rows = in.getInt();
      int columns = in.getInt();
      boolean complex = in.getInt() == 1;
      byte[] name = new byte[in.getInt()];
      in.get(name);
      int count = Math.multiplyExact(rows, columns);
      int bytes = Math.multiplyExact(count, BYTES_OF_PRECISION[type / 10 % 10] * (complex ? 2 : 1));
      ByteBuffer data = in.slice(in.position(), bytes).order(order);
      variables.put(
          new String(name, UTF_8).trim(), new Variable(data, type, rows, columns, complex));
      in.position(in.position() + bytes);
    }
  }

  /** The byte order of the variable that starts here, or null: the format has no other mark. */
  static @Nullable ByteOrder order(ByteBuffer bytes) {
    if (bytes.remaining() < HEADER_BYTES) {
      return null;
    }
    for (ByteOrder order : List.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)) {
      ByteBuffer in = bytes.slice().order(order);
      int type = in.getInt(0) - (order.equals(ByteOrder.BIG_ENDIAN) ? 1000 : 0);
      if (type >= 0
          && type / 10 < BYTES_OF_PRECISION.length
          && type % 10 <= SPARSE
          && Math.min(in.getInt(4), in.getInt(8)) >= 0
          && in.getInt(12) >>> 1 == 0
          && in.getInt(16) > 0
          && in.getInt(16) <= LONGEST_NAME) {
        return order;
      }
    }
    return null;
  }

  @Override
  public List<String> names() {
    return List.copyOf(variables.keySet());
  }

  public Variable variable(String name) throws IOException {
    Variable variable = variables.get(name);
    if (variable == null) {
      throw new IOException("there is no " + name);
    }
    return variable;
  }

  @Override
  public DMatrixSparseCSC read(String name) throws IOException {
    Variable stored = variable(name);
    int kind = stored.type % 10;
    if (kind == TEXT) {
      throw new MatFile.NoMatrix(name, "of class char");
    }
    if (stored.complex || (kind == SPARSE && stored.columns == 4)) {
      throw new MatFile.NoMatrix(name, "complex");
    }
    if (kind == SPARSE) {
      return sparse(name, stored);
    }
    var size = MatrixSize.of(name, stored.rows, stored.columns);
    int count = MatrixSize.stored(name, size.area());
    Entries entries = size.entries();
    for (int k = 0; k < count; k++) {
      entries.add(k % stored.rows, k / stored.rows, stored.get(k % stored.rows, k / stored.rows));
    }
    return entries.matrix();
  }

  /** Each stored row is row, column, value; the last one gives the size. */
  private static DMatrixSparseCSC sparse(String name, Variable stored) throws IOException {
    int last = stored.rows - 1;
    if (last < 0 || stored.columns != 3) {
      throw new IOException(name + " is no list of entries");
    }
    Entries entries =
        MatrixSize.of(name, (long) stored.get(last, 0), (long) stored.get(last, 1)).entries();
    for (int k = 0; k <= last; k++) {
      entries.add((int) stored.get(k, 0) - 1, (int) stored.get(k, 1) - 1, stored.get(k, 2));
    }
    return entries.matrix();
  }
}

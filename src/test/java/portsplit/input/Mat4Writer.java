package portsplit.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** Writes small files of MATLAB's version 4. */
public final class Mat4Writer {
  private final ByteBuffer out;

  public Mat4Writer(ByteOrder order) {
    out = ByteBuffer.allocate(1 << 14).order(order);
  }

  /** {@code kind} is 0 for numbers, 1 for text and 2 for the entries of a sparse matrix. */
  public void add(String name, int kind, double[][] rows) {
    out.putInt(kind + (out.order().equals(ByteOrder.BIG_ENDIAN) ? 1000 : 0));
    out.putInt(rows.length).putInt(rows[0].length).putInt(0).putInt(name.length() + 1);
    out.put((name + "\0").getBytes(UTF_8));
    for (int j = 0; j < rows[0].length; j++) {
      for (double[] row : rows) {
        out.putDouble(row[j]);
      }
    }
  }

  public Path write(Path file) throws IOException {
    return Files.write(file, Arrays.copyOf(out.array(), out.position()));
  }

  public static double[][] letters(String... lines) {
    return Arrays.stream(lines)
        .map(line -> "%-12s".formatted(line).chars().asDoubleStream().toArray())
        .toArray(double[][]::new);
  }

  public static double[][] transposed(double[][] rows) {
    double[][] columns = new double[rows[0].length][rows.length];
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < columns.length; j++) {
        columns[j][i] = rows[i][j];
      }
    }
    return columns;
  }
}

package portsplit.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.Entries;
import portsplit.algebra.MatrixProduct;
import portsplit.algebra.Sparse;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sinks;

/** A unit that is costly to factor, as the matrices J, R, Q and B or M, D, K and B. */
record LargeUnit(Map<String, DMatrixSparseCSC> matrices) {
  private static final double STEP = 0.01;

  /**
   * Masses in a square or cube, joined by springs. Each is measured in a unit of its own, so that K
   * is not diagonally dominant and must be factored to be checked, as one from finite elements.
   */
  static LargeUnit grid(int side, int dimensions) {
    int n = (int) Math.pow(side, dimensions);
    double[] unit = new Random(1).doubles(n, 1, 2).toArray();
    var m = new Entries(n, n);
    var d = new Entries(n, n);
    var k = new Entries(n, n);
    for (int i = 0; i < n; i++) {
      m.add(i, i, unit[i] * unit[i]);
      d.add(i, i, 0.1 * unit[i] * unit[i]);
      k.add(i, i, unit[i] * unit[i]);
      for (int stride = 1; stride < n; stride *= side) {
        if (i / stride % side < side - 1) {
          int j = i + stride;
          k.add(i, i, 50 * unit[i] * unit[i]);
          k.add(j, j, 50 * unit[j] * unit[j]);
          k.add(i, j, -50 * unit[i] * unit[j]);
          k.add(j, i, -50 * unit[i] * unit[j]);
        }
      }
    }
    return new LargeUnit(Map.of("M", m.matrix(), "D", d.matrix(), "K", k.matrix(), "B", port(n)));
  }

  /** J, R and Q are all full, and none is diagonally dominant. */
  static LargeUnit dense(int n) {
    var random = new Random(2);
    var j = new Entries(n, n);
    var r = new Entries(n, n);
    var q = new Entries(n, n);
    for (int a = 0; a < n; a++) {
      r.add(a, a, 0.1);
      q.add(a, a, 1);
      for (int b = 0; b < a; b++) {
        double[] values = random.doubles(3, -0.5 / Math.sqrt(n), 0.5 / Math.sqrt(n)).toArray();
        j.add(a, b, 10 * values[0]);
        j.add(b, a, -10 * values[0]);
        r.add(a, b, 0.1 * values[1]);
        r.add(b, a, 0.1 * values[1]);
        q.add(a, b, values[2]);
        q.add(b, a, values[2]);
      }
    }
    return new LargeUnit(Map.of("J", j.matrix(), "R", r.matrix(), "Q", q.matrix(), "B", port(n)));
  }

  private static DMatrixSparseCSC port(int n) {
    var b = new Entries(n, 1);
    b.add(0, 0, 1);
    return b.matrix();
  }

  boolean secondOrder() {
    return matrices.containsKey("M");
  }

  /** The same grid, with the momenta and then the positions as states. */
  LargeUnit firstOrder() {
    int n = matrices.get("M").numCols;
    var j = new Entries(2 * n, 2 * n);
    var r = new Entries(2 * n, 2 * n);
    var q = new Entries(2 * n, 2 * n);
    for (int i = 0; i < n; i++) {
      j.add(n + i, i, 1);
      j.add(i, n + i, -1);
      q.add(i, i, 1 / matrices.get("M").get(i, i));
    }
    r.add(0, 0, 1, matrices.get("D"));
    q.add(n, n, 1, matrices.get("K"));
    return new LargeUnit(
        Map.of("J", j.matrix(), "R", r.matrix(), "Q", q.matrix(), "B", port(2 * n)));
  }

  /** What a midpoint step solves with. */
  DMatrixSparseCSC stepMatrix() {
    int n = matrices.get("B").numRows;
    var sum = new Entries(n, n);
    if (secondOrder()) {
      sum.add(0, 0, 1, matrices.get("M"));
      sum.add(0, 0, STEP / 2, matrices.get("D"));
      sum.add(0, 0, STEP * STEP / 4, matrices.get("K"));
      return sum.matrix();
    }
    sum.add(0, 0, 1, matrices.get("J"));
    sum.add(0, 0, -1, matrices.get("R"));
    return Sparse.identityLess(STEP / 2, MatrixProduct.of(sum.matrix(), matrices.get("Q")));
  }

  /** Writes a system of ten midpoint steps. Full matrices go to a MAT file, as text is slow. */
  Path write(Path folder) throws IOException {
    Files.createDirectories(folder);
    boolean full = !secondOrder() && matrices.get("J").nz_length > 100L * matrices.get("J").numCols;
    if (full) {
      writeMat(folder.resolve("unit.mat"));
    } else {
      for (var named : matrices.entrySet()) {
        writeMatrixMarket(folder.resolve(named.getKey() + ".mtx"), named.getValue());
      }
    }
    return Files.write(
        folder.resolve("system.toml"),
        List.of(
            "run = { scheme = 'midpoint', step = " + STEP + ", stop = " + 10 * STEP + " }",
            "units.a = { matrices = '" + (full ? "unit.mat" : ".") + "', ports = ['tip'] }",
            "inputs = { 'a.tip' = 1 }"));
  }

  private void writeMat(Path file) throws IOException {
    try (var sink = Sinks.newStreamingFile(file.toFile())) {
      var writer = Mat5.newWriter(sink).setDeflateLevel(0).writeMat(Mat5.newMatFile());
      for (var named : matrices.entrySet()) {
        Matrix full = Mat5.newMatrix(named.getValue().numRows, named.getValue().numCols);
        Entries.forEach(named.getValue(), full::setDouble);
        writer.writeArray(named.getKey(), full);
      }
    }
  }

  private static void writeMatrixMarket(Path file, DMatrixSparseCSC matrix) throws IOException {
    var text = new StringBuilder("%%MatrixMarket matrix coordinate real general\n");
    text.append(matrix.numRows + " " + matrix.numCols + " " + matrix.nz_length + "\n");
    Entries.forEach(
        matrix, (i, j, value) -> text.append((i + 1) + " " + (j + 1) + " " + value + "\n"));
    Files.writeString(file, text);
  }
}

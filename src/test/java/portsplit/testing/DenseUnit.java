package portsplit.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import portsplit.model.Chain;
import portsplit.model.Matrices;
import portsplit.model.Model;
import portsplit.model.Spring;

/** A unit as dense matrices, built without the product's code, beside the product's model of it. */
public record DenseUnit(
    DMatrixRMaj j,
    DMatrixRMaj r,
    DMatrixRMaj q,
    DMatrixRMaj b,
    List<String> states,
    List<String> ports,
    Model model) {

  /**
   * The paper's chain, with the states p₁, q₁, p₂, ..., and the stretch if {@code coupling > 0}.
   */
  public static DenseUnit chain(
      double[] mass, double[] stiffness, double[] damping, boolean wall, double coupling) {
    int n = mass.length;
    int size = 2 * n + (coupling > 0 ? 1 : 0);
    var j = new DMatrixRMaj(size, size);
    var r = new DMatrixRMaj(size, size);
    var q = new DMatrixRMaj(size, size);
    var b = new DMatrixRMaj(size, coupling > 0 ? 3 : 2);
    List<String> states = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      states.addAll(List.of("p[" + (i + 1) + "]", "q[" + (i + 1) + "]"));
      j.set(2 * i, 2 * i + 1, -1);
      j.set(2 * i + 1, 2 * i, 1);
      r.set(2 * i, 2 * i, damping[i]);
      q.set(2 * i, 2 * i, 1 / mass[i]);
      var stretch = new DMatrixRMaj(size, 1);
      stretch.set(2 * i + 1, 0, i + 1 < n || wall ? 1 : 0);
      if (i + 1 < n) {
        stretch.set(2 * i + 3, 0, -1);
      }
      CommonOps_DDRM.multAddTransB(stiffness[i], stretch, stretch, q);
    }
    b.set(0, 0, 1);
    b.set(2 * n - 2, 1, 1);
    Chain chain = Chain.of(n).mass(mass).stiffness(stiffness).damping(damping).wall(wall);
    if (coupling == 0) {
      return new DenseUnit(j, r, q, b, states, List.of("head", "tail"), chain);
    }
    states.add("stretch");
    j.set(0, size - 1, -1);
    j.set(size - 1, 0, 1);
    q.set(size - 1, size - 1, coupling);
    b.set(size - 1, 2, 1);
    return new DenseUnit(
        j, r, q, b, states, List.of("head", "tail", "spring"), chain.couplingStiffness(coupling));
  }

  public static DenseUnit randomChain(Random random, int masses, boolean damped, boolean sprung) {
    return chain(
        random.doubles(masses, 0.1, 2).toArray(),
        random.doubles(masses, 1, 100).toArray(),
        random.doubles(masses).map(value -> damped ? value : 0).toArray(),
        true,
        sprung ? random.nextDouble(1, 100) : 0);
  }

  public static DenseUnit spring(double stiffness) {
    var zero = new DMatrixRMaj(1, 1);
    return new DenseUnit(
        zero,
        zero,
        new DMatrixRMaj(1, 1, true, stiffness),
        new DMatrixRMaj(1, 2, true, 1, -1),
        List.of("stretch"),
        List.of("head", "tail"),
        Spring.of(stiffness));
  }

  /** Random matrices with this share of entries in their factors; Q has the given rank at most. */
  public static DenseUnit random(Random random, int size, int ports, double density, int rank) {
    DMatrixRMaj any = sprinkled(random, size, size, density);
    DMatrixRMaj loss = sprinkled(random, size, 2, density);
    DMatrixRMaj root = sprinkled(random, size, rank, density);
    DMatrixRMaj b = sprinkled(random, size, ports, density);
    for (int i = 0; i < rank; i++) {
      root.add(i, i, 2);
    }
    for (int port = 0; port < ports; port++) {
      b.add(random.nextInt(rank), port, 1);
    }
    return of(
        CommonOps_DDRM.subtract(
            any, CommonOps_DDRM.transpose(any, null), new DMatrixRMaj(size, size)),
        CommonOps_DDRM.multTransB(loss, loss, null),
        CommonOps_DDRM.multTransB(root, root, null),
        b);
  }

  public static DenseUnit of(DMatrixRMaj j, DMatrixRMaj r, DMatrixRMaj q, DMatrixRMaj b) {
    return new DenseUnit(
        j,
        r,
        q,
        b,
        numbered("x[", b.numRows, "]"),
        numbered("port", b.numCols, ""),
        Matrices.of(j, r, q, b));
  }

  private static List<String> numbered(String before, int count, String after) {
    return IntStream.rangeClosed(1, count).mapToObj(i -> before + i + after).toList();
  }

  private static DMatrixRMaj sprinkled(Random random, int rows, int columns, double density) {
    var matrix = new DMatrixRMaj(rows, columns);
    Arrays.setAll(matrix.data, i -> random.nextDouble() < density ? random.nextDouble(-1, 1) : 0);
    return matrix;
  }
}

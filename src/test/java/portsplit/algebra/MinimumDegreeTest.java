package portsplit.algebra;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.misc.ColumnCounts_DSCC;
import org.ejml.sparse.csc.misc.TriangularSolver_DSCC;
import org.junit.jupiter.api.Test;

class MinimumDegreeTest {
  private final Random random = new Random(4);

  @Test
  void aShuffledChainHasNoFill() {
    int n = 200_000;
    List<int[]> edges = IntStream.range(1, n).mapToObj(i -> new int[] {i - 1, i}).toList();
    assertThat(factorSize(shuffled(n, edges))).isEqualTo(n - 1);
  }

  @Test
  void aTreeWithHubsHasNoFill() {
    int n = 50_000;
    List<int[]> edges =
        IntStream.range(1, n).mapToObj(i -> new int[] {random.nextInt(1 + i / 500), i}).toList();
    assertThat(factorSize(shuffled(n, edges))).isEqualTo(n - 1);
  }

  /** Any elimination of a cycle adds n - 3 chords. */
  @Test
  void theHubOfAWheelGoesLast() {
    int rim = 50_000;
    var edges = new ArrayList<int[]>();
    for (int i = 0; i < rim; i++) {
      edges.add(new int[] {i, (i + 1) % rim});
      edges.add(new int[] {rim, i});
    }
    assertThat(factorSize(shuffled(rim + 1, edges))).isEqualTo(2 * rim + rim - 3);
  }

  /** Nested dissection needs 31/4 k² log₂ k entries, and a band k³. */
  @Test
  void aShuffledGridFillsLessThanHalfTheBoundForNestedDissection() {
    int k = 128;
    var edges = new ArrayList<int[]>();
    for (int i = 0; i < k * k; i++) {
      if (i % k > 0) {
        edges.add(new int[] {i - 1, i});
      }
      if (i >= k) {
        edges.add(new int[] {i - k, i});
      }
    }
    assertThat(factorSize(shuffled(k * k, edges))).isLessThan(31 * k * k * 7 / 8);
  }

  @Test
  void randomGraphsFillLikeExactMinimumDegree() {
    long approximate = 0;
    long exact = 0;
    for (int trial = 0; trial < 300; trial++) {
      int n = 1 + random.nextInt(120);
      List<int[]> edges =
          IntStream.range(0, random.nextInt(5 * n))
              .mapToObj(k -> new int[] {random.nextInt(n), random.nextInt(n)})
              .toList();
      DMatrixSparseCSC matrix = shuffled(n, edges);
      approximate += factorSize(matrix);
      exact += exactFactorSize(matrix);
      assertThat(MinimumDegree.order(matrix)).isEqualTo(MinimumDegree.order(matrix.copy()));
    }
    assertThat((double) approximate).isLessThan(1.02 * (double) exact);
  }

  @Test
  void withoutEdgesTheOrderIsKept() {
    assertThat(MinimumDegree.order(new DMatrixSparseCSC(0, 0))).isEmpty();
    assertThat(MinimumDegree.order(new DMatrixSparseCSC(3, 3))).containsExactly(0, 1, 2);
  }

  /** Each edge is stored on one side of the diagonal only. */
  private DMatrixSparseCSC shuffled(int n, List<int[]> edges) {
    var label = new ArrayList<>(IntStream.range(0, n).boxed().toList());
    Collections.shuffle(label, random);
    var entries = new Entries(n, n);
    edges.forEach(edge -> entries.add(label.get(edge[0]), label.get(edge[1]), 1));
    return entries.matrix();
  }

  /** The entries of the Cholesky factor below its diagonal, as EJML counts them. */
  private static long factorSize(DMatrixSparseCSC matrix) {
    int n = matrix.numCols;
    int[] order = MinimumDegree.order(matrix);
    assertThat(IntStream.of(order).sorted().toArray()).isEqualTo(IntStream.range(0, n).toArray());
    int[] position = new int[n];
    var entries = new Entries(n, n);
    for (int k = 0; k < n; k++) {
      position[order[k]] = k;
      entries.add(k, k, 1);
    }
    Entries.forEach(
        matrix,
        (i, j, value) -> {
          entries.add(position[i], position[j], 1);
          entries.add(position[j], position[i], 1);
        });
    DMatrixSparseCSC permuted = entries.matrix();
    int[] parent = new int[n];
    int[] post = new int[n];
    int[] counts = new int[n];
    TriangularSolver_DSCC.eliminationTree(permuted, false, parent, null);
    TriangularSolver_DSCC.postorder(parent, n, post, null);
    new ColumnCounts_DSCC(false).process(permuted, parent, post, counts);
    return IntStream.of(counts).asLongStream().sum() - n;
  }

  private static long exactFactorSize(DMatrixSparseCSC matrix) {
    List<BitSet> graph = IntStream.range(0, matrix.numCols).mapToObj(i -> new BitSet()).toList();
    Entries.forEach(
        matrix,
        (i, j, value) -> {
          graph.get(i).set(j, i != j);
          graph.get(j).set(i, i != j);
        });
    var left = new ArrayList<>(IntStream.range(0, graph.size()).boxed().toList());
    long size = 0;
    while (!left.isEmpty()) {
      left.sort((a, b) -> graph.get(a).cardinality() - graph.get(b).cardinality());
      int pivot = left.remove(0);
      BitSet clique = graph.get(pivot);
      size += clique.cardinality();
      for (int i : clique.stream().toArray()) {
        graph.get(i).or(clique);
        graph.get(i).clear(i);
        graph.get(i).clear(pivot);
      }
    }
    return size;
  }
}

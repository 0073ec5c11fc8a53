package portsplit.algebra;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;

/** The undirected graph of a square matrix: the pattern of {@code A + Aᵀ} without its diagonal. */
final class Graph {
  private Graph() {}

  /** The neighbours of each node, sorted and distinct. */
  static int[][] neighbours(DMatrixSparseCSC matrix) {
    return neighbours(matrix, IntStream.range(0, matrix.numCols).toArray(), matrix.numCols);
  }

  /** The same when the index {@code i} belongs to {@code node[i]}. */
  static int[][] neighbours(DMatrixSparseCSC matrix, int[] node, int nodes) {
    int[] count = new int[nodes];
    Entries.forEach(
        matrix,
        (i, j, value) -> {
          if (node[i] != node[j]) {
            count[node[i]]++;
            count[node[j]]++;
          }
        });
    int[][] unsorted = new int[nodes][];
    Arrays.setAll(unsorted, a -> new int[count[a]]);
    Entries.forEach(
        matrix,
        (i, j, value) -> {
          if (node[i] != node[j]) {
            unsorted[node[i]][--count[node[i]]] = node[j];
            unsorted[node[j]][--count[node[j]]] = node[i];
          }
        });
    // The graph is its own transpose, and transposing sorts.
    int[][] sorted = new int[nodes][];
    Arrays.setAll(sorted, a -> new int[unsorted[a].length]);
    for (int a = 0; a < nodes; a++) {
      for (int b : unsorted[a]) {
        if (count[b] == 0 || sorted[b][count[b] - 1] != a) {
          sorted[b][count[b]++] = a;
        }
      }
    }
    Arrays.setAll(sorted, a -> Arrays.copyOf(sorted[a], count[a]));
    return sorted;
  }
}

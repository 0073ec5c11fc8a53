package portsplit.algebra;

import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;

/** The undirected graph of a square matrix: the pattern of {@code A + Aᵀ} without its diagonal. */
final class Graph {
  private Graph() {}

  /** The neighbours of each node, sorted and distinct. */
  static int[][] neighbours(DMatrixSparseCSC matrix) {
    int[] count = new int[matrix.numCols];
    Entries.forEach(
        matrix,
        (i, j, value) -> {
          if (i != j) {
            count[i]++;
            count[j]++;
          }
        });
    int[][] neighbours = new int[count.length][];
    Arrays.setAll(neighbours, node -> new int[count[node]]);
    Entries.forEach(
        matrix,
        (i, j, value) -> {
          if (i != j) {
            neighbours[i][--count[i]] = j;
            neighbours[j][--count[j]] = i;
          }
        });
    Arrays.setAll(neighbours, node -> distinct(neighbours[node]));
    return neighbours;
  }

  private static int[] distinct(int[] nodes) {
    Arrays.sort(nodes);
    int kept = 0;
    for (int node : nodes) {
      if (kept == 0 || nodes[kept - 1] != node) {
        nodes[kept++] = node;
      }
    }
    return kept == nodes.length ? nodes : Arrays.copyOf(nodes, kept);
  }
}

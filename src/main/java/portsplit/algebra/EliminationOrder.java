package portsplit.algebra;

import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;

/**
 * The order in which to eliminate the states of a step's matrix. A state whose row holds only one
 * other, its leader, is a follower: so a position follows its momentum. Eliminating it adds its
 * column to its leader's and fills nothing, which the pattern of {@code A + Aᵀ} would hide. So the
 * two are ordered as one, with the follower first.
 */
public final class EliminationOrder {
  private static final int NONE = -1;
  private static final int MANY = -2;

  private EliminationOrder() {}

  public static int[] of(DMatrixSparseCSC matrix) {
    int n = matrix.numCols;
    int[] leader = leaders(matrix);
    int[] node = new int[n];
    int[] head = new int[n];
    int nodes = 0;
    for (int i = 0; i < n; i++) {
      if (leader[i] == i) {
        head[nodes] = i;
        node[i] = nodes++;
      }
    }
    int[] next = new int[n];
    for (int i = 0; i < n; i++) {
      if (leader[i] != i) {
        node[i] = node[leader[i]];
        next[i] = head[node[i]];
        head[node[i]] = i;
      }
    }
    int[] order = new int[n];
    int k = 0;
    for (int merged : MinimumDegree.order(Graph.neighbours(matrix, node, nodes))) {
      int i = head[merged];
      for (; leader[i] != i; i = next[i]) {
        order[k++] = i;
      }
      order[k++] = i;
    }
    return order;
  }

  /** The leader of each follower; all others lead themselves. */
  private static int[] leaders(DMatrixSparseCSC matrix) {
    int[] only = new int[matrix.numCols];
    Arrays.fill(only, NONE);
    Entries.forEach(
        matrix,
        (i, j, value) -> {
          if (i != j) {
            only[i] = only[i] == NONE ? j : MANY;
          }
        });
    int[] leader = new int[only.length];
    Arrays.setAll(leader, i -> i);
    boolean[] leads = new boolean[only.length];
    for (int i = 0; i < only.length; i++) {
      if (only[i] >= 0 && !leads[i] && leader[only[i]] == only[i]) {
        leader[i] = only[i];
        leads[only[i]] = true;
      }
    }
    return leader;
  }
}

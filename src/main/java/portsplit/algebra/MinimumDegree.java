package portsplit.algebra;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;

/**
 * A fill-reducing elimination order for sparse factorisations: the approximate minimum degree
 * method of Amestoy, Davis and Duff, on the pattern of {@code A + Aᵀ}.
 *
 * <p>Eliminating a node joins its neighbours into a clique. The quotient graph does not store those
 * edges: the node turns from a <i>variable</i> into an <i>element</i> that lists the clique.
 * Variables with the same neighbours merge into one, whose weight is their number.
 */
public final class MinimumDegree {
  private static final byte VARIABLE = 0;
  private static final byte ELEMENT = 1;
  private static final byte GONE = 2;
  private static final int NONE = -1;

  private final byte[] kind;

  /** A variable's elements and variables, or an element's variables. Some may be gone. */
  private final int[][] adjacent;

  private final int[] length;

  /** How many indices a variable stands for, or the total over an element's variables. */
  private final int[] weight;

  /** An upper bound on the weight of a variable's neighbours. */
  private final int[] degree;

  /** The weight of an element outside the clique of the current pivot. */
  private final int[] outside;

  /** The last pivot that reached this node. */
  private final int[] reachedBy;

  /** Links the indices that one variable stands for into a ring. */
  private final int[] ring;

  private final int[] scratch;
  private final boolean[] marked;
  private final DegreeQueue queue;
  private final int[] order;
  private int ordered;

  /** The weight of all variables. */
  private int remaining;

  private MinimumDegree(int[][] neighbours) {
    int n = neighbours.length;
    adjacent = neighbours;
    kind = new byte[n];
    length = new int[n];
    Arrays.setAll(length, node -> neighbours[node].length);
    degree = length.clone();
    weight = new int[n];
    Arrays.fill(weight, 1);
    outside = new int[n];
    reachedBy = new int[n];
    Arrays.fill(reachedBy, NONE);
    ring = IntStream.range(0, n).toArray();
    scratch = new int[n];
    marked = new boolean[n];
    queue = new DegreeQueue(n);
    order = new int[n];
    remaining = n;
  }

  /** The indices of a square matrix in the order in which to eliminate them. */
  public static int[] order(DMatrixSparseCSC matrix) {
    return order(Graph.neighbours(matrix));
  }

  /** Uses up the lists of neighbours. */
  static int[] order(int[][] neighbours) {
    return new MinimumDegree(neighbours).eliminateAll();
  }

  private int[] eliminateAll() {
    eliminateLeaves();
    setDenseRowsAside();
    for (int node = 0; node < kind.length; node++) {
      if (kind[node] == VARIABLE) {
        queue.add(node, degree[node]);
      }
    }
    while (remaining > 0) {
      eliminate(queue.removeLeast());
    }
    return order;
  }

  /** Leaves cause no fill. Taking them first orders chains and trees in linear time. */
  private void eliminateLeaves() {
    for (int start = 0; start < kind.length; start++) {
      int leaf = start;
      while (leaf != NONE && kind[leaf] == VARIABLE && degree[leaf] <= 1) {
        order[ordered++] = leaf;
        leaf = detach(leaf);
      }
    }
  }

  /** A row that touches much of the matrix would be scanned at every pivot, so it goes last. */
  private void setDenseRowsAside() {
    double dense = 10 * Math.sqrt(remaining);
    int last = order.length;
    for (int node = kind.length - 1; node >= 0; node--) {
      if (kind[node] == VARIABLE && degree[node] > dense) {
        order[--last] = node;
      }
    }
    for (int k = last; k < order.length; k++) {
      detach(order[k]);
    }
  }

  /** Takes a node out before any element exists, and returns one of its neighbours, if any. */
  private int detach(int node) {
    kind[node] = GONE;
    remaining--;
    int neighbour = NONE;
    for (int other : adjacent[node]) {
      if (kind[other] == VARIABLE) {
        degree[other]--;
        neighbour = other;
      }
    }
    return neighbour;
  }

  private void eliminate(int pivot) {
    emit(pivot);
    int[] clique = gatherClique(pivot);
    measureElements(pivot, clique);
    int size = 0;
    int cliqueWeight = 0;
    for (int variable : clique) {
      int beyond = prune(variable, pivot);
      if (beyond == 0) { // it touches only the clique, so it can follow the pivot without fill
        emit(variable);
      } else {
        degree[variable] = Math.min(degree[variable], beyond);
        cliqueWeight += weight[variable];
        clique[size++] = variable;
      }
    }
    mergeTwins(clique, size);
    kind[pivot] = ELEMENT;
    weight[pivot] = cliqueWeight;
    adjacent[pivot] = clique;
    length[pivot] = 0;
    for (int k = 0; k < size; k++) {
      int variable = clique[k];
      if (kind[variable] == VARIABLE) {
        degree[variable] = Math.min(degree[variable] + cliqueWeight, remaining) - weight[variable];
        queue.add(variable, degree[variable]);
        clique[length[pivot]++] = variable;
      }
    }
  }

  private void emit(int variable) {
    kind[variable] = GONE;
    remaining -= weight[variable];
    int index = variable;
    do {
      order[ordered++] = index;
      index = ring[index];
    } while (index != variable);
  }

  /** The variables next to the pivot, directly or through its elements, which it absorbs. */
  private int[] gatherClique(int pivot) {
    int size = 0;
    for (int k = 0; k < length[pivot]; k++) {
      int node = adjacent[pivot][k];
      if (kind[node] == ELEMENT) {
        for (int m = 0; m < length[node]; m++) {
          size = gather(adjacent[node][m], pivot, size);
        }
        kind[node] = GONE;
      } else {
        size = gather(node, pivot, size);
      }
    }
    return Arrays.copyOf(scratch, size);
  }

  private int gather(int node, int pivot, int size) {
    if (kind[node] != VARIABLE || reachedBy[node] == pivot) {
      return size;
    }
    reachedBy[node] = pivot;
    queue.remove(node, degree[node]);
    scratch[size] = node;
    return size + 1;
  }

  /** Sets {@link #outside} for each element that overlaps the clique. */
  private void measureElements(int pivot, int[] clique) {
    for (int variable : clique) {
      for (int k = 0; k < length[variable]; k++) {
        int node = adjacent[variable][k];
        if (kind[node] == ELEMENT) {
          if (reachedBy[node] != pivot) {
            reachedBy[node] = pivot;
            outside[node] = weight[node];
          }
          outside[node] -= weight[variable];
        }
      }
    }
  }

  /**
   * Replaces what the pivot's clique covers in a variable's list by the pivot. The list never
   * grows, since it held the pivot or an absorbed element.
   *
   * @return a bound on the weight of the variable's neighbours beyond the clique
   */
  private int prune(int variable, int pivot) {
    int[] list = adjacent[variable];
    int kept = 0;
    long beyond = 0;
    for (int k = 0; k < length[variable]; k++) {
      int node = list[k];
      if (kind[node] == ELEMENT && outside[node] == 0) {
        kind[node] = GONE;
      } else if (kind[node] == ELEMENT) {
        beyond += outside[node];
        list[kept++] = node;
      } else if (kind[node] == VARIABLE && reachedBy[node] != pivot) {
        beyond += weight[node];
        list[kept++] = node;
      }
    }
    list[kept] = list[0];
    list[0] = pivot;
    length[variable] = kept + 1;
    return (int) Math.min(beyond, kind.length);
  }

  /** Merges variables with equal lists. Only those with equal hashes are compared. */
  private void mergeTwins(int[] clique, int size) {
    long[] keys = new long[size];
    Arrays.setAll(keys, k -> ((long) hash(clique[k]) << 32) | clique[k]);
    Arrays.sort(keys);
    for (int a = 0; a < size; a++) {
      int keeper = (int) keys[a];
      for (int b = a + 1;
          b < size && kind[keeper] == VARIABLE && keys[b] >> 32 == keys[a] >> 32;
          b++) {
        int twin = (int) keys[b];
        if (kind[twin] == VARIABLE && haveEqualLists(keeper, twin)) {
          kind[twin] = GONE;
          weight[keeper] += weight[twin];
          int after = ring[keeper];
          ring[keeper] = ring[twin];
          ring[twin] = after;
        }
      }
    }
  }

  /** Independent of the order of the list. */
  private int hash(int variable) {
    int sum = 0;
    for (int k = 0; k < length[variable]; k++) {
      int mixed = adjacent[variable][k] * 0x9E3779B9;
      sum += mixed ^ (mixed >>> 15);
    }
    return sum;
  }

  private boolean haveEqualLists(int a, int b) {
    boolean equal = length[a] == length[b];
    mark(a, true);
    for (int k = 0; equal && k < length[b]; k++) {
      equal = marked[adjacent[b][k]];
    }
    mark(a, false);
    return equal;
  }

  private void mark(int variable, boolean value) {
    for (int k = 0; k < length[variable]; k++) {
      marked[adjacent[variable][k]] = value;
    }
  }
}

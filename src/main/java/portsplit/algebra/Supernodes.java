package portsplit.algebra;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;

/**
 * The shape of the Cholesky factor of a symmetric matrix: an order of elimination, cut into runs of
 * steps that fill nearly the same rows. It serves every matrix within the same pattern.
 */
public final class Supernodes {
  static final int ROOT = -1;

  /** The most rows that a node of a mesh has. */
  private static final int MOST_JOINED = 6;

  /** Shorter columns are alike by chance. */
  private static final int LEAST_JOINED_ENTRIES = 12;

  /** With less work than this, a second order costs more to find than it can save. */
  private static final double LEAST_DISSECTED_WORK = 1e9;

  /** The index that each step eliminates, and the reverse. */
  final int[] order;

  final int[] stepOf;

  /** The first step of each supernode, and then the size. Children come before their parent. */
  final int[] first;

  final int[] parent;

  /** The steps of each supernode's front, in descending order, so that its own come last. */
  final int[][] fronts;

  private final long entries;
  private final double work;

  /** The matrix stores both triangles. */
  public Supernodes(DMatrixSparseCSC matrix) {
    int[] starts = nodes(matrix);
    int[][] graph = graph(matrix, starts);
    int[] weights = new int[graph.length];
    Arrays.setAll(weights, node -> starts[node + 1] - starts[node]);
    EliminationTree tree = cheapest(graph, weights);
    TooDenseException.checkCholesky(tree.entries);
    entries = tree.entries;
    work = tree.work;
    order =
        Arrays.stream(tree.order)
            .flatMap(node -> IntStream.range(starts[node], starts[node + 1]))
            .toArray();
    stepOf = new int[order.length];
    for (int k = 0; k < order.length; k++) {
      stepOf[order[k]] = k;
    }
    int[] runs = tree.runs(weights);
    first = new int[runs.length];
    Arrays.setAll(
        first, s -> runs[s] < graph.length ? stepOf[starts[tree.order[runs[s]]]] : order.length);
    parent = new int[runs.length - 1];
    fronts = new int[parent.length][];
    outline(graph, starts, tree.order, runs);
  }

  private static EliminationTree cheapest(int[][] graph, int[] weights) {
    int[][] copy = Arrays.stream(graph).map(int[]::clone).toArray(int[][]::new);
    var tree = new EliminationTree(graph, weights, MinimumDegree.order(copy));
    if (tree.work < LEAST_DISSECTED_WORK) {
      return tree;
    }
    var dissected = new EliminationTree(graph, weights, NestedDissection.order(graph));
    return dissected.work < tree.work ? dissected : tree;
  }

  /** The number of entries in the factor. */
  public long entries() {
    return entries;
  }

  /** About how many multiplications a factorisation takes. */
  public double work() {
    return work;
  }

  /** Where each node begins: a mesh numbers a node's rows in turn, and their entries lie alike. */
  private static int[] nodes(DMatrixSparseCSC matrix) {
    var starts = IntStream.builder();
    int[] seenIn = new int[matrix.numCols];
    for (int j = 0, leader = -1, size = 0; j < matrix.numCols; j++) {
      int count = matrix.col_idx[j + 1] - matrix.col_idx[j];
      int shared = 0;
      for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
        shared += seenIn[matrix.nz_rows[k]] == leader + 1 ? 1 : 0;
      }
      boolean alike = shared >= LEAST_JOINED_ENTRIES && 8L * shared >= 7L * Math.max(count, size);
      if (leader < 0 || !alike || j - leader == MOST_JOINED) {
        starts.add(j);
        leader = j;
        size = count;
        for (int k = matrix.col_idx[j]; k < matrix.col_idx[j + 1]; k++) {
          seenIn[matrix.nz_rows[k]] = j + 1;
        }
      }
    }
    return starts.add(matrix.numCols).build().toArray();
  }

  /** The neighbours of each node, sorted. */
  private static int[][] graph(DMatrixSparseCSC matrix, int[] starts) {
    int[][] graph = new int[starts.length - 1][];
    int[] nodeOf = new int[matrix.numCols];
    for (int node = 0; node < graph.length; node++) {
      Arrays.fill(nodeOf, starts[node], starts[node + 1], node);
    }
    int[] seenBy = new int[graph.length];
    int[] found = new int[graph.length];
    for (int node = 0; node < graph.length; node++) {
      int count = 0;
      seenBy[node] = node + 1;
      for (int k = matrix.col_idx[starts[node]]; k < matrix.col_idx[starts[node + 1]]; k++) {
        int other = nodeOf[matrix.nz_rows[k]];
        if (seenBy[other] != node + 1) {
          seenBy[other] = node + 1;
          found[count++] = other;
        }
      }
      graph[node] = Arrays.copyOf(found, count);
      Arrays.sort(graph[node]);
    }
    return graph;
  }

  /** A front holds its own steps, their later neighbours, and what its children leave. */
  private void outline(int[][] graph, int[] starts, int[] nodes, int[] runs) {
    int[] owner = new int[order.length];
    for (int s = 0; s < parent.length; s++) {
      Arrays.fill(owner, first[s], first[s + 1], s);
    }
    int[] lastChild = new int[parent.length];
    int[] sibling = new int[parent.length];
    Arrays.fill(lastChild, ROOT);
    int[] seenBy = new int[order.length];
    int[] found = new int[order.length];
    for (int s = 0; s < parent.length; s++) {
      int count = 0;
      for (int step = first[s]; step < first[s + 1]; step++) {
        count = join(s, step, seenBy, found, count);
      }
      for (int k = runs[s]; k < runs[s + 1]; k++) {
        for (int other : graph[nodes[k]]) {
          for (int i = starts[other]; i < starts[other + 1]; i++) {
            count = join(s, stepOf[i], seenBy, found, count);
          }
        }
      }
      for (int child = lastChild[s]; child != ROOT; child = sibling[child]) {
        for (int step : fronts[child]) {
          count = join(s, step, seenBy, found, count);
        }
      }
      Arrays.sort(found, 0, count);
      fronts[s] = new int[count];
      for (int i = 0; i < count; i++) {
        fronts[s][i] = found[count - 1 - i];
      }
      parent[s] = rest(s) == 0 ? ROOT : owner[fronts[s][rest(s) - 1]];
      if (parent[s] != ROOT) {
        sibling[s] = lastChild[parent[s]];
        lastChild[parent[s]] = s;
      }
    }
  }

  private int join(int s, int step, int[] seenBy, int[] found, int count) {
    if (step < first[s] || seenBy[step] == s + 1) {
      return count;
    }
    seenBy[step] = s + 1;
    found[count] = step;
    return count + 1;
  }

  /** How many steps of a front are left for its parent. */
  int rest(int s) {
    return fronts[s].length - (first[s + 1] - first[s]);
  }
}

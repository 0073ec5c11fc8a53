package portsplit.algebra;

import static portsplit.algebra.Supernodes.ROOT;

import java.util.stream.IntStream;

/**
 * What an order of a graph's nodes fills. Row k of the factor lies on the paths from k's earlier
 * neighbours up to k. The order is changed so that each subtree is one run, which fills the same.
 */
final class EliminationTree {
  final int[] order;
  final long entries;
  final double work;
  private final int[] parent;

  /** The rows of the factor below each node's own. */
  private final int[] below;

  /** A node stands for as many rows as its weight. */
  EliminationTree(int[][] graph, int[] weights, int[] given) {
    int n = given.length;
    int[] stepOf = new int[n];
    for (int k = 0; k < n; k++) {
      stepOf[given[k]] = k;
    }
    int[] up = new int[n];
    int[] rows = new int[n];
    int[] visited = new int[n];
    long total = 0;
    for (int k = 0; k < n; k++) {
      int weight = weights[given[k]];
      up[k] = ROOT;
      visited[k] = k;
      total += weight * (weight + 1L) / 2;
      for (int other : graph[given[k]]) {
        for (int i = stepOf[other]; i < k && visited[i] != k; i = up[i]) {
          up[i] = up[i] == ROOT ? k : up[i];
          visited[i] = k;
          rows[i] += weight;
          total += (long) weight * weights[given[i]];
        }
      }
      TooDenseException.checkCholesky(total / 8); // no other order would save that much
    }
    entries = total;
    int[] place = postorder(up);
    order = new int[n];
    parent = new int[n];
    below = new int[n];
    double sum = 0;
    for (int k = 0; k < n; k++) {
      order[place[k]] = given[k];
      parent[place[k]] = up[k] == ROOT ? ROOT : place[up[k]];
      below[place[k]] = rows[k];
      sum += 0.5 * weights[given[k]] * rows[k] * rows[k];
    }
    work = sum;
  }

  /** The new place of each step. */
  private static int[] postorder(int[] parent) {
    int n = parent.length;
    int[] size = new int[n];
    for (int k = 0; k < n; k++) {
      size[k]++;
      if (parent[k] != ROOT) {
        size[parent[k]] += size[k];
      }
    }
    int[] place = new int[n];
    int[] free = new int[n]; // the end of the places that are left for a node's children
    for (int k = n - 1, end = n; k >= 0; k--) {
      if (parent[k] == ROOT) {
        place[k] = end - 1;
        end -= size[k];
      } else {
        place[k] = free[parent[k]] - 1;
        free[parent[k]] -= size[k];
      }
      free[k] = place[k];
    }
    return place;
  }

  /** Where each run of nodes that fill nearly the same rows begins, and then their number. */
  int[] runs(int[] weights) {
    var starts = IntStream.builder();
    for (int first = 0, end; first < order.length; first = end) {
      starts.add(first);
      int added = 0;
      for (end = first + 1; end < order.length && parent[end - 1] == end; end++) {
        added += weights[order[end]];
        if (below[end] + added > below[first] + below[first] / 16) {
          break;
        }
      }
    }
    return starts.add(order.length).build().toArray();
  }
}

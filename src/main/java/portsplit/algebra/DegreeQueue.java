package portsplit.algebra;

import java.util.Arrays;

/** Nodes by degree, in one doubly linked list per degree. Of equals, the latest leaves first. */
final class DegreeQueue {
  private static final int NONE = -1;

  private final int[] first;
  private final int[] next;
  private final int[] previous;
  private int least;

  DegreeQueue(int nodes) {
    first = new int[nodes];
    next = new int[nodes];
    previous = new int[nodes];
    Arrays.fill(first, NONE);
  }

  void add(int node, int degree) {
    next[node] = first[degree];
    previous[node] = NONE;
    if (first[degree] != NONE) {
      previous[first[degree]] = node;
    }
    first[degree] = node;
    least = Math.min(least, degree);
  }

  void remove(int node, int degree) {
    if (next[node] != NONE) {
      previous[next[node]] = previous[node];
    }
    if (previous[node] == NONE) {
      first[degree] = next[node];
    } else {
      next[previous[node]] = next[node];
    }
  }

  int removeLeast() {
    while (first[least] == NONE) {
      least++;
    }
    int node = first[least];
    remove(node, least);
    return node;
  }
}

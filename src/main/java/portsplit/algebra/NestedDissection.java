package portsplit.algebra;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.stream.IntStream;

/**
 * A fill-reducing order for solid meshes, after George. A small set of nodes that cuts the graph in
 * two is eliminated last, and each half is ordered likewise. The cuts are levels of breadth-first
 * searches.
 */
final class NestedDissection {
  private static final int LEAF = 8;
  private static final int SEARCHES = 3;
  private static final int OUTSIDE = -2;
  private static final int UNSEEN = -1;

  private final int[][] graph;

  /** The order so far. A part that is still to be cut is a run of it. */
  private final int[] order;

  private final int[] level;
  private final int[] queue;

  private record Part(int from, int to) {}

  /** The nodes of this level that touch the next, in a search from this root. */
  private record Cut(int root, int level, double cost) {}

  private NestedDissection(int[][] graph) {
    this.graph = graph;
    order = IntStream.range(0, graph.length).toArray();
    level = new int[graph.length];
    queue = new int[graph.length];
    Arrays.fill(level, OUTSIDE);
  }

  static int[] order(int[][] graph) {
    var dissection = new NestedDissection(graph);
    Deque<Part> parts = new ArrayDeque<>();
    parts.push(new Part(0, graph.length));
    while (!parts.isEmpty()) {
      Part part = parts.pop();
      if (part.to - part.from > LEAF) {
        dissection.split(part, parts);
        dissection.mark(part, OUTSIDE);
      }
    }
    return dissection.order;
  }

  private void mark(Part part, int value) {
    for (int k = part.from; k < part.to; k++) {
      level[order[k]] = value;
    }
  }

  private void split(Part part, Deque<Part> parts) {
    int size = part.to - part.from;
    mark(part, UNSEEN);
    int reached = search(order[part.from], 0);
    if (reached < size) {
      parts.push(new Part(part.from, part.from + reached));
      for (int k = part.from; k < part.to; k++) {
        if (level[order[k]] == UNSEEN) {
          int end = search(order[k], reached);
          parts.push(new Part(part.from + reached, part.from + end));
          reached = end;
        }
      }
      System.arraycopy(queue, 0, order, part.from, size);
      return;
    }
    var best = new Cut(0, 0, Double.POSITIVE_INFINITY);
    for (int i = 0; i < SEARCHES; i++) {
      mark(part, UNSEEN);
      search(queue[size - 1], 0);
      Cut cut = bestCut(size);
      best = cut.cost < best.cost ? cut : best;
    }
    if (Double.isFinite(best.cost)) {
      mark(part, UNSEEN);
      search(best.root, 0);
      arrange(part, best.level, parts);
    }
  }

  /** Appends the nodes that the root reaches to the queue, and returns its new end. */
  private int search(int root, int start) {
    int end = start;
    queue[end++] = root;
    level[root] = 0;
    for (int next = start; next < end; next++) {
      for (int other : graph[queue[next]]) {
        if (level[other] == UNSEEN) {
          level[other] = level[queue[next]] + 1;
          queue[end++] = other;
        }
      }
    }
    return end;
  }

  private boolean touchesNextLevel(int node) {
    for (int other : graph[node]) {
      if (level[other] > level[node]) {
        return true;
      }
    }
    return false;
  }

  /** The level with the fewest nodes for each pair that it parts. */
  private Cut bestCut(int size) {
    var best = new Cut(0, 0, Double.POSITIVE_INFINITY);
    for (int k = 0, count = 0; k + 1 < size; k++) {
      count += touchesNextLevel(queue[k]) ? 1 : 0;
      if (level[queue[k + 1]] > level[queue[k]]) {
        double cost = count / ((k + 1.0 - count) * (size - k - 1));
        best = cost < best.cost ? new Cut(queue[0], level[queue[k]], cost) : best;
        count = 0;
      }
    }
    return best;
  }

  /** Puts the near side first, then the far side, and then the cut. */
  private void arrange(Part part, int cut, Deque<Part> parts) {
    int near = part.from;
    int far = 0;
    int end = part.to;
    for (int k = 0; k < part.to - part.from; k++) {
      int node = queue[k];
      if (level[node] == cut && touchesNextLevel(node)) {
        order[--end] = node;
      } else if (level[node] <= cut) {
        order[near++] = node;
      } else {
        order[near + far++] = node;
      }
    }
    parts.push(new Part(part.from, near));
    parts.push(new Part(near, end));
  }
}

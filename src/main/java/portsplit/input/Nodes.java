package portsplit.input;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import portsplit.model.InputException;

/**
 * The node and the direction of each row of a finite-element model. A label is both in one number,
 * which sorts by node and then by direction.
 */
public final class Nodes {
  /** A node and a direction as users and CalculiX write them: {@code 1234.3}. */
  public static final Pattern LABEL = Pattern.compile("(-?\\d{1,9})\\.(\\d{1,3})");

  public static final int DIRECTIONS = 1000;

  /** Abaqus numbers its internal nodes from -1 down. They go after the user's. */
  private static final long INTERNAL = 1L << 32;

  private long[] labels = new long[16];
  private int size;

  /** A hash table of rows counted from 1, since a large file asks for many millions of labels. */
  private int[] slots = new int[32];

  public static long label(int node, int direction) {
    return (node < 0 ? INTERNAL - node : node) * DIRECTIONS + direction;
  }

  /** The label that {@link #LABEL} has matched. */
  public static long label(Matcher parts) {
    return label(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)));
  }

  public static String text(long label) {
    return "node " + node(label) + " dof " + label % DIRECTIONS;
  }

  private static long node(long label) {
    long node = label / DIRECTIONS;
    return node > INTERNAL ? INTERNAL - node : node;
  }

  /** Gives a label the next row, unless it has one. Returns whether it is new. */
  public boolean add(long label) {
    int slot = slot(label);
    if (slots[slot] != 0) {
      return false;
    }
    labels[size++] = label;
    slots[slot] = size;
    if (size == labels.length) {
      labels = Arrays.copyOf(labels, 2 * size);
      slots = new int[4 * size];
      for (int row = 0; row < size; row++) {
        slots[slot(labels[row])] = row + 1;
      }
    }
    return true;
  }

  private int slot(long label) {
    int slot = (int) ((label * 0x9E3779B97F4A7C15L) >>> 32) & (slots.length - 1);
    while (slots[slot] != 0 && labels[slots[slot] - 1] != label) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }

  /** The labels of all these, by node and then by direction. */
  public static Nodes sorted(List<Nodes> parts) {
    var all = new Nodes();
    parts.stream()
        .flatMapToLong(part -> Arrays.stream(part.labels, 0, part.size))
        .sorted()
        .forEach(all::add);
    return all;
  }

  public int size() {
    return size;
  }

  /** The row of a label, counted from 0; or -1. */
  public int row(long label) {
    return slots[slot(label)] - 1;
  }

  public long labelOf(int row) {
    return labels[row];
  }

  public int direction(int row) {
    return (int) (labels[row] % DIRECTIONS);
  }

  /** The row of a label that the user gave, counted from 0. */
  public int find(long label) {
    if (row(label) >= 0) {
      return row(label);
    }
    long node = node(label);
    List<String> others =
        IntStream.range(0, size)
            .filter(row -> node(labels[row]) == node)
            .mapToObj(row -> "\"" + node + "." + direction(row) + "\"")
            .toList();
    if (!others.isEmpty()) {
      throw new InputException(
          "node %s has no direction %s, which a support or a constraint may hold; choose from %s"
              .formatted(node, label % DIRECTIONS, String.join(", ", others)));
    }
    var range = Arrays.stream(labels, 0, size).map(Nodes::node).summaryStatistics();
    throw new InputException(
        ("unknown node %s; choose one of the matrices' nodes, which lie between %s and %s. A node"
                + " that a support or a constraint holds may have no rows")
            .formatted(node, range.getMin(), range.getMax()));
  }
}

package portsplit.algebra;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Groups of columns that share no row, so that one product with a matrix gives a whole group. */
public final class Colouring {
  private Colouring() {}

  /** Colours a square pattern greedily, given the rows of each column. */
  public static int[][] groups(int[][] rows) {
    BitSet[] inRow = new BitSet[rows.length];
    Arrays.setAll(inRow, i -> new BitSet());
    List<List<Integer>> groups = new ArrayList<>();
    var taken = new BitSet();
    for (int column = 0; column < rows.length; column++) {
      taken.clear();
      for (int row : rows[column]) {
        taken.or(inRow[row]);
      }
      int colour = taken.nextClearBit(0);
      for (int row : rows[column]) {
        inRow[row].set(colour);
      }
      if (colour == groups.size()) {
        groups.add(new ArrayList<>());
      }
      groups.get(colour).add(column);
    }
    return groups.stream()
        .map(group -> group.stream().mapToInt(column -> column).toArray())
        .toArray(int[][]::new);
  }
}

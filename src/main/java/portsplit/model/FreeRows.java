package portsplit.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;
import portsplit.algebra.Entries;
import portsplit.algebra.Sparse;

/**
 * The rows of a structure that can move. The others are held at 0: solvers write a support as a
 * huge entry on the diagonal of K, and leave rows empty that no element uses.
 */
@Internal
public final class FreeRows {
  /** No spring is this stiff in any units that are in use. */
  private static final double LEAST_PENALTY = 1e20;

  /** A penalty is also this much larger than every other diagonal entry, and its row's others. */
  private static final double PENALTY_GAP = 1e10;

  private final int[] rowOf;

  /** For each row, its place among the free ones, or -1. */
  private final int[] places;

  final RowNames names;

  private FreeRows(int all, int[] rowOf, @Nullable RowNames given) {
    this.rowOf = rowOf;
    places = new int[all];
    Arrays.fill(places, -1);
    for (int i = 0; i < rowOf.length; i++) {
      places[rowOf[i]] = i;
    }
    names =
        given != null ? given : new RowNames(List.of(new RowNames.Part("", 0, all)), this::free);
  }

  /** Coordinates that stand for rows with these names. */
  static FreeRows all(int count, RowNames names) {
    return new FreeRows(count, IntStream.range(0, count).toArray(), names);
  }

  /** The others are M, D and G. Each kind of row that is held gets a note. */
  static FreeRows of(DMatrixSparseCSC k, List<DMatrixSparseCSC> others, List<String> notes) {
    int n = k.numCols;
    double[] diagonal = Sparse.diagonalOf(k);
    double stiffest = Arrays.stream(diagonal).filter(x -> x < LEAST_PENALTY).max().orElse(0);
    double least = Math.max(LEAST_PENALTY, PENALTY_GAP * (stiffest > 0 ? stiffest : LEAST_PENALTY));
    int[] supports =
        IntStream.range(0, n).filter(i -> diagonal[i] >= least && standsAlone(k, i)).toArray();
    int[] empty =
        IntStream.range(0, n)
            .filter(
                i -> Sparse.isEmpty(k, i) && others.stream().allMatch(m -> Sparse.isEmpty(m, i)))
            .toArray();
    boolean[] held = new boolean[n];
    Arrays.stream(supports).forEach(i -> held[i] = true);
    if (empty.length > 0) {
      boolean[] used = new boolean[n]; // a row that is used one way only is refused later
      Entries.forEach(k, (i, j, value) -> used[i] = true);
      others.forEach(matrix -> Entries.forEach(matrix, (i, j, value) -> used[i] = true));
      empty = Arrays.stream(empty).filter(i -> !used[i]).toArray();
      Arrays.stream(empty).forEach(i -> held[i] = true);
    }
    note(supports, "a penalty on the diagonal of K is taken as a support, in ", notes);
    note(empty, "what has neither mass nor stiffness is left out, and stays at 0: ", notes);
    int[] free = IntStream.range(0, n).filter(i -> !held[i]).toArray();
    if (free.length == 0) {
      throw new InputException("no row can move: each is a support, or is empty in M and K");
    }
    return new FreeRows(n, free, null);
  }

  private static boolean standsAlone(DMatrixSparseCSC k, int j) {
    double most = k.get(j, j) / PENALTY_GAP;
    return IntStream.range(k.col_idx[j], k.col_idx[j + 1])
        .allMatch(p -> k.nz_rows[p] == j || Math.abs(k.nz_values[p]) <= most);
  }

  private static void note(int[] rows, String text, List<String> notes) {
    if (rows.length > 0) {
      List<String> numbers = Arrays.stream(rows).mapToObj(i -> String.valueOf(i + 1)).toList();
      notes.add(text + (rows.length == 1 ? "row " : "rows ") + Names.some(numbers, 6));
    }
  }

  /** The number of rows, held ones included. */
  public int all() {
    return places.length;
  }

  /** The row of a free one. */
  public int row(int free) {
    return rowOf[free];
  }

  /** The place of a row among the free ones, or -1. */
  public int free(int row) {
    return places[row];
  }

  private boolean allFree() {
    return rowOf.length == places.length;
  }

  /** A square matrix without the entries of the held rows, which keep their numbers. */
  DMatrixSparseCSC cleared(DMatrixSparseCSC matrix) {
    return allFree() ? matrix : spread(gathered(matrix), 0);
  }

  /** The free rows and columns of a square matrix. */
  DMatrixSparseCSC gathered(DMatrixSparseCSC matrix) {
    if (allFree()) {
      return matrix;
    }
    var kept = new Entries(rowOf.length, rowOf.length);
    Entries.forEach(
        matrix,
        (i, j, value) ->
            kept.add(places[i], places[j], places[i] < 0 || places[j] < 0 ? 0 : value));
    return kept.matrix();
  }

  /** The free rows of a matrix. */
  DMatrixSparseCSC gatheredRows(DMatrixSparseCSC matrix) {
    var kept = new Entries(rowOf.length, matrix.numCols);
    Entries.forEach(matrix, (i, j, value) -> kept.add(places[i], j, places[i] < 0 ? 0 : value));
    return kept.matrix();
  }

  /** The reverse of {@link #gathered}, with this on the diagonal of the held rows. */
  DMatrixSparseCSC spread(DMatrixSparseCSC matrix, double diagonal) {
    if (allFree()) {
      return matrix;
    }
    var all = new Entries(all(), all());
    Entries.forEach(matrix, (i, j, value) -> all.add(rowOf[i], rowOf[j], value));
    for (int i = 0; i < all(); i++) {
      all.add(i, i, places[i] < 0 ? diagonal : 0);
    }
    return all.matrix();
  }
}

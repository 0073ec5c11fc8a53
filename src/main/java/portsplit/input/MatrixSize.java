package portsplit.input;

import portsplit.algebra.Entries;
import portsplit.model.InputException;
import portsplit.model.Limits;

/** The size that a file claims for a matrix, checked before any memory is set aside for it. */
public record MatrixSize(int rows, int columns) {
  public static MatrixSize of(String name, long rows, long columns) {
    if (Math.min(rows, columns) < 0 || Math.max(rows, columns) > Limits.STATES) {
      throw new InputException(
          "%s claims to be %s x %s, but a unit can have at most %s states"
              .formatted(name, rows, columns, Limits.STATES));
    }
    return new MatrixSize((int) rows, (int) columns);
  }

  public static int stored(String name, long entries) {
    if (entries < 0 || entries > Limits.ENTRIES) {
      throw new InputException(
          "%s claims to store %s entries, but the limit is %s"
              .formatted(name, entries, Limits.ENTRIES));
    }
    return (int) entries;
  }

  public long area() {
    return (long) rows * columns;
  }

  public Entries entries() {
    return new Entries(rows, columns);
  }
}

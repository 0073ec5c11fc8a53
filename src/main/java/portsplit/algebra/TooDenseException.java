package portsplit.algebra;

/** A factorisation would take more memory than any one matrix may. */
public final class TooDenseException extends RuntimeException {
  private static final long serialVersionUID = 1;
  private static final int MOST_ENTRIES = 100_000_000;

  /** A Cholesky factor stores no row for each entry, and is not copied as it grows. */
  private static final int MOST_CHOLESKY_ENTRIES = 1_000_000_000;

  private TooDenseException(int most) {
    super("its factor has more than " + most + " entries");
  }

  static void check(long entries) {
    if (entries > MOST_ENTRIES) {
      throw new TooDenseException(MOST_ENTRIES);
    }
  }

  static void checkCholesky(long entries) {
    if (entries > MOST_CHOLESKY_ENTRIES) {
      throw new TooDenseException(MOST_CHOLESKY_ENTRIES);
    }
  }
}

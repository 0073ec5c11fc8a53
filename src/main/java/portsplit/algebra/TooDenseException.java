package portsplit.algebra;

/** A factorisation would take more memory than any one matrix may. */
public final class TooDenseException extends RuntimeException {
  private static final long serialVersionUID = 1;
  private static final int MOST_ENTRIES = 100_000_000;

  private TooDenseException() {
    super("its factor has more than " + MOST_ENTRIES + " entries");
  }

  static void check(long entries) {
    if (entries > MOST_ENTRIES) {
      throw new TooDenseException();
    }
  }
}

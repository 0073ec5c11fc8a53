package portsplit.model;

/** Sizes past which input is refused at once. docs/reference/limits.md lists them. */
@Internal
public final class Limits {
  public static final int STATES = 10_000_000;
  public static final int PORTS = 256;
  public static final int UNITS = 20_000;
  public static final int SUBSTEPS = 1_000_000;
  public static final long STEPS = 100_000_000_000L;
  public static final int ENTRIES = 100_000_000;
  public static final long SYSTEM_FILE_BYTES = 64L << 20;
  public static final long DATA_FILE_BYTES = 1L << 30;
  public static final long ARCHIVE_BYTES = 4L << 30;
  public static final int ARCHIVE_ENTRIES = 100_000;

  private Limits() {}
}

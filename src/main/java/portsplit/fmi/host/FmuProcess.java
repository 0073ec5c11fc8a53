package portsplit.fmi.host;

/** The process in which FMUs live: ours, or a host. */
sealed interface FmuProcess permits OwnProcess, JnaProcess, HostProcess {
  /** The block that {@link CallBoard} lays out. */
  Block board();

  /** More memory, which lasts as long as this does. */
  Block grow(int size);

  /**
   * Runs the first sequences of the board's queue. Returns the position of the call that failed,
   * {@link CallBoard#NOWHERE}, or {@link CallBoard#GONE} if the process is no more.
   */
  int run(int count);
}

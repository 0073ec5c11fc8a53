package portsplit.fmi;

/** The process in which FMUs live: ours, or a host. */
sealed interface Residence permits OwnProcess, HostProcess {
  /** The block that {@link Board} lays out. */
  Block board();

  /** More memory, which lasts as long as this does. */
  Block grow(int size);

  /**
   * Runs the first sequences of the board's queue. Returns the position of the call that failed,
   * {@link Board#NOWHERE}, or {@link Board#GONE} if the process is no more.
   */
  int run(int count);
}

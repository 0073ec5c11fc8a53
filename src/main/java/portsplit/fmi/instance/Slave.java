package portsplit.fmi.instance;

/**
 * The little of a Co-Simulation instance that the port contract needs. It begins in initialisation.
 */
public interface Slave extends AutoCloseable {
  /** Sets fixed Real variables, steps, and gets others. */
  interface Exchange {
    /** Asks for the calls, which may be made later. A step of 0 is left out. */
    void submit(double[] values, double time, double step);

    /** What was got, once all calls that were asked for have been made. */
    double[] result();
  }

  Exchange exchange(int[] set, int[] get);

  void exitInitialization();

  void terminate();

  @Override
  void close();
}

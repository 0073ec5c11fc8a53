package portsplit.master.coupling;

/** Units that the master moves together, so that an input of one acts on the outputs of all. */
public interface Group {
  WiredUnit[] members();

  /** Attempts a step with the members' inputs, and leaves their moments in their equations. */
  void attempt(double time, double span);

  /** Where the step last attempted should end, if it met an event; else infinity. */
  double eventTime();

  /** Takes the step. */
  void commit(double time, double span);
}

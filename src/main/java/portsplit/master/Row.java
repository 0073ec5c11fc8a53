package portsplit.master;

import java.util.List;

/** The recorded variables at one instant. It is valid only during the call that receives it. */
public interface Row {
  /** The instant, in seconds. */
  double time();

  /** The names of the recorded variables, as {@code unit.variable}. */
  List<String> names();

  /** The value of the variable at this position in {@link #names}. */
  double value(int column);

  /** The value of the recorded variable of this name. */
  double value(String name);

  /** The ledger up to this instant. */
  Energy energy();
}

package portsplit.master;

import java.util.List;
import org.jspecify.annotations.Nullable;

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

  /**
   * The value at this position where a double does not hold it: a String, a Binary value in
   * hexadecimal, or all digits of an integer beyond 2⁵³. Null for any other value.
   */
  default @Nullable String text(int column) {
    return null;
  }

  /** The ledger up to this instant. */
  Energy energy();
}

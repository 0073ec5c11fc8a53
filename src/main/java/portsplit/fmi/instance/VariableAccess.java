package portsplit.fmi.instance;

import java.util.List;
import portsplit.fmi.description.ScalarVariable;
import portsplit.fmi.host.Call;

/** Sets some variables and gets others, all as doubles, whatever their type and FMI version. */
public final class VariableAccess {
  /** One version's calls for {@link #step}. A step of 0 is left out. */
  interface Transfer {
    boolean step(double[] in, double time, double step, double[] out, int at);

    default void begin(double[] in, double time, double step) {}

    default boolean takeEvent(double[] in, double time, double[] out) {
      return false;
    }

    // The parts of an exchange, for a sequence that has other calls too.
    List<Call> calls();

    void write(double[] in);

    void read(double[] out, int at);
  }

  final Transfer transfer;

  public VariableAccess(
      ModelInstance instance, List<ScalarVariable> set, List<ScalarVariable> get) {
    this(instance, set, get, false);
  }

  /** With {@code undone}, a rollback may go back to before the start of its step. */
  public VariableAccess(
      ModelInstance instance, List<ScalarVariable> set, List<ScalarVariable> get, boolean undone) {
    transfer = instance.access(set, get, undone);
  }

  /** Sets, then gets, with no step between. Pass an empty array for a side with no variables. */
  public void exchange(double[] in, double[] out, int at) {
    step(in, 0, 0, out, at);
  }

  /** May put the calls of the next {@link #step} in the queue, to be made with those of others. */
  public void begin(double[] in, double time, double step) {
    transfer.begin(in, time, step);
  }

  /**
   * Sets, steps and gets. Returns false, having got nothing, if the FMU does not finish the step.
   */
  public boolean step(double[] in, double time, double step, double[] out, int at) {
    return transfer.step(in, time, step, out, at);
  }

  /**
   * Between Co-Simulation steps: has the FMU take any event that is due or that these inputs cause,
   * and then gets. Returns whether there was one.
   */
  public boolean takeEvent(double[] in, double time, double[] out) {
    return transfer.takeEvent(in, time, out);
  }
}

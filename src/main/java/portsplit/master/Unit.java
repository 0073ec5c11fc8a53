package portsplit.master;

import java.util.List;
import portsplit.model.Internal;
import portsplit.model.PortPosition;
import portsplit.model.Variable;

/**
 * All that the master knows of a subsystem. Every unit advances with its input held. What else it
 * can do is its type: {@link AffineUnit}, {@link KickableUnit}, {@link RepeatableUnit}, {@link
 * FeedthroughUnit}.
 *
 * <p>Call order: {@link #start} once, then moves and readings in any order, then {@link #finish} if
 * all went well, and {@link #close} always. Arrays that a unit returns stay its own and hold until
 * its next call; it keeps none that it is given. A unit may put off a move until something is read.
 * One thread calls it at a time.
 */
@Internal
public interface Unit extends AutoCloseable {
  /**
   * The first variables of a unit that meets the port contract, in the order of {@link #ledger}.
   */
  List<Variable> LEDGER =
      List.of(
          new Variable("energy", "J"),
          new Variable("supplied", "J"),
          new Variable("dissipated", "J"));

  /** Reads chosen variables into consecutive places. */
  interface Probe {
    void read(double[] values, int at);
  }

  UnitDescription description();

  /** Ends initialisation. The horizon is as in {@link #advance}. */
  void start(double horizon);

  /** {@code y} now. */
  double[] output();

  /**
   * Advances with the input held. In one run, a unit either does this, or is kicked and advances
   * freely.
   *
   * @param horizon the span for which {@code a} and {@code Z} of an advance are asked next, or 0
   */
  void advance(double time, double span, double[] u, double horizon);

  /**
   * Says that an {@link #advance} with these values comes next. Units that share a process can then
   * make their calls together.
   */
  default void announce(double time, double span, double[] u) {}

  /** ȳ of the last kick or {@link #advance}, as well as it is known. */
  double[] mean();

  /** The energy stored now, and that supplied and dissipated since the start. */
  double[] ledger();

  /** What can be recorded besides the ports. */
  List<Variable> variables();

  /** How many of the first variables are recorded by default. */
  default int usualVariables() {
    return LEDGER.size();
  }

  /** The positions at its mechanical ports, in terms of its {@link #variables}. */
  default List<PortPosition> positions() {
    return List.of();
  }

  Probe probe(int[] variables);

  /** The steps that it was asked to take, repeated ones included. */
  long steps();

  /** The time at which the unit asked to end the run, or NaN. */
  default double stoppedAt() {
    return Double.NaN;
  }

  /** Ends a run that went well. */
  default void finish() {}

  @Override
  default void close() {}
}

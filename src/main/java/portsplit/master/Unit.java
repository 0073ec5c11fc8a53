package portsplit.master;

import java.util.List;
import portsplit.model.Internal;
import portsplit.model.Variable;

/**
 * All that the master knows of a subsystem. Over a move with the input {@code u} held, the mean
 * output is {@code ȳ = a + Z u}, or is found by trials.
 *
 * <p>Call order: {@link #settle} any number of times, {@link #start} once, then moves and readings
 * in any order, then {@link #finish} if all went well, and {@link #close} always. Arrays that a
 * unit returns stay its own and hold until its next call; it keeps none that it is given. A unit
 * may put off a move until something is read. One thread calls it at a time.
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

  Signature signature();

  /** Before the start: the outputs if these were the inputs. Not called on contract units. */
  default double[] settle(double[] u) {
    return output();
  }

  /** Ends initialisation. The horizon is as in {@link #advance}. */
  void start(double horizon);

  /** {@code y} now. */
  double[] output();

  /** {@code a} for the next move; a first guess of ȳ if the unit is iterated. */
  double[] freeMean(Move move, double span);

  /** {@code Z} for the next move, row by row; empty if it is zero or found by trials. */
  default double[] response(Move move, double span) {
    return new double[0];
  }

  /** The ȳ that {@link #advance} would give. Only for iterated units. */
  default double[] trial(double time, double span, double[] u) {
    throw new UnsupportedOperationException(signature().name() + " cannot repeat a step");
  }

  /** {@code x += B span u}. Only for units that meet the port contract. */
  default void kick(double span, double[] u) {
    throw new UnsupportedOperationException(signature().name() + " cannot be kicked");
  }

  /** Advances {@code count} times by {@code span} with {@code u = 0}. Only for contract units. */
  default void advanceFreely(double time, double span, int count) {
    throw new UnsupportedOperationException(signature().name() + " has no free stage");
  }

  /**
   * Advances with the input held. In one run, a unit either does this, or is kicked and advances
   * freely.
   *
   * @param horizon the span for which {@code a} and {@code Z} of an advance are asked next, or 0
   */
  void advance(double time, double span, double[] u, double horizon);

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

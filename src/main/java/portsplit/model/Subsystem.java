package portsplit.model;

import java.util.List;
import java.util.Map;

/**
 * A unit that is written in Java and takes its own steps. It is coupled as a Co-Simulation FMU is.
 *
 * <p>A run calls {@link #set} with the inputs that are known by then, {@link #start} once, then
 * {@link #set}, {@link #step} and {@link #get} in turn, and at last {@link #close}. All calls come
 * from the thread that drives the run. An exception in any of them ends the run.
 */
public interface Subsystem extends AutoCloseable {
  /** A subsystem that can go back. The master then repeats a step until all ports agree. */
  interface Repeatable extends Subsystem {
    /** Returns what puts it back into its present state. That may be run any number of times. */
    Runnable save();
  }

  /**
   * Its power ports. A port {@code p} has the input {@code p.u} and the output {@code p.y}, in SI
   * units, and their product is the power that flows in.
   */
  default List<String> ports() {
    return List.of();
  }

  /** What its ports take, by their names. A joint needs to know that. */
  default Map<String, Quantity> takes() {
    return Map.of();
  }

  /** Its inputs besides those of the ports. */
  default List<String> inputs() {
    return List.of();
  }

  /**
   * Its outputs besides those of the ports. One named {@code energy} is its stored energy, and
   * {@code p.integral} the integral of {@code p.y} over time, which makes the port's work exact.
   */
  default List<String> outputs() {
    return List.of();
  }

  /** Whether an input may change an output at once. Saying no saves steps. */
  default boolean feedthrough() {
    return true;
  }

  /** Begins a run between these times, in seconds. */
  default void start(double time, double stop) {}

  /** Gives an input the value that holds until the next. */
  void set(String input, double value);

  /** Advances from this time by the span, in seconds. */
  void step(double time, double span);

  /** The present value of an output. */
  double get(String output);

  /** Frees what {@link #start} has taken. */
  @Override
  default void close() {}
}

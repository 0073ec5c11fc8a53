package portsplit.master.unit;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;
import portsplit.model.PortPosition;
import portsplit.model.Variable;

/**
 * All that the master knows of a subsystem. A step is a transaction: the master may {@link
 * #attempt} it with several inputs, and then has every unit {@link #commit}. What else a unit
 * offers is in its {@link #capabilities}.
 *
 * <p>Wherever a step takes {@code u} or gives ȳ, all inputs or outputs stand there for the first
 * moment, then for the second, and so on. At an instant, only the first part counts.
 *
 * <p>Call order: {@link #start} once, then steps and readings in any order, then {@link #finish} if
 * all went well, and {@link #close} always. Arrays that a unit returns stay its own and hold until
 * its next call; it keeps none that it is given. A unit may put off a step until something is read.
 * One thread calls it at a time.
 */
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

  Capabilities capabilities();

  /** Why a linear unit is not taken to be passive, as a clause about it; else empty. */
  default String whyMeasured() {
    return "";
  }

  /**
   * With feedthrough, any number of times before the {@link #start}, or just after it if the
   * response is known: sets the inputs, and returns the outputs. An input that is NaN has no value
   * yet, and stays as it is.
   */
  default double[] initialOutput(double[] u) {
    return output();
  }

  /** Ends initialisation. The horizon is as in {@link #commit}. */
  default void start(double horizon) {}

  /** {@code y} now. */
  double[] output();

  /**
   * With feedthrough, between steps: the outputs for these inputs, as far as the unit can tell
   * without a step. Probes then read that instant; {@link #output} and the next step are not
   * affected.
   */
  default double[] outputAt(double[] u) {
    return output();
  }

  /**
   * Between steps: takes any event that these inputs cause, and says whether there was one. That
   * cannot be undone, so they must be the true inputs of the instant.
   */
  default boolean takeEvent(double[] u) {
    return false;
  }

  /**
   * Between steps: lets these inputs through to its outputs, if that takes a call which cannot be
   * undone. Says whether it has made one.
   */
  default boolean passOn(double[] u) {
    return false;
  }

  /** Whether it {@linkplain #passOn passes on} any input. */
  default boolean relays() {
    return false;
  }

  /**
   * Says that a sample, or else an event, reads this output at an instant. Returns false if it
   * cannot show the inputs of that instant there, though they are known to act at once.
   */
  default boolean readAtInstants(int output, boolean bySample) {
    return true;
  }

  /** The time between its samples, which count from the start; 0 if it has none. */
  default double period() {
    return 0;
  }

  /** Whether this input is read, or this output changed, only at samples or at a clock's ticks. */
  default boolean sampled(Variable variable) {
    return false;
  }

  /** The time of its next time event; infinite if none is known. */
  default double nextEventTime() {
    return Double.POSITIVE_INFINITY;
  }

  /**
   * The ȳ that this step would have. A unit that repeats steps is asked any number of times. One
   * that interrupts steps and cannot repeat them is asked once, and moves, up to its first event.
   *
   * @throws Refusal if a shorter step might succeed
   */
  default double[] attempt(double time, double span, double[] u) {
    throw new UnsupportedOperationException(description().name() + " cannot attempt a step");
  }

  /** Forgets its attempts, so that it can be read before the next step. */
  default void abandon() {}

  /** The first event within the step last attempted or taken; infinite if there was none. */
  default double eventTime() {
    return Double.POSITIVE_INFINITY;
  }

  /**
   * Says that a {@link #commit} with these values comes next. Units that share a process can then
   * make their calls together.
   */
  default void announce(double time, double span, double[] u) {}

  /**
   * Takes the step. In one run, a unit either does this, or is kicked and advances freely.
   *
   * @param horizon the span for which its response is asked next, or 0
   */
  void commit(double time, double span, double[] u, double horizon);

  /** ȳ of the last step or kick, as well as it is known. */
  double[] mean();

  /** The energy stored now, and that supplied and dissipated since the start. */
  default double[] ledger() {
    return new double[LEDGER.size()];
  }

  /** What can be recorded besides the ports. */
  default List<Variable> variables() {
    return List.of();
  }

  /** Whether two runs should agree on this one of its variables at every instant. */
  default boolean continuous(int variable) {
    return variable >= LEDGER.size();
  }

  /** How many of the first variables are recorded by default. */
  default int usualVariables() {
    return Math.min(LEDGER.size(), variables().size());
  }

  /** How many of the first are matched by {@code *}. A pattern must begin the others' names. */
  default int listedVariables() {
    return variables().size();
  }

  /** The positions at its mechanical ports, in terms of its {@link #variables}. */
  default List<PortPosition> positions() {
    return List.of();
  }

  default Probe probe(int[] variables) {
    return (values, at) -> {};
  }

  /** For rows: whenever it reads, this array holds the inputs of that instant. */
  default Probe probe(int[] variables, double[] inputs) {
    return probe(variables);
  }

  /** What sets the input of this name between steps, if it has one that its description lacks. */
  default Optional<DoubleConsumer> unwiredInput(String name) {
    return Optional.empty();
  }

  /** The value now of a variable that is text or a 64-bit integer; null for any other. */
  default @Nullable String text(int variable) {
    return null;
  }

  /** The steps that it was asked to take, repeated ones included. */
  default long steps() {
    return 0;
  }

  /** If it has been seen to move only in whole steps of its own, their length; else 0. */
  default double innerStep() {
    return 0;
  }

  /** The time at which the unit asked to end the run, or NaN. */
  default double stoppedAt() {
    return Double.NaN;
  }

  /** Ends a run that went well. */
  default void finish() {}

  @Override
  default void close() {}
}

package portsplit.system;

import java.util.function.DoubleFunction;
import java.util.function.ToDoubleBiFunction;
import portsplit.model.Internal;

/**
 * Runs a system at a step, then at half of it and so on, and compares each run with the one before.
 * At order 1 or more, the difference is at least the error of the finer run, and at least half that
 * of the coarser.
 *
 * @param <R> what is kept of a run, such as its {@link Samples}
 */
@Internal
public final class StepHalving<R> {
  private final DoubleFunction<R> run;
  private final ToDoubleBiFunction<R, R> distance;
  private double step;
  private R finest;
  private double difference = Double.NaN;
  private double order = Double.NaN;

  /**
   * Makes the first run.
   *
   * @param run runs the system at a step
   * @param distance from a run to the finer one
   */
  public StepHalving(double step, DoubleFunction<R> run, ToDoubleBiFunction<R, R> distance) {
    this.step = step;
    this.run = run;
    this.distance = distance;
    finest = run.apply(step);
  }

  /** The slope of log error over log step, between two runs. */
  public static double order(double step, double error, double otherStep, double otherError) {
    return Math.log(error / otherError) / Math.log(step / otherStep);
  }

  /** Runs at half the last step, and returns the difference. A run that fails changes nothing. */
  public double halve() {
    R finer = run.apply(step / 2);
    double next = distance.applyAsDouble(finest, finer);
    order = order(step, difference, step / 2, next);
    difference = next;
    finest = finer;
    step /= 2;
    return difference;
  }

  public R finest() {
    return finest;
  }

  /** The order that the last three runs show; NaN if there are fewer. */
  public double observedOrder() {
    return order;
  }
}

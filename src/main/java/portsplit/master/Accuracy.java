package portsplit.master;

import org.jspecify.annotations.Nullable;
import portsplit.model.InputException;
import portsplit.model.Internal;
import portsplit.model.Numbers;

/**
 * How accurate a run is to be.
 *
 * @param order that of {@link Scheme#MOMENTS}
 * @param tolerance the error, relative to the largest state so far in the energy norm; 0 for a
 *     fixed step
 * @param ofModels the error that the units' coordinates have before any step, as a reduced basis
 *     does; null until those are chosen
 * @param free whether a run at a fixed step has named no scheme, so that the master may choose one
 */
@Internal
public record Accuracy(
    int order, double tolerance, @Nullable Double ofModels, boolean free, Refinement refinement) {
  public static final int HIGHEST_ORDER = 8;
  public static final double DEFAULT_TOLERANCE = 1e-6;
  public static final Accuracy FIXED_STEP = new Accuracy(HIGHEST_ORDER, 0);
  private static final double LEAST_TOLERANCE = 1e-14;

  public Accuracy {
    if (order < 2 || order > HIGHEST_ORDER || order % 2 != 0) {
      throw new InputException("order must be 2, 4, 6 or 8, but is " + order);
    }
  }

  public Accuracy(int order, double tolerance) {
    this(order, tolerance, null, false, Refinement.FIRST);
  }

  public Accuracy with(Refinement other) {
    return new Accuracy(order, tolerance, ofModels, free, other);
  }

  public boolean charged() {
    return ofModels != null;
  }

  public Accuracy charged(double error) {
    return new Accuracy(order, tolerance, error, free, refinement);
  }

  /** For a run that names no scheme. */
  public Accuracy freed() {
    return new Accuracy(
        order,
        tolerance,
        ofModels,
        order == HIGHEST_ORDER && tolerance == 0 && !charged(),
        refinement);
  }

  /** What is spent before the first step. */
  public double spent() {
    return ofModels == null ? 0 : ofModels;
  }

  /** Whether this error leaves the steps too little of the tolerance. */
  public boolean spoiltBy(double error) {
    return error > tolerance * 7 / 8;
  }

  /** What is left for the steps; half, if the tolerance is out of reach anyway. */
  public double forSteps() {
    return spoiltBy(spent()) ? tolerance / 2 : tolerance - spent();
  }

  public Accuracy withOrder(int other) {
    return new Accuracy(other, tolerance, null, false, refinement);
  }

  public Accuracy withTolerance(double other) {
    if (!(other > 0 && other < 1)) {
      throw new InputException("tolerance must be between 0 and 1, but is " + Numbers.text(other));
    } else if (other < LEAST_TOLERANCE) {
      throw new InputException(
          "a tolerance of %s cannot be met: round-off is more than that; the least is %s"
              .formatted(Numbers.text(other), Numbers.text(LEAST_TOLERANCE)));
    }
    return new Accuracy(order, other, null, false, refinement);
  }
}

package portsplit.master.unit;

/**
 * A unit's equations, {@code x' = f(t, x, u)} and {@code y = g(t, x, u)}, for the master to
 * integrate. The unit's {@code commit} then only tells it that a step is over.
 */
public abstract class Equations {
  /** At the last completed step or event. */
  public final double[] states;

  /** The typical size of each state, since the last event; 0 if it is not known. */
  public final double[] nominals;

  /** The event indicators just after the last event. A change of sign is the next one. */
  public final double[] sides;

  // What the last evaluation gave.
  public final double[] rates;
  public final double[] outputs;
  public final double[] indicators;

  /** The power into its ports, and the part of that which is known to be lost. */
  public double power;

  public double loss;

  // The master's results of the last step: the outputs' moments, and the integrals of both powers.
  public final double[] mean;
  public double supplied;
  public double dissipated;

  /** How many events the unit has had, the one at its start included. */
  public long events;

  /** The integrator's steps so far, rejected and repeated ones included. */
  public long steps;

  protected Equations(int states, int outputs, int indicators, int moments) {
    this.states = new double[states];
    nominals = new double[states];
    rates = new double[states];
    this.outputs = new double[outputs];
    this.indicators = new double[indicators];
    sides = new double[indicators];
    mean = new double[moments * outputs];
  }

  /**
   * Evaluates a point, which is no earlier than the last completed step.
   *
   * @param x holds its states from {@code first} on
   * @param whole whether more than the rates is wanted
   * @return false if the equations have no value there
   */
  public abstract boolean evaluate(double time, double[] x, int first, double[] u, boolean whole);

  /**
   * Makes this point the end of an accepted step, which cannot be undone. Returns whether the unit
   * asks for an event there, or to stop.
   */
  public abstract boolean complete(double time, double[] x, int first, double[] u);

  /** For each rate, the states that it is thought to depend on. Only speed rests on it. */
  public abstract int[][] dependencies();

  public abstract String stateName(int state);

  /** Why the last evaluation had no value, as the end of a sentence. */
  public String whyUndefined() {
    return "";
  }

  /** {@code ∂f/∂x · seed} at the point last evaluated; false if it is not offered. */
  public boolean directionalDerivative(double[] seed, double[] product) {
    return false;
  }

  /** Whether it must hear of every accepted step, since it may remember its past. */
  public boolean remembersSteps() {
    return false;
  }

  /** The relative error that it allows in one step of the integrator; NaN for the default. */
  public double tolerance() {
    return Double.NaN;
  }

  /** The least number of the integrator's steps in one of the master. */
  public int substeps() {
    return 1;
  }
}

package portsplit.solver;

/**
 * A model {@code x' = f(t, x)} with outputs and event indicators. A method that returns false says
 * that the model has no value at that point, so that a shorter step is tried.
 */
public interface Dynamics {
  boolean rates(double time, double[] states, double[] rates);

  /** {@code ∂f/∂x · seed} at the point of the last {@link #rates}; false if it is not offered. */
  boolean directionalDerivative(double[] seed, double[] product);

  boolean observe(double time, double[] states, double[] outputs, double[] indicators);
}

package portsplit.master.unit;

import org.ejml.data.DMatrixSparseCSC;

/** What a passive linear unit tells besides its response, so that a step is judged before it. */
public interface ErrorBound extends LinearResponse {
  /**
   * W, row by row, after {@link #freeMean} for the same span. A change {@code δu} of the input
   * moves the end state by the energy norm {@code √(δuᵀ W δu)}.
   */
  double[] effect(double span);

  /** A bound on how fast it can change by itself, in 1/s. */
  double rate();

  /** What round-off does in a step from its present state, relative to that state. */
  double roundOff(double span);

  /**
   * After a step with this input: how fast round-off adds to the error besides, in the energy norm.
   * It is asked only now and then.
   *
   * @param scale the energy norm of the system's largest state so far
   * @param duration that of the run, which with its tolerance tells how closely to look
   */
  double drift(double[] u, double scale, double duration, double tolerance);

  /** D of {@code y = ... + D u}. */
  DMatrixSparseCSC feedthrough();

  /** Its outputs now, if its inputs were 0. */
  double[] freeOutput();

  /** The energy stored now. */
  double energy();

  /** Whether its advances have no error of their own. */
  boolean exactFlow();

  /** If they have, what sets the number of Gauss steps in one. */
  Substeps substeps();

  /** A bound on the energy norm of that error, after {@link #freeMean} for the same span. */
  double stepError(double span, double[] u);
}

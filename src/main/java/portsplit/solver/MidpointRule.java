package portsplit.solver;

import java.util.function.BiConsumer;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/**
 * Implicit midpoint steps on {@code x' = f(x)}, by Newton's method with a Jacobian that is kept.
 */
public final class MidpointRule {
  private static final double TOLERANCE = 1e-14;

  /** An iteration that stalls below this has reached the round-off of f. */
  private static final double STALLED = 1e-9;

  private static final int MOST_ITERATIONS = 30;

  /** The typical size of each state. */
  public final double[] nominals;

  /** The midpoint of the last step. */
  public final double[] middle;

  private final BiConsumer<double[], double[]> f;
  private final double[] rates;
  private final double[] peak;
  private final DMatrixRMaj residual;
  private final DMatrixRMaj change;
  private final LinearSolverDense<DMatrixRMaj> solver;
  private double factoredStep = Double.NaN;

  public MidpointRule(int size, BiConsumer<double[], double[]> f) {
    this.f = f;
    nominals = new double[size];
    middle = new double[size];
    rates = new double[size];
    peak = new double[size];
    residual = new DMatrixRMaj(size, 1);
    change = new DMatrixRMaj(size, 1);
    solver = LinearSolverFactory_DDRM.lu(size);
  }

  /** Steps x, or returns false and leaves it as it was. */
  public boolean step(double step, double[] x) {
    if (x.length == 0) {
      return true;
    }
    System.arraycopy(x, 0, middle, 0, x.length);
    boolean stale = step != factoredStep;
    double previous = Double.POSITIVE_INFINITY;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      if (stale) {
        factor(step);
      }
      f.accept(middle, rates);
      for (int i = 0; i < x.length; i++) {
        residual.data[i] = x[i] + step / 2 * rates[i] - middle[i];
      }
      solver.solve(residual, change);
      double error = 0;
      for (int i = 0; i < x.length; i++) {
        middle[i] += change.data[i];
        error =
            Math.max(
                error,
                Math.abs(change.data[i])
                    / (Math.max(peak[i], Math.abs(middle[i])) + 1e-6 * nominal(i)));
      }
      if (!Double.isFinite(error)) {
        break;
      }
      stale = !(error < previous / 4);
      if (error <= TOLERANCE || (stale && error <= STALLED)) {
        for (int i = 0; i < x.length; i++) {
          x[i] = 2 * middle[i] - x[i];
          peak[i] = Math.max(peak[i], Math.abs(x[i]));
        }
        return true;
      }
      previous = error;
    }
    factoredStep = Double.NaN;
    return false;
  }

  private double nominal(int i) {
    return nominals[i] > 0 ? nominals[i] : 1;
  }

  /** Factors {@code I - δ/2 ∂f/∂x} at the present midpoint, by forward differences. */
  private void factor(double step) {
    double[] moved = new double[rates.length];
    DMatrixRMaj matrix = CommonOps_DDRM.identity(rates.length);
    f.accept(middle, rates);
    for (int j = 0; j < rates.length; j++) {
      double kept = middle[j];
      middle[j] += 1e-7 * Math.max(Math.abs(kept), nominal(j));
      f.accept(middle, moved);
      for (int i = 0; i < rates.length; i++) {
        matrix.add(i, j, -step / 2 * (moved[i] - rates[i]) / (middle[j] - kept));
      }
      middle[j] = kept;
    }
    solver.setA(matrix);
    factoredStep = step;
  }
}

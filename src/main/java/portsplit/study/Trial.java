package portsplit.study;

import java.util.stream.IntStream;
import portsplit.master.Plan;
import portsplit.system.StepHalving;

/**
 * One run of a step study.
 *
 * @param values the compared variables at the end; empty if the run failed
 * @param residual the energy that the couplings created; NaN if it is not measured
 * @param bounded whether it is known to end with no more energy than it had and was given
 * @param seconds the time of the stepping
 * @param failure why it did not end; empty if it did
 */
@SuppressWarnings("ArrayRecordComponent") // trials are never compared
record Trial(
    Plan plan, double[] values, double residual, boolean bounded, double seconds, String failure) {
  static Trial failed(Plan plan, String failure) {
    return new Trial(plan, new double[0], Double.NaN, false, Double.NaN, failure);
  }

  boolean finished() {
    return failure.isEmpty();
  }

  /** The 2-norm of the difference; NaN if the run failed. */
  double error(double[] reference) {
    return finished() ? distance(values, reference) : Double.NaN;
  }

  static double distance(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] - b[i]).reduce(0, Math::hypot);
  }

  /** The slope of log error over log step, from a coarser trial to this one. */
  double order(Trial coarser, double[] reference) {
    double order =
        StepHalving.order(
            coarser.plan.step(), coarser.error(reference), plan.step(), error(reference));
    return Double.isFinite(order) ? order : Double.NaN;
  }
}

package portsplit.system;

import java.util.stream.DoubleStream;
import portsplit.master.Plan;
import portsplit.model.Network;

/**
 * The fixed steps that a run with a tolerance may take.
 *
 * @param interval the time between the instants at which pilot runs can be compared; it divides the
 *     time between rows
 * @param longest divides the interval, and every step divides it in turn
 */
record StepGrid(double interval, double longest) {
  private static final int FEWEST_INSTANTS = 50;

  /** To fall on the stop and on the jumps of tables is worth this many steps. */
  private static final double MOST_ALIGNED_STEPS = 20_000;

  static StepGrid of(Network network, Plan plan) {
    double duration = plan.stop() - plan.start();
    double rows = plan.rowInterval();
    double interval = rows / Math.ceil(FEWEST_INSTANTS * rows / duration - 1e-9);
    double most = MOST_ALIGNED_STEPS * interval / duration;
    long parts = 1;
    for (double time : marks(network, plan)) {
      for (long finer = parts; finer <= most; finer += parts) {
        if (Math.abs(Math.IEEEremainder(time - plan.start(), interval / finer))
            <= plan.rounding()) {
          parts = finer;
          break;
        }
      }
    }
    return new StepGrid(interval, interval / parts);
  }

  private static double[] marks(Network network, Plan plan) {
    DoubleStream jumps =
        network.inputs().stream()
            .flatMapToDouble(input -> input.signal().jumps())
            .filter(time -> time > plan.start() && time < plan.stop());
    return DoubleStream.concat(DoubleStream.of(plan.stop()), jumps).toArray();
  }

  /** The longest step of the grid that is no longer than this. */
  double atMost(double step) {
    return longest / Math.max(1, Math.ceil(longest / step - 1e-9));
  }
}

package portsplit.input.table;

/**
 * One variable of a simulation's result. A time stands twice or more at an event. Values need not
 * be finite, and the arrays may be shared.
 *
 * @param constant whether the file says that the value holds throughout, as for a parameter
 */
@SuppressWarnings("ArrayRecordComponent")
public record Trajectory(double[] times, double[] values, boolean constant) {
  /** OpenModelica may compute the time of an event a few last digits before the row above it. */
  static boolean fallsByRounding(double before, double time) {
    return time < before && before - time <= 1e-12 * Math.abs(time);
  }
}

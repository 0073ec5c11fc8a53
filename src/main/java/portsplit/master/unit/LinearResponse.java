package portsplit.master.unit;

/** The response of a linear unit, which it knows before a step: {@code ȳ = a + Z u} exactly. */
public interface LinearResponse {
  /** {@code a} of its ports for a step from now. It costs least if the span is the last horizon. */
  double[] freeMean(double time, double span);

  /** {@code Z} of its ports for that step, row by row. */
  double[] response(double span);

  /**
   * {@code Z = span/2 · Bᵀ Q B} for a kick, row by row. Its {@code a} is the unit's output. Of a
   * unit that takes no kicks, this only tells the energy that an impulse would leave.
   */
  double[] kickResponse(double span);

  /** {@code x += B span u}, while its clock stands still. */
  void kick(double span, double[] u);

  /** Advances {@code count} times by {@code span} with {@code u = 0}. */
  void advanceFreely(double time, double span, int count);
}

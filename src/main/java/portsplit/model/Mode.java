package portsplit.model;

import java.util.Map;

/**
 * A free motion {@code exp(λ t)} of a coupled system.
 *
 * @param frequency {@code |λ| / 2π}, in Hz
 * @param damping the ratio {@code -Re λ / |λ|}: 1 if it dies away without swinging
 * @param shares each unit's share of its energy, by name; NaN where that is not known
 */
public record Mode(double frequency, double damping, Map<String, Double> shares) {
  /** Whether it grows. */
  public boolean unstable() {
    return damping < 0;
  }
}

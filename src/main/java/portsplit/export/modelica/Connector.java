package portsplit.export.modelica;

import org.jspecify.annotations.Nullable;
import portsplit.model.Quantity;

/**
 * A port as a component shows it.
 *
 * @param name the physical connector, or the input of a signal pair
 * @param output the variable that holds y, which in a signal pair is a connector
 * @param takes null for a signal pair
 * @param sign -1 where u and y are minus the connector's quantities, as at the end of a spring
 * @param at the place of {@code name} on the icon
 */
record Connector(String name, String output, @Nullable Quantity takes, int sign, Drawing.Pin at) {
  /** Null for a signal pair. */
  @Nullable Domain domain() {
    return takes == null ? null : Domain.of(takes);
  }

  /**
   * Whether u is the connector's flow, so that a connection adds up the inputs, as our links do.
   */
  boolean takesFlow() {
    return takes == Quantity.FORCE || takes == Quantity.TORQUE || takes == Quantity.CURRENT;
  }

  /** What the connector has for u, less the sign. */
  String taken() {
    return takes == null ? name : side(Domain.of(takes), takesFlow());
  }

  /** What it has for y. */
  String given() {
    return takes == null ? output : side(Domain.of(takes), !takesFlow());
  }

  private String side(Domain domain, boolean flow) {
    String variable = name + "." + (flow ? domain.flow : domain.potential);
    return !flow && domain.mechanical() ? "der(" + variable + ")" : variable;
  }

  String colour() {
    return takes == null ? Domain.SIGNAL_COLOUR : Domain.of(takes).colour;
  }
}

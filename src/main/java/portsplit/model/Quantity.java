package portsplit.model;

import java.util.Locale;

/** What a port takes as its input. Its output is the other factor of the power, in SI units. */
public enum Quantity {
  /** In N; the port gives a velocity. */
  FORCE("N", "m/s"),
  /** In m/s; the port gives the force that acts on it. */
  VELOCITY("m/s", "N"),
  /** In N m; the port gives an angular velocity. */
  TORQUE("N.m", "rad/s"),
  /** In rad/s; the port gives the torque that acts on it. */
  ANGULAR_VELOCITY("rad/s", "N.m"),
  /** In V; the port gives the current that flows in. */
  VOLTAGE("V", "A"),
  /** In A, flowing in; the port gives a voltage. */
  CURRENT("A", "V");

  private final String inputUnit;
  private final String outputUnit;

  Quantity(String inputUnit, String outputUnit) {
    this.inputUnit = inputUnit;
    this.outputUnit = outputUnit;
  }

  @Internal
  public String inputUnit() {
    return inputUnit;
  }

  @Internal
  public String outputUnit() {
    return outputUnit;
  }

  /** Of its pair, the one that adds up to zero at a joint. */
  @Internal
  public Quantity force() {
    return switch (this) {
      case FORCE, VELOCITY -> FORCE;
      case TORQUE, ANGULAR_VELOCITY -> TORQUE;
      case VOLTAGE, CURRENT -> CURRENT;
    };
  }

  @Internal
  public String withArticle() {
    return this == ANGULAR_VELOCITY ? "an angular velocity" : "a " + this;
  }

  Port port(String name) {
    return new Port(name, inputUnit, outputUnit);
  }

  /** Its name in a system file. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}

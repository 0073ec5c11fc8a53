package portsplit.export.modelica;

import portsplit.model.Quantity;

/** The standard library's names for a kind of physical connector. */
enum Domain {
  TRANSLATIONAL("Mechanics.Translational", "Flange_a", "Flange_b", "s", "f", "0, 127, 0"),
  ROTATIONAL("Mechanics.Rotational", "Flange_a", "Flange_b", "phi", "tau", "0, 0, 0"),
  ELECTRICAL("Electrical.Analog", "PositivePin", "PositivePin", "v", "i", "0, 0, 255");

  static final String SIGNAL_COLOUR = "0, 0, 127";

  final String library;
  final String leftConnector;
  final String rightConnector;
  final String potential;
  final String flow;
  final String colour;

  Domain(String library, String left, String right, String potential, String flow, String colour) {
    this.library = "Modelica." + library;
    leftConnector = this.library + ".Interfaces." + left;
    rightConnector = this.library + ".Interfaces." + right;
    this.potential = potential;
    this.flow = flow;
    this.colour = colour;
  }

  static Domain of(Quantity quantity) {
    return switch (quantity) {
      case FORCE, VELOCITY -> TRANSLATIONAL;
      case TORQUE, ANGULAR_VELOCITY -> ROTATIONAL;
      case VOLTAGE, CURRENT -> ELECTRICAL;
    };
  }

  /** Whether the potential is a position, whose rate is the factor of the power. */
  boolean mechanical() {
    return this != ELECTRICAL;
  }
}

package portsplit.model;

import java.util.List;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.Entries;

/**
 * A mass-spring-damper chain. Spring {@code i} joins masses {@code i} and {@code i + 1}, the last
 * spring goes to the wall, and each damper goes to the ground.
 *
 * <p>The states are the momenta {@code p[i]} and positions {@code q[i]}, counted from 1. The ports
 * {@code head} and {@code tail} take a force on the first and the last mass and give its velocity.
 * Each parameter takes one number for all masses, or one per mass.
 */
public final class Chain implements Model {
  @Internal public static final int MOST_MASSES = Limits.STATES / 2 - 1;

  private static final Pattern STATE = Pattern.compile("([pq])\\[([1-9][0-9]{0,8})]");

  private final int masses;
  private final double[] mass;
  private final double[] stiffness;
  private final double[] damping;
  private final boolean wall;
  private final OptionalDouble coupling;
  private final boolean rotational;

  private Chain(
      int masses,
      double[] mass,
      double[] stiffness,
      double[] damping,
      boolean wall,
      OptionalDouble coupling,
      boolean rotational) {
    this.rotational = rotational;
    this.masses = masses;
    this.mass = mass;
    this.stiffness = stiffness;
    this.damping = damping;
    this.wall = wall;
    this.coupling = coupling;
  }

  /** A chain of this many masses of 1 kg, with springs of 1 N/m, no damping, and a wall. */
  public static Chain of(int masses) {
    Numbers.count("masses", masses, MOST_MASSES);
    return new Chain(
        masses,
        new double[] {1},
        new double[] {1},
        new double[] {0},
        true,
        OptionalDouble.empty(),
        false);
  }

  /** This chain with these masses, in kg. */
  public Chain mass(double... kilograms) {
    return new Chain(
        masses, checked("mass", kilograms, true), stiffness, damping, wall, coupling, rotational);
  }

  /** This chain with these spring constants, in N/m. */
  public Chain stiffness(double... values) {
    return new Chain(
        masses, mass, checked("stiffness", values, false), damping, wall, coupling, rotational);
  }

  /** This chain with these damping constants, in N s/m. */
  public Chain damping(double... values) {
    return new Chain(
        masses, mass, stiffness, checked("damping", values, false), wall, coupling, rotational);
  }

  /** This chain with or without the last spring, which goes to the wall. */
  public Chain wall(boolean present) {
    return new Chain(masses, mass, stiffness, damping, present, coupling, rotational);
  }

  /**
   * This chain with a further spring on the first mass, with the state {@code stretch} and the port
   * {@code spring}. That port gives the spring's force, and takes minus the velocity of its far
   * end.
   */
  public Chain couplingStiffness(double value) {
    Numbers.nonNegative("couplingStiffness", value);
    return new Chain(masses, mass, stiffness, damping, wall, OptionalDouble.of(value), rotational);
  }

  /**
   * This chain as a shaft of inertias, in kg m², with angles and torques; or as one that slides.
   */
  public Chain rotational(boolean turns) {
    return new Chain(masses, mass, stiffness, damping, wall, coupling, turns);
  }

  @Internal
  @Override
  public boolean rotational() {
    return rotational;
  }

  private double[] checked(String name, double[] values, boolean positive) {
    if (values.length != 1 && values.length != masses) {
      throw new InputException(
          "%s needs one number, or one for each of the %s masses, but has %s"
              .formatted(name, masses, values.length));
    }
    for (int i = 0; i < values.length; i++) {
      String entry = values.length == 1 ? name : name + "[" + (i + 1) + "]";
      if (positive) {
        Numbers.positive(entry, values[i]);
      } else {
        Numbers.nonNegative(entry, values[i]);
      }
    }
    return values.clone();
  }

  @Internal
  public int masses() {
    return masses;
  }

  @Internal
  public boolean hasWall() {
    return wall;
  }

  @Internal
  public OptionalDouble coupling() {
    return coupling;
  }

  /** Mass, stiffness and damping as they were given: each one number, or one per mass. */
  @Internal
  public List<double[]> given() {
    return List.of(mass.clone(), stiffness.clone(), damping.clone());
  }

  @Internal
  public double massAt(int i) {
    return mass[mass.length == 1 ? 0 : i];
  }

  /** The spring after mass {@code i}, counted from 0; 0 after the last mass of a free chain. */
  @Internal
  public double stiffnessAt(int i) {
    return i == masses - 1 && !wall ? 0 : stiffness[stiffness.length == 1 ? 0 : i];
  }

  @Internal
  public double dampingAt(int i) {
    return damping[damping.length == 1 ? 0 : i];
  }

  @Internal
  @Override
  public List<Variable> states() {
    return Variable.lazily(2 * masses + (coupling.isPresent() ? 1 : 0), this::state);
  }

  private Variable state(int index) {
    String position = rotational ? "rad" : "m";
    if (index == 2 * masses) {
      return new Variable("stretch", position);
    }
    String number = "[" + (index / 2 + 1) + "]";
    return index % 2 == 0
        ? new Variable("p" + number, rotational ? "N.m.s" : "N.s")
        : new Variable("q" + number, position);
  }

  @Internal
  @Override
  public int stateIndex(String name) {
    Matcher state = STATE.matcher(name);
    if (!state.matches()) {
      return name.equals("stretch") && coupling.isPresent() ? 2 * masses : -1;
    }
    int i = Integer.parseInt(state.group(2)) - 1;
    return i < masses ? 2 * i + (state.group(1).equals("q") ? 1 : 0) : -1;
  }

  @Internal
  @Override
  public List<Port> ports() {
    Quantity force = rotational ? Quantity.TORQUE : Quantity.FORCE;
    Quantity velocity = rotational ? Quantity.ANGULAR_VELOCITY : Quantity.VELOCITY;
    return List.of(force.port("head"), force.port("tail"), velocity.port("spring"))
        .subList(0, coupling.isPresent() ? 3 : 2);
  }

  @Internal
  @Override
  public DMatrixSparseCSC inputMatrix() {
    var b = new Entries(states().size(), ports().size());
    b.add(0, 0, 1);
    b.add(2 * masses - 2, 1, 1);
    if (coupling.isPresent()) {
      b.add(2 * masses, 2, 1);
    }
    return b.matrix();
  }

  @Internal
  @Override
  public Matrices matrices() {
    int n = states().size();
    var j = new Entries(n, n);
    var r = new Entries(n, n);
    var q = new Entries(n, n);
    for (int i = 0; i < masses; i++) {
      int momentum = 2 * i;
      int position = momentum + 1;
      j.add(position, momentum, 1);
      j.add(momentum, position, -1);
      r.add(momentum, momentum, dampingAt(i));
      q.add(momentum, momentum, 1 / massAt(i));
      double k = stiffnessAt(i);
      q.add(position, position, k);
      if (i + 1 < masses) {
        q.add(position + 2, position + 2, k);
        q.add(position, position + 2, -k);
        q.add(position + 2, position, -k);
      }
    }
    if (coupling.isPresent()) {
      j.add(n - 1, 0, 1);
      j.add(0, n - 1, -1);
      q.add(n - 1, n - 1, coupling.getAsDouble());
    }
    return Matrices.trusted(j.matrix(), r.matrix(), q.matrix(), inputMatrix(), states(), ports());
  }
}

package portsplit.master.integration;

import java.util.Arrays;
import java.util.Objects;
import portsplit.algebra.Legendre;
import portsplit.master.coupling.WiredUnit;
import portsplit.master.coupling.Wiring;
import portsplit.master.unit.Capabilities;
import portsplit.master.unit.Equations;
import portsplit.master.unit.Unit;
import portsplit.master.unit.UnitDescription;
import portsplit.model.RunException;

/**
 * A unit within a {@link JoinedEquations}, as the wiring inside that sees it: a function of its
 * inputs at the system's present point. What comes from outside the system is added here.
 */
final class Member implements Unit {
  /** Thrown when the equations have no value at the point. */
  static final class Undefined extends RuntimeException {
    private static final long serialVersionUID = 1;

    Undefined() {
      super(null, null, false, false);
    }
  }

  final WiredUnit wired;
  final Equations equations;

  /** Where its states begin among the system's. */
  final int first;

  /** Its inputs at the present point. */
  final double[] inputs;

  /** Whether its last evaluation had no value. */
  boolean undefined;

  /** The moments of its inputs from outside, over the present step. */
  final double[] moments;

  private final JoinedEquations system;
  private final double[] outside;

  /** For each input, how many moments come from outside, and their sum's value at the start. */
  private final int[] degrees;

  private final double[] atStart;

  Member(WiredUnit wired, int first, JoinedEquations system) {
    this.wired = wired;
    this.first = first;
    this.system = system;
    equations = Objects.requireNonNull(wired.capabilities.equations());
    inputs = new double[wired.description.inputs().size()];
    moments = new double[wired.u.length];
    outside = new double[inputs.length];
    atStart = new double[inputs.length];
    degrees = new int[inputs.length];
    for (Wiring.Feed feed : wired.feeds) {
      int input = wired.inputOf(feed.input);
      degrees[input] = Math.max(degrees[input], feed.joined ? 0 : feed.degree + 1);
    }
  }

  /** Whether any input comes from outside. */
  boolean driven() {
    return Arrays.stream(degrees).anyMatch(degree -> degree > 0);
  }

  /** Notes what comes from outside at the instant for which the wiring was last solved. */
  void noteInstant() {
    Arrays.fill(atStart, 0);
    for (Wiring.Feed feed : wired.feeds) {
      if (!feed.joined && feed.degree == 0) {
        atStart[feed.input] += feed.applied;
      }
    }
  }

  /**
   * Sets what comes from outside, given the Legendre polynomials at the point.
   *
   * @param continuous whether to add the multiple of the next polynomial that makes each input
   *     begin at its value of the step's start. That keeps its moments, and is one order better.
   */
  void follow(double[] legendre, boolean continuous) {
    for (int i = 0; i < outside.length; i++) {
      int count = degrees[i];
      double value = 0;
      double gap = atStart[i];
      for (int k = 0; k < count; k++) {
        value += moments[k * outside.length + i] * legendre[k];
        gap -= moments[k * outside.length + i] * atStart(k);
      }
      outside[i] = continuous && count > 0 ? value + gap * legendre[count] / atStart(count) : value;
    }
  }

  private static double atStart(int degree) {
    return degree % 2 == 0 ? Legendre.atEnd(degree) : -Legendre.atEnd(degree);
  }

  /** Evaluates the system's present point, with these inputs from inside. */
  void evaluate(double[] inside, boolean whole) {
    add(inside);
    try {
      undefined = !equations.evaluate(system.time, system.point, first, inputs, whole);
    } catch (RunException e) {
      throw wired.blamed(e);
    }
    if (undefined) {
      throw new Undefined();
    }
  }

  private void add(double[] inside) {
    for (int i = 0; i < inputs.length; i++) {
      inputs[i] = outside[i] + inside[i];
    }
  }

  @Override
  public double[] outputAt(double[] inside) {
    evaluate(inside, true);
    return equations.outputs;
  }

  @Override
  public boolean takeEvent(double[] inside) {
    add(inside);
    try {
      boolean taken = wired.unit.takeEvent(inputs);
      System.arraycopy(equations.states, 0, system.point, first, equations.states.length);
      return taken;
    } catch (RunException e) {
      throw wired.blamed(e);
    }
  }

  @Override
  public UnitDescription description() {
    return wired.description;
  }

  @Override
  public Capabilities capabilities() {
    return Capabilities.NONE.with(Capabilities.Trait.FEEDTHROUGH);
  }

  @Override
  public double[] output() {
    return wired.unit.output();
  }

  @Override
  public void commit(double time, double span, double[] u, double horizon) {
    throw new IllegalStateException("a member moves with its system");
  }

  @Override
  public double[] mean() {
    return equations.mean;
  }
}

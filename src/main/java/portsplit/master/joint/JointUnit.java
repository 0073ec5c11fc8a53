package portsplit.master.joint;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import portsplit.master.unit.Capabilities;
import portsplit.master.unit.Capabilities.Trait;
import portsplit.master.unit.Unit;
import portsplit.master.unit.UnitDescription;
import portsplit.model.JointLaw;
import portsplit.model.JointSpec;
import portsplit.model.Method;
import portsplit.model.Numbers;
import portsplit.model.Quantity;
import portsplit.model.RunException;
import portsplit.model.Variable;

/**
 * A joint as the wiring sees it: a unit with a port for each row, which takes the row's speed and
 * gives its force. In a coupled stage {@link JointSolver} finds those forces.
 */
public final class JointUnit implements Unit {
  public final JointSpec spec;
  final int size;

  /** None if it is rigid. */
  final JointRow[] rows;

  /** The moments of the forces in the step in hand. */
  final double[] mean;

  /** Whether the solver sets those, as it does in every scheme with the guarantee. */
  boolean solved;

  /** If it is rigid, its forces at both ends of the step in hand, as well as they are known. */
  final double[] startForce;

  final double[] endForce;

  /** If it is rigid, the speeds that the next step is to remove. */
  final double[] slip;

  /** The forces now, and then zeros for the higher moments. */
  final double[] force;

  private final UnitDescription description;
  private final List<Variable> variables = new ArrayList<>(LEDGER);
  private final int moments;
  private final int exchanged;
  private final double[] ledger = new double[LEDGER.size()];
  private final double[] shown;
  private final double[] before;
  private final double[] speed;
  private final double[] response;
  private final double[] slopes;
  private double lastSpan;
  private double now;

  /** It has as many moments as the poorest of its ends, and exchanges the first of them. */
  JointUnit(JointSpec spec, int moments, int exchanged, double start) {
    this.spec = spec;
    this.moments = moments;
    this.exchanged = exchanged;
    now = start;
    size = spec.rows().size();
    JointLaw law = spec.law();
    rows = new JointRow[law == null ? 0 : size];
    for (int i = 0; law != null && i < size; i++) {
      rows[i] = new JointRow(law);
      rows[i].stretch = spec.stretch(i, 0);
    }
    mean = new double[moments * size];
    force = new double[mean.length];
    shown = new double[mean.length];
    startForce = new double[size];
    endForce = new double[size];
    slip = new double[size];
    before = new double[size];
    speed = new double[exchanged];
    response = new double[exchanged];
    slopes = new double[exchanged * exchanged];
    description = describe();
  }

  private UnitDescription describe() {
    Quantity given = spec.force();
    List<UnitDescription.Input> inputs = new ArrayList<>();
    List<UnitDescription.Output> outputs = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      var own = new Variable(spec.variable("force", i), given == null ? "" : given.inputUnit());
      variables.add(own);
      inputs.add(UnitDescription.Input.of(new Variable(spec.variable("speed", i), "")));
      List<Integer> needs = rigid() ? List.of() : List.of(i);
      outputs.add(new UnitDescription.Output(own, own.name(), 1, false, true, needs));
    }
    String length = given == Quantity.FORCE ? "m" : given == Quantity.TORQUE ? "rad" : "";
    for (int i = 0; i < rows.length; i++) {
      variables.add(new Variable(spec.variable("stretch", i), length));
    }
    List<String> ports = IntStream.range(0, size).mapToObj(i -> spec.variable("row", i)).toList();
    return new UnitDescription(
        spec.name(), Method.CONTRACT, ports, inputs, outputs, true, false, false, false);
  }

  public boolean rigid() {
    return rows.length == 0;
  }

  /** Whether it cannot amplify an error. */
  public boolean linear() {
    JointLaw law = spec.law();
    return law == null || law.linear();
  }

  /** Whether it is known to make no energy. */
  public boolean passive() {
    JointLaw law = spec.law();
    return law == null || law.passive();
  }

  @Override
  public UnitDescription description() {
    return description;
  }

  @Override
  public Capabilities capabilities() {
    return Capabilities.NONE
        .withMoments(moments)
        .with(Trait.PASSIVE)
        .with(Trait.FEEDTHROUGH, !rigid());
  }

  @Override
  public double[] initialOutput(double[] u) {
    for (int i = 0; i < rows.length; i++) {
      force[i] = forceAt(i, Double.isNaN(u[i]) ? 0 : u[i]);
    }
    return force;
  }

  @Override
  public double[] output() {
    return force;
  }

  @Override
  public double[] outputAt(double[] u) {
    for (int i = 0; i < size; i++) {
      shown[i] = forceAt(i, u[i]);
    }
    return shown;
  }

  double forceAt(int row, double w) {
    try {
      return rigid() ? force[row] : rows[row].force(w);
    } catch (RuntimeException e) {
      throw failure(e);
    }
  }

  /** Runs something that evaluates its law. */
  void evaluating(Runnable work) {
    try {
      work.run();
    } catch (RuntimeException e) {
      throw failure(e);
    }
  }

  private RuntimeException failure(RuntimeException cause) {
    return passive()
        ? cause
        : new RunException(
                "the function of %s failed at t = %s s: %s"
                    .formatted(spec.title(), Numbers.text(now), cause),
                cause)
            .inherent();
  }

  @Override
  public void commit(double time, double span, double[] u, double horizon) {
    now = time + span;
    for (int i = 0; i < rows.length; i++) {
      double last = 0;
      for (int k = 0; k < exchanged; k++) {
        speed[k] = u[k * size + i];
        last += Math.sqrt(2 * k + 1) * speed[k];
      }
      JointRow row = rows[i];
      evaluating(() -> row.respond(span, speed, response, 0, exchanged, slopes, 0));
      for (int k = 0; k < exchanged && !solved; k++) {
        mean[k * size + i] = response[k];
      }
      rows[i].stretch += span * speed[0];
      rows[i].grip = rows[i].endGrip;
      ledger[2] += rows[i].loss;
      force[i] = forceAt(i, last);
    }
    double work = 0;
    for (int slot = 0; slot < exchanged * size; slot++) {
      work += span * u[slot] * mean[slot];
    }
    ledger[1] += work;
    if (rigid()) {
      ledger[2] += work; // that of removing a slip
      // A mean belongs to the middle of its step, so it is carried on from the one before.
      double ahead = moments == 1 && lastSpan > 0 ? span / (span + lastSpan) : 0;
      for (int i = 0; i < size; i++) {
        force[i] = endForce[i] + ahead * (mean[i] - before[i]);
        before[i] = mean[i];
      }
    }
    lastSpan = span;
  }

  /**
   * The law's slopes in this row now, at this speed. Friction holds, as its spring. A rigid row has
   * a slope of 1 by its force.
   */
  public JointLaw.Point slopes(int row, double w) {
    JointLaw law = spec.law();
    var point = new JointLaw.Point();
    if (law == null) {
      point.byStretch = 1;
      return point;
    }
    law.at(rows[row].stretch, w, point);
    point.byStretch += law.frictionStiffness();
    return point;
  }

  /** Books the energy that an impact has taken from its ends. */
  void absorb(double energy) {
    ledger[1] += energy;
    ledger[2] += energy;
  }

  @Override
  public double[] mean() {
    return mean;
  }

  @Override
  public double[] ledger() {
    ledger[0] = 0;
    for (JointRow row : rows) {
      ledger[0] += row.energy();
    }
    return ledger;
  }

  @Override
  public List<Variable> variables() {
    return variables;
  }

  @Override
  public int usualVariables() {
    return variables.size();
  }

  @Override
  public Probe probe(int[] chosen) {
    return probe(chosen, new double[size]);
  }

  @Override
  public Probe probe(int[] chosen, double[] inputs) {
    return (values, at) -> {
      for (int i = 0; i < chosen.length; i++) {
        int own = chosen[i] - LEDGER.size();
        values[at + i] =
            own < 0
                ? ledger()[chosen[i]]
                : own < size ? forceAt(own, inputs[own]) : rows[own - size].stretch;
      }
    };
  }
}

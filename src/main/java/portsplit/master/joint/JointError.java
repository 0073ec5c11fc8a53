package portsplit.master.joint;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleBiFunction;
import portsplit.algebra.Legendre;
import portsplit.master.coupling.PortSystem;
import portsplit.master.coupling.WiredUnit;
import portsplit.master.coupling.Wiring;
import portsplit.master.unit.Refusal;
import portsplit.master.unit.Unit;
import portsplit.model.JointLaw;

/** The joints' part in judging a step by a second solution with twice the moments. */
public final class JointError {
  private final JointSolver fine;
  private final JointSolver.Block[] blocks;

  /** For each row: the speeds that the run has given its joint, and its slider's force then. */
  private final double[][] speeds;

  private final double[] grips;

  /** For each row, the energy norm of a unit impulse between its ends. */
  private final double[] reach;

  /** The solver is that of the finer wiring; the function gives the reach of one of its ports. */
  public JointError(
      JointSolver fine, Wiring coarse, ToDoubleBiFunction<WiredUnit, Integer> ofPort) {
    this.fine = fine;
    blocks = fine.blocks;
    Map<Unit, double[]> inputs = new HashMap<>();
    Arrays.stream(coarse.units).forEach(wired -> inputs.put(wired.unit, wired.u));
    speeds = new double[blocks.length][];
    grips = new double[blocks.length];
    reach = new double[blocks.length];
    for (int i = 0; i < blocks.length; i++) {
      speeds[i] = Objects.requireNonNull(inputs.get(blocks[i].joint()));
      for (Wiring.Term end : fine.ends(blocks[i])) {
        reach[i] += ofPort.applyAsDouble(end.source, end.output);
      }
    }
  }

  /**
   * Solves the system for the difference from the run's solution, and returns the square of the
   * energy norm of that difference in the joints' own states; infinity if there is no solution.
   */
  public double solve(PortSystem system, double[] outputs, double time, double span) {
    for (int i = 0; i < blocks.length; i++) {
      fine.base(blocks[i], speeds[i]);
      grips[i] = blocks[i].joint().rigid() ? 0 : row(i).endGrip;
    }
    fine.clearForces(outputs);
    system.addDrives(time, span, outputs);
    system.solve(outputs);
    try {
      fine.iterate(system, outputs, time, span);
    } catch (Refusal refusal) {
      return Double.POSITIVE_INFINITY;
    }
    double squares = 0;
    for (int i = 0; i < blocks.length; i++) {
      JointLaw law = blocks[i].joint().spec.law();
      if (law != null) {
        double stretch = span * (fine.w[blocks[i].first()] - speeds[i][blocks[i].row()]);
        double grip = row(i).endGrip - grips[i];
        squares += row(i).stiffest * stretch * stretch;
        squares += grip == 0 ? 0 : grip * grip / law.frictionStiffness();
      }
    }
    return squares;
  }

  private JointRow row(int i) {
    return blocks[i].joint().rows[blocks[i].row()];
  }

  /**
   * The effect of motion that even the finer moments do not resolve.
   *
   * @param gaps for each wired output, how far its polynomial starts from its value
   * @param rate how fast the system can change without its joints
   */
  public double unresolved(double[] gaps, double span, double rate) {
    double sum = 0;
    for (int i = 0; i < blocks.length; i++) {
      JointUnit joint = blocks[i].joint();
      JointLaw law = joint.spec.law();
      double gap = 0;
      double speed = 0;
      for (Wiring.Term end : fine.ends(blocks[i])) {
        gap += end.gain * gaps[end.column];
        speed += law == null ? 0 : end.gain * end.source.unit.output()[end.output];
      }
      if (reach[i] == 0) {
        continue;
      }
      // However stiff it is, a joint can do no more than stop its slip. A rigid one does just that,
      // by the impact that ends each step.
      double effect = (2 / span + (law == null ? 0 : rate)) / reach[i] * Math.abs(gap);
      double own = 0;
      if (law != null) {
        double root = Math.sqrt(row(i).stiffest);
        double damping = law.linear() ? law.damping() : 0;
        double jump = joint.forceAt(blocks[i].row(), speed) - joint.startForce[blocks[i].row()];
        own = root * reach[i] + damping * reach[i] * reach[i];
        effect = Math.min(effect, own / reach[i] * Math.abs(gap)) + reach[i] * Math.abs(jump);
      }
      sum += span * effect * Legendre.tail(blocks[i].count(), (rate + own) * span);
    }
    return sum;
  }
}

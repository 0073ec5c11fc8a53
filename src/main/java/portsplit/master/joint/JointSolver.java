package portsplit.master.joint;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;
import portsplit.algebra.Entries;
import portsplit.algebra.Legendre;
import portsplit.master.coupling.PortSystem;
import portsplit.master.coupling.WiredUnit;
import portsplit.master.coupling.Wiring;
import portsplit.master.unit.Refusal;
import portsplit.model.Numbers;
import portsplit.model.RunException;

/**
 * Finds the joints' forces in a coupled stage. All else is linear in them, or has been linearised:
 * {@code w = w₀ + Z (f - f₀)}. So Newton's method has only the moments of each row as unknowns:
 * those of its speed if it has a law, and those of its force if it is rigid.
 */
public final class JointSolver {
  private static final double TOLERANCE = 1e-10;

  /** Of the largest speed, this share is round-off in any other. */
  private static final double CROSSTALK = 1e-14;

  /** Full steps find the way out of a stiff stop, but can cycle around friction. */
  private static final int FULL_STEPS = 6;

  private static final int MOST_STEPS = 80;
  private static final double LEAST_DAMPING = 1e-9;

  /** A row of a joint, and where its moments stand among the unknowns. */
  record Block(WiredUnit wired, JointUnit joint, int row, int first, int count, int firstSlope) {
    int slot(int degree) {
      return degree * joint.size + row;
    }
  }

  final Block[] blocks;

  // The moments of all rows in the last solution.
  final double[] w;
  final double[] f;

  private final int size;
  private final boolean linear;
  private final Map<PortSystem, JointMatrix> matrices = new WeakHashMap<>();

  /** For each unknown, the place of its force among the wired outputs, and its speed's terms. */
  private final int[] columns;

  private final Wiring.Term[][] terms;
  private final double[] w0;
  private final double[] f0;
  private final double[] slopes;
  private final double[] residual;
  private final double[] change;
  private final double[] step;
  private final double[] from;
  private final double[] outputChange;

  private JointSolver(Wiring wiring) {
    List<Block> found = new ArrayList<>();
    int next = 0;
    int nextSlope = 0;
    for (WiredUnit wired : wiring.units) {
      if (wired.unit instanceof JointUnit joint) {
        int count = 1 + Arrays.stream(wired.terms).mapToInt(term -> term.degree).max().orElse(0);
        for (int row = 0; row < joint.size; row++) {
          found.add(new Block(wired, joint, row, next, count, nextSlope));
          next += count;
          nextSlope += count * count;
        }
      }
    }
    blocks = found.toArray(Block[]::new);
    size = next;
    linear = found.stream().allMatch(block -> block.joint.linear());
    columns = new int[size];
    terms = new Wiring.Term[size][];
    for (Block block : blocks) {
      for (int k = 0; k < block.count; k++) {
        int slot = block.slot(k);
        columns[block.first + k] = block.wired.column(slot);
        terms[block.first + k] =
            Arrays.stream(block.wired.terms)
                .filter(t -> t.input == slot)
                .toArray(Wiring.Term[]::new);
      }
    }
    w = new double[size];
    f = new double[size];
    w0 = new double[size];
    f0 = new double[size];
    slopes = new double[nextSlope];
    residual = new double[size];
    change = new double[size];
    step = new double[size];
    from = new double[size];
    outputChange = new double[wiring.size];
  }

  /** Null if the wiring has no joints. */
  public static @Nullable JointSolver of(Wiring wiring) {
    return Arrays.stream(wiring.units).anyMatch(WiredUnit::isJoint)
        ? new JointSolver(wiring)
        : null;
  }

  /** The ends of a row, as the terms of its mean speed. */
  Wiring.Term[] ends(Block block) {
    return terms[block.first];
  }

  /** Copies the forces from one array of wired outputs to another. */
  public void copyForces(double[] source, double[] target) {
    for (int column : columns) {
      target[column] = source[column];
    }
  }

  public void clearForces(double[] outputs) {
    for (int column : columns) {
      outputs[column] = 0;
    }
  }

  /**
   * Changes the forces among these outputs, which solve the system, until they also meet the
   * joints' laws. The other outputs follow.
   *
   * @throws Refusal if the iteration does not converge
   */
  public void solve(PortSystem system, double[] outputs, double time, double span) {
    Arrays.fill(w0, 0);
    Arrays.fill(f0, 0);
    iterate(system, outputs, time, span);
    for (Block block : blocks) {
      block.joint.solved = true;
      for (int k = 0; k < block.count; k++) {
        block.joint.mean[block.slot(k)] = f[block.first + k];
      }
    }
  }

  /** Sets the speed and force of a row in the solution that {@link #iterate} adds to. */
  void base(Block block, double[] speeds) {
    for (int k = 0; k < block.count; k++) {
      w0[block.first + k] = speeds[block.slot(k)];
      f0[block.first + k] = block.joint.mean[block.slot(k)];
    }
  }

  void iterate(PortSystem system, double[] outputs, double time, double span) {
    JointMatrix matrix = matrices.computeIfAbsent(system, this::matrix);
    for (int i = 0; i < size; i++) {
      w0[i] += speed(i, outputs);
      f0[i] += outputs[columns[i]];
    }
    begin();
    double norm = evaluate(matrix, span);
    for (int steps = 1; ; steps++) {
      System.arraycopy(residual, 0, step, 0, size);
      boolean solved = Double.isFinite(norm) && matrix.solve(slopes, step);
      if (solved && (linear || converged())) {
        break;
      } else if (!solved || steps == MOST_STEPS) {
        throw refusal(time);
      }
      norm = move(matrix, span, steps > FULL_STEPS ? norm : Double.POSITIVE_INFINITY, time);
    }
    finish();
    Arrays.fill(outputChange, 0);
    for (int i = 0; i < size; i++) {
      outputChange[columns[i]] = f[i] - f0[i];
    }
    system.solve(outputChange);
    for (int i = 0; i < outputs.length; i++) {
      outputs[i] += outputChange[i];
    }
  }

  private double speed(int unknown, double[] outputs) {
    double sum = 0;
    for (Wiring.Term term : terms[unknown]) {
      sum += term.gain * outputs[term.column];
    }
    return sum;
  }

  private JointMatrix matrix(PortSystem system) {
    var z = new Entries(size, size);
    for (int j = 0; j < size; j++) {
      Arrays.fill(outputChange, 0);
      outputChange[columns[j]] = 1;
      system.solve(outputChange);
      for (int i = 0; i < size; i++) {
        z.add(i, j, speed(i, outputChange));
      }
    }
    return new JointMatrix(z.matrix(), blocks);
  }

  /**
   * A rigid row's speed has no moments. If it starts with a slip, the last one is what makes a
   * polynomial from there end at 0.
   */
  private void begin() {
    System.arraycopy(w0, 0, w, 0, size);
    System.arraycopy(f0, 0, f, 0, size);
    for (Block block : blocks) {
      if (block.joint.rigid()) {
        int last = block.count - 1;
        Arrays.fill(w, block.first, block.first + last, 0);
        w[block.first + last] =
            (last % 2 == 0 ? 0.5 : -0.5) * block.joint.slip[block.row] / Legendre.atEnd(last);
      }
    }
  }

  /** Finds the laws' forces and {@code w₀ + Z (f - f₀) - w}, and returns the square of that. */
  private double evaluate(JointMatrix matrix, double span) {
    for (Block block : blocks) {
      if (!block.joint.rigid()) {
        JointRow row = block.joint.rows[block.row];
        block.joint.evaluating(
            () -> row.respond(span, w, f, block.first, block.count, slopes, block.firstSlope));
      }
    }
    for (int i = 0; i < size; i++) {
      residual[i] = w0[i] - w[i];
      change[i] = f[i] - f0[i];
    }
    matrix.addSpeeds(change, residual);
    double norm = 0;
    for (double miss : residual) {
      norm += miss * miss;
    }
    return norm;
  }

  /** Takes as much of the step as brings the residual below this norm, and returns its own. */
  private double move(JointMatrix matrix, double span, double norm, double time) {
    for (Block block : blocks) {
      System.arraycopy(unknowns(block), block.first, from, block.first, block.count);
    }
    for (double damping = 1; damping > LEAST_DAMPING; damping /= 2) {
      for (Block block : blocks) {
        for (int i = block.first; i < block.first + block.count; i++) {
          unknowns(block)[i] = from[i] + damping * step[i];
        }
      }
      double reached = evaluate(matrix, span);
      if (reached < (1 - damping / 2) * norm) {
        return reached;
      }
    }
    throw refusal(time);
  }

  private double[] unknowns(Block block) {
    return block.joint.rigid() ? f : w;
  }

  private boolean converged() {
    double largest = 0;
    for (int i = 0; i < size; i++) {
      largest = Math.max(largest, Math.abs(w[i]) + Math.abs(w0[i]));
    }
    for (Block block : blocks) {
      double scale = 0;
      double moved = 0;
      for (int i = block.first; i < block.first + block.count && !block.joint.rigid(); i++) {
        scale = Math.max(scale, Math.abs(w[i]));
        moved = Math.max(moved, Math.abs(step[i]));
      }
      if (moved > TOLERANCE * scale + CROSSTALK * largest + noise(block)) {
        return false;
      }
    }
    return true;
  }

  /** The speed that the last digits of a row's force and stretch are worth. */
  private double noise(Block block) {
    return block.joint.rigid() ? 0 : block.joint.rows[block.row].noise;
  }

  /**
   * The last step moves the forces along their slopes. A stiff law would turn the last digit of a
   * speed into a force that the linear units do not agree with.
   */
  private void finish() {
    for (Block block : blocks) {
      int first = block.first;
      double start = 0;
      double end = 0;
      for (int k = 0; k < block.count; k++) {
        unknowns(block)[first + k] += step[first + k];
        for (int j = 0; j < block.count && !block.joint.rigid(); j++) {
          f[first + k] += slopes[block.firstSlope + k * block.count + j] * step[first + j];
        }
        double atEnd = Legendre.atEnd(k) * f[first + k];
        start += k % 2 == 0 ? atEnd : -atEnd;
        end += atEnd;
      }
      block.joint.startForce[block.row] = start;
      block.joint.endForce[block.row] = end;
    }
  }

  private Refusal refusal(double time) {
    Block worst = blocks[0];
    for (Block block : blocks) {
      worst = Math.abs(residual[block.first]) <= Math.abs(residual[worst.first]) ? worst : block;
    }
    String at = " at t = " + Numbers.text(time) + " s";
    String title = worst.joint.spec.title();
    return new Refusal(
        !Double.isFinite(f[worst.first])
            ? new RunException("the force of " + title + " is not a finite number" + at)
            : worst.joint.rigid()
                ? new RunException("no force can hold " + title + " together" + at)
                    .advising(
                        "Check that no other joint holds the same motion, and that an FMU at"
                            + " it can repeat a step, as with method = \"snapshot\"")
                : new RunException("the iteration for " + title + " does not converge" + at)
                    .advising("Try a shorter step, or a softer law"));
  }
}

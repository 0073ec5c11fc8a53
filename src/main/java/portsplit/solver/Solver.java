package portsplit.solver;

import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import portsplit.model.Chain;
import portsplit.model.Model;

/**
 * One unit's state, and implicit midpoint steps on it: {@code (I - δ/2 A) x̄ = x + δ/2 B u}, then
 * {@code x = 2 x̄ - x}. A step loses {@code δ (Q x̄)ᵀ R (Q x̄)} and has the mean output {@code Bᵀ Q
 * x̄}. The C runtime has the same solvers.
 */
public abstract class Solver {
  /**
   * Adding and subtracting this turns sizes below 1e-136 into 0. A pulse in a long chain would
   * otherwise decay into subnormal numbers, which many processors handle very slowly.
   */
  private static final double TINY = 0x1p-400;

  private record Prepared(double step, int count, Propagator propagator) {}

  /** The state, in a layout that the solver chooses; by default one row in the model's order. */
  final double[][] rows;

  final Model model;
  private final int ports;
  private final int size;
  private final @Nullable Prepared[] prepared = new Prepared[2];
  private int oldest;
  private double factoredStep = Double.NaN;
  private double[][] saved = {};

  Solver(Model model, double[][] rows) {
    this.model = model;
    this.rows = rows;
    ports = model.ports().size();
    size = model.states().size() + ports;
  }

  /** The fastest solver for this model, at rest. */
  public static Solver of(Model model) {
    if (model instanceof Chain chain) {
      return chain.masses() > LongChainSolver.THRESHOLD
          ? new LongChainSolver(chain)
          : new ShortChainSolver(chain);
    }
    return new SparseSolver(model.matrices());
  }

  static double flush(double value) {
    return (value + TINY) - TINY;
  }

  public double state(int index) {
    return rows[0][index];
  }

  public void setState(int index, double value) {
    rows[0][index] = value;
  }

  /** Sets the start values that are not 0, and makes them meet any constraints. */
  public void start(Map<Integer, Double> initial) {
    initial.forEach(this::setState);
    if (!model.plain()) {
      model.matrices().pencil().meetConstraints(rows[0]);
    }
  }

  public abstract double energy();

  /** Writes y, less any feedthrough. */
  public abstract void output(double[] y);

  /** Prepares for steps of this length. */
  abstract void factor(double step);

  /** Takes one step, adds its mean output to {@code sum}, and returns the energy lost. */
  abstract double step(double step, double[] u, double[] sum);

  /** Takes {@code count} steps with {@code u} held, writes ȳ, and returns the energy lost. */
  public final double advance(double step, int count, double[] u, double[] mean) {
    return model.plain() && Propagator.pays(size, count)
        ? propagator(step, count).advance(rows[0], u, mean)
        : stepwise(step, count, u, mean);
  }

  final double stepwise(double step, int count, double[] u, double[] mean) {
    if (step != factoredStep) {
      factor(step);
      factoredStep = step;
    }
    Arrays.fill(mean, 0);
    double loss = 0;
    for (int i = 0; i < count; i++) {
      loss += step(step, u, mean);
    }
    for (int port = 0; port < ports; port++) {
      mean[port] /= count;
    }
    return loss;
  }

  /** Two are kept, since {@code strang} alternates between half and whole free steps. */
  private Propagator propagator(double step, int count) {
    for (Prepared kept : prepared) {
      if (kept != null && kept.step == step && kept.count == count) {
        return kept.propagator;
      }
    }
    double[] state = rows[0].clone();
    Propagator made = Propagator.ofMidpointSteps(this, step, count);
    System.arraycopy(state, 0, rows[0], 0, state.length);
    prepared[oldest] = new Prepared(step, count, made);
    oldest = 1 - oldest;
    return made;
  }

  /** Writes the ȳ of such an advance, and does not move. */
  public final void preview(double step, int count, double[] u, double[] mean) {
    save();
    advance(step, count, u, mean);
    copy(saved, rows);
  }

  /** Runs an experiment on the state 0, and then puts the state back. */
  public final void fromRest(Runnable experiment) {
    save();
    Arrays.stream(rows).forEach(row -> Arrays.fill(row, 0));
    experiment.run();
    copy(saved, rows);
  }

  private void save() {
    if (saved.length == 0) {
      saved = new double[rows.length][rows[0].length];
    }
    copy(rows, saved);
  }

  private static void copy(double[][] from, double[][] to) {
    for (int r = 0; r < from.length; r++) {
      System.arraycopy(from[r], 0, to[r], 0, from[r].length);
    }
  }
}

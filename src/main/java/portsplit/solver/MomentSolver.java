package portsplit.solver;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import portsplit.algebra.Legendre;
import portsplit.algebra.RecentValues;
import portsplit.algebra.Sparse;
import portsplit.model.Chain;
import portsplit.model.Matrices;
import portsplit.model.Model;
import portsplit.model.Pencil;
import portsplit.model.RunException;
import portsplit.model.Structure;

/**
 * Advances a model under a polynomial input, and gives the same moments of its output: by the exact
 * flow if it is small, and else by Gauss steps. Moment k of a port stands at {@code k · ports +
 * port}. This is the plain form of what the C runtime does.
 */
public final class MomentSolver {
  private static final int MOST_EXACT = 192;

  /** Modes that act on each other are dense anyway, and too stiff for Gauss steps. */
  private static final int MOST_EXACT_MODAL = 1500;

  /** For a step times the rate above this, the doublings' round-off would show in the energy. */
  private static final double BALANCED_BEYOND = 128;

  private static final int HALVINGS_AHEAD = 5;

  /** The holder of the state. */
  public final Solver solver;

  private final Pencil pencil;
  private final int moments;
  private final int ports;
  private final double rate;
  private final boolean exact;
  private final @Nullable ModalFlow modes;
  private final RecentValues<Flow> flows = new RecentValues<>(32, this::flow);
  private final RecentValues<Propagator> propagators =
      new RecentValues<>(32, span -> Propagator.of(flows.get(span)));
  private final RecentValues<GaussStep> steps;
  private final RecentValues<double[][][]> restrictions;
  private final double[][] piece;
  private final double[] scratch;
  private final double[] effort;

  public MomentSolver(Model model, int moments) {
    this.moments = moments;
    Matrices matrices = model.matrices();
    ports = model.ports().size();
    Structure modal = Structure.of(model).filter(s -> s.origin().isPresent()).orElse(null);
    modes = modal != null && modal.decoupled() ? new ModalFlow(modal, moments) : null;
    exact =
        modes != null
            || model.states().size() + Legendre.POINTS * ports
                <= (modal == null ? MOST_EXACT : MOST_EXACT_MODAL);
    SparseSolver holder =
        model instanceof Chain chain && (exact || StretchSolver.uneven(chain))
            ? new StretchSolver(chain)
            : new SparseSolver(matrices);
    solver = holder;
    pencil = holder.pencil;
    rate = modes == null ? matrices.pencil().rate() : modes.rate();
    steps = new RecentValues<>(3, length -> new GaussStep(pencil, moments, length));
    restrictions =
        new RecentValues<>(
            3,
            parts ->
                IntStream.range(0, (int) parts)
                    .mapToObj(i -> Legendre.restriction(moments, i, (int) parts))
                    .toArray(double[][][]::new));
    piece = new double[moments][ports];
    scratch = new double[pencil.a.numCols];
    effort = new double[pencil.w.numCols];
  }

  /** A bound on the energy norm of {@code A}. */
  public double rate() {
    return rate;
  }

  /**
   * For modes that do not act on each other: how fast the error in their frequencies adds to that
   * of the present state. What decays within the given time leaves no lasting error.
   */
  public OptionalDouble modalDrift(double time) {
    return modes == null
        ? OptionalDouble.empty()
        : OptionalDouble.of(modes.drift(solver.rows[0], time));
  }

  public boolean exact() {
    return exact;
  }

  private Flow flow(double span) {
    if (!Double.isFinite(span * rate)) {
      throw new RunException("a step of " + span + " s takes the matrices out of range");
    }
    if (span * rate <= 1 && flows.has(2 * span) && !flows.has(span / 2)) {
      // Error control is halving its steps, and a doubling costs far less than a Gauss step.
      for (int k = HALVINGS_AHEAD; k > 0; k--) {
        flows.get(Math.scalb(span, -k));
      }
    }
    if (span * rate <= 1 && !flows.has(span / 2)) {
      return Flow.ofShortStep(pencil, moments, span);
    }
    Flow flow = flows.get(span / 2).doubled(moments);
    return span * rate > BALANCED_BEYOND && !pencil.constrained() ? flow.balanced(pencil.h) : flow;
  }

  /** Advances in this many Gauss steps, writes ȳ, and returns the energy lost. */
  public double advance(double span, int count, double[] u, double[] mean) {
    if (solver instanceof StretchSolver stretches) {
      stretches.moved();
    }
    return advance(solver.rows[0], span, count, u, mean);
  }

  /** Writes the ȳ of such an advance, and does not move. */
  public void preview(double span, int count, double[] u, double[] mean) {
    if (modes != null) {
      modes.advance(solver.rows[0], span, u, mean, false);
      return;
    }
    System.arraycopy(solver.rows[0], 0, scratch, 0, scratch.length);
    advance(scratch, span, count, u, mean);
  }

  private double advance(double[] x, double span, int count, double[] u, double[] mean) {
    if (modes != null) {
      return modes.advance(x, span, u, mean, true);
    } else if (exact()) {
      double loss = propagators.get(span).advance(x, u, mean);
      pencil.meetConstraints(x);
      return loss;
    }
    GaussStep gauss = steps.get(span / count);
    Arrays.fill(mean, 0);
    double loss = 0;
    for (double[][] restriction : restrictions.get(count)) {
      gauss.solve(x, restricted(restriction, u));
      for (int k = 0; k < moments; k++) {
        pencil.efforts(gauss.x[k], piece[k], effort);
        loss += span / count * Sparse.form(pencil.w, effort);
        for (int port = 0; port < ports; port++) {
          double output = pencil.output(port, gauss.x[k], piece[k]) / count;
          for (int l = k; l < moments; l++) {
            mean[l * ports + port] += restriction[k][l] * output;
          }
        }
      }
      for (int i = 0; i < x.length; i++) {
        x[i] = Solver.flush(x[i] + gauss.f[0][i]);
      }
      pencil.meetConstraints(x);
    }
    return loss;
  }

  private double[][] restricted(double[][] restriction, double[] u) {
    for (int k = 0; k < moments; k++) {
      for (int port = 0; port < ports; port++) {
        piece[k][port] = 0;
        for (int l = k; l < moments; l++) {
          piece[k][port] += restriction[k][l] * u[l * ports + port];
        }
      }
    }
    return piece;
  }

  /** Writes Z and {@code W = Γᵀ Q Γ} row by row, where {@code Γ u} is the end state from rest. */
  public void respond(double span, int count, double[] z, double[] w) {
    if (modes != null) {
      modes.respond(span, z, w);
      return;
    }
    int size = moments * ports;
    double[][] ends = new double[size][scratch.length];
    double[] column = new double[size];
    for (int j = 0; j < size; j++) {
      double[] u = new double[size];
      u[j] = 1;
      advance(ends[j], span, count, u, column);
      Arrays.fill(effort, 0);
      Sparse.addProduct(1, pencil.h, ends[j], effort);
      for (int i = 0; i < size; i++) {
        z[i * size + j] = column[i];
      }
      for (int i = 0; i <= j; i++) {
        double product = 0;
        for (int state = 0; state < scratch.length; state++) {
          product += ends[i][state] * effort[state];
        }
        w[i * size + j] = product;
        w[j * size + i] = product;
      }
    }
  }

  /**
   * A bound on the energy norm of the Gauss steps' error. Taking the top coefficient twice scales a
   * mode by over a quarter of {@code |R(z) - exp z|}, for all z in the left half plane. The highest
   * derivatives never grow, so the first step bounds the others.
   */
  public double stepError(double span, int count, double[] u) {
    GaussStep gauss = steps.get(span / count);
    gauss.solve(solver.rows[0], restricted(restrictions.get(count)[0], u));
    gauss.top(scratch);
    for (double[] coefficient : piece) {
      Arrays.fill(coefficient, 0);
    }
    gauss.solve(scratch, piece);
    gauss.top(scratch);
    return 4 * count * Sparse.energyNorm(pencil.h, scratch);
  }
}

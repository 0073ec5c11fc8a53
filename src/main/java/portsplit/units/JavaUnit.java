package portsplit.units;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.Entries;
import portsplit.algebra.Sparse;
import portsplit.master.Plan;
import portsplit.master.Scheme;
import portsplit.master.unit.Capabilities;
import portsplit.master.unit.UnitDescription;
import portsplit.model.Model;
import portsplit.model.PortPosition;
import portsplit.model.UnitSpec;
import portsplit.model.Variable;
import portsplit.solver.Solver;

/** A unit that runs in this JVM. */
public sealed class JavaUnit extends LinearUnit permits JavaMomentUnit {
  private final UnitDescription description;
  private final List<Variable> states;
  private final List<PortPosition> positions;
  private final Solver solver;
  private final DMatrixSparseCSC b;
  private final int substeps;
  private final int ports;
  final double[] zero;
  private final Model model;

  /** The outputs, less any feedthrough. */
  final double[] y;

  final double[] mean;
  final double[] a;

  /** The span that {@link #a} is for. */
  double horizon;

  private final double[] ledger = new double[LEDGER.size()];
  private long steps;

  public JavaUnit(UnitSpec.OfModel spec) {
    this(spec, Solver.of(spec.model()), 1);
  }

  JavaUnit(UnitSpec.OfModel spec, Solver solver, int moments) {
    super(
        spec.model().feedsThrough(),
        feedthroughOf(spec.model()),
        moments * spec.model().ports().size());
    model = spec.model();
    states = model.states();
    positions = PortPosition.of(model);
    show(model);
    substeps = spec.substeps();

    this.solver = solver;
    solver.start(spec.initial());
    b = model.inputMatrix();
    ports = b.numCols;
    zero = held; // its own outputs never include an input
    description =
        UnitDescription.ofContract(
            spec.name(), model.ports(), feedthrough.d, states.size(), substeps);
    y = new double[ports];
    mean = new double[moments * ports];
    a = new double[moments * ports];
  }

  private static DMatrixSparseCSC feedthroughOf(Model model) {
    int ports = model.ports().size();
    return model.feedsThrough() ? model.matrices().pencil().d : new DMatrixSparseCSC(ports, ports);
  }

  /** The unit that this plan needs. */
  public static JavaUnit of(UnitSpec.OfModel spec, Plan plan) {
    return plan.scheme() == Scheme.MOMENTS
        ? new JavaMomentUnit(spec, plan.knownMoments())
        : new JavaUnit(spec);
  }

  @Override
  public UnitDescription description() {
    return description;
  }

  @Override
  public Capabilities capabilities() {
    return super.capabilities().with(Capabilities.Trait.IMPACTS, !feedsThrough);
  }

  @Override
  public void start(double next) {
    solver.output(y);
    lookAhead(next);
  }

  private void lookAhead(double span) {
    horizon = span;
    if (span > 0) {
      preview(span);
    }
  }

  /** Writes {@link #a}. */
  void preview(double span) {
    solver.preview(span / substeps, substeps, zero, a);
  }

  /** Advances this many times, writes {@link #mean}, and returns the energy lost. */
  double integrate(double span, int count, double[] u) {
    return solver.advance(span / substeps, substeps * count, u, mean);
  }

  @Override
  final double[] ownOutput() {
    return y;
  }

  @Override
  public double[] freeMean(double time, double span) {
    if (span != horizon) {
      lookAhead(span);
    }
    return a;
  }

  @Override
  public double[] response(double span) {
    return fromRest((u, column) -> solver.advance(span / substeps, substeps, u, column));
  }

  @Override
  public double[] kickResponse(double span) {
    if (feedsThrough) {
      DMatrixSparseCSC m =
          Sparse.product(Sparse.transposed(b), Sparse.product(model.matrices().pencil().h, b));
      return IntStream.range(0, ports * ports)
          .mapToDouble(k -> span / 2 * m.get(k / ports, k % ports))
          .toArray();
    }
    return fromRest(
        (u, column) -> {
          push(span / 2, u);
          solver.output(column);
        });
  }

  /** The matrix whose columns an experiment gives for each unit input, from the state 0. */
  private double[] fromRest(BiConsumer<double[], double[]> experiment) {
    double[] z = new double[ports * ports];
    double[] column = new double[ports];
    for (int j = 0; j < ports; j++) {
      double[] u = new double[ports];
      u[j] = 1;
      solver.fromRest(() -> experiment.accept(u, column));
      for (int i = 0; i < ports; i++) {
        z[i * ports + j] = column[i];
      }
    }
    return z;
  }

  private void push(double span, double[] u) {
    for (int port = 0; port < ports; port++) {
      for (int k = b.col_idx[port]; k < b.col_idx[port + 1]; k++) {
        solver.setState(
            b.nz_rows[k], solver.state(b.nz_rows[k]) + b.nz_values[k] * (span * u[port]));
      }
    }
  }

  @Override
  public void kick(double span, double[] u) {
    horizon = 0;
    push(span, u);
    System.arraycopy(y, 0, mean, 0, ports);
    solver.output(y);
    for (int port = 0; port < ports; port++) {
      mean[port] = (mean[port] + y[port]) / 2;
    }
    supply(span, u);
  }

  @Override
  public void advanceFreely(double time, double span, int count) {
    move(span, count, zero);
  }

  @Override
  public void commit(double time, double span, double[] u, double next) {
    move(span, 1, u);
    supply(span, u);
    advanced(u);
    lookAhead(next);
  }

  private void move(double span, int count, double[] u) {
    ledger[2] += integrate(span, count, u);
    solver.output(y);
    steps++;
  }

  private void supply(double span, double[] u) {
    for (int i = 0; i < u.length; i++) {
      ledger[1] += span * u[i] * mean[i];
    }
  }

  /** Copies its state. */
  final void state(double[] x) {
    Arrays.setAll(x, solver::state);
  }

  /** Takes a state that another integrator has found. */
  final void moveTo(double[] x) {
    for (int i = 0; i < x.length; i++) {
      solver.setState(i, x[i]);
    }
    solver.output(y);
  }

  /** Adds the energies of such a move to its ledger. */
  final void book(double supplied, double dissipated) {
    ledger[1] += supplied;
    ledger[2] += dissipated;
  }

  @Override
  public double[] mean() {
    return mean;
  }

  @Override
  public double[] ledger() {
    ledger[0] = solver.energy();
    return ledger;
  }

  @Override
  List<Variable> stateVariables() {
    return Variable.lazily(
        LEDGER.size() + states.size(),
        i -> i < LEDGER.size() ? LEDGER.get(i) : states.get(i - LEDGER.size()));
  }

  @Override
  public List<PortPosition> positions() {
    return positions;
  }

  @Override
  Probe stateProbe(int[] variables) {
    Probe own = ownProbe(variables);
    if (!feedsThrough) {
      return own;
    }
    var chosen = new Entries(variables.length, states.size());
    for (int i = 0; i < variables.length; i++) {
      chosen.add(i, variables[i] - LEDGER.size(), variables[i] < LEDGER.size() ? 0 : 1);
    }
    DMatrixSparseCSC gains = Sparse.product(chosen.matrix(), model.matrices().pencil().jumps);
    double[] got = new double[variables.length];
    return (values, at) -> {
      own.read(got, 0);
      feedthrough.add(gains, got);
      System.arraycopy(got, 0, values, at, got.length);
    };
  }

  private Probe ownProbe(int[] variables) {
    return (values, at) -> {
      for (int i = 0; i < variables.length; i++) {
        int state = variables[i] - LEDGER.size();
        values[at + i] =
            state >= 0
                ? solver.state(state)
                : (variables[i] == 0 ? ledger() : ledger)[variables[i]];
      }
    };
  }

  @Override
  public long steps() {
    return steps;
  }
}

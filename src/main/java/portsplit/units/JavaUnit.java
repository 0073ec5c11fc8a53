package portsplit.units;

import java.util.List;
import java.util.function.BiConsumer;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.master.KickableUnit;
import portsplit.master.UnitDescription;
import portsplit.model.Model;
import portsplit.model.UnitSpec;
import portsplit.model.Variable;
import portsplit.solver.Solver;

/** A unit that runs in this JVM. */
public final class JavaUnit implements KickableUnit {
  private final UnitDescription description;
  private final List<Variable> states;
  private final Solver solver;
  private final DMatrixSparseCSC b;
  private final int substeps;
  private final int ports;
  private final double[] zero;
  private final double[] y;
  private final double[] mean;
  private final double[] a;
  private final double[] ledger = new double[LEDGER.size()];
  private long steps;

  public JavaUnit(UnitSpec.OfModel spec) {
    Model model = spec.model();
    states = model.states();
    substeps = spec.substeps();
    description = UnitDescription.ofContract(spec.name(), model.ports(), states.size(), substeps);
    solver = Solver.of(model);
    spec.initial().forEach(solver::setState);
    b = model.inputMatrix();
    ports = b.numCols;
    zero = new double[ports];
    y = new double[ports];
    mean = new double[ports];
    a = new double[ports];
  }

  @Override
  public UnitDescription description() {
    return description;
  }

  @Override
  public void start(double horizon) {
    solver.output(y);
    lookAhead(horizon);
  }

  private void lookAhead(double horizon) {
    if (horizon > 0) {
      solver.preview(horizon / substeps, substeps, zero, a);
    }
  }

  @Override
  public double[] output() {
    return y;
  }

  @Override
  public double[] freeMean(double span) {
    return a;
  }

  @Override
  public double[] response(double span) {
    return fromRest((u, column) -> solver.advance(span / substeps, substeps, u, column));
  }

  @Override
  public double[] kickResponse(double span) {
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
    push(span, u);
    solver.output(mean);
    for (int port = 0; port < ports; port++) {
      double after = mean[port];
      mean[port] = (y[port] + after) / 2;
      y[port] = after;
    }
    supply(span, u);
  }

  @Override
  public void advanceFreely(double time, double span, int count) {
    move(span, count, zero);
  }

  @Override
  public void advance(double time, double span, double[] u, double horizon) {
    move(span, 1, u);
    supply(span, u);
    lookAhead(horizon);
  }

  private void move(double span, int count, double[] u) {
    ledger[2] += solver.advance(span / substeps, substeps * count, u, mean);
    solver.output(y);
    steps++;
  }

  private void supply(double span, double[] u) {
    for (int port = 0; port < ports; port++) {
      ledger[1] += span * u[port] * mean[port];
    }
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
  public List<Variable> variables() {
    return Variable.lazily(
        LEDGER.size() + states.size(),
        i -> i < LEDGER.size() ? LEDGER.get(i) : states.get(i - LEDGER.size()));
  }

  @Override
  public Probe probe(int[] variables) {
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

package portsplit.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;
import portsplit.algebra.Entries;
import portsplit.algebra.Exponential;
import portsplit.algebra.Sparse;
import portsplit.analysis.AssembledSystem;
import portsplit.analysis.LinearSystem;
import portsplit.master.Plan;
import portsplit.master.coupling.PortWiring;
import portsplit.model.Matrices;
import portsplit.model.Network;
import portsplit.model.Signal;
import portsplit.model.UnitSpec;

/**
 * The final state of a linear network by the matrix exponential. Each input becomes two more states
 * {@code (v, w)}: a sine and its cosine, or a value and its slope, which are set anew at each point
 * of a table.
 */
public final class ExactSolution {
  /** Multiplications: some tens of seconds. */
  private static final double MOST_WORK = 2e10;

  /** The most states for which {@code E⁻¹ A} is formed. */
  private static final int MOST_DENSE = 1000;

  private final List<String> names = new ArrayList<>();
  private final List<Signal> signals;
  private final double[] initial;
  private final double[] corners;
  private final Matrices whole;
  private final int[] driven;

  /** Null if a dense A would be too large. */
  private final @Nullable Exponential exponential;

  /** Prepares it for a network that has no {@link LinearSystem#obstacle}. */
  public ExactSolution(Network network, Plan plan) {
    LinearSystem system = LinearSystem.of(network);
    for (UnitSpec.OfModel unit : system.units()) {
      unit.model().states().forEach(state -> names.add(state.within(unit.name()).name()));
    }
    List<PortWiring.Source> sources = system.wiring().sources();
    signals = sources.stream().map(PortWiring.Source::signal).toList();
    initial = new double[names.size() + 2 * signals.size()];
    int first = 0;
    for (UnitSpec.OfModel unit : system.units()) {
      double[] own = unit.startState();
      System.arraycopy(own, 0, initial, first, own.length);
      first += own.length;
    }
    driven = sources.stream().mapToInt(PortWiring.Source::port).toArray();
    corners = corners(plan);
    whole = AssembledSystem.matrices(system.units(), system.wiring().c());
    exponential =
        whole.plain() || names.size() <= MOST_DENSE
            ? new Exponential(augmented(sources), plan.stop() - plan.start())
            : null;
  }

  /** The start, the stop, and the points of all tables between them. */
  private double[] corners(Plan plan) {
    return DoubleStream.concat(
            DoubleStream.of(plan.start(), plan.stop()),
            signals.stream()
                .filter(Signal.Table.class::isInstance)
                .flatMapToDouble(table -> Arrays.stream(((Signal.Table) table).times()))
                .filter(time -> time > plan.start() && time < plan.stop()))
        .sorted()
        .distinct()
        .toArray();
  }

  private DMatrixSparseCSC augmented(List<PortWiring.Source> sources) {
    var matrix = new Entries(initial.length, initial.length);
    if (whole.plain()) {
      matrix.add(0, 0, 1, whole.a());
    }
    for (int j = 0; !whole.plain() && j < names.size(); j++) {
      double[] x = new double[names.size()];
      x[j] = 1;
      whole.pencil().meetConstraints(x);
      double[] column = whole.pencil().flow(x);
      for (int i = 0; i < column.length; i++) {
        matrix.add(i, j, column[i]);
      }
    }
    DMatrixSparseCSC b = whole.inputMatrix();
    int v = names.size();
    for (PortWiring.Source source : sources) {
      for (int k = b.col_idx[source.port()]; k < b.col_idx[source.port() + 1]; k++) {
        matrix.add(b.nz_rows[k], v, b.nz_values[k]);
      }
      if (source.signal() instanceof Signal.Sine sine) {
        matrix.add(v, v + 1, 2 * Math.PI * sine.frequency());
        matrix.add(v + 1, v, -2 * Math.PI * sine.frequency());
      } else {
        matrix.add(v, v + 1, 1);
      }
      v += 2;
    }
    return matrix.matrix();
  }

  /** Whether the system is small or mild enough for {@link #finalState} to end soon. */
  public boolean affordable() {
    return exponential != null && exponential.work(corners.length - 1) <= MOST_WORK;
  }

  /** The states as {@code unit.state}, in the order of {@link #finalState}. */
  public List<String> names() {
    return Collections.unmodifiableList(names);
  }

  public double[] finalState() {
    double[] z = initial.clone();
    for (int i = 1; i < corners.length; i++) {
      setInputs(z, corners[i - 1], corners[i]);
      z = Objects.requireNonNull(exponential).apply(corners[i] - corners[i - 1], z);
    }
    double[] x = Arrays.copyOf(z, names.size());
    if (!whole.plain()) {
      double[] u = new double[whole.ports().size()];
      for (int i = 0; i < driven.length; i++) {
        u[driven[i]] += signals.get(i).at(corners[corners.length - 1]);
      }
      whole.pencil().meetConstraints(x);
      Sparse.addProduct(1, whole.pencil().jumps, u, x);
    }
    return x;
  }

  private void setInputs(double[] z, double from, double to) {
    int v = names.size();
    for (Signal signal : signals) {
      z[v] = signal.at(from);
      if (signal instanceof Signal.Sine sine) {
        z[v + 1] = sine.amplitude() * Math.cos(2 * Math.PI * sine.frequency() * from);
      } else {
        double before = Math.nextDown(to); // a table may jump at the end of the piece
        z[v + 1] = before > from ? (signal.at(before) - z[v]) / (before - from) : 0;
      }
      v += 2;
    }
  }
}

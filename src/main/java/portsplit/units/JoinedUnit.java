package portsplit.units;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import portsplit.algebra.Sparse;
import portsplit.master.Plan;
import portsplit.master.unit.Capabilities;
import portsplit.master.unit.Capabilities.Trait;
import portsplit.master.unit.Equations;
import portsplit.master.unit.Unit;
import portsplit.master.unit.UnitDescription;
import portsplit.model.Network;
import portsplit.model.Pencil;
import portsplit.model.PortPosition;
import portsplit.model.UnitSpec;
import portsplit.model.Variable;

/**
 * A small model of ours that joins Model Exchange FMUs by its equations. A {@link JavaUnit} holds
 * its state, and shows its variables.
 */
public final class JoinedUnit extends Equations implements Unit {
  /** A larger unit prepares a step of any length cheaply, and would slow down the integrator. */
  private static final int MOST_STATES = 200;

  private final JavaUnit holder;
  private final Pencil pencil;
  private final List<Variable> names;
  private final UnitDescription description;

  /** Reads the variables that plain connections take, which follow the ports' outputs. */
  private final Probe connected;

  private final int ports;
  private final double[] x;
  private final double[] efforts;
  private final double[] y;

  /** The names are those that plain connections read. */
  public JoinedUnit(UnitSpec.OfModel spec, List<String> read, Plan plan) {
    this(spec, new JavaUnit(spec), read, plan);
  }

  private JoinedUnit(UnitSpec.OfModel spec, JavaUnit holder, List<String> read, Plan plan) {
    super(
        spec.model().states().size(),
        spec.model().ports().size() + found(holder, read).length,
        0,
        plan.exchangedMoments());
    this.holder = holder;
    pencil = spec.model().matrices().pencil();
    names = spec.model().states();
    ports = spec.model().ports().size();
    int[] found = found(holder, read);
    connected = holder.probe(found);
    description =
        holder
            .description()
            .withOutputs(Arrays.stream(found).mapToObj(holder.variables()::get).toList());
    holder.state(states);
    x = new double[states.length];
    efforts = new double[pencil.w.numCols];
    y = new double[outputs.length];
  }

  private static int[] found(JavaUnit holder, List<String> read) {
    List<String> all = Variable.names(holder.variables());
    return read.stream().mapToInt(all::indexOf).filter(i -> i >= 0).distinct().toArray();
  }

  /**
   * The names of our small units that are linked to a Model Exchange FMU, directly or through one
   * another.
   */
  public static Set<String> among(Network network, List<Unit> fmus) {
    Map<String, List<String>> neighbours = network.neighbours();
    Set<String> small = new HashSet<>();
    for (UnitSpec spec : network.units()) {
      if (spec instanceof UnitSpec.OfModel own && own.model().states().size() <= MOST_STATES) {
        small.add(spec.name());
      }
    }
    Deque<String> reached = new ArrayDeque<>();
    fmus.stream()
        .filter(fmu -> fmu.capabilities().joins())
        .forEach(fmu -> reached.add(fmu.description().name()));
    Set<String> joining = new HashSet<>();
    while (!reached.isEmpty()) {
      for (String next : neighbours.getOrDefault(reached.pop(), List.of())) {
        if (small.contains(next) && joining.add(next)) {
          reached.add(next);
        }
      }
    }
    return joining;
  }

  @Override
  public UnitDescription description() {
    return description;
  }

  @Override
  public Capabilities capabilities() {
    return Capabilities.NONE
        .withMoments(mean.length / Math.max(1, outputs.length))
        .with(this)
        .with(Trait.REPEATS)
        .with(Trait.FEEDTHROUGH);
  }

  @Override
  public boolean evaluate(double time, double[] point, int first, double[] u, boolean whole) {
    System.arraycopy(point, first, x, 0, x.length);
    pencil.meetConstraints(x);
    pencil.flow(x, rates);
    Sparse.addProduct(1, pencil.b, u, rates);
    if (whole) {
      show(x, u, outputs);
      pencil.efforts(x, u, efforts);
      loss = Sparse.form(pencil.w, efforts);
      power = 0;
      for (int port = 0; port < ports; port++) {
        power += u[port] * outputs[port];
      }
    }
    return true;
  }

  private void show(double[] state, double[] u, double[] shown) {
    holder.moveTo(state);
    System.arraycopy(holder.outputAt(u), 0, shown, 0, ports);
    connected.read(shown, ports);
  }

  @Override
  public boolean complete(double time, double[] point, int first, double[] u) {
    System.arraycopy(point, first, states, 0, states.length);
    pencil.meetConstraints(states);
    show(states, u, y);
    return false;
  }

  @Override
  public int[][] dependencies() {
    var rows = Sparse.transposed(pencil.a);
    return IntStream.range(0, states.length)
        .mapToObj(i -> Arrays.copyOfRange(rows.nz_rows, rows.col_idx[i], rows.col_idx[i + 1]))
        .toArray(int[][]::new);
  }

  @Override
  public String stateName(int state) {
    return names.get(state).name();
  }

  @Override
  public double[] initialOutput(double[] u) {
    return outputAt(Arrays.stream(u).map(value -> Double.isNaN(value) ? 0 : value).toArray());
  }

  @Override
  public double[] output() {
    return y;
  }

  @Override
  public double[] outputAt(double[] u) {
    show(states, u, y);
    return y;
  }

  @Override
  public void commit(double time, double span, double[] u, double horizon) {
    holder.book(supplied, dissipated);
  }

  @Override
  public double[] mean() {
    return mean;
  }

  @Override
  public double[] ledger() {
    return holder.ledger();
  }

  @Override
  public List<Variable> variables() {
    return holder.variables();
  }

  @Override
  public int usualVariables() {
    return holder.usualVariables();
  }

  @Override
  public List<PortPosition> positions() {
    return holder.positions();
  }

  @Override
  public Probe probe(int[] variables) {
    return holder.probe(variables);
  }

  @Override
  public Probe probe(int[] variables, double[] inputs) {
    return holder.probe(variables, inputs);
  }

  @Override
  public int listedVariables() {
    return holder.listedVariables();
  }

  @Override
  public String whyMeasured() {
    return holder.whyMeasured();
  }

  @Override
  public long steps() {
    return steps;
  }
}

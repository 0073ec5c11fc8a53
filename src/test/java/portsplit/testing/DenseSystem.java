package portsplit.testing;

import static org.ejml.dense.row.CommonOps_DDRM.add;
import static org.ejml.dense.row.CommonOps_DDRM.identity;
import static org.ejml.dense.row.CommonOps_DDRM.mult;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeSet;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import portsplit.Simulation;
import portsplit.master.Scheme;
import portsplit.model.Signal;

/**
 * The paper's formulas on assembled dense matrices, knowing nothing of ports and stages. It builds
 * the same system as a {@link Simulation} alongside.
 */
public final class DenseSystem {
  public final Simulation simulation = new Simulation();
  public final List<String> states = new ArrayList<>();

  /** The work of all resistors and dampers in the last run, summed step by step. */
  public double dissipated;

  private record Placed(String name, DenseUnit unit, int first, int substeps) {}

  private record Wire(String to, String from, double gain) {}

  private final List<Placed> units = new ArrayList<>();
  private final List<String> ports = new ArrayList<>();
  private final List<Wire> wires = new ArrayList<>();
  private final Map<String, DoubleUnaryOperator> inputs = new HashMap<>();

  /** Each input's derivative of an order, just after a time; and where one of them jumps. */
  private final Map<String, DoubleBinaryOperator> derivatives = new HashMap<>();

  private double fastestSine = 1;
  private final TreeSet<Double> corners = new TreeSet<>();
  private final Map<String, Double> initial = new HashMap<>();

  public DenseSystem unit(String name, DenseUnit unit, int substeps) {
    units.add(new Placed(name, unit, states.size(), substeps));
    unit.states().forEach(state -> states.add(name + "." + state));
    unit.ports().forEach(port -> ports.add(name + "." + port));
    simulation.unit(name, unit.model()).substeps(name, substeps);
    return this;
  }

  public DenseSystem initial(String state, double value) {
    initial.put(state, value);
    simulation.initial(state, value);
    return this;
  }

  public DenseSystem randomStart(Random random) {
    states.forEach(state -> initial(state, random.nextDouble(-1, 1)));
    return this;
  }

  public DenseSystem couple(String a, String b, double gain) {
    wires.addAll(List.of(new Wire(a, b, -gain), new Wire(b, a, gain)));
    simulation.couple(a, b, gain);
    return this;
  }

  public DenseSystem damper(String a, String b, double d) {
    wires.addAll(
        List.of(new Wire(a, a, -d), new Wire(a, b, d), new Wire(b, a, d), new Wire(b, b, -d)));
    simulation.damper(a, b, d);
    return this;
  }

  public DenseSystem sine(String port, double amplitude, double frequency) {
    inputs.put(port, t -> amplitude * Math.sin(2 * Math.PI * frequency * t));
    double angular = 2 * Math.PI * frequency;
    fastestSine = Math.max(fastestSine, angular);
    derivatives.put(
        port, (t, k) -> amplitude * Math.pow(angular, k) * Math.sin(angular * t + k * Math.PI / 2));
    simulation.input(port, Signal.sine(amplitude, frequency));
    return this;
  }

  /** A table that covers the run. Only {@link #exponential} knows of it. */
  public DenseSystem table(String port, double[] times, double[] values) {
    Arrays.stream(times).forEach(corners::add);
    derivatives.put(
        port,
        (t, k) -> {
          int i = (int) Arrays.stream(times).filter(time -> time <= t).count();
          double slope = (values[i] - values[i - 1]) / (times[i] - times[i - 1]);
          return k == 0 ? values[i - 1] + slope * (t - times[i - 1]) : k == 1 ? slope : 0;
        });
    simulation.input(port, Signal.table(times, values));
    return this;
  }

  /** The states at these rising times, by the exponential's series over short steps. */
  public List<Map<String, Double>> exponential(List<Double> times) {
    DMatrixRMaj a =
        mult(
            add(1, coupling(), 1, internal(u -> true), null),
            blocks(u -> true, DenseUnit::q),
            null);
    double rate = Math.sqrt(NormOps_DDRM.normPInf(mult(a, a, null))) + fastestSine;
    DMatrixRMaj b = b();
    var x = new DMatrixRMaj(states.size(), 1);
    initial.forEach((state, value) -> x.set(states.indexOf(state), value));
    List<Map<String, Double>> found = new ArrayList<>();
    double t = 0;
    for (double time : times) {
      while (t < time) {
        double next =
            Math.min(
                Math.min(time, t + 2 / rate), Objects.requireNonNullElse(corners.higher(t), time));
        DMatrixRMaj term = x.copy();
        double power = 1;
        for (int k = 0; k < 30; k++) {
          var u = new DMatrixRMaj(ports.size(), 1);
          for (var input : derivatives.entrySet()) {
            u.set(ports.indexOf(input.getKey()), power * input.getValue().applyAsDouble(t, k));
          }
          term = mult(a, term, null);
          CommonOps_DDRM.multAdd(b, u, term);
          CommonOps_DDRM.scale((next - t) / (k + 1), term);
          CommonOps_DDRM.addEquals(x, term);
          power *= (next - t) / (k + 1);
        }
        t = next;
      }
      found.add(named(x::get));
    }
    return found;
  }

  /** {@code √(xᵀ Q x)} of the states with these values. */
  public double energyNorm(ToDoubleFunction<String> value) {
    var x = new DMatrixRMaj(states.size(), 1, true, states.stream().mapToDouble(value).toArray());
    return Math.sqrt(
        Math.abs(CommonOps_DDRM.dot(x, mult(blocks(u -> true, DenseUnit::q), x, null))));
  }

  public List<String> ports() {
    return ports;
  }

  private DMatrixRMaj blocks(Predicate<Placed> which, Function<DenseUnit, DMatrixRMaj> block) {
    var all = new DMatrixRMaj(states.size(), states.size());
    units.stream()
        .filter(which)
        .forEach(u -> CommonOps_DDRM.insert(block.apply(u.unit), all, u.first, u.first));
    return all;
  }

  private DMatrixRMaj internal(Predicate<Placed> which) {
    return blocks(which, unit -> add(1, unit.j(), -1, unit.r(), null));
  }

  private DMatrixRMaj b() {
    var b = new DMatrixRMaj(states.size(), ports.size());
    units.forEach(
        u ->
            CommonOps_DDRM.insert(
                u.unit.b(), b, u.first, ports.indexOf(u.name + "." + u.unit.ports().get(0))));
    return b;
  }

  private DMatrixRMaj coupling() {
    var c = new DMatrixRMaj(ports.size(), ports.size());
    wires.forEach(wire -> c.add(ports.indexOf(wire.to), ports.indexOf(wire.from), wire.gain));
    return CommonOps_DDRM.multTransB(mult(b(), c, null), b(), null);
  }

  /** Midpoint steps of {@code x' = structure Q x}, plus {@code B u} if it is driven. */
  private void flow(
      DMatrixRMaj x, DMatrixRMaj structure, boolean driven, double time, double span, int steps) {
    double h = span / steps;
    DMatrixRMaj q = blocks(u -> true, DenseUnit::q);
    DMatrixRMaj a = mult(structure, q, null);
    var u = new DMatrixRMaj(ports.size(), 1);
    inputs.forEach(
        (port, signal) ->
            u.set(ports.indexOf(port), driven ? signal.applyAsDouble(time + h / 2) : 0));
    for (int k = 0; k < steps; k++) {
      DMatrixRMaj right = mult(add(1, identity(a.numRows), h / 2, a, null), x, null);
      CommonOps_DDRM.multAdd(h, b(), u, right);
      DMatrixRMaj before = x.copy();
      CommonOps_DDRM.solve(add(1, identity(a.numRows), -h / 2, a, null), right, x);
      DMatrixRMaj effort = mult(q, add(0.5, before, 0.5, x, null), null);
      dissipated -= h * CommonOps_DDRM.dot(effort, mult(structure, effort, null));
    }
  }

  private void freely(DMatrixRMaj x, Predicate<Placed> which, double span) {
    units.stream()
        .filter(which)
        .forEach(u -> flow(x, internal(u::equals), false, 0, span, u.substeps));
  }

  /** The final state. Units that advance in a coupled stage must have one substep. */
  public Map<String, Double> reference(Scheme scheme, String fastUnit, double step, double stop) {
    var x = new DMatrixRMaj(states.size(), 1);
    initial.forEach((state, value) -> x.set(states.indexOf(state), value));
    Predicate<Placed> fast =
        u -> scheme == Scheme.STRANG || (scheme == Scheme.IMPULSE && u.name.equals(fastUnit));
    DMatrixRMaj slow = add(1, coupling(), 1, internal(fast.negate()), null);
    dissipated = 0;
    for (int i = 0; i * step < stop * (1 - 1e-12); i++) {
      double t = i * step;
      double h = Math.min(step, stop - t);
      if (scheme == Scheme.IMPULSE) {
        flow(x, slow, true, t, h / 2, 1);
        freely(x, fast, h);
        flow(x, slow, true, t + h / 2, h / 2, 1);
      } else {
        freely(x, fast, h / 2);
        flow(x, slow, true, t, h, 1);
        freely(x, fast, h / 2);
      }
    }
    return named(x::get);
  }

  /** The final state by many classical Runge-Kutta steps: exact for the purposes of a test. */
  public Map<String, Double> exact(double stop, int steps) {
    DMatrixRMaj a =
        mult(
            add(1, coupling(), 1, internal(u -> true), null),
            blocks(u -> true, DenseUnit::q),
            null);
    DMatrixRMaj b = b();
    var x = new DMatrixRMaj(states.size(), 1);
    initial.forEach((state, value) -> x.set(states.indexOf(state), value));
    double h = stop / steps;
    double[] nodes = {0, 0.5, 0.5, 1};
    double[] weights = {1, 2, 2, 1};
    for (int i = 0; i < steps; i++) {
      DMatrixRMaj start = x.copy();
      var slope = new DMatrixRMaj(states.size(), 1);
      for (int k = 0; k < 4; k++) {
        double t = (i + nodes[k]) * h;
        var u = new DMatrixRMaj(ports.size(), 1);
        inputs.forEach((port, signal) -> u.set(ports.indexOf(port), signal.applyAsDouble(t)));
        slope = mult(a, add(1, start, nodes[k] * h, slope, null), null);
        CommonOps_DDRM.multAdd(b, u, slope);
        CommonOps_DDRM.addEquals(x, h * weights[k] / 6, slope);
      }
    }
    return named(x::get);
  }

  private Map<String, Double> named(IntToDoubleFunction value) {
    Map<String, Double> named = new LinkedHashMap<>();
    IntStream.range(0, states.size())
        .forEach(i -> named.put(states.get(i), value.applyAsDouble(i)));
    return named;
  }
}

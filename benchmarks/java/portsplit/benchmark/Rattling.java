package portsplit.benchmark;

import com.sun.jna.Function;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.ejml.data.DMatrixSparseCSC;
import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.analysis.solvers.BracketedUnivariateSolver;
import org.hipparchus.analysis.solvers.BracketingNthOrderBrentSolver;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.ODEStateAndDerivative;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.events.Action;
import org.hipparchus.ode.events.AdaptableInterval;
import org.hipparchus.ode.events.ODEEventDetector;
import org.hipparchus.ode.events.ODEEventHandler;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;
import portsplit.algebra.Entries;
import portsplit.algebra.Sparse;
import portsplit.model.Chain;
import portsplit.model.Joint;
import portsplit.model.Matrices;
import portsplit.model.Model;
import portsplit.model.Network;
import portsplit.model.Place;
import portsplit.model.UnitSpec;

/**
 * A system with one joint, of a stop on either side and friction, and the same as equations for the
 * peers: {@code x' = A x - b f}. Their state is {@code (Ω η, η')} or the chains' own.
 */
final class Rattling {
  static final double STOP = 2;

  /** At a loose tolerance, noise makes roots without end. */
  private static final int MOST_EVENTS = 5000;

  final String name;
  final Network network;

  /** The units' states, and the factor that makes each one the peers'. */
  final List<String> states = new ArrayList<>();

  final double[] scales;
  private final double[] initial;
  private final DMatrixSparseCSC energy;

  /** As columns: the rows of A, and then those of the stretch, of its rate, and of b. */
  private final DMatrixSparseCSC rows;

  /** The gap, the stop's stiffness, the friction's force, and its stiffness. */
  private final double[] law;

  private Rattling(
      String name, List<UnitSpec.OfModel> units, double[] scales, double[] stretch, double... law) {
    this.name = name;
    this.scales = scales;
    this.law = law;
    int size = scales.length;
    initial = new double[size];
    var all = new Entries(size, size + 3);
    var weights = new Entries(size, size);
    List<String> ports = new ArrayList<>();
    for (UnitSpec.OfModel unit : units) {
      int first = states.size();
      double sign = first == 0 ? 1 : -1;
      Matrices own = unit.model().matrices();
      Entries.forEach(
          own.a(),
          (i, j, value) ->
              all.add(first + j, first + i, value * scales[first + i] / scales[first + j]));
      Entries.forEach(
          own.h(),
          (i, j, value) ->
              weights.add(first + i, first + j, value / scales[first + i] / scales[first + j]));
      double[] load = Sparse.column(own.b(), 0, sign);
      double[] speed = Sparse.column(own.pencil().c, 0, sign);
      for (int i = 0; i < load.length; i++) {
        all.add(first + i, size, stretch[first + i] / scales[first + i]);
        all.add(first + i, size + 1, speed[i] / scales[first + i]);
        all.add(first + i, size + 2, load[i] * scales[first + i]);
      }
      unit.initial().forEach((i, value) -> initial[first + i] = value * scales[first + i]);
      own.states().forEach(state -> states.add(unit.name() + "." + state.name()));
      ports.add(unit.name() + "." + own.ports().get(0).name());
    }
    rows = all.matrix();
    energy = weights.matrix();
    Joint joint =
        Joint.of(ports.toArray(String[]::new))
            .stop(-law[0], law[0], law[1], 0)
            .friction(law[2], law[3]);
    network =
        new Network(List.copyOf(units), List.of(), List.of(), List.of(), List.of())
            .withJoints(List.of(joint.spec(Place.NOWHERE)));
  }

  private static UnitSpec.OfModel unit(String name, Model model, Map<Integer, Double> initial) {
    return new UnitSpec.OfModel(name, model, 1, initial, state -> true, Place.NOWHERE);
  }

  /** Two chains of 25 masses, joined at their heads. */
  static Rattling chains() {
    Chain chain = Chain.of(25).mass(0.3).stiffness(50).damping(0.1);
    double[] ones = new double[100];
    Arrays.fill(ones, 1);
    double[] stretch = new double[100];
    stretch[1] = 1;
    stretch[51] = -1;
    var units =
        List.of(unit("left", chain, Map.of(0, 0.3, 5, 0.1)), unit("right", chain, Map.of()));
    return new Rattling("2 × 25 masses", units, ones, stretch, 0.01, 1e5, 0.5, 1e3);
  }

  /** A cantilever in 40 modes, from 10 Hz to 62 kHz, whose tip meets the ground. */
  static Rattling structure() {
    int count = 40;
    var m = new Entries(count, count);
    var d = new Entries(count, count);
    var k = new Entries(count, count);
    var b = new Entries(count, 1);
    double[] scales = new double[2 * count];
    double[] stretch = new double[2 * count];
    for (int i = 0; i < count; i++) {
      double w = 20 * Math.PI * (2 * i + 1) * (2 * i + 1);
      m.add(i, i, 1);
      d.add(i, i, 1 + 1e-5 * w * w);
      k.add(i, i, w * w);
      b.add(i, 0, 2);
      scales[i] = w;
      scales[count + i] = 1;
      stretch[i] = 2;
    }
    Model model = Matrices.secondOrder(m.matrix(), d.matrix(), k.matrix(), b.matrix());
    var units = List.of(unit("part", model, new TreeMap<>(Map.of(count, 0.1))));
    return new Rattling("40 modes", units, scales, stretch, 1e-3, 1e5, 0.05, 1e3);
  }

  /** In the energy norm, relative to the start. */
  double distance(double[] x, double[] right) {
    double[] difference = new double[x.length];
    Arrays.setAll(difference, i -> x[i] - right[i]);
    return Sparse.energyNorm(energy, difference) / Sparse.energyNorm(energy, initial);
  }

  double[] cvode(Function integrate, boolean stiff, double tolerance) {
    double[] x = initial.clone();
    Object[] arguments = {
      stiff ? 1 : 0, x.length, rows.col_idx, rows.nz_rows, rows.nz_values, law, x, STOP, tolerance
    };
    if (integrate.invokeInt(arguments) != 0) {
      Arrays.fill(x, Double.NaN);
    }
    return x;
  }

  double[] hipparchus(double tolerance) {
    var equation = new Equation();
    var integrator = new DormandPrince853Integrator(0, STOP, tolerance, tolerance);
    List<ToDoubleFunction<double[]>> roots =
        List.of(
            x -> Math.abs(equation.stretch(x)) - law[0],
            x -> Sparse.dot(rows, x.length + 1, x),
            x -> Math.abs(law[3] * (equation.stretch(x) - equation.anchor)) - (1 - 1e-9) * law[2]);
    roots.forEach(root -> integrator.addEventDetector(new Event(equation, root)));
    double[] x = integrator.integrate(equation, new ODEState(0, initial), STOP).getPrimaryState();
    return equation.events > MOST_EVENTS ? new double[x.length] : x;
  }

  private static double clamp(double value, double limit) {
    return Math.max(-limit, Math.min(limit, value));
  }

  private final class Equation implements OrdinaryDifferentialEquation {
    /** Where the slider stood at the last event. */
    double anchor = stretch(initial);

    int events;

    double stretch(double[] x) {
      return Sparse.dot(rows, x.length, x);
    }

    double grip(double s) {
      return clamp(law[3] * (s - anchor), law[2]);
    }

    void slide(double[] x) {
      anchor = stretch(x) - grip(stretch(x)) / law[3];
    }

    @Override
    public int getDimension() {
      return initial.length;
    }

    @Override
    public double[] computeDerivatives(double time, double[] x) {
      double s = stretch(x);
      double force = law[1] * (s - clamp(s, law[0])) + grip(s);
      double[] rates = new double[x.length];
      for (int i = 0; i < x.length; i++) {
        rates[i] = Sparse.dot(rows, i, x);
      }
      for (int k = rows.col_idx[x.length + 2]; k < rows.col_idx[x.length + 3]; k++) {
        rates[rows.nz_rows[k]] -= rows.nz_values[k] * force;
      }
      return rates;
    }
  }

  private record Event(Equation equation, ToDoubleFunction<double[]> root)
      implements ODEEventDetector {
    @Override
    public AdaptableInterval getMaxCheckInterval() {
      return AdaptableInterval.of(STOP);
    }

    @Override
    public int getMaxIterationCount() {
      return 1000;
    }

    @Override
    public BracketedUnivariateSolver<UnivariateFunction> getSolver() {
      return new BracketingNthOrderBrentSolver(0, 1e-12, 0, 5);
    }

    @Override
    public ODEEventHandler getHandler() {
      return (state, detector, increasing) -> {
        equation.slide(state.getPrimaryState());
        return ++equation.events > MOST_EVENTS ? Action.STOP : Action.RESET_DERIVATIVES;
      };
    }

    @Override
    public double g(ODEStateAndDerivative state) {
      return root.applyAsDouble(state.getPrimaryState());
    }
  }
}

package portsplit.benchmark;

import com.sun.jna.Function;
import java.util.Arrays;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;
import portsplit.master.Plan;
import portsplit.model.Variable;
import portsplit.system.Engine;
import portsplit.system.Session;

/**
 * One way to solve a problem.
 *
 * @param open takes the setting: a tolerance, or if the step is fixed, {@code (step / 1 s)^8}
 */
record Contender(String name, Kind kind, boolean fixedStep, DoubleFunction<Run> open) {
  enum Kind {
    LOADED,
    EXPORTED,
    PEER
  }

  /** Only {@link #get} is timed. It returns the final state. */
  interface Run extends Supplier<double[]>, AutoCloseable {
    @Override
    default void close() {}
  }

  /** As in benchmarks/c/sundials.c. */
  enum Sundials {
    ARKODE_8("ARKODE, order 8"),
    ADAMS_FIXED_POINT("CVODE, Adams by fixed point"),
    ADAMS_NEWTON("CVODE, Adams by Newton"),
    BDF_NEWTON("CVODE, BDF");

    private final String title;

    Sundials(String title) {
      this.title = title;
    }
  }

  static long steps(double setting) {
    return (long) Math.ceil(Problem.STOP / Math.pow(setting, 0.125));
  }

  private static Plan plan(boolean fixedStep, double setting) {
    return fixedStep
        ? Problem.plan(Problem.STOP / steps(setting), 0)
        : Problem.plan(Problem.STOP, setting);
  }

  /** The FMUs are loaded beforehand. They prepare their steps in the run. */
  static Contender loaded(Problem problem, boolean fixedStep) {
    return new Contender(
        fixedStep ? "fixed step" : "tolerance",
        Kind.LOADED,
        fixedStep,
        setting -> new Loaded(problem, plan(fixedStep, setting)));
  }

  /** Exporting, unpacking, loading and removing the FMUs count too. */
  static Contender exported(Problem problem, boolean fixedStep) {
    Contender loaded = loaded(problem, fixedStep);
    return new Contender(
        loaded.name + ", with exporting",
        Kind.EXPORTED,
        fixedStep,
        setting ->
            () -> {
              try (Run run = loaded.open.apply(setting)) {
                return run.get();
              }
            });
  }

  private static final class Loaded implements Run {
    private final Session session;
    private final int[] columns;

    Loaded(Problem problem, Plan plan) {
      session = new Session(problem.network, plan, Engine.FMU, warning -> {});
      var names = Variable.names(session.master().columns());
      columns = problem.states.stream().mapToInt(names::indexOf).toArray();
    }

    @Override
    public double[] get() {
      double[] x = new double[columns.length];
      session.run(row -> Arrays.setAll(x, i -> row.value(columns[i])), 1);
      return x;
    }

    @Override
    public void close() {
      session.close();
    }
  }

  @SuppressWarnings("EnumOrdinal") // the C side has the same order
  static Contender sundials(Problem problem, Sundials method, Function integrate) {
    return new Contender(
        method.title,
        Kind.PEER,
        false,
        tolerance ->
            () -> {
              double[] x = problem.initial.clone();
              Object[] arguments = {
                method.ordinal(),
                x.length,
                problem.start,
                problem.column,
                problem.value,
                x,
                Problem.STOP,
                tolerance
              };
              if (integrate.invokeInt(arguments) != 0) {
                Arrays.fill(x, Double.NaN);
              }
              return x;
            });
  }

  static Contender hipparchus(Problem problem) {
    var equation = new Equation(problem);
    return new Contender(
        "Hipparchus, order 8",
        Kind.PEER,
        false,
        tolerance ->
            () ->
                new DormandPrince853Integrator(0, Problem.STOP, tolerance, tolerance)
                    .integrate(equation, new ODEState(0, problem.initial), Problem.STOP)
                    .getPrimaryState());
  }

  private record Equation(Problem problem) implements OrdinaryDifferentialEquation {
    @Override
    public int getDimension() {
      return problem.initial.length;
    }

    @Override
    public double[] computeDerivatives(double time, double[] x) {
      double[] rates = new double[x.length];
      for (int i = 0; i < x.length; i++) {
        double sum = 0;
        for (int k = problem.start[i]; k < problem.start[i + 1]; k++) {
          sum += problem.value[k] * x[problem.column[k]];
        }
        rates[i] = sum;
      }
      return rates;
    }
  }
}

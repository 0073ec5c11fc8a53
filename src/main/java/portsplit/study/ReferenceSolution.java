package portsplit.study;

import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import portsplit.analysis.LinearSystem;
import portsplit.master.Accuracy;
import portsplit.master.Plan;
import portsplit.master.Scheme;
import portsplit.model.Network;
import portsplit.model.Numbers;
import portsplit.model.RunException;
import portsplit.model.Structure;
import portsplit.model.UnitSpec;
import portsplit.system.StepHalving;

/**
 * The final values that a step study measures errors against.
 *
 * @param uncertainty its own estimated error; round-off if it is exact
 * @param description how it was found, for people
 */
@SuppressWarnings("ArrayRecordComponent") // references are never compared
record ReferenceSolution(double[] values, double uncertainty, String description) {
  private static final double ROUND_OFF = 1e-14;

  /** Runs that differ by less than this share differ by round-off, and show no order. */
  private static final double AGREEMENT = 1e-11;

  /** How far an observed order may lie from a whole number, for extrapolation to be trusted. */
  private static final double ORDER_SLACK = 0.25;

  /**
   * Exact if the matrices allow; else from runs of half the plan's step and less.
   *
   * @param forMoments whether it must judge moments, which may outdo the plan's scheme by far
   */
  static ReferenceSolution of(
      Network network, TrialRunner trials, Plan finest, boolean forMoments) {
    if (LinearSystem.obstacleApart(network).isPresent()) {
      return best(
          trials,
          finest,
          forMoments,
          network.joints().isEmpty()
              ? "the system has an FMU or a plain connection"
              : "the system has a joint that is rigid or not linear, an FMU or a plain connection");
    }
    if (network.units().stream().anyMatch(ReferenceSolution::inModes)) {
      return best(trials, finest, forMoments, "a structure is stepped in its modes");
    }
    var exact = new ExactSolution(network, finest);
    if (!exact.affordable()) {
      return best(trials, finest, forMoments, "the matrix exponential would take too long");
    }
    double[] values = exact.finalState();
    return new ReferenceSolution(
        values, ROUND_OFF * norm(values), "exact, by the matrix exponential");
  }

  private static boolean inModes(UnitSpec unit) {
    return unit instanceof UnitSpec.OfModel own
        && Structure.of(own.model())
            .filter(structure -> structure.options.modes() > 0 || !structure.steppable(own.model()))
            .isPresent();
  }

  private static ReferenceSolution best(
      TrialRunner trials, Plan finest, boolean forMoments, String why) {
    Plan highest = finest.with(Accuracy.FIXED_STEP);
    ReferenceSolution own = extrapolated(trials, highest, why);
    if (!forMoments || finest.scheme() == Scheme.MOMENTS) {
      return own;
    }
    try {
      ReferenceSolution other =
          extrapolated(trials, highest.with(Scheme.MOMENTS, finest.step()), why);
      return other.uncertainty < own.uncertainty ? other : own;
    } catch (RunException e) {
      return own; // the table's rows for moments give the reason
    }
  }

  private static ReferenceSolution extrapolated(TrialRunner trials, Plan finest, String why) {
    Scheme scheme = finest.scheme().dissipative() ? finest.scheme() : Scheme.STRANG;
    DoubleFunction<double[]> run =
        step -> {
          Trial trial = trials.once(finest.with(scheme, step));
          if (!trial.finished()) {
            throw new RunException(
                "there is no reference, since %s failed at a step of %s s: %s"
                    .formatted(scheme, Numbers.text(step), trial.failure()));
          }
          return trial.values();
        };
    double step = (finest.stop() - finest.start()) / finest.steps() / 2;
    String source =
        "%s at steps down to %s s, since %s".formatted(scheme, Numbers.text(step / 4, 4), why);
    return richardson(step, run, source);
  }

  /**
   * From runs at this step, 4h, and at 2h and h. At order p, {@code x(h) + (x(h) - x(2h)) / (2^p -
   * 1)} is free of the leading error; the same from the two coarser runs tells how good it is.
   */
  static ReferenceSolution richardson(double step, DoubleFunction<double[]> run, String source) {
    var runs = new StepHalving<>(step, run, Trial::distance);
    double[] coarse = runs.finest();
    double first = runs.halve();
    double[] middle = runs.finest();
    double second = runs.halve();
    double[] fine = runs.finest();
    if (first + second <= AGREEMENT * norm(fine)) {
      return new ReferenceSolution(
          fine,
          Math.max(first + second, ROUND_OFF * norm(fine)),
          "the finest run of " + source + ". The runs agree to " + Numbers.text(first + second, 2));
    }
    double observed = runs.observedOrder();
    double order = Math.rint(observed);
    boolean regular = order >= 1 && Math.abs(observed - order) <= ORDER_SLACK;
    double[] values = regular ? improved(middle, fine, order) : fine;
    double spread =
        regular ? Trial.distance(values, improved(coarse, middle, order)) : first + second;
    double uncertainty = Math.max(spread, ROUND_OFF * norm(values));
    String method =
        regular
            ? "Richardson-extrapolated at order " + (int) order + " from "
            : "not extrapolated, as the runs show no clear order; it is the finest run of ";
    return new ReferenceSolution(
        values,
        uncertainty,
        method + source + ". Its estimated error is " + Numbers.text(uncertainty, 2));
  }

  private static double[] improved(double[] coarse, double[] fine, double order) {
    return IntStream.range(0, fine.length)
        .mapToDouble(i -> fine[i] + (fine[i] - coarse[i]) / (Math.pow(2, order) - 1))
        .toArray();
  }

  private static double norm(double[] values) {
    return Trial.distance(values, new double[values.length]);
  }

  /** The error that rounding alone may leave after this many steps. */
  double roundOff(long steps) {
    return norm() * (10 * ROUND_OFF + 2 * Math.ulp(1.0) * (double) steps);
  }

  double norm() {
    return norm(values);
  }
}

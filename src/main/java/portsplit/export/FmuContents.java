package portsplit.export;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import portsplit.algebra.Entries;
import portsplit.algebra.Sparse;
import portsplit.master.Plan;
import portsplit.master.Scheme;
import portsplit.model.Chain;
import portsplit.model.Matrices;
import portsplit.model.Model;
import portsplit.model.Names;
import portsplit.model.PortPosition;
import portsplit.model.UnitSpec;
import portsplit.model.Variable;

/**
 * Everything that goes into one FMU.
 *
 * @param startInputs the start value of each port's {@code u}, by port; the others are 0
 * @param coupling what it needs to couple itself; null for an ordinary FMU
 * @param forRun whether only the master of this plan loads it. Then its description has no more
 *     than that master uses, since writing and reading it is a good part of a short run
 * @param sums its outputs besides those of the ports
 */
record FmuContents(
    UnitSpec.OfModel unit,
    Plan plan,
    Map<Integer, Double> startInputs,
    @Nullable SelfCoupling coupling,
    boolean forRun,
    ShownSums sums) {

  /** A unit with more states than this shows only its ports, its energies and chosen states. */
  static final int LARGE = 10_000;

  /** The default step turns the fastest mode by at most this many radians a substep. */
  private static final double TURN = 0.02;

  private static final double MOST_DEFAULT_STEPS = 1e6;

  FmuContents(
      UnitSpec.OfModel unit,
      Plan plan,
      Map<Integer, Double> startInputs,
      @Nullable SelfCoupling coupling) {
    this(unit, plan, startInputs, coupling, false, ShownSums.of(unit, coupling == null));
  }

  Model model() {
    return unit.model();
  }

  String identifier() {
    return Names.identifier(unit.name());
  }

  boolean large() {
    return model().states().size() > LARGE;
  }

  /** Model Exchange needs a variable and a derivative for every state, and cannot take kicks. */
  boolean offersModelExchange() {
    return !large() && coupling == null && !forRun && !model().constrained();
  }

  /** Whether it shows the variables of version 2 of the port contract. */
  boolean offersMoments() {
    return coupling == null && (!forRun || plan.scheme() == Scheme.MOMENTS);
  }

  /** The indices of the states that are variables of the FMU. */
  int[] exposedStates() {
    List<Variable> states = model().states();
    IntStream all = IntStream.range(0, states.size());
    if (!large()) {
      return all.toArray();
    }
    IntStream chosen =
        unit.expose() instanceof Names.OneOf listed
            ? listed.names().stream().mapToInt(model()::stateIndex).filter(i -> i >= 0)
            : all.filter(i -> unit.expose().test(states.get(i).name()));
    IntStream given =
        Stream.concat(Stream.of(unit.initial()), PortPosition.states(model()).stream())
            .flatMapToInt(values -> values.keySet().stream().mapToInt(i -> i));
    return IntStream.concat(chosen, given).distinct().sorted().toArray();
  }

  /** A step at which the FMU alone is accurate: the run's, or a round shorter one. */
  double defaultStep() {
    if (coupling != null || forRun) {
      return plan.step();
    }
    double fastest = model() instanceof Chain chain ? fastest(chain) : fastest(model().matrices());
    double step =
        Math.max(
            TURN * unit.substeps() / fastest, (plan.stop() - plan.start()) / MOST_DEFAULT_STEPS);
    if (!(step < plan.step())) {
      return plan.step();
    }
    BigDecimal first = new BigDecimal(step).round(new MathContext(1, RoundingMode.DOWN));
    int digit = first.unscaledValue().intValue();
    return BigDecimal.valueOf(digit >= 5 ? 5 : Math.min(digit, 2), first.scale()).doubleValue();
  }

  /** A bound on the size of A's eigenvalues: its largest row sum, with the states in one unit. */
  private static double fastest(Matrices matrices) {
    if (!matrices.plain()) {
      return matrices.pencil().rate();
    }
    double[] weights = Sparse.energyWeights(matrices.q());
    double[] sums = new double[weights.length];
    Entries.forEach(
        matrices.a(),
        (i, j, entry) -> sums[i] += weights[j] > 0 ? Math.abs(entry) * weights[i] / weights[j] : 0);
    return Arrays.stream(sums).max().orElse(0);
  }

  /** The like for a chain, which may be too long to build its matrices. */
  private static double fastest(Chain chain) {
    double fastest = 0;
    double before = chain.coupling().orElse(0);
    for (int i = 0; i < chain.masses(); i++) {
      double frequency = Math.sqrt(2 * (before + chain.stiffnessAt(i)) / chain.massAt(i));
      fastest = Math.max(fastest, frequency + chain.dampingAt(i) / chain.massAt(i));
      before = chain.stiffnessAt(i);
    }
    return fastest;
  }

  /** A self-coupling FMU can take only whole steps, so its run ends at the last of those. */
  double defaultStop() {
    return coupling == null || plan.lastStep() == plan.step()
        ? plan.stop()
        : plan.start() + Math.max(1, plan.steps() - 1) * plan.step();
  }
}

package portsplit.system;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.DenseColumns;
import portsplit.algebra.Sparse;
import portsplit.fmi.host.Hosting;
import portsplit.master.Accuracy;
import portsplit.master.Plan;
import portsplit.master.Scheme;
import portsplit.model.ModalForm;
import portsplit.model.Names;
import portsplit.model.Network;
import portsplit.model.Numbers;
import portsplit.model.Readouts;
import portsplit.model.RunException;
import portsplit.model.UnitSpec;
import portsplit.model.Variable;

/** Pilot runs of the coupled system in nested bases, and how far two of them lie apart. */
final class BasisPilots {
  /** Of the whole run's largest state, this share is round-off. */
  private static final double ROUND_OFF = 1e-14;

  private static final int MOST_ACCELERATIONS = 100;

  private final Plan plan;
  private final Hosting hosting;
  private final PilotObserver watch;
  private boolean cancelled;

  /**
   * A run's samples: of each unit with a model, its states and then its outputs.
   *
   * @param accelerations the last of the samples: what a reduced unit shows that holds one
   */
  record Pilot(List<UnitSpec.OfModel> units, List<String> accelerations, Samples samples) {}

  /**
   * The most over the instants of two runs.
   *
   * @param energy in the energy norm, relative to the largest state so far
   * @param byUnit the like for each unit's share of it
   * @param ports in any port's output, relative to its peak
   */
  record Distance(double energy, Map<String, Double> byUnit, double ports) {}

  BasisPilots(Plan plan, Hosting hosting, PilotObserver watch) {
    this.plan = plan;
    this.hosting = hosting;
    this.watch = watch;
  }

  /** With this tolerance for its steps; or with the run's own steps, if those are fixed. */
  Pilot run(Network network, double tolerance) {
    double asked = plan.accuracy().tolerance();
    if (asked == 0) {
      return run(network, plan);
    }
    Plan moments = plan.with(Scheme.MOMENTS, plan.step());
    try {
      return run(network, moments.with(new Accuracy(Accuracy.HIGHEST_ORDER, tolerance)));
    } catch (RunException e) {
      if (cancelled || Attempts.hopeless(e) || tolerance >= asked) {
        throw e;
      }
      return run(network, asked); // round-off may rule out only the tighter one
    }
  }

  private Pilot run(Network network, Plan pilot) {
    List<UnitSpec.OfModel> units = new ArrayList<>();
    List<String> names = new ArrayList<>();
    List<String> patterns = new ArrayList<>();
    for (UnitSpec unit : network.units()) {
      if (unit instanceof UnitSpec.OfModel own) {
        units.add(own);
        own.model().states().forEach(state -> names.add(state.within(own.name()).name()));
        own.model().ports().forEach(port -> names.add(port.output().within(own.name()).name()));
        patterns.add(ErrorMeasure.statesOf(own));
      }
    }
    List<String> accelerations = units.stream().flatMap(this::accelerations).toList();
    names.addAll(accelerations);
    patterns.addAll(accelerations);
    if (units.stream().anyMatch(unit -> !unit.model().ports().isEmpty())) {
      patterns.add("*.y");
    }
    double interval = Samples.interval(plan);
    if (!pilot.controlled()) { // rows can only fall on its steps
      interval = pilot.step() * Math.max(1, Math.floor(interval / pilot.step()));
    }
    Plan recording = pilot.recording(interval, patterns).with(pilot.accuracy().charged(0));
    return Attempts.open(
        network,
        recording,
        Engine.JAVA,
        hosting,
        warning -> {},
        session -> {
          var samples = new Samples(recording, session.master().columns(), names);
          cancelled = true; // unless the watch lets it begin
          return watch.over(
              session.master(),
              () -> {
                try {
                  session.master().run(samples, Runtime.getRuntime().availableProcessors());
                } finally {
                  cancelled = session.master().cancelled();
                }
                return new Pilot(units, accelerations, samples);
              });
        });
  }

  /** Its outputs that hold an acceleration, and some of the {@code a[i]} that the run records. */
  private Stream<String> accelerations(UnitSpec.OfModel unit) {
    if (ModalForm.of(unit.model()).isEmpty()) {
      return Stream.empty();
    }
    Readouts readouts = Readouts.of(unit.model()).orElseThrow();
    List<Variable> all = readouts.variables();
    IntFunction<String> name = i -> all.get(i).within(unit.name()).name();
    boolean asked = plan.record().stream().anyMatch(pattern -> pattern.contains("a["));
    Predicate<String> recorded = Names.globs(plan.record());
    return Stream.concat(
        IntStream.range(0, readouts.outputs()).filter(readouts::feedsThrough).mapToObj(name),
        IntStream.range(readouts.firstAcceleration(), asked ? all.size() : 0)
            .filter(readouts::feedsThrough)
            .mapToObj(name)
            .filter(recorded)
            .limit(MOST_ACCELERATIONS));
  }

  /**
   * The energy norm does not bound an acceleration. This warns of the one in which the runs differ
   * most, relative to the peak of its array.
   */
  static Optional<String> unsettled(Pilot coarse, Pilot fine, double tolerance) {
    List<String> names = fine.accelerations;
    if (!names.equals(coarse.accelerations)) {
      return Optional.empty();
    }
    List<String> arrays = names.stream().map(name -> name.replaceAll("\\[\\d+]", "")).toList();
    Map<String, double[]> found = new LinkedHashMap<>(); // by array: its miss and its peak
    fine.samples
        .byInstant()
        .forEach(
            (instant, right) -> {
              double[] given = coarse.samples.byInstant().getOrDefault(instant, right);
              for (int k = 1; k <= names.size(); k++) {
                double[] own =
                    found.computeIfAbsent(arrays.get(names.size() - k), n -> new double[2]);
                double value = right[right.length - k];
                own[0] = Math.max(own[0], Math.abs(given[given.length - k] - value));
                own[1] = Math.max(own[1], Math.abs(value));
              }
            });
    return found.entrySet().stream()
        .filter(own -> own.getValue()[0] > tolerance * own.getValue()[1])
        .max(Comparator.comparing(own -> own.getValue()[0] / own.getValue()[1]))
        .map(
            own ->
                "the tolerance does not cover accelerations or the forces of rigid joints, and %s changes by %s of its peak with the number of modes; more damping or a smoother load would calm it"
                    .formatted(
                        own.getKey(), Numbers.text(own.getValue()[0] / own.getValue()[1], 2)));
  }

  /** Each basis of the first run is the start of that of the second. */
  static Distance between(Pilot coarse, Pilot fine) {
    Map<Long, double[]> finer = fine.samples.byInstant();
    Map<Long, double[]> coarser = coarse.samples.byInstant();
    List<Long> instants = finer.keySet().stream().filter(coarser::containsKey).toList();
    double[] sizes = new double[instants.size()];
    double[] errors = new double[instants.size()];
    Map<String, double[]> shares = new HashMap<>();
    double ports = 0;
    for (int m = 0, from = 0, to = 0; m < fine.units.size(); m++) {
      UnitSpec.OfModel unit = fine.units.get(m);
      int before = coarse.units.get(m).model().states().size();
      int after = unit.model().states().size();
      int outputs = unit.model().ports().size();
      double[][] found = slice(coarse, instants, from, before);
      double[][] right = slice(fine, instants, to, after);
      double[][] lift = lift(coarse.units.get(m), unit);
      DMatrixSparseCSC h = unit.model().matrices().h();
      double[] own = new double[sizes.length];
      for (int k = 0; k < own.length; k++) {
        double[] difference = lift.length == 0 ? found[k] : lifted(lift, found[k]);
        DenseColumns.addOne(difference, after, right[k], -1);
        own[k] = Math.max(0, Sparse.form(h, difference));
        errors[k] += own[k];
        sizes[k] += Sparse.form(h, right[k]);
      }
      shares.put(unit.name(), own);
      for (int port = 0; lift.length > 0 && port < outputs; port++) {
        double[][] given = slice(coarse, instants, from + before + port, 1);
        ports = Math.max(ports, relative(given, slice(fine, instants, to + after + port, 1)));
      }
      from += before + outputs;
      to += after + outputs;
    }
    Map<String, Double> byUnit = new HashMap<>();
    shares.forEach((name, squares) -> byUnit.put(name, worst(squares, sizes)));
    return new Distance(worst(errors, sizes), byUnit, ports);
  }

  private static double[][] slice(Pilot pilot, List<Long> instants, int first, int count) {
    return instants.stream()
        .map(instant -> Objects.requireNonNull(pilot.samples.byInstant().get(instant)))
        .map(values -> Arrays.copyOfRange(values, first, first + count))
        .toArray(double[][]::new);
  }

  /** The columns that take coarse coordinates to fine ones; none if they are the same. */
  private static double[][] lift(UnitSpec.OfModel coarse, UnitSpec.OfModel fine) {
    ModalForm smaller = ModalForm.of(coarse.model()).orElse(null);
    ModalForm larger = ModalForm.of(fine.model()).orElse(null);
    return smaller == null || larger == null || smaller.equals(larger)
        ? new double[0][]
        : larger.from(smaller);
  }

  private static double[] lifted(double[][] lift, double[] x) {
    int rows = lift[0].length;
    double[] both = new double[2 * rows];
    for (int half = 0; half < 2; half++) {
      double[] part = Arrays.copyOfRange(x, half * lift.length, (half + 1) * lift.length);
      System.arraycopy(DenseColumns.combined(lift, part, rows), 0, both, half * rows, rows);
    }
    return both;
  }

  /** Both are squares of the energy norm, by instant. */
  private static double worst(double[] errors, double[] sizes) {
    double negligible = ROUND_OFF * ROUND_OFF * Arrays.stream(sizes).max().orElse(0);
    double largest = 0;
    double worst = 0;
    for (int k = 0; k < errors.length; k++) {
      largest = Math.max(largest, sizes[k]);
      worst = errors[k] <= negligible ? worst : Math.max(worst, errors[k] / largest);
    }
    return Math.sqrt(worst);
  }

  private static double relative(double[][] found, double[][] right) {
    double peak = 0;
    double miss = 0;
    for (int k = 0; k < right.length; k++) {
      peak = Math.max(peak, Math.abs(right[k][0]));
      miss = Math.max(miss, Math.abs(found[k][0] - right[k][0]));
    }
    return peak > 0 ? miss / peak : 0;
  }
}

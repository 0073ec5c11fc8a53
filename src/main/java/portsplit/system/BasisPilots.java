package portsplit.system;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.DenseColumns;
import portsplit.algebra.Sparse;
import portsplit.fmi.host.Hosting;
import portsplit.master.Accuracy;
import portsplit.master.Plan;
import portsplit.master.Scheme;
import portsplit.model.ModalForm;
import portsplit.model.Network;
import portsplit.model.RunException;
import portsplit.model.UnitSpec;

/** Pilot runs of the coupled system in nested bases, and how far two of them lie apart. */
final class BasisPilots {
  /** Of the whole run's largest state, this share is round-off. */
  private static final double ROUND_OFF = 1e-14;

  private final Plan plan;
  private final Hosting hosting;
  private final PilotObserver watch;
  private boolean cancelled;

  /** A run's samples: of each unit with a model, its states and then its outputs. */
  record Pilot(List<UnitSpec.OfModel> units, Samples samples) {}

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
                return new Pilot(units, samples);
              });
        });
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

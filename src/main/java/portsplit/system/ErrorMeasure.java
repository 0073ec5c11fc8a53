package portsplit.system;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.stream.Stream;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.fmi.description.ScalarVariable;
import portsplit.model.ModalForm;
import portsplit.model.Names;
import portsplit.model.Network;
import portsplit.model.UnitSpec;
import portsplit.units.Importer;

/**
 * How far two runs of a network lie apart: our units' states in the energy norm, relative to the
 * largest so far, and each coupled output of an FMU relative to its peak.
 */
final class ErrorMeasure {
  /** An output that stays below this may be mere round-off. */
  private static final double NOISE = 1e-12;

  /** Of the whole run's largest state, this share is round-off. */
  private static final double ROUND_OFF = 1e-14;

  private final List<DMatrixSparseCSC> weights = new ArrayList<>();
  private final List<String> states = new ArrayList<>();
  private final List<String> outputs = new ArrayList<>();
  private final List<String> patterns = new ArrayList<>();
  private final List<String> fmus = new ArrayList<>();

  ErrorMeasure(Network network) {
    for (UnitSpec unit : network.units()) {
      if (unit instanceof UnitSpec.OfModel own) {
        weights.add(own.model().matrices().h());
        own.model().states().forEach(state -> states.add(state.within(unit.name()).name()));
        patterns.add(statesOf(own));
      } else {
        fmus.add(unit.name());
        outputs.addAll(outputs((UnitSpec.OfFmu) unit, network));
      }
    }
    patterns.addAll(outputs);
  }

  /** A pattern that records all its states. */
  static String statesOf(UnitSpec.OfModel unit) {
    return unit.name() + (ModalForm.of(unit.model()).isPresent() ? ".mode*" : ".*");
  }

  /** Those that feed other units; if none does, all that are continuous. */
  private static List<String> outputs(UnitSpec.OfFmu unit, Network network) {
    List<String> continuous =
        Importer.describe(unit).scalars().stream()
            .filter(scalar -> scalar.output() && scalar.continuous())
            .map(ScalarVariable::name)
            .toList();
    List<String> ofPorts = unit.ports().stream().map(port -> port.name() + ".y").toList();
    List<String> coupled =
        Stream.concat(
                network
                    .linkedPorts()
                    .filter(end -> Network.unitOf(end).equals(unit.name()))
                    .map(end -> Network.restOf(end) + ".y"),
                network.sources().getOrDefault(unit.name(), List.of()).stream())
            .filter(name -> continuous.contains(name) || ofPorts.contains(name))
            .distinct()
            .toList();
    return (coupled.isEmpty() ? continuous : coupled)
        .stream().map(name -> unit.name() + "." + name).toList();
  }

  /** What a run must record. */
  List<String> patterns() {
    return patterns;
  }

  int size() {
    return states.size() + outputs.size();
  }

  /** The compared variables. */
  List<String> names() {
    return Stream.concat(states.stream(), outputs.stream()).toList();
  }

  /** The most over the instants that both runs reached; infinite if a value is not a number. */
  double between(Samples coarse, Samples fine) {
    SortedMap<Long, double[]> run = coarse.byInstant();
    SortedMap<Long, double[]> better = fine.byInstant();
    double worst = 0;
    double largest = 0;
    // An input that starts on a step may do so a rounding error early, while all is still at rest.
    double negligible =
        ROUND_OFF * better.values().stream().mapToDouble(this::energyNorm).max().orElse(0);
    double[] peaks = new double[outputs.size()];
    double[] misses = new double[outputs.size()];
    double[] difference = new double[size()];
    for (Map.Entry<Long, double[]> instant : better.entrySet()) {
      double[] right = instant.getValue();
      double[] found = run.getOrDefault(instant.getKey(), right);
      Arrays.setAll(difference, i -> found[i] - right[i]);
      largest = Math.max(largest, energyNorm(right));
      double error = energyNorm(difference);
      worst = error <= negligible ? worst : Math.max(worst, error / largest);
      for (int i = 0; i < peaks.length; i++) {
        peaks[i] = Math.max(peaks[i], Math.abs(right[states.size() + i]));
        misses[i] = Math.max(misses[i], Math.abs(difference[states.size() + i]));
      }
    }
    for (int i = 0; i < peaks.length; i++) {
      worst = peaks[i] + misses[i] < NOISE ? worst : Math.max(worst, misses[i] / peaks[i]);
    }
    return Double.isNaN(worst) ? Double.POSITIVE_INFINITY : worst;
  }

  private double energyNorm(double[] x) {
    double sum = 0;
    int first = 0;
    for (DMatrixSparseCSC q : weights) {
      for (int column = 0; column < q.numCols; column++) {
        for (int k = q.col_idx[column]; k < q.col_idx[column + 1]; k++) {
          sum += x[first + q.nz_rows[k]] * q.nz_values[k] * x[first + column];
        }
      }
      first += q.numCols;
    }
    return Math.sqrt(Math.max(0, sum));
  }

  /** What it cannot see; empty if nothing. */
  String leftOut() {
    return fmus.isEmpty()
        ? ""
        : ("it sees %s only by continuous outputs, each against its peak, and leaves out discrete"
                + " signals and any error of a solver inside that does not shrink with the step")
            .formatted(Names.some(fmus, 4));
  }
}

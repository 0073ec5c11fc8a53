package portsplit.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import portsplit.model.FrequencyResponse;
import portsplit.model.InputException;
import portsplit.model.Mode;
import portsplit.model.Names;
import portsplit.model.Numbers;

/** The steady response of a linearised system's outputs to a sine on its input. */
public final class HarmonicAnalysis {
  private static final int POINTS_A_DECADE = 40;

  /** Where a resonance is sampled, in its half widths from the peak. */
  private static final double[] OFFSETS = {0.15, 0.3, 0.5, 0.75, 1, 1.5, 2.2, 3.3, 5, 8, 16, 50};

  /** An undamped resonance is sampled as if it had this damping, though not at its peak. */
  private static final double LEAST_DAMPING = 1e-4;

  private final String input;
  private final List<String> outputs;
  private final double[] frequencies;
  private final List<Phasor> values;

  /** The names are those that the system was linearised for. Refuses an output out of reach. */
  public HarmonicAnalysis(
      LinearisedSystem system, String input, List<String> outputs, double[] frequencies) {
    this.input = input;
    this.outputs = outputs;
    this.frequencies = frequencies;
    var transfer = new Transfer(system);
    boolean[] reached = transfer.reaches();
    List<String> lost =
        IntStream.range(0, reached.length).filter(k -> !reached[k]).mapToObj(outputs::get).toList();
    if (!lost.isEmpty()) {
      throw new InputException(
          "the input %s does not reach %s, so the response is 0 at every frequency; check the links between them"
              .formatted(input, Names.some(lost, 6)));
    }
    values = transfer.at(frequencies);
  }

  /**
   * Frequencies from a tenth of the lowest mode's, with the peak and the flanks of each resonance.
   * They go on to ten times the highest if these are all modes, and else end with it. None is at 0
   * Hz.
   */
  public static double[] covering(List<Mode> moving, boolean complete) {
    double from = moving.isEmpty() ? 0.1 : moving.get(0).frequency() / 10;
    double to =
        moving.isEmpty() ? 10 : moving.get(moving.size() - 1).frequency() * (complete ? 10 : 1);
    int steps = (int) Math.ceil(POINTS_A_DECADE * Math.log10(to / from));
    var all = DoubleStream.builder();
    IntStream.range(0, steps).forEach(k -> all.add(from * Math.pow(to / from, (k + 0.37) / steps)));
    for (Mode mode : moving) {
      double damping = Math.abs(mode.damping());
      double width = Math.max(damping, damping > 0 ? 1e-9 : LEAST_DAMPING);
      double peak = mode.frequency() * Math.sqrt(1 - Math.min(1, damping * damping));
      if (damping > 0 && damping < 0.7) {
        all.add(peak);
      }
      Arrays.stream(OFFSETS)
          .map(offset -> offset * width)
          .filter(offset -> offset < 0.1)
          .forEach(offset -> all.add(peak * (1 - offset)).add(peak * (1 + offset)));
    }
    return all.build().sorted().distinct().toArray();
  }

  /** The largest relative difference from another. A notch is measured against the level around. */
  public double distance(HarmonicAnalysis other) {
    double distance = 0;
    for (int k = 0; k < outputs.size(); k++) {
      int output = k;
      double[] sizes = values.stream().mapToDouble(y -> y.abs(output)).sorted().toArray();
      double floor = 1e-3 * sizes[(sizes.length - 1) / 2];
      for (int i = 0; i < sizes.length; i++) {
        double change = values.get(i).plus(-1, 0, other.values.get(i)).abs(k);
        double share = change / (values.get(i).abs(k) + floor);
        distance = frequencies[i] > 0 && share > distance ? share : distance;
      }
    }
    return distance;
  }

  /** The warnings are added to those given. */
  public FrequencyResponse result(List<String> notes, List<String> given) {
    List<String> warnings = new ArrayList<>(given);
    double[][] magnitudes = new double[outputs.size()][frequencies.length];
    double[][] phases = new double[outputs.size()][frequencies.length];
    for (int k = 0; k < outputs.size(); k++) {
      List<String> unbounded = new ArrayList<>();
      for (int i = 0; i < frequencies.length; i++) {
        Phasor y = values.get(i);
        boolean finite = Double.isFinite(y.abs(k));
        magnitudes[k][i] = finite ? y.abs(k) : Double.POSITIVE_INFINITY;
        phases[k][i] = finite ? Math.toDegrees(Math.atan2(y.im()[k] + 0.0, y.re()[k])) : Double.NaN;
        if (!finite) {
          unbounded.add(Numbers.text(frequencies[i]));
        }
      }
      if (!unbounded.isEmpty()) {
        warnings.add(
            "%s grows without bound at %s Hz, where a mode has no damping"
                .formatted(outputs.get(k), Names.some(unbounded, 4)));
      } else if (Arrays.stream(magnitudes[k]).allMatch(size -> size == 0)) {
        warnings.add(
            "the input %s does not reach %s at these frequencies".formatted(input, outputs.get(k)));
      }
    }
    return new FrequencyResponse(input, outputs, frequencies, magnitudes, phases, notes, warnings);
  }
}

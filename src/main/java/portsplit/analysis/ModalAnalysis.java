package portsplit.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.DenseColumns;
import portsplit.algebra.Sparse;
import portsplit.model.Mode;
import portsplit.model.Names;
import portsplit.model.NaturalModes;
import portsplit.model.Numbers;

/** The lowest modes of a linearised system. */
public final class ModalAnalysis {
  /** A damping ratio below these is round-off, or the error of a difference quotient. */
  private static final double ROUND_OFF = 1e-10;

  private static final double SLOPE_ERROR = 1e-7;
  private static final int MOST_DRAWN = 12;

  private final LinearisedSystem system;
  private final Spectrum spectrum;
  private final int count;
  private final int[] free;
  private final List<Spectrum.Eigenpair> moving;
  private final double noise;

  public ModalAnalysis(LinearisedSystem system, int count) {
    this.system = system;
    this.count = count;
    spectrum = new Spectrum(system, count);
    free = Sparse.filledColumns(spectrum.deflation.freeMotions());
    moving = spectrum.modes();
    noise = system.units.stream().allMatch(unit -> unit.energy() != null) ? ROUND_OFF : SLOPE_ERROR;
  }

  /** Whether all modes of the system are soon found. */
  public static boolean isSmall(LinearisedSystem system) {
    return system.states() <= Spectrum.MODEST;
  }

  /** Whether this many of the modes have one frequency, within this noise in Hz. */
  public boolean repeats(int times, double noise) {
    return Spectrum.repeats(modes().stream().mapToDouble(Mode::frequency).toArray(), times, noise);
  }

  /** Those that were asked for, without their shares. */
  public List<Mode> modes() {
    return IntStream.range(0, Math.min(count, free.length + moving.size()))
        .mapToObj(k -> mode(k, Map.of()))
        .toList();
  }

  /** Whether the system has no others. */
  public boolean complete() {
    return spectrum.complete() && free.length + moving.size() <= count;
  }

  private Mode mode(int k, Map<String, Double> shares) {
    if (k < free.length) {
      return new Mode(0, 0, shares);
    }
    Spectrum.Eigenpair pair = moving.get(k - free.length);
    double damping = -pair.value().real / pair.size();
    boolean none = Math.abs(damping) < noise || (damping < 0 && system.passive());
    return new Mode(pair.size() / (2 * Math.PI), none ? 0 : damping, shares);
  }

  /** With each unit's share, and the shapes of the first. The warnings are added to those given. */
  public NaturalModes result(List<String> notes, List<String> warnings) {
    List<Linearisation.Shape> drawn =
        system.units.stream().map(unit -> unit.shape().get()).toList();
    List<Mode> modes = new ArrayList<>();
    List<NaturalModes.Curve> curves = new ArrayList<>();
    for (int k = 0; k < Math.min(count, free.length + moving.size()); k++) {
      if (k < free.length) {
        modes.add(mode(k, shares(atRest(free[k]))));
        continue;
      }
      Spectrum.Eigenpair pair = moving.get(k - free.length);
      Phasor x = pair.vector().get();
      modes.add(mode(k, shares(byEnergy() ? energies(x) : participations(pair.value(), x))));
      if (k < free.length + MOST_DRAWN) {
        curves.addAll(curves(k + 1, x, drawn));
      }
    }
    return new NaturalModes(
        modes,
        curves,
        Stream.concat(notes.stream(), notes().stream()).toList(),
        Stream.concat(warnings.stream(), warnings().stream()).toList());
  }

  private boolean byEnergy() {
    return system.units.stream().allMatch(unit -> unit.metered() || unit.equations().states() == 0);
  }

  private List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (free.length > 0) {
      notes.add(
          "%s at 0 Hz: nothing holds the system there, as with a free body."
              .formatted(free.length == 1 ? "One mode is" : free.length + " modes are"));
    }
    if (!byEnergy() && system.units.size() > 1) {
      notes.add(
          "Not every unit tells its energy, so the shares are participation factors. Those are the"
              + " shares of the energy if damping is light.");
    }
    if (complete()) {
      notes.add("The system has no " + (modes().isEmpty() ? "modes." : "other modes."));
    }
    return notes;
  }

  private List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    List<String> unstable = new ArrayList<>();
    for (int k = free.length; k < free.length + moving.size(); k++) {
      Mode mode = mode(k, Map.of());
      if (mode.unstable()) {
        double doubling = Math.log(2) / moving.get(k - free.length).value().real;
        unstable.add(
            "mode %s (%s Hz, which doubles in %s s)"
                .formatted(k + 1, Numbers.text(mode.frequency(), 5), Numbers.text(doubling, 3)));
      }
    }
    if (!unstable.isEmpty()) {
      warnings.add("the system is unstable in " + Names.some(unstable, 6));
    }
    if (spectrum.error() > 0) {
      warnings.add(
          "the modes lie too close to be told apart, and may be off by %s of their frequencies"
              .formatted(Numbers.text(spectrum.error(), 2)));
    }
    return warnings;
  }

  private Map<String, Double> shares(IntToDoubleFunction ofUnit) {
    double[] parts = IntStream.range(0, system.units.size()).mapToDouble(ofUnit).toArray();
    double total = Arrays.stream(parts).sum();
    Map<String, Double> shares = new LinkedHashMap<>();
    for (int k = 0; k < parts.length; k++) {
      shares.put(system.names.get(k), parts.length == 1 ? 1 : parts[k] / total);
    }
    return Collections.unmodifiableMap(shares);
  }

  /** The mean over a period. */
  private IntToDoubleFunction energies(Phasor x) {
    return k -> {
      DMatrixSparseCSC h = system.units.get(k).energy();
      Phasor own = system.part(x, k);
      return h == null ? 0 : Math.max(0, Sparse.form(h, own.re()) + Sparse.form(h, own.im()));
    };
  }

  /** {@code |wᵀ E x|} over a unit's states, with the left eigenvector w by inverse iteration. */
  private IntToDoubleFunction participations(Complex_F64 value, Phasor x) {
    if (system.units.size() == 1) {
      return k -> 1;
    }
    DMatrixSparseCSC turned = Sparse.transposed(system.equations.e());
    UnaryOperator<Phasor> solver =
        new Resolvent(turned, Sparse.transposed(system.equations.a()))
            .at(new Complex_F64(value.real * (1 + 1e-9), value.imaginary * (1 + 1e-9)));
    Phasor start = new Phasor(x.re(), Arrays.stream(x.im()).map(part -> -part).toArray());
    Phasor first = solver.apply(start.mappedBy(system.metric()));
    Phasor left = solver.apply(first.times(1 / first.largest(), 0).mappedBy(turned));
    Phasor stored = x.mappedBy(system.equations.e());
    return k -> {
      Phasor w = system.part(left, k);
      Phasor own = system.part(stored, k);
      return Math.hypot(
          DenseColumns.dot(w.re(), own.re()) - DenseColumns.dot(w.im(), own.im()),
          DenseColumns.dot(w.re(), own.im()) + DenseColumns.dot(w.im(), own.re()));
    };
  }

  /**
   * A conserved w is the efforts of the free motion, such as its velocities. Its states follow from
   * {@code Eᵀ w = H x}, which is solved as if the masses were lumped. Unknown without the energies.
   */
  private IntToDoubleFunction atRest(int column) {
    Phasor w = Phasor.real(Sparse.column(spectrum.deflation.freeMotions(), column, 1));
    return k -> {
      Linearisation unit = system.units.get(k);
      double[] own = system.part(w, k).re();
      DMatrixSparseCSC h = unit.energy();
      if (h == null || !unit.metered()) {
        return Arrays.stream(own).allMatch(value -> value == 0) ? 0 : Double.NaN;
      }
      double[] weighed = Sparse.transposedTimes(unit.equations().e(), own);
      return IntStream.range(0, own.length)
          .filter(i -> !unit.kinematic().get(i) && h.get(i, i) > 0)
          .mapToDouble(i -> weighed[i] * own[i] * unit.equations().e().get(i, i) / h.get(i, i))
          .sum();
    };
  }

  /** At the instant when the largest coordinate is at its peak, which is 1. */
  private List<NaturalModes.Curve> curves(int number, Phasor x, List<Linearisation.Shape> drawn) {
    List<Phasor> shapes =
        IntStream.range(0, drawn.size())
            .mapToObj(k -> system.part(x, k).mappedBy(drawn.get(k).sums()))
            .toList();
    double[] peak = {0, 0, 0};
    for (Phasor shape : shapes) {
      for (int i = 0; i < shape.size(); i++) {
        peak =
            shape.abs(i) > peak[2]
                ? new double[] {shape.re()[i], shape.im()[i], shape.abs(i)}
                : peak;
      }
    }
    List<NaturalModes.Curve> curves = new ArrayList<>();
    for (int k = 0; k < shapes.size(); k++) {
      curves.add(
          new NaturalModes.Curve(
              number,
              system.names.get(k),
              Arrays.stream(drawn.get(k).numbers()).asDoubleStream().toArray(),
              shapes.get(k).times(peak[0] / peak[2] / peak[2], -peak[1] / peak[2] / peak[2]).re()));
    }
    return curves;
  }
}

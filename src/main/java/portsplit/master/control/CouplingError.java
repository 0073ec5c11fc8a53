package portsplit.master.control;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.Legendre;
import portsplit.algebra.RecentValues;
import portsplit.master.Plan;
import portsplit.master.coupling.CoupledStage;
import portsplit.master.coupling.PortSystem;
import portsplit.master.coupling.WiredUnit;
import portsplit.master.coupling.Wiring;
import portsplit.master.unit.ErrorBound;
import portsplit.model.Network;

/**
 * Judges a step before any unit takes it, for the links between units that tell their moments in
 * advance. The wiring is solved again with twice the moments; W gives the effect of the difference.
 * What even those moments leave out, such as a mode far too fast for the step, shows as a gap
 * between an output and its polynomial.
 */
final class CouplingError {
  /** The difference tends to the very error, and the finer solution has one too. */
  private static final double MARGIN = 4;

  /** The most units with feedthrough in a row that an impulse is followed through. */
  private static final int MOST_PASSED = 3;

  /** The units, as the run has them; {@link #fine} has them in the same order. */
  final WiredUnit[] units;

  private final ErrorBound[] models;
  private final Wiring fine;
  private final int exchanged;
  private final int known;
  private final RecentValues<Prepared> prepared;
  private final double[] outputs;
  private final double[] gaps;

  /** For each unit and port, the energy norm of a unit impulse. */
  private final Map<WiredUnit, double[]> reach = new HashMap<>();

  /** The links' entries for the first moment, and for each the effect of a gap of 1 for 1 s. */
  private final Wiring.Term[] leading;

  private final double[] gapEffect;
  private final Wiring.Drive[] signals;
  private final double[] signalEffect;
  private final double rate;

  @SuppressWarnings("ArrayRecordComponent") // never compared
  private record Prepared(PortSystem system, double[][] z, double[][] w) {}

  /** The units must have started. */
  CouplingError(Network network, Wiring wiring, Plan plan) {
    exchanged = plan.exchangedMoments();
    known = plan.knownMoments();
    units =
        Arrays.stream(wiring.units)
            .filter(wired -> wired.capabilities.bound() != null)
            .toArray(WiredUnit[]::new);
    models = Arrays.stream(units).map(CouplingError::bound).toArray(ErrorBound[]::new);
    fine =
        new Wiring(
            covered(network, wiring),
            Arrays.stream(units).map(wired -> new WiredUnit(wired.unit, false, List.of())).toList(),
            known);
    Arrays.stream(fine.drives).forEach(drive -> drive.muted = drive.degree < exchanged);
    prepared = new RecentValues<>(CoupledStage.KEPT_SIZES, this::prepare);
    outputs = new double[fine.size];
    gaps = new double[fine.size];
    for (int m = 0; m < models.length; m++) {
      int ports = units[m].description.ports().size();
      double[] kick = models[m].kickResponse(2);
      reach.put(
          fine.units[m],
          IntStream.range(0, ports).mapToDouble(i -> Math.sqrt(kick[i * ports + i])).toArray());
    }
    leading =
        fine.links.stream()
            .flatMap(link -> link.terms().stream())
            .filter(term -> term.degree == 0)
            .toArray(Wiring.Term[]::new);
    passOnReach();
    gapEffect =
        Arrays.stream(leading)
            .mapToDouble(term -> Math.abs(term.gain) * reach(term.target, term.input))
            .toArray();
    signals =
        Arrays.stream(fine.drives)
            .filter(drive -> drive.degree == 0 && drive.moments != null)
            .toArray(Wiring.Drive[]::new);
    signalEffect =
        Arrays.stream(signals)
            .mapToDouble(drive -> Math.abs(drive.factor) * reach(drive.target, drive.input))
            .toArray();
    Map<WiredUnit, Double> linkRates = new HashMap<>();
    for (int i = 0; i < leading.length; i++) {
      linkRates.merge(
          leading[i].target,
          gapEffect[i] * reach(leading[i].source, leading[i].output),
          Double::sum);
    }
    rate =
        Arrays.stream(models).mapToDouble(ErrorBound::rate).max().orElse(0)
            + linkRates.values().stream().mapToDouble(sum -> sum).max().orElse(0);
  }

  static ErrorBound bound(WiredUnit wired) {
    return Objects.requireNonNull(wired.capabilities.bound());
  }

  /** An impulse that feeds through a unit also reaches those that its outputs feed. */
  private void passOnReach() {
    Map<WiredUnit, double[]> own = new HashMap<>(reach);
    long feeding = Arrays.stream(models).filter(unit -> unit.feedthrough().nz_length > 0).count();
    for (int pass = 0; pass < Math.min(feeding, MOST_PASSED); pass++) {
      Map<WiredUnit, double[]> next = new HashMap<>();
      own.forEach((wired, sizes) -> next.put(wired, sizes.clone()));
      for (Wiring.Term term : leading) {
        DMatrixSparseCSC d = bound(term.source).feedthrough();
        double[] sizes = Objects.requireNonNull(next.get(term.source));
        for (int port = 0; d.nz_length > 0 && port < sizes.length; port++) {
          sizes[port] +=
              Math.abs(d.get(term.output, port) * term.gain) * reach(term.target, term.input);
        }
      }
      reach.putAll(next);
    }
  }

  private double reach(WiredUnit wired, int port) {
    return Objects.requireNonNull(reach.get(wired))[port];
  }

  /** Whether a link's error is judged here. */
  static boolean covers(Wiring.Link link) {
    return link.a().wired().capabilities.bound() != null
        && link.b().wired().capabilities.bound() != null
        && link.a().index() < link.a().wired().description.ports().size();
  }

  /** The part of the network that is judged here. */
  private Network covered(Network network, Wiring wiring) {
    Iterator<Wiring.Link> links = wiring.links.iterator(); // in the order of these three lists
    Set<String> names =
        Arrays.stream(units).map(wired -> wired.description.name()).collect(Collectors.toSet());
    return new Network(
        List.of(),
        network.couplings().stream().filter(link -> covers(links.next())).toList(),
        network.dampers().stream().filter(link -> covers(links.next())).toList(),
        network.connections().stream().filter(link -> covers(links.next())).toList(),
        network.inputs().stream()
            .filter(input -> names.contains(Network.unitOf(input.target())))
            .toList());
  }

  private Prepared prepare(double span) {
    return new Prepared(
        new PortSystem(fine, wired -> wired.response(span), "", "Try another tolerance"),
        Arrays.stream(models).map(unit -> unit.response(span).clone()).toArray(double[][]::new),
        Arrays.stream(models).map(unit -> unit.effect(span).clone()).toArray(double[][]::new));
  }

  /** Call this when the units' responses have changed. */
  void forget() {
    prepared.clear();
  }

  /** A bound on how fast these units can change together, in 1/s. */
  double rate() {
    return rate;
  }

  /** The energy norm of the error of this step, with the inputs that the units now hold. */
  double of(double time, double span) {
    for (ErrorBound unit : models) {
      unit.freeMean(time, span);
    }
    Prepared step = prepared.get(span);
    for (int m = 0; m < models.length; m++) {
      sendHigherMoments(m, models[m].freeMean(time, span), step.z[m]);
    }
    step.system.addDrives(time, span, outputs);
    step.system.solve(outputs);
    fine.feed(outputs, time, span);
    double squares = 0;
    for (int m = 0; m < models.length; m++) {
      squares += form(step.w[m], fine.units[m].u);
    }
    double beyond = 0;
    for (int i = 0; i < leading.length; i++) {
      beyond += gapEffect[i] * Math.abs(gaps[leading[i].column]);
    }
    for (int i = 0; i < signals.length; i++) {
      beyond += signalEffect[i] * Objects.requireNonNull(signals[i].moments).unresolved(time, span);
    }
    // What is orthogonal to the known moments acts only through motion that they do not resolve.
    return MARGIN * (Math.sqrt(squares) + span * beyond * Legendre.tail(known, rate * span));
  }

  /** Takes {@code ȳ = a + Z u}, and notes the moments that were not exchanged, and the gaps. */
  private void sendHigherMoments(int m, double[] a, double[] z) {
    WiredUnit wired = fine.units[m];
    double[] u = units[m].u;
    double[] y = models[m].freeOutput();
    DMatrixSparseCSC d = models[m].feedthrough();
    int ports = wired.sent.length / known;
    for (int k = 0; k < known; k++) {
      double atStart = k % 2 == 0 ? Legendre.atEnd(k) : -Legendre.atEnd(k);
      for (int i = 0; i < ports; i++) {
        int slot = wired.sent[k * ports + i];
        double moment = a[slot];
        for (int j = 0; j < u.length / 2; j++) {
          moment += z[slot * u.length + j] * u[j];
        }
        int first = wired.firstSent + i;
        outputs[first + k * ports] = k < exchanged ? 0 : moment;
        for (int port = 0; d.nz_length > 0 && port < d.numCols; port++) {
          moment -= d.get(slot % d.numCols, port) * u[k * d.numCols + port]; // leaves no gap
        }
        gaps[first] = (k == 0 ? y[slot] : gaps[first]) - atStart * moment;
      }
    }
  }

  /** The energy norm of the state that the held inputs would reach from rest. */
  double forced(double span) {
    double squares = 0;
    for (int m = 0; m < models.length; m++) {
      squares += form(prepared.get(span).w[m], units[m].u);
    }
    return Math.sqrt(squares);
  }

  /** The energy norm of the state now. */
  double size() {
    double energy = 0;
    for (ErrorBound unit : models) {
      energy += unit.energy();
    }
    return Math.sqrt(Math.max(0, 2 * energy));
  }

  private static double form(double[] w, double[] u) {
    double sum = 0;
    for (int i = 0; i < u.length; i++) {
      for (int j = 0; j < u.length && u[i] != 0; j++) {
        sum += u[i] * w[i * u.length + j] * u[j];
      }
    }
    return Math.max(0, sum);
  }
}

package portsplit.master.control;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;
import portsplit.algebra.DenseColumns;
import portsplit.algebra.Legendre;
import portsplit.algebra.RecentValues;
import portsplit.master.Plan;
import portsplit.master.coupling.WiredUnit;
import portsplit.master.coupling.Wiring;
import portsplit.master.joint.JointError;
import portsplit.master.joint.JointSolver;
import portsplit.master.unit.ErrorBound;
import portsplit.master.unit.Unit;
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

  private static final double EPSILON = Math.ulp(1.0);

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

  /** The entries of the links but for dampers, and for each the effect of a gap of 1 for 1 s. */
  private final Wiring.Term[] leading;

  private final double[] gapEffect;
  private final Wiring.Drive[] signals;
  private final double[] signalEffect;
  private final double rate;
  private final double unitRate;

  /** What the couplings and connections add to the rate, and what the dampers add. */
  private final double linkRate;

  private final double damperRate;
  private final Damper[] dampers;
  private final Unit[] jointUnits;
  private final @Nullable JointError joints;

  @SuppressWarnings("ArrayRecordComponent") // never compared
  private record Prepared(FinerSolution solution, double[][] z, double[][] w, double loopGain) {}

  /** Where its two outputs stand, and the energy norm of a unit impulse between them. */
  private record Damper(int a, int b, double damping, double reach) {}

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
            Stream.concat(
                    Arrays.stream(units),
                    Arrays.stream(wiring.units).filter(wired -> wired.isJoint() && wired.judged()))
                .map(wired -> new WiredUnit(wired.unit, false, List.of()))
                .toList(),
            known);
    Arrays.stream(fine.drives).forEach(drive -> drive.muted = drive.degree < exchanged);
    prepared = RecentValues.ofSteps(2 * fine.responseSize(), this::prepare);
    outputs = new double[fine.size];
    gaps = new double[fine.size];
    for (int m = 0; m < models.length; m++) {
      int ports = units[m].description.ports().size();
      double[] kick = models[m].kickResponse(2);
      reach.put(
          fine.units[m],
          IntStream.range(0, ports).mapToDouble(i -> Math.sqrt(kick[i * ports + i])).toArray());
    }
    jointUnits =
        Arrays.stream(wiring.units)
            .filter(WiredUnit::isJoint)
            .map(wired -> wired.unit)
            .toArray(Unit[]::new);
    Wiring.Term[] all = terms(link -> true);
    passOnReach(all);
    JointSolver solver = JointSolver.of(fine);
    joints = solver == null ? null : new JointError(solver, wiring, this::reach);
    leading = terms(link -> link.kind() != Wiring.Kind.DAMPER);
    dampers =
        fine.links.stream()
            .filter(link -> link.kind() == Wiring.Kind.DAMPER)
            .map(this::damper)
            .toArray(Damper[]::new);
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
    unitRate = Arrays.stream(models).mapToDouble(ErrorBound::rate).max().orElse(0);
    linkRate = rate(leading);
    damperRate = rate(terms(link -> link.kind() == Wiring.Kind.DAMPER));
    rate = unitRate + rate(all);
  }

  /** The entries of these links for the first moment, less those of joints. */
  private Wiring.Term[] terms(Predicate<Wiring.Link> which) {
    return fine.links.stream()
        .filter(which)
        .flatMap(link -> link.terms().stream())
        .filter(term -> term.degree == 0 && !term.source.isJoint() && !term.target.isJoint())
        .toArray(Wiring.Term[]::new);
  }

  private Damper damper(Wiring.Link link) {
    Wiring.Term a = link.terms().get(0);
    Wiring.Term b = link.terms().get(3);
    double ofA = reach(a.target, a.input);
    double ofB = reach(b.target, b.input);
    return new Damper(
        a.column, b.column, link.gain(), a.target == b.target ? ofA + ofB : Math.hypot(ofA, ofB));
  }

  private double rate(Wiring.Term[] terms) {
    return largestSum(terms, this::reach);
  }

  /** Over the entries that feed one unit, each times the sizes of its two ports. */
  private static double largestSum(
      Wiring.Term[] terms, ToDoubleBiFunction<WiredUnit, Integer> size) {
    Map<WiredUnit, Double> sums = new HashMap<>();
    for (Wiring.Term term : terms) {
      double reached =
          size.applyAsDouble(term.target, term.input)
              * size.applyAsDouble(term.source, term.output);
      sums.merge(term.target, Math.abs(term.gain) * reached, Double::sum);
    }
    return sums.values().stream().mapToDouble(sum -> sum).max().orElse(0);
  }

  static ErrorBound bound(WiredUnit wired) {
    return Objects.requireNonNull(wired.capabilities.bound());
  }

  /** An impulse that feeds through a unit also reaches those that its outputs feed. */
  private void passOnReach(Wiring.Term[] terms) {
    Map<WiredUnit, double[]> own = new HashMap<>(reach);
    long feeding = Arrays.stream(models).filter(unit -> unit.feedthrough().nz_length > 0).count();
    for (int pass = 0; pass < Math.min(feeding, MOST_PASSED); pass++) {
      Map<WiredUnit, double[]> next = new HashMap<>();
      own.forEach((wired, sizes) -> next.put(wired, sizes.clone()));
      for (Wiring.Term term : terms) {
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
    return link.a().wired().judged()
        && link.b().wired().judged()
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
    double[][] z =
        Arrays.stream(models).map(unit -> unit.response(span).clone()).toArray(double[][]::new);
    Map<WiredUnit, double[]> responses = new HashMap<>();
    for (int m = 0; m < z.length; m++) {
      responses.put(fine.units[m], z[m]);
    }
    ToDoubleBiFunction<WiredUnit, Integer> root =
        (wired, port) ->
            Math.sqrt(
                Math.abs(
                    Objects.requireNonNull(responses.get(wired))[port * (wired.u.length + 1)]));
    return new Prepared(
        new FinerSolution(fine, z),
        z,
        Arrays.stream(models).map(unit -> unit.effect(span).clone()).toArray(double[][]::new),
        largestSum(leading, root));
  }

  /** Call this when the units' responses have changed. */
  void forget() {
    prepared.clear();
  }

  /** A bound on how fast these units can change together, in 1/s. */
  double rate() {
    return rate;
  }

  /** What round-off does in a step, relative to the state. */
  double roundOff(double span) {
    double most = 0;
    for (ErrorBound unit : models) {
      most = Math.max(most, unit.roundOff(span));
    }
    double unrefined = EPSILON * span * damperRate;
    return most
        + EPSILON * (2 + Math.min(span * linkRate / 2, prepared.get(span).loopGain))
        + unrefined * unrefined;
  }

  /** After a step: how fast the units' round-off adds to the error besides. */
  double drift(double scale, Plan plan) {
    double squares = 0;
    for (int m = 0; m < models.length; m++) {
      squares +=
          Math.pow(
              models[m].drift(
                  units[m].u, scale, plan.stop() - plan.start(), plan.accuracy().tolerance()),
              2);
    }
    return Math.sqrt(squares);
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
    double squares = 0;
    if (joints == null) {
      step.solution.feed(outputs, time, span);
    } else {
      squares = joints.solve(step.solution.system(), outputs, time, span);
      fine.feed(outputs, time, span);
    }
    for (int m = 0; m < models.length; m++) {
      squares += form(step.w[m], fine.units[m].u);
    }
    double beyond = 0;
    for (int i = 0; i < leading.length; i++) {
      beyond += gapEffect[i] * Math.abs(gaps[leading[i].column]);
    }
    for (Damper damper : dampers) {
      // However stiff it is, a damper can do no more than stop its slip.
      double locking = (2 / span + unitRate + linkRate) / damper.reach;
      beyond +=
          Math.min(damper.damping * damper.reach, locking)
              * Math.abs(gaps[damper.a] - gaps[damper.b]);
    }
    for (int i = 0; i < signals.length; i++) {
      if (!signals[i].replaced()) {
        beyond +=
            signalEffect[i] * Objects.requireNonNull(signals[i].moments).unresolved(time, span);
      }
    }
    // What is orthogonal to the known moments acts only through motion that they do not resolve.
    double unresolved = span * beyond * Legendre.tail(known, rate * span);
    return MARGIN
        * (Math.sqrt(squares)
            + unresolved
            + (joints == null ? 0 : joints.unresolved(gaps, span, rate)));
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
        double moment = a[slot] + DenseColumns.dot(z, slot * u.length, u, u.length / 2);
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
    for (Unit joint : jointUnits) {
      energy += joint.ledger()[0];
    }
    return Math.sqrt(Math.max(0, 2 * energy));
  }

  private static double form(double[] w, double[] u) {
    double sum = 0;
    for (int i = 0; i < u.length; i++) {
      // W is symmetric
      sum +=
          u[i] == 0
              ? 0
              : u[i] * (2 * DenseColumns.dot(w, i * u.length, u, i) + w[i * u.length + i] * u[i]);
    }
    return Math.max(0, sum);
  }
}

package portsplit.analysis;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toSet;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.Entries;
import portsplit.algebra.SingularSystem;
import portsplit.algebra.Sparse;
import portsplit.algebra.SparseLu;
import portsplit.master.coupling.PortWiring;
import portsplit.model.InputException;
import portsplit.model.JointLaw;
import portsplit.model.JointSpec;
import portsplit.model.Matrices;
import portsplit.model.Network;
import portsplit.model.Numbers;
import portsplit.model.Place;
import portsplit.model.Signal;
import portsplit.model.UnitSpec;
import portsplit.network.JointSigns;

/**
 * Starts a coupled system in equilibrium with its inputs: {@code A x + B u = 0}.
 *
 * <p>That may leave x open. A coupling spring's stretch, say, is a state of its own, and no force
 * ties it to the positions of its ends. But the motion conserves their difference, as it does every
 * {@code wᵀ E x} with {@code wᵀ A = 0}. These are kept at 0, as if the load had been put on slowly.
 */
public final class StaticStart {
  /** A stiffness below this share of the diagonal's is the round-off of a free body's matrix. */
  static final double ROUND_OFF = 1e-13;

  /** Loads balance if they cancel to this share of their sizes. */
  static final double BALANCED = 1e-7;

  private static final Pattern KINEMATIC = Pattern.compile(".*\\.(q|stretch|force)(\\[\\d+])?");

  private final List<UnitSpec.OfModel> units;
  private final Map<String, StaticCondensation> condensed = new HashMap<>();
  private final Network small;

  private StaticStart(Network network) {
    units = network.units().stream().map(UnitSpec.OfModel.class::cast).toList();
    Map<String, Set<String>> coupled =
        Stream.concat(
                network.couplings().stream(),
                network.joints().stream().flatMap(joint -> joint.couplings().stream()))
            .flatMap(link -> Stream.of(link.a(), link.b()))
            .collect(groupingBy(Network::unitOf, mapping(Network::restOf, toSet())));
    small =
        network.withUnits(
            units.stream()
                .map(unit -> small(unit, coupled.getOrDefault(unit.name(), Set.of())))
                .toList());
  }

  /** The network with start values for its inputs at this time. Those that it has already stay. */
  public static Network of(Network network, double time, Place place) {
    LinearSystem.obstacle(network.withJoints(List.of()))
        .ifPresent(
            obstacle -> {
              throw place.error(
                  "a static start needs the matrices of the whole system; give the units' initial"
                      + " values instead ("
                      + obstacle
                      + ")");
            });
    for (JointSpec joint : network.joints()) {
      if (!joint.stretches().isEmpty()) {
        throw joint
            .place()
            .error("a static start finds the stretch of " + joint.title() + "; leave out its own");
      }
    }
    Network signed = JointSigns.apply(network, Map.of());
    var start = new StaticStart(signed);
    List<double[]> states = place.blame(() -> start.states(time));
    List<UnitSpec> resting = new ArrayList<>();
    List<UnitSpec> started = new ArrayList<>();
    List<String> remarks = new ArrayList<>(network.remarks());
    for (UnitSpec.OfModel unit : start.units) {
      double[] x = states.get(started.size());
      resting.add(unit.withInitial(nonZero(x)));
      started.add(started(unit, x, remarks));
    }
    Network atRest = signed.withUnits(resting);
    Network moved = signed.withUnits(started);
    List<JointSpec> joints =
        network.joints().stream()
            .map(joint -> start.stretched(joint, states, atRest, moved))
            .toList();
    return network.withUnits(started).withJoints(joints).withRemarks(remarks);
  }

  /** With the stretches at rest, since a port may tell no position, moved by any initial values. */
  private JointSpec stretched(
      JointSpec joint, List<double[]> states, Network resting, Network started) {
    int index = small.joints().stream().map(JointSpec::name).toList().indexOf(joint.name());
    if (index < 0 || joint.law() == null) {
      return joint;
    }
    List<Double> stretches = new ArrayList<>();
    for (List<JointSpec.End> ends : small.joints().get(index).rows()) {
      stretches.add(
          states.get(units.size() + index)[stretches.size()]
              + (LinearJoints.apart(started, ends) - LinearJoints.apart(resting, ends)));
    }
    return joint.withStretches(stretches);
  }

  private UnitSpec small(UnitSpec.OfModel unit, Set<String> coupled) {
    if (!(unit.model() instanceof Matrices given && given.secondOrder())) {
      return unit.withInitial(Map.of());
    }
    var condensation =
        unit.place().blame(() -> new StaticCondensation(unit.name(), given, coupled));
    condensed.put(unit.name(), condensation);
    return new UnitSpec.OfModel(
        unit.name(), condensation.model(), 1, Map.of(), unit.expose(), unit.place());
  }

  private static Map<Integer, Double> nonZero(double[] x) {
    Map<Integer, Double> entries = new TreeMap<>();
    for (int i = 0; i < x.length; i++) {
      if (x[i] != 0) {
        entries.put(i, x[i]);
      }
    }
    return entries;
  }

  private static UnitSpec started(UnitSpec.OfModel unit, double[] x, List<String> remarks) {
    Map<Integer, Double> initial = nonZero(x);
    unit.initial().keySet().stream()
        .filter(initial::containsKey)
        .findFirst()
        .ifPresent(
            state ->
                remarks.add(
                    unit.place()
                        .says(
                            "%s.%s starts at its initial value %s, not at its static value %s"
                                .formatted(
                                    unit.name(),
                                    unit.model().states().get(state).name(),
                                    Numbers.text(unit.initial().getOrDefault(state, 0.0)),
                                    Numbers.text(x[state], 6)))));
    initial.putAll(unit.initial());
    return unit.withInitial(initial);
  }

  /** The state of each unit, and then of each joint. */
  private List<double[]> states(double time) {
    List<double[]> found =
        StaticJoints.solve(small, linear -> states(LinearSystem.of(linear), time));
    List<double[]> states = new ArrayList<>();
    for (UnitSpec.OfModel unit : units) {
      StaticCondensation condensation = condensed.get(unit.name());
      double[] own = found.get(states.size());
      states.add(condensation == null ? own : condensation.expanded(own));
    }
    List<double[]> ofJoints = found.subList(units.size(), found.size());
    requireStiffness(states, ofJoints);
    states.addAll(ofJoints);
    return states;
  }

  private static List<double[]> states(LinearSystem system, double time) {
    double[] x;
    try {
      x = equilibrium(system, time);
    } catch (SparseLu.SingularException e) {
      throw unsupported(unitOf(system, e.column()));
    }
    List<double[]> states = new ArrayList<>();
    int first = 0;
    for (UnitSpec.OfModel unit : system.units()) {
      states.add(Arrays.copyOfRange(x, first, first + unit.model().states().size()));
      first += unit.model().states().size();
    }
    return states;
  }

  private static double[] equilibrium(LinearSystem system, double time) {
    Matrices all = AssembledSystem.matrices(system.units(), system.wiring().c());
    DMatrixSparseCSC input = Sparse.sum(1, all.b(), -1, all.p());
    double[] load = new double[input.numRows];
    double[] sizes = new double[input.numRows];
    for (PortWiring.Source source : system.wiring().sources()) {
      // A table that jumps at the start puts that jump on the system at rest.
      double before = Math.nextDown(time);
      double u = source.signal().at(source.signal() instanceof Signal.Table ? before : time);
      for (int k = input.col_idx[source.port()]; k < input.col_idx[source.port() + 1]; k++) {
        load[input.nz_rows[k]] -= input.nz_values[k] * u;
        sizes[input.nz_rows[k]] += Math.abs(input.nz_values[k] * u);
      }
    }
    var geometry = Deflation.ofGeometry(all.e(), all.a(), kinematic(all));
    DMatrixSparseCSC tied = geometry.ties();
    requireBalance(system, tied, load, sizes);
    Arrays.stream(Sparse.filledColumns(tied)).forEach(i -> load[i] = 0);
    var equations = new SingularSystem(geometry.a());
    DMatrixSparseCSC conserved = equations.leftKernel();
    requireBalance(system, conserved, load, sizes);
    double[] x = equations.solve(load);
    if (conserved.numCols > 0) {
      DMatrixSparseCSC measure = Sparse.product(Sparse.transposed(conserved), geometry.e());
      double[] excess = new double[conserved.numCols];
      Sparse.addProduct(1, measure, x, excess);
      var open = new SingularSystem(Sparse.cleanProduct(measure, equations.kernel()));
      Sparse.addProduct(-1, equations.kernel(), open.solve(excess), x);
    }
    return x;
  }

  /** The equations without a force: those of positions, stretches and rigid joints. */
  private static BitSet kinematic(Matrices all) {
    var kinematic = new BitSet();
    for (int i = 0; i < all.states().size(); i++) {
      kinematic.set(i, KINEMATIC.matcher(all.states().get(i).name()).matches());
    }
    return kinematic;
  }

  /** A conserved quantity, such as a free body's momentum, must get nothing from the loads. */
  private static void requireBalance(
      LinearSystem system, DMatrixSparseCSC conserved, double[] load, double[] sizes) {
    double[] totals = new double[conserved.numCols];
    Entries.forEach(conserved, (i, j, value) -> totals[j] += Math.abs(value) * sizes[i]);
    Entries.forEach(
        conserved,
        (i, j, value) -> {
          if (Math.abs(value * load[i]) > BALANCED * totals[j] / conserved.numRows
              && Math.abs(Sparse.dot(conserved, j, load)) > BALANCED * totals[j]) {
            throw unsupported(unitOf(system, i));
          }
        });
  }

  /** A free body that round-off alone holds is so far away that its energy cancels. */
  private void requireStiffness(List<double[]> states, List<double[]> ofJoints) {
    double energy = 0;
    for (int j = 0; j < ofJoints.size(); j++) {
      JointLaw law = small.joints().get(j).law();
      energy += law == null ? 0 : Arrays.stream(ofJoints.get(j)).map(law::energy).sum();
    }
    double total = 0;
    double largest = -1;
    int farthest = 0;
    for (int k = 0; k < units.size(); k++) {
      Matrices model = units.get(k).model().matrices();
      DMatrixSparseCSC h = model.secondOrder() ? model.q() : model.h(); // v is 0
      double[] x = states.get(k);
      double terms = 0;
      for (int i = 0; i < x.length; i++) {
        terms += h.get(i, i) * x[i] * x[i];
      }
      energy += Sparse.form(h, x);
      total += terms;
      farthest = terms <= largest ? farthest : k;
      largest = Math.max(largest, terms);
    }
    if (!(energy >= ROUND_OFF * total && Double.isFinite(total))) {
      throw unsupported(units.get(farthest).name());
    }
  }

  private static String unitOf(LinearSystem system, int state) {
    int end = 0;
    for (UnitSpec.OfModel unit : system.units()) {
      end += unit.model().states().size();
      if (state < end) {
        return unit.name();
      }
    }
    return system.units().get(0).name();
  }

  static InputException unsupported(String unit) {
    return new InputException(
        ("there is no static start: unit %s is a free body under load, or is held so weakly that"
                + " round-off hides it. Support it, balance its loads, or leave out initial ="
                + " \"static\"")
            .formatted(unit));
  }
}

package portsplit.export;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import portsplit.algebra.Entries;
import portsplit.master.Plan;
import portsplit.master.PortWiring;
import portsplit.model.InputException;
import portsplit.model.Limits;
import portsplit.model.Matrices;
import portsplit.model.Names;
import portsplit.model.Network;
import portsplit.model.Numbers;
import portsplit.model.Place;
import portsplit.model.Port;
import portsplit.model.Signal;
import portsplit.model.UnitSpec;
import portsplit.model.Variable;

/** Coupled units as one: the wiring adds {@code B C Bᵀ} to {@code J - R}. */
public final class AssembledSystem {
  private AssembledSystem() {}

  /**
   * The assembled model, with all ports of all units, and their states in order. Its names are
   * {@code unit.name}.
   */
  public static Matrices matrices(List<UnitSpec.OfModel> units, DMatrixSparseCSC c) {
    long total = units.stream().mapToLong(unit -> unit.model().states().size()).sum();
    int size = Numbers.count("the number of states in all units", total, Limits.STATES);
    var j = new Entries(size, size);
    var r = new Entries(size, size);
    var q = new Entries(size, size);
    var inputs = new Entries(size, c.numCols);
    List<Variable> states = new ArrayList<>();
    List<Port> ports = new ArrayList<>();
    for (UnitSpec.OfModel unit : units) {
      Matrices own = unit.model().matrices();
      String prefix = Names.identifier(unit.name());
      int at = states.size();
      j.add(at, at, 1, own.j());
      r.add(at, at, 1, own.r());
      q.add(at, at, 1, own.q());
      inputs.add(at, ports.size(), 1, own.inputMatrix());
      own.states().forEach(state -> states.add(state.within(prefix)));
      own.ports()
          .forEach(
              port ->
                  ports.add(
                      new Port(prefix + "." + port.name(), port.inputUnit(), port.outputUnit())));
    }
    DMatrixSparseCSC b = inputs.matrix();
    DMatrixSparseCSC wired =
        CommonOps_DSCC.mult(
            CommonOps_DSCC.mult(b, c, null), CommonOps_DSCC.transpose(b, null, null), null);
    DMatrixSparseCSC mirrored = CommonOps_DSCC.transpose(wired, null, null);
    j.add(0, 0, 0.5, CommonOps_DSCC.add(1, wired, -1, mirrored, null, null, null));
    r.add(0, 0, -0.5, CommonOps_DSCC.add(1, wired, 1, mirrored, null, null, null));
    return Matrices.trusted(j.matrix(), r.matrix(), q.matrix(), b, states, ports);
  }

  /** The start values of the assembled model that are not 0. */
  public static Map<Integer, Double> initial(List<UnitSpec.OfModel> units) {
    Map<Integer, Double> initial = new TreeMap<>();
    int first = 0;
    for (UnitSpec.OfModel unit : units) {
      int at = first;
      unit.initial().forEach((state, value) -> initial.put(at + state, value));
      first += unit.model().states().size();
    }
    return initial;
  }

  /**
   * One unit whose ports are those with no link or with an input; a constant input is the start
   * value.
   */
  static FmuContents of(List<UnitSpec.OfModel> units, PortWiring wiring, Plan plan) {
    DMatrixSparseCSC c = wiring.c();
    Matrices all = matrices(units, c);
    Set<Integer> driven =
        wiring.sources().stream().map(PortWiring.Source::port).collect(Collectors.toSet());
    int[] open =
        IntStream.range(0, c.numCols)
            .filter(port -> c.col_idx[port] == c.col_idx[port + 1] || driven.contains(port))
            .toArray();
    if (open.length > Limits.PORTS) {
      throw new InputException(
          "--whole: the system has "
              + open.length
              + " open ports; the limit for one FMU is "
              + Limits.PORTS);
    }
    var b = new Entries(all.states().size(), open.length);
    Entries.forEach(
        all.inputMatrix(),
        (state, port, entry) -> {
          if (Arrays.binarySearch(open, port) >= 0) {
            b.add(state, Arrays.binarySearch(open, port), entry);
          }
        });
    Map<Integer, Double> startInputs = new TreeMap<>();
    for (PortWiring.Source source : wiring.sources()) {
      if (source.signal() instanceof Signal.Constant constant) {
        startInputs.merge(Arrays.binarySearch(open, source.port()), constant.value(), Double::sum);
      }
    }
    Matrices model =
        Matrices.trusted(
            all.j(),
            all.r(),
            all.q(),
            b.matrix(),
            all.states(),
            Arrays.stream(open).mapToObj(all.ports()::get).toList());
    int substeps = units.stream().mapToInt(UnitSpec::substeps).max().orElse(1);
    Map<String, Predicate<String>> exposed = new HashMap<>();
    units.forEach(unit -> exposed.put(Names.identifier(unit.name()), unit.expose()));
    Predicate<String> expose =
        state ->
            exposed.getOrDefault(Network.unitOf(state), name -> false).test(Network.restOf(state));
    return new FmuContents(
        new UnitSpec.OfModel("system", model, substeps, initial(units), expose, Place.NOWHERE),
        plan,
        startInputs,
        null);
  }
}

package portsplit.export;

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
import portsplit.algebra.Entries;
import portsplit.algebra.Sparse;
import portsplit.analysis.AssembledSystem;
import portsplit.master.Plan;
import portsplit.master.coupling.PortWiring;
import portsplit.model.InputException;
import portsplit.model.Limits;
import portsplit.model.Matrices;
import portsplit.model.Names;
import portsplit.model.Network;
import portsplit.model.Place;
import portsplit.model.Signal;
import portsplit.model.UnitSpec;

/** What {@code --whole} exports: coupled units as one FMU. */
final class WholeSystem {
  private WholeSystem() {}

  /**
   * One unit whose ports are those with no link or with an input; a constant input is the start
   * value.
   */
  static FmuContents contents(List<UnitSpec.OfModel> units, PortWiring wiring, Plan plan) {
    DMatrixSparseCSC c = wiring.c();
    Matrices all = AssembledSystem.matrices(units, c);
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
    var columns = new Entries(c.numCols, open.length);
    IntStream.range(0, open.length).forEach(k -> columns.add(open[k], k, 1));
    DMatrixSparseCSC chosen = columns.matrix();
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
                Sparse.product(all.b(), chosen),
                all.states(),
                Arrays.stream(open).mapToObj(all.ports()::get).toList())
            .with(
                new Matrices.Descriptor(
                        all.e(),
                        Sparse.product(all.p(), chosen),
                        Sparse.product(
                            Sparse.transposed(chosen), Sparse.product(all.feedthrough(), chosen)),
                        all.secondOrder())
                    .measured(all.whyMeasured()));
    int substeps = units.stream().mapToInt(UnitSpec::substeps).max().orElse(1);
    Map<String, Predicate<String>> exposed = new HashMap<>();
    units.forEach(unit -> exposed.put(Names.identifier(unit.name()), unit.expose()));
    Predicate<String> expose =
        state ->
            exposed.getOrDefault(Network.unitOf(state), name -> false).test(Network.restOf(state));
    return new FmuContents(
        new UnitSpec.OfModel(
            "system", model, substeps, AssembledSystem.initial(units), expose, Place.NOWHERE),
        plan,
        startInputs,
        null,
        false,
        ShownSums.of(units, open.length));
  }
}

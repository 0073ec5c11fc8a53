package portsplit.export;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.Entries;
import portsplit.algebra.Sparse;
import portsplit.model.ModalForm;
import portsplit.model.Model;
import portsplit.model.Names;
import portsplit.model.PortPosition;
import portsplit.model.Readouts;
import portsplit.model.UnitSpec;
import portsplit.model.Variable;

/**
 * The {@link Readouts} that an export shows: a structure's outputs, and if its states are modes,
 * the positions at its ports and what it is told to expose.
 *
 * @param ofStates a column for each variable, with the factor of each state
 * @param ofInputs the like for the ports' inputs
 */
public record ShownSums(
    List<Variable> variables, DMatrixSparseCSC ofStates, DMatrixSparseCSC ofInputs) {
  /** Up to this many rows, all positions and velocities are shown. */
  private static final int FEW_ROWS = 100;

  static final ShownSums NONE =
      new ShownSums(List.of(), new DMatrixSparseCSC(0, 0), new DMatrixSparseCSC(0, 0));

  /** Accelerations need the inputs, which not every kind of FMU has. */
  public static ShownSums of(UnitSpec.OfModel unit, boolean withAccelerations) {
    Readouts readouts = Readouts.of(unit.model()).orElse(null);
    if (readouts == null) {
      return NONE;
    }
    List<Variable> all = readouts.variables();
    ModalForm form = ModalForm.of(unit.model()).orElse(null);
    Set<String> atPorts =
        PortPosition.of(unit.model()).stream()
            .flatMap(position -> position.terms().keySet().stream())
            .collect(Collectors.toSet());
    IntPredicate wanted =
        i ->
            i < readouts.outputs()
                || (form != null && form.source.rows.all() <= FEW_ROWS)
                || atPorts.contains(all.get(i).name())
                || unit.expose().test(all.get(i).name());
    int[] chosen =
        IntStream.range(0, form == null ? readouts.outputs() : readouts.firstAcceleration())
            .filter(i -> wanted.test(i) && (withAccelerations || !readouts.feedsThrough(i)))
            .toArray();
    DMatrixSparseCSC sums = unit.place().blame(() -> readouts.sums(chosen));
    int states = unit.model().states().size();
    return new ShownSums(
        IntStream.of(chosen).mapToObj(all::get).toList(),
        Sparse.block(sums, 0, 0, states, chosen.length),
        Sparse.block(sums, states, 0, sums.numRows - states, chosen.length));
  }

  /** Those of several units, whose states stand one after another, with this many open ports. */
  static ShownSums of(List<UnitSpec.OfModel> units, int ports) {
    List<Variable> variables = new ArrayList<>();
    List<ShownSums> parts = units.stream().map(unit -> of(unit, false)).toList();
    var sums =
        new Entries(
            units.stream().mapToInt(unit -> unit.model().states().size()).sum(),
            parts.stream().mapToInt(ShownSums::size).sum());
    for (int m = 0, first = 0; m < units.size(); m++) {
      String prefix = Names.identifier(units.get(m).name());
      sums.add(first, variables.size(), 1, parts.get(m).ofStates);
      parts.get(m).variables.forEach(variable -> variables.add(variable.within(prefix)));
      first += units.get(m).model().states().size();
    }
    return new ShownSums(variables, sums.matrix(), new DMatrixSparseCSC(ports, variables.size()));
  }

  /** What each input adds at once to each variable, also through algebraic states. */
  DMatrixSparseCSC feedthrough(Model model) {
    return size() > 0 && model.feedsThrough()
        ? Sparse.sum(
            1,
            ofInputs,
            1,
            Sparse.product(Sparse.transposed(model.matrices().pencil().jumps), ofStates))
        : ofInputs;
  }

  public int size() {
    return variables.size();
  }
}

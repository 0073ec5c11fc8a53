package portsplit.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import portsplit.algebra.Sparse;
import portsplit.algebra.SparseLu;
import portsplit.model.InputException;
import portsplit.model.Limits;
import portsplit.model.Matrices;
import portsplit.model.Model;
import portsplit.model.Names;
import portsplit.model.Numbers;
import portsplit.model.Port;
import portsplit.model.StateSpace;
import portsplit.model.UnitSpec;
import portsplit.model.Variable;

/**
 * Coupled units as one: the wiring adds {@code B C Bᵀ} to {@code J - R}, or the like with
 * feedthrough.
 */
public final class AssembledSystem {
  private AssembledSystem() {}

  /**
   * The assembled model, with all ports of all units, and their states in order. Its names are
   * {@code unit.name}.
   */
  public static Matrices matrices(List<UnitSpec.OfModel> units, DMatrixSparseCSC c) {
    long total = units.stream().mapToLong(unit -> unit.model().states().size()).sum();
    Numbers.count("the number of states in all units", total, Limits.STATES);
    List<Matrices> parts = units.stream().map(unit -> unit.model().matrices()).toList();
    Function<Function<Matrices, DMatrixSparseCSC>, DMatrixSparseCSC> all =
        part -> Sparse.diagonal(parts.stream().map(part).toList());
    List<Variable> states = new ArrayList<>();
    List<Port> ports = new ArrayList<>();
    for (UnitSpec.OfModel unit : units) {
      Model own = unit.model();
      String prefix = Names.identifier(unit.name());

      own.states().forEach(state -> states.add(state.within(prefix)));
      own.ports()
          .forEach(
              port ->
                  ports.add(
                      new Port(prefix + "." + port.name(), port.inputUnit(), port.outputUnit())));
    }
    DMatrixSparseCSC b = all.apply(Matrices::b);
    DMatrixSparseCSC p = all.apply(Matrices::p);
    DMatrixSparseCSC d = all.apply(Matrices::feedthrough);
    // In terms of the efforts Q x, so that what the links add to A is what they add to J - R.
    var none = new DMatrixSparseCSC(b.numRows, b.numRows);
    StateSpace closed =
        closed(
            new StateSpace(
                none, none, Sparse.sum(1, b, -1, p), Sparse.transposed(Sparse.sum(1, b, 1, p)), d),
            c);
    DMatrixSparseCSC wired = closed.a();
    DMatrixSparseCSC mirrored = Sparse.transposed(wired);
    DMatrixSparseCSC newIn = closed.b();
    DMatrixSparseCSC newOut = Sparse.transposed(closed.c());
    return Matrices.trusted(
            Sparse.sum(1, all.apply(Matrices::j), 0.5, Sparse.sum(1, wired, -1, mirrored)),
            Sparse.sum(1, all.apply(Matrices::r), -0.5, Sparse.sum(1, wired, 1, mirrored)),
            all.apply(Matrices::q),
            Sparse.sum(0.5, newOut, 0.5, newIn),
            states,
            ports)
        .with(
            new Matrices.Descriptor(
                    all.apply(Matrices::e),
                    Sparse.sum(0.5, newOut, -0.5, newIn),
                    closed.d(),
                    parts.size() == 1 && parts.get(0).secondOrder() && wired.nz_length == 0)
                .measured(whyMeasured(units)));
  }

  /** Any linear units side by side, with their links closed: {@code u = links · y + u_ext}. */
  static StateSpace closed(List<StateSpace> units, DMatrixSparseCSC links) {
    Function<Function<StateSpace, DMatrixSparseCSC>, DMatrixSparseCSC> all =
        part -> Sparse.diagonal(units.stream().map(part).toList());
    return closed(
        new StateSpace(
            all.apply(StateSpace::e),
            all.apply(StateSpace::a),
            all.apply(StateSpace::b),
            all.apply(StateSpace::c),
            all.apply(StateSpace::d)),
        links);
  }

  /** {@code u = G (L C x + u_ext)}, with {@code G = (I - L D)⁻¹}. */
  private static StateSpace closed(StateSpace open, DMatrixSparseCSC links) {
    DMatrixSparseCSC g = loopInverse(Sparse.product(links, open.d()));
    DMatrixSparseCSC gl = Sparse.product(g, links);
    return new StateSpace(
        open.e(),
        Sparse.sum(1, open.a(), 1, Sparse.product(Sparse.product(open.b(), gl), open.c())),
        Sparse.product(open.b(), g),
        Sparse.sum(1, open.c(), 1, Sparse.product(Sparse.product(open.d(), gl), open.c())),
        Sparse.product(open.d(), g));
  }

  private static String whyMeasured(List<UnitSpec.OfModel> units) {
    return units.stream()
        .filter(unit -> !unit.model().whyMeasured().isEmpty())
        .map(unit -> "holds unit " + unit.name() + ", which " + unit.model().whyMeasured())
        .findFirst()
        .orElse("");
  }

  /** {@code (I - loop)⁻¹}. */
  private static DMatrixSparseCSC loopInverse(DMatrixSparseCSC loop) {
    DMatrixSparseCSC matrix = Sparse.identityLess(1, loop);
    if (loop.nz_length == 0) {
      return matrix;
    }
    SparseLu lu = SparseLu.revealingRank(matrix);
    if (lu.kernel().nz_length > 0) {
      throw new InputException("the loop through the units' feedthrough has no unique solution");
    }
    return lu.solve(CommonOps_DSCC.identity(loop.numCols));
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
}

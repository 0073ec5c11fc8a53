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
    // u = G (C (B + P)ᵀ Q x + u_ext), with G = (I - C D)⁻¹.
    DMatrixSparseCSC g = loopInverse(Sparse.product(c, d));
    DMatrixSparseCSC gc = Sparse.product(g, c);
    DMatrixSparseCSC in = Sparse.sum(1, b, -1, p);
    DMatrixSparseCSC out = Sparse.sum(1, b, 1, p);
    DMatrixSparseCSC wired = Sparse.product(Sparse.product(in, gc), Sparse.transposed(out));
    DMatrixSparseCSC mirrored = Sparse.transposed(wired);
    DMatrixSparseCSC newIn = Sparse.product(in, g);
    DMatrixSparseCSC newOut =
        Sparse.sum(1, out, 1, Sparse.product(out, Sparse.transposed(Sparse.product(d, gc))));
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
                    Sparse.product(d, g),
                    parts.size() == 1 && parts.get(0).secondOrder() && wired.nz_length == 0)
                .measured(whyMeasured(units)));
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

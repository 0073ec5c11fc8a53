package portsplit.export;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import portsplit.algebra.Entries;
import portsplit.algebra.MinimumDegree;
import portsplit.algebra.Sparse;
import portsplit.algebra.SparseLu;
import portsplit.master.PortWiring;
import portsplit.model.Names;
import portsplit.model.Port;
import portsplit.model.Signal;
import portsplit.model.UnitSpec;
import portsplit.solver.Solver;

/**
 * One unit's part of the coupled stage of {@code strang}: its rows of {@code u = (I - h/2 · C M)⁻¹
 * (C ahead + u_ext)}.
 *
 * @param s those rows; the columns are its own ports, then the links, then the signals
 * @param m its own M, which must not change
 * @param firstAhead the {@code ahead} of its own ports and then the links, before the first step
 * @param links the other units' ports that it needs
 * @param neighbours the units of those ports
 */
record SelfCoupling(
    DMatrixSparseCSC s,
    DMatrixRMaj m,
    List<Double> firstAhead,
    List<Link> links,
    List<String> neighbours,
    List<Signal> signals) {
  /**
   * The start value of an input for a neighbour's {@code ahead}: the runtime will not step on it.
   */
  static final double NOT_CONNECTED = 1e300;

  /** Influence falls off along a row of units. Below round-off, it needs no connection. */
  private static final double NEGLIGIBLE = 1e-17;

  /** A port of another unit. */
  record Link(String unit, Port port) {
    String output() {
      return port.name() + ".ahead";
    }

    String input() {
      return SelfCoupling.input(unit, output());
    }
  }

  /** The input that takes this output of that unit. */
  static String input(String unit, String output) {
    return "from." + Names.identifier(unit) + "." + output;
  }

  static List<SelfCoupling> of(List<UnitSpec.OfModel> units, PortWiring wiring, double step) {
    List<Link> ports =
        units.stream()
            .flatMap(unit -> unit.model().ports().stream().map(port -> new Link(unit.name(), port)))
            .toList();
    DMatrixSparseCSC rows = CommonOps_DSCC.transpose(solve(wiring, step), null, null);
    double[] ahead =
        units.stream().flatMapToDouble(unit -> Arrays.stream(ahead(unit, step))).toArray();
    List<SelfCoupling> couplings = new ArrayList<>();
    int first = 0;
    for (UnitSpec.OfModel unit : units) {
      int from = first;
      int own = unit.model().ports().size();
      int[] others =
          Arrays.stream(rows.nz_rows, rows.col_idx[from], rows.col_idx[from + own])
              .filter(j -> j < from || j >= from + own)
              .distinct()
              .sorted()
              .toArray();
      var s = new Entries(own, own + others.length);
      var m = new DMatrixRMaj(own, own);
      for (int i = 0; i < own; i++) {
        for (int j = 0; j < own + others.length; j++) {
          s.add(i, j, rows.get(j < own ? from + j : others[j - own], from + i));
        }
        for (int j = 0; j < own; j++) {
          m.set(j, i, wiring.m().get(from + i, from + j)); // the runtime keeps it column by column
        }
      }
      List<Link> links =
          Arrays.stream(others).filter(j -> j < ports.size()).mapToObj(ports::get).toList();
      List<Signal> signals =
          Arrays.stream(others)
              .filter(j -> j >= ports.size())
              .mapToObj(j -> wiring.sources().get(j - ports.size()).signal())
              .toList();
      List<Double> firstAhead =
          IntStream.concat(IntStream.range(from, from + own), Arrays.stream(others))
              .filter(j -> j < ports.size())
              .mapToObj(j -> ahead[j])
              .toList();
      List<String> neighbours = links.stream().map(Link::unit).distinct().toList();
      couplings.add(new SelfCoupling(s.matrix(), m, firstAhead, links, neighbours, signals));
      first += own;
    }
    return couplings;
  }

  /** The unit's outputs after a free half step from its start values. */
  private static double[] ahead(UnitSpec.OfModel unit, double step) {
    double[] y = new double[unit.model().ports().size()];
    if (!unit.initial().isEmpty()) {
      Solver solver = Solver.of(unit.model());
      unit.initial().forEach(solver::setState);
      solver.advance(step / 2 / unit.substeps(), unit.substeps(), new double[y.length], y);
      solver.output(y);
    }
    return y;
  }

  /** The response of all inputs to each port's {@code ahead}, and then to each source. */
  private static DMatrixSparseCSC solve(PortWiring wiring, double step) {
    DMatrixSparseCSC c = wiring.c();
    int size = c.numCols;
    double[] weights =
        Arrays.stream(Sparse.energyWeights(wiring.m()))
            .map(weight -> weight > 0 ? weight : 1)
            .toArray();
    DMatrixSparseCSC matrix =
        Sparse.identityLess(step / 2, CommonOps_DSCC.mult(c, wiring.m(), null));
    var lu = new SparseLu(matrix, MinimumDegree.order(matrix), weights);
    var s = new Entries(size, size + wiring.sources().size());
    for (int j = 0; j < size + wiring.sources().size(); j++) {
      double[] column = new double[size];
      if (j < size) {
        for (int k = c.col_idx[j]; k < c.col_idx[j + 1]; k++) {
          column[c.nz_rows[k]] = c.nz_values[k];
        }
      } else {
        column[wiring.sources().get(j - size).port()] = 1;
      }
      lu.solve(column);
      double largest =
          IntStream.range(0, size)
              .mapToDouble(i -> Math.abs(column[i]) * weights[i])
              .max()
              .orElse(0);
      for (int i = 0; i < size; i++) {
        s.add(i, j, Math.abs(column[i]) * weights[i] < NEGLIGIBLE * largest ? 0 : column[i]);
      }
    }
    return s.matrix();
  }
}

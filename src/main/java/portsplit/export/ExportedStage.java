package portsplit.export;

import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import portsplit.algebra.Entries;
import portsplit.algebra.MinimumDegree;
import portsplit.algebra.Sparse;
import portsplit.algebra.SparseLu;
import portsplit.master.coupling.PortWiring;
import portsplit.model.UnitSpec;
import portsplit.solver.MomentSolver;
import portsplit.solver.Solver;

/**
 * The coupled stage {@code u = C (ahead + Z u) + u_ext} of a whole system, solved ahead of time.
 * Its entries run unit by unit, and within a unit moment by moment.
 */
final class ExportedStage {
  /** Influence falls off along a row of units. Below round-off, it needs no connection. */
  private static final double NEGLIGIBLE = 1e-17;

  private final PortWiring wiring;
  private final int width;
  private final int size;

  /** For each port, the entry of each of its moments. */
  private final int[][] entries;

  private final double[] ahead;
  private final DMatrixSparseCSC system;

  /** With no moments, it is the coupled stage of {@code strang}. */
  ExportedStage(List<UnitSpec.OfModel> units, PortWiring wiring, int moments, double step) {
    this.wiring = wiring;
    width = Math.max(1, moments);
    entries = new int[wiring.c().numCols][width];
    size = width * entries.length;
    ahead = new double[size];
    var z = new Entries(size, size);
    int first = 0;
    for (UnitSpec.OfModel unit : units) {
      int ports = unit.model().ports().size();
      double[] own = new double[width * ports];
      for (int i = 0; i < own.length; i++) {
        entries[first / width + i % ports][i / ports] = first + i;
      }
      if (moments > 0) {
        double[] response = lookAhead(unit, moments, step, own);
        for (int k = 0; k < response.length; k++) {
          z.add(first + k / own.length, first + k % own.length, response[k]);
        }
      } else {
        takeHalfStep(unit, step, own);
      }
      System.arraycopy(own, 0, ahead, first, own.length);
      first += own.length;
    }
    system =
        Sparse.identityLess(
            moments > 0 ? 1 : step / 2,
            CommonOps_DSCC.mult(spreadWiring(), moments > 0 ? z.matrix() : wiring.m(), null));
  }

  /** Writes the moments of y over a free step from the start values, and returns Z row by row. */
  private static double[] lookAhead(UnitSpec.OfModel unit, int moments, double step, double[] a) {
    var flow = new MomentSolver(unit.model(), moments);
    flow.solver.start(unit.initial());
    flow.preview(step, unit.substeps(), new double[a.length], a);
    double[] z = new double[a.length * a.length];
    flow.respond(step, unit.substeps(), z, new double[z.length]);
    return z;
  }

  /** Writes the outputs after a free half step from the start values. */
  private static void takeHalfStep(UnitSpec.OfModel unit, double step, double[] y) {
    if (!unit.initial().isEmpty()) {
      Solver solver = Solver.of(unit.model());
      solver.start(unit.initial());
      solver.advance(step / 2 / unit.substeps(), unit.substeps(), new double[y.length], y);
      solver.output(y);
    }
  }

  /** C, which joins like moments. */
  private DMatrixSparseCSC spreadWiring() {
    var c = new Entries(size, size);
    Entries.forEach(
        wiring.c(),
        (i, j, gain) ->
            IntStream.range(0, width).forEach(k -> c.add(entries[i][k], entries[j][k], gain)));
    return c.matrix();
  }

  /** An entry of {@code ahead} before the first step. */
  double firstAhead(int entry) {
    return ahead[entry];
  }

  /** The response of all inputs to each entry of {@code ahead}, then to each source's moments. */
  DMatrixSparseCSC solve() {
    double[] ofPorts = Sparse.energyWeights(wiring.m());
    double[] weights = new double[size];
    for (int port = 0; port < entries.length; port++) {
      for (int entry : entries[port]) {
        weights[entry] = ofPorts[port] > 0 ? ofPorts[port] : 1;
      }
    }
    DMatrixSparseCSC c = spreadWiring();
    var lu = new SparseLu(system, MinimumDegree.order(system), weights);
    int columns = size + width * wiring.sources().size();
    var s = new Entries(size, columns);
    for (int j = 0; j < columns; j++) {
      double[] column = new double[size];
      if (j < size) {
        for (int k = c.col_idx[j]; k < c.col_idx[j + 1]; k++) {
          column[c.nz_rows[k]] = c.nz_values[k];
        }
      } else {
        column[entries[wiring.sources().get((j - size) / width).port()][(j - size) % width]] = 1;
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

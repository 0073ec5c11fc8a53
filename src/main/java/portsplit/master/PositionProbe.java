package portsplit.master;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.ejml.data.DMatrixSparseCSC;
import portsplit.algebra.Entries;
import portsplit.algebra.Sparse;
import portsplit.master.unit.Unit;
import portsplit.model.PortPosition;
import portsplit.model.Variable;

/** Reads positions at the ports of one unit, all in one call of it. */
final class PositionProbe implements Unit.Probe {
  private final Unit.Probe terms;
  private final DMatrixSparseCSC factors;
  private final double[] got;
  private final double[] sums;

  private PositionProbe(Unit.Probe terms, DMatrixSparseCSC factors) {
    this.terms = terms;
    this.factors = factors;
    got = new double[factors.numCols];
    sums = new double[factors.numRows];
  }

  static Unit.Probe of(Unit unit, List<PortPosition> positions) {
    if (positions.stream().noneMatch(PortPosition::summed)) {
      return unit.probe(
          Variable.indices(unit.variables(), positions.stream().map(PortPosition::name).toList()));
    }
    Map<String, Integer> places = new LinkedHashMap<>();
    positions.forEach(
        position -> position.terms().keySet().forEach(n -> places.putIfAbsent(n, places.size())));
    var factors = new Entries(positions.size(), places.size());
    for (int i = 0; i < positions.size(); i++) {
      PortPosition position = positions.get(i);
      for (Map.Entry<String, Double> term : position.terms().entrySet()) {
        int place = Objects.requireNonNull(places.get(term.getKey()));
        factors.add(i, place, position.summed() ? term.getValue() : 1);
      }
    }
    return new PositionProbe(
        unit.probe(Variable.indices(unit.variables(), List.copyOf(places.keySet()))),
        factors.matrix());
  }

  @Override
  public void read(double[] values, int at) {
    terms.read(got, 0);
    Arrays.fill(sums, 0);
    Sparse.addProduct(1, factors, got, sums);
    System.arraycopy(sums, 0, values, at, sums.length);
  }
}
